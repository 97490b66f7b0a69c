"""The whole comparison, with as much detail as there is room for.

Every line that could be shown is made first, and tagged with a `_Priority`. The priorities are then
granted in order for as long as their lines fit, and the granted lines keep their own order.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import IntEnum, auto

from gmpy2 import mpq

from kappa_tui.engine.reports.compare.attempts import Attempt, contenders, judge
from kappa_tui.engine.reports.compare.ladder import Ladder
from kappa_tui.engine.reports.compare.scaling import Costs
from kappa_tui.writing.compare import floor_formula, method_rows, outcome, overtaking, savings
from kappa_tui.writing.compare.method_rows import MethodRow
from kappa_tui.writing.compare.methods import TITLES
from kappa_tui.writing.formats.lines import Line, Role, paragraph
from kappa_tui.writing.formats.numbers import duration_text, index_text, subscripted

_STATUS_WIDTH = len("✓ agrees with 2 others")
"""The least room that is kept for a status, so that values stay put as it changes."""
_ROOMY, _VAST = 22, 44
"""The heights from which bars are solid, and from which they are two rows thick."""
_LADDER_ROWS, _SAVINGS_ROWS = 8, 9
_VERDICT_ROWS = 4
"""Unless this many rows are left beside two for each method, the sums over roots get one each."""
_ROOT_SUMS = ("roots", "chebyshev")


@dataclass(frozen=True)
class Race:
    """The state of a comparison at one n: each method's attempt, finished or not."""

    n: int
    attempts: Mapping[str, Attempt]
    """By the method's name, which is a key of `TITLES`."""
    running: Mapping[str, float] = field(default_factory=dict)
    """For each method that is still at work, the fraction that it has done."""
    ladder: Ladder | str = ""
    """The times of κ and iteration at other n (see `overtaking`), or a message in their place."""
    concealed: bool = False
    """Whether the term, and any numbers that give it away, are hidden."""
    brief: bool = False
    """Whether to give only each method's result and the verdict."""
    retiming: bool = False
    """Whether the quick methods have yet to be timed in turns, so that no winner is known."""
    scaling: Sequence[Costs] = ()
    """The costs of κ and the matrix at several N. Their table gets room before the ladder's."""

    @property
    def undecided(self) -> bool:
        """Whether any time may still change."""
        return bool(self.running) or self.retiming


class _Priority(IntEnum):
    """The kinds of line, in the order in which they are given room."""

    METHOD = auto()
    """A method's value and its time. These are shown even if they do not fit."""
    WINNER = auto()
    """Which method was fastest."""
    LEAD = auto()
    """How κ stands against the matrix at other N, where the table of that has no room."""
    TRUST = auto()
    """How far that verdict can be trusted."""
    FORMULA = auto()
    """The floor formula."""
    NOTE = auto()
    """Why a method stopped, or what it ran."""
    LEGEND = auto()
    """What the floor formula's letters mean."""
    OVERTAKING = auto()
    """The n from which κ is faster than iteration."""
    SAVINGS = auto()
    """What one squaring costs κ, and what it costs the matrix."""
    NUMBERS = auto()
    """The floor formula with this n's numbers in it."""
    BREAK = auto()
    """The blank line above the winner."""
    ASIDE = auto()
    """A lesser note, or the formula of a further exponent under a product rule."""
    GAP = auto()
    """The blank lines between methods."""
    ROUNDINGS = auto()
    """Each real number that the floor formula rounds."""
    ABOUT = auto()
    """A sentence on how each method works."""
    THICKNESS = auto()
    """A second row for each bar."""


_Part = tuple[_Priority, list[Line]]
"""Some lines that are shown together or not at all, after their kind."""


