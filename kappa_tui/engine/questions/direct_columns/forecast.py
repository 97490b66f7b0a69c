"""Looks ahead while a rule is iterated, so that a term which is out of reach is refused early.

A forecast takes it that the terms go on as they have done. It only ever refuses: no value rests on
it, and the budget itself still stops any iteration that it lets through.
"""

from math import log2

from kappa_tui.engine.basics.limits import MAX_ITERATED_TERMS
from kappa_tui.engine.direct.budget import OutOfReachError
from kappa_tui.engine.questions.direct_columns.reach import RowBudget

_TELLING_BITS = 2**16
"""The growth of shorter terms is not judged. They cost little, and may yet stop growing."""
_TELLING_COUNT = 256
_LONG_BITS = 256
_TELLING_DEGREE = 1.5
"""Work that grows more slowly than this power of the count may yet settle to a steady rate."""
_MARGIN = 1.25
"""A term is refused only if it lies this many times as far ahead as seems possible."""


class ForeseenError(OutOfReachError):
    """A term that iteration is not expected to reach."""

    def __init__(self, message: str, reachable: int | None = None) -> None:
        super().__init__(message)
        self.reachable = reachable
        """About how many terms are within reach, if that was estimated."""


class GrowthError(ForeseenError):
    """Terms that are on their way to being too long to hold."""


class TooFarError(ForeseenError):
    """A term that needs too many others, however short they are."""


class Forecast:
    """Learns from each term of a run how its lengths and its costs grow."""

    def __init__(self, budget: RowBudget) -> None:
        self._budget = budget
        self._count = self._steps = 0
        self._longest = 0
        self._doublings: list[tuple[int, int]] = []
        """The count and the length, each time that the terms have become twice as long."""
        self._steps_at_half = 0
        self._degree = 1.0
        """The power of the count to which the work so far is proportional."""

    def record(self, bits: int, steps: int) -> None:
        """Take in the length of the next term, and the steps that it took."""
        self._count += 1
        self._steps += steps
        if bits >= 2 * self._longest:
            self._longest = max(bits, 1)
            self._doublings.append((self._count, self._longest))
        if self._count.bit_count() == 1:
            if self._steps_at_half:
                degree = log2(self._steps / self._steps_at_half)
                self._degree = min(degree, 3) if degree >= _TELLING_DEGREE else 1
            self._steps_at_half = self._steps

    def check(self, count: int) -> None:
        """Raise unless the run can be expected to reach this many terms."""
        ahead = count - self._count
        if ahead > MAX_ITERATED_TERMS:
            raise TooFarError(
                f"it needs all the terms before it, and at most {MAX_ITERATED_TERMS:,} are iterated"
            )
        if ahead < 2:
            return
        if self._longest >= _TELLING_BITS and len(self._doublings) >= 3:
            reachable = self._count_by_length()
            if ahead > _MARGIN * (reachable - self._count) + 1:
                raise GrowthError("the terms grow too long to hold", max(reachable, self._count))
        if self._count >= _TELLING_COUNT and self._count % _TELLING_COUNT == 0:
            reachable = self._count_by_work()
            if ahead > _MARGIN * (reachable - self._count):
                kind = TooFarError if self._longest < _LONG_BITS else ForeseenError
                raise kind("the terms before it are too much work", reachable)

    def _count_by_length(self) -> int:
        """Estimate how many terms there are before one is too long.

        The counts between doublings of the length are taken to go on as a geometric series. They
        stay the same for a(n) = a(n−1)², and they double for a(n) = 2a(n−1).
        """
        (first, _), (second, bits_before), (third, bits) = self._doublings[-3:]
        ratio = max((third - second) / (second - first), 1)
        gap, count = float(third - second), float(third)
        length = bits * (bits / bits_before)
        while length <= self._budget.longest_bits:
            gap *= ratio
            count += gap
            length *= bits / bits_before
        return int(count + gap * ratio) - 1

    def _count_by_work(self) -> int:
        """Estimate how many terms there are before the budget is spent."""
        return int(self._count * (1 + self._budget.steps / self._steps) ** (1 / self._degree))

    def share_done(self, done: int, whole: int) -> float:
        """Estimate the share of the work for the latest `whole` terms that `done` of them took."""
        before = self._count - done
        start, now, end = (count**self._degree for count in (before, self._count, before + whole))
        return float((now - start) / (end - start))
