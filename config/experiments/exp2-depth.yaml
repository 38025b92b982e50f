kind: depth
title: Probability of success over the disk
model: {n_sensors: 32, n_positions: 1000}
noise_percents: [5, 15]
repeats: 200
tolerance: 0.15
