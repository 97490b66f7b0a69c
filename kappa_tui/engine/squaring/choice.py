"""One term by the κ method, exactly or modulo M, and the choice of the path that is quickest."""

from collections.abc import Callable
from functools import partial

from gmpy2 import mpz

from kappa_tui.engine.basics.numbers import Number, exact
from kappa_tui.engine.basics.tally import Tally
from kappa_tui.engine.sequences.forms import cleared, facing, lowest_terms
from kappa_tui.engine.sequences.partial_fractions import components, most_repeats
from kappa_tui.engine.sequences.recurrence import Recurrence, is_lagged, is_reversible
from kappa_tui.engine.sequences.size import rough_bits
from kappa_tui.engine.squaring import algorithm, fast_paths
from kappa_tui.engine.squaring.bounded_rings import residue_ring
from kappa_tui.engine.squaring.powering import Frame, frame, window

SMALL_BITS = 400_000
"""While the whole power has fewer bits than this, no trick repays its set-up."""
_PLAIN_ORDER, _PLAIN_DISTANCE = 4, 256
_FACTORED_ORDER, _REPEATED_ORDER = 32, 256

Path = Callable[[Recurrence, Frame, Tally], mpz]


def exact_term(recurrence: Recurrence, n: int, tally: Tally | None = None) -> Number:
    """Return a_n."""
    order, distance = recurrence.order, n - recurrence.offset
    tally = Tally() if tally is None else tally
    if order <= _PLAIN_ORDER and 0 < distance < _PLAIN_DISTANCE and is_lagged(recurrence):
        return exact(algorithm.term(recurrence.alpha, distance, tally))
    if rough_bits(recurrence, n) * order < SMALL_BITS:
        return _in_integers(fast_paths.by_whole_power, recurrence, n, tally)
    first, *others = (_in_integers(_by_a_trick, part, n, tally) for part in _parts(recurrence))
    return exact(sum(others, first))


def _by_a_trick(whole: Recurrence, place: Frame, tally: Tally) -> mpz:
    if fast_paths.is_polynomial(whole):
        return fast_paths.by_binomials(whole, place, tally)
    if whole.order == 3 and is_reversible(whole) and fast_paths.outgrows_its_inverse(place):
        return fast_paths.by_traces(whole, place, tally)
    return fast_paths.by_half_power(whole, place, tally)


def _parts(recurrence: Recurrence) -> list[Recurrence]:
    """Where the rule factors, as it does for N = 5, two small rings are cheaper than one large."""
    short = lowest_terms(recurrence)
    repeats = short.order <= _REPEATED_ORDER and most_repeats(short) > 1
    return components(short) if short.order <= _FACTORED_ORDER or repeats else [short]


def _in_integers(path: Path, recurrence: Recurrence, n: int, tally: Tally) -> Number:
    """Clear the fractions first, so that the ring holds integers alone."""
    if not is_reversible(recurrence):
        recurrence, n = facing(recurrence, n)
    form, distance = cleared(recurrence), n - recurrence.offset
    return form.restored(path(form.whole, frame(form.whole, distance), tally), distance)


def residues(
    recurrence: Recurrence, first: int, count: int, modulus: int, tally: Tally | None = None
) -> list[mpz]:
    """Return `count` terms from a_first on, modulo `modulus`."""
    values = window(recurrence, first, count, partial(residue_ring, modulus=modulus), tally)
    return [mpz(int(value)) for value in values]
