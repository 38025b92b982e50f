# What earlier releases of `repro init` wrote for sizes whose defaults have changed. A folder that
# still has them is built with them, but `--quick` shrinks them, as it does today's defaults.
experiments:
  exp1a:
    cases:
      iid30:
        uge: {windows: 500}
        ec: {windows: 500}
  exp1b:
    cases:
      correlated30:
        uge: {windows: 500}
        ec: {windows: 500}
      correlated30-length1:
        uge: {windows: 500}
        ec: {windows: 500}
        uge-printed: {windows: 500}
        ec-printed: {windows: 500}
      correlated30-length8:
        uge: {windows: 500}
        ec: {windows: 500}
        uge-printed: {windows: 500}
        ec-printed: {windows: 500}
      correlated30-length20:
        uge: {windows: 500}
        ec: {windows: 500}
        uge-printed: {windows: 500}
        ec-printed: {windows: 500}
  exp1c:
    cases:
      iid10:
        uge: {windows: 1000}
        ec: {windows: 1000}
      iid30:
        uge: {windows: 500}
        ec: {windows: 500}
      correlated30:
        uge: {windows: 500}
        ec: {windows: 500}
      correlated30-length1:
        uge: {windows: 500}
        ec: {windows: 500}
        uge-printed: {windows: 500}
        ec-printed: {windows: 500}
      correlated30-length8:
        uge: {windows: 500}
        ec: {windows: 500}
        uge-printed: {windows: 500}
        ec-printed: {windows: 500}
      correlated30-length20:
        uge: {windows: 500}
        ec: {windows: 500}
        uge-printed: {windows: 500}
        ec-printed: {windows: 500}
  exp2-depth: {repeats: 100}
