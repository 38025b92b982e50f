"""The tetrahedral head and its EEG lead field. Lengths are in mm; gains are in SI units."""

PAPER_NODES = 137_000  # of the mesh of Experiment 3, rounded
