"""Real algebraic numbers, and sequences of them: their signs, their sizes and their roundings.

    fields           the field that a root of a polynomial generates, and the join of two such
    numbers          the exact sign and floor of a number, and a root that is named by a polynomial

A ball only ever proves that two numbers differ. That they are equal is always decided by algebra.
"""
