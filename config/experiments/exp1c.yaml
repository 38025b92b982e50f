kind: images
title: Phantom from 320 lines
methods:
  [stvsb, tv, uge, ec, uge-printed, ec-printed, uge-mean, ec-mean, ec-mean-shrink, uge-shrink, ec-shrink]
repeats: 5
# Slow readings. What they reach, one with all five draws reaches too.
fewer_draws: {uge-printed: 2, ec-printed: 2, ec-mean: 2}
cases:
  iid10:
    size: 256
    lines: 320
    noise: {percent: 10}
    uge: {windows: 100, window_size: 250}
    ec: {windows: 100, window_size: 250, iterations: 1}
  iid30:
    size: 256
    lines: 320
    noise: {percent: 30}
    uge: {windows: 100, window_size: 250}
    ec: {windows: 100, window_size: 250, iterations: 1}
    uge-printed: {windows: 500}
    ec-printed: {windows: 500}
  correlated30: &correlated
    size: 128
    lines: 320
    noise: {percent: 30, correlation_length: 2}
    uge: {windows: 100, window_size: 96}
    ec: {windows: 100, window_size: 96, iterations: 1}
    uge-printed: {windows: 500}
    ec-printed: {windows: 500}
  # The paper gives no correlation length, so its verdicts are checked at others too.
  correlated30-length1: &other_length
    <<: *correlated
    noise: {percent: 30, correlation_length: 1}
    pictured: false
    uge-printed: {windows: 100}
    ec-printed: {windows: 100}
    uge-mean: {windows: 500}
    ec-mean: {windows: 500}
    ec-mean-shrink: {windows: 500}
  correlated30-length8:
    <<: *other_length
    noise: {percent: 30, correlation_length: 8}
  correlated30-length20:
    <<: *other_length
    noise: {percent: 30, correlation_length: 20}
  # No 96² window holds the head. This shows what that costs each reading.
  correlated30-full-window:
    <<: *other_length
    noise: {percent: 30, correlation_length: 2}
    uge: {windows: 30, window_size: 128}
    ec: {windows: 100, window_size: 128, iterations: 1}
    uge-printed: {windows: 1}
    ec-printed: {windows: 1}
