"""The commands that take a user's own data."""
