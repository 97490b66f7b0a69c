"""Searching by bisection, among terms that are proved to rise or to fall from some n on."""

from dataclasses import dataclass
from itertools import count
from typing import NamedTuple

from flint import arb, ctx

from kappa_tui.engine.basics.limits import MAX_INDEX
from kappa_tui.engine.basics.numbers import Number, to_flint
from kappa_tui.engine.basics.progress import report
from kappa_tui.engine.methods.far_terms import balls
from kappa_tui.engine.questions.search.occurrences import Occurrences, Target
from kappa_tui.engine.questions.search.scans import scan
from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.engine.sequences.size import term_bits
from kappa_tui.engine.squaring.choice import exact_term

_EXACT_BITS = 2**14
"""A term is computed exactly at once if N terms of its length have at most this many bits."""
_PRECISION = 128
_GROWTH = 16
"""The factor by which the index grows, until a term has passed the value."""
_WHOLE = 2**53
"""A share between 0 and 1 is scaled by this, since an index may be too large for a float."""


@dataclass(frozen=True)
class Trend:
    """What is proved about the late terms of a sequence."""

    since: int
    """From this index on, the terms are strictly monotone."""
    direction: int
    """1 if they rise, and −1 if they fall."""
    final_side: int
    """1 if they end up above the value that is sought, and −1 if below."""


class _Probe(NamedTuple):
    """One term, held against the value."""

    n: int
    side: int
    """The sign of the term minus the value."""
    log_size: arb


def search_monotone(sequence: Recurrence, target: Target, trend: Trend) -> Occurrences:
    """Search a sequence that is given by its shortest rule, and starts at n = 0.

    The early terms are scanned. The monotone ones pass the value at most once, and only if they
    start on one side of it and end on the other.
    """
    early = scan(sequence, target, trend.since + 1)
    if early.searched_to != trend.since:  # The term that is sought was found, or the scan was cut.
        return early
    first = _probe(sequence, trend.since, target.value)
    passes_later = first.side != trend.direction and trend.final_side == trend.direction
    if not passes_later or target.side == -trend.direction:
        return Occurrences.complete(*early.indices)
    crossing = _crossing(sequence, target.value, first, trend.direction)
    if crossing is None:
        return Occurrences(early.indices, MAX_INDEX)
    if target.side:
        return Occurrences.complete(crossing.n if target.accepts(crossing.side) else crossing.n + 1)
    if crossing.side == 0 and crossing.n > trend.since:
        return Occurrences.complete(*early.indices, crossing.n)
    return Occurrences.complete(*early.indices)


def _probe(sequence: Recurrence, n: int, value: Number) -> _Probe:
    """Compare a term with the value. A long term is computed whole only if a ball cannot tell."""
    report("searching", 0)
    with ctx.workprec(_PRECISION):
        if term_bits(sequence, n) * sequence.order > _EXACT_BITS:
            (ball,) = balls(sequence, n, 1, 1)
            sought = arb(to_flint(value))
            if ball > sought or ball < sought:
                return _Probe(n, 1 if ball > sought else -1, abs(ball).log())
        term = exact_term(sequence, n)
        side = 0 if term == value else 1 if term > value else -1
        return _Probe(n, side, abs(arb(to_flint(term))).log())


def _crossing(sequence: Recurrence, value: Number, first: _Probe, direction: int) -> _Probe | None:
    """Return the first term that has reached the value, or None if none has by the last index.

    `low` is always a term that has not, and `high` one that has. Two steps in three aim by the
    logarithms, which for geometric growth lands almost at once. The third halves the interval.
    """
    low = high = first
    while high.side == -direction:
        if high.n == MAX_INDEX:
            return None
        low, high = high, _probe(sequence, min(_GROWTH * (high.n + 1), MAX_INDEX), value)
    for step in count():
        if high.n - low.n <= 1 or high.side == 0:
            break
        share = _share_by_logarithms(low, high, value) if step % 3 < 2 else 0.5
        distance = ((high.n - low.n) * int(share * _WHOLE) + _WHOLE // 2) // _WHOLE
        middle = _probe(sequence, min(max(low.n + distance, low.n + 1), high.n - 1), value)
        if middle.side == -direction:
            low = middle
        else:
            high = middle
    return high


def _share_by_logarithms(low: _Probe, high: _Probe, value: Number) -> float:
    """Estimate how far from `low` to `high` the value lies, between 0 and 1."""
    with ctx.workprec(_PRECISION):
        log_value = abs(arb(to_flint(value))).log()
        share = float((log_value - low.log_size) / (high.log_size - low.log_size))
    return share if 0 <= share <= 1 else 0.5
