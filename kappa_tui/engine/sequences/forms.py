"""Other forms of one sequence: in lowest terms, read backwards, and scaled to integers.

The forms are cached, so that each is derived once.

The notation is set out in `sequences/__init__.py`.
"""

from dataclasses import dataclass
from functools import lru_cache
from weakref import WeakSet

from gmpy2 import mpq, mpz

from kappa_tui.engine.basics.numbers import (
    Number,
    common_denominator,
    exact,
    from_polynomial,
    to_polynomial,
)
from kappa_tui.engine.sequences.generating import denominator, numerator
from kappa_tui.engine.sequences.recurrence import Recurrence

_shortest: WeakSet[Recurrence] = WeakSet()
"""The results of `lowest_terms`. Passing one in again returns it without another gcd."""


@lru_cache(maxsize=16)
def lowest_terms(recurrence: Recurrence) -> Recurrence:
    """Return the same sequence under its minimal annihilator, by dividing gcd(P, Q) out of Q.

    Initial values can cancel a characteristic root, even the dominant one. Sizes and leading digits
    are only predictable once such roots are gone. The zero sequence gets the rule a_n = a_{n−1}.
    """
    if recurrence in _shortest:
        return recurrence
    if not any(recurrence.alpha):
        return Recurrence([1], [0], recurrence.offset)
    bottom = to_polynomial(denominator(recurrence))
    shared = bottom.gcd(to_polynomial(numerator(recurrence)))
    if shared.degree() == 0:
        return recurrence
    bottom //= shared
    coefficients = from_polynomial(-bottom / bottom[0])[1:]
    # P loses as many degrees as Q, so the fraction stays proper, and the shorter rule holds from
    # the same offset.
    minimal = Recurrence(coefficients, recurrence.alpha[: len(coefficients)], recurrence.offset)
    _shortest.add(minimal)
    return minimal


@lru_cache(maxsize=16)
def mirrored(recurrence: Recurrence) -> Recurrence:
    """Return the sequence b with b_n = a_{−n}. This is not for product rules.

    Solved for its earliest term, the rule is a_{n−N} = (a_n − Σ A_u a_{n−u})/A_N, with u < N. The
    last initial value of a becomes the first of b.
    """
    *rest, last = recurrence.coefficients
    inverse = exact(1 / mpq(last))
    coefficients = [-weight * inverse for weight in reversed(rest)] + [inverse]
    return Recurrence(coefficients, recurrence.alpha[::-1], -(recurrence.offset + len(rest)))


def forward_form(recurrence: Recurrence, n: int) -> tuple[Recurrence, int]:
    """Return a sequence b and an index m, at or after the offset of b, such that b_m = a_n.

    That is the sequence itself or, for an n before its offset, its mirror image. So the caller need
    only handle terms that lie forwards of the initial values.
    """
    return (recurrence, n) if n >= recurrence.offset else (mirrored(recurrence), -n)


@dataclass(frozen=True)
class Cleared:
    """A sequence without its fractions: a_{offset+m} = whole_m / (divisor · ratio^m)."""

    whole: Recurrence
    """The scaled sequence. Its weights and its terms are integers, and its offset is 0."""
    divisor: mpz
    """The common denominator of the initial values."""
    ratio: mpz
    """The common denominator of the weights."""

    def restored(self, value: mpz, distance: int) -> Number:
        """Return the term that `value`, the term of `whole` at `distance`, stands for."""
        divisor = self.divisor * self.ratio**distance if self.ratio > 1 else self.divisor
        return value if divisor == 1 else exact(mpq(value, divisor))


@lru_cache(maxsize=16)
def cleared(recurrence: Recurrence) -> Cleared:
    """Return the sequence scaled to integers: a rule with whole weights, and whole values from 0.

    Multiplying term m by r^m multiplies each weight A_u by r^u, so r is the weights' common
    denominator.
    """
    divisor = common_denominator(recurrence.alpha)
    ratio = common_denominator(recurrence.coefficients)
    if divisor == ratio == 1 and recurrence.offset == 0:
        return Cleared(recurrence, divisor, ratio)
    coefficients = [weight * ratio**u for u, weight in enumerate(recurrence.coefficients, 1)]
    alpha = [value * divisor * ratio**m for m, value in enumerate(recurrence.alpha)]
    return Cleared(Recurrence(coefficients, alpha), divisor, ratio)
