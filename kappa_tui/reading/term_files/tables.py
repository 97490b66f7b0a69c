"""Reads a table whose terms are in a column or a row, with or without indices beside them."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, zip_longest

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.basics.limits import check_index
from kappa_tui.engine.basics.progress import report
from kappa_tui.reading.lists import check_ungrouped
from kappa_tui.reading.term_files.cells import (
    MISSING,
    SHORTENED,
    TermColumn,
    is_grouped,
    read_cell,
    summary_error,
)
from kappa_tui.reading.term_files.line_reader import LineReader, NumberedLine
from kappa_tui.reading.term_files.line_structure import (
    INDEX_HEADINGS,
    NO_DELIMITER,
    TERM_HEADINGS,
    LabelledList,
    are_consecutive,
    cells,
    delimiter_of,
    each_cell,
    heading_key,
    is_data,
    is_numeric,
)
from kappa_tui.reading.term_files.results import Terms
from kappa_tui.reading.text import quoted

IndexedCell = tuple[int, str, str]
"""The number of a line, and the texts of an index and of its term."""


_ALSO_IN_NUMBERS = (",", " ")
"""The delimiters that may also stand inside a number, where they would shift the later cells."""


def data_lines(sample: Sequence[NumberedLine]) -> list[str]:
    """Return the first line of a sample, and those after it that are rows of numbers."""
    return [line for position, (_, line) in enumerate(sample) if position == 0 or is_data(line)]


def read_indexed(reader: LineReader, entries: Iterable[IndexedCell], unit: str) -> Terms:
    """Return the terms in `entries`, whose indices must rise by 1 throughout, or fall by 1.

    Falling ones are reversed. `unit` says what each entry's number counts, such as "line".
    """
    column = TermColumn(unit)
    first = None
    latest = 0
    step = 0  # The second index makes it 1 or −1.
    for number, index_text, term_text in entries:
        if step and index_text == str(latest + step):  # The usual case needs no parsing.
            latest += step
        elif first is None:
            first = latest = _read_index(index_text, f"{unit} {number}")
        else:
            index = _read_index(index_text, f"{unit} {number}")
            if not step:
                step = -1 if index == latest - 1 else 1
            if index != latest + step:
                raise KappaError(
                    f"{unit} {number} has the index {quoted(str(index))}, "
                    f"where {quoted(str(latest + step))} should come next"
                )
            latest = index
        column.add(term_text, number)
    values = column.finished()
    if step < 0:
        values.reverse()
        first = latest
    return reader.result(values, first)


def _read_index(text: str, place: str) -> int:
    """Return the index in a cell, which may have thousands separators. Errors name `place`."""
    index = read_cell(re.sub(r"[, '’_]", "", text) if is_grouped(text) else text, place)
    if index.denominator != 1:
        raise KappaError(f"{place}: an index is a whole number")
    check_index(int(index))
    return int(index)


def _choose_columns(heading: Sequence[str], rows: Sequence[list[str]]) -> tuple[int | None, int]:
    """Return the positions, from 0, of the column of indices and of the column of terms.

    The first is None if there are no indices. `heading` has the titles, and `rows` the cells of the
    first rows. Known titles decide. Without one, the indices are in the first column that is
    filled.
    """
    columns = list(zip_longest(*rows, fillvalue=""))
    filled = [k for k, column in enumerate(columns) if any(column)] or [0]
    lacks_one_title = len(heading) > 1 and len(heading) == len(columns) - 1
    if lacks_one_title and are_consecutive(columns[0]) and are_consecutive(columns[1]):
        heading = ["", *heading]  # R and pandas number the rows, under no heading.
    keys = list(map(heading_key, heading))
    index_column = next(
        (k for k, key in enumerate(keys) if key in INDEX_HEADINGS and k in filled), None
    )
    term_column = next((k for k, key in enumerate(keys) if key in TERM_HEADINGS), None)
    if term_column is None:
        term_column = _infer_term_column(heading, columns, filled, index_column)
    if term_column not in filled:
        title = quoted(heading[term_column])
        raise KappaError(f"the column of terms, {title}, is empty at its start")
    if index_column is None and any(map(is_numeric, columns[filled[0]])):
        index_column = filled[0]
    if index_column == term_column:
        return None, term_column
    return index_column, term_column


def _infer_term_column(
    heading: Sequence[str],
    columns: Sequence[Sequence[str]],
    filled: Sequence[int],
    index_column: int | None,
) -> int:
    """Return the position of the terms, when no column has one of the usual headings for them.

    `filled` has the positions of the columns that are not empty.
    """
    if len(filled) > 2:
        # Among several columns, one title such as F(n), F_n or Fₙ may mark the terms.
        like_terms = [k for k, cell in enumerate(heading) if re.fullmatch(r"\w+(\(n\)|_n|ₙ)", cell)]
        if len(like_terms) != 1:
            raise KappaError(
                f"there are {len(filled)} columns: put the heading 'a' over the one to read"
            )
        return like_terms[0]
    if len(filled) == 2:
        return filled[0] if index_column == filled[1] else filled[1]
    (only,) = filled
    if are_consecutive(columns[only]):
        # These may be indices whose terms are missing.
        for position, title in enumerate(heading):
            if heading_key(title) and position != only:
                return position
        if index_column is not None:
            title = quoted(heading[index_column])
            raise KappaError(f"there are only indices, under {title}, and no terms")
    return only


def read_table(
    reader: LineReader,
    heading: list[str],
    sample: list[NumberedLine],
    rest: Iterator[NumberedLine],
    delimiter: str,
    last_above: int,
) -> Terms:
    """Read a table that has one term in each row.

    `heading` has the columns' titles, or is empty. `sample` has the first rows, from which the
    columns are chosen, and `rest` yields the others. `last_above` is the number of the last line of
    text above the table, or 0.
    """
    reader.check_memory_for(NO_DELIMITER)
    if delimiter == " ":  # A summary has spaces in it, which would be taken for more columns.
        _check_not_summary(reader, sample[0])
    if delimiter in _ALSO_IN_NUMBERS and not heading:
        _check_not_thousands(reader, sample, delimiter)
    rows = [cells(line, delimiter) for line in data_lines(sample)]
    if delimiter in _ALSO_IN_NUMBERS and rows[0]:
        # Extra cells may be pieces of a number. They are refused below, and are not columns.
        rows = [row[: len(rows[0])] for row in rows]
    index_column, term_column = _choose_columns(heading, rows)
    entries = _entries(reader, chain(sample, rest), delimiter, index_column, term_column, rows[0])
    if reader.has_cells and delimiter not in ("\t", NO_DELIMITER):
        reader.note(f"Each cell is read as several columns, which {delimiter!r} separates.")
    if index_column is not None:
        return read_indexed(reader, entries, reader.unit)
    if not heading and any(rows[0][:term_column]):
        reader.note("The first column holds no indices, and is left out.")
    column = TermColumn(reader.unit)
    before = sample[0][0]
    if reader.is_sheet:  # An empty cell above the first term may be a missing one.
        reader.skipped += range(last_above + 1, before)
    for number, _, text in entries:
        if number > before + 1:  # With no indices, an empty line may be a missing term.
            reader.check_gap(before, number)
            reader.skipped += range(before + 1, number)
        column.add(text, number)
        before = number
    return reader.result(column.finished())


def _check_not_thousands(reader: LineReader, sample: list[NumberedLine], delimiter: str) -> None:
    """Refuse lines such as "1 000" and "2 050", which are single numbers and not two columns."""
    if all(is_grouped(line.strip()) for _, line in sample):
        for number, line in sample:
            check_ungrouped(cells(line, delimiter)[-1], f"the term in {reader.place(number)}")


def _check_not_summary(reader: LineReader, line: NumberedLine) -> None:
    """Refuse a line that shows a number with digits left out."""
    if SHORTENED.search(line[1]):
        raise summary_error(reader.place(line[0]))


def _entries(
    reader: LineReader,
    lines: Iterable[NumberedLine],
    delimiter: str,
    index_column: int | None,
    term_column: int,
    first_row: list[str],
) -> Iterator[IndexedCell]:
    """Yield the index and the term in each row. With no indices, the term stands for both.

    Lines of prose are skipped, and a row whose cells may have shifted is refused.
    """
    has_indices = index_column is not None
    key_column = term_column if index_column is None else index_column
    width = max(len(first_row), term_column + 1, key_column + 1)
    first_prose: IndexedCell | None = None
    for position, (number, line) in enumerate(lines):
        row = cells(line, delimiter)
        if len(row) < width:
            row += [""] * (width - len(row))
        key = row[key_column]
        if not key.isdigit() and position and _is_prose(line, key, has_indices=has_indices):
            if line.strip(".,;|& \t"):
                reader.skipped.append(number)
            first_prose = first_prose or (number, "", line.strip())
            continue
        if first_prose and not has_indices:
            # Prose between terms may replace one, so it is passed on to be refused as a term.
            yield first_prose
        if len(row) > width and delimiter in _ALSO_IN_NUMBERS and any(row[width:]):
            _check_not_summary(reader, (number, line))
            raise KappaError(f"{reader.place(number)} has {len(row)} columns, not {width}")
        # Spaces leave no trace of an empty cell, so in a short row any cell may be the missing one.
        if delimiter == " " and not row[-1] and row[term_column]:
            raise KappaError(f"{reader.place(number)} has {row.index('')} columns, not {width}")
        yield number, key, row[term_column]


def _is_prose(line: str, key: str, *, has_indices: bool) -> bool:
    """Tell whether a line is a footer or a repeated heading. `key` is its index, or else its term.

    In a table with no indices, a single word such as "three" or "l3" counts as a faulty term, since
    no gap in the indices would show that it was lost.
    """
    if is_numeric(key) or is_data(line) or MISSING.fullmatch(key):
        return False
    return has_indices or not key.isalnum()


def read_transposed(
    reader: LineReader, indices: Sequence[LabelledList], terms: Sequence[LabelledList]
) -> Terms:
    """Read a table with indices in one row and terms in another, perhaps in several blocks."""

    def across(rows: Sequence[LabelledList]) -> Iterator[str]:
        """Yield the cells of all the rows, as if they were one long row."""
        for row in rows:
            # Empty cells after a label are missing terms. With no label, they are a margin.
            leading = "[{(" if row.label else "[{(,;\t|"
            text = row.rest.lstrip(leading).rstrip(" \t,;|&.]})")
            yield from each_cell(text, delimiter_of([text]))

    def entries() -> Iterator[IndexedCell]:
        """Yield each term with its position and its index."""
        done = 0
        size = sum(len(row.rest) for row in indices)
        for k, (index, text) in enumerate(zip_longest(across(indices), across(terms)), 1):
            if index is None:
                raise KappaError(f"term {k} has no index")
            done += len(index) + 1
            report("reading", done / (size + 1))
            yield k, index, text or ""

    reader.check_memory_for(delimiter_of([terms[0].rest]))
    return read_indexed(reader, entries(), "term")
