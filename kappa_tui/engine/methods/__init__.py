"""The ways to a term other than squaring, and `catalogue`, which prices and runs them all.

`iteration`, `floor`, `matrix` and `root_sums` give whole terms. `far_terms` gives the leading and
trailing digits of a term of any size, with the help of `enclosures` and `boundaries`. `dominance`
certifies a sequence's eventual sign.

The notation, and what is assumed of every rule, are set out in `sequences/__init__.py`.
"""
