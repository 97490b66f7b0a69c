"""From the texts of the user's columns to their plot."""

from dataclasses import replace

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.reports.column_plots import ColumnPlot, column_plot
from kappa_tui.engine.sequences.definitions import Definition


def plot_of_columns(
    definition: Definition, texts: tuple[str, ...], modulus: int | None
) -> ColumnPlot:
    """Read each expression and plot it. One that has an error does not stop the others."""
    # These are imported here, as the other plots need no reader.
    from kappa_tui.reading.columns.questions import read_any_column
    from kappa_tui.reading.convergence.questions import known_limit
    from kappa_tui.reading.grammar.typesetting import formula_in

    columns = []
    unreadable = {}
    for text in dict.fromkeys(texts):
        try:
            column = read_any_column(definition, text)
            columns.append((column, formula_in(column.formula)))
        except KappaError as error:
            unreadable[text] = str(error)
    plot = column_plot(columns, definition.offset, definition.recurrence.order, modulus)
    drawn = [curve.text for axes in plot.axes for curve in axes.curves if modulus is None]
    limits = {text: limit for text in drawn if (limit := known_limit(definition, text))}
    return replace(plot, failures=unreadable | plot.failures, limits=limits)
