# Not in the paper: the sources of exp3, with data from heads that differ from the one inverted.
extends: exp3
title: Data from a wrong head
methods: [sloreta, sloreta-block, uge]
data_heads:
  exact: {}
  skull-half: {skull_factor: 0.5}
  skull-double: {skull_factor: 2}
  electrodes: {electrode_shift: 5}
  both-half: {skull_factor: 0.5, electrode_shift: 5}
  both-double: {skull_factor: 2, electrode_shift: 5}
repeats: 10
random_repeats: 15
draws_per_job: 75
