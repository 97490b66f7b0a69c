"""The columns a, κ and D where they are so short that they need neither a worker nor FLINT."""

from kappa_tui.engine.basics.numbers import Number
from kappa_tui.engine.questions.small_terms import short_terms
from kappa_tui.engine.reports.table.results import BuiltInColumn
from kappa_tui.engine.sequences.recurrence import Recurrence, fundamental


def short_columns(recurrence: Recurrence, rows: range) -> dict[BuiltInColumn, list[Number]] | None:
    """Return the values in these rows, or None unless that is sure to take only milliseconds."""
    a = short_terms(recurrence, rows)
    if a is None:
        return None
    d = short_terms(fundamental(recurrence), range(rows.start - 1, rows.stop))
    if d is None:
        return None
    return {BuiltInColumn.A: a, BuiltInColumn.KAPPA: d[:-1], BuiltInColumn.D: d[1:]}
