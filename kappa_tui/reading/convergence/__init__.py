"""Limits and infinite sums, from their text. The mathematics is in `engine.algebra.convergence`.

- `questions`: the limit of a sequence or of an expression, which is the way in.
- `expressions`: the limit of a syntax tree, by its rule or else by the laws of limits.
- `checks`: what such a limit is held against before it is shown.
- `sequences`: the limit of residues, and of a rule that multiplies.
- `claims`: the verdict on a claim with a limit or an infinite sum in it.
- `evaluator`: direct evaluation of such a claim.
- `arguments`: what its proof shows about each limit and sum.
"""
