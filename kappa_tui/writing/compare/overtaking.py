"""The n at which κ overtakes iteration, as a sentence and as a table.

A ladder is a table of both methods' times at growing distances from the start. Each of its rungs
is one distance.
"""

import math

from kappa_tui.engine.reports.compare.ladder import (
    DISTANCES,
    RIVALS,
    Crossover,
    Ladder,
    Rung,
    crossover,
)
from kappa_tui.writing.compare.method_rows import ROLES
from kappa_tui.writing.compare.methods import TITLES
from kappa_tui.writing.compare.outcome import times_text
from kappa_tui.writing.formats.lines import Line, Role
from kappa_tui.writing.formats.numbers import duration_text, first_fitting, index_text


def _n_text(n: int) -> str:
    return f"{n:,}".replace("-", "−") if abs(n) < 10**9 else index_text(n)


def crossover_text(found: Crossover, offset: int) -> str:
    """Say where κ overtakes iteration, no more precisely than it is known.

    >>> crossover_text(Crossover(30, 500), 0)
    'κ overtakes iteration between n = 30 and 500'
    """
    ahead = _n_text(offset + found.ahead)
    if found.behind is None:
        return f"κ beats iteration from n = {ahead} on"
    return f"κ overtakes iteration between n = {_n_text(offset + found.behind)} and {ahead}"


def overtaking_text(ladder: Ladder, width: int) -> str:
    """Say from which n on κ was measured to be faster than iteration."""
    if not ladder.rungs:
        return "Even the first terms are too slow to time κ against iteration."
    if found := crossover(ladder.rungs):
        finding = crossover_text(found, ladder.offset)
    else:
        last = ladder.rungs[-1]
        standing = "Iteration still leads κ" if last.leader else "Iteration and κ draw"
        finding = f"{standing} at n = {_n_text(ladder.offset + last.distance)}"
    timed = " on D" if ladder.letter == "D" else ""
    return first_fitting(width, f"{finding}, as measured here{timed}.", f"{finding}{timed}.")


def _chosen(ladder: Ladder, rows: int, here: int | None) -> list[Rung]:
    """Choose up to `rows` rungs, evenly spread, or none if that cannot be done.

    They include the roundest distances, the last rung, both ends of the crossover, and `here`.
    """
    found, last = crossover(ladder.rungs), ladder.rungs[-1].distance
    kept = (last, here, found.behind, found.ahead) if found else (last, here)
    centre = found.ahead if found else last
    grids = [DISTANCES[DISTANCES.index(10) % stride :: stride] for stride in (1, 2, 3, 6, 12)]
    for grid in [*grids, []]:
        wanted = {*grid, *kept}
        if len(chosen := [rung for rung in ladder.rungs if rung.distance in wanted]) <= rows:
            # Rows that are left go to the rungs nearest the overtaking.
            spare = [rung for rung in ladder.rungs if rung.distance not in wanted]
            spare.sort(key=lambda rung: abs(math.log(rung.distance + 1) - math.log(centre + 1)))
            return sorted(chosen + spare[: rows - len(chosen)], key=lambda rung: rung.distance)
    return []


def _lead(rung: Rung) -> float:
    """Return the logarithm of the ratio of times: positive where κ wins, and 0 for a draw."""
    if rung.leader is None:
        return 0
    return math.log(rung.timings["iteration"].seconds / rung.timings["kappa"].seconds)


def ladder_lines(ladder: Ladder, n: int, width: int, height: int) -> list[Line]:
    """Tabulate both times against the index, with a bar to the winner's side. Point out `n`."""
    here = n - ladder.offset if ladder.letter == "a" else None
    if not ladder.rungs or len(shown := _chosen(ladder, height - 1, here)) < 3:
        return []
    names = [
        Line(
            ("▶ " if rung.distance == here else "", Role.HEADING),
            _n_text(ladder.offset + rung.distance),
        )
        for rung in shown
    ]
    first = max(13, *map(len, names))
    leads = [_lead(rung) for rung in shown]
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
    found = crossover(ladder.rungs)
    for name, rung, lead in zip(names, shown, leads, strict=True):
        bar, ratio = "━" * max(round(abs(lead) * scale), 1), times_text(math.exp(abs(lead)))
        before, after = Line(), Line()
        if rung.leader == "iteration":
            before = Line((ratio, Role.NOTE), " ", (bar, Role.A))
        elif rung.leader == "kappa":
            after = Line((bar, Role.KAPPA), " ", (ratio, Role.NOTE))
        else:
            after = Line((" draw", Role.NOTE))
        if found and rung.distance == found.ahead:
            marked = Line(after, ("  ◀ κ stays ahead", Role.HEADING))
            after = marked if len(marked) <= room - left else after
        times = (Line(duration_text(rung.timings[each].seconds)).right(13) for each in RIVALS)
        lines.append(Line(name.right(first), *times, before.right(left + 2), axis, after))
    return lines
