"""The budget for a run of indices, in which those that are out of reach cost little."""

from dataclasses import dataclass

from kappa_tui.engine.direct.budget import Budget, OutOfReachError

_STEPS_AFTER_FAILURE = 2_000
_LONG_BITS_PER_STEP = 250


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


class RowBudget(Budget):
    """A budget that is filled again after each value.

    An index that fails leaves the next one only what it did not use, and a little more. So a
    thousand rows that are out of reach take about as long as one.
    """

    def __init__(self, reach: Reach) -> None:
        super().__init__(reach.steps)
        self._reach = reach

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
