"""Algebra in the letters of a definition, such as the k of u(n+1) = k·u(n) − 3.

`fractions` has the arithmetic, `equations` solves for letters, and `closed_forms` solves a rule
whose letters stay open. `showing` and `typesetting` turn the results into formulas.
"""
