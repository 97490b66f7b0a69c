"""A table of any length as a stream of text, in any format.

Every column takes the same path. A `_CellStyle` says how its cells become text, the engine reads
those texts in blocks of rows, and the format writes each block. Values that would be too long are
refused before anything is written.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

from kappa_tui.engine.arithmetic.conversion import text_of, with_conversion_memory
from kappa_tui.engine.arithmetic.rounded import RationalInterval
from kappa_tui.engine.arithmetic.summary import Summary
from kappa_tui.engine.basics.errors import LimitError
from kappa_tui.engine.basics.limits import Limits
from kappa_tui.engine.basics.numbers import Number
from kappa_tui.engine.questions.columns import Cell, Column, value_texts, values
from kappa_tui.engine.questions.direct_columns.column import DirectColumn
from kappa_tui.engine.reports.table.cells import shortened_terms, summarised_cells
from kappa_tui.engine.reports.table.columns import (
    CellReader,
    TableColumn,
    blocks,
    built_in_columns,
    term_column,
    user_column,
)
from kappa_tui.engine.reports.table.results import BuiltInColumn
from kappa_tui.engine.reports.table.sizes import (
    built_in_bound,
    built_in_size,
    check_rows,
    terms_size,
)
from kappa_tui.writing.formats.notes import Note
from kappa_tui.writing.formats.numbers import index_text, interval_text, places_text
from kappa_tui.writing.table.cells import cell_text
from kappa_tui.writing.table.direct import DirectCells
from kappa_tui.writing.table.request import TableRequest
from kappa_tui.writing.table.text import TableText, index_digits

_BLOCK_CHARACTERS = 2**20
_BLOCK_ROWS = 4096
"""A block keeps within both of these, unless a single row is longer."""
_READABLE_DIGITS = 10_000
"""In plain text, a longer value is summarised."""
_ALIGNED_DIGITS = 40
"""In plain text, a column is given its final width from the start if that is less than this."""
_QUOTIENT_WIDTH = 15
_QUOTIENT_PLACES = 12
_SUMMARY_CHARACTERS = 1000
"""A generous guess at the length of a summary, which only sets the size of the blocks."""


@dataclass(frozen=True)
class _CellStyle:
    """How the cells of a table become text."""

    read: CellReader[str]
    """Yields the texts of a column, from the first of the given indices on."""
    longest: int
    """About how many characters the longest cell has."""
    write_indices: Callable[[range], list[str]] = index_digits
    """Writes the column n of a block."""
    expected_widths: Sequence[int] = ()
    """As in `TableText`."""


def table_text(request: TableRequest, limits: Limits) -> Iterator[str | Note]:
    """Yield the text of a table, and any notes about it."""
    if request.built_in == [BuiltInColumn.A]:
        columns = [term_column(request.recurrence)]
    else:
        columns = list(built_in_columns(request.recurrence))
    columns += map(user_column, request.user_columns)
    direct = DirectCells(request, limits)
    style = _cell_style(request, limits, direct)
    index_length = max(abs(request.first), abs(request.last)).bit_length() // 3  # In digits.
    row_length = index_length + len(columns) * style.longest
    most_rows = min(max(_BLOCK_CHARACTERS // row_length, 1), _BLOCK_ROWS)
    texts = (
        [style.write_indices(rows), *cells]
        for rows, cells in blocks(columns, request.rows, style.read, most_rows)
    )
    names = [column.name for column in columns]
    table = TableText(names, texts, request.is_summary, style.expected_widths)
    return direct.with_notes(request.format.write(table))


def _cell_style(request: TableRequest, limits: Limits, direct: DirectCells) -> _CellStyle:
    if request.is_summary and request.format.write_summary is not None:
        return _summarised(request, request.format.write_summary, direct)
    if request.format.shortens and request.places is None:
        return _readable(request, limits, direct)
    return _whole(request, limits, direct)


def _summarised(
    request: TableRequest, write_summary: Callable[[Cell], str], direct: DirectCells
) -> _CellStyle:
    """Summarise every value."""
    check_rows(request.recurrence, request.first, request.last, request.modulus)

    def read(column: TableColumn, indices: range) -> Iterator[str]:
        if isinstance(column.source, DirectColumn):
            return map(write_summary, direct.in_short(column.source, indices))
        return map(write_summary, summarised_cells(column.source, indices, request.modulus))

    write_indices = _short_indices if request.format.shortens else index_digits
    return _CellStyle(read, _SUMMARY_CHARACTERS, write_indices)


def _whole(request: TableRequest, limits: Limits, direct: DirectCells) -> _CellStyle:
    """Write every value in full, or rounded if that was asked for. Raise if one is too long."""
    longest = _check_built_in(request, limits)
    for source in request.user_columns:
        if isinstance(source, DirectColumn):
            longest = max(longest, _READABLE_DIGITS)  # A guess, which sets the size of the blocks.
        else:
            longest = max(longest, _check_column(source, request, limits))

    def read(column: TableColumn, indices: range) -> Iterator[str]:
        if isinstance(column.source, DirectColumn):
            return direct.in_full(column.source, indices)
        return _whole_texts(column.source, indices.start, request)

    return _CellStyle(read, longest + (request.places or 0))


def _readable(request: TableRequest, limits: Limits, direct: DirectCells) -> _CellStyle:
    """Write values in full where they are short enough to read, and summarise the others.

    For a, κ and D, that is decided cell by cell. A column of the user's is whole or summarised
    throughout, and a quotient is rounded unless it is a residue.
    """
    modulus = request.modulus
    check_rows(request.recurrence, request.first, request.last, modulus)
    short_limits = replace(limits, digits=min(limits.digits, _READABLE_DIGITS))
    bound = built_in_bound(request.recurrence, request.rows, modulus)
    are_built_in_whole = bound is not None and bound.digits <= _READABLE_DIGITS

    def read(column: TableColumn, indices: range) -> Iterator[str]:
        source = column.source
        if isinstance(source, DirectColumn):
            return map(_direct_text, direct.in_short(source, indices))
        if column.is_built_in and not are_built_in_whole:
            return map(_shortened_text, shortened_terms(source.top, indices, modulus, short_limits))
        if column.is_built_in or _is_readable(source, request, short_limits):
            return _whole_texts(source, indices.start, request)
        write = _quotient_text if source.is_quotient else cell_text
        return map(write, summarised_cells(source, indices, modulus))

    if bound is None or not are_built_in_whole:
        return _CellStyle(read, _READABLE_DIGITS, _short_indices)
    _check_built_in(request, limits)
    widths = [len(index_digits(request.rows[-1:])[0])]
    if bound.digits < _ALIGNED_DIGITS:
        widths += [bound.digits] * len(request.built_in)
    longest = _READABLE_DIGITS if request.user_columns and modulus is None else bound.digits
    return _CellStyle(read, longest, expected_widths=widths)


def _check_built_in(request: TableRequest, limits: Limits) -> int:
    """Raise unless the built-in columns can be written whole. Return their greatest digit count."""
    terms = (request.recurrence, request.rows, request.modulus)
    size_of = terms_size if request.built_in == [BuiltInColumn.A] else built_in_size
    if (digit_limit := request.format.digit_limit) is not None:
        digit_limit.check(size_of(*terms, Limits(digit_limit.digits)))
    size = size_of(*terms, limits)
    limits.check(with_conversion_memory(size, len(request.built_in)))
    return size.digits


def _check_column(source: Column, request: TableRequest, limits: Limits) -> int:
    """Raise unless a user's column can be written whole, and bound the digits of its values."""
    indices = range(source.starting(request.first), request.last + 1)
    digits = 0
    for sequence in source.sequences if indices else ():
        size = terms_size(sequence, indices, request.modulus, limits)
        limits.check(with_conversion_memory(size))
        digits += size.digits
    return digits


