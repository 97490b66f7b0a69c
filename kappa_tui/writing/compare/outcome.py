"""Which method was fastest and by how much, or that it was a draw."""

from collections.abc import Mapping

from gmpy2 import mpq

from kappa_tui.engine.reports.compare.attempts import Attempt, Status, contenders, judge
from kappa_tui.engine.reports.compare.timing import FEWEST_ROUNDS, unbeaten
from kappa_tui.writing.compare.methods import TITLES
from kappa_tui.writing.formats.charset import is_ascii_only
from kappa_tui.writing.formats.notes import listed
from kappa_tui.writing.formats.numbers import duration_text, first_fitting, rough

_CLEAR_LEAD = 2
"""A win is called close unless this factor lies between the winner's spread and every other."""


def times_text(ratio: float | mpq) -> str:
    """Write a ratio of times to the two digits that a measurement deserves.

    >>> times_text(2.46), times_text(1234.5), times_text(mpq(10**50))
    ('2.5×', '1,200×', '1.0×10^50 times')
    """
    if ratio >= 10**9:
        return f"{rough(ratio, 2)[1:]} times"
    near = float(f"{float(ratio):.2g}")
    places = 1 if near < 10 else 0
    return f"{near:,.{places}f}{'x' if is_ascii_only() else '×'}"


def winner_text(attempts: Mapping[str, Attempt], *, running: bool, width: int) -> str:
    """Name the method that beats all others and its margin over them, or those that draw.

    While any are still `running` or being timed, nothing is decided.
    """
    timings = contenders(attempts)
    if running:
        return "Still timing…" if timings else ""
    if not timings:
        return _no_winner(attempts, width)
    first, *level = unbeaten(timings)
    if level:
        return _draw([first, *level], width)
    best = timings[first]
    winner = TITLES[first] if first == "kappa" else TITLES[first].capitalize()
    margins = []
    for name, verdict in judge(attempts).items():
        timing, estimate = attempts[name].timing, attempts[name].estimate
        if name in timings and name != first:
            margins.append((times_text(timings[name].seconds / best.seconds), name))
        elif verdict.status is Status.STOPPED and timing:
            if not best.beats(timing):
                return f"No clear winner: {TITLES[name]} was stopped too soon to tell."
            margins.append((f"over {times_text(timing.seconds / best.seconds)}", name))
        elif verdict.status is Status.STOPPED and (estimate or 0) > 2 * best.seconds:
            margins.append((f"an estimated {times_text(estimate / mpq(best.seconds))}", name))
    if not margins:
        return f"Only {TITLES[first]} gave the whole term."
    clauses = [f"{ratio} faster than {TITLES[name]}" for ratio, name in margins]
    # If not all have room, the lead over the nearest rival is the one that decided the race.
    runner_up = min(
        set(timings) - {first}, key=lambda name: timings[name].seconds, default=margins[0][1]
    )
    nearest = next(
        clause for clause, (_, name) in zip(clauses, margins, strict=True) if name == runner_up
    )
    choices = [clauses, [clause.removesuffix(" formula") for clause in clauses], [nearest]]
    return first_fitting(width, *(f"{winner} wins: {', '.join(c)}." for c in choices))


def _draw(names: list[str], width: int) -> str:
    tied = listed([TITLES[name] for name in names])
    return first_fitting(width, f"A draw: {tied} are too close to call.", f"A draw: {tied}.")


def trust_text(attempts: Mapping[str, Attempt]) -> str:
    """Say in one sentence how far the verdict can be trusted, if there is one."""
    timings = contenders(attempts)
    if not timings:
        return ""
    first, *level = unbeaten(timings)
    best = timings[first]
    stopped = [
        attempts[name] for name, each in judge(attempts).items() if each.status is Status.STOPPED
    ]
    if len(timings) == 1:
        is_compared = any(each.timing or each.estimate for each in stopped)
        return "Only one method finished, so any lead is a rough figure." if is_compared else ""
    rounds = min(timing.rounds for timing in timings.values())
    count = "once" if rounds == 1 else f"{rounds} times"
    timed = f"Timed only {count}" if rounds < FEWEST_ROUNDS else f"Timed {count}"
    if level:
        return f"{timed}; another run may show a narrow win."
    rivals = [timing for name, timing in timings.items() if name != first]
    rivals += [each.timing for each in stopped if each.timing]
    if any(rival.low < best.high * _CLEAR_LEAD for rival in rivals):
        return f"{timed}; it is close, and may change from run to run."
    return f"{timed}; the lead is too large to be chance."


def _no_winner(attempts: Mapping[str, Attempt], width: int) -> str:
    """Say who got the leading digits, when no method gave the whole term."""
    ends = {
        name: attempt.ends_seconds for name, attempt in attempts.items() if attempt.ends_seconds
    }
    if not ends:
        return ""
    first = "kappa" if "kappa" in ends else next(iter(ends))
    feat = f"{TITLES[first]} gets its first digits in {duration_text(ends[first])}."
    return first_fitting(width, f"No method finishes this term, but {feat}", f"Too long; {feat}")
