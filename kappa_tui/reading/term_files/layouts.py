"""Decides from the first lines how the terms are laid out, and calls the reader for that layout.

The layouts are tried in this order:

    pairs                      a(0) = 1, a(1) = 3
    a transposed table         a row of indices, and a row of terms under it
    a list after a label       Lucas: 2, 1, 3, 4,     (perhaps continued on later lines)
    a list with no label       2, 1, 3, 4, 7
    a table                    one term in each row, with or without its index

The tests are heuristics. So that a wrong choice shows, the readers check that indices are
consecutive, and the user is told which lines were skipped.
"""

import re
from collections.abc import Collection, Iterator
from itertools import chain, islice
from typing import NamedTuple

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.reading.term_files.cells import MISSING, is_grouped
from kappa_tui.reading.term_files.line_reader import LineReader, NumberedLine
from kappa_tui.reading.term_files.line_structure import (
    HEADINGS,
    INDEX_HEADINGS,
    NO_DELIMITER,
    SAMPLE_CHARACTERS,
    TERM_HEADINGS,
    LabelledList,
    are_consecutive,
    cells,
    delimiter_of,
    differences,
    heading_key,
    is_data,
    is_numeric,
    split_label,
)
from kappa_tui.reading.term_files.pairs import pair_count, read_pairs
from kappa_tui.reading.term_files.results import Terms
from kappa_tui.reading.term_files.tables import data_lines, read_table, read_transposed
from kappa_tui.reading.term_files.wrapped_lists import read_list
from kappa_tui.reading.text import quoted

_SAMPLE_LINES = 40
"""How many lines are examined to decide the layout: enough to outvote a few faulty ones."""
_CLEAR_LIST = 4
"""From this many numbers on, what follows a label is a list.

Fewer may be the end of a title, as in "Table 2" or "Starting from 0, 1, 2".
"""
_OPENERS = ("[", "{", "(")


class _Opening(NamedTuple):
    """The first lines of a text, divided at the first row of numbers."""

    above: list[NumberedLine]
    """The lines before that row: titles, headings, labelled lists and pairs such as a(0) = 1."""
    sample: list[NumberedLine]
    """That row and the next few lines. It is empty if no such row was reached."""
    pairs: int
    """The number of pairs in `above`."""


def read_layout(reader: LineReader) -> Terms:
    """Work out how the reader's lines are laid out, and return the terms in them."""
    lines = reader.lines()
    opening = _read_opening(lines)
    labelled = [
        row
        for number, line in opening.above[-_SAMPLE_LINES:]
        if not pair_count(line) and (row := split_label(number, line))
    ]
    # Beside a list, a pair such as a(0) = 1 is only a remark on it.
    has_long_list = any(len(row.items) >= _CLEAR_LIST for row in labelled)
    if opening.pairs and not opening.sample and not has_long_list:
        return read_pairs(reader, chain(opening.above, lines))
    terms = _read_table_or_list(reader, opening, labelled, lines)
    if not terms.values:
        raise _no_terms()
    return terms


def _no_terms() -> KappaError:
    return KappaError("there are no terms in it: give a b-file, a table or a list of numbers")


def _read_opening(lines: Iterator[NumberedLine]) -> _Opening:
    """Consume the lines up to the first row of numbers, and a sample from there on.

    Stop early after many pairs, since a file of pairs has no such row.
    """
    above: list[NumberedLine] = []
    pairs, heading = 0, ""
    for number, line in lines:
        if count := pair_count(line):
            pairs += count
        elif _is_missing_value(line):
            pass  # It joins the sample if terms come next, and not if a heading does.
        elif is_data(line) or (heading and _has_term_under(heading, line)):
            sample = [(number, line), *islice(lines, _SAMPLE_LINES - 1)]
            while above and _is_missing_value(above[-1][1]):
                sample.insert(0, above.pop())
            return _Opening(above, sample, pairs)
        elif TERM_HEADINGS & set(map(heading_key, re.split(r"[,;\t|]", line[:SAMPLE_CHARACTERS]))):
            heading = line
        above.append((number, line))
        if pairs > _SAMPLE_LINES:
            break
    return _Opening(above, [], pairs)


def _is_missing_value(line: str) -> bool:
    """Tell whether a line holds only a mark for a missing value, such as NA."""
    return line == '""' or bool(MISSING.fullmatch(line.strip()))


