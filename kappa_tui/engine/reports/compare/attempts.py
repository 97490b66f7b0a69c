"""The comparison of methods: each one's attempt at a term, and whether their results agree.

The notation is set out in `sequences/__init__.py`.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import Enum
from functools import partial
from hashlib import blake2b

from gmpy2 import mpq, to_binary

from kappa_tui.engine.arithmetic.summary import Summary
from kappa_tui.engine.basics.cost import DAY
from kappa_tui.engine.basics.errors import KappaError, TooLargeError
from kappa_tui.engine.basics.limits import Limits
from kappa_tui.engine.basics.numbers import Number
from kappa_tui.engine.basics.tally import Tally
from kappa_tui.engine.questions.routes import Route
from kappa_tui.engine.reports.compare.timing import Stopwatch, Timing, in_turns
from kappa_tui.engine.reports.compare.workings import Working, workings
from kappa_tui.engine.reports.plans import plan
from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.engine.squaring.powering import PoweringOrder

DEFAULT_METHODS = ("iteration", "kappa", "floor")
"""The methods that are always compared. They share no algorithm."""
EXTRA_METHODS = ("matrix", "roots", "chebyshev")
"""The methods that are compared on request."""
_REPEAT_SECONDS = 0.05
"""A method is timed again, up to four times in all, until its runs add up to this long."""
_SHORT_SECONDS = 0.2
"""Methods that took less than this are timed again, in turns."""
_REMATCH_SECONDS = 0.6
"""No round of that starts after this long."""


class Status(Enum):
    """How one method's attempt stands. AGREES means that it finished and was not outvoted."""

    AGREES = "agrees"
    DIFFERS = "differs"
    OUT_OF_RANGE = "out of range"
    NOT_APPLICABLE = "not applicable"
    STOPPED = "stopped"


@dataclass(frozen=True)
class Attempt:
    """How far a method got. It has finished if `fingerprint` is set."""

    summary: Summary | None = None
    fingerprint: bytes | None = None
    """A hash of the whole value, so that comparing need not send long values between processes."""
    value: Number | None = None
    """The whole value, if it was asked for."""
    seconds: float | None = None
    operations: tuple[tuple[str, int], ...] = ()
    """The name and the count of each kind of operation that ran."""
    estimate: mpq | None = None
    """The seconds that the whole value would take, for a method that has not finished."""
    holds_from: int | None = None
    """The least index at which the floor formula holds, if n is below it."""
    applies: bool = True
    ends_only: bool = False
    """Whether the whole value is out of reach, so that only its end digits are sought."""
    ends_seconds: float | None = None
    """How long the leading and trailing digits took."""
    reason: str = ""
    """Why the method does not apply, or why it stopped."""
    planned: tuple[tuple[str, int], ...] | None = None
    """For the κ method, the operations in the Steps panel. A quicker path may run instead."""
    parts: int = 1
    """How many sequences the κ method ran on: under a product rule, one for each exponent."""
    takeover: int | None = None
    """If a_n is a first term that the rule does not give, the n at which the rule starts."""
    workings: tuple[Working, ...] = ()
    """For the floor method, the formulas that it evaluates."""
    repeated: Timing | None = None
    """The method's timing in the `rematch`, if it took part. `seconds` is then taken from it."""

    @property
    def timing(self) -> Timing | None:
        """`seconds` with its spread, which is measured in the rematch or else assumed."""
        if self.repeated is None and self.seconds:
            return Timing.of([self.seconds])
        return self.repeated


def attempt(
    name: str,
    recurrence: Recurrence,
    n: int,
    modulus: int | None,
    budget: float,
    limits: Limits,
    keep_value: bool = False,
) -> Iterator[Attempt]:
    """Run the method `name` on a_n, and yield an Attempt each time that more is known.

    A slow method first yields its estimate, and then its leading and trailing digits. It starts on
    the whole value only if that fits `limits` and may finish in about `budget` seconds. Nothing
    here enforces that time: the caller stops the work, and keeps the last Attempt.
    """
    try:
        route = Route(name, recurrence, n, modulus)
    except KappaError as error:
        yield Attempt(applies=False, reason=str(error))
        return
    estimate = route.seconds()
    fits = not any(limits.objection(part.size()) for part in route.parts)
    # Estimates are rough, so a method starts if it should take under twice the budget. Iteration
    # starts even when it is sure to be stopped, since its slow progress is worth seeing.
    runs = fits and estimate < (DAY if name == "iteration" else 2 * budget)
    known = Attempt(holds_from=route.holds_from)
    if route.by_kappa:
        steps = plan(recurrence, n, modulus, PoweringOrder.PAPER)
        moves = Counter(move.operation.value for move in steps.moves[1:])
        planned, parts = tuple(moves.items()), len(route.parts)
        known = replace(known, planned=planned, parts=parts, takeover=steps.takeover)
    elif name == "floor":
        known = replace(known, workings=workings(route))
    best = replace(known, estimate=estimate, ends_only=not runs, reason=route.refusal(limits) or "")
    # If the whole value will take a noticeable time, show something first.
    if estimate > budget / 10 or not runs:
        yield best
        stopwatch = Stopwatch()
        if ends := route.ends():
            yield replace(best, summary=ends, ends_seconds=stopwatch.seconds())
    if runs:
        values, seconds, tally = _timed(route)
        summary, fingerprint = route.summarise(values), blake2b()
        for part in values:
            fingerprint.update(blake2b(to_binary(part)).digest())
        keeps = keep_value and summary and _is_worth_keeping(route, limits)
        value = route.kind.assemble(values, modulus) if keeps else None
        # The entry "bit" is the precision, and not an operation, so it goes last.
        counts = tuple(sorted(tally.items(), key=lambda count: count[0] == "bit"))
        known = replace(known, seconds=seconds, operations=counts)
        yield replace(known, summary=summary, fingerprint=fingerprint.digest(), value=value)


