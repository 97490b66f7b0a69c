"""What the app can write to a file. The writing runs in a worker, so this imports no widgets."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain

from kappa_tui.engine.reports.plans import plan
from kappa_tui.engine.squaring.powering import PoweringOrder
from kappa_tui.jobs.memory import current_limits
from kappa_tui.jobs.tasks.formulas import formulas_of
from kappa_tui.jobs.tasks.values import term_pieces
from kappa_tui.jobs.text_output import fill_draft
from kappa_tui.reading.columns.questions import read_any_column
from kappa_tui.storage.files import Draft
from kappa_tui.ui.claims import claims_document
from kappa_tui.ui.state import State
from kappa_tui.writing.formats.charset import ascii_only
from kappa_tui.writing.formats.documents import document_text
from kappa_tui.writing.formats.notes import Note
from kappa_tui.writing.formats.pages import Page
from kappa_tui.writing.formulas.sections import formula_blocks
from kappa_tui.writing.sharing import shared_text
from kappa_tui.writing.steps.documents import steps_text
from kappa_tui.writing.table.export import table_text
from kappa_tui.writing.table.formats import TABLE_FORMATS
from kappa_tui.writing.table.request import TableRequest


@dataclass(frozen=True)
class ExportKind:
    """One entry in the export dialog's menu."""

    subject: str
    """What is written. It is also the suggested name of the file."""
    form: str
    """The format, by the name that the command for this subject gives it."""
    label: str
    suffix: str


KINDS = (
    ExportKind("value", "text", "The value, with all its digits", "txt"),
    *(
        ExportKind("table", name, table_format.label, table_format.suffix)
        for name, table_format in TABLE_FORMATS.items()
        if table_format.label is not None
    ),
    ExportKind("steps", "text", "Steps as text", "txt"),
    ExportKind("steps", "latex", "Steps as LaTeX", "tex"),
    ExportKind("formulas", "text", "Formulas as text", "txt"),
    ExportKind("formulas", "latex", "Formulas as LaTeX", "tex"),
    ExportKind("claims", "text", "Claims and their proofs as text", "txt"),
    ExportKind("claims", "latex", "Claims and their proofs as LaTeX", "tex"),
    ExportKind("sequence", "oeis", "Lines for an OEIS entry, and a search for the terms", "txt"),
    ExportKind("sequence", "python", "A Python program", "py"),
    ExportKind("sequence", "gp", "A PARI/GP program", "gp"),
    ExportKind("screen", "svg", "A picture of the screen", "svg"),
)
"""The menu, in its order."""


@dataclass(frozen=True)
class Export:
    """Everything that a worker needs to write one file."""

    kind: ExportKind
    state: State
    order: PoweringOrder
    """The order in which the steps are taken."""
    rows: tuple[int, int]
    """The first and the last index of a table."""
    picture: str
    """The screen as SVG."""
    max_digits: int
    ascii: bool
    plain: bool = False
    """Whether the table and the formulas leave out κ, D and δ."""

    def write(self, draft: Draft) -> Iterator[Note]:
        """Fill the draft, and yield any notes for the user."""
        with ascii_only(self.ascii):
            yield from fill_draft(draft, self._text())

    def _text(self) -> Iterable[str | Note]:
        sequence, n, modulus = self.state.sequence, self.state.n, self.state.modulus
        form = self.kind.form
        match self.kind.subject:
            case "table":
                return table_text(self._table_request(), current_limits(self.max_digits))
            case "steps":
                return steps_text(plan(sequence, n, modulus, self.order), form, Page())
            case "formulas":
                report = formulas_of(self.state.definition, n)
                return document_text(formula_blocks(report, plain=self.plain), form, Page())
            case "claims":
                return document_text(claims_document(self.state), form, Page())
            case "sequence":
                return shared_text(sequence, form)
            case "value":
                return chain(term_pieces(sequence, n, modulus, max_digits=self.max_digits), "\n")
        return [self.picture]

    def _table_request(self) -> TableRequest:
        """Ask for the columns on screen, except in a b-file, which holds only the sequence."""
        state, form = self.state, self.kind.form
        texts = () if TABLE_FORMATS[form].is_bfile else state.columns
        columns = [read_any_column(state.definition, text) for text in texts]
        return TableRequest(
            state.sequence, *self.rows, form, state.modulus, columns, is_plain=self.plain
        )
