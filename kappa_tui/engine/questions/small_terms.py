"""Terms so short that they are computed at once, with no worker and without loading FLINT.

Other code asks `kind_of` how a sequence behaves. That would load FLINT, so this module looks at
`Recurrence.product` itself.
"""

from kappa_tui.engine.basics.limits import check_order
from kappa_tui.engine.basics.numbers import Number, exact
from kappa_tui.engine.sequences.growth_bounds import rough_bits
from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.engine.sequences.starts import first_index
from kappa_tui.engine.squaring.exact_ring import ExactRing
from kappa_tui.engine.squaring.powering import window

SHORT_BITS = 2000
"""A short term has at most this many bits, and is at most this many steps from the start."""
_MOST_ORDER, _MOST_TERMS = 12, 64


def short_terms(recurrence: Recurrence, indices: range) -> list[Number] | None:
    """Return terms by the κ method, or None unless that is sure to take only a few milliseconds."""
    if recurrence.product or recurrence.order > _MOST_ORDER:
        return None
    if indices.stop - indices.start > _MOST_TERMS:
        return None
    if first_index(recurrence) is not None and indices[0] < recurrence.offset:
        return None
    for n in (indices[0], indices[-1]):
        if abs(n - recurrence.offset) > SHORT_BITS or rough_bits(recurrence, n) > SHORT_BITS:
            return None
    return list(map(exact, window(recurrence, indices[0], len(indices), ExactRing)))


def check_start(recurrence: Recurrence, modulus: int | None) -> None:
    """Raise unless the sequence can be shown modulo `modulus` at all."""
    check_order(recurrence.order)
    if modulus is not None or recurrence.product:
        from kappa_tui.engine.questions.kinds import kind_of

        kind_of(recurrence).check(recurrence.offset, modulus)
