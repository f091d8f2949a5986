"""The learner's own folder: opening it, keeping it up to date, and progress in it."""
