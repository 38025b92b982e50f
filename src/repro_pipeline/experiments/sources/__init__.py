"""Sets 2 and 3: dipoles in the disk and in the head."""
