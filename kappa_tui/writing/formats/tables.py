"""Tables as streams of text. No format holds more than a block of rows at a time."""

import json
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from kappa_tui.engine.arithmetic.conversion import text_of, with_text
from kappa_tui.engine.arithmetic.summary import Summary
from kappa_tui.engine.basics.errors import KappaError, TooLargeError
from kappa_tui.engine.basics.limits import Limits, Size
from kappa_tui.engine.basics.numbers import Number
from kappa_tui.engine.reports.table import Row, column, column_size, pages, stream, stream_size
from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.writing.formats import latex
from kappa_tui.writing.formats.charset import spelled
from kappa_tui.writing.formats.numbers import index_text, summary_text
from kappa_tui.writing.formats.summaries import summary_json

KEYS = ("n", "a", "kappa", "D")
_HEADINGS = ("n", "aₙ", "κₙ", "Dₙ")
_LOOKAHEAD = 256
_SUMMARY_WIDTH = 36
_TEXT_DIGITS = 10_000

Rows = Iterable[Row[Number]]
SummaryRows = Iterable[Row[Summary | None]]


def _texts(row: Row[Number]) -> list[str]:
    return [str(row.n), *map(text_of, row.cells)]


def aligned(rows: Iterable[list[str]], minimum: Iterable[int] = (0, 0, 0, 0)) -> Iterator[str]:
    """Right-align rows under the headings. The first block of rows sets the columns."""
    lines = chain([list(map(spelled, _HEADINGS))], rows)
    block = list(islice(lines, _LOOKAHEAD))
    floors = minimum if len(block) == _LOOKAHEAD else (0, 0, 0, 0)
    widths = [max(floor, *map(len, column)) for floor, *column in zip(floors, *block, strict=True)]
    for cells in chain(block, lines):
        yield "  ".join(map(str.rjust, cells, widths)) + "\n"


def as_csv(rows: Rows) -> Iterator[str]:
    yield ",".join(KEYS) + "\n"
    for row in rows:
        yield ",".join(_texts(row)) + "\n"


def _json_list(items: Iterable[dict[str, object]]) -> Iterator[str]:
    yield "["
    for index, item in enumerate(items):
        yield f"{',' * (index > 0)}\n  {json.dumps(item)}"
    yield "\n]\n"


def as_json(rows: Rows) -> Iterator[str]:
    return _json_list(dict(zip(KEYS, _texts(row), strict=True)) for row in rows)


def as_bfile(terms: Iterable[tuple[int, Number]]) -> Iterator[str]:
    for n, value in terms:
        if value.denominator != 1:
            raise KappaError(f"a b-file holds integers, and a({n}) is a fraction: use csv")
        yield f"{n} {text_of(value)}\n"


def as_latex(rows: Rows) -> Iterator[str]:
    def body() -> Iterator[str]:
        yield "\\begin{longtable}{*{4}{>{\\raggedleft\\arraybackslash}p{0.22\\linewidth}}}\n"
        yield (
            " & ".join(f"${latex.math(heading)}$" for heading in _HEADINGS)
            + " \\\\ \\hline \\endhead\n"
        )
        yield from (" & ".join(map(latex.number, _texts(row))) + " \\\\\n" for row in rows)
        yield "\\end{longtable}\n"

    return latex.document(body())


def summaries_as_text(rows: SummaryRows) -> Iterator[str]:
    def texts(row: Row[Summary | None]) -> list[str]:
        cells = (summary_text(cell, _SUMMARY_WIDTH) if cell else "undefined" for cell in row.cells)
        return [index_text(row.n), *cells]

    return aligned(map(texts, rows))


def summaries_as_json(rows: SummaryRows) -> Iterator[str]:
    def fields(row: Row[Summary | None]) -> dict[str, object]:
        cells = [cell and summary_json(cell) for cell in row.cells]
        return dict(zip(KEYS, [str(row.n), *cells], strict=True))

    return _json_list(map(fields, rows))


WHOLE_FORMATS = {"csv": as_csv, "json": as_json, "latex": as_latex}
SUMMARY_FORMATS = {"text": summaries_as_text, "json": summaries_as_json}


def table_text(
    recurrence: Recurrence,
    first: int,
    last: int,
    modulus: int | None,
    form: str,
    summary: bool,
    limits: Limits,
) -> Iterator[str]:
    """Yield a table in the format `form`. Text turns to summaries where values get too long."""
    if first > last:
        raise KappaError(
            f"the first index, {index_text(first)}, is after the last, {index_text(last)}"
        )
    if form == "bfile" and not summary:
        limits.check(with_text(column_size(recurrence, first, last, modulus)))
        return as_bfile(column(recurrence, first, last, modulus))
    try:
        size: Size | None = stream_size(recurrence, first, last, modulus)
    except TooLargeError:
        if not (summary or form == "text"):
            raise
        size = None
    if summary or size is None or (form == "text" and size.digits > _TEXT_DIGITS):
        if form not in SUMMARY_FORMATS:
            raise KappaError(f"{form} holds whole values: summaries come as text or json")
        return SUMMARY_FORMATS[form](pages(recurrence, first, last, modulus))
    limits.check(with_text(size, 3))
    rows = stream(recurrence, first, last, modulus)
    if form == "text":
        return aligned(
            map(_texts, rows), [len(str(last)), *[size.digits if size.digits < 40 else 0] * 3]
        )
    return WHOLE_FORMATS[form](rows)
