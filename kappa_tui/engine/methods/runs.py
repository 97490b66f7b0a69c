"""Runs of consecutive terms, from any index on.

The κ method gives the first N terms of a run from a single power, and the rule gives each later
one. There are two exceptions. Residues under a rule with many lags come in blocks, from polynomial
products. Far exact terms are added up from the summands of a multisection, since one term may be
short where its neighbours are too long to compute.
"""

import itertools
from collections import deque
from collections.abc import Iterable, Iterator

from gmpy2 import mpz

from kappa_tui.engine.basics.numbers import Number, exact
from kappa_tui.engine.methods.iteration import continued
from kappa_tui.engine.sequences.forms import lowest_terms
from kappa_tui.engine.sequences.multisection import Section, Summand, is_far, section_of
from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.engine.sequences.size import term_bits
from kappa_tui.engine.squaring.choice import residues
from kappa_tui.engine.squaring.exact_ring import ExactRing
from kappa_tui.engine.squaring.powering import window

_HELD_BITS = 2**24
"""While N terms have no more bits than this, the whole rule is quicker than its summands."""
_FEW_LAGS = 8
"""Modulo M, a rule with at most this many lags is always applied term by term."""
_STEPPED_PRODUCTS = 10**6
"""Another rule is applied so for this many multiplications, which is about NumPy's time to load."""


def residue_terms(recurrence: Recurrence, first: int, modulus: int) -> Iterator[Number]:
    """Yield a_first and the terms after it, modulo `modulus`, without end."""
    lag_count = recurrence.order - recurrence.coefficients.count(0)
    start = residues(recurrence, first, recurrence.order, modulus)
    if lag_count <= _FEW_LAGS:
        return continued(recurrence, start, modulus)
    return itertools.chain.from_iterable(
        _in_blocks(recurrence, start, _STEPPED_PRODUCTS // lag_count, modulus)
    )


def _in_blocks(
    recurrence: Recurrence, start: list[mpz], steps: int, modulus: int
) -> Iterator[Iterable[Number]]:
    """Yield `start` and `steps` more residues one by one, and the rest in blocks from NumPy."""
    order = recurrence.order
    recent = deque(start, maxlen=order)
    if steps > order:
        for value in itertools.islice(continued(recurrence, start, modulus), order + steps):
            recent.append(value)
            yield [value]
    else:
        yield start
    from kappa_tui.engine.squaring.halving import blocks_after

    yield from blocks_after(recurrence, recent, int(modulus))


def exact_terms(recurrence: Recurrence, first: int) -> Iterator[Number]:
    """Yield a_first and the terms after it, without end."""
    short = lowest_terms(recurrence)
    if not is_far(short, first):
        yield from _by_the_rule(short, first)
        return
    terms = _by_summands(short, first)
    if term_bits(short, first) * short.order > _HELD_BITS:
        yield from terms
        return
    start = []
    for term in itertools.islice(terms, short.order):
        start.append(term)
        yield term
    yield from map(exact, itertools.islice(continued(short, start), short.order, None))


def _by_the_rule(short: Recurrence, first: int) -> Iterator[Number]:
    """Yield the terms of a sequence in lowest terms, by one power and then by iteration."""
    start = short.alpha if first == short.offset else window(short, first, short.order, ExactRing)
    return map(exact, continued(short, start))


def _by_summands(short: Recurrence, first: int) -> Iterator[Number]:
    """Yield each term as the sum of its summands in the sequence's multisection.

    A summand's own run is started only when a term first needs it, so short terms never wait for
    the long ones of another residue class. Whenever a summand is needed again, it is at its next
    index, so one iterator for each is enough.
    """
    whole = section_of(short)
    runs: dict[Summand, Iterator[Number]] = {}
    for n in itertools.count(first):
        total = mpz(0)
        for summand, index in whole.summands_at(n):
            if summand not in runs:
                runs[summand] = (
                    _by_the_rule(summand.recurrence, index)
                    if isinstance(summand, Section)
                    else map(summand.value, itertools.count(index))
                )
            total += next(runs[summand])
        yield exact(total)
