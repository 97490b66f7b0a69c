"""Reads a list of terms with no indices, on one line or wrapped over many.

No index would show that a term is missing. So once anything has ended the list, such as a closing
bracket, dots or a line of words, any further numbers are refused.
"""

import re
from collections.abc import Iterable

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.basics.progress import report
from kappa_tui.reading.lists import check_ungrouped
from kappa_tui.reading.term_files.cells import TermColumn
from kappa_tui.reading.term_files.line_reader import LineReader, NumberedLine
from kappa_tui.reading.term_files.line_structure import (
    END_CHARACTERS,
    NO_DELIMITER,
    SAMPLE_CHARACTERS,
    delimiter_of,
    each_cell,
    is_data,
    without_remark,
)
from kappa_tui.reading.term_files.results import Terms

_ENDING = re.compile(
    r"""
    (?: [\s,;&|]* \.\.\. )?               # dots, as in "5, 8, ..."
    (?: [\s,;]* [\]})] [\s\]});:,]* )?    # closing brackets, as in "5, 8]);"
    \.? \s* $                             # a full stop
    """,
    re.VERBOSE,
)
"""What may follow a line's last term. Each part is optional, so every line has a match."""
_MISTYPED_TERMS = re.compile(r"(?!A\d{6})[^\W\d]\d[\d\s,;]*")
"""Numbers with a letter for their first digit, as in l3 for 13. An OEIS number is not one."""


def _body(line: str) -> tuple[str, bool]:
    """Return the part of a line that holds terms, and whether the list ends with this line.

    Outer brackets and final dots are removed. A closing bracket or such dots end the list.

    >>> _body("[1, 2, 3,"), _body("5, 8, ...]")
    (('1, 2, 3,', False), ('5, 8', True))
    """
    # Bars are the edges of a row in a Markdown table: | 1 | 2 | 3 |
    line = without_remark(line).strip().lstrip("[{( ").strip("|")
    # A list that was one cell of a spreadsheet is saved in quotes: "1, 2, 3"
    if line.count('"') == 2 and line.startswith('"') and line.endswith('"'):
        line = line[1:-1]
    # Neither the comma after the dots of "5, ...," nor the semicolon that ends the statement
    # "3, 5, 8;" promises another term.
    if line.rstrip(",; ").endswith("...") or (line.endswith(";") and "," in line):
        line = line.rstrip(",; ")
    ending = _ENDING.search(line, max(len(line) - END_CHARACTERS, 0))
    assert ending is not None
    ends_list = "..." in ending[0] or bool(ending[0].strip(". "))  # A full stop alone does not.
    return line[: ending.start()].strip(), ends_list


def read_list(reader: LineReader, lines: Iterable[NumberedLine]) -> Terms:
    """Read `lines` as one list. Prose may follow it, but no further numbers may."""
    terms = _WrappedList(reader)
    for number, line in lines:
        terms.add_line(number, line)
    return reader.result(terms.column.finished())


class _WrappedList:
    """A list that is being read line by line."""

    def __init__(self, reader: LineReader) -> None:
        self.column = TermColumn("term", grouped=False)
        self._reader = reader
        self._delimiter = NO_DELIMITER
        """The first delimiter that any line has shown.

        Until then it is a line break. No line contains one, so each line is a single term, and
        looking for the delimiter at its ends finds nothing.
        """
        self._characters_read = 0
        self._previous_line = 0
        self._expects_term = True
        """True at the start, and after a line that ends with the delimiter."""
        self._ended_by = ""
        """Once the list has ended, the words with which an error says where."""

    def add_line(self, number: int, line: str) -> None:
        """Take the terms of the next line, or skip it if it is prose."""
        body, ends_list = _body(line)
        if body and self._is_prose(body):
            self._reader.skipped.append(number)
            self._end("the words", number)
            return
        if body:
            self._add_terms(self._items_text(number, body))
        if ends_list:
            self._end("the list ends", number)

    def _is_prose(self, body: str) -> bool:
        """Tell whether a line after the first term is words, such as a footer.

        The user is told of each line that is skipped as prose. But a line that looks like faulty
        terms is read, so that the fault is named.
        """
        if not self.column.values or is_data(body):
            return False
        if not self._ended_by and _MISTYPED_TERMS.fullmatch(body):
            return False
        # After a comma, a line with further numbers is part of the list, with a faulty first term.
        return not (self._expects_term and re.search(r"[,;] ?\d", body))

    def _end(self, cause: str, number: int) -> None:
        """Record that the list has ended at the line `number`, unless it ended earlier."""
        if not self._ended_by:
            self._ended_by = f"{cause} in {self._reader.place(number)}"

    def _items_text(self, number: int, body: str) -> str:
        """Check that a line continues the list, and return it without its outer delimiters."""
        reader = self._reader
        if self._ended_by:
            raise KappaError(f"{reader.place(number)} has more numbers after {self._ended_by}")
        if self._delimiter == NO_DELIMITER:
            self._delimiter = delimiter_of([body])
            reader.check_memory_for(self._delimiter)
        delimiter = self._delimiter
        if self.column.values:
            reader.check_gap(self._previous_line, number)
        self._previous_line = number
        _check_separators(reader, number, body, delimiter)
        if not self._expects_term:
            if body.startswith(delimiter):  # The line was wrapped before a comma: ", 5, 8".
                body = body[1:]
            elif delimiter != NO_DELIMITER:
                reader.note("The lines are read as one list, with a new term at each line break.")
        self._expects_term = body.endswith(delimiter)
        items = body.rstrip(delimiter + " ")
        # In "3, 5,," there is an empty cell. That is padding if no term follows, and else a gap.
        if body.count(delimiter, len(items)) > 1:
            self._end("the empty cells", number)
        return items

    def _add_terms(self, items: str) -> None:
        """Append the terms in a line that has lost its outer brackets and delimiters."""
        column = self.column
        is_long = len(items) > SAMPLE_CHARACTERS  # The reader reports progress only between lines.
        characters_read = self._characters_read
        for position, item in enumerate(each_cell(items, self._delimiter), len(column.values) + 1):
            characters_read += len(item) + 1
            # The 050 in "987, 1,050" is not a term, but the end of the number 1,050.
            if item.startswith("0") and len(item) == 3:
                check_ungrouped(item, f"term {position}")
            if is_long and position % 1024 == 0:
                report("reading", characters_read / len(self._reader.text))
            column.add(item, position)
        self._characters_read = characters_read


def _check_separators(reader: LineReader, number: int, body: str, delimiter: str) -> None:
    """Refuse commas that may be decimal commas, and note those that may mark thousands.

    "1,5; 2,5" may be two terms or four. In "610, 987, 1,597" the last comma lacks the space that
    the others have, so 1597 may be meant.
    """
    if delimiter == ";" and "," in body:
        raise KappaError(
            f"{reader.place(number)} mixes commas and semicolons: use one, and a point for decimals"
        )
    sample = body[:SAMPLE_CHARACTERS]
    if ", " in sample and re.search(r"(?<!\d)\d{1,3},\d{3}(?!\d)", sample):
        reader.note("Every comma is read as separating two terms, and none as marking thousands.")
