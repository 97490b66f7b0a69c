"""Mathematics for people to read.

`symbols`, `polynomials` and `factors` build the formula trees that several reports share.
`unicode` prints a tree, and `terminal` breaks what is printed into coloured lines.
"""
