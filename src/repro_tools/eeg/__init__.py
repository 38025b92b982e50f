"""Sources from EEG or MEG.

estimate   `repro.estimate`, which takes the steps in order
options    its options, with their defaults
steps      whatever changes the numbers that the estimator is given
checks     whatever only warns or refuses
template   the lead field of any cap on the template head
output     whatever only shows or writes a result
"""
