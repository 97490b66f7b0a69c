"""The generating function P(x)/Q(x)."""

from functools import lru_cache

from gmpy2 import mpz

from kappa_tui.engine.basics.numbers import Number, exact
from kappa_tui.engine.sequences.recurrence import Recurrence, lags


def denominator(recurrence: Recurrence) -> tuple[Number, ...]:
    """Return Q(x) = 1 − Σ A_u x^u, x⁰ first."""
    return (mpz(1), *(-weight for weight in recurrence.coefficients))


@lru_cache(maxsize=16)
def numerator(recurrence: Recurrence) -> tuple[Number, ...]:
    """Return P(x), x⁰ first. Its coefficients are the weights in a_n = Σ P_ℓ κ_{n+1−ℓ}.

    >>> [int(weight) for weight in numerator(Recurrence.lagged([0, 1, 2, 1, 1]))]
    [0, 1, 1, -1, 0]
    """
    alpha = recurrence.alpha
    return tuple(
        exact(value - sum(weight * alpha[k - u] for u, weight in lags(recurrence) if u <= k))
        for k, value in enumerate(alpha)
    )
