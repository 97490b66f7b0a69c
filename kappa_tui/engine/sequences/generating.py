"""The generating function Σ a_{offset+m} x^m = P(x)/Q(x).

Q is the annihilator that the rule gives. Multiplying the series by Q cancels every coefficient from
x^N on, so P is the product of Q and the initial values, cut off below x^N.

The notation is set out in `sequences/__init__.py`.
"""

from __future__ import annotations

from functools import lru_cache
from typing import TYPE_CHECKING

from gmpy2 import mpz

from kappa_tui.engine.basics.numbers import Number, exact, from_flint, to_polynomial
from kappa_tui.engine.sequences.recurrence import Recurrence, lags

if TYPE_CHECKING:
    from flint import fmpq_poly

DENSE_TERMS = 32
"""A rule with more nonzero weights than this is called dense, and any other is called sparse.

For a dense rule, FLINT's polynomial products are quicker than applying the weights one by one.
"""


def denominator(recurrence: Recurrence) -> tuple[Number, ...]:
    """Return Q(x) = 1 − Σ A_u x^u, x⁰ first."""
    return (mpz(1), *(-weight for weight in recurrence.coefficients))


@lru_cache(maxsize=16)
def numerator(recurrence: Recurrence) -> tuple[Number, ...]:
    """Return P's N coefficients, x⁰ first. They are the weights in a_{offset+m} = Σ P_ℓ κ_{m+1−ℓ}.

    >>> [int(weight) for weight in numerator(Recurrence.lagged([0, 1, 2, 1, 1]))]
    [0, 1, 1, -1, 0]
    """
    alpha = recurrence.alpha
    if len(lags(recurrence)) > DENSE_TERMS:
        product = to_polynomial(alpha) * to_polynomial(denominator(recurrence))
        return tuple(from_flint(product[k]) for k in range(len(alpha)))
    return tuple(
        exact(value - sum(weight * alpha[k - u] for u, weight in lags(recurrence) if u <= k))
        for k, value in enumerate(alpha)
    )


def expansion(top: fmpq_poly, bottom: fmpq_poly, length: int) -> fmpq_poly:
    """Return the power series of top/bottom up to, but without, x^length.

    `bottom` must not be 0 at x = 0. Newton's iteration inverts it, and doubles the number of
    correct terms at each step.
    """
    inverse = to_polynomial([mpz(1)]) / bottom[0]
    for shift in reversed(range(max(length - 1, 0).bit_length())):
        known = -(-length >> shift)
        error = 1 - (bottom.truncate(known) * inverse).truncate(known)
        inverse += (inverse * error).truncate(known)
    return (top.truncate(length) * inverse).truncate(length)
