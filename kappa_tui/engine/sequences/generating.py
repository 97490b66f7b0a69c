"""The generating function P(x)/Q(x), and the forms of a sequence that follow from it."""

from dataclasses import dataclass
from functools import lru_cache

from gmpy2 import mpq, mpz

from kappa_tui.engine.basics.numbers import (
    Number,
    common_denominator,
    exact,
    from_polynomial,
    to_polynomial,
)
from kappa_tui.engine.sequences.recurrence import Recurrence, lags, mirrored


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


@lru_cache(maxsize=16)
def lowest_terms(recurrence: Recurrence) -> Recurrence:
    """Return the same sequence under its shortest rule.

    Initial values can cancel a root, even the dominant one. Sizes and leading digits are only
    predictable once such roots are gone.
    """
    if not any(recurrence.alpha):
        return Recurrence([1], [0], recurrence.offset)
    bottom = to_polynomial(denominator(recurrence))
    shared = bottom.gcd(to_polynomial(numerator(recurrence)))
    if shared.degree() == 0:
        return recurrence
    bottom //= shared
    coefficients = from_polynomial(-bottom / bottom[0])[1:]
    return Recurrence(coefficients, recurrence.alpha[: len(coefficients)], recurrence.offset)


def facing(recurrence: Recurrence, n: int) -> tuple[Recurrence, int]:
    """Return a sequence, and an index at or after its start, at which it has the value a_n."""
    return (recurrence, n) if n >= recurrence.offset else (mirrored(recurrence), -n)


@dataclass(frozen=True)
class Cleared:
    """A sequence without its fractions: a_{offset+m} = whole_m / (divisor · ratio^m)."""

    whole: Recurrence
    divisor: mpz
    ratio: mpz

    def restored(self, value: mpz, distance: int) -> Number:
        """Return the term that `value`, the term of `whole` at `distance`, stands for."""
        divisor = self.divisor * self.ratio**distance if self.ratio > 1 else self.divisor
        return value if divisor == 1 else exact(mpq(value, divisor))


def cleared(recurrence: Recurrence) -> Cleared:
    divisor = common_denominator(recurrence.alpha)
    ratio = common_denominator(recurrence.coefficients)
    if divisor == ratio == 1 and recurrence.offset == 0:
        return Cleared(recurrence, divisor, ratio)
    coefficients = [weight * ratio**u for u, weight in enumerate(recurrence.coefficients, 1)]
    alpha = [value * divisor * ratio**m for m, value in enumerate(recurrence.alpha)]
    return Cleared(Recurrence(coefficients, alpha), divisor, ratio)
