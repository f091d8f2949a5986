"""Reading a user's own file."""