def _has_term_under(heading: str, line: str) -> bool:
    """Tell whether a row that starts with words has a number under the heading of the terms."""
    if heading_key(heading) in TERM_HEADINGS:
        # A single column, with a faulty first term such as "about 1".
        return bool(re.fullmatch(r"[^\s\d]+ ?-?\d+", line))
    delimiter = delimiter_of([heading, line])
    under = zip(cells(heading, delimiter), cells(line[:SAMPLE_CHARACTERS], delimiter), strict=False)
    return any(heading_key(title) in TERM_HEADINGS and is_numeric(cell) for title, cell in under)


def _read_table_or_list(
    reader: LineReader,
    opening: _Opening,
    labelled: list[LabelledList],
    rest: Iterator[NumberedLine],
) -> Terms:
    """Try each layout but pairs. `labelled` has the lines above the sample that end in a list."""
    above, sample = opening.above, opening.sample
    data = data_lines(sample)
    delimiter = delimiter_of(data or [""])
    grid = [cells(line[:SAMPLE_CHARACTERS], delimiter) for line in data]
    heading_line, heading = _best_heading(above, grid, delimiter)
    is_headed = _heads_columns(heading, len(data), delimiter)

    # A transposed table has few lines, so a full sample rules it out.
    may_be_transposed = not is_headed and len(sample) < _SAMPLE_LINES
    if may_be_transposed and (transposed := _transposed_rows(reader, labelled, sample)):
        index_rows, term_rows = transposed
        _skip(reader, above + sample, used=[row.number for row in index_rows + term_rows])
        return read_transposed(reader, index_rows, term_rows)

    if not sample:
        only = _only_list(reader, labelled)
        _skip(reader, above, used=[only.number])
        return read_list(reader, [_without_label(reader, only, alone=True)])

    last_above = above[-1][0] if above else 0
    is_table = is_headed or _has_indices(data, grid, delimiter, heading)
    if labelled and labelled[-1].number == last_above and not is_headed:
        start = labelled[-1]
        if _starts_list(start, data[0], delimiter, above_table=is_table):
            _skip(reader, above, used=[start.number])
            return read_list(reader, chain([_without_label(reader, start)], sample, rest))

    if not is_table and _is_list(data, delimiter):
        _skip(reader, above)
        return read_list(reader, chain(sample, rest))

    _skip(reader, above, used=[heading_line] if _known_titles(heading) else [])
    return read_table(reader, heading, sample, rest, delimiter, last_above)


def _skip(reader: LineReader, lines: list[NumberedLine], used: Collection[int] = ()) -> None:
    """Record `lines` as skipped, except those whose line numbers are in `used`."""
    reader.skipped += [number for number, _ in lines if number not in used]


def _known_titles(heading: list[str]) -> set[str]:
    """Return the keys of the titles that mark indices or terms."""
    return HEADINGS & set(map(heading_key, heading))


def _heads_columns(heading: list[str], row_count: int, delimiter: str) -> bool:
    """Tell whether a heading shows that the rows under it are a table, and not a list.

    A lone title, such as "terms" above "0, 1, 1", heads a list. So may several titles above a
    single row, unless one of them names the indices.
    """
    known = _known_titles(heading)
    if not known or (len(heading) == 1 and delimiter != NO_DELIMITER):
        return False
    return row_count > 1 or bool(known & INDEX_HEADINGS)


def _best_heading(
    above: list[NumberedLine], grid: list[list[str]], delimiter: str
) -> tuple[int, list[str]]:
    """Return the line number and the titles of the table's heading, or (−1, []) if it has none.

    `above` has the lines before the table, and `grid` the cells of its first rows. A line may be
    the heading if it starts as "n a" does, if it has a title for each column, or if it has the
    table's delimiter and a known title. The one with the most known titles wins, and among equals
    the nearest to the table.
    """
    if not grid:
        return -1, []
    candidates: list[tuple[int, list[str]]] = []
    for number, line in reversed(above[-_SAMPLE_LINES:]):
        line_delimiter = delimiter_of([line]) if delimiter == NO_DELIMITER else delimiter
        titles = cells(line[:SAMPLE_CHARACTERS], line_delimiter)
        keys = [heading_key(title) for title in titles if title]
        is_usual = len(keys) > 1 and keys[0] in INDEX_HEADINGS and keys[1] in TERM_HEADINGS
        # Between spaces a known word proves nothing, as a sentence may have "a" or "terms" too.
        is_delimited = line_delimiter == delimiter and delimiter != " "
        fits = len(titles) == len(grid[0]) or (is_delimited and not HEADINGS.isdisjoint(keys))
        if is_usual or (fits and not any(re.fullmatch(r"-?[\d.]+", key) for key in keys)):
            candidates.append((number, titles))
    return max(candidates, key=lambda each: len(_known_titles(each[1])), default=(-1, []))


