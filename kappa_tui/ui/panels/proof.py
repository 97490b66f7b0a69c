"""One claim with its proof, which stands in place of the other panels while it is open."""

from collections.abc import Sequence

from textual.app import ComposeResult

from kappa_tui.jobs.events import Job
from kappa_tui.jobs.tasks.loading import call_by_name
from kappa_tui.ui.state import State
from kappa_tui.ui.widgets.panel import Panel
from kappa_tui.ui.widgets.reader import Reader
from kappa_tui.writing.formats.blocks import Block, block_lines
from kappa_tui.writing.formats.charset import in_output_charset, is_ascii_only
from kappa_tui.writing.formats.lines import Line, Role, paragraph

_WIDEST = 110
"""The most columns that a proof takes, since longer lines are hard to read."""


class ProofPanel(Panel):
    """Shows the proof or the counter-example of the claim `proof`, for the present sequence."""

    TITLE = "Claim"
    SETTINGS = ("proof",)
    result: list[Block] | None

    def __init__(self, state: State) -> None:
        super().__init__(state, id="proof")
        self.border_subtitle = "escape closes"
        self.proof: str | None = None
        self.reader: Reader = Reader(self._lines)

    def compose(self) -> ComposeResult:
        yield self.reader

    def depends_on(self, state: State) -> object:
        return state.subject

    def recompute(self, previous: State) -> None:
        self.reader.first = 0
        arguments = (self.state, self.proof, is_ascii_only())
        self.ask(Job(call_by_name, ("kappa_tui.ui.claims", "opened_claim", *arguments)))

    def redraw(self) -> None:
        self.reader.rewrite()

    def on_resize(self) -> None:
        self.redraw()

    def _name_keys(self) -> None:
        scrolling = "↑ ↓ scroll, " if self.reader.overflows else ""
        self.border_subtitle = in_output_charset(f"{scrolling}escape closes")

    def _lines(self, width: int) -> Sequence[Line]:
        self.call_later(self._name_keys)  # By then the reader knows whether these lines fit.
        width = min(width, _WIDEST)
        if self.result is not None and not self.concealed:
            return list(block_lines(self.result, width))
        claim = paragraph(self.proof or "", width, Role.HEADING)
        if self.concealed:
            return [*claim, Line(), Line(("True or false?", Role.HEADING))]
        return [*claim, Line(), *(self.status_lines(width) or paragraph("Judging…", width))]
