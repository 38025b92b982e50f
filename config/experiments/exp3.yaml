kind: head
title: A cortical and a thalamic source
model:
  head: null
  n_nodes: 137000
  n_positions: 10000
  conductivities: {scalp: 0.43, skull: 0.0103, csf: 1.79, brain: 0.33}
methods: [sloreta, sloreta-block, uge, uge-bayes]
noise: {percent: 5}
# Left cortex and left posterior thalamus. The subject positions are those of SimNIBS's Ernie.
sources:
  - position: [-42, -25, 58]
    subject_position: [-50, 9, 57]
    orientation: [0, 1, 0]
    depth: [0, 0.25]
  - position: [-14, -24, 6]
    subject_position: [-14, -3, 15]
    orientation: [0, 0, 1]
    depth: [0.75, 1]
repeats: 30
random_repeats: 30
fewer_draws: {uge-bayes: 10}
min_separation: 30
tolerance: 15
