"""The tilings as blocks, for a handout in text or LaTeX."""

from collections.abc import Iterator

from kappa_tui.engine.reports.tilings.cuts import Cut
from kappa_tui.engine.reports.tilings.report import NoTilings, Strip, Tilings
from kappa_tui.writing.formats.blocks import Block, Grid, Prose, Statement, Strips
from kappa_tui.writing.formats.lines import Line
from kappa_tui.writing.tilings import triangle, wording

_MOST_DRAWN = 60
"""A strip with more tilings than this has only the first few of each group printed."""
_DRAWN_OF_A_GROUP = 3
_TRIANGLE_WIDTH, _TRIANGLE_HEIGHT = 56, 20


def tiling_blocks(
    report: Tilings | NoTilings, *, plain: bool = False, hidden: bool = False
) -> Iterator[Block]:
    """Yield the groups, the triangle and the cut or, if the answers are `hidden`, the question."""
    symbol = wording.count_symbol(plain=plain)
    if isinstance(report, NoTilings):
        yield Prose(wording.no_tilings(report, symbol))
        return
    strip = report.strip
    if hidden:
        yield Prose(wording.question(report, symbol))
        if strip.typical:
            yield Strips("Here is one:", [strip.typical])
        return
    yield Prose(wording.headline(report, symbol))
    yield from map(Prose, wording.caveats(report, symbol))
    if 0 <= strip.length <= report.longest_drawn:
        yield from _short_strip(strip)
    elif strip.length > 0:
        for group in strip.groups:
            count = f"{wording.binomial(group)} = {wording.number(group.count)}"
            yield Statement(f"With {wording.bars_label(group)}: {count}")
        yield Prose(wording.long_strip_note(report))
    if report.cut is not None:
        yield from _cut(strip, report.cut, symbol)
    yield from map(Prose, wording.remarks(report))


def _short_strip(strip: Strip) -> Iterator[Block]:
    is_few = strip.is_listed and sum(len(group.listed) for group in strip.groups) <= _MOST_DRAWN
    for group in strip.groups:
        drawn = group.listed if is_few else group.listed[:_DRAWN_OF_A_GROUP]
        caption = f"With {wording.bars_label(group)}: {wording.number(group.count)}"
        yield Strips(caption if len(drawn) == group.count.value else f"{caption}, such as", drawn)
    if total := wording.group_sum(strip):
        yield Statement(total)
    if strip.triangle:
        yield Prose(f"The counts lie on a diagonal of {triangle.TITLE}, shown here in brackets.")
        yield _triangle(strip)
    if reason := wording.group_reason(strip):
        yield Prose(reason)


def _triangle(strip: Strip) -> Grid:
    columns = triangle.column_count(strip, _TRIANGLE_WIDTH)
    rows = []
    for row in triangle.shown_rows(strip, columns, _TRIANGLE_HEIGHT):
        if row is None:
            cells = ["…"]
        else:
            marked = triangle.marked_column(strip, row)
            cells = [f"row {row}"]
            for column, entry in enumerate(strip.triangle[row][:columns]):
                cells.append(f"[{entry}]" if column == marked else str(entry))
            if row >= columns:
                cells.append("…")
        rows.append([*map(Line, cells), *[Line()] * (columns + 2 - len(cells))])
    return Grid(rows, "l" + "r" * (columns + 1))


def _cut(strip: Strip, cut: Cut, symbol: str) -> Iterator[Block]:
    yield Statement(wording.cut_reason(cut))
    for case in cut.cases:
        equation = " = ".join(wording.case_sides(case, symbol))
        caption = f"{wording.case_label(case).capitalize()}: {equation}"
        yield Strips(caption, [] if case.example is None else [case.example], cut.halves[0])
    if omitted := wording.omitted_cases(cut):
        yield Prose(omitted)
    yield Statement(wording.cut_sum(strip, cut, symbol))
