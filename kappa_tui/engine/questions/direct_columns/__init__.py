"""Columns for which no rule is known, such as gcd(a(n), a(n+1)). Start at `column`.

Their values are computed one index at a time, by direct evaluation within a budget.
"""
