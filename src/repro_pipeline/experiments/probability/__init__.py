"""Figures 5 and 6: the predicted probability of success beside the measured rate."""
