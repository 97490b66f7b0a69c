"""Which method was fastest and by how much, and the n at which κ overtakes iteration.

A ladder is a table of both methods' times at growing distances from the start. Each of its rungs
is one distance.
"""

import math
from collections.abc import Mapping

from gmpy2 import mpq

from kappa_tui.engine.reports.compare import Attempt, Status, judge
from kappa_tui.engine.reports.ladder import DISTANCES, RIVALS, Ladder, Rung, overtaking
from kappa_tui.writing.compare.method_rows import ROLES
from kappa_tui.writing.compare.methods import TITLES
from kappa_tui.writing.formats.charset import is_ascii_only
from kappa_tui.writing.formats.lines import Line, Role
from kappa_tui.writing.formats.numbers import duration_text, first_fitting, index_text, rough

_LEVEL = 1.2
"""A smaller ratio of times is within the noise of measuring."""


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
    """Name the fastest method whose value is not in doubt, and its margin over the others."""
    verdicts = judge(attempts)
    times = {
        name: attempt.seconds
        for name, attempt in attempts.items()
        if attempt.seconds and verdicts[name].status is Status.AGREES
    }
    if not times:
        return "" if running else _no_winner(attempts, width)
    first, *rest = sorted(times, key=times.__getitem__)
    winner = TITLES[first] if first == "kappa" else TITLES[first].capitalize()
    if running:
        return f"{winner} is home first."
    if rest and times[rest[0]] < _LEVEL * times[first]:
        return f"{winner} and {TITLES[rest[0]]} are level at this n."
    margins = []
    for name, attempt in attempts.items():
        if name in rest:
            margins.append((times_text(times[name] / times[first]), name))
        elif verdicts[name].status is Status.STOPPED and attempt.seconds:
            margins.append((f"over {times_text(attempt.seconds / times[first])}", name))
        elif verdicts[name].status is Status.STOPPED and (attempt.estimate or 0) > 2 * times[first]:
            margins.append(
                (f"an estimated {times_text(attempt.estimate / mpq(times[first]))}", name)
            )
    if not margins:
        return f"Only {TITLES[first]} gave the whole term."
    clauses = [f"{ratio} faster than {TITLES[name]}" for ratio, name in margins]
    short = clauses[:1] + [clause.replace(" faster", "") for clause in clauses[1:]]
    choices = [clauses, *(short[:count] for count in range(len(short), 0, -1))]
    return first_fitting(width, *(f"{winner} wins: {', '.join(c)}." for c in choices))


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


def _n_text(ladder: Ladder, distance: int) -> str:
    n = ladder.offset + distance
    return f"{n:,}".replace("-", "−") if abs(n) < 10**9 else index_text(n)


def overtaking_text(ladder: Ladder) -> str:
    """Say from which n on κ was measured to be faster than iteration."""
    if not ladder.rungs:
        return "Even the first terms are too slow to time κ against iteration."
    where = "as measured here on D" if ladder.letter == "D" else "as measured here"
    if (distance := overtaking(ladder.rungs)) is None:
        last = _n_text(ladder, ladder.rungs[-1].distance)
        return f"Iteration still leads κ at n = {last}, {where}."
    earlier = (rung.seconds for rung in ladder.rungs if rung.distance < distance)
    led_before = any(times["kappa"] < times["iteration"] for times in earlier)
    lasting = " for good" if led_before else ""
    return f"κ overtakes iteration{lasting} near n = {_n_text(ladder, distance)}, {where}."


def _chosen(ladder: Ladder, rows: int) -> list[Rung]:
    """Choose up to `rows` rungs, evenly spread, or none if that cannot be done.

    They include the roundest distances, the last rung, and the one at which κ overtakes.
    """
    kept = (overtaking(ladder.rungs), ladder.rungs[-1].distance)
    for stride in (1, 2, 3, 6, 12):
        wanted = {*DISTANCES[DISTANCES.index(10) % stride :: stride], *kept}
        if len(chosen := [rung for rung in ladder.rungs if rung.distance in wanted]) <= rows:
            # Rows that are left go to the rungs nearest the overtaking.
            spare = [rung for rung in ladder.rungs if rung.distance not in wanted]
            spare.sort(key=lambda rung: abs(math.log(rung.distance / (kept[0] or kept[1]))))
            return sorted(chosen + spare[: rows - len(chosen)], key=lambda rung: rung.distance)
    return []


def ladder_lines(ladder: Ladder, width: int, height: int) -> list[Line]:
    """Tabulate both times against n, with a bar to the side of the one that is faster."""
    if not ladder.rungs or len(shown := _chosen(ladder, height - 1)) < 3:
        return []
    names = [Line(_n_text(ladder, rung.distance)) for rung in shown]
    first = max(13, *map(len, names))
    # A lead is the logarithm of a ratio of times, and is positive where κ is faster.
    leads = [math.log(rung.seconds["iteration"] / rung.seconds["kappa"]) for rung in shown]
    behind, ahead = max(-min(leads), 0), max(*leads, 0)
    room = width - first - 2 * 13 - 3
    # The axis divides the room in the ratio of the largest lead on each side.
    left = max(min(round((room - 18) * behind / (behind + ahead or 1)) + 8, room - 16), 20)
    scale = min((left - 8) / (behind or 1e-9), (room - left - 10) / (ahead or 1e-9))
    heads = (Line((TITLES[name], ROLES[name])).right(13) for name in RIVALS)
    sides = Line(("iteration faster ", Role.A)).right(left + 2), Line((" κ faster", Role.KAPPA))
    axis = ("│", Role.FAINT)
    scaled = Line((", on a log scale", Role.NOTE)) if room - left >= 30 else Line()
    lines = [Line(Line(("n", Role.NOTE)).right(first), *heads, sides[0], axis, sides[1], scaled)]
    for name, rung, lead in zip(names, shown, leads, strict=True):
        bar, ratio = "━" * max(round(abs(lead) * scale), 1), times_text(math.exp(abs(lead)))
        before = Line((ratio, Role.NOTE), " ", (bar, Role.A)) if lead <= 0 else Line()
        after = Line((bar, Role.KAPPA), " ", (ratio, Role.NOTE)) if lead > 0 else Line()
        if rung.distance == overtaking(ladder.rungs):
            marked = Line(after, ("  ◀ κ overtakes", Role.HEADING))
            after = marked if len(marked) <= room - left else after
        times = (Line(duration_text(rung.seconds[each])).right(13) for each in RIVALS)
        lines.append(Line(name.right(first), *times, before.right(left + 2), axis, after))
    return lines
