"""The tilings as a page for the Plots panel. Its top fits the panel, and the rest scrolls."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import zip_longest

from kappa_tui.engine.reports.tilings.cuts import Cut
from kappa_tui.engine.reports.tilings.report import Group, NoTilings, Strip, Tilings
from kappa_tui.engine.reports.tilings.short_strips import Tile
from kappa_tui.writing.formats.blocks import Heading, block_lines
from kappa_tui.writing.formats.lines import (
    Line,
    Role,
    columns,
    joined,
    note,
    paragraph,
    wrapped,
)
from kappa_tui.writing.formats.strips import strip_line
from kappa_tui.writing.tilings import wording
from kappa_tui.writing.tilings.triangle import triangle_lines

_GAP = "  "
_LEAST_GROUPS_WIDTH = 30
"""The groups get at least this much beside the triangle, for the sentences under them."""
_NOTE_LINES = 6
"""About how many lines the headings and the sentences of the groups take."""
_LONGEST_IN_HEADLINE = 12
"""The headline draws a bar of up to this length."""


@dataclass(frozen=True)
class Screen:
    """Where and how the tilings are shown."""

    width: int
    height: int
    plain: bool
    key: Callable[[str], str]
    """Gives the key that runs an action, from the action's name."""

    @property
    def symbol(self) -> str:
        """The letter for the number of tilings."""
        return wording.count_symbol(plain=self.plain)

    def prose(self, text: str | None, role: Role = Role.NOTE) -> list[Line]:
        """Wrap a text, if there is one."""
        return paragraph(text or "", self.width, role)

    def heading(self, text: str) -> list[Line]:
        """Return a blank line, and the title of a section."""
        return [Line(), *block_lines([Heading(text)], self.width)]


def tiling_lines(report: Tilings | NoTilings, screen: Screen, *, hidden: bool) -> list[Line]:
    """Return the whole page. If the answers are `hidden`, it only asks for the count."""
    if isinstance(report, NoTilings):
        way = f"{screen.key('presets')} opens a preset that has tilings, such as Fibonacci's."
        reason = wording.no_tilings(report, screen.symbol)
        return [*screen.prose(reason, Role.PLAIN), Line(), *screen.prose(way, Role.LINK)]
    if hidden:
        return list(_question(report, screen))
    strip = report.strip
    lines = _headline(report, screen)
    for caveat in wording.caveats(report, screen.symbol):
        lines += screen.prose(caveat)
    cut = list(_cut(strip, report.cut, screen)) if report.cut else []
    gallery: list[Line] = []
    if 0 <= strip.length <= report.longest_drawn:
        overview, is_complete = _overview(report, screen, len(lines), len(cut))
        lines += overview
        if strip.is_listed and not is_complete:
            gallery = list(_gallery(strip, screen))
    else:
        lines += _undrawn(report, screen)
        gallery = list(_example(report, screen))
    lines += [*cut, Line()]
    for remark in wording.remarks(report):
        lines += screen.prose(remark)
    return lines + gallery


def _question(report: Tilings, screen: Screen) -> Iterator[Line]:
    yield from screen.prose(wording.question(report, screen.symbol), Role.PLAIN)
    if report.strip.typical:
        yield Line()
        yield from wrapped([note("Here is one:"), strip_line(report.strip.typical)], screen.width)
    yield Line()
    yield from screen.prose(f"The counts are hidden. {screen.key('hide-answers')} shows them.")


def _headline(report: Tilings, screen: Screen) -> list[Line]:
    """Say what is counted. The paper's two tiles are drawn in it, if that fits on one line."""
    strip, bar = report.strip, max(report.kinds)
    if (
        report.is_lagged
        and bar <= _LONGEST_IN_HEADLINE
        and 0 <= strip.length <= report.longest_drawn
    ):
        noun = "tiling" if strip.length < bar else "tilings"
        line = Line(
            (wording.total_equation(strip, screen.symbol), Role.D),
            f" {noun} of length {strip.length} by squares ",
            strip_line((Tile(1),)),
            f" and {bar}-cell bars ",
            strip_line((Tile(bar),)),
        )
        if len(line) <= screen.width:
            return [line]
    return screen.prose(wording.headline(report, screen.symbol), Role.PLAIN)


