kind: disk
title: "A: one deep source"
model: {n_sensors: 32, n_positions: 1000}
methods: [mne, sloreta, sloreta-block, uge, uge-bayes]
noise: {percent: 5}
sources:
  - {position: [0.3, -0.35], orientation: [-0.6, 0.8], depth: [0.5, 1]}
repeats: 200
random_repeats: 200
fewer_draws: {uge-bayes: 10}
tolerance: 0.15
