"""A table as CSV: plain, or with every value as a formula that a spreadsheet leaves as text."""

import csv
import io
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from kappa_tui.engine.basics.errors import LimitError
from kappa_tui.engine.basics.limits import Size
from kappa_tui.engine.reports.table.results import BuiltInColumn
from kappa_tui.reading.text import printable
from kappa_tui.writing.table.text import TableText, column_key, delimited_rows, in_pieces

_LONGEST_STRING = 255
"""Excel takes no longer string in a formula."""
_FORMULA_STARTS = tuple("=+-@＝＋－＠")


@dataclass(frozen=True)
class DigitLimit:
    """The most digits that a value may have in some format."""

    digits: int
    holder: str
    """What sets the limit."""
    advice: str
    """What the user can do instead."""

    def check(self, size: Size) -> None:
        """Raise if a value of this size is too long."""
        if size.digits > self.digits:
            limit = f"{self.holder} holds {self.digits:,}"
            raise LimitError(f"{size.statement()}, and {limit}; {self.advice}")


FORMULA_LIMIT = DigitLimit(
    8_000, "a spreadsheet's formula", "use csv, and import its columns as text"
)
"""Excel takes formulas of 8,192 characters, and the quotation marks need some of them."""


def write_csv(table: TableText) -> Iterator[str]:
    """Yield plain CSV. Numbers need no quoting."""
    yield _heading_line(_inert(column_key(name)) for name in table.names)
    for block in table.blocks:
        yield delimited_rows(block, ",")


def write_sheet(table: TableText) -> Iterator[str]:
    """Yield CSV for a spreadsheet, in which each cell is a formula for text, such as ="3/4".

    A spreadsheet would round a plain long number, and take a fraction for a date.
    """
    yield _heading_line(
        name.value if isinstance(name, BuiltInColumn) else _text_formula(printable(name))
        for name in table.names
    )
    for block in table.blocks:
        yield delimited_rows([list(map(_number_formula, column)) for column in block], ",")


def _heading_line(headings: Iterable[str]) -> str:
    line = io.StringIO()
    csv.writer(line, lineterminator="\n").writerow(["n", *headings])
    return line.getvalue()


def _inert(text: str) -> str:
    """Put an apostrophe before a heading that a spreadsheet would take for a formula."""
    heading = printable(text)  # This spells out a tab or a return, which also start one.
    return f"'{heading}" if heading.lstrip().startswith(_FORMULA_STARTS) else heading


def _number_formula(number: str) -> str:
    if 0 < len(number) <= _LONGEST_STRING:
        return f'="{number}"'
    digits = len(number) - number.count("-") - number.count("/")
    FORMULA_LIMIT.check(Size(0, 0, counted=digits))
    return _text_formula(number)


def _text_formula(text: str) -> str:
    """Return a spreadsheet's formula whose value is `text`, or nothing for no text."""
    strings = (piece.replace('"', '""') for piece in in_pieces(text, _LONGEST_STRING))
    return "=" + "&".join(f'"{string}"' for string in strings) if text else ""
