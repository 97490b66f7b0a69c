"""Limits and infinite sums of C-finite sequences, exactly. Start at `limits`.

- `leading_terms`: how a sequence grows.
- `limits`: the limit of a quotient, from the growth of its two parts.
- `brackets`: a check on a limit, by rational bounds on either side of it.
- `series`: sums to infinity, and bounds on their tails.
- `telescoping`: the sums of quotients that can be had exactly.
- `numbers`: equality, being real, and roots, for the values of limits.
- `results`: the answers, as plain data.
- `showing`: the polynomial, the formula and the decimals of a limit.
"""
