"""A column that is computed directly, and its values: exact, rounded or in short.

There are two evaluators. One keeps every rational number exact. The other puts a ball in place of
a long one, and so reaches log(a(n))/n at n = 10^100, but cannot take a gcd there. Whichever suits
the request is tried first. Each raises its precision until the digits asked for are certain.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Protocol, TypeVar

from flint import acb, arb, ctx
from gmpy2 import mpq, mpz

from kappa_tui.engine.arithmetic.ball_summary import interval_of, summarise_ball
from kappa_tui.engine.arithmetic.rounded import RationalInterval
from kappa_tui.engine.arithmetic.summary import Summary, digit_count, summarise
from kappa_tui.engine.basics.errors import UndefinedError
from kappa_tui.engine.basics.limits import Limits, Size
from kappa_tui.engine.basics.numbers import Number, bit_size, exact
from kappa_tui.engine.basics.progress import report
from kappa_tui.engine.direct import values
from kappa_tui.engine.direct.budget import ImpreciseError, OutOfReachError, ProbablePrimeError
from kappa_tui.engine.direct.companion import reduce
from kappa_tui.engine.questions.direct_columns.forecast import ForeseenError
from kappa_tui.engine.questions.direct_columns.outcomes import Obstacle, Rounded
from kappa_tui.engine.questions.direct_columns.reach import ROW_REACH, Reach, RowBudget

ResultT = TypeVar("ResultT")

USUAL_PLACES = 12
"""The places of a value that is not exact, after any zeros that follow its point."""
_MOST_LEADING_ZEROS = 1_000
_GROWTH = 4
"""Each new attempt has this many times the precision."""
_PATIENT_PRECISION = 4_096
"""From this precision on, a narrow ball that decides nothing is taken for a boundary case."""
_CHAOTIC_PRECISION = 2**16
_MOST_PRECISION = 2**21
_PLAIN = 10**9
"""A cell that is further than this factor from 1 gets a power of ten."""


class IndexEvaluator(Protocol):
    """Gives the value of one expression at any index. It raises as `engine.direct` does."""

    def at(self, n: int, precision: int) -> values.Value:
        """Return the value, with balls of this many bits."""

    def residue_at(self, n: int, modulus: int) -> Number:
        """Return the value modulo `modulus`, from the residues of its parts."""


class EvaluatorMaker(Protocol):
    """An expression, in a form that can be sent to a worker."""

    def __call__(self, budget: RowBudget, *, rounds: bool) -> IndexEvaluator:
        """Return an evaluator. If it `rounds`, it puts balls in place of long numbers."""


@dataclass(frozen=True, eq=False)
class DirectColumn:
    """An expression in n for which no rule is known."""

    text: str
    """As it was typed."""
    formula: str
    """As it was understood."""
    evaluator: EvaluatorMaker
    refusal: str
    """Why no rule was derived."""
    notes: tuple[str, ...] = ()
    """What the user should be told about how the expression was read."""
    is_iterated: bool = False
    """Whether it has terms of a rule that is not linear, each found from those before it."""


class _Attempts:
    """One evaluator, with its own budget and the precision that last sufficed."""

    def __init__(self, column: DirectColumn, reach: Reach, *, rounds: bool) -> None:
        self.budget = RowBudget(reach)
        self.evaluator = column.evaluator(self.budget, rounds=rounds)
        self._rounds = rounds
        self._is_iterated = column.is_iterated
        self._precision = values.PRECISION
        self.failure: UndefinedError | OutOfReachError | None = None
        """Why the latest index had no value, if it had none."""

    def paid(self, work: Callable[[], ResultT]) -> ResultT | Obstacle | None:
        """Do the work for one index. None says that the expression is undefined there."""
        self.failure = None
        try:
            result: ResultT | None = work()
        except UndefinedError as error:
            self.failure = error
            result = None
        except OutOfReachError as error:
            self.failure = error
            self.budget.top_up()
            return _obstacle(error)
        self.budget.refill()
        return result

    def settled(
        self, n: int, places: int, finish: Callable[[acb], ResultT]
    ) -> Number | ResultT | Obstacle:
        """Return the exact value, or what `finish` makes of a ball that is narrow enough for it."""
        # A place takes under 4 bits, and an n-th power loses the bits of n.
        needed = values.PRECISION + 4 * places + 2 * n.bit_length()
        least = needed - needed % values.PRECISION
        # More precision is no way to the last digits of a number that was too long to keep.
        most = least * _GROWTH**2 if self._rounds else _MOST_PRECISION
        if self._is_iterated:  # A chaotic rule loses some bits at every step.
            most = max(most, _CHAOTIC_PRECISION)
        precision = max(least, self._precision)
        while True:
            try:
                value = self.evaluator.at(n, precision)
                if not isinstance(value, acb):
                    self._precision = precision
                    return value
                if not value.imag.contains(0):
                    return Obstacle.NOT_REAL
                with ctx.workprec(precision):
                    result = finish(value)
            except ImpreciseError as error:
                is_boundary = error.is_narrow and precision >= max(_PATIENT_PRECISION, 2 * least)
                if is_boundary or precision * _GROWTH > most:
                    raise
                precision *= _GROWTH
            else:
                self._precision = precision
                return result


def _obstacle(error: OutOfReachError) -> Obstacle:
    if isinstance(error, ProbablePrimeError):
        return Obstacle.PROBABLE_PRIME
    if isinstance(error, ImpreciseError) and error.is_narrow:
        return Obstacle.UNDECIDED
    return Obstacle.TOO_MUCH_WORK


class ColumnValues:
    """The values of a direct column. None stands for one that is undefined.

    It remembers terms and running sums, so indices are best asked for in rising order.
    """

    def __init__(self, column: DirectColumn, reach: Reach = ROW_REACH) -> None:
        self._exact = _Attempts(column, reach, rounds=False)
        self._rounding = _Attempts(column, reach, rounds=True)

    def refill(self) -> None:
        """Let the next index have the whole budget, whatever became of the last."""
        self._exact.budget.refill()
        self._rounding.budget.refill()

    def take_failure(self) -> UndefinedError | OutOfReachError | None:
        """Return why the latest index had no value, and forget it."""
        rounding, unrounded = self._rounding.failure, self._exact.failure
        self._rounding.failure = self._exact.failure = None
        if isinstance(rounding, ImpreciseError | ForeseenError) and not isinstance(
            unrounded, UndefinedError
        ):
            return rounding
        return unrounded or rounding

    def exact(self, n: int, modulus: int | None) -> Number | Rounded | Obstacle | None:
        """Do as `whole` does, but never round a rational value because it is long."""
        if modulus is not None:
            return self.residue(n, modulus)
        return _first([self._exact], n, USUAL_PLACES, _rounded_as_usual)

    def whole(self, n: int, modulus: int | None) -> Number | Rounded | Obstacle | None:
        """Return the exact value or its residue. Any other value is rounded to the usual places."""
        if modulus is not None:
            return self.residue(n, modulus)
        return _first([self._exact, self._rounding], n, USUAL_PLACES, _rounded_as_usual)

    def rounded(self, n: int, places: int) -> Number | Rounded | Obstacle | None:
        """Return the value to this many places, or exactly."""
        return self.judged(n, places, partial(_rounded, places=places))

    def judged(
        self, n: int, places: int, finish: Callable[[acb], ResultT]
    ) -> Number | ResultT | Obstacle | None:
        """Return the exact value if it is short, or else what `finish` makes of a ball around it.

        `finish` raises `ImpreciseError` to ask for a narrower ball.
        """
        return _first([self._rounding, self._exact], n, places, finish)

    def residue(self, n: int, modulus: int) -> Number | Obstacle | None:
        """Return the value modulo `modulus`. Its parts are reduced first, if they can be."""
        by_parts = self._rounding.paid(partial(self._rounding.evaluator.residue_at, n, modulus))
        if not isinstance(by_parts, Obstacle):
            return by_parts
        result = _first([self._exact], n, 0, lambda _: Obstacle.NO_RESIDUE)
        if result is None or isinstance(result, Obstacle):
            return result
        try:
            return reduce(result, modulus)
        except UndefinedError:
            return None

    def cell(self, n: int, modulus: int | None) -> Summary | RationalInterval | Obstacle | None:
        """Return the value in short."""
        result = self.number_or_cell(n, modulus)
        return summarise(result) if isinstance(result, mpz | mpq) else result

    def number_or_cell(
        self, n: int, modulus: int | None
    ) -> Number | Summary | RationalInterval | Obstacle | None:
        """Return the value exactly if that costs little, and otherwise in short."""
        return self.judged(n, 0, _cell) if modulus is None else self.residue(n, modulus)


def _first(
    order: Sequence[_Attempts], n: int, places: int, finish: Callable[[acb], ResultT]
) -> Number | ResultT | Obstacle | None:
    """Return the first answer that an evaluator gives, or else the most telling obstacle."""
    obstacle = Obstacle.TOO_MUCH_WORK
    for attempts in order:
        result = attempts.paid(partial(attempts.settled, n, places, finish))
        if result is Obstacle.UNDECIDED:
            obstacle = Obstacle.UNDECIDED
        elif result is not Obstacle.TOO_MUCH_WORK:
            return result
    return obstacle


def _rounded(ball: acb, places: int) -> Rounded:
    """Round a ball whose imaginary part, if it has one, does not show at these places."""
    if abs(ball) > arb(2) ** _MOST_PRECISION:
        raise OutOfReachError("a number has too many digits before its point")
    scale = mpz(10) ** places
    scaled = ball * int(scale)
    if not abs(scaled.imag) < 2**-64:
        raise ImpreciseError("a number is not known to be real")
    sign = -1 if scaled.real < 0 else 1  # A tie goes away from 0, as that of an exact value does.
    nearest = sign * values.round_half_up(acb(sign * scaled.real))
    return Rounded(exact(mpq(nearest, scale)), places)


def _rounded_as_usual(ball: acb) -> Rounded:
    """Round to `USUAL_PLACES`, and to more if the first of them would be zeros."""
    size = abs(ball.real)
    if not size > 0:
        _check_is_negligible(ball)
    zeros = 0
    if arb(10) ** -_MOST_LEADING_ZEROS < size < 1:
        zeros = math.floor(-float(size.mid().log()) / math.log(10))
    return _rounded(ball, USUAL_PLACES + zeros)


def _check_is_negligible(ball: acb) -> None:
    """Ask for more precision before a ball around 0 is shown as about 0."""
    if not abs(ball) < arb(2) ** -(2 * values.PRECISION):
        raise ImpreciseError("a number is too near 0 to show its first digits")


def _cell(ball: acb) -> Summary | RationalInterval:
    """Return bounds on a number of moderate size, or the certified first digits of any other."""
    real = ball.real
    if real.contains(0):
        _check_is_negligible(ball)
        bound = mpq(1, 2**values.PRECISION)
        return RationalInterval(-bound, bound)
    if not ball.rad() < abs(real) * 2**-100:
        raise ImpreciseError("a number is not known to enough digits")
    if not 1 / _PLAIN < abs(real) < _PLAIN:
        if (summary := summarise_ball(real)).certified:
            return summary
        # No ball certifies the cut digits of a round number, but it can be rounded.
        if not (abs(real) > arb(2) ** -ctx.prec and real.rad() < 2**-100):
            raise ImpreciseError("a number is too near a round one", is_narrow=True)
    return interval_of(real)


def check_digits(value: Number, limits: Limits) -> None:
    """Raise if a value has more digits than may be written. They are counted only if it might."""
    if bit_size(value) > limits.digits:
        limits.check(Size(bit_size(value), 0, counted=digit_count(value)))


@lru_cache(maxsize=8)
def _values_of(column: DirectColumn) -> ColumnValues:
    """Keep a column's running sums from one page of a table to the next."""
    return ColumnValues(column)


def direct_cells(
    column: DirectColumn, first: int, count: int, modulus: int | None
) -> list[Summary | RationalInterval | Obstacle | None]:
    """Return `count` cells, from the index `first` on."""
    source = _values_of(column)
    source.refill()
    cells = []
    for row in range(count):
        report("computing", row / count)
        cells.append(source.cell(first + row, modulus))
    return cells
