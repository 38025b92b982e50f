# `--quick`: every rule at a small size. It tests the workflow and says little about the paper.
experiments:
  exp1a:
    repeats: 2
    cases:
      iid30: &small
        size: 64
        uge: {windows: 30, window_size: 62, iterations: 8}
        ec: {windows: 30, window_size: 62, iterations: 8}
        uge-printed: {windows: 30}
        ec-printed: {windows: 30}
        uge-mean: {windows: 60}
        ec-mean: {windows: 60}
        ec-mean-shrink: {windows: 60}
  exp1b:
    repeats: 2
    cases: &correlated
      correlated30: *small
      correlated30-length1: *small
      correlated30-length8: *small
      correlated30-length20: *small
      correlated30-full-window: {size: 64, uge: {window_size: 64}, ec: {window_size: 64}}
  exp1c:
    repeats: 2
    cases: {iid10: *small, iid30: *small, <<: *correlated}
  exp2-depth:
    model: &disk {n_positions: 300, rings: 41, forward_rings: 64}
    repeats: 20
  exp2-depth-power: {repeats: 20}
  exp2-snr: {model: *disk, repeats: 200}
  exp2-bias: {model: *disk, random_repeats: 50}
  # Five draws fill the five bins of depth.
  exp2a: {model: *disk, repeats: 15, random_repeats: 15, fewer_draws: {uge-bayes: 5}}
  exp2b: &scenario {model: *disk, repeats: 15, random_repeats: 15, fewer_draws: {uge-bayes: 1}}
  exp2c: *scenario
  exp2a-power: &fewer {repeats: 5, random_repeats: 5}
  exp2b-power: *fewer
  exp2c-power: *fewer
  exp3:
    model: &head {n_nodes: 20000, n_positions: 800}
    repeats: 5
    random_repeats: 5
    fewer_draws: {uge-bayes: 1}
  exp3-mismatch: {repeats: 2, random_repeats: 3}
  exp3-power: {repeats: 2, random_repeats: 2}
  exp3-recording: {repeats: 1, random_repeats: 3, fewer_draws: {uge-bayes: 3}}
  exp3-sensors: {model: *head, repeats: 30}
  theorems: {repeats: 20, samples: 20000}
