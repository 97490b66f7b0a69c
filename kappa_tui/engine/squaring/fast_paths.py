"""One term by the κ method, exactly or modulo M."""

from collections.abc import Callable
from functools import partial
from itertools import pairwise
from math import comb
from operator import mul

from gmpy2 import divexact, mpz

from kappa_tui.engine.arithmetic.interpolation import combination
from kappa_tui.engine.basics.numbers import Number, exact
from kappa_tui.engine.basics.tally import Tally
from kappa_tui.engine.sequences.generating import cleared, facing, lowest_terms
from kappa_tui.engine.sequences.partial_fractions import components, most_repeats
from kappa_tui.engine.sequences.recurrence import Recurrence, is_reversible
from kappa_tui.engine.sequences.size import rough_bits
from kappa_tui.engine.squaring.bounded_rings import residue_ring, small_ring
from kappa_tui.engine.squaring.cubic_traces import doubled, trace
from kappa_tui.engine.squaring.exact_ring import ExactRing, PowerRing
from kappa_tui.engine.squaring.powering import Frame, frame, power, seeds, window
from kappa_tui.engine.squaring.quadratic_form import quadratic_form

SMALL_BITS = 400_000
"""While the whole power has fewer bits than this, no trick repays its set-up."""
_FACTORED_ORDER = 32
_REPEATED_ORDER = 256
_TRACE_DOUBLINGS = 5


def exact_term(recurrence: Recurrence, n: int, tally: Tally | None = None) -> Number:
    """Return a_n."""
    if rough_bits(recurrence, n) * recurrence.order < SMALL_BITS:
        return _in_integers(_from_whole_power, recurrence, n, tally)
    recurrence = lowest_terms(recurrence)
    # Where the rule factors, as it does for N = 5, two small rings are cheaper than one large one.
    splits = recurrence.order <= _FACTORED_ORDER or (
        recurrence.order <= _REPEATED_ORDER and most_repeats(recurrence) > 1
    )
    parts = components(recurrence) if splits else [recurrence]
    first, *others = (_in_integers(_from_lower_power, part, n, tally) for part in parts)
    return exact(sum(others, first))


def _in_integers(
    compute: Callable[[Recurrence, Frame, Tally | None], mpz],
    recurrence: Recurrence,
    n: int,
    tally: Tally | None,
) -> Number:
    """Clear the fractions first, so that the ring holds integers alone."""
    if not is_reversible(recurrence):
        recurrence, n = facing(recurrence, n)
    form, distance = cleared(recurrence), n - recurrence.offset
    return form.restored(compute(form.whole, frame(form.whole, distance), tally), distance)


def _weights(recurrence: Recurrence, place: Frame, first: int, count: int) -> list[mpz]:
    """Return L(x^k) for `count` values of k from `first` on."""
    low = first if place.direction > 0 else -(first + count - 1)
    before = max(-low, 0)
    terms = seeds(recurrence, before, max(low + count, 0))[before + low :][:count]
    return terms[:: place.direction]


def _from_whole_power(recurrence: Recurrence, place: Frame, tally: Tally | None) -> mpz:
    element = power(small_ring(place.relation), place.exponent, tally).coeffs()
    weights = _weights(recurrence, place, 0, len(element))
    return sum(map(mul, weights, map(int, element)), mpz(0))


def _from_lower_power(recurrence: Recurrence, place: Frame, tally: Tally | None) -> mpz:
    if _is_polynomial(recurrence):
        return _by_binomials(recurrence, -place.exponent, tally)
    if recurrence.order == 3 and is_reversible(recurrence) and _outgrows_its_inverse(place):
        return _by_traces(recurrence, place, tally)
    exponent, rest = divmod(abs(place.exponent), 2)
    sign = -1 if place.exponent < 0 else 1
    half = power(PowerRing(place.relation), sign * exponent, tally)
    return quadratic_form(half, _weights(recurrence, place, sign * rest, 2 * len(half) - 1), tally)


def _is_polynomial(recurrence: Recurrence) -> bool:
    order = recurrence.order
    return all(
        -weight == (-1) ** u * comb(order, u) for u, weight in enumerate(recurrence.coefficients, 1)
    )


def _by_binomials(recurrence: Recurrence, n: int, tally: Tally | None) -> mpz:
    """If (1 − δ)^N = 0, the binomial theorem gives any power in N terms, with no squaring.

    Squaring would take a step for each bit of n, on numbers that are long almost from the start.
    """
    total, binomial, differences = mpz(0), mpz(1), recurrence.alpha
    for k in range(recurrence.order):
        total += binomial * differences[0]
        binomial = divexact(binomial * (n - k), k + 1)
        differences = tuple(later - earlier for earlier, later in pairwise(differences))
    if tally is not None:
        tally["binomial"] += recurrence.order
    return total


def _outgrows_its_inverse(place: Frame) -> bool:
    ring, sample = small_ring(place.relation), 64 if place.exponent > 0 else -64
    return bool(power(ring, sample).height_bits() > power(ring, -sample).height_bits())


def _by_traces(recurrence: Recurrence, place: Frame, tally: Tally | None) -> mpz:
    """The exponent's last bits go into L, so what is left is doublings of an even power."""
    start, rest = divmod(place.exponent, 2 << _TRACE_DOUBLINGS)
    weights, ring = _weights(recurrence, place, rest, 3), ExactRing(place.relation)
    ahead, behind = (ring.coefficients(power(ring, k * start, tally), 3) for k in (2, -2))
    values = combination(weights, ahead), combination(weights, behind)
    sums = trace(place.relation, ahead), trace(place.relation, behind)
    return doubled(values, sums, weights[0], _TRACE_DOUBLINGS, tally)


def residues(
    recurrence: Recurrence, first: int, count: int, modulus: int, tally: Tally | None = None
) -> list[mpz]:
    """Return `count` terms from a_first on, modulo `modulus`."""
    values = window(recurrence, first, count, partial(residue_ring, modulus=modulus), tally)
    return [mpz(int(value)) for value in values]
