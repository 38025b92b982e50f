"""BESA's text formats."""
