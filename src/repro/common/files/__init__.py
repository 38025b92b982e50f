"""Safe reading and writing, text tables, and the files that a head is made from."""
