"""A sheet of an Excel or OpenDocument workbook, rewritten as lines of text."""

import io
import struct
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from decimal import Decimal
from fractions import Fraction
from functools import partial
from xml.parsers.expat import ExpatError
from zipfile import BadZipFile, ZipFile

from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, SheetVisibleEnum

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.basics.progress import report
from kappa_tui.reading.term_files.cells import SHEET_ERROR
from kappa_tui.reading.term_files.json_terms import tab_separated
from kappa_tui.reading.term_files.line_reader import LineReader, check_memory
from kappa_tui.reading.term_files.line_structure import is_data, split_label
from kappa_tui.reading.term_files.workbooks import ods, ooxml, xls
from kappa_tui.reading.term_files.workbooks.survey import Survey, cell_name
from kappa_tui.reading.text import quoted

_KEPT_DIGITS = 15
"""The significant digits that a spreadsheet keeps of a number."""
_CELL_BYTES = 100
"""What a cell of the rectangle takes, in calamine's copies and in ours."""
_DAMAGE = (
    BadZipFile,
    EOFError,
    ExpatError,
    LookupError,
    OSError,
    OverflowError,
    RuntimeError,
    ValueError,
    struct.error,
    zlib.error,
)
"""What reading raises on a file that breaks its format."""


def reader_for(data: bytes, memory: int | None) -> LineReader:
    """Return a reader of the first visible sheet that has numbers in it."""
    report("opening the workbook", 0)
    with _refusing_damage():
        survey_sheet = _surveyor(data, memory)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets = book.sheets_metadata
    refusal = "there are no terms in any visible sheet of the workbook"
    for position, sheet in enumerate(sheets):
        if sheet.visible != SheetVisibleEnum.Visible:
            continue
        with _refusing_damage():
            survey = survey_sheet(position)
            _check_size([survey], memory)
            values = book.get_sheet_by_index(position)
        text = tab_separated(_rows(values, survey))
        if _has_numbers(text):
            reader = LineReader(
                text, memory, "row", first_line=survey.rows.start + 1, is_sheet=True
            )
            if len(sheets) > 1:
                reader.note(f"Of the {len(sheets)} sheets, only {quoted(sheet.name)} is read.")
            if len(survey.rows) == 1 and survey.columns.start:
                first = cell_name(survey.rows.start, survey.columns.start)
                reader.note(f"The cells to the left of {first} are empty, and are skipped.")
            if survey.uncomputed:
                reader.note(_uncomputed_text(survey))
            return reader
        if survey.uncomputed:
            refusal = f"there are too few terms in {quoted(sheet.name)}. {_uncomputed_text(survey)}"
    raise KappaError(refusal)


def _uncomputed_text(survey: Survey) -> str:
    """Return the sentence for a sheet in which some formulas have no stored value."""
    return (
        f"The formula in {cell_name(*min(survey.uncomputed))} has no stored value, and counts as "
        "empty: open the workbook in a spreadsheet, and save it again."
    )


@contextmanager
def _refusing_damage() -> Iterator[None]:
    """Turn each way in which a file can fail to be a workbook into one refusal."""
    try:
        yield
    except KappaError:
        raise
    except CalamineError as error:
        raise KappaError(f"it cannot be opened as a workbook: {quoted(str(error), 80)}") from None
    except BaseException as error:
        # The class of a panic in Rust cannot be imported, and is no Exception.
        if isinstance(error, _DAMAGE) or type(error).__name__ == "PanicException":
            raise KappaError(
                "it cannot be opened as a workbook: it is damaged, or another kind of file"
            ) from None
        raise


def _surveyor(data: bytes, memory: int | None) -> Callable[[int], Survey]:
    """Return a function that gives the survey of the sheet at a position.

    Calamine loads every sheet of xls and ods as it opens the file, so their size is checked here.
    """
    if data.startswith(b"PK"):
        archive = ZipFile(io.BytesIO(data))
        check_memory(4 * sum(part.file_size for part in archive.infolist()), memory)
        if ods.CONTENT not in archive.namelist():
            return partial(ooxml.survey_sheet, archive)
        surveys = ods.survey_sheets(archive)
    else:
        surveys = xls.survey_sheets(data)
    _check_size(surveys, memory)
    return surveys.__getitem__


def _check_size(surveys: list[Survey], memory: int | None) -> None:
    """Raise LimitError if the sheets are too sparse or too large to load."""
    for survey in surveys:
        survey.check_extent()
    check_memory(_CELL_BYTES * sum(survey.area for survey in surveys), memory)


def _has_numbers(text: str) -> bool:
    """Tell whether a sheet has two rows of numbers, or a row with a list of four or more."""
    lines = [line for line in text[: 10**6].split("\n") if line.strip()]
    rows = (split_label(0, line) for line in lines)
    return sum(map(is_data, lines)) > 1 or any(row and len(row.items) > 3 for row in rows)


def _rows(sheet: CalamineSheet, survey: Survey) -> Iterator[list[str]]:
    """Yield the texts of the cells in each row of the surveyed rectangle.

    Calamine's own rectangle may be smaller, as it leaves out some errors. So its rows are padded to
    the survey's, and each error is then written into its place.
    """
    values = sheet.to_python()
    top, left = sheet.start or (0, 0)
    rows_with_errors = {row for row, _ in survey.errors}
    for row in range(survey.rows.start, max(survey.rows.stop, top + len(values))):
        report("reading the workbook", (row - survey.rows.start) / (len(survey.rows) or 1))
        stored = values[row - top] if 0 <= row - top < len(values) else []
        if row not in rows_with_errors and stored.count("") == len(stored):
            yield []
            continue
        cells = [""] * (left - survey.columns.start) + list(map(_cell, stored))
        cells += [""] * (len(survey.columns) - len(cells))
        if row in rows_with_errors:
            for place, column in enumerate(survey.columns):
                if error := survey.errors.get((row, column)):
                    # Any other wording would pass for a comment or a heading.
                    cells[place] = error if SHEET_ERROR.fullmatch(error) else "#VALUE!"
        yield cells


def _cell(value: object) -> str:
    """Return a cell's value as text.

    A decimal is written as a fraction, since the point in a text such as 1.125 may mark thousands.
    A number that the spreadsheet may have rounded is written with an exponent, as
    1.23456789012346E+17. `cells.read_cell` refuses that form, so it causes an error only if the
    cell is one of the terms.
    """
    if not isinstance(value, float | int) or isinstance(value, bool):
        return str(value)
    if abs(value) < 10**_KEPT_DIGITS and value == int(value):
        return str(int(value))
    number = Decimal(repr(value))
    is_short = abs(value) < 10**_KEPT_DIGITS and len(number.as_tuple().digits) < _KEPT_DIGITS
    return str(Fraction(number)) if is_short else f"{value:.14E}"
