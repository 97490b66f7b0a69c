"""Small jobs that the panels and the commands run in a worker."""

from collections.abc import Iterator

from kappa_tui.engine.arithmetic.summary import Summary
from kappa_tui.engine.basics.limits import MAX_DIGITS, Limits
from kappa_tui.engine.questions.kinds import kind_of
from kappa_tui.engine.questions.period import Period
from kappa_tui.engine.questions.routes import Route
from kappa_tui.engine.reports.compare.attempts import Attempt, attempt
from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.jobs.memory import current_limits


def run_method(
    name: str,
    recurrence: Recurrence,
    n: int,
    modulus: int | None,
    budget: float,
    max_digits: int = MAX_DIGITS,
    keep_value: bool = False,
) -> Iterator[Attempt]:
    """Compute a(n) by the method `name` for a comparison, within the worker's free memory.

    Each `Attempt` that is yielded supersedes the one before. `budget` is in seconds.
    """
    return attempt(name, recurrence, n, modulus, budget, current_limits(max_digits), keep_value)


def period_of(recurrence: Recurrence, modulus: int) -> Period:
    """Return the period and the preperiod of a sequence modulo `modulus`."""
    return kind_of(recurrence).period(modulus)


def summary_of(recurrence: Recurrence, n: int, modulus: int | None) -> Summary:
    """Return the sign, length and end digits of a(n), or of its residue."""
    return Route("kappa", recurrence, n, modulus).summary(Limits())