# The groups, beside the triangle


def _overview(report: Tilings, screen: Screen, above: int, below: int) -> tuple[list[Line], bool]:
    """Lay out the groups and the triangle, and tell whether that draws every tiling.

    `above` and `below` count the lines of the headline and of the cut. The cut is kept in view if
    that leaves room for two lines of each group.
    """
    strip = report.strip
    height = screen.height - above
    cut_in_view = height - below >= 2 * len(strip.groups) + _NOTE_LINES
    if cut_in_view:
        height -= below
    triangle, width = _triangle_beside(strip, screen, height)
    notes = _group_notes(strip, width)
    everything = _groups(strip, width, None)
    if strip.is_listed and len(everything) + len(notes) <= screen.height - above:
        return _with_triangle(strip, everything + notes, triangle, width, screen), True
    way = paragraph(_way_to_all(report, screen, cut_in_view=cut_in_view), width, Role.LINK)
    rows = 1
    while rows < height and len(_groups(strip, width, rows + 1)) + len(notes + way) <= height:
        rows += 1
    left = _groups(strip, width, rows) + notes
    # The way to all the tilings must be in view, even where the groups run off the panel.
    left = left + way if len(left + way) <= height else way + left
    return _with_triangle(strip, left, triangle, width, screen), False


def _way_to_all(report: Tilings, screen: Screen, *, cut_in_view: bool) -> str:
    """Say how to see every tiling drawn."""
    if report.strip.is_listed and report.strip.total is not None:
        total = wording.number(report.strip.total)
        what = f"all {total}" if cut_in_view else f"the cut and all {total}"
        return f"Scroll for {what}."
    return f"All are drawn up to n = {report.listed_to}; {screen.key('go-to')} sets n."


def _triangle_beside(strip: Strip, screen: Screen, height: int) -> tuple[list[Line], int]:
    """Return the triangle, if its whole diagonal fits beside the groups, and the groups' width."""
    if strip.triangle:
        least = max(*map(len, _groups(strip, 0, 1)), _LEAST_GROUPS_WIDTH)
        triangle = triangle_lines(strip, screen.width - least - len(_GAP), height)
        width = screen.width - max(map(len, triangle)) - len(_GAP)
        marks = sum(role is Role.MARK for line in triangle for _, role in line)
        if width >= least and marks == len(strip.groups):
            return triangle, width
    return [], screen.width


def _with_triangle(
    strip: Strip, groups: list[Line], triangle: list[Line], width: int, screen: Screen
) -> list[Line]:
    """Set `triangle` beside the groups. If it is empty, any triangle goes below them."""
    if not triangle:
        below = triangle_lines(strip, screen.width, screen.height) if strip.triangle else []
        return [*groups, Line(), *below] if below else groups
    column = min(max(map(len, groups)) + 2 * len(_GAP), width)
    pairs = zip_longest(groups, triangle, fillvalue=Line())
    return [Line(left.left(column), _GAP, right) for left, right in pairs]


def _group_notes(strip: Strip, width: int) -> list[Line]:
    total = paragraph(wording.group_sum(strip) or "", width, Role.PLAIN)
    return total + paragraph(wording.group_reason(strip) or "", width)


def _groups(strip: Strip, width: int, most_rows: int | None) -> list[Line]:
    """Draw each group after its count, in at most `most_rows` rows, under a line of headings."""
    if not strip.groups:
        return []
    cells = [[note("bars"), note("ways")]]
    for group in strip.groups:
        cells.append([Line(str(group.bars)), Line((wording.number(group.count), Role.D))])
    heading, *labels = columns(cells, "rr", gap=1)
    lines = [heading]
    for label, group in zip(labels, strip.groups, strict=True):
        room = width - len(label) - len(_GAP)
        if 0 < width < len(label) + len(_GAP) + strip.length + len(_more()):
            lines += [label, *_drawn(group, width, most_rows)]
            continue
        first, *others = _drawn(group, room, most_rows)
        lines.append(Line(label, _GAP, first))
        lines += [Line(" " * len(label), _GAP, row) for row in others]
    return lines


