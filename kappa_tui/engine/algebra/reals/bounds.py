"""A bound on a sum of dying monomials, in short decimals, and the x from which it is small.

The index is found from the decimals themselves, so a reader can check it from what is printed.
"""

from collections.abc import Iterable, Sequence
from decimal import Decimal

from flint import arb, ctx

from kappa_tui.engine.algebra.reals.certificates import BoundTerm
from kappa_tui.engine.basics.errors import FormulaLimitError
from kappa_tui.engine.methods.dominance import RelativeTerm, stays_below_one

_DIGITS = 4
_MOST_DYING_TERMS = 4
_MAX_INDEX_BITS = 330


def approximate(ball: arb, digits: int) -> Decimal:
    """Return a decimal near a ball."""
    return Decimal(ball.str(digits, radius=False))


def rounded_up(ball: arb, digits: int = _DIGITS) -> Decimal:
    """Return a decimal of about `digits` digits that is not below any point of a ball."""
    high = ball.upper()
    places = digits - 1 - approximate(high, digits).adjusted()
    scaled = high * arb(10) ** places if places >= 0 else high / arb(10) ** -places
    return Decimal(f"{scaled.upper().ceil().unique_fmpz()}e{-places}")


def rounded_down(ball: arb) -> Decimal:
    """Return a short decimal that is not above any point of a ball."""
    return rounded_up(-ball).copy_negate()


def bound(monomials: Iterable[tuple[arb, int, arb | None]]) -> tuple[BoundTerm, ...]:
    """Bound Σ |c|·x^j·r^x over some triples (c, j, r), for x ≥ 1, or x ≥ 0 if each j is 0.

    Each r is certainly below 1, or else it is None, which stands for 1. Like terms are collected.
    To keep the bound short, a term may be counted under a higher j and r, which can only raise it.
    That is done for those that die fastest, and for those that may be 0.
    """
    sizes: dict[tuple[Decimal, int], arb] = {}
    for coefficient, degree, ratio in sorted(monomials, key=lambda each: each[0].contains(0)):
        if coefficient.is_zero():
            continue
        key, size = (_rounded_ratio(ratio), degree), coefficient.abs_upper()
        if coefficient.contains(0):
            key = next(((r, j) for r, j in sizes if r >= key[0] and j >= degree), key)
        sizes[key] = sizes.get(key, arb(0)) + size
    dying = sorted((key for key in sizes if key[0] < 1), reverse=True)
    if len(fastest := dying[_MOST_DYING_TERMS - 1 :]) > 1:
        total = sum((sizes.pop(key) for key in fastest), arb(0))
        key = fastest[0][0], max(degree for _, degree in fastest)
        sizes[key] = sizes.get(key, arb(0)) + total
    keys = sorted(sizes, reverse=True)
    return tuple(BoundTerm(rounded_up(sizes[r, j]), j, r) for r, j in keys)


def _rounded_ratio(ratio: arb | None) -> Decimal:
    """Round up a ratio, with more digits if it is near 1, so that it stays well below that."""
    if ratio is None:
        return Decimal(1)
    nines = max(0, -1 - approximate((1 - ratio).lower(), _DIGITS).adjusted())
    return min(rounded_up(ratio, _DIGITS + nines), Decimal(1))


def first_below(terms: Sequence[BoundTerm], limit: Decimal, lowest: int) -> int:
    """Return an x, not below `lowest`, from which the sum of the terms stays below `limit`.

    It is the first at which the sum is seen to be below the limit, and no term rises any more.
    """
    low = max(lowest, 1 if any(term.degree for term in terms) else 0)
    with ctx.workprec(2 * _MAX_INDEX_BITS):
        relative = [
            RelativeTerm(arb(str(size)) / arb(str(limit)), degree, -arb(str(ratio)).log())
            for size, degree, ratio in terms
        ]
        high = low
        while not stays_below_one(relative, high):
            low, high = high + 1, 2 * high + 1
            if high.bit_length() > _MAX_INDEX_BITS:
                raise FormulaLimitError("has a dominant term that takes over too far out")
        while low < high:
            middle = (low + high) // 2
            low, high = (low, middle) if stays_below_one(relative, middle) else (middle + 1, high)
    return high
