"""Adds, edits and removes columns, and proves equations."""

from collections.abc import Sequence
from dataclasses import replace
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.questions.small_terms import check_start
from kappa_tui.engine.sequences.definitions import defined
from kappa_tui.jobs.events import Job
from kappa_tui.jobs.tasks.previews import Preview, preview
from kappa_tui.reading.claims import Judgement
from kappa_tui.reading.grammar.typesetting import formula_in
from kappa_tui.ui.dialogs.asking.question import Question
from kappa_tui.ui.state import State
from kappa_tui.ui.widgets.dialog import frame
from kappa_tui.ui.widgets.notices import sentence, tell
from kappa_tui.ui.widgets.painter import Links
from kappa_tui.writing.definitions import cut
from kappa_tui.writing.formats.blocks import Prose, block_lines
from kappa_tui.writing.formats.lines import Line, Role, columns, paragraph
from kappa_tui.writing.formats.maths.terminal import line_of
from kappa_tui.writing.formats.numbers import index_text
from kappa_tui.writing.proofs import headline, proof_sheet
from kappa_tui.writing.rules import rule_line
from kappa_tui.writing.table.cells import cell_text
from kappa_tui.writing.table.remarks import remark_wording

_EXAMPLES = (
    ("a(n+1)/a(n)", "a quotient, in decimals"),
    ("a(2n+1) - kappa(n)^2", "any expression in a, kappa, D and n"),
    ("sum(a(k), k = 0..n)", "partial sums"),
    ("sum(a(k)*D(n-k), k = 0..n)", "a convolution"),
    ("a(n) = D(n-1) + D(n-2)", "an equation is proved, or refuted"),
)


class ColumnDialog(Question):
    """Previews an expression as a column, or judges an equation, as it is typed.

    `result` is a `Preview` for an expression, and a `Judgement` for an equation.
    """

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("up", "choose(-1)", priority=True),
        Binding("down", "choose(1)", priority=True),
        Binding("ctrl+d", "remove", priority=True),
        Binding("ctrl+o", "open", priority=True),
    ]

    def __init__(self, state: State) -> None:
        super().__init__(state, "an expression, or an equation")
        self._place = len(state.columns)
        """The column that is being edited. After the last comes a new one."""
        self._draft = ""
        """What was typed for the new column, kept while another is edited."""
        self._links = Links(self._labels)

    def compose(self) -> ComposeResult:
        yield frame(
            "Add a column, or prove an equation",
            "escape closes",
            self.field,
            self.sheet,
            self._links,
        )

    @property
    def _is_new(self) -> bool:
        return self._place == len(self.state.columns)

    def _state_with(self, *texts: str) -> State:
        """Return the state with `texts` in place of the edited column, and no repeats."""
        before = self.state.columns[: self._place]
        after = self.state.columns[self._place + 1 :]
        return replace(self.state, columns=tuple(dict.fromkeys([*before, *texts, *after])))

    def _labels(self) -> list[tuple[Line, str]]:
        column = self.result.column if isinstance(self.result, Preview) else None
        fails = isinstance(self.result, Judgement) and bool(self.result.verdict.counterexample)
        offers = (
            ("enter", "add" if self._is_new else "replace", "press", column is not None),
            ("enter", "go to that n", "press", fails),
            (
                "ctrl+o",
                "open as the sequence",
                "open",
                column is not None and column.bottom is None,
            ),
            ("ctrl+d", "remove", "remove", not self._is_new),
            ("↑", "edit a column", "choose(-1)", self._place > 0 and self._is_new),
        )
        return [
            (Line((key, Role.LINK), (f" {label}   ", Role.NOTE)), f"screen.{action}")
            for key, label, action, offered in offers
            if offered
        ]

    def redraw(self) -> None:
        super().redraw()
        self._links.redraw()

    def job(self) -> Job:
        state = self.state
        return Job(
            preview,
            (state.definition, self.text, state.n, state.modulus, self._state_with().columns),
        )

    def invitation(self, width: int) -> Sequence[Line]:
        examples = columns(
            [[Line(text), Line((what, Role.NOTE))] for text, what in _EXAMPLES], "ll", 3
        )
        own = [Line("  ", (cut(text, width - 2), Role.DELTA)) for text in self.state.columns]
        yours = [Line(), Line(("Your columns", Role.HEADING)), *own] if own else []
        return [
            Line(("For example", Role.HEADING)),
            *(Line("  ", line) for line in examples),
            *yours,
        ]

    def answer(self, width: int) -> Sequence[Line]:
        if not isinstance(self.result, Preview):
            notes = (Prose(sentence(each)) for each in self.result.notes)
            return list(block_lines([*proof_sheet(self.result), *notes], width))
        column = self.result.column
        remark = remark_wording(self.result.remark)
        heading = cut(str(line_of(formula_in(column.formula))), width - 24)
        rows = [[Line(("n", Role.NOTE)), Line((heading, Role.DELTA))]]
        rows += [
            [Line((index_text(n), Role.NOTE)), Line(cell_text(cell, 36))]
            for n, cell in enumerate(self.result.cells, self.state.n)
        ]
        lines = [*(Line("  ", line) for line in columns(rows, "rr", 3)), Line()]
        if remark:
            lines += paragraph(f"✓ {remark.sentence}. That is proved.", width, Role.GOOD)
        if column.bottom is None:
            start = Line((f"As a sequence, it has order {column.top.order:,}:  ", Role.NOTE))
            lines.append(Line(start, rule_line(column.top, width - len(start))))
        return lines + [line for each in column.notes for line in paragraph(sentence(each), width)]

    def accept(self) -> None:
        """Add or replace the column or, for a false equation, go to its counter-example."""
        if isinstance(self.result, Preview):
            if remark := remark_wording(self.result.remark):
                tell(self.app, f"✓ {remark.sentence}")
            self.dismiss(self._state_with(self.text))
        elif (failure := self.result.verdict.counterexample) is not None:
            tell(self.app, headline(self.result))
            self.dismiss(replace(self.state, n=failure.n))

    def action_choose(self, change: int) -> None:
        """Edit the next or the previous column. While a new proof is shown, scroll it."""
        texts = self.state.columns
        if isinstance(self.result, Judgement) and self._is_new:
            self.sheet.move(change)
        elif 0 <= self._place + change <= len(texts):
            self._draft = self.field.whole_text if self._is_new else self._draft
            self._place += change
            self.field.show((*texts, self._draft)[self._place])
            self.field.action_end()
            self.on_input_changed()

    def action_remove(self) -> None:
        """Remove the column that is being edited, and close."""
        if not self._is_new:
            self.dismiss(self._state_with())

    def action_open(self) -> None:
        """Make the previewed column the sequence that the app explores, and close."""
        if isinstance(self.result, Preview):
            try:
                check_start(sequence := self.result.column.sequence, self.state.modulus)
            except KappaError as error:
                tell(self.app, error, "error")
                return
            self.dismiss(replace(self._state_with(), definition=defined(sequence)))
