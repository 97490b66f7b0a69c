"""The formats in which a table can be written.

To add one, write a function from a `TableText` to its text in a module here, and list it in
`TABLE_FORMATS`. The command's `--format` and the app's export dialog both follow that list.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

from kappa_tui.writing.formats.notes import Note
from kappa_tui.writing.table.cells import UNDEFINED, cell_json, cell_text
from kappa_tui.writing.table.formats.aligned import write_aligned
from kappa_tui.writing.table.formats.bfile import write_bfile
from kappa_tui.writing.table.formats.json_rows import write_json
from kappa_tui.writing.table.formats.longtable import write_latex
from kappa_tui.writing.table.formats.markdown import write_markdown
from kappa_tui.writing.table.formats.spreadsheets import (
    FORMULA_LIMIT,
    DigitLimit,
    write_csv,
    write_sheet,
)
from kappa_tui.writing.table.text import TableText

if TYPE_CHECKING:
    from kappa_tui.engine.questions.columns import Cell


@dataclass(frozen=True)
class TableFormat:
    """One way to write a table."""

    write: Callable[[TableText], Iterator[str | Note]]
    """Yields the text of a table, and any notes for standard error."""
    suffix: str
    """The usual ending of a file's name."""
    label: str | None
    """Its entry in the app's export dialog, or None if only the command offers it."""
    undefined: str = ""
    """The text of a cell that has no value."""
    write_summary: Callable[["Cell"], str] | None = None
    """Writes a summarised cell, if the format can hold summaries."""
    shortens: bool = False
    """Whether values and indices that are too long to read are shortened."""
    is_bfile: bool = False
    """Whether it holds only the column a, in integers, as a b-file of the OEIS does."""
    digit_limit: DigitLimit | None = None
    """The longest value that it can hold, if it has such a limit."""


TABLE_FORMATS = {
    "text": TableFormat(
        write_aligned, "txt", None, undefined=UNDEFINED, write_summary=cell_text, shortens=True
    ),
    "csv": TableFormat(write_csv, "csv", "Table as CSV"),
    "sheet": TableFormat(
        write_sheet,
        "csv",
        "Table for a spreadsheet: CSV that keeps values as text",
        digit_limit=FORMULA_LIMIT,
    ),
    "json": TableFormat(write_json, "json", "Table as JSON", write_summary=cell_json),
    "bfile": TableFormat(write_bfile, "txt", "Table as an OEIS b-file", is_bfile=True),
    "latex": TableFormat(write_latex, "tex", "Table as LaTeX"),
    "markdown": TableFormat(write_markdown, "md", "Table as Markdown", undefined=UNDEFINED),
}
"""Every format, by the name that `--format` takes."""
