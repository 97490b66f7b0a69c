"""What the dialogs ask of a worker as the user types."""

from collections.abc import Iterator
from dataclasses import dataclass

from kappa_tui.engine.questions.columns import Cell, Column, cells
from kappa_tui.engine.questions.search.columns import search
from kappa_tui.engine.questions.search.occurrences import Occurrences
from kappa_tui.engine.reports.table_results import Remark
from kappa_tui.engine.sequences.definitions import Definition
from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.jobs.tasks.user_columns import remark_on
from kappa_tui.reading.claims import Judgement, is_equation, judge
from kappa_tui.reading.questions import read_column, read_target

_ROWS = 5
_BUDGET_SECONDS = 10


@dataclass(frozen=True)
class Preview:
    """A column that the user is typing, before it is added to the table."""

    column: Column
    cells: list[Cell]
    """Its first few cells, from the cursor on."""
    remark: Remark | None


def preview(
    definition: Definition, text: str, n: int, modulus: int | None, others: tuple[str, ...]
) -> Iterator[Preview | Judgement]:
    """Yield the verdict on an equation, or else a preview of the column `text` from row n on.

    A column comes first without its cells, so that it can be added before they are ready.
    """
    if is_equation(text):
        yield judge(definition, text, modulus)
        return
    column = read_column(definition, text)
    yield Preview(column, [], None)
    yield Preview(column, cells(column, n, _ROWS, modulus), remark_on(definition, text, others))


def sought(sequence: Recurrence, text: str, modulus: int | None) -> tuple[Occurrences, bool]:
    """Search for the value `text`, and also tell whether it asks for the first term above one."""
    target = read_target(text)
    return search(sequence, target, modulus, _BUDGET_SECONDS), target.above
