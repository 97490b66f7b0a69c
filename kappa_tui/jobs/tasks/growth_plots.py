"""The plot of the size of the terms, with the factor by which they grow."""

from dataclasses import dataclass

from kappa_tui.engine.algebra.convergence.results import Growth
from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.basics.work_budget import FULL_BUDGET, work_budget
from kappa_tui.engine.reports.plots import Curves, growth
from kappa_tui.engine.sequences.recurrence import Recurrence

_MOST_ORDER = 100
"""Above this order, the roots would hold up the plot."""


@dataclass(frozen=True)
class GrowthPlot:
    """The curves, and the order of growth of the terms if that is known."""

    curves: Curves
    order: Growth | None


def plot_of_growth(sequence: Recurrence, reach: int) -> GrowthPlot:
    """Return the plot from the start to the distance `reach`, which may be negative."""
    return GrowthPlot(growth(sequence, reach), _order_of(sequence) if reach > 0 else None)


def _order_of(sequence: Recurrence) -> Growth | None:
    # These are imported here, so that the app starts without FLINT.
    from kappa_tui.engine.algebra.cfinite import from_recurrence
    from kappa_tui.engine.algebra.convergence.leading_terms import Asymptotics
    from kappa_tui.engine.algebra.convergence.limits import growth_of

    if sequence.order > _MOST_ORDER:
        return None
    try:
        with work_budget(FULL_BUDGET // 10):
            terms = from_recurrence(sequence)
            return growth_of(Asymptotics(terms, terms.regular_from).leaders)
    except KappaError:  # A rule that multiplies has no such factor.
        return None
