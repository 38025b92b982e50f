"""Typed configs, and simulate, estimate and score for each kind of experiment."""