def _has_indices(
    data: list[str], grid: list[list[str]], delimiter: str, heading: list[str]
) -> bool:
    """Tell whether the lines in `data` are the rows of a table, and not a wrapped list.

    `grid` has their cells, and `heading` the titles above them. The main evidence is a first column
    that counts up or down by 1. A table with a gap or another fault must count too, so that its
    fault is reported.
    """
    rows = [filled for row in grid if (filled := [cell for cell in row if cell])]
    if len(rows) < 2 or data[0].lstrip().startswith(_OPENERS):
        return False
    titles = [title for title in heading if title]
    if delimiter not in (" ", NO_DELIMITER) and len(titles) > 1:
        return True
    first_column = [row[0] for row in rows]
    width = len(rows[0])
    if all(line.rstrip().endswith(",") for line in data[:-1]) and grid[0][0]:
        # Final commas suggest a list, unless the first three lines start with consecutive numbers.
        return width > 1 and len(rows) > 2 and are_consecutive(first_column[:3])
    steps = differences(first_column)
    if width != 2:
        # Wider rows are a table if most steps in the first column are 1, or most are −1. Two rows
        # are too few, since a wrapped list can have one such step by chance.
        unit_steps = max(steps.count(1), steps.count(-1))
        return width > 2 and len(steps) > 1 and 2 * unit_steps > len(steps)
    # Two numbers a line are an index and a term, unless they are spaced as a list would be and
    # the first numbers move by large, irregular steps.
    spaced_like_list = delimiter == " " or ", " in data[0]
    if not spaced_like_list or all(map(is_grouped, data)) or None in steps:
        return True
    sizes = [abs(step) for step in steps if step]
    # Indices with a fault have one step in at least half of the rows, as 0, 2, 4, 6 do. Shuffled
    # ones, such as 3, 1, 0, 2, 4, take only steps that are small beside the number of rows.
    is_regular = 2 * max(map(sizes.count, sizes), default=0) >= len(steps)
    return is_regular or max(sizes, default=0) < len(steps)


def _is_list(data: list[str], delimiter: str) -> bool:
    """Tell whether lines that have no indices are a list, and not a single column of a table."""
    if len(data) == 1 or data[0].lstrip().startswith(_OPENERS):
        return True
    if delimiter == NO_DELIMITER:
        return data[0].rstrip().endswith((",", ";")) or ", " in data[0]
    for line in data:
        if len([cell for cell in cells(line[:SAMPLE_CHARACTERS], delimiter) if cell]) != 1:
            return True
    # One term a line is a column with empty ones beside it, unless only the last has no comma.
    return "," not in data[-1] and all(re.fullmatch(r"[^,]+,\s*", line) for line in data[:-1])


def _starts_list(row: LabelledList, line: str, delimiter: str, *, above_table: bool) -> bool:
    """Tell whether `row` starts a list that continues on `line`, the first row of numbers.

    Otherwise it is a title that happens to end in a number. `above_table` says that the lines from
    `line` on look like a table, so that more evidence is needed.
    """
    rest = row.rest.rstrip()
    # Dots, a closing bracket or an empty cell end a list, so it cannot continue.
    if rest.endswith(("...", "]", "}", ")", ",,")):
        return False
    if rest.startswith(_OPENERS):
        return True
    ends_open = rest.endswith((",", ";")) or line.lstrip().startswith(",")
    if above_table and not (ends_open and row.is_marked and line.rstrip().endswith(",")):
        return False
    # Without a comma to say that more follows, a line that was wrapped is at least nearly full.
    # That is taken to mean over 4/5 as long as the next line.
    is_full = 5 * len(row.label + rest) > 4 * len(line) or len(row.items) >= _CLEAR_LIST
    # With no sign such as "=" after the label, the first number may belong to the label, as in
    # "Table 1, 2,". So one more is needed.
    if ends_open:
        return len(row.items) >= (1 if row.is_marked else 2)
    return is_full and delimiter != NO_DELIMITER and len(row.items) >= (2 if row.is_marked else 3)


