"""Tables as streams of text. No format holds more than a block of rows at a time."""

import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain, islice, pairwise
from operator import add

from gmpy2 import mpz

from kappa_tui.engine.arithmetic.conversion import SPLIT_DIGITS, text_of, with_text
from kappa_tui.engine.arithmetic.summary import Summary
from kappa_tui.engine.basics.errors import KappaError, LimitError
from kappa_tui.engine.basics.limits import MAX_INDEX, Limits, Size
from kappa_tui.engine.basics.numbers import Number
from kappa_tui.engine.reports.table import (
    Row,
    check_rows,
    column,
    column_size,
    pages,
    shortened,
    stream_bound,
    stream_columns,
    stream_size,
)
from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.writing.formats import latex
from kappa_tui.writing.formats.charset import spelled
from kappa_tui.writing.formats.notes import Note
from kappa_tui.writing.formats.numbers import exact_or_rounded, index_text, summary_text
from kappa_tui.writing.formats.summaries import summary_json

KEYS = ("n", "a", "kappa", "D")
_HEADINGS = ("n", "aₙ", "κₙ", "Dₙ")
_LOOKAHEAD = 256
_SUMMARY_WIDTH = 36
_TEXT_DIGITS = 10_000
_BFILE_DIGITS = 1_000
_LATEX_CELL, _LATEX_LINE = 200, 80
_SHEET_STRING, _SHEET_DIGITS = 255, 8_000
"""Excel takes strings of 255 characters, in formulas of 8,192."""

Rows = Iterable[Sequence[str]]
SummaryRows = Iterable[Row[Summary | None]]


def _digits(n: int) -> str:
    """Python itself refuses to write more than 4,300 digits."""
    return str(n) if abs(n) < MAX_INDEX else text_of(mpz(n))


def _texts(
    recurrence: Recurrence, first: int, last: int, modulus: int | None, places: int | None
) -> Rows:
    """Each κ is written once, and serves as the D of the row before."""
    indices, a, kappa = stream_columns(recurrence, first, last, modulus)
    is_short = modulus is not None and modulus.bit_length() < SPLIT_DIGITS and places is None
    write: Callable[[Number], str] = str if is_short else partial(exact_or_rounded, places=places)
    index: Callable[[int], str] = str if max(-first, last) < MAX_INDEX else _digits
    firsts = zip(map(index, indices), map(write, a), strict=False)
    return map(add, firsts, pairwise(map(write, kappa)))


def aligned(rows: Rows, minimum: Iterable[int] = (0, 0, 0, 0)) -> Iterator[str]:
    """Right-align rows under the headings. The first block of rows sets the columns."""
    lines = chain([list(map(spelled, _HEADINGS))], rows)
    block = list(islice(lines, _LOOKAHEAD))
    floors = minimum if len(block) == _LOOKAHEAD else (0, 0, 0, 0)
    widths = [max(floor, *map(len, column)) for floor, *column in zip(floors, *block, strict=True)]
    layout = "  ".join(f"%{width}s" for width in widths) + "\n"
    yield from map(layout.__mod__, map(tuple, chain(block, lines)))


def as_csv(rows: Rows) -> Iterator[str]:
    yield ",".join(KEYS) + "\n"
    for row in rows:
        yield ",".join(row) + "\n"


def as_sheet(rows: Rows) -> Iterator[str]:
    """CSV whose cells are formulas for text, which no spreadsheet rounds or takes for a date."""

    def cell(text: str) -> str:
        if (digits := len(text) - text.count("-") - text.count("/")) > _SHEET_DIGITS:
            raise _beyond_a_sheet(Size(0, 0, counted=digits))
        return "=" + "&".join(f'"{part}"' for part in _stretches(text, _SHEET_STRING))

    yield ",".join(KEYS) + "\n"
    for row in rows:
        yield ",".join(map(cell, row)) + "\n"


def _beyond_a_sheet(size: Size) -> LimitError:
    return LimitError(
        f"{size.statement()}, and a spreadsheet's formula holds {_SHEET_DIGITS:,}; "
        "use csv, and import its columns as text"
    )


def _stretches(text: str, length: int) -> Iterator[str]:
    return (text[start : start + length] for start in range(0, len(text), length))


def _json_list(items: Iterable[dict[str, object]]) -> Iterator[str]:
    yield "["
    for index, item in enumerate(items):
        yield f"{',' * (index > 0)}\n  {json.dumps(item)}"
    yield "\n]\n"


def as_json(rows: Rows) -> Iterator[str]:
    return _json_list(dict(zip(KEYS, row, strict=True)) for row in rows)


