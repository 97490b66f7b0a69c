"""The formulas for the current sequence, with the current n put in."""

from collections.abc import Sequence

from textual.app import ComposeResult

from kappa_tui.engine.reports.formulas import Formulas
from kappa_tui.jobs.events import Job
from kappa_tui.jobs.tasks.formulas import formulas_with_columns
from kappa_tui.ui.keys import shown_key
from kappa_tui.ui.state import Setup, State
from kappa_tui.ui.widgets.panel import Panel
from kappa_tui.ui.widgets.reader import Reader
from kappa_tui.writing.formats.blocks import Prose, block_lines
from kappa_tui.writing.formats.lines import Line, paragraph
from kappa_tui.writing.formulas.sections import formula_blocks
from kappa_tui.writing.rules import rule_line


class FormulasPanel(Panel):
    """Shows the formulas, which a worker computes and checks."""

    TITLE = "Formulas"
    result: Formulas | None

    def __init__(self, state: State) -> None:
        super().__init__(state, id="formulas")
        self.reader: Reader = Reader(self._lines)

    def compose(self) -> ComposeResult:
        yield self.reader

    def configure(self, setup: Setup) -> None:
        super().configure(setup)
        self.reader.start_at(setup.highlight)

    def recompute(self, previous: State) -> None:
        state = self.state
        self.ask(Job(formulas_with_columns, (state.definition, state.n, state.columns)))

    def redraw(self) -> None:
        self.reader.rewrite()

    def _lines(self, width: int) -> Sequence[Line]:
        if self.result is None:
            return self.status_lines(width)
        if self.concealed:
            key = shown_key(self.screen, "hide-answers")
            return [
                rule_line(self.state.sequence, width),
                Line(),
                *paragraph(f"The formulas are hidden. {key} shows them.", width),
            ]
        blocks = list(formula_blocks(self.result, plain=self.plain))
        if self.state.modulus is not None:
            blocks.insert(0, Prose("These are exact: the modulus is not applied."))
        return list(block_lines(blocks, width))
