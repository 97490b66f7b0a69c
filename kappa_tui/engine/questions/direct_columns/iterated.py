"""The values of an iterated column, for a caller that wants an error in place of an obstacle."""

from typing import TypeVar

from kappa_tui.engine.arithmetic.rounded import RationalInterval
from kappa_tui.engine.arithmetic.summary import Summary
from kappa_tui.engine.basics.errors import KappaError, LimitError, UndefinedError
from kappa_tui.engine.basics.limits import Limits
from kappa_tui.engine.basics.numbers import Number
from kappa_tui.engine.direct.budget import ImpreciseError
from kappa_tui.engine.questions.direct_columns.column import ColumnValues, DirectColumn
from kappa_tui.engine.questions.direct_columns.forecast import GrowthError, TooFarError
from kappa_tui.engine.questions.direct_columns.outcomes import Obstacle, Rounded
from kappa_tui.engine.questions.direct_columns.reach import ROW_REACH, Reach, iteration_reach

ResultT = TypeVar("ResultT")

_WAYS_ROUND_GROWTH = (
    "Try a nearer index, --decimal 12 for a rounded fraction, --summary for the length and first "
    "digits, or --mod M for a residue"
)
_BY_OBSTACLE = {
    Obstacle.NOT_REAL: "term --of 'abs(a(n))' gives its size",
    Obstacle.NO_RESIDUE: "Leave out --mod",
}


class IteratedValues:
    """Gives a value, or None where there is none. A value that is out of reach raises."""

    def __init__(self, column: DirectColumn, limits: Limits, modulus: int | None) -> None:
        self._column, self._modulus = column, modulus
        self._reach = iteration_reach(limits.memory)
        self._source = ColumnValues(column, self._reach)
        self.undefined = UndefinedError()
        """Why the latest value that was None is undefined."""

    def in_full(self, n: int, places: int | None) -> Number | Rounded | None:
        """Return the value to some places or else exactly. An irrational one is always rounded."""
        if places is None:
            return self._checked(self._source.exact(n, self._modulus), is_exact=True)
        return self._checked(self._source.rounded(n, places))

    def in_short(self, n: int) -> Number | Summary | RationalInterval | None:
        """Return the value exactly if that costs little, and otherwise as a cell."""
        return self._checked(self._source.number_or_cell(n, self._modulus))

    def foresee(self, n: int) -> None:
        """Raise if a short trial shows that the exact terms grow too long before this index."""
        trial = ColumnValues(self._column, Reach(ROW_REACH.steps // 10, self._reach.bits))
        trial.exact(n, self._modulus)
        if isinstance(failure := trial.take_failure(), GrowthError):
            raise LimitError(f"the last row is out of reach: {failure}. {self._advice(True)}")

    def _checked(self, result: ResultT | Obstacle | None, is_exact: bool = False) -> ResultT | None:
        failure = self._source.take_failure()
        if result is None:
            self.undefined = UndefinedError(_why_undefined(failure))
        if not isinstance(result, Obstacle):
            return result
        if result is not Obstacle.TOO_MUCH_WORK:
            verb = "has" if result is Obstacle.NO_RESIDUE else "is"
            advice = _BY_OBSTACLE.get(result, "Try a nearer index")
            raise KappaError(f"a term {verb} {result.label}: {result.reason}. {advice}")
        is_too_long = is_exact and not isinstance(failure, ImpreciseError | TooFarError)
        raise LimitError(f"this is out of reach: {failure}. {self._advice(is_too_long)}")

    def _advice(self, is_too_long: bool) -> str:
        if is_too_long and self._modulus is not None:
            return "This rule cannot be reduced at each step, so try a nearer index"
        return _WAYS_ROUND_GROWTH if is_too_long else "Try a nearer index"


def _why_undefined(failure: KappaError | None) -> str:
    if isinstance(failure, UndefinedError):
        return str(failure)
    return "the term has no residue: its denominator shares a factor with the modulus"
