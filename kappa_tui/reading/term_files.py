"""Terms of a sequence from a file or a paste: a b-file, a table, a column or a list."""

import codecs
import csv
import re
from dataclasses import dataclass
from itertools import pairwise
from typing import BinaryIO

from gmpy2 import mpz

from kappa_tui.engine.basics.errors import KappaError, LimitError
from kappa_tui.engine.basics.limits import check_index
from kappa_tui.engine.basics.numbers import Number
from kappa_tui.reading.cells import is_wordy, read_cell, read_column
from kappa_tui.reading.lists import check_ungrouped, split_list
from kappa_tui.reading.text import normalised, quoted

MAX_BYTES = 100 * 10**6
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"), (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16"),
)  # fmt: skip
# A spreadsheet's error is not a comment: it stands where a number should.
_COMMENT = re.compile(r"(?:^|(?<=\s))(?:#(?!N/A|VALUE!|REF!|DIV/0!|NUM!|NAME\?)|```).*")
_INDEX_HEADINGS = {"n", "index", "i", "k"}
_TERM_HEADINGS = {"a", "an", "aₙ", "term", "value"}


@dataclass(frozen=True)
class Terms:
    values: list[Number]
    offset: int | None = None
    """The index of the first, if the text gives indices."""


@dataclass(frozen=True)
class _Row:
    line: int
    cells: list[str]

    @property
    def filled(self) -> int:
        return sum(map(bool, self.cells))


def read_text(stream: BinaryIO) -> str:
    """Decode a file. Only its digits matter, so any single-byte code page will do for the rest."""
    data = stream.read(MAX_BYTES + 1)
    if len(data) > MAX_BYTES:
        raise LimitError(f"an input file is at most {MAX_BYTES // 10**6} MB")
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and data[:400].count(0) > len(data[:400]) // 4:
        encoding = "utf-16-be" if data[:400:2].count(0) > data[1:400:2].count(0) else "utf-16-le"
    try:
        return data.decode(encoding)
    except UnicodeDecodeError:
        return data.decode("cp1252", "replace")


def parse_terms(text: str) -> Terms:
    """Read terms in whichever layout they come.

    >>> parse_terms("# Lucas\\r\\n1 1\\r\\n2 3\\r\\n3 4")
    Terms(values=[mpz(1), mpz(3), mpz(4)], offset=1)
    """
    text = normalised(text).rstrip("\x1a\0")  # Some old programs end a file with one of these.
    numbered = enumerate(re.split(r"\r{0,2}\n|\r", text), 1)
    lines = [
        (k, _COMMENT.sub("", line) if "#" in line or "`" in line else line) for k, line in numbered
    ]
    lines = [(k, line) for k, line in lines if line.strip(' \t,;|"')]
    start = next((i for i, (_, line) in enumerate(lines) if not is_wordy(line)), None)
    if start is None:
        raise _no_terms(lines)
    above, lines = lines[:start], lines[start:]
    delimiter, known = _delimiter(lines), _INDEX_HEADINGS | _TERM_HEADINGS
    heading = max(
        (line for _, line in above[::-1]),
        key=lambda line: len(_names(line, delimiter) & known),
        default="",
    )
    if len(lines) == 1 and not _names(heading, delimiter) & _INDEX_HEADINGS:
        return _flowing(lines)
    rows = [_Row(k, _cells(line, delimiter, k)) for k, line in lines]
    if _is_wrapped_list(lines, rows):
        return _flowing(lines)
    return _table(rows, _cells(heading, delimiter, 0), delimiter)


def _no_terms(lines: list[tuple[int, str]]) -> KappaError:
    if len(lines) == 1 and re.search(r"\d", lines[0][1]):
        _flowing(lines)
    return KappaError("there are no terms in it: give a b-file, CSV or a list of numbers")


def _names(heading: str, delimiter: str) -> set[str]:
    return set(map(_name, _cells(heading, delimiter, 0)))