def _without_label(reader: LineReader, row: LabelledList, *, alone: bool = False) -> NumberedLine:
    """Return the line without its label, and add a note unless it is clear where the label ends.

    `alone` says that the whole list is on this line.
    """
    is_clear = row.is_marked and (alone or row.rest.rstrip().endswith(",") or row.rest[:1] in "[{(")
    # A label such as F, A000045 or a(n) cannot have swallowed a term, and needs no note.
    if not is_clear and not re.fullmatch(r"\w|[Aa]\d{6}|\w+\(n\)", row.label):
        reader.note(
            f"In {reader.place(row.number)}, the terms start after {quoted(row.label, 40)}."
        )
    if MISSING.fullmatch(row.label):  # It is no label but a missing term, to be refused.
        return row.number, f"{row.label},{row.rest}"
    return row.number, row.rest


def _only_list(reader: LineReader, rows: list[LabelledList]) -> LabelledList:
    """Choose the one labelled line that holds the terms, or refuse if that is not clear.

    Lists of four or more items are preferred, and among those the ones with a label such as "a".
    """
    rows = [row for row in rows if len(row.items) >= _CLEAR_LIST] or [
        row for row in rows if len(row.items) > 1
    ]
    rows = [row for row in rows if heading_key(row.label) in TERM_HEADINGS] or rows
    if not rows:
        raise _no_terms()
    if len(rows) > 1:
        first, second = (reader.place(row.number) for row in rows[:2])
        raise KappaError(f"{first} and {second} each hold a list: label only the one to read 'a'")
    if heading_key(rows[0].label) in INDEX_HEADINGS and are_consecutive(
        rows[0].items[:_SAMPLE_LINES]
    ):
        raise KappaError(f"there are only indices, in {reader.place(rows[0].number)}, and no terms")
    return rows[0]


def _transposed_rows(
    reader: LineReader, above: list[LabelledList], sample: list[NumberedLine]
) -> tuple[list[LabelledList], list[LabelledList]] | None:
    """Return the rows of indices and the rows of terms, or None if the table is not transposed.

    A transposed table has "n, 0, 1, 2" above "a, 2, 1, 3". A long one may be broken into several
    such pairs of rows. `above` has the labelled lists before the `sample`.
    """
    rows = above + [row for line in sample if (row := split_label(*line))]
    indices = [
        row for row in rows if heading_key(row.label) in INDEX_HEADINGS and len(row.items) > 1
    ]
    # A row of one or two numbers is probably a title, unless its label says that they are terms.
    rows = [row for row in rows if len(row.items) > 2 or heading_key(row.label) in TERM_HEADINGS]
    if not indices and len(rows) == 2 and are_consecutive(rows[0].items[:_SAMPLE_LINES]):
        # No row is labelled as the indices, but the upper of two counts as indices do.
        top, below = rows
        same_length = len(top.items) == len(below.items) or len(top.rest) > SAMPLE_CHARACTERS
        is_one_list = top.rest.endswith(",") or are_consecutive([top.items[-1], *below.items[:2]])
        # With no labels at all, "1 2 3" above "5 8 13" may be one wrapped list. Six or more
        # consecutive numbers that the next line does not continue are unlikely to be terms.
        if same_length and (below.label or (len(top.items) > 5 and not is_one_list)):
            reader.note(f"The numbers in {reader.place(top.number)} are read as indices.")
            indices = [top]
    others = [row for row in rows if row not in indices]
    if not indices or not others:
        return None
    if "..." in indices[0].rest and len(indices[0].items) != len(others[0].items):
        return None  # A title, such as "n = 0, 1, 2, ...".
    terms = [row for row in others if heading_key(row.label) in TERM_HEADINGS] or others
    if len(terms) > len(indices):
        raise KappaError(f"there are {len(terms)} rows of terms: label the one to read 'a'")
    return indices, terms
