"""How large a term is, worked out without computing it."""

import math
from functools import lru_cache

from flint import ctx
from gmpy2 import log2, mpq

from kappa_tui.engine.basics.limits import MAX_ROOTS_ORDER
from kappa_tui.engine.basics.numbers import Number, bit_size, common_denominator
from kappa_tui.engine.sequences.forms import cleared, facing, lowest_terms
from kappa_tui.engine.sequences.generating import denominator
from kappa_tui.engine.sequences.recurrence import Recurrence, lags
from kappa_tui.engine.sequences.relations import backward_lags
from kappa_tui.engine.sequences.roots import roots

_CLOSE_ENOUGH_BITS = 2048
"""A bound this small is not worth the polynomial gcd and the roots that would sharpen it."""


def term_bits(recurrence: Recurrence, n: int) -> int:
    """Estimate the bits of a_n, numerator and denominator together. It errs on the large side.

    >>> term_bits(Recurrence.lagged([0, 1]), 10**6) // 1000
    694
    """
    if (bound := rough_bits(recurrence, n)) <= _CLOSE_ENOUGH_BITS:
        return bound
    start, rate, degree = _growth(recurrence, n >= recurrence.offset)
    distance = abs(n - recurrence.offset)
    return int(start + rate * distance + degree * distance.bit_length())


@lru_cache(maxsize=16)
def rough_bits(recurrence: Recurrence, n: int) -> int:
    """Bound the bits of a_n cheaply, as if nothing ever cancelled."""
    taps = backward_lags(recurrence) if n < recurrence.offset else lags(recurrence)
    ratio = common_denominator(weight for _, weight in taps)
    rate = mpq(_cauchy_rate(taps) + 2 * log2(ratio))
    start = int(max(max(recurrence.alpha), -min(recurrence.alpha), 1)).bit_length() + 2 * bit_size(
        common_denominator(recurrence.alpha)
    )
    return int(
        start
        + max(rate, 0) * abs(n - recurrence.offset)
        + 2 * recurrence.order * (bit_size(ratio) - 1)
    )


@lru_cache(maxsize=32)
def _growth(recurrence: Recurrence, forward: bool) -> tuple[int, mpq, int]:
    """Return the bits at the start, the bits gained per term, and the degree of a factor in n."""
    ahead, _ = facing(lowest_terms(recurrence), recurrence.offset - (not forward))
    form = cleared(ahead)
    rate, degree = _rate(form.whole)
    # An algebraic integer is a root of unity or has a conjugate above 2^(1/4N) (Dimitrov), so a
    # smaller rate is rounding error, which a far index would blow up.
    if rate < 0.2 / ahead.order:
        rate = 0
    start = max(map(bit_size, form.whole.alpha)) + bit_size(form.divisor)
    return start, mpq(rate) + mpq(log2(form.ratio)), degree


def _rate(whole: Recurrence) -> tuple[float, int]:
    weights = [weight for _, weight in lags(whole)]
    # The bound is exact without negative weights, and close for a long rule with two terms.
    if min(weights) > 0 or (len(weights) <= 2 and whole.order > 8) or whole.order > MAX_ROOTS_ORDER:
        return _cauchy_rate(lags(whole)), 0
    found = roots(denominator(whole))
    with ctx.workprec(64):
        rate = -float(abs(found[0].ball).log().mid()) / math.log(2)
    return rate, max(root.multiplicity for root in found) - 1


@lru_cache(maxsize=32)
def _cauchy_rate(taps: tuple[tuple[int, Number], ...]) -> float:
    """Return log₂ of the growth that the rule would have if no weight were negative."""
    logs = [(u, float(log2(abs(weight)))) for u, weight in taps]
    low = max(size / u for u, size in logs)
    high = low + 1
    for _ in range(60):
        rate = (low + high) / 2
        if sum(2.0 ** (size - u * rate) for u, size in logs) > 1:
            low = rate
        else:
            high = rate
    return high


@lru_cache(maxsize=16)
def rough_delta(order: int) -> float:
    """Return the paper's δ as a float.

    >>> round(rough_delta(3), 6)
    0.682328
    """
    return float(2 ** -_cauchy_rate(((1, 1), (order, 1))))
