"""`uge-bayes`, a calibrated relative of UGE. It is ours, not the paper's, and draws nothing.

`estimator` is the way in, and `analysis` has the order of work. It asks three questions:

- Is there a response? `patterns` reduces the window, with the noise of `covariance` and
  `spectrum`, and `response` tests it.
- Is it focal? `posterior` weighs one to a few dipoles, a mirrored pair and widespread activity,
  under the errors of `misfit`. `outcome` names the winner, and `bad_channels` what none explains.
- Where is it? `search` finds the best places in the `continuum`, and `regions` how sure they are.

Every number that could have been chosen otherwise is in `constants`.
"""
