"""Rules that are not linear with constant coefficients, such as a(n) = n·a(n−1) + 1.

The κ method does not apply to them, so each term is evaluated directly from the terms that it
needs. Such a rule is never a `Definition`: it becomes a direct column. Start at `reader`.

1. `building` turns the sorted statements into an `IteratedRule` of `rules`. `solving` solves each
   equation for its newest term.
2. `first_terms` tries the rule, and refuses one that cannot start or that contradicts itself.
3. `terms` finds and remembers the terms, and `evaluator` evaluates one case of the rule.
4. `columns` presents the rule, or an expression in its terms, as a column.

`side_rules` reads a rule that is given as a column. `refusal` has the error that carries a rule to
whatever can iterate it.
"""
