"""Rows of n, a_n, κ_n and D_n: a page of summaries anywhere, or a stream of whole values."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Generic, TypeVar

from kappa_tui.engine.arithmetic.summary import Summary
from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.basics.limits import Size
from kappa_tui.engine.basics.numbers import Number
from kappa_tui.engine.basics.progress import report
from kappa_tui.engine.questions.kinds import kind_of
from kappa_tui.engine.sequences.recurrence import Recurrence, fundamental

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
    a = kind_of(recurrence).cells(first, count, modulus)
    d = kind_of(fundamental(recurrence)).cells(first - 1, count + 1, modulus)
    return [Row(first + k, a[k], d[k], d[k + 1]) for k in range(count)]


def is_trivial(recurrence: Recurrence, indices: range, modulus: int | None) -> bool:
    """Tell whether `page` is sure to take only a millisecond or two, and cannot fail."""
    if modulus is not None or recurrence.order > 12 or len(indices) > 64:
        return False
    kinds = map(kind_of, (recurrence, fundamental(recurrence)))
    return all(kind.is_short(n) for kind in kinds for n in (indices[0], indices[-1]))


def pages(
    recurrence: Recurrence, first: int, last: int, modulus: int | None
) -> Iterator[Row[Summary | None]]:
    for start in range(first, last + 1, _PAGE_ROWS):
        report("rows", (start - first) / (last + 1 - first))
        yield from page(recurrence, start, min(_PAGE_ROWS, last + 1 - start), modulus)


def column_size(recurrence: Recurrence, first: int, last: int, modulus: int | None) -> Size:
    """Check that `column` can give these terms, and estimate the largest."""
    kind = kind_of(recurrence)
    for n in (first, last):
        kind.check(n, modulus)
    if modulus is not None:
        return Size(modulus.bit_length(), 0)
    return max(map(kind.size, (first, last)), key=lambda size: size.bits)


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
    terms = kind_of(recurrence).terms_from(first, modulus)
    for n in range(first, last + 1):
        report("rows", (n - first) / (last + 1 - first))
        yield n, next(terms)


def stream(
    recurrence: Recurrence, first: int, last: int, modulus: int | None = None
) -> Iterator[Row[Number]]:
    """Yield whole rows. One power reaches the first, and from there the rule itself goes on."""
    d = pairwise(kind_of(fundamental(recurrence)).terms_from(first - 1, modulus))
    return (Row(n, value, *next(d)) for n, value in column(recurrence, first, last, modulus))
