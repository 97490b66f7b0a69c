"""Rows of n, a_n, κ_n and D_n: a page of summaries anywhere, or a stream of whole values."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Generic, TypeVar

from kappa_tui.engine.arithmetic.summary import Summary, summarise
from kappa_tui.engine.basics.errors import KappaError, LimitError
from kappa_tui.engine.basics.limits import Size
from kappa_tui.engine.basics.numbers import Number, exact
from kappa_tui.engine.basics.progress import report
from kappa_tui.engine.methods.far_terms import summaries
from kappa_tui.engine.methods.iteration import continued
from kappa_tui.engine.questions.products import (
    check_defined,
    product_residue,
    product_size,
    product_summary,
)
from kappa_tui.engine.questions.terms import term
from kappa_tui.engine.sequences.forms import lowest_terms
from kappa_tui.engine.sequences.recurrence import Recurrence, fundamental
from kappa_tui.engine.sequences.residues import check_residues, runs_backwards
from kappa_tui.engine.sequences.size import rough_bits, term_bits
from kappa_tui.engine.squaring.choice import residues
from kappa_tui.engine.squaring.exact_ring import ExactRing
from kappa_tui.engine.squaring.powering import window

Cell = TypeVar("Cell")

_PAGE_ROWS = 256


@dataclass(frozen=True)
class Row(Generic[Cell]):
    n: int
    a: Cell
    kappa: Cell
    d: Cell

    @property
    def cells(self) -> tuple[Cell, Cell, Cell]:
        return self.a, self.kappa, self.d


def page(
    recurrence: Recurrence, first: int, count: int, modulus: int | None = None
) -> list[Row[Summary | None]]:
    """Summarise `count` rows. A cell is None where its term, or its residue, is undefined."""
    a = _summaries(recurrence, first, count, modulus)
    d = _summaries(fundamental(recurrence), first - 1, count + 1, modulus)
    return [Row(first + k, a[k], d[k], d[k + 1]) for k in range(count)]


def is_trivial(recurrence: Recurrence, indices: range, modulus: int | None) -> bool:
    """Tell whether `page` is sure to take only a millisecond or two, and cannot fail."""
    if recurrence.product or modulus is not None or recurrence.order > 12 or len(indices) > 64:
        return False
    sequences = (recurrence, fundamental(recurrence))
    ends = (indices[0], indices[-1])
    return all(
        abs(n) < 500 and abs(s.offset) < 500 and rough_bits(s, n) < 500
        for s in sequences
        for n in ends
    )


def pages(
    recurrence: Recurrence, first: int, last: int, modulus: int | None
) -> Iterator[Row[Summary | None]]:
    for start in range(first, last + 1, _PAGE_ROWS):
        report("rows", (start - first) / (last + 1 - first))
        yield from page(recurrence, start, min(_PAGE_ROWS, last + 1 - start), modulus)


def _summaries(
    recurrence: Recurrence, first: int, count: int, modulus: int | None
) -> list[Summary | None]:
    if recurrence.product:
        return [_product_cell(recurrence, n, modulus) for n in range(first, first + count)]
    if modulus is None:
        return list(summaries(recurrence, first, count))
    check_residues(recurrence, recurrence.offset, modulus)
    missing = 0
    if not runs_backwards(recurrence, modulus):
        missing = min(max(recurrence.offset - first, 0), count)
    values = (
        residues(recurrence, first + missing, count - missing, modulus) if missing < count else []
    )
    return [*[None] * missing, *map(summarise, values)]


def _product_cell(recurrence: Recurrence, n: int, modulus: int | None) -> Summary | None:
    report("multiplying", 0)
    try:
        if modulus is None:
            return product_summary(recurrence, n)
        return summarise(product_residue(recurrence, n, modulus))
    except LimitError:
        raise
    except KappaError:
        return None


def column_size(recurrence: Recurrence, first: int, last: int, modulus: int | None) -> Size:
    """Check that `terms_from` can give these terms, and estimate the largest."""
    if recurrence.product:
        for n in (first, last):
            check_defined(recurrence, n)
    if modulus is not None:
        check_residues(recurrence, first, modulus)
        return Size(modulus.bit_length(), 0)
    if recurrence.product:
        return max((product_size(recurrence, n) for n in (first, last)), key=lambda size: size.bits)
    bits = max(term_bits(recurrence, n) for n in (first, last))
    return Size(bits, 6 * bits * recurrence.order)


def stream_size(recurrence: Recurrence, first: int, last: int, modulus: int | None) -> Size:
    """Check that `stream` can give these rows, and estimate its largest value."""
    own = column_size(recurrence, first, last, modulus)
    try:
        others = column_size(fundamental(recurrence), first - 1, last, modulus)
    except KappaError as error:
        raise KappaError(f"κ and D start at n = 0, and their {error}") from None
    return Size(max(own.bits, others.bits), max(own.memory, others.memory))


def column(
    recurrence: Recurrence, first: int, last: int, modulus: int | None
) -> Iterator[tuple[int, Number]]:
    for n, value in zip(
        range(first, last + 1), terms_from(recurrence, first, modulus), strict=False
    ):
        report("rows", (n - first) / (last + 1 - first))
        yield n, value


def stream(
    recurrence: Recurrence, first: int, last: int, modulus: int | None = None
) -> Iterator[Row[Number]]:
    """Yield whole rows. One power reaches the first, and from there the rule itself goes on."""
    d = pairwise(terms_from(fundamental(recurrence), first - 1, modulus))
    for (n, value), (kappa, following) in zip(
        column(recurrence, first, last, modulus), d, strict=False
    ):
        yield Row(n, value, kappa, following)


def terms_from(recurrence: Recurrence, first: int, modulus: int | None) -> Iterator[Number]:
    if recurrence.product:
        return (term(recurrence, n, modulus=modulus) for n in itertools.count(first))
    if modulus is not None:
        return continued(
            recurrence, residues(recurrence, first, recurrence.order, modulus), modulus
        )
    short = lowest_terms(recurrence)
    return map(exact, continued(short, window(short, first, short.order, ExactRing)))
