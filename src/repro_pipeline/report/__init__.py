"""Metrics and verdicts as tables, text and a web page."""
