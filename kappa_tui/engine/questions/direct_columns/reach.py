"""The budget for a run of indices, in which those that are out of reach cost little."""

from dataclasses import dataclass

from kappa_tui.engine.direct.budget import Budget, OutOfReachError

_STEPS_AFTER_FAILURE = 2_000
_LONG_BITS_PER_STEP = 250
_KEPT_NUMBERS = 16
"""The terms that an iteration keeps may be as long as this many of the longest numbers."""


@dataclass(frozen=True)
class Reach:
    """How much one value may take."""

    steps: int
    bits: int
    """The length of the longest number on the way to it."""


ROW_REACH = Reach(10**6, 2**23)
"""For each of many values: about a second."""
TERM_REACH = Reach(2 * 10**7, 2**27)
"""For a single value."""
_ITERATION_STEPS = 10**8


def iteration_reach(memory: int | None) -> Reach:
    """Return the reach for a term of an iterated rule. It keeps an eighth of `memory` at most."""
    bits = TERM_REACH.bits if memory is None else min(TERM_REACH.bits, memory // _KEPT_NUMBERS)
    return Reach(_ITERATION_STEPS, bits)


class RowBudget(Budget):
    """A budget that is filled again after each value.

    An index that fails leaves the next one only what it did not use, and a little more. So a
    thousand rows that are out of reach take about as long as one.
    """

    def __init__(self, reach: Reach) -> None:
        super().__init__(reach.steps)
        self._reach = reach

    @property
    def steps(self) -> int:
        """The steps that are left."""
        return self._steps

    @property
    def share_spent(self) -> float:
        """The part of the steps that has been taken, from 0 to 1."""
        return 1 - self._steps / self._reach.steps

    @property
    def longest_bits(self) -> int:
        """The length of the longest number that may be held."""
        return self._reach.bits

    @property
    def kept_bits(self) -> int:
        """The length of all the terms that an iteration may keep."""
        return _KEPT_NUMBERS * self._reach.bits

    def refill(self) -> None:
        """Allow the full number of steps again."""
        self._steps = self._reach.steps

    def top_up(self) -> None:
        """Allow a few more steps, after a failure."""
        self._steps = min(self._steps + _STEPS_AFTER_FAILURE, self._reach.steps)

    def check_length(self, bits: int) -> None:
        """Refuse a number that is too long to be held."""
        if bits > self._reach.bits:
            raise OutOfReachError("a number is too long to compute directly")

    def spend_on_bits(self, bits: int) -> None:
        """Pay at the rate for long products, which a mere check never meets."""
        self.check_length(bits)
        self.spend(1 + bits // _LONG_BITS_PER_STEP)
