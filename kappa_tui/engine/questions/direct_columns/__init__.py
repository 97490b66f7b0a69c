"""Columns for which no rule is known, such as gcd(a(n), a(n+1)). Start at `column`.

Their values are computed one index at a time, by direct evaluation within a budget.

    terms     the terms of linear sequences that such a column uses
    reach     the budget
    outcomes  what stands in place of an exact value
    iterated  the values of a rule that is not linear, or else an error
    forecast  refuses early a term that iteration would not reach
"""
