"""Gives the matrices in a parsed text their meaning, so that only numbers are left at its top.

resolving    looks up names, checks sizes, and reduces each system's functions to one form
shapes       the sizes of sums and products, and which way a vector stands
entries      an equation between matrices as one for each entry
definitions  a definition with matrices, such as v(n+1) = A v(n), as one of numbers
questions    the matrices in a column or a claim

The notations are in `grammar.matrices`, and the mathematics in `engine.algebra.matrices`.
"""
