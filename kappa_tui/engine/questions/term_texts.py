"""Consecutive terms as decimal text, by the quickest way that is exact.

Every run starts with the terms that the sequence's kind gives, which covers far starts, irregular
starts, fractions and product rules. Once N consecutive terms are known, `text_iteration` takes over
if it suits the rule.
"""

from collections.abc import Iterable, Iterator
from itertools import chain, islice

from kappa_tui.engine.arithmetic.conversion import SPLIT_DIGITS, text_of
from kappa_tui.engine.basics.numbers import Number, bit_size
from kappa_tui.engine.methods.text_iteration import (
    continued_in_decimal,
    residue_blocks,
    suits_decimal,
    suits_residue_blocks,
)
from kappa_tui.engine.questions.kinds import kind_of
from kappa_tui.engine.sequences.forms import lowest_terms
from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.engine.sequences.starts import first_index, regular

_MOST_HELD_BITS = 2**26
"""Iterating holds N terms at once. If they could be longer than this in all, it is not done."""


def term_texts(recurrence: Recurrence, first: int, modulus: int | None) -> Iterator[str]:
    """Yield the term at `first` and those after it, without end, written as -8 or 3/4.

    >>> list(islice(term_texts(Recurrence([1, 2], [0, 1]), -2, None), 7))
    ['-1/4', '1/2', '0', '1', '1', '3', '5']
    """
    return chain.from_iterable(_stages(recurrence, first, modulus))


def _stages(recurrence: Recurrence, first: int, modulus: int | None) -> Iterator[Iterable[str]]:
    """Yield the run in parts. Each part must be used up before the next is asked for."""
    kind = kind_of(recurrence)
    terms = kind.terms_from(first, modulus)
    if not kind.is_c_finite:
        yield map(text_of, terms)
        return
    if first_index(recurrence) is not None:  # The rule does not give the terms before the offset.
        yield map(text_of, islice(terms, max(recurrence.offset - first, 0)))
    if modulus is None:
        yield _exact_texts(lowest_terms(regular(recurrence)), terms)
    else:
        yield from _residue_stages(regular(recurrence), terms, modulus)


def _exact_texts(rule: Recurrence, terms: Iterator[Number]) -> Iterator[str]:
    """Write `terms`, which obey `rule`, and go on in decimal after N integers in a row.

    That is exact because `suits_decimal` admits only integer weights, under which N integers in a
    row make every later term an integer.
    """
    if not suits_decimal(rule):
        yield from map(text_of, terms)
        return
    integers: list[str] = []
    while len(integers) < rule.order:
        term = next(terms)
        text = text_of(term)
        yield text
        if term.denominator == 1 and bit_size(term) * rule.order <= _MOST_HELD_BITS:
            integers.append(text)
        else:
            integers.clear()
    yield from continued_in_decimal(rule, integers)


def _residue_stages(
    rule: Recurrence, terms: Iterator[Number], modulus: int
) -> Iterator[Iterable[str]]:
    """Write the residues `terms`, which obey `rule`, and go on in blocks after the first N."""
    if not suits_residue_blocks(rule, modulus):
        yield map(str if modulus.bit_length() < SPLIT_DIGITS else text_of, terms)
        return
    start = list(islice(terms, rule.order))
    yield map(str, start)
    for block in residue_blocks(rule, start, modulus):
        yield map(repr, block)  # This gives the same text as `str`, and is quicker to call.
