kind: disk
title: "C: a near and a far source"
model: {n_sensors: 32, n_positions: 1000}
methods: [mne, sloreta, sloreta-block, uge, uge-bayes]
noise: {percent: 5}
sources:
  - {position: [-0.35, 0.7], orientation: [-0.45, 0.9], depth: [0, 0.25]}
  - {position: [0.2, -0.2], orientation: [1, 0], depth: [0.5, 1]}
repeats: 200
random_repeats: 200
min_separation: 0.6
fewer_draws: {uge-bayes: 10}
tolerance: 0.15
