"""Figures 5 and 6, and their like in the head: the predicted success beside the measured."""
