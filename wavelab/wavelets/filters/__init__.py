"""The constructions that give each family its filters."""
