"""What comes of judging an identity in one variable: its proof, or its counter-example."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum, auto

from kappa_tui.engine.arithmetic.summary import Summary
from kappa_tui.engine.basics.numbers import Number
from kappa_tui.engine.questions.proving.verdicts import Evidence, IndexRange, ShownValue


@dataclass(frozen=True)
class Comparison:
    """The values of the two sides at one index."""

    n: int
    left: ShownValue
    right: ShownValue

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
    """All that is needed to print a proof. Its rule is that of the `IdentityResult`."""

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
class IdentityResult(Evidence):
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
    tried_to: int
    """The last index at which the sides were seen to agree, if the proof is only partial."""
    counterexample: Comparison | None
    """The first failure. With no first index: the first from the start on, or else the highest."""
    holds_from: int | None
    """The index from which the claim is proved, to the end of its range, if there is one."""
    proof: Proof | None
    """The proof from `holds_from` on."""
    downward: IdentityResult | None = None
    """The result for the lower indices, in terms of m = −n, if they needed a proof of their own."""

    @property
    def holds(self) -> bool | None:
        """True if the claim is proved, False if it is refuted, and None if it is neither."""
        if self.counterexample is not None:
            return False
        return None if self.is_partial else True

    @property
    def fails_endlessly(self) -> bool:
        """Whether it is known to fail at infinitely many indices.

        A difference that is not 0 in its window is never 0 for good, as its rule runs backwards.
        With a modulus or with gaps, that argument does not hold.
        """
        if self.modulus is not None or self.has_gaps or self.indices.last is not None:
            return False
        return self.counterexample is not None and self.holds_from is None

    @property
    def starts_late(self) -> bool:
        """Whether the range begins with indices at which a side is undefined."""
        if self.indices.first is None:
            return False
        return any(n in self.indices for n in range(self.indices.first, self.first_defined))
