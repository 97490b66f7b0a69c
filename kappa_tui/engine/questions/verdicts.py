"""What comes of judging a claim: the verdict, and the proof or the counter-example behind it."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

from kappa_tui.engine.arithmetic.summary import Summary
from kappa_tui.engine.basics.numbers import Number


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
    """An irrational number as it is shown: its real and imaginary parts, as rounded decimals.

    A part is empty if it is too small to show beside the other.
    """

    real: str
    imaginary: str


@dataclass(frozen=True)
class Comparison:
    """The values of the two sides at one index."""

    n: int
    left: Summary | Irrational
    right: Summary | Irrational

    @property
    def is_rational(self) -> bool:
        """Whether both values are."""
        return isinstance(self.left, Summary) and isinstance(self.right, Summary)


class Clearing(Enum):
    """What both sides were multiplied by, to make C-finite sequences of quotients."""

    NONE = auto()
    DENOMINATORS = auto()
    EVERY_DIVISOR = auto()
    """The denominators, and then once more each divisor, so that both sides are 0 where one is."""


@dataclass(frozen=True)
class Proof:
    """All that is needed to print a proof. The rule that it uses is that of the verdict."""

    rows: tuple[Comparison, ...]
    """The first of the comparisons that it rests on."""
    row_count: int
    window_start: int | None
    """Where the terms in a row that fix all later ones begin. None, if every n was tried."""
    earlier: int = 0
    """How many indices before those were compared one by one."""
    clearing: Clearing = Clearing.NONE
    cancels: bool = False
    """Whether one polynomial was divided by another, which is a factor of it."""
    fills_gaps: bool = False
    """Whether both sides were counted as 0 where one is undefined."""
    of_difference: bool = False
    """Whether the rule and the rows are about the difference of the sides, not about each."""
    runs_backwards: bool = False
    """Whether the rule holds at every integer and can be run backwards, and so the proof too."""


@dataclass(frozen=True)
class Verdict:
    """Whether a claim holds, fails, or is only partly proved, and the evidence for that."""

    indices: IndexRange
    """The indices that were judged."""
    modulus: int | None
    first_defined: int
    """The first index that was compared and at which both sides are defined."""
    has_gaps: bool
    """Whether a side may be undefined at an index after that."""
    needs_inverses: bool
    """Whether the proof speaks only of the n at which each divisor has an inverse modulo M."""
    is_partial: bool
    """Whether the claim might fail at one of the other n, further out than any that was tried."""
    rule: tuple[Number, ...]
    """The coefficients of a rule that the difference of the sides obeys."""
    checked: int
    """How many indices were compared."""
    compared_to: int
    """The last of them."""
    counterexample: Comparison | None
    """The first failure. With no first index: the first from the start on, or else the highest."""
    holds_from: int | None
    """The index from which the claim is proved, to the end of its range, if there is one."""
    proof: Proof | None
    """The proof from `holds_from` on."""
    downward: Verdict | None = None
    """The verdict on the lower indices, in terms of m = −n, if they needed a proof of their own."""

    @property
    def holds(self) -> bool | None:
        """True if the claim is proved, False if it is refuted, and None if it is neither."""
        if self.counterexample is not None:
            return False
        return None if self.is_partial else True

    @property
    def starts_late(self) -> bool:
        """Whether the range begins with indices at which a side is undefined."""
        if self.indices.first is None:
            return False
        return any(n in self.indices for n in range(self.indices.first, self.first_defined))
