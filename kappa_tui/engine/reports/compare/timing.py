"""Timing several computations against each other, and telling a real lead from noise.

A machine's speed drifts, and other programs interrupt it. So the computations take turns in one
process, round after round, and whatever slows one of them slows the others too. One beats another
only if it is quicker even at the slow end of its own spread and the quick end of the other's.
"""

import sys
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations
from time import perf_counter, process_time

from kappa_tui.engine.basics.progress import report

MARGIN = 1.3
"""The factor that must lie between two spreads, for the quicker computation to win.

It allows for what no spread shows: the ratio of two times also differs from process to process.
"""
FEWEST_ROUNDS = 5
"""The spread of fewer times than this cannot be measured, and has to be assumed."""
ASSUMED_SLOWDOWN = 2
"""A time whose spread is unknown may have been stretched by this factor, by other work."""
_MOST_ROUNDS = 15
_ENOUGH_SECONDS = 0.03
"""After this long, the rounds end as soon as they have settled who beats whom."""
_TURN_SECONDS, _TURN_RUNS = 1e-3, 12
"""A turn repeats a computation until it has lasted this long, or has had this many runs."""
_TICK = 1e-9
"""No time is taken to be shorter than this, so that times can be divided."""

Clock = Callable[[], float]
"""Returns the present time in seconds."""
CLOCKS: tuple[Clock, ...] = (
    (perf_counter,) if sys.platform == "win32" else (process_time, perf_counter)
)
"""The processor's clock and the wall clock. On Windows the first ticks too seldom to be of use."""


class Stopwatch:
    """Measures the time since it was made, by whichever of its clocks has advanced least.

    The wall clock also counts the time in which other programs had the processor. The processor's
    clock does not, but it adds up the times of threads that ran at once.
    """

    def __init__(self, clocks: Sequence[Clock] = CLOCKS) -> None:
        self._starts = [(clock, clock()) for clock in clocks]

    def seconds(self) -> float:
        """Return the time so far, which is never 0. A clock that has not ticked is ignored."""
        # The clock that was started last is read first, so that it does not time the others.
        times = [clock() - start for clock, start in reversed(self._starts)]
        return min((time for time in times if time > 0), default=_TICK)


@dataclass(frozen=True)
class Timing:
    """The seconds that a computation takes, and the spread from `low` to `high` around them."""

    seconds: float
    low: float
    high: float
    rounds: int

    @classmethod
    def of(cls, times: Sequence[float]) -> "Timing":
        """Return the median and the quartiles of `times` or, if they are too few, the best of them.

        >>> Timing.of([4, 5, 90, 3, 6])
        Timing(seconds=5.0, low=4.0, high=6.0, rounds=5)
        >>> Timing.of([8, 90])
        Timing(seconds=8, low=4.0, high=8, rounds=2)
        """
        if len(times) < FEWEST_ROUNDS:
            best = min(times)
            return cls(best, best / ASSUMED_SLOWDOWN, best, len(times))
        from statistics import quantiles  # Imported late, to keep it out of the start-up.

        low, middle, high = quantiles(times, n=4, method="inclusive")
        return cls(middle, low, high, len(times))

    def beats(self, other: "Timing") -> bool:
        """Tell whether this is quicker than `other` by more than noise explains."""
        return self.high * MARGIN < other.low


def unbeaten(timings: Mapping[str, Timing]) -> list[str]:
    """Return the names that no other beats. Several are a draw, and a single one beats all others.

    That is because `beats` is transitive: from any name, ever quicker ones lead to an unbeaten one.
    """
    return [
        name
        for name, timing in timings.items()
        if not any(other.beats(timing) for other in timings.values())
    ]


def in_turns(
    runs: Mapping[str, Callable[[], object]], patience: float, clocks: Sequence[Clock] = CLOCKS
) -> dict[str, Timing]:
    """Time `runs` in rounds, in which each has a turn. No round starts after `patience` seconds."""
    names = list(runs)
    times: dict[str, list[float]] = {name: [] for name in names}
    stopwatch = Stopwatch(clocks)
    for rounds in range(1, _MOST_ROUNDS + 1):
        for name in names:
            report("timing", (rounds - 1) / _MOST_ROUNDS)  # This lets the work be cancelled.
            times[name].append(_turn(runs[name], clocks))
        names = names[1:] + names[:1]  # Another goes first in the next round.
        spent = stopwatch.seconds()
        if spent > patience or (spent > _ENOUGH_SECONDS and rounds > 1 and _is_settled(times)):
            break
    return _timings(times)


def _turn(run: Callable[[], object], clocks: Sequence[Clock]) -> float:
    """Return the best time of a few runs, since the first has to fill the processor's caches."""
    times: list[float] = []
    while sum(times) < _TURN_SECONDS and len(times) < _TURN_RUNS:
        stopwatch = Stopwatch(clocks)
        run()
        times.append(stopwatch.seconds())
    return min(times)


def _timings(times: Mapping[str, Sequence[float]]) -> dict[str, Timing]:
    """Summarise each computation's times, which are in the order of the rounds.

    A round in which all were slower than usual says nothing about which is quicker. So each time
    is first divided by its round's slowdown, and the spread is only the noise that is not shared.
    """
    if len(times) < 2 or any(len(each) < FEWEST_ROUNDS for each in times.values()):
        return {name: Timing.of(each) for name, each in times.items()}
    from statistics import geometric_mean, median

    paces = [geometric_mean(one_round) for one_round in zip(*times.values(), strict=True)]
    usual = median(paces)
    return {
        name: Timing.of([time * usual / pace for time, pace in zip(each, paces, strict=True)])
        for name, each in times.items()
    }


def _is_settled(times: Mapping[str, Sequence[float]]) -> bool:
    """Tell whether, of every two computations, one beats the other."""
    pairs = combinations(_timings(times).values(), 2)
    return all(one.beats(other) or other.beats(one) for one, other in pairs)
