"""The first method: apply the rule, one term at a time, keeping only the last N."""

from collections import deque
from collections.abc import Iterable, Iterator
from itertools import islice

from kappa_tui.engine.basics.numbers import Number, exact
from kappa_tui.engine.basics.progress import report
from kappa_tui.engine.basics.tally import Tally
from kappa_tui.engine.sequences.forms import forward_form
from kappa_tui.engine.sequences.recurrence import Recurrence, lags
from kappa_tui.engine.sequences.residues import residue

_STEPS_PER_REPORT = 256
"""How many terms are computed between two reports of progress."""


def continued(
    recurrence: Recurrence, start: Iterable[Number], modulus: int | None = None
) -> Iterator[Number]:
    """Yield `start`, which is any N consecutive terms, and then the terms after it, without end.

    With a modulus they are residues, and each denominator in the rule and in `start` needs an
    inverse.
    """
    # Each tap is a place in `recent`, counted from its end, and the coefficient of that term.
    taps = [(-lag, weight) for lag, weight in lags(recurrence)]
    if modulus is not None:
        taps = [(place, residue(weight, modulus)) for place, weight in taps]
        start = [residue(value, modulus) for value in start]
    (first_place, first_weight), *others = taps
    recent = deque(start, maxlen=recurrence.order)
    yield from tuple(recent)
    while True:
        value = recent[first_place] if first_weight == 1 else first_weight * recent[first_place]
        for place, weight in others:
            value = value + (recent[place] if weight == 1 else weight * recent[place])
        if modulus is not None:
            value %= modulus
        recent.append(value)
        yield value


def iterate(
    recurrence: Recurrence, n: int, modulus: int | None = None, tally: Tally | None = None
) -> Number:
    """Return a_n by stepping to it from the initial values, and count the operations in `tally`.

    >>> iterate(Recurrence.lagged([0, 1, 2]), 16)
    mpz(318)
    """
    recurrence, n = forward_form(recurrence, n)
    distance = n - recurrence.offset
    terms = continued(recurrence, recurrence.alpha, modulus)
    # Exact terms lengthen steadily, so the time taken goes as the square of the distance.
    pace = 2 if modulus is None else 1
    for done in range(0, distance, _STEPS_PER_REPORT):
        report("iterating", (done / distance) ** pace)
        deque(islice(terms, min(_STEPS_PER_REPORT, distance - done)), maxlen=0)
    if tally is not None:
        steps = max(0, distance - recurrence.order + 1)
        tally["addition"] += steps * (len(lags(recurrence)) - 1)
        multipliers = [weight for _, weight in lags(recurrence) if weight != 1]
        if multipliers:
            tally["multiplication"] += steps * len(multipliers)
    return exact(next(terms))
