"""A posterior over the number of sources and their positions between grid points."""