def _name(cell: str) -> str:
    return re.sub(r"[\s_()\[\]{}]", "", cell.lower())


def _delimiter(lines: list[tuple[int, str]]) -> str:
    """Choose by the first rows, whose numbers are the least likely to have separators in them."""
    sample = [re.sub(r'"[^"]*"', "0", line.strip(" ")) for _, line in lines[:3]]
    for delimiter in "\t;|,":
        if all(delimiter in line for line in sample[:2]):
            return delimiter
    return " " if " " in sample[0].strip() or "\t" in sample[0] else "\0"


def _cells(line: str, delimiter: str, number: int) -> list[str]:
    if delimiter == " ":
        return [cell.strip('"') for cell in line.split()]
    if '"' not in line or delimiter == "\0":
        return [cell.strip().strip('"').strip() for cell in line.split(delimiter)]
    csv.field_size_limit(MAX_BYTES)
    try:
        return [
            cell.strip()
            for cell in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
        ]
    except csv.Error as error:
        raise KappaError(f"line {number}: {error}") from None


def _is_wrapped_list(lines: list[tuple[int, str]], rows: list[_Row]) -> bool:
    """A list that goes on after a comma at the end of each line, unless the rows count up."""
    if lines[0][1].lstrip()[:1] in "[{(":
        return True
    if not all(line.rstrip().endswith(",") for _, line in lines[:-1]) or not rows[0].cells[0]:
        return False
    firsts = [row.cells[0] for row in rows]
    counts = all(re.fullmatch(r"-?[0-9]+", cell) for cell in firsts) and all(
        mpz(b, 10) == mpz(a, 10) + 1 for a, b in pairwise(firsts[:3])
    )
    has_gaps = any(not all(row.cells[:-1]) for row in rows)
    return not has_gaps and not (counts and len(rows) > 2 and rows[0].filled > 1)


def _flowing(lines: list[tuple[int, str]]) -> Terms:
    text = " ".join(line for _, line in lines).strip().replace('"', "")
    items = split_list(text if text.endswith("..") else text.removesuffix("."))
    for position, item in enumerate(items, 1):
        check_ungrouped(item, f"term {position}")
    return Terms([read_cell(item, f"term {k}") for k, item in enumerate(items, 1)])


def _table(rows: list[_Row], heading: list[str], delimiter: str) -> Terms:
    used = sorted({k for row in rows for k, cell in enumerate(row.cells) if cell})
    names = {_name(cell): k for k, cell in reversed(list(enumerate(heading))) if k in used}
    value = next((names[name] for name in names if name in _TERM_HEADINGS), None)
    index = next((names[name] for name in names if name in _INDEX_HEADINGS), used[0])
    # A separator inside a number would shift every cell after it.
    for row in rows if delimiter in ", " else []:
        if row.filled != rows[0].filled:
            raise KappaError(
                f"line {row.line} has {row.filled} columns filled, not {rows[0].filled}"
            )
    if len(used) == 1 or value == index:
        return Terms(_column(rows, index))
    if value is None:
        if len(used) > 2:
            raise KappaError(
                f"there are {len(used)} columns: put the heading 'a' over the one to read"
            )
        value = next(k for k in used if k != index)
    return Terms(_column(rows, value), _first_index(rows, _column(rows, index)))


def _column(rows: list[_Row], column: int) -> list[Number]:
    return read_column(
        [(f"line {row.line}", "".join(row.cells[column : column + 1])) for row in rows]
    )


def _first_index(rows: list[_Row], indices: list[Number]) -> int:
    for row, index, before in zip(rows, indices, [None, *indices], strict=False):
        if index.denominator != 1:
            raise KappaError(f"line {row.line}: an index is a whole number")
        if before is not None and index != before + 1:
            found, wanted = (quoted(str(value)) for value in (index, before + 1))
            raise KappaError(
                f"line {row.line} has the index {found}, where {wanted} should come next"
            )
    check_index(int(indices[0]))
    return int(indices[0])
