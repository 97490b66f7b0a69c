"""The methods timed at growing n, which shows where the κ method overtakes iteration.

The timings at one n are called a rung, and the rungs at rising n make a ladder.

The notation is set out in `sequences/__init__.py`.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from time import perf_counter

from kappa_tui.engine.basics.errors import NotApplicableError
from kappa_tui.engine.basics.limits import Limits
from kappa_tui.engine.questions.kinds import kind_of
from kappa_tui.engine.questions.routes import Route
from kappa_tui.engine.reports.compare.attempts import time_routes
from kappa_tui.engine.reports.compare.timing import Clock, Timing
from kappa_tui.engine.sequences.recurrence import Recurrence

RIVALS = ("iteration", "kappa")
"""The two methods that a Ladder compares."""
DISTANCES = [2, 3, 5, 7] + [10**k * step for k in range(7) for step in (10, 15, 20, 30, 50, 70)]
"""The distances from the offset at which the methods are timed."""
_LONGEST_SECONDS = 0.15
"""A method drops out after a run that takes longer than this.

It drops out beforehand if its estimate, which is rough, is over eight times as long.
"""
_LIMITS = Limits(memory=2**28)
"""A method also drops out if it would need more than 256 MiB."""
_RUNG_SECONDS = 0.1
"""No round of timing starts after a rung has taken this long."""
_LADDER_SECONDS = 4
"""A ladder gets no more rungs after this long by the wall clock, as happens on a busy machine."""


@dataclass(frozen=True)
class Rung:
    """The time that each method took for one term, under the method's name."""

    distance: int
    """How far n is from the offset."""
    timings: Mapping[str, Timing]

    @property
    def leader(self) -> str | None:
        """The one of RIVALS that beats the other, or None for a draw. Both must have been timed."""
        iteration, kappa = self.timings["iteration"], self.timings["kappa"]
        if kappa.beats(iteration):
            return "kappa"
        return "iteration" if iteration.beats(kappa) else None


@dataclass(frozen=True)
class Ladder:
    """The timings of iteration and the κ method, at rising distances from the offset."""

    letter: str
    """The sequence that was timed: a itself or, under a product rule, D."""
    offset: int
    rungs: tuple[Rung, ...]

    def including(self, n: int, timings: Mapping[str, Timing]) -> "Ladder":
        """Return the ladder with the `timings` of a_n as a rung, in place of any other at that n.

        What is said of the ladder then cannot contradict what is said of a_n. Nothing is added if
        a_n does not belong: it lies before the offset, D was timed, or a rival has no time.
        """
        distance = n - self.offset
        if self.letter != "a" or distance < 0 or not all(name in timings for name in RIVALS):
            return self
        others = [rung for rung in self.rungs if rung.distance != distance]
        merged = sorted([*others, Rung(distance, timings)], key=lambda rung: rung.distance)
        return replace(self, rungs=tuple(merged))


@dataclass(frozen=True)
class Crossover:
    """The two distances between which the κ method takes the lead from iteration for good."""

    behind: int | None
    """The last distance at which iteration wins, or None if it wins at none."""
    ahead: int
    """The distance from which the κ method wins on every rung."""


def rungs(recurrence: Recurrence, modulus: int | None, methods: Sequence[str]) -> Iterator[Rung]:
    """Time `methods` at each of DISTANCES. A method drops out once it is slow."""
    kind, running = kind_of(recurrence), list(methods)
    linear, modulus = kind.linear()[1], kind.part_modulus(modulus)
    for distance in DISTANCES:
        routes = {}
        for name in list(running):
            try:
                route = Route(name, linear, linear.offset + distance, modulus)
            except NotApplicableError:
                running.remove(name)
                continue
            if _LIMITS.objection(route.sizes()[-1]) or route.seconds() > 8 * _LONGEST_SECONDS:
                running.remove(name)
            elif route.holds_from is None:
                routes[name] = route
        timings = time_routes(routes, _RUNG_SECONDS)
        slow = {name for name, timing in timings.items() if timing.seconds > _LONGEST_SECONDS}
        running = [name for name in running if name not in slow]
        yield Rung(distance, timings)
        if not running:
            return


def ladder(recurrence: Recurrence, modulus: int | None, clock: Clock = perf_counter) -> Ladder:
    """Time iteration against κ, for as long as both are quick."""
    letter, linear = kind_of(recurrence).linear()
    both, deadline = [], clock() + _LADDER_SECONDS
    for rung in rungs(recurrence, modulus, RIVALS):
        if len(rung.timings) < len(RIVALS):
            break
        both.append(rung)
        if clock() > deadline:
            break
    return Ladder(letter, linear.offset, tuple(both))


def crossover(measured: Sequence[Rung]) -> Crossover | None:
    """Return where the κ method overtakes iteration, or None if it does not win the last rung."""
    behind = ahead = None
    for rung in measured:
        if not all(name in rung.timings for name in RIVALS):
            continue
        if rung.leader == "iteration":
            behind = rung.distance
        if rung.leader != "kappa":
            ahead = None
        elif ahead is None:
            ahead = rung.distance
    return None if ahead is None else Crossover(behind, ahead)