def _is_readable(source: Column, request: TableRequest, short_limits: Limits) -> bool:
    """Tell whether plain text shows a user's column whole."""
    if source.is_quotient and request.modulus is None:
        return False
    try:
        _check_column(source, request, short_limits)
    except LimitError:
        return False
    return True


def _whole_texts(source: Column, first: int, request: TableRequest) -> Iterator[str]:
    undefined, places = request.format.undefined, request.places
    if places is None:
        return value_texts(source, first, request.modulus, undefined)
    return (
        undefined if value is None else places_text(value, places)
        for value in values(source, first, request.modulus)
    )


def _quotient_text(cell: Cell) -> str:
    """Round each value of a quotient to the same places, whatever stands before its point."""
    if isinstance(cell, RationalInterval):
        return interval_text(cell, _QUOTIENT_PLACES)
    return cell_text(cell, _QUOTIENT_WIDTH)


def _direct_text(cell: Cell) -> str:
    """Write a short integer whole, a long number in short, and an irrational one rounded."""
    if isinstance(cell, RationalInterval):
        return interval_text(cell, _QUOTIENT_PLACES)
    if isinstance(cell, Summary) and cell.integer and cell.value is not None:
        return text_of(cell.value)
    return cell_text(cell)


def _shortened_text(cell: Number | Summary | None) -> str:
    return cell_text(cell) if cell is None or isinstance(cell, Summary) else text_of(cell)


def _short_indices(rows: range) -> list[str]:
    return list(map(index_text, rows))
