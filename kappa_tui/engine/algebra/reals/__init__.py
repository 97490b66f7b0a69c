"""Real algebraic numbers, and sequences of them: their signs, their sizes and their roundings.

    fields          the field that a root of a polynomial generates, and the join of two such
    numbers         the exact sign and floor of a number, and a root that is named by a polynomial
    poles           which characteristic roots a sequence really has
    expansions      a sequence as a sum of monomials c·x^j·λ^x, one or more for each of its roots
    bounds          a short bound on such a sum, and the index from which it is small
    eventual_signs  the signs that a sequence keeps in the end, by its dominant terms
    rounding        the floor of a sequence that comes ever closer to a rational one
    perfect_powers  the root of a power of a rational sequence, or the rounded root of a near square
    certificates    what those last three show to a reader

A ball only ever proves that two numbers differ. That they are equal is always decided by algebra.
"""
