"""Each theorem of the paper, tried on numbers."""
