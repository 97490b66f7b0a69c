"""Yields the lines of a text in a plain form, and records what is skipped or assumed."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from kappa_tui.engine.basics.errors import KappaError, LimitError
from kappa_tui.engine.basics.numbers import Number
from kappa_tui.engine.basics.progress import report
from kappa_tui.reading.term_files.cells import SHEET_ERROR
from kappa_tui.reading.term_files.results import Omissions, Terms
from kappa_tui.reading.text import normalised

NumberedLine = tuple[int, str]
"""A line's number, as the user would count it, and its text."""

_BLOCK_CHARACTERS = 1 << 16
"""About how much text is split into lines at a time, between two reports of progress."""
_TERM_BYTES, _FRACTION_BYTES = 42, 120
"""Estimates of the memory for each term, and of the extra memory for a fraction."""
_NEEDS_CLEANING = re.compile(r"[^-0-9 ,;\t\n]")
"""Any character that a line of plain integers would not have."""
_COMMENT = re.compile(
    rf"(?:^|(?<=\s))(?:(?!{SHEET_ERROR.pattern})#(?!#+\s*$)|//|```).*|^\s*(?:%\s|#+$).*"
)
"""A comment after #, // or %, or a Markdown code fence. A spreadsheet's #N/A is not one."""
_DOTS = re.compile(r"\\[lcv]?dots[bc]?\b|\.(?: ?\.){2,}|\* ?\* ?\*$|[⋯⋮]|\betc\b\.?")
"""The spellings of an ellipsis."""
_DECORATION = re.compile(
    r"\\(?:hline|(?:top|mid|bottom)rule)|(?<=\d)\\,(?=\d{3}(?!\d))|\$|^ *\[\d+\](?= +-?\d)"
)
"""LaTeX's table rules, dollars and thin space in 1\\,000, and the [1] that starts a line of R."""
_LATEX_GAP = re.compile(r"\\[\\,; ]")
"""LaTeX's line break and its other spaces, which must go on separating two numbers."""
_TEXT_FORMULA = re.compile(r'(?<![^,;\t])(?:="([^"]*)"|"=""([^"]*)""")')
"""A CSV cell such as ="123", which keeps a spreadsheet from rounding a long number."""
_TO_ASCII = str.maketrans("０１２３４５６７８９－，、│\f", "0123456789-,,| ")
"""Full-width digits and signs, the bar of a drawn table, and a page break."""
_RULER = re.compile(r"[\s|+:]*[-=_─━]{3}[-=_─━┼\s|+:]*")
"""A horizontal line in a table, such as |---|---|."""


def check_memory(needed: int, memory: int | None) -> None:
    """Raise LimitError if `needed` bytes exceed `memory`. None stands for no limit."""
    if memory is not None and needed > memory:
        raise LimitError(
            f"the file is too large for the {memory // 10**6:,} MB of memory that is available: "
            "give fewer terms"
        )


@dataclass
class LineReader:
    """A text of terms that is being read, with the record of what has been skipped or assumed."""

    text: str
    memory: int | None = None
    """The bytes of memory that are available, or None for no limit."""
    unit: str = "line"
    """What the user calls a line: a workbook has rows, and JSON has items."""
    first_line: int = 1
    """The number that messages give to the first line of `text`."""
    offset: int | None = None
    """The index of the first term, if the input states it apart from the lines."""
    is_sheet: bool = False
    """Whether the lines are the rows of a sheet, where an empty one holds an empty cell."""
    skipped: list[int] = field(default_factory=list)
    """The numbers of the lines that are not read as terms, in any order."""
    notes: list[str] = field(default_factory=list)

    @property
    def has_cells(self) -> bool:
        """Whether the input came in cells, as a sheet or JSON does. Tabs then separate them."""
        return self.unit != "line"

    def place(self, number: int) -> str:
        """Name a line for a message, as in "row 3"."""
        return f"{self.unit} {number}"

    def note(self, sentence: str) -> None:
        """Record an assumption to tell the user, unless it is recorded already."""
        if sentence not in self.notes:
            self.notes.append(sentence)

    def check_gap(self, before: int, after: int) -> None:
        """Refuse empty rows of a sheet between the rows numbered `before` and `after`.

        This is for terms with no indices, where nothing else would show that one is missing.
        """
        if self.is_sheet and after > before + 1:
            raise KappaError(
                f"{self.place(before + 1)} has no value, so every later term would shift: "
                "fill it in, or delete it"
            )

    def check_memory_for(self, separator: str) -> None:
        """Raise LimitError if the terms would not fit in memory.

        Their number is estimated by counting each `separator` and line break.
        """
        text = self.text
        count = sum(map(text.count, {separator, "\n"}))
        fractions = min(count, text.count("/") + text.count("."))
        # The file and its text are held meanwhile, and the digits take under half a byte each.
        check_memory(count * _TERM_BYTES + fractions * _FRACTION_BYTES + 2 * len(text), self.memory)

    def lines(self) -> Iterator[NumberedLine]:
        """Yield each line that has any content, cleaned of comments and typography.

        The text is split a block at a time, so that its lines are never all in memory at once.
        """
        text = self.text
        start = 0
        first_number = self.first_line
        while start < len(text):
            report("reading", start / len(text))
            stop = text.find("\n", start + _BLOCK_CHARACTERS) + 1 or len(text)
            block = text[start:stop]
            needs_cleaning = _NEEDS_CLEANING.search(block)
            lines = block.split("\n")
            for number, line in enumerate(lines, first_number):
                if needs_cleaning and _NEEDS_CLEANING.search(line):
                    line = self._cleaned(number, line)
                if line.strip(' \t,;|"') or line == '""':  # The last is CSV for a missing value.
                    yield number, line
            start = stop
            first_number += len(lines) - 1

    def _cleaned(self, number: int, line: str) -> str:
        """Return a line without comments and decoration. Record it if it is all comment."""
        line = normalised(line).translate(_TO_ASCII)
        if comment := _COMMENT.search(line):
            line = line[: comment.start()]
            if not line.strip():
                self.skipped.append(number)
            # A number after a tab is a further cell, which may have been a term.
            elif re.search(r"\t-?\d", comment[0]):
                self.note("A cell that starts a comment is left out, with the cells after it.")
        if '="' in line:
            # A formula joins a long number from pieces: ="123"&"456".
            line = line.replace('"&"', "")
            line = _TEXT_FORMULA.sub(lambda cell: f'"{cell[1] or cell[2] or ""}"', line)
        if _RULER.fullmatch(line):
            return ""
        line = _DOTS.sub("...", line).replace("$$", " ")
        return _LATEX_GAP.sub(" ", _DECORATION.sub("", line))

    def result(self, values: list[int | Number], offset: int | None = None) -> Terms:
        """Return `values` with the record of omissions. `offset` overrides the reader's own."""
        omissions = Omissions(tuple(sorted(set(self.skipped))), self.unit, tuple(self.notes))
        return Terms(values, self.offset if offset is None else offset, omissions)
