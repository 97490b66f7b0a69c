"""The current term in large digits, which an audience can read from a distance."""

from collections.abc import Sequence

from textual.app import ComposeResult
from textual.widgets import Digits

from kappa_tui.engine.arithmetic.summary import Summary
from kappa_tui.jobs.events import Job
from kappa_tui.ui.state import State
from kappa_tui.ui.widgets.painter import Caption
from kappa_tui.ui.widgets.panel import Panel
from kappa_tui.writing.formats.charset import is_ascii_only
from kappa_tui.writing.formats.digit_rows import seven_segments
from kappa_tui.writing.formats.lines import Line, Role
from kappa_tui.writing.formats.numbers import (
    ends_text,
    index_text,
    is_shortened,
    length_text,
    powers_text,
    summary_text,
)

_GLYPH_WIDTH = 3
"""The columns that one large digit takes."""
_COUNTABLE_DIGITS = 12
"""A term with more digits than this has its length stated above it."""
_DRAWABLE = str.maketrans({"−": "-", "…": "...", "·": "x", "×": "x", "*": "x"})
"""Replaces the signs that the large font lacks."""
_QUESTION_MARK = ("┏━━━┓", "  ┏━┛", "  ●  ")
_ASCII_QUESTION_MARK = (" __ ", "' _)", " o  ")


class MarqueePanel(Panel, can_focus=False):
    """Shows the term in large digits while presenting, shortened if it does not fit."""

    result: Summary | None

    def __init__(self, state: State) -> None:
        super().__init__(state, id="marquee")
        self.digits = Digits()
        self._label = Caption(self._lines)
        self._segments = Caption(self._segment_lines, id="segments")
        self._segments.display = False

    def compose(self) -> ComposeResult:
        yield self._label
        yield self._segments
        yield self.digits

    def _segment_lines(self, width: int) -> Sequence[Line]:
        """Draw what the large font cannot: a question mark, or digits in ASCII."""
        rows: Sequence[str] = seven_segments(self.digits.value)
        if self.concealed:
            rows = _ASCII_QUESTION_MARK if is_ascii_only() else _QUESTION_MARK
        return [Line((row.center(width), Role.A)) for row in rows]

    def recompute(self, previous: State) -> None:
        term = (self.state.sequence, self.state.n, self.state.modulus)
        from kappa_tui.jobs.tasks.small import summary_of

        self.ask(Job(summary_of, term))

    def on_resize(self) -> None:
        self.redraw()

    def _large_text(self, summary: Summary, room: int) -> str:
        """Fit the term into `room` characters: whole, as powers, or by its two ends."""
        if not is_shortened(summary, room):
            return summary_text(summary, room)
        if summary.powers and len(powers := powers_text(summary, room)) <= room:
            return powers
        return ends_text(summary, room) if summary.digits else summary_text(summary, room)

    def redraw(self) -> None:
        room = self.content_size.width // _GLYPH_WIDTH
        text = self._large_text(self.result, room) if self.result else ""
        text = "?" if self.concealed else text
        self.digits.update(text.translate(_DRAWABLE))
        self._segments.display = self.concealed or is_ascii_only()
        self.digits.display = not self._segments.display
        self._label.redraw()
        self._segments.redraw()

    def _lines(self, width: int) -> Sequence[Line]:
        notes = [f"modulo {index_text(self.state.modulus)}"] if self.state.modulus else []
        if self.result and not self.concealed and (self.result.digits or 0) > _COUNTABLE_DIGITS:
            notes.append(length_text(self.result))
        name = (f"a({index_text(self.state.n)})", Role.HEADING)
        remarks = ("".join(f", {note}" for note in notes), Role.NOTE)
        gap = " " if len(self.status) else ""
        line = Line(name, remarks, gap, self.status)
        return [line.right((width + len(line)) // 2)]  # This centres it.
