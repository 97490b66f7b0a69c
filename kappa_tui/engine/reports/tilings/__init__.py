"""What D counts: the ways to tile a strip. Start at `report`.

Let a rule's coefficients be whole and not negative, and let there be A_u kinds of tile of length u.
A tiling of a strip of length n ends in some tile, and what stands before a tile of length u is any
tiling of length n − u. So the number of tilings obeys the rule. It is 1 for n = 0, and 0 for n < 0,
which is how D starts. So it is D_n.

A tile of length 1 is called a square, and any longer one a bar. The paper's rule has one kind of
square, and one kind of bar, of length N. `short_strips` counts and lists tilings directly, and
`cuts` derives the formula for a squaring.

The notation and "the paper" are introduced in `sequences/__init__.py`.
"""
