"""What the dialogs ask of a worker as the user types."""

from collections.abc import Iterator
from dataclasses import dataclass

from kappa_tui.engine.questions.columns import Cell, Column, cells
from kappa_tui.engine.questions.proofs import Verdict
from kappa_tui.engine.questions.search import Found, search
from kappa_tui.engine.sequences.definitions import Definition
from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.reading.questions import is_equation, judge, read_column, read_sought
from kappa_tui.writing.answers.columns import Remark, remark

_ROWS = 5
_BUDGET_SECONDS = 10


@dataclass(frozen=True)
class Preview:
    column: Column
    cells: list[Cell]
    """From the cursor on."""
    remark: Remark | None


def preview(
    definition: Definition, text: str, n: int, modulus: int | None, others: tuple[str, ...]
) -> Iterator[Preview | tuple[tuple[str, str], Verdict, list[str]]]:
    """A column comes first without its cells, which an early enter need not wait for."""
    if is_equation(text):
        yield judge(definition, text, modulus)
        return
    yield Preview(column := read_column(definition, text), [], None)
    yield Preview(column, cells(column, n, _ROWS, modulus), remark(definition, text, others))


def sought(sequence: Recurrence, text: str, modulus: int | None) -> tuple[Found, bool]:
    """Return what was found, and whether it was the first term above the value."""
    value, above = read_sought(text)
    return search(sequence, value, above, modulus, _BUDGET_SECONDS), above