def _is_worth_keeping(route: Route, limits: Limits) -> bool:
    """Tell whether the term is short enough to assemble. A product's may be far too long."""
    try:
        sizes = route.kind.assembly(route.n, route.modulus)
        return all(size.digits <= min(limits.digits, 10**7) for size in sizes)
    except TooLargeError:
        return False


def _timed(route: Route) -> tuple[list[Number], float, Tally]:
    """Run a method, and return its parts' values, its seconds and its operations.

    A very short run is repeated and its best time kept, because the first run fills the caches.
    """
    times: list[float] = []
    while not times or (sum(times) < _REPEAT_SECONDS and len(times) < 4):
        tally: Tally = Counter()
        stopwatch = Stopwatch()
        values = route.run(tally)
        times.append(stopwatch.seconds())
    return values, min(times), tally


@dataclass(frozen=True)
class Agreement:
    """The verdict on one method's attempt."""

    status: Status
    witnesses: int = 0
    """How many other methods confirm the value or, for a stopped method, its first digits."""


def judge(attempts: Mapping[str, Attempt]) -> dict[str, Agreement]:
    """Give each attempt its status. It differs if more of the others contradict it than agree.

    Two finished attempts are compared on their whole values, and any others on their leading
    digits.
    """
    claims = {
        name: claim
        for name, claim in attempts.items()
        if claim.holds_from is None
        and (claim.fingerprint or (claim.summary and claim.summary.certified))
    }
    verdicts = {}
    for name, claim in attempts.items():
        matches = [
            _match(claim, other) for key, other in claims.items() if key != name and name in claims
        ]
        if not claim.applies:
            status = Status.NOT_APPLICABLE
        elif claim.holds_from is not None:
            status = Status.OUT_OF_RANGE
        elif matches.count(False) > matches.count(True):
            status = Status.DIFFERS
        else:
            status = Status.AGREES if claim.fingerprint else Status.STOPPED
        verdicts[name] = Agreement(status, matches.count(True))
    return verdicts


def _match(one: Attempt, other: Attempt) -> bool:
    if one.fingerprint and other.fingerprint:
        return one.fingerprint == other.fingerprint
    return _leading_part(one) == _leading_part(other)


def _leading_part(claim: Attempt) -> tuple[object, ...]:
    summary = claim.summary
    return (summary.sign, summary.exponent, (summary.leading or "").rstrip("0")) if summary else ()


def short_runs(attempts: Mapping[str, Attempt]) -> list[str]:
    """Return the methods that need a `rematch`: two or more that agreed and were quick, or none."""
    verdicts = judge(attempts)
    names = [
        name
        for name, claim in attempts.items()
        if verdicts[name].status is Status.AGREES and (claim.seconds or 0) < _SHORT_SECONDS
    ]
    return names if len(names) > 1 else []


def rematch(
    names: Sequence[str], recurrence: Recurrence, n: int, modulus: int | None
) -> dict[str, Timing]:
    """Time the methods `names` on a_n again, in turns.

    Their attempts ran side by side in separate processes, where a short time is mostly noise.
    """
    routes = {name: Route(name, recurrence, n, modulus) for name in names}
    return time_routes(routes, _REMATCH_SECONDS)


def time_routes(routes: Mapping[str, Route], patience: float) -> dict[str, Timing]:
    """Time `routes` in turns, for about `patience` seconds at most. Setting up is not timed."""
    # Each counts its operations, so that it does the same work as in an attempt.
    runs = {name: partial(route.run, Counter()) for name, route in routes.items()}
    return in_turns(runs, patience)


def retimed(attempts: Mapping[str, Attempt], timings: Mapping[str, Timing]) -> dict[str, Attempt]:
    """Return the attempts, with the times from a `rematch` in place of their own."""
    again = {
        name: replace(attempts[name], seconds=timing.seconds, repeated=timing)
        for name, timing in timings.items()
    }
    return {**attempts, **again}


def contenders(attempts: Mapping[str, Attempt]) -> dict[str, Timing]:
    """Return the timing of each method that gave the whole term and was not outvoted."""
    verdicts = judge(attempts)
    return {
        name: claim.timing
        for name, claim in attempts.items()
        if claim.timing and verdicts[name].status is Status.AGREES
    }


def stopped(claim: Attempt, error: Exception | None, budget: float | None) -> Attempt:
    """Return the attempt with the reason why it ended unfinished: an error, or `budget` seconds."""
    if claim.fingerprint or (error is None and budget is None):
        return claim
    if budget is None:
        return replace(claim, reason=str(error))
    # An estimate that the clock has already disproved is not worth showing.
    estimate = claim.estimate if claim.estimate and claim.estimate > budget else None
    return replace(claim, seconds=budget, estimate=estimate, reason=f"stopped after {budget:g} s")
