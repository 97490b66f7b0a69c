"""What comes of judging a claim: it is proved, refuted, or only tested."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple, TypeAlias

from kappa_tui.engine.arithmetic.summary import Summary

Point: TypeAlias = Mapping[str, int]
"""A value for each variable of a claim."""


@dataclass(frozen=True)
class IndexRange:
    """The integers from `first` to `last`, but for some. None stands for no limit on that side."""

    first: int | None = None
    last: int | None = None
    excluded: frozenset[int] = frozenset()

    def __contains__(self, n: int) -> bool:
        if self.first is not None and n < self.first:
            return False
        return (self.last is None or n <= self.last) and n not in self.excluded


class Irrational(NamedTuple):
    """A number that is known by a ball: its real and imaginary parts, as rounded decimals.

    A part is empty if it is too small to show beside the other.
    """

    real: str
    imaginary: str


class NoNumber(NamedTuple):
    """A side that is infinite or out of reach, or is a limit or a sum that does not exist."""

    words: str


ShownValue: TypeAlias = Summary | Irrational | NoNumber
"""The value of one side of a claim, in the form in which it is shown."""


class Status(StrEnum):
    """The three outcomes."""

    PROVED = "proved"
    REFUTED = "refuted"
    TESTED = "tested"
    """No counter-example was found, but the claim may still be false."""


class OnlyWhere(StrEnum):
    """A condition, not stated in the claim, under which alone a verdict speaks."""

    DEFINED = "defined"
    """Both sides have a value."""
    INVERTIBLE = "invertible"
    """Both sides have a value, and each divisor has an inverse under the modulus."""


@dataclass(frozen=True)
class Counterexample:
    """A point at which a claim fails, and the values of its two sides there."""

    at: Point
    left: ShownValue
    right: ShownValue


class Evidence:
    """What a verdict rests on. Each kind of argument has a subclass, which a reader is shown."""


@dataclass(frozen=True)
class Verdict:
    """The outcome for one relation between two sides."""

    status: Status
    evidence: Evidence
    checked: int
    """At how many points the sides were compared."""
    counterexample: Counterexample | None = None
    holds_from: int | None = None
    """For one variable: the value from which the claim is proved, to the end of its range."""
    first_defined: int | None = None
    """For one variable with a first value: the first at which both sides are defined."""
    only_where: OnlyWhere | None = None
    tested_to: int | None = None
    """For a claim that is only tested: the highest value of its first variable that was tried."""
    lemmas: tuple[Evidence, ...] = ()
    """Why some parts of the sides obey linear rules, where that takes an argument of its own."""