def _more() -> Line:
    return note(" …")


def _drawn(group: Group, width: int, most_rows: int | None) -> list[Line]:
    """Fill rows with a group's tilings. The last ends in dots if some are left out."""
    length = sum(tile.length for tile in group.listed[0])
    across = max((width - len(_more()) + len(_GAP)) // (length + len(_GAP)), 1)
    shown = group.listed if most_rows is None else group.listed[: across * most_rows]
    starts = range(0, len(shown), across)
    rows = [joined(_GAP, map(strip_line, shown[start : start + across])) for start in starts]
    if len(shown) != group.count.value:
        rows[-1] = Line(rows[-1], _more())
    return rows


def _gallery(strip: Strip, screen: Screen) -> Iterator[Line]:
    for group in strip.groups:
        count = wording.number(group.count)
        yield from screen.heading(f"With {wording.bars_label(group)}: {count}")
        yield from _drawn(group, screen.width, None)


# A strip that cannot be drawn


def _undrawn(report: Tilings, screen: Screen) -> Iterator[Line]:
    strip = report.strip
    if strip.length >= 0:
        if report.is_unfinished:
            yield note("Counting…")
        rows = [
            [wording.bars_label(group), wording.binomial(group), wording.number(group.count)]
            for group in strip.groups
        ]
        yield from _equations([(note(label), sides) for label, *sides in rows], screen.width)
        yield from screen.prose(wording.long_strip_note(report))
    if report.listed_to:
        way = f"All are drawn from n = 0 to {report.listed_to}; {screen.key('go-to')} sets n."
        yield from screen.prose(way, Role.LINK)


def _example(report: Tilings, screen: Screen) -> Iterator[Line]:
    if (strip := report.example) is None:
        return
    yield from screen.heading(f"A short strip: {wording.total_equation(strip, screen.symbol)}")
    triangle, width = _triangle_beside(strip, screen, screen.height)
    groups = _groups(strip, width, None) + _group_notes(strip, width)
    yield from _with_triangle(strip, groups, triangle, width, screen)


# The cut


def _cut(strip: Strip, cut: Cut, screen: Screen) -> Iterator[Line]:
    yield from screen.heading(wording.cut_title(cut, plain=screen.plain))
    yield from screen.prose(wording.cut_reason(cut))
    rows = []
    for case in cut.cases:
        label = note(wording.case_label(case))
        if case.example is not None:
            drawing = strip_line(case.example, cut.halves[0])
            labelled = Line(drawing, _GAP, label)
            label = labelled if len(labelled) <= screen.width else drawing
        rows.append((label, wording.case_sides(case, screen.symbol)))
    yield from _equations(rows, screen.width)
    yield from screen.prose(wording.omitted_cases(cut))
    yield from screen.prose(wording.cut_sum(strip, cut, screen.symbol), Role.D)


def _equations(rows: Sequence[tuple[Line, list[str]]], width: int) -> list[Line]:
    """Lay out labels, each with the sides of an equation: in columns if that fits, or wrapped."""
    count = max((len(sides) for _, sides in rows), default=0)
    cells = []
    for label, (first, *others) in rows:
        blanks = [Line()] * (count - 1 - len(others))
        cells.append([Line(label, " "), Line(first), *(Line(f"= {s}") for s in others), *blanks])
    aligned = columns(cells, "l" * (count + 1), gap=1) if rows else []
    if all(len(line) <= width for line in aligned):
        return aligned
    lines = []
    for label, sides in rows:
        equation = paragraph(" = ".join(sides), width - len(_GAP), Role.PLAIN)
        lines += [label, *(Line(_GAP, line) for line in equation)]
    return lines
