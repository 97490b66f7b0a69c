"""A check on a limit, by an argument that does not use its leading terms.

If A/B tends to L, then in the end it lies between any two rational numbers on either side of L.
So A − low·B and high·B − A both end up with the sign of B. `reals.eventual_signs` certifies those
signs, and an index from which they hold. A wrong L is contradicted if it is not within the bracket.

That works for real sequences with a dominant root on each residue class. Others go unchecked.
"""

from math import lcm
from typing import NamedTuple

from gmpy2 import mpq, mpz

from kappa_tui.engine.algebra.algebraic import Scalar
from kappa_tui.engine.algebra.cfinite import constant
from kappa_tui.engine.algebra.closure import scale, subtract
from kappa_tui.engine.algebra.convergence.results import Limit
from kappa_tui.engine.algebra.quotients import SequenceQuotient
from kappa_tui.engine.algebra.reals.eventual_signs import EventualSigns
from kappa_tui.engine.algebra.reals.numbers import real_floor
from kappa_tui.engine.basics.errors import CheckFailedError, FormulaError, LimitError
from kappa_tui.engine.basics.numbers import Number
from kappa_tui.engine.basics.work_budget import FULL_BUDGET, side_budget

_SCALE = mpz(10) ** 12
"""A finite limit is bracketed to about 1 over this, and an infinite one has to pass it."""
_BUDGET = FULL_BUDGET // 50


class Bracket(NamedTuple):
    """From `since` on, each value minus a bound has the sign that is listed with that bound."""

    sides: dict[Number, int]
    since: int


def checked_bracket(quotient: SequenceQuotient, limit: Limit[Scalar]) -> Bracket | None:
    """Return bounds close to a limit, or None if none are certified. Raise if they belie it."""
    try:
        with side_budget(_BUDGET):
            sides = _expected_sides(limit)
            if not sides:
                return None
            since = max(_settled_from(quotient, bound, side) for bound, side in sides.items())
    except (FormulaError, LimitError):
        return None
    return Bracket(sides, since)


def _expected_sides(limit: Limit[Scalar]) -> dict[Number, int]:
    if limit.value is None:
        return {limit.sign * _SCALE: limit.sign} if limit.sign else {}
    below = real_floor(limit.value * _SCALE)
    return {mpq(below - 1, _SCALE): 1, mpq(below + 1, _SCALE): -1}


def _settled_from(quotient: SequenceQuotient, bound: Number, side: int) -> int:
    """Return an index from which quotient − bound has the sign `side`, or raise if it has not."""
    bottom = quotient.denominator or constant(mpz(1), quotient.numerator.start)
    top = subtract(quotient.numerator, scale(bottom, bound))
    upper, lower = (EventualSigns(part).certificate for part in (top, bottom))
    for n in range(lcm(upper.period, lower.period)):
        if upper.classes[n % upper.period].sign * lower.classes[n % lower.period].sign != side:
            raise CheckFailedError("a limit")
    return max(upper.since, lower.since)
