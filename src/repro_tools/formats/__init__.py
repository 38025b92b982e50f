"""A user's files and objects become the records of `inputs`.

`programs` knows other programs' formats, and `tables` those of text. The modules here choose among
them, and hold what all formats share: `recordings` has a reader say what a file holds, adds the
tables of `bids`, and has `continuous` or `trials` average what `conditions` picks.
"""
