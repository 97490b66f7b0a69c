"""Infinite sums of quotients that telescope, such as Σ 1/(k(k + 1)) and Σ 1/(F(k)·F(k + 2)).

If the terms are T(k + 1) − T(k), their sum is the limit of T, less its first value. T is sought as
W/V, where V is a product of shifts of the terms' denominator. The rule of W is read off partial
sums, which only suggests it: the equation for the terms is then proved, as any identity is.
"""

from itertools import accumulate

from flint import fmpq_mat
from gmpy2 import mpz

from kappa_tui.engine.algebra.algebraic import Algebraic, Scalar, size_of
from kappa_tui.engine.algebra.cfinite import CFiniteSequence, from_recurrence
from kappa_tui.engine.algebra.closure import product, shift
from kappa_tui.engine.algebra.convergence.brackets import checked_bracket
from kappa_tui.engine.algebra.convergence.limits import limit_of
from kappa_tui.engine.algebra.convergence.series import lower_bound
from kappa_tui.engine.algebra.gaps import gaps_from
from kappa_tui.engine.algebra.quotients import SequenceQuotient
from kappa_tui.engine.basics.numbers import from_flint, to_flint
from kappa_tui.engine.basics.work_budget import STEP, spend
from kappa_tui.engine.sequences.recurrence import Recurrence

_MOST_SHIFTS = 3
_MOST_ORDER = 40
"""The longest rule that is sought for W."""
_CHECKED_TERMS = 64
"""This many terms of a divisor are tried one by one, before a bound takes over."""


def telescoped(body: SequenceQuotient, first: int) -> Scalar | None:
    """Return Σ body(k) over k ≥ `first`, or None if it is not proved to telescope and converge."""
    if body.denominator is None or any(part.divisors for part in body.parts):
        return None
    start = max(first, *(part.regular_from for part in body.parts))
    if start - first > _CHECKED_TERMS or not all(map(body.is_defined, range(first, start))):
        return None
    if not all(_is_never_zero(divisor, start) for divisor in body.divisors):
        return None
    for count in range(1, _MOST_SHIFTS + 1):
        below = product(*(shift(body.denominator, places) for places in range(count)))
        order = 2 * below.minimal_annihilator.degree() + body.numerator.minimal_annihilator.degree()
        if order > _MOST_ORDER:
            break
        above = _suggested_numerator(body, below, start, order)
        if above is None or not _is_antidifference(above, below, body):
            continue
        antidifference = SequenceQuotient(above, below)
        limit = limit_of(antidifference)
        if limit.value is None:
            break
        checked_bracket(antidifference, limit)
        early = sum(map(body.value, range(first, start)), mpz(0))
        return early + limit.value + antidifference.value(start) * -1
    return None


def _is_never_zero(sequence: CFiniteSequence, start: int) -> bool:
    """Tell whether each of the regular terms from `start` on is proved not to be 0."""
    if sequence.quasiperiod is not None:
        gaps = gaps_from([sequence], start)
        return not gaps.isolated and not gaps.recurring
    bounded_from = start + _CHECKED_TERMS
    has_early_zero = any(sequence.term(k) == 0 for k in range(start, bounded_from))
    return not has_early_zero and lower_bound(sequence, bounded_from) is not None


def _suggested_numerator(
    body: SequenceQuotient, below: CFiniteSequence, start: int, order: int
) -> CFiniteSequence | None:
    """Return a sequence, of at most this order, that starts as the partial sums times `below`."""
    indices = range(start, start + 2 * order + 2)
    sums = accumulate(map(body.value, indices), initial=mpz(0))
    values = [total * below.term(k) for k, total in zip(indices, sums, strict=False)]
    if any(isinstance(value, Algebraic) for value in values):
        return None
    spend(order**2 * (STEP + size_of(values[-1])))
    windows = [list(map(to_flint, values[k : k + order + 1])) for k in range(order + 2)]
    echelon, rank = fmpq_mat(windows).rref()
    if not 0 < rank <= order or echelon[0, rank] == 0:
        return None
    rule = [from_flint(echelon[k, rank]) for k in reversed(range(rank))]
    return from_recurrence(Recurrence(rule, values[:rank], start))


def _is_antidifference(
    above: CFiniteSequence, below: CFiniteSequence, body: SequenceQuotient
) -> bool:
    """Tell whether T = above/below has T(k + 1) − T(k) = body(k), wherever the rules hold."""
    following = SequenceQuotient(shift(above, 1), shift(below, 1))
    rest = following + -SequenceQuotient(above, below) + -body
    return bool(rest.numerator.minimal_annihilator.degree() == 0)
