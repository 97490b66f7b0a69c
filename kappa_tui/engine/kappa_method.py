"""One term by the κ method, exactly or modulo M."""

from functools import partial

from gmpy2 import mpz

from kappa_tui.engine.bounded_rings import residue_ring
from kappa_tui.engine.exact_ring import ExactRing
from kappa_tui.engine.generating import cleared, facing, lowest_terms
from kappa_tui.engine.numbers import Number
from kappa_tui.engine.powering import frame, power, seeds, window
from kappa_tui.engine.recurrence import Recurrence, is_reversible
from kappa_tui.engine.tally import Tally


def exact_term(recurrence: Recurrence, n: int, tally: Tally | None = None) -> Number:
    """Return a_n. Fractions are cleared first, so that the ring holds integers alone."""
    recurrence = lowest_terms(recurrence)
    if not is_reversible(recurrence):
        recurrence, n = facing(recurrence, n)
    form, distance = cleared(recurrence), n - recurrence.offset
    return form.restored(_whole_term(form.whole, distance, tally), distance)


def _whole_term(recurrence: Recurrence, n: int, tally: Tally | None) -> mpz:
    place, order = frame(recurrence, n), recurrence.order
    element = power(ExactRing(place.relation), place.exponent, tally)
    weights = recurrence.alpha if place.direction > 0 else seeds(recurrence, order - 1, 1)[::-1]
    return sum((c * weight for c, weight in zip(element, weights, strict=False)), mpz(0))


def residues(
    recurrence: Recurrence, first: int, count: int, modulus: int, tally: Tally | None = None
) -> list[mpz]:
    """Return `count` terms from a_first on, modulo `modulus`."""
    values = window(recurrence, first, count, partial(residue_ring, modulus=modulus), tally)
    return [mpz(int(value)) for value in values]
