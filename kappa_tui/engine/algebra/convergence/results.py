"""What is known about a limit, and the same as plain data that can be shown without FLINT."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum, StrEnum, auto
from typing import Generic, NamedTuple, TypeVar

from kappa_tui.engine.arithmetic.rounded import RoundedComplex
from kappa_tui.engine.basics.numbers import Number
from kappa_tui.notation.tree import Formula

Value = TypeVar("Value")


class Behaviour(StrEnum):
    """What a sequence does as n grows."""

    CONVERGES = "converges"
    INFINITE = "infinite"
    DIVERGES = "diverges"
    """It has no limit, neither finite nor infinite."""
    UNDECIDED = "undecided"


class Reason(Enum):
    """The argument behind an answer. The top is the numerator, and the bottom the denominator."""

    ZERO = auto()
    """The top is 0 from some n on."""
    SMALLER = auto()
    """The top grows more slowly than the bottom."""
    BALANCED = auto()
    """Each has one leading term, with the same root and power of n."""
    LARGER = auto()
    """The top grows faster, and the quotient keeps its sign."""
    SWINGS = auto()
    """The top grows faster, and the quotient has large values of both signs."""
    UNBALANCED = auto()
    """Both grow alike, but their leading terms are not in proportion."""
    UNDEFINED = auto()
    """It divides by zero again and again."""
    CLASSES = auto()
    """Each residue class of n was taken alone."""
    LAWS = auto()
    """Each part converges, and what joins them is continuous."""
    STATED = auto()
    """The `cause` says it."""


class Growth(NamedTuple):
    """The order n^degree·sizeⁿ of a sequence."""

    size: str
    """A fraction, or a rounded decimal."""
    is_exact: bool
    degree: int


@dataclass(frozen=True)
class Limit(Generic[Value]):
    """The limit of a sequence or why it has none, with the argument."""

    behaviour: Behaviour
    reason: Reason
    value: Value | None = None
    """The limit, if it is finite."""
    sign: int = 0
    """1 or −1, if it is infinite."""
    top: Growth | None = None
    bottom: Growth | None = None
    """None if the expression is no quotient."""
    classes: tuple[Limit[Value], ...] = ()
    """The limits for n ≡ 0, 1, … modulo their number."""
    cause: str = ""
    """A clause that says why it is undecided, or that gives the argument."""


def undecided(cause: str) -> Limit[Value]:
    """Return the answer for a case that no argument covers."""
    return Limit(Behaviour.UNDECIDED, Reason.STATED, cause=cause)


@dataclass(frozen=True)
class ShownNumber:
    """An algebraic number as it is reported."""

    polynomial: tuple[Number, ...]
    """Its minimal polynomial, x⁰ first, in coprime integers of which the last is positive."""
    formula: Formula | None
    """The exact form of a rational or quadratic number."""
    decimal: RoundedComplex
    """Correctly rounded."""


ShownLimit = Limit[ShownNumber]
"""A limit that can pass between processes."""
