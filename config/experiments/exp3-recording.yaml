# Not in the paper: the route that a recording takes, for the regression check.
extends: exp3
title: A recording from a wrong head, with a baseline
methods: [uge, uge-bayes]
recording: true
noise: {percent: 10}
data_heads:
  both-half: {skull_factor: 0.5, electrode_shift: 5}
repeats: 3
random_repeats: 5
own_figures: false
