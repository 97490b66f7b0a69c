"""Iteration for terms that are wanted as decimal text, as in a long table.

Converting a binary integer to decimal takes far longer than the addition that made it. The
standard library's `decimal` keeps its digits in base ten, so a rule that is applied there gives
terms that print in linear time. The result is exact: the precision is the largest there is, and any
rounding would raise an error.

Short residues have the opposite trouble, which is the interpreter's own cost for each step. They
are computed by chains of `map`, which run in C.
"""

import decimal
import operator
from collections import deque
from collections.abc import Iterable, Iterator
from itertools import islice, repeat

from kappa_tui.engine.basics.numbers import Number, bit_size
from kappa_tui.engine.sequences.recurrence import Recurrence, is_integral, lags
from kappa_tui.engine.sequences.residues import residue

_MOST_LAGS = 8
_MOST_COEFFICIENT_BITS = 256
"""GMP multiplies faster than `decimal`. Beyond these two bounds, that outweighs the conversion."""
_MOST_MODULUS_BITS = 128
"""Up to this length, Python's own integers are quicker than GMP's."""
_BLOCK_TERMS = 4096


def suits_decimal(rule: Recurrence) -> bool:
    """Tell whether `continued_in_decimal` applies to this rule, and is quicker than converting."""
    weights = [weight for _, weight in lags(rule)]
    if len(weights) > _MOST_LAGS or not is_integral(rule):
        return False
    return sum(map(bit_size, weights)) <= _MOST_COEFFICIENT_BITS


def continued_in_decimal(rule: Recurrence, start: Iterable[str]) -> Iterator[str]:
    """Yield the terms after `start`, which is N consecutive integer terms, without end.

    >>> list(islice(continued_in_decimal(Recurrence([0, -2], [0, 1]), ["0", "1"]), 4))
    ['0', '-2', '0', '4']
    """
    exactly = decimal.Context(
        prec=decimal.MAX_PREC,
        Emax=decimal.MAX_EMAX,
        Emin=decimal.MIN_EMIN,
        clamp=0,
        traps=[decimal.Rounded, decimal.Inexact, decimal.Overflow, decimal.InvalidOperation],
    )
    add, multiply = exactly.add, exactly.multiply
    # Each lag becomes a place counted from the end of `recent`, which holds the last N terms. A
    # weight of 1 is None here, since it needs no multiplication.
    (first_place, first_weight), *others = [
        (-lag, None if weight == 1 else decimal.Decimal(int(weight))) for lag, weight in lags(rule)
    ]
    recent = deque(map(exactly.create_decimal, start), maxlen=rule.order)
    while True:
        term = recent[first_place]
        if first_weight is not None:
            term = multiply(first_weight, term)
        for place, weight in others:
            term = add(term, recent[place] if weight is None else multiply(weight, recent[place]))
        recent.append(term)
        yield str(term) if term else "0"  # In `decimal`, a negative number times 0 is "-0".


def suits_residue_blocks(rule: Recurrence, modulus: int) -> bool:
    """Tell whether `residue_blocks` is the quickest way to continue this rule modulo `modulus`."""
    return len(lags(rule)) <= _MOST_LAGS and modulus.bit_length() <= _MOST_MODULUS_BITS


def residue_blocks(rule: Recurrence, start: Iterable[Number], modulus: int) -> Iterator[list[int]]:
    """Yield the residues after `start`, which is N consecutive ones, in blocks and without end.

    Each lag reads the list of terms through an iterator of its own, while the list grows. The
    iterator for lag u starts u places before the end, so the term that it needs is always there.

    >>> next(residue_blocks(Recurrence([1, 1], [0, 1]), [5, 8], 10))[:4]
    [3, 1, 4, 5]
    """
    order = rule.order
    weights = [(lag, int(residue(weight, modulus))) for lag, weight in lags(rule)]
    terms = list(map(int, start))
    while True:
        summands = [_scaled(islice(terms, order - lag, None), weight) for lag, weight in weights]
        sums = summands.pop()
        for summand in summands:
            sums = map(operator.add, sums, summand)
        for term in map(operator.mod, sums, repeat(int(modulus), max(_BLOCK_TERMS, order))):
            terms.append(term)
        yield terms[order:]
        terms = terms[-order:]


def _scaled(terms: Iterator[int], weight: int) -> Iterator[int]:
    return terms if weight == 1 else map(operator.mul, terms, repeat(weight))