def race_lines(race: Race, width: int, height: int) -> list[Line]:
    """Write a comparison within a size. Each kind of line is shown for all methods or for none."""
    if isinstance(race.ladder, Ladder) and not race.undecided:
        race = replace(race, ladder=race.ladder.including(race.n, contenders(race.attempts)))
    parts = list(_parts(race, width, height))
    ladder = race.ladder if isinstance(race.ladder, Ladder) else None
    # A table's rows are set aside before it is measured, so that nothing moves when it comes.
    reserved = _SAVINGS_ROWS if "matrix" in race.attempts else _LADDER_ROWS
    room = height - reserved if height >= _ROOMY and not race.brief else height
    granted = set()
    for priority in _Priority:
        rows = sum(len(lines) for kind, lines in parts if kind is priority)
        if rows <= room or priority is _Priority.METHOD:
            granted.add(priority)
            room -= rows
    lines = [line for priority, lines in parts if priority in granted for line in lines]
    table = savings.savings_lines(race.scaling, width) if race.scaling else []
    if table and len(lines) + len(table) < height:
        lines += [Line(), *table]
    if ladder and (
        rungs := overtaking.ladder_lines(ladder, race.n, width, height - len(lines) - 1)
    ):
        lines += [Line(), *rungs]
    return lines


def _parts(race: Race, width: int, height: int) -> Iterator[_Part]:
    """Yield every line that could be shown, from top to bottom, with its kind."""
    margin = max(len(Line(TITLES[name])) for name in race.attempts) + 2
    room = width - margin
    takeover = next((c.takeover for c in race.attempts.values() if c.takeover is not None), None)
    rows = {
        name: _method_row(race, name, room, given=takeover is not None) for name in race.attempts
    }
    is_cramped = height < 2 * len(race.attempts) + _VERDICT_ROWS
    condensed = _ROOT_SUMS if is_cramped and "matrix" in race.attempts else ()
    for index, (name, headline) in enumerate(_headlines(race, room, condensed).items()):
        if index > 0:
            yield _Priority.GAP, [Line()]
        yield _Priority.METHOD, [Line(Line((TITLES[name], Role.HEADING)).left(margin), headline)]
        if name in condensed:
            continue
        parts = list(_time_parts(name, rows, room, height))
        if takeover is None and not race.brief:
            if race.attempts[name].applies:
                parts.append((_Priority.ABOUT, paragraph(method_rows.ABOUT.get(name, ""), room)))
            parts += _formula_parts(race, race.attempts[name], room)
        for priority, lines in parts:
            yield priority, [Line(" " * margin, line) for line in lines]
    yield _Priority.BREAK, [Line()]
    if takeover is None:
        text = outcome.winner_text(race.attempts, running=race.undecided, width=width)
    else:
        term = subscripted("a", race.n)
        text = f"{term} is given: the rule only takes over at n = {index_text(takeover)}."
    yield _Priority.WINNER, paragraph(text, width, Role.HEADING) or [Line()]
    if takeover is None:
        yield _trust_part(race, width)
    if isinstance(race.ladder, Ladder):
        yield (
            _Priority.OVERTAKING,
            paragraph(overtaking.overtaking_text(race.ladder, width), width, Role.PLAIN),
        )
    else:
        yield _Priority.OVERTAKING, paragraph(race.ladder, width)
    if "matrix" in race.attempts and not race.brief:
        yield _Priority.SAVINGS, paragraph(savings.savings_text(width), width, Role.PLAIN)
        if height < _ROOMY:  # The line is kept, so that nothing moves when it is filled.
            lead = savings.lead_text(race.scaling, width) if race.scaling else ""
            yield _Priority.LEAD, paragraph(lead, width, Role.PLAIN) or [Line()]


def _trust_part(race: Race, width: int) -> _Part:
    """Say how far to trust the verdict. If only one method finished, why so matters more."""
    priority = _Priority.TRUST if len(contenders(race.attempts)) > 1 else _Priority.ASIDE
    if race.undecided:  # The line is kept, so that nothing moves when it is filled.
        return priority, [Line()]
    return priority, paragraph(outcome.trust_text(race.attempts), width)


