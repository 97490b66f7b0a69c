"""Surveys the sheets of an xls workbook: a stream of BIFF records, inside a compound file."""

import struct
from collections.abc import Iterator

from kappa_tui.reading.term_files.workbooks.compound_files import read_stream
from kappa_tui.reading.term_files.workbooks.survey import Survey, error_text

# Record types.
_END, _PASSWORD, _SHEET = 0x000A, 0x002F, 0x0085
_FORMULA, _BOOLEAN_OR_ERROR, _ROW_OF_NUMBERS = 0x0006, 0x0205, 0x00BD
_PLAIN_CELLS = (0x0203, 0x027E, 0x00FD, 0x0204, 0x00D6)
"""Two forms of a number, and three of a text."""
_CELLS = {_FORMULA, _BOOLEAN_OR_ERROR, _ROW_OF_NUMBERS, *_PLAIN_CELLS}


def survey_sheets(data: bytes) -> list[Survey]:
    """Survey every sheet, in the workbook's order. A workbook with a password shows none."""
    stream = read_stream(data, ("Workbook", "Book"))
    surveys = []
    for record_type, body in _records(stream, 0):
        if record_type == _PASSWORD:
            return []
        if record_type == _SHEET:
            (start,) = struct.unpack_from("<I", body)
            surveys.append(_survey(stream, start))
    return surveys


def _records(stream: bytes, position: int) -> Iterator[tuple[int, bytes]]:
    """Yield the type and the body of each record, up to the end of the part at `position`."""
    while position < len(stream):
        record_type, size = struct.unpack_from("<HH", stream, position)
        if record_type == _END:
            return
        position += 4
        yield record_type, stream[position : position + size]
        position += size


def _survey(stream: bytes, start: int) -> Survey:
    """Survey the sheet whose records begin at the byte `start`."""
    survey = Survey()
    for record_type, body in _records(stream, start):
        if record_type not in _CELLS:
            continue
        row, column = struct.unpack_from("<HH", body)
        survey.add(row, column, _error(record_type, body))
        if record_type == _ROW_OF_NUMBERS:
            last_column = int.from_bytes(body[-2:], "little")
            for later_column in range(column + 1, last_column + 1):
                survey.add(row, later_column)
    return survey


def _error(record_type: int, body: bytes) -> str | None:
    """Return the error that a cell's record holds, if any."""
    value = body[6:14]  # The row, the column and the format come first, with two bytes each.
    if record_type == _BOOLEAN_OR_ERROR and value[1]:
        return error_text(value[0])
    # A result that is no number ends in FF FF, and starts with its type, which is 2 for an error.
    if record_type == _FORMULA and value.endswith(b"\xff\xff") and value[0] == 2:
        return error_text(value[2])
    return None
