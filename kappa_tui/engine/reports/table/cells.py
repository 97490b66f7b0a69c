"""The cells of a long table, where some or all of its values are only summarised."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from kappa_tui.engine.arithmetic.summary import Summary, digit_count, summarise
from kappa_tui.engine.basics.errors import LimitError
from kappa_tui.engine.basics.limits import Limits
from kappa_tui.engine.basics.numbers import Number, bit_size
from kappa_tui.engine.questions.columns import Cell, Column, cells
from kappa_tui.engine.questions.kinds import kind_of
from kappa_tui.engine.questions.routes import Route
from kappa_tui.engine.reports.table.sizes import terms_bound
from kappa_tui.engine.sequences.recurrence import Recurrence

_PAGE_ROWS = 256
"""This many summaries are computed from one power."""


def _pages(indices: range) -> Iterator[range]:
    for start in indices[::_PAGE_ROWS]:
        yield range(start, min(start + _PAGE_ROWS, indices.stop))


def summarised_cells(column: Column, indices: range, modulus: int | None) -> Iterator[Cell]:
    """Yield a summary of the column's value at each index."""
    for page in _pages(indices):
        yield from cells(column, page.start, len(page), modulus)


def shortened_terms(
    recurrence: Recurrence, indices: range, modulus: int | None, limits: Limits
) -> Iterator[Number | Summary | None]:
    """Yield each term whole if it is within `limits`, and as a summary otherwise.

    Sizes are only estimated beforehand, so terms are computed whole up to about twice the limit,
    and then measured. None stands for a term that is undefined.
    """
    lenient = replace(limits, digits=2 * limits.digits + 1000)
    kind = kind_of(recurrence)
    terms: Iterator[Number] | None = None

    def whole_if_short(value: Number) -> Number | Summary:
        is_short = bit_size(value) < 3 * limits.digits or digit_count(value) <= limits.digits
        return value if is_short else summarise(value)

    def restored(cell: Summary | None, n: int) -> Number | Summary | None:
        """Return the whole term in place of its summary, if it is a short one among long ones."""
        if cell is None or (cell.digits or 0) > limits.digits:
            return cell
        if cell.value is not None:
            return whole_if_short(cell.value)
        with suppress(LimitError):
            route = Route("kappa", recurrence, n, modulus)
            if cell.digits or not lenient.objection(route.sizes()[-1]):
                return whole_if_short(route.value(lenient))
        return cell

    for page in _pages(indices):
        bound = terms_bound(recurrence, page, modulus)
        if bound is None or lenient.objection(bound):
            terms = None
            yield from map(restored, kind.cells(page.start, len(page), modulus), page)
        else:
            terms = terms or kind.terms_from(page.start, modulus)
            yield from map(whole_if_short, islice(terms, len(page)))
