"""One module per figure family. Figures draw numbers and compute none."""
