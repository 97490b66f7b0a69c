"""A table whose cells are already text, which is what every format is given.

Rows come in blocks, and a block is held column by column. The rows (0, 5) and (1, 8) are the block
[["0", "1"], ["5", "8"]]. A format can then write thousands of rows with a few calls that run in C,
and never holds more than a block.

A whole value is ASCII, such as -8, 3/4 or 0.75. A cell with no value has its format's `undefined`
text.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from gmpy2 import mpz

from kappa_tui.engine.arithmetic.conversion import text_of
from kappa_tui.engine.basics.limits import MAX_INDEX
from kappa_tui.engine.reports.table.results import BuiltInColumn, ColumnName
from kappa_tui.reading.text import printable
from kappa_tui.writing.formats.charset import in_output_charset

SYMBOLS = {BuiltInColumn.A: "aₙ", BuiltInColumn.KAPPA: "κₙ", BuiltInColumn.D: "Dₙ"}
"""The headings that people read. Programs read `column_key`."""

TextColumns = Sequence[Sequence[str]]
"""The cells of some consecutive rows, column by column. The first column is n."""


@dataclass(frozen=True)
class TableText:
    """A table that is ready for a format. Its blocks can be read only once."""

    names: Sequence[ColumnName]
    """The columns after n."""
    blocks: Iterable[TextColumns]
    is_summary: bool = False
    """Whether the cells were written by the format's own `write_summary`."""
    expected_widths: Sequence[int] = ()
    """How wide the first columns, from n on, will be in the last rows, where that is known."""


def column_key(name: ColumnName) -> str:
    """Return the name by which a program finds a column, such as "kappa" or "a(2n)"."""
    return name.value if isinstance(name, BuiltInColumn) else name


def readable_headings(table: TableText) -> list[str]:
    """Return the headings for people, from n on, with any control characters spelled out."""
    headings = (
        SYMBOLS[name] if isinstance(name, BuiltInColumn) else printable(name)
        for name in table.names
    )
    return ["n", *map(in_output_charset, headings)]


def index_digits(rows: range) -> list[str]:
    """Write each index in full. Python itself refuses to write more than 4,300 digits."""
    if max(-rows.start, rows.stop) < MAX_INDEX:
        return list(map(repr, rows))
    return [text_of(mpz(n)) for n in rows]


def rows_of(columns: TextColumns) -> Iterator[tuple[str, ...]]:
    """Yield a block row by row."""
    return zip(*columns, strict=True)


def joined_rows(columns: TextColumns, literals: Sequence[str]) -> str:
    """Write a block, with the `literals` before, between and after the cells of each row.

    So there is one literal more than there are columns. The pattern of one row is repeated for all
    rows, and each column then fills its slots in a single assignment to a slice.

    >>> joined_rows([["0", "1"], ["5", "8"]], ["(", ", ", ")"])
    '(0, 5)(1, 8)'
    """
    row: list[str] = []
    places = []
    for literal in literals[:-1]:
        if literal:
            row.append(literal)
        places.append(len(row))
        row.append("")
    row.append(literals[-1])
    pieces = row * len(columns[0])
    for place, column in zip(places, columns, strict=True):
        pieces[place :: len(row)] = column
    return "".join(pieces)


def delimited_rows(columns: TextColumns, delimiter: str) -> str:
    """Write a block with one row on each line, and `delimiter` between its cells."""
    return joined_rows(columns, ["", *[delimiter] * (len(columns) - 1), "\n"])


def in_pieces(text: str, length: int) -> Iterator[str]:
    """Cut `text` into pieces of `length` characters. The last may be shorter."""
    return (text[start : start + length] for start in range(0, len(text), length))
