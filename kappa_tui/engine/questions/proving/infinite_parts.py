"""The evidence about the limits and the infinite sums in a claim."""

from dataclasses import dataclass
from enum import Enum, auto

from kappa_tui.engine.algebra.convergence.results import Growth, ShownLimit, ShownNumber
from kappa_tui.engine.basics.numbers import Number
from kappa_tui.engine.questions.proving.verdicts import Evidence, Point, ShownValue
from kappa_tui.notation.tree import Formula


class Summed(Enum):
    """What is known about an infinite sum."""

    EXACTLY = auto()
    BY_TELESCOPING = auto()
    WITHIN_BOUNDS = auto()
    """It converges, and a bound on its tail gives certified decimals."""
    DIVERGENT = auto()


@dataclass(frozen=True)
class ShownSeries:
    """An infinite sum in a claim, and the argument for its value."""

    formula: Formula
    variable: str
    at: Point
    """The values of the claim's variables for which the rest is given, if the sum has any."""
    summed: Summed
    rule: tuple[Number, ...] = ()
    """The coefficients of the shortest rule of its terms, if it is summed exactly."""
    growth: Growth | None = None
    """The order of its terms, or None if they are 0 in the end."""
    value: ShownNumber | None = None


@dataclass(frozen=True)
class ShownApproach:
    """A limit in a claim: the formula whose limit is taken, and the argument for it."""

    formula: Formula
    variable: str
    at: Point
    limit: ShownLimit


InfinitePart = ShownSeries | ShownApproach
"""A part of a claim that no finite computation defines."""


class ExactComparison(Evidence):
    """Each side is an algebraic number, or is infinite, or has no value. They were compared."""


@dataclass(frozen=True)
class CutShort(Evidence):
    """Infinite sums were cut off, or a far term stood for a limit. That decides nothing."""

    terms: int
    """How many terms of a sum were taken, and the index that stood for infinity in a limit."""
    at: Point
    """The point at which the sides agree least, if the claim has a variable."""
    left: ShownValue
    right: ShownValue
    places: int
    """To how many decimal places they agree there, which is at least one."""
    obstacle: str
