"""Reasons to warn or to refuse. None changes a number."""
