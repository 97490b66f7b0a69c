"""The plot that each name stands for."""

from typing import Any

from kappa_tui.ui.plots.columns import Columns
from kappa_tui.ui.plots.growth import Growth
from kappa_tui.ui.plots.kind import PlotKind
from kappa_tui.ui.plots.residues import Residues
from kappa_tui.ui.plots.rounding import Rounding
from kappa_tui.ui.plots.tilings import TilingPlot
from kappa_tui.ui.plots.times import Times
from kappa_tui.ui.state import PlotName, State

_PLOTS: dict[PlotName, PlotKind[Any]] = {
    PlotName.GROWTH: Growth(),
    PlotName.TIME: Times(),
    PlotName.ERROR: Rounding(),
    PlotName.COLUMNS: Columns(),
    PlotName.TILINGS: TilingPlot(),
}


def plot_kind(name: PlotName, state: State) -> PlotKind[Any]:
    """Return the plot called `name`. With a modulus, residues replace growth."""
    if name is PlotName.GROWTH and state.modulus is not None:
        return Residues()
    return _PLOTS[name]