def _method_row(race: Race, name: str, width: int, *, given: bool) -> MethodRow:
    """Describe one method. `given` says that the term is an irregular one, which needs no work."""
    if given:
        return MethodRow(Line(("nothing to work out", Role.NOTE)))
    if name in race.running:
        return method_rows.running_row(race.attempts[name], race.running[name])
    return method_rows.ended_row(race.attempts[name], width)


def _headlines(race: Race, width: int, condensed: Sequence[str]) -> dict[str, Line]:
    """Write each value with its status beside it, the statuses in one column.

    The `condensed` methods get no other line, so if they agree, their time stands there too.
    """
    verdicts = judge(race.attempts)
    statuses = {
        name: Line(("working…", Role.NOTE))
        if name in race.running
        else method_rows.status_of(attempt, verdicts[name], waiting=bool(race.running))
        for name, attempt in race.attempts.items()
    }
    for name in set(condensed) & set(contenders(race.attempts)):
        if verdicts[name].witnesses:
            seconds = duration_text(race.attempts[name].seconds or 0)
            statuses[name] = Line(("✓ agrees", Role.GOOD), f"  {seconds}")
    room = width - max(_STATUS_WIDTH, *map(len, statuses.values())) - 2
    values = {
        name: method_rows.value_of(attempt, room, concealed=race.concealed)
        for name, attempt in race.attempts.items()
    }
    column = max(map(len, values.values())) + 2
    return {name: Line(values[name].left(column), statuses[name]) for name in race.attempts}


def _time_parts(
    name: str, rows: Mapping[str, MethodRow], width: int, height: int
) -> Iterator[_Part]:
    """Yield the bar, the label and the notes of the method `name`, to the scale of all `rows`."""
    row = rows[name]
    timed = [each for each in rows.values() if each.seconds is not None]
    if row.seconds is None:
        yield _Priority.METHOD, paragraph(str(row.label), width) or [Line()]
    else:
        # Two sizes only, so that the bars keep their scale while a label counts up.
        labels = 32 if all(len(each.label) <= 32 for each in timed) else 42
        cells = max(width - labels - 1, 8)
        fill = ("█" if height >= _ROOMY else "━", method_rows.ROLES.get(name, Role.LINK))
        bar = method_rows.bar_of(row, max(each.seconds or mpq(0) for each in timed), cells, fill)
        fits = len(bar) + 1 + len(row.label) <= width
        *time, (text, _) = row.label
        yield _Priority.METHOD, [Line(bar, " ", row.label if fits else Line(*time))]
        if height >= _VAST:
            yield _Priority.THICKNESS, [bar]
        yield _Priority.METHOD, [] if fits else paragraph(text, width)
    yield _Priority.NOTE, [line for note in row.notes for line in paragraph(note, width)]
    yield _Priority.ASIDE, [line for note in row.asides for line in paragraph(note, width)]


def _formula_parts(race: Race, attempt: Attempt, width: int) -> Iterator[_Part]:
    """Yield the floor formula that a method evaluated, with its numbers."""
    if not attempt.workings:
        return
    statements, legend = floor_formula.statement(attempt.workings, width)
    filled = [
        [] if race.concealed else floor_formula.substituted(each, width)
        for each in attempt.workings
    ]
    shared = Line(*filled[-1], (", where ", Role.NOTE), legend)
    if len(shared) > width:
        shared = Line(*filled[-1], ("; ", Role.NOTE), legend)
    shares = len(filled) == 1 and filled[0] and len(shared) <= width
    for index, (line, numbers) in enumerate(zip(statements, filled, strict=True)):
        yield _Priority.ASIDE if index else _Priority.FORMULA, [line]
        if not shares:
            yield _Priority.ASIDE if index else _Priority.NUMBERS, numbers
    yield _Priority.LEGEND, [shared if shares else legend]
    if len(attempt.workings) == 1 and not race.concealed:
        yield _Priority.ROUNDINGS, floor_formula.roundings(attempt.workings[0], race.n, width)
    yield _Priority.ABOUT, floor_formula.meaning(width)
