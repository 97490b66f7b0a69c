"""The formulas for the current sequence, with the current n put in."""

from collections.abc import Sequence

from textual.app import ComposeResult

from kappa_tui.engine.reports.formulas import Formulas, formulas
from kappa_tui.jobs.events import Event, Item, Job
from kappa_tui.ui.state import State
from kappa_tui.ui.widgets.panel import Panel
from kappa_tui.ui.widgets.reader import Reader
from kappa_tui.writing.formats.lines import Line
from kappa_tui.writing.formats.sheets import Prose, sheet_lines
from kappa_tui.writing.formulas import formula_sheet


class FormulasPanel(Panel):
    TITLE = "Formulas"

    def __init__(self, state: State) -> None:
        super().__init__(state, id="formulas")
        self._runner = self.new_runner()
        self.reader: Reader = Reader(self._lines)
        self._found: Formulas | None = None

    def compose(self) -> ComposeResult:
        yield self.reader

    def show(self, previous: State) -> None:
        self._found = None
        self._runner.start(Job(formulas, (self.state.sequence, self.state.n)), self._receive)
        self.redraw_soon()

    def _receive(self, event: Event) -> None:
        self.note(event)
        if isinstance(event, Item):
            self._found = event.value
            self.redraw()

    def redraw(self) -> None:
        self.reader.rewrite()

    def _lines(self, width: int) -> Sequence[Line]:
        if self._found is None:
            return self.status_lines(width)
        notes = [Prose("These are exact: the modulus is not applied.")] * (
            self.state.modulus is not None
        )
        return list(sheet_lines([*notes, *formula_sheet(self._found)], width))
