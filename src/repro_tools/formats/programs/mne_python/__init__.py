"""MNE-Python's objects and files."""