def as_bfile(terms: Iterable[tuple[int, Number]]) -> Iterator[str | Note]:
    noted = False
    for n, value in terms:
        if value.denominator != 1:
            raise KappaError(f"a b-file holds integers, and a({n}) is a fraction: use csv")
        text = text_of(value)
        if not noted and (digits := len(text) - (value < 0)) > _BFILE_DIGITS:
            noted = True
            yield Note(
                f"a({index_text(n)}) has {digits:,} digits, "
                f"and the OEIS advises at most {_BFILE_DIGITS:,} on a line of a b-file"
            )
        yield f"{_digits(n)} {text}\n"


def _latex_row(texts: Sequence[str]) -> Iterator[str]:
    """A page cannot break inside a row, so a long value gets a row for each line of its digits."""
    if max(map(len, texts)) <= _LATEX_CELL:
        yield " & ".join(map(latex.number, texts)) + " \\\\\n"
        return
    for heading, text in zip(_HEADINGS, texts, strict=True):
        for index, line in enumerate(_stretches(text, _LATEX_LINE)):
            label = "" if index else f"${latex.math(heading)} =$"
            yield f"\\multicolumn{{4}}{{l}}{{\\makebox[3em][r]{{{label}}} ${line}$}} \\\\\n"
    yield "\\hline\n"


def as_latex(rows: Rows) -> Iterator[str]:
    def body() -> Iterator[str]:
        yield "\\begin{longtable}{*{4}{>{\\raggedleft\\arraybackslash}p{0.22\\linewidth}}}\n"
        yield (
            " & ".join(f"${latex.math(heading)}$" for heading in _HEADINGS)
            + " \\\\ \\hline \\endhead\n"
        )
        yield from chain.from_iterable(map(_latex_row, rows))
        yield "\\end{longtable}\n"

    return latex.document(body())


def _cell_text(cell: Number | Summary | None) -> str:
    if isinstance(cell, Summary):
        return summary_text(cell, _SUMMARY_WIDTH)
    return "undefined" if cell is None else text_of(cell)


def summaries_as_text(rows: Iterable[Row[Number | Summary | None]]) -> Iterator[str]:
    return aligned([index_text(row.n), *map(_cell_text, row.cells)] for row in rows)


def summaries_as_json(rows: SummaryRows) -> Iterator[str]:
    def fields(row: Row[Summary | None]) -> dict[str, object]:
        cells = [cell and summary_json(cell) for cell in row.cells]
        return dict(zip(KEYS, [_digits(row.n), *cells], strict=True))

    return _json_list(map(fields, rows))


WHOLE_FORMATS: dict[str, Callable[[Rows], Iterator[str]]] = {
    "text": aligned,
    "csv": as_csv,
    "sheet": as_sheet,
    "json": as_json,
    "latex": as_latex,
}
SUMMARY_FORMATS = {"text": summaries_as_text, "json": summaries_as_json}


def table_text(
    recurrence: Recurrence,
    first: int,
    last: int,
    modulus: int | None,
    form: str,
    summary: bool,
    limits: Limits,
    places: int | None = None,
) -> Iterator[str | Note]:
    """Yield a table in the format `form`. In text, a value that is too long becomes a summary."""
    if first > last:
        raise KappaError(
            f"the first index, {index_text(first)}, is after the last, {index_text(last)}"
        )
    rows = (recurrence, first, last, modulus)
    if summary:
        if form not in SUMMARY_FORMATS:
            raise KappaError(f"{form} holds whole values: summaries come as text or json")
        check_rows(*rows)
        return SUMMARY_FORMATS[form](pages(*rows))
    if form == "text" and places is None:
        return _as_text(*rows, limits)
    if form == "bfile":
        limits.check(with_text(column_size(*rows, limits)))
        return as_bfile(column(*rows))
    if form == "sheet":
        size = stream_size(*rows, Limits(_SHEET_DIGITS))
        if size.digits > _SHEET_DIGITS:
            raise _beyond_a_sheet(size)
    limits.check(with_text(stream_size(*rows, limits), 3))
    return WHOLE_FORMATS[form](_texts(*rows, places))


def _as_text(
    recurrence: Recurrence, first: int, last: int, modulus: int | None, limits: Limits
) -> Iterator[str]:
    rows = (recurrence, first, last, modulus)
    check_rows(*rows)
    bound = stream_bound(*rows)
    if bound is not None and bound.digits <= _TEXT_DIGITS:
        limits.check(with_text(stream_size(*rows, limits), 3))
        widths = [len(_digits(last)), *[bound.digits if bound.digits < 40 else 0] * 3]
        return aligned(_texts(*rows, None), widths)
    longest = min(limits.digits, _TEXT_DIGITS)
    return summaries_as_text(shortened(*rows, replace(limits, digits=longest)))
