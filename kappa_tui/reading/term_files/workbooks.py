"""A sheet of an Excel or OpenDocument workbook, rewritten as lines of text."""

import io
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.basics.progress import report
from kappa_tui.reading.term_files.records import tabbed
from kappa_tui.reading.term_files.scan import Scan, check_room
from kappa_tui.reading.term_files.shapes import is_data, labelled
from kappa_tui.reading.text import quoted

_ZIP, _XLS = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_KEPT_DIGITS = 15


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _XLS))


def scan_of(data: bytes, memory: int | None) -> Scan:
    """Take the first visible sheet that has numbers in it."""
    import zipfile

    from python_calamine import CalamineError, CalamineWorkbook, SheetVisibleEnum

    report("opening the workbook", 0)
    try:
        if data.startswith(_ZIP):
            parts = zipfile.ZipFile(io.BytesIO(data)).infolist()
            check_room(4 * sum(part.file_size for part in parts), memory)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = book.sheets_metadata
        for name in (sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible):
            scan = _sheet(book.get_sheet_by_name(name), memory)
            if _has_numbers(scan.text):
                if len(sheets) > 1:
                    scan.note(f"Of the {len(sheets)} sheets, only {quoted(name)} is read.")
                return scan
    except (CalamineError, zipfile.BadZipFile) as error:
        raise KappaError(f"it cannot be opened as a workbook: {quoted(str(error), 80)}") from None
    raise KappaError("there are no terms in any visible sheet of the workbook")


def _has_numbers(text: str) -> bool:
    lines = [line for line in text[: 10**6].split("\n") if line.strip()]
    rows = (labelled(0, line) for line in lines)
    return sum(map(is_data, lines)) > 1 or any(row and len(row.items) > 3 for row in rows)


def _sheet(sheet: Any, memory: int | None) -> Scan:
    scan = Scan("", memory, "row", first=sheet.start[0] + 1 if sheet.start else 1)

    def rows() -> Iterator[list[str]]:
        for k, row in enumerate(sheet.to_python()):
            report("reading the workbook", k / sheet.height)
            cells = list(map(_cell, row))
            if not any(cells):  # A cell with an error in it arrives as an empty one.
                scan.skipped.append(scan.first + k)
            yield cells if k or any(cells) else ["#N/A"]

    scan.text = tabbed(rows())
    return scan


def _cell(value: object) -> str:
    """Write what the sheet may have rounded with an exponent, so that it is refused if read."""
    if not isinstance(value, float | int) or isinstance(value, bool):
        return str(value)
    if abs(value) < 10**_KEPT_DIGITS and value == int(value):
        return str(int(value))
    number = Decimal(repr(value))
    is_short = abs(value) < 10**_KEPT_DIGITS and len(number.as_tuple().digits) < _KEPT_DIGITS
    return f"{number:f}" if is_short else f"{value:.14E}"
