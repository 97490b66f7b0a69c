"""Searching a sequence for an exact value, by the strongest argument that applies to it."""

from math import gcd

from gmpy2 import mpz

from kappa_tui.engine.algebra.cfinite import CFiniteSequence, from_recurrence
from kappa_tui.engine.algebra.closure import add_constant, multisection, shift, subtract
from kappa_tui.engine.basics.limits import MAX_ORDER, MAX_ROOTS_ORDER
from kappa_tui.engine.methods.dominance import EventualSign, dominant_root_sign, eventual_sign
from kappa_tui.engine.questions.kinds import kind_of
from kappa_tui.engine.questions.search.monotone import Trend, search_monotone
from kappa_tui.engine.questions.search.occurrences import Occurrences, Progression, Target, merged
from kappa_tui.engine.questions.search.scans import scan, scan_product_rule
from kappa_tui.engine.sequences import annihilators
from kappa_tui.engine.sequences.forms import lowest_terms
from kappa_tui.engine.sequences.multisection import degeneracy_order
from kappa_tui.engine.sequences.recurrence import Recurrence, lags
from kappa_tui.engine.sequences.starts import head_of, regular, start_of

MAX_SCANNED = 100_000
"""How many terms are tried one by one, where no argument says that fewer will do."""
_MAX_STRIDE = 1_000


def find(recurrence: Recurrence, target: Target) -> Occurrences:
    """Return each n from the start at which the target is met, or the first that is beyond it.

    >>> find(Recurrence.lagged([0, 1]), Target(mpz(1))).indices
    (1, 2)
    """
    head = enumerate(head_of(recurrence), start_of(recurrence))
    in_head = Occurrences.complete(*(n for n, term in head if target.is_met_by(term)))
    tail = regular(recurrence)
    if not kind_of(tail).is_c_finite:
        return merged([in_head, scan_product_rule(tail, target)], target)
    from_zero = lowest_terms(Recurrence(tail.coefficients, tail.alpha))
    in_tail = _search(from_zero, target, MAX_SCANNED).reindexed(tail.offset, 1)
    return merged([in_head, in_tail], target)


def _search(recurrence: Recurrence, target: Target, reach: int) -> Occurrences:
    """Search a sequence that is given by its minimal annihilator, and starts at 0.

    Beyond the first N + 1 terms, no scan goes past the index `reach`. A scan that finds the first
    term beyond the value returns a complete answer, whose `searched_to` is None.
    """
    sequence = from_recurrence(recurrence)
    first_terms = [sequence.rational_term(n) for n in range(recurrence.order + 1)]
    if len(set(first_terms)) == 1:  # N differences are 0, so all are.
        return _in_periodic(recurrence, target, 1)
    if target.side and any(map(target.is_met_by, first_terms)):
        return scan(recurrence, target, len(first_terms))
    if (by_sign := _by_eventual_sign(recurrence, sequence, target, reach)) is not None:
        return by_sign
    stride = _stride(recurrence, sequence)
    if 1 < stride <= min(_MAX_STRIDE, reach):
        reach_of_each = -(-reach // stride)
        parts = [
            _search(section.to_recurrence(0), target, reach_of_each).reindexed(j, stride)
            for j, section in enumerate(multisection(sequence, stride))
        ]
        return merged(parts, target)
    if sequence.period is not None and sequence.period <= reach:
        return _in_periodic(recurrence, target, sequence.period)
    return scan(recurrence, target, reach + 1)


def _in_periodic(recurrence: Recurrence, target: Target, period: int) -> Occurrences:
    """Scan one whole period. Each value in it recurs for ever, and no other value comes."""
    scanned = scan(recurrence, target, period)
    if scanned.searched_to != period - 1:  # The term that is sought was found, or the scan was cut.
        return scanned
    return Occurrences((), None, tuple(Progression(n, period) for n in scanned.indices))


def _eventual_sign(sequence: CFiniteSequence) -> EventualSign | None:
    return eventual_sign(sequence.to_recurrence(0))


def _by_eventual_sign(
    recurrence: Recurrence, sequence: CFiniteSequence, target: Target, reach: int
) -> Occurrences | None:
    """Search a sequence whose differences, or whose distance from the value, keep their sign."""
    rise = _eventual_sign(subtract(shift(sequence, 1), sequence))
    if rise is not None and rise.since > reach:
        rise = None
    coefficients = recurrence.coefficients
    if rise is not None and min(coefficients) >= 0 and sum(coefficients) >= 1:
        # The late differences have one strict sign, and obey this rule too. So each is at least as
        # large in size as the least of the N before it, and the terms pass every bound.
        return search_monotone(recurrence, target, Trend(rise.since, rise.sign, rise.sign))
    if recurrence.order >= MAX_ORDER:  # Taking off the value would raise the order past the limit.
        return None
    side = _eventual_sign(add_constant(sequence, -target.value))
    if side is None:
        return None
    if rise is not None:
        return search_monotone(recurrence, target, Trend(rise.since, rise.sign, side.sign))
    if side.since > reach:
        return None
    # From `side.since` on no term is the value, and all are on the same side of it.
    scanned = scan(recurrence, target, side.since + 1)
    is_whole = scanned.searched_to == side.since
    return Occurrences.complete(*scanned.indices) if is_whole else scanned


def _stride(recurrence: Recurrence, sequence: CFiniteSequence) -> int:
    """Return a k for which every k-th term has simpler growth than the whole, or else 1.

    Any k would give a right answer. A good one makes the largest characteristic root positive and
    alone. So k is chosen with ζ^k = 1, where ζ is a characteristic root or the ratio of two.
    """
    spacing = gcd(*(lag for lag, _ in lags(recurrence)))
    if spacing > 1 or recurrence.order > MAX_ROOTS_ORDER:
        return spacing
    if sequence.quasiperiod is not None:
        return sequence.quasiperiod.period
    annihilator = sequence.annihilator
    leading_sign = dominant_root_sign(recurrence)
    if leading_sign > 0:
        # If the largest root is 1, the differences lack it, and are led by the next largest.
        of_differences = annihilator // annihilator.gcd(annihilators.OF_CONSTANT)
        if of_differences == annihilator:
            return 1
        coefficients = annihilators.rule_coefficients(annihilators.normalised(of_differences))
        leading_sign = dominant_root_sign(Recurrence(coefficients, [mpz(1)] * len(coefficients)))
    if leading_sign < 0:
        return 2
    return degeneracy_order(annihilator) or 1
