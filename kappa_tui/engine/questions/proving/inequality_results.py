"""What the proof of an inequality in one variable shows to a reader."""

from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

from kappa_tui.engine.algebra.reals.certificates import SignCertificate
from kappa_tui.engine.questions.proving.verdicts import Evidence, IndexRange, ShownValue


class Row(NamedTuple):
    """The values of the two sides at one index."""

    n: int
    left: ShownValue
    right: ShownValue


class Tail(Enum):
    """What a claim does from the index on at which the signs have settled."""

    HOLDS = auto()
    FAILS = auto()
    MIXED = auto()
    """It holds on some residue classes, and fails on others."""
    UNDEFINED = auto()


class Bars(Enum):
    """Which side is an absolute value |x|, and so is compared as both x and −x."""

    NEITHER = auto()
    LEFT = auto()
    RIGHT = auto()


@dataclass(frozen=True)
class Dominance:
    """The eventual signs of left − right."""

    differences: tuple[tuple[SignCertificate, ...], ...]
    """Those of the numerator and of any denominator. With `bars`, first for x and then for −x."""
    bars: Bars
    since: int
    """From here on those signs hold, and whether the sides are defined is periodic too."""
    tail: Tail


@dataclass(frozen=True)
class Sweep:
    """The outcome on a range that has a first index."""

    indices: IndexRange
    dominance: Dominance | None
    """None if the range ends before the signs are known to have settled."""
    first_defined: int | None
    failure: Row | None
    """The first."""
    holds_from: int | None
    """The index from which it holds to the end of the range."""
    has_gaps: bool
    """Whether a side is undefined somewhere after `first_defined`."""
    early: range
    """The indices from `holds_from` on that the dominant terms do not cover."""
    rows: tuple[Row, ...]
    """The first of those."""
    checked: int
    """How many indices were compared by themselves, and how many stretches at once."""


@dataclass(frozen=True)
class InequalityResult(Evidence):
    """The outcome upwards and, for a range with no first index, downwards in m = −n."""

    upward: Sweep | None
    downward: Sweep | None = None
