kind: images
title: Phantom from 22 lines, independent noise
methods:
  [stvsb, tv, uge, ec, uge-printed, ec-printed, uge-mean, ec-mean, ec-mean-shrink, uge-shrink, ec-shrink]
repeats: 5
# Slow readings. What they reach, one with all five draws reaches too.
fewer_draws: {uge-printed: 2, ec-printed: 2, ec-mean: 2}
cases:
  iid30:
    size: 256
    lines: 22
    noise: {percent: 30}
    uge: {windows: 100, window_size: 250}
    ec: {windows: 100, window_size: 250, iterations: 1}
    uge-printed: {windows: 500}
    ec-printed: {windows: 500}
