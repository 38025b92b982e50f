"""Set 1: the phantom from radial Fourier samples."""
