"""An estimate in the terminal, on a page and in files."""
