"""An image from a user's Fourier samples."""
