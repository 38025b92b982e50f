"""Scores of an estimate against the truth. Arrays in, arrays out."""
