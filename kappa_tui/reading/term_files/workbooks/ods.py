"""Surveys the sheets of an OpenDocument spreadsheet, which are all in one XML file."""

import re
from itertools import product
from xml.parsers import expat
from zipfile import ZipFile

from kappa_tui.reading.term_files.workbooks.survey import Survey, local_name

CONTENT = "content.xml"
"""The file in the archive that holds the sheets."""
_CELL_TAGS = ("table-cell", "covered-table-cell")
_ERROR_TEXT = re.compile(r"#[^\s\d]\S*|[^\W\d]+ ?:\d{3}")
"""How an error is shown in any language: as #DIV/0! or #NV, or as a code such as Err:502."""


def survey_sheets(archive: ZipFile) -> list[Survey]:
    """Survey every sheet, in the workbook's order."""
    walker = _Walker()
    parser = expat.ParserCreate()
    parser.StartElementHandler = walker.start
    parser.EndElementHandler = walker.end
    parser.CharacterDataHandler = walker.text
    with archive.open(CONTENT) as stream:
        parser.ParseFile(stream)
    return walker.surveys


class _Walker:
    """Surveys sheets from the XML parser's events. An element may stand for many rows or cells."""

    def __init__(self) -> None:
        self.surveys: list[Survey] = []
        self._survey = Survey()
        self._rows = self._columns = range(0)
        self._cell: dict[str, str] = {}
        """The attributes of the current cell."""
        self._shown: list[str] = []
        """The pieces of its text."""
        self._in_comment = False

    def start(self, name: str, attributes: dict[str, str]) -> None:
        """Move to the sheet, row or cell that an opening tag starts."""
        tag = local_name(name)
        if tag in _CELL_TAGS:
            repeats = attributes.get("table:number-columns-repeated", 1)
            self._columns = _following(self._columns, int(repeats))
            self._cell, self._shown = attributes, []
        elif tag == "annotation":
            self._in_comment = True
        elif tag == "table-row":
            repeats = attributes.get("table:number-rows-repeated", 1)
            self._rows, self._columns = _following(self._rows, int(repeats)), range(0)
        elif tag == "table":
            self._survey, self._rows = Survey(), range(0)
            if "table:name" in attributes:  # The cache of a link to another file has no name.
                self.surveys.append(self._survey)

    def text(self, text: str) -> None:
        """Collect a piece of the text that a cell shows."""
        if not self._in_comment:
            self._shown.append(text)

    def end(self, name: str) -> None:
        """At the end of a cell that is not empty, add it and its repeats to the survey."""
        if local_name(name) == "annotation":
            self._in_comment = False
        if local_name(name) not in _CELL_TAGS:
            return
        if not any(key.startswith("office:") or key == "table:formula" for key in self._cell):
            return
        self._survey.add(self._rows[0], self._columns[0])
        if len(self._rows) > 1 or len(self._columns) > 1:
            self._survey.add(self._rows[-1], self._columns[-1])
        has_value = "office:value-type" in self._cell
        if not has_value and "table:formula" in self._cell and not "".join(self._shown).strip():
            self._survey.uncomputed.add((self._rows[0], self._columns[0]))
        if error := self._error():
            self._survey.check_extent()
            self._survey.errors.update(dict.fromkeys(product(self._rows, self._columns), error))

    def _error(self) -> str | None:
        """Return the current cell's error, if it has one.

        LibreOffice marks an error by its type. Older programs show it, but store 0.
        """
        shown = "".join(self._shown).strip()
        if "error" in (self._cell.get("calcext:value-type"), self._cell.get("office:value-type")):
            return shown or "#N/A"
        may_be_error = "table:formula" in self._cell or self._cell.get("office:value") == "0"
        return shown if may_be_error and _ERROR_TEXT.fullmatch(shown) else None


def _following(span: range, count: int) -> range:
    """Return the `count` positions that come after `span`."""
    return range(span.stop, span.stop + count)
