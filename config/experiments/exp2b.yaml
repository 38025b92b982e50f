kind: disk
title: "B: two superficial sources"
model: {n_sensors: 32, n_positions: 1000}
methods: [mne, sloreta, sloreta-block, uge, uge-bayes]
noise: {percent: 5}
sources:
  - {position: [-0.6, 0.6], orientation: [-1, 1], depth: [0, 0.25]}
  # No orientation: it is solved for, to make the two signals orthogonal.
  - {position: [0.6, 0.6], depth: [0, 0.25]}
repeats: 200
random_repeats: 200
min_separation: 0.6
fewer_draws: {uge-bayes: 6}
tolerance: 0.15
