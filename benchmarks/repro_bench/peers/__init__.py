"""Other people's source estimators, on our lead fields.

Each is built once for a head, which is not timed, and is then called with the data, the noise's
standard deviation and the number of sources. It returns positions in mm. The settings did best in
a small search on other draws, which docs/benchmarks.md lists.
"""
