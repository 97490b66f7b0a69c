"""Surveys a sheet of xlsx or xlsb. Both are zip archives, with a part for each sheet."""

import posixpath
import struct
from collections.abc import Iterator
from functools import lru_cache
from xml.parsers import expat
from zipfile import ZipFile

from kappa_tui.reading.term_files.workbooks.survey import Survey, error_text, local_name

# Record types of xlsb.
_ROW_RECORD, _SHEET_RECORD = 0, 156
_FILLED_CELL_RECORDS = range(2, 12)
_ERROR_RECORDS = (3, 11)
"""A constant error, and a formula that gives one."""


def survey_sheet(archive: ZipFile, position: int) -> Survey:
    """Survey the sheet at `position` in the workbook's list of sheets."""
    part = _sheet_parts(archive)[position]
    content = _read(archive, part)
    if part.endswith(".bin"):
        return _survey_binary(content)
    return _XmlSheet().walk(content)


def _read(archive: ZipFile, part: str) -> bytes:
    """Return a file of the archive, whatever case and slashes its name is stored with."""
    names = {name.replace("\\", "/").lower(): name for name in archive.namelist()}
    return archive.read(names[part.lower()])


def _elements(content: bytes, tag: str) -> list[dict[str, str]]:
    """Return the attributes of each element called `tag`."""
    elements = []

    def start(name: str, attributes: dict[str, str]) -> None:
        if local_name(name) == tag:
            elements.append({local_name(key): value for key, value in attributes.items()})

    parser = expat.ParserCreate()
    parser.StartElementHandler = start
    parser.Parse(content, True)
    return elements


def _links(archive: ZipFile, part: str) -> list[dict[str, str]]:
    """Return the links from `part` to other parts, with each Target as a path in the archive."""
    folder, name = posixpath.split(part)
    links = _elements(
        _read(archive, posixpath.join(folder, "_rels", f"{name}.rels")), "Relationship"
    )
    for link in links:
        link["Target"] = posixpath.normpath(posixpath.join(folder, link["Target"])).lstrip("/")
    return links


def _sheet_parts(archive: ZipFile) -> list[str]:
    """Return the path of each sheet in the archive, in the workbook's order."""
    documents = [link for link in _links(archive, "") if link["Type"].endswith("/officeDocument")]
    workbook = documents[0]["Target"]
    content = _read(archive, workbook)
    if workbook.endswith(".bin"):
        link_ids = list(_binary_link_ids(content))
    else:
        link_ids = [sheet["id"] for sheet in _elements(content, "sheet")]
    targets = {link["Id"]: link["Target"] for link in _links(archive, workbook)}
    return [targets[link_id] for link_id in link_ids]


@lru_cache(maxsize=1024)
def _column_number(letters: str) -> int:
    """Return the position of a column from its letters: 0 for A, and 26 for AA."""
    number = 0
    for letter in letters.upper():
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1


class _XmlSheet:
    """Walks a sheet of xlsx. A row or a cell that gives no place follows the one before it."""

    def __init__(self) -> None:
        self._survey = Survey()
        self._row = self._column = -1
        self._cell_type: str | None = None
        """The current cell's type: "e" for an error, "str" for a formula's text, and others."""
        self._has_formula = False
        self._parser = expat.ParserCreate()
        self._parser.buffer_text = True
        self._parser.StartElementHandler = self._start

    def walk(self, content: bytes) -> Survey:
        """Parse the sheet's XML, and return its survey."""
        self._parser.Parse(content, True)
        return self._survey

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        """Follow an opening tag: a row, a cell `c`, its formula `f`, or its value `v` or `is`."""
        tag = local_name(name)
        self._parser.CharacterDataHandler = None
        if tag == "c":
            self._enter_cell(attributes.get("r"))
            self._cell_type = attributes.get("t")
            self._has_formula = False
        elif tag == "row":
            self._row = int(attributes["r"]) - 1 if "r" in attributes else self._row + 1
            self._column = -1
        elif tag == "f" and self._cell_type != "str":  # A formula's text may well be empty.
            self._has_formula = True
            self._survey.uncomputed.add((self._row, self._column))  # Until its value comes.
        elif tag == "v" and (self._has_formula or self._cell_type == "e"):
            self._parser.CharacterDataHandler = self._add_result
        elif tag in ("v", "is"):  # A value, or an inline string.
            self._survey.add(self._row, self._column)

    def _enter_cell(self, place: str | None) -> None:
        """Move to the cell at a `place` such as "B7", or else to the next one in the row."""
        if place is None:
            self._column += 1
            return
        letters = place.rstrip("0123456789")
        self._row = int(place[len(letters) :]) - 1
        self._column = _column_number(letters)

    def _add_result(self, text: str) -> None:
        """Record the current cell, given the text of its error or of its formula's value."""
        if text.strip():
            error = text.strip() if self._cell_type == "e" else None
            self._survey.add(self._row, self._column, error)
            self._survey.uncomputed.discard((self._row, self._column))


def _variable_integer(content: bytes, position: int) -> tuple[int, int]:
    """Read a number stored 7 bits to a byte, lowest first. Return it and the position after it."""
    value = 0
    for shift in (0, 7, 14, 21):
        byte = content[position]
        position += 1
        value |= (byte & 0x7F) << shift
        if byte < 0x80:
            break
    return value, position


def _records(content: bytes) -> Iterator[tuple[int, bytes]]:
    """Yield the type and the body of each record in a part of xlsb."""
    position = 0
    while position < len(content):
        record_type, position = _variable_integer(content, position)
        size, position = _variable_integer(content, position)
        yield record_type, content[position : position + size]
        position += size


def _binary_link_ids(workbook: bytes) -> Iterator[str]:
    """Yield the id of the link to each sheet of an xlsb workbook, in order."""
    for record_type, body in _records(workbook):
        if record_type == _SHEET_RECORD:
            (length,) = struct.unpack_from("<i", body, 8)
            if length >= 0:  # A module of macros is listed too, with no link.
                yield body[12 : 12 + 2 * length].decode("utf-16-le")


def _survey_binary(content: bytes) -> Survey:
    """Survey a sheet of xlsb, in which each row's record comes before those of its cells."""
    survey, row = Survey(), 0
    for record_type, body in _records(content):
        if record_type == _ROW_RECORD:
            (row,) = struct.unpack_from("<I", body)
        elif record_type in _FILLED_CELL_RECORDS:
            (column,) = struct.unpack_from("<I", body)
            # The value follows the column and the format, which have four bytes each.
            error = error_text(body[8]) if record_type in _ERROR_RECORDS else None
            survey.add(row, column, error)
    return survey
