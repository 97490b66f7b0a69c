"""Quicker ways to read one term off a power, for a sequence of integers that starts at 0."""

from operator import mul

from gmpy2 import mpz

from kappa_tui.engine.arithmetic.interpolation import combination
from kappa_tui.engine.basics.tally import Tally
from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.engine.squaring.bounded_rings import small_ring
from kappa_tui.engine.squaring.cubic_traces import doubled, trace
from kappa_tui.engine.squaring.exact_ring import ExactRing, PowerRing
from kappa_tui.engine.squaring.powering import Frame, power
from kappa_tui.engine.squaring.quadratic_form import quadratic_form

_TRACE_DOUBLINGS = 5


def by_whole_power(recurrence: Recurrence, place: Frame, tally: Tally) -> mpz:
    element = power(small_ring(place.relation), place.exponent, tally).coeffs()
    weights = place.weights(recurrence, 0, len(element))
    return sum(map(mul, weights, map(int, element)), mpz(0))


def by_half_power(recurrence: Recurrence, place: Frame, tally: Tally) -> mpz:
    exponent, rest = divmod(abs(place.exponent), 2)
    sign = -1 if place.exponent < 0 else 1
    half = power(PowerRing(place.relation), sign * exponent, tally)
    return quadratic_form(half, place.weights(recurrence, sign * rest, 2 * len(half) - 1), tally)


def outgrows_its_inverse(place: Frame) -> bool:
    ring, sample = small_ring(place.relation), 64 if place.exponent > 0 else -64
    return bool(power(ring, sample).height_bits() > power(ring, -sample).height_bits())


def by_traces(recurrence: Recurrence, place: Frame, tally: Tally) -> mpz:
    """The exponent's last bits go into L, so what is left is doublings of an even power."""
    start, rest = divmod(place.exponent, 2 << _TRACE_DOUBLINGS)
    weights, ring = place.weights(recurrence, rest, 3), ExactRing(place.relation)
    ahead, behind = (ring.coefficients(power(ring, k * start, tally), 3) for k in (2, -2))
    values = combination(weights, ahead), combination(weights, behind)
    sums = trace(place.relation, ahead), trace(place.relation, behind)
    return doubled(values, sums, weights[0], _TRACE_DOUBLINGS, tally)
