"""Recognise a large integer that is near a round one, such as 3·10^100 + 7 or 2^200 − 1."""

from functools import lru_cache
from typing import NamedTuple

from gmpy2 import mpz

_SMALLEST = 10**9
"""A smaller integer is easier to read in full."""
_LARGEST_REST = 10**7
_FACTORS_BELOW = {10: 1000, 2: 2}
"""For each base that is tried, the bound on the factor in front of its power."""


class RoundForm(NamedTuple):
    """The integer factor · base^exponent + rest. The factor and the rest may be negative."""

    factor: int
    base: int
    exponent: int
    rest: int


def round_form(n: int) -> RoundForm | None:
    """Return a short exact form of `n`, or None if it is small or has none.

    >>> round_form(7 - 3 * 10**100)
    RoundForm(factor=-3, base=10, exponent=100, rest=7)
    """
    return _search(n) if abs(n) >= _SMALLEST else None


@lru_cache(maxsize=512)
def _search(n: int) -> RoundForm | None:
    """Round `n` to a multiple of each power near its own size, and take the first that is close."""
    size = mpz(abs(n))
    sign = -1 if n < 0 else 1
    for base, bound in _FACTORS_BELOW.items():
        length = size.num_digits(base)
        for exponent in range(length, max(length - 5, 0), -1):
            power = mpz(base) ** exponent
            factor = (size + power // 2) // power
            rest = size - factor * power
            if 0 < factor < bound and abs(rest) < min(_LARGEST_REST, power // 10**5):
                return RoundForm(sign * int(factor), base, exponent, sign * int(rest))
    return None
