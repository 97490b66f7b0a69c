"""Everything that the Family panel and the `family` command show: the paper's rule as N varies.

A row has two parts. `FamilyRow` depends on N alone, and takes milliseconds. D_n can take seconds.

The notation and "the paper" are introduced in `sequences/__init__.py`.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from flint import ctx
from gmpy2 import mpz

from kappa_tui.engine.arithmetic.rounding import rounded_real
from kappa_tui.engine.arithmetic.summary import Summary, digit_count, summarise
from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.basics.limits import Limits, check_order
from kappa_tui.engine.basics.numbers import Number
from kappa_tui.engine.methods.floor import floor_formula
from kappa_tui.engine.questions.kinds import kind_of
from kappa_tui.engine.reports.table.cells import shortened_terms
from kappa_tui.engine.sequences.family import (
    ROUNDS_AT_ONCE_FROM,
    approximate_delta,
    enclose_delta,
    roots_inside,
)
from kappa_tui.engine.sequences.recurrence import Recurrence, auxiliary, fundamental

LEAST_ORDER = 2
"""The N of the family's first rule, which is Fibonacci's."""
_MOST_BINOMIALS = 100
"""Up to this many binomials give D_n sooner than a rule of high order can be set up."""


@dataclass(frozen=True)
class FamilyRow:
    """The facts about a_n = a_{n−1} + a_{n−N} that depend on N alone."""

    order: int
    delta: str
    """δ, rounded. It is certified to be within one unit of its last place, as `growth` is."""
    growth: str
    """1/δ, the factor by which D grows with each n in the long run."""
    roots_inside: int
    """How many roots of x^N + x − 1 lie strictly inside the unit circle."""
    floor_from: int
    """The n from which the floor formula is proved to give κ_n."""


@dataclass(frozen=True)
class FamilyTerm:
    """D_n, or its residue, for one N."""

    order: int
    summary: Summary


def orders_between(first: int, last: int) -> range:
    """Return each N from `first` to `last`, or raise if that is no part of the family."""
    if min(first, last) < LEAST_ORDER:
        raise KappaError(f"N is at least {LEAST_ORDER} for a(n) = a(n-1) + a(n-N)")
    if last < first:
        raise KappaError(f"the last N, {last}, is below the first, {first}")
    check_order(last)
    return range(first, last + 1)


def family_row(order: int, places: int) -> FamilyRow:
    """Return the row for N = `order`, with δ and the growth rounded to `places` decimal places.

    >>> family_row(3, 6)
    FamilyRow(order=3, delta='0.682328', growth='1.465571', roots_inside=1, floor_from=7)
    """
    bits = 4 * places + 64  # A place takes under 4 bits.
    with ctx.workprec(bits):
        ball = enclose_delta(order, bits)
        delta, growth = rounded_real(ball, places), rounded_real(1 / ball, places)
    return FamilyRow(order, delta, growth, roots_inside(order), _floor_from(order))


def _floor_from(order: int) -> int:
    if order >= ROUNDS_AT_ONCE_FROM:
        return 1  # Rounding gives D from D_0 on, and that is κ_1.
    return floor_formula(auxiliary(_rule(order))).holds_from


def _rule(order: int) -> Recurrence:
    """Return the paper's rule. Its initial values play no part in κ or D."""
    return Recurrence.lagged([mpz(0)] * order)


def _d_by_binomials(order: int, n: int, modulus: int | None) -> mpz | None:
    """Return D_n or its residue, if n is near enough to 0 for a short sum of binomials.

    D_n counts the tilings of a strip of length n by squares and bars of length N. One with k bars
    has n − (N − 1)k tiles, any k of which may be the bars. For −N < n < 0 the sum is empty, and
    D_n is indeed 0.
    """
    if not -order < n < _MOST_BINOMIALS * order:
        return None
    total = mpz(sum(math.comb(n - (order - 1) * k, k) for k in range(n // order + 1)))
    return total if modulus is None else total % modulus


def d_summary(order: int, n: int, modulus: int | None) -> Summary:
    """Summarise D_n, or its residue, for N = `order`.

    >>> d_summary(3, 16, None).value, d_summary(3, -10, None).value
    (mpz(277), mpz(3))
    """
    if (value := _d_by_binomials(order, n, modulus)) is not None:
        return summarise(value)
    (summary,) = kind_of(fundamental(_rule(order))).cells(n, 1, modulus)
    assert summary is not None  # The rule runs both ways, under any modulus.
    return summary


def d_whole_if_short(order: int, n: int, modulus: int | None, most_digits: int) -> Number | Summary:
    """Return D_n or its residue whole, or as a summary if it has more than `most_digits` digits."""
    if (value := _d_by_binomials(order, n, modulus)) is not None:
        return value if digit_count(value) <= most_digits else summarise(value)
    d = fundamental(_rule(order))
    (term,) = shortened_terms(d, range(n, n + 1), modulus, Limits(most_digits))
    assert term is not None  # The rule runs both ways, under any modulus.
    return term


def family_page(
    row_orders: Sequence[int], term_orders: Sequence[int], n: int, modulus: int | None, places: int
) -> Iterator[FamilyRow | FamilyTerm]:
    """Yield the row for each of `row_orders`, and then the slower D_n for each of `term_orders`."""
    for order in row_orders:
        yield family_row(order, places)
    for order in term_orders:
        yield FamilyTerm(order, d_summary(order, n, modulus))


def growth_points(orders: Sequence[int]) -> list[tuple[float, float]]:
    """Return the point (N, 1/δ) for each of the `orders`, as floats for a plot."""
    return [(order, 1 / approximate_delta(order)) for order in orders]
