"""The lines of the app's table, without an app."""

from kappa_tui.engine.sequences.definitions import defined
from kappa_tui.jobs.tasks.table import built_in_cells
from kappa_tui.jobs.tasks.user_columns import user_cells
from kappa_tui.writing.table.screen import Layout, ScreenColumn, column_heading
from kappa_tui.writing.table.widths import cells_need


def laid_out(recurrence, rows, width, texts=(), modulus=None):
    """Return the two lines of headings, and then a line for each row."""
    definition = defined(recurrence)
    own = [user_cells(definition, text, rows, modulus) for text in texts]
    columns = [
        ScreenColumn(
            column.name,
            column_heading(column.name, column.formula),
            column.cells,
            cells_need(list(column.cells.values())),
        )
        for column in [*built_in_cells(definition, rows, modulus), *own]
    ]
    layout = Layout(rows, columns, width)
    return list(map(str, [*layout.headings(), *map(layout.row, rows)]))
