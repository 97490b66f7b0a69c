"""The panels Compare, Formulas, Roots, Plots and Family in a handout."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import islice

from kappa_tui.engine.basics.limits import MAX_ORDER
from kappa_tui.engine.methods.floor import FloorForm
from kappa_tui.engine.reports.family import LEAST_ORDER, d_summary, family_row, growth_points
from kappa_tui.engine.reports.formulas import Floor, formulas
from kappa_tui.engine.reports.plans import plan
from kappa_tui.engine.reports.roots import RootReport, root_report
from kappa_tui.engine.reports.tilings.report import Tilings, tilings_of
from kappa_tui.engine.sequences.roots import RootLocation
from kappa_tui.jobs.tasks.formulas import formulas_of
from kappa_tui.notation.building import ZERO, equal
from kappa_tui.notation.tree import NumberText, Words
from kappa_tui.ui.plots.catalogue import plot_kind
from kappa_tui.ui.state import PlotName, State
from kappa_tui.ui.tour.beats import Beat
from kappa_tui.ui.tour.handout.facts import (
    WORKING_LINES,
    Content,
    Fact,
    Writer,
    about_sequence,
    d_fact,
)
from kappa_tui.ui.tour.handout.table import TERM
from kappa_tui.writing.family import (
    LEGEND,
    PLAIN_LEGEND,
    family_title,
    headings,
    places_to_tell_apart,
    plain_columns,
    row_cells,
)
from kappa_tui.writing.formats.blocks import (
    Block,
    Equation,
    Grid,
    Heading,
    Picture,
    Prose,
    Quote,
    Room,
    block_lines,
)
from kappa_tui.writing.formats.lines import Line, Role, highlighted
from kappa_tui.writing.formats.maths.polynomials import polynomial
from kappa_tui.writing.formats.numbers import count_text, subscripted
from kappa_tui.writing.formulas import solution
from kappa_tui.writing.formulas.root_formulas import floor_section
from kappa_tui.writing.formulas.sections import formula_blocks
from kappa_tui.writing.table.cells import cell_text
from kappa_tui.writing.tilings.documents import tiling_blocks

_WIDTH = 70
_ROOT_PLACES = 6
_LISTED_ROOTS = 6
_FARTHEST_ROOT = 1e6
"""A root further out than this would squeeze all the others into one dot."""
_CIRCLE = [(math.cos(k * math.tau / 120), math.sin(k * math.tau / 120)) for k in range(120)]
_FAMILY_ROWS = 11


def _nothing(_beat: Beat) -> Content:
    yield from ()


# Compare


def _methods(beat: Beat, *, hidden: bool) -> Content:
    """Say how much work each method does. Times are left out, as they differ on every machine."""
    state = beat.state
    planned = plan(state.sequence, state.n, state.modulus, beat.setup.order)
    count = abs(planned.exponent)
    if planned.exponent > 0:  # Going forward, the initial values cover the first N − 1 indices.
        count = max(count - (state.sequence.order - 1), 0)
    yield Prose(
        f"To reach {subscripted('a', state.n)}, iteration applies the rule {count_text(count)} "
        f"times. The κ method takes {planned.length - 1:,} squarings and products."
    )
    report = formulas(state.sequence, state.n)
    if not isinstance(floor := report.floor, Floor):
        yield Prose(f"There is no floor formula here: {floor}.")
        return
    yield Prose("In the floor formula, ⌊x + ½⌋ is x rounded to the nearest integer.")
    if floor.form is not FloorForm.ROOTS:
        letter = "φ" if floor.form is FloorForm.BINET else "ε"
        yield Prose(f"Here {letter} = 1/δ ≈ {root_report(report.linear, _ROOT_PLACES).growth}.")
    if hidden:
        report = replace(report, floor=replace(floor, rounded=None))
    yield from islice(floor_section(report), 1, None)  # The first block is a heading.


def _compare(beat: Beat) -> Content:
    yield from TERM.shown(beat)
    yield from _methods(beat, hidden=False)


def _compare_question(beat: Beat) -> Content:
    yield from _methods(beat, hidden=True)
    yield from TERM.question(beat)


# Formulas


def _sections(blocks: Iterable[Block]) -> list[list[Block]]:
    """Split blocks before each heading."""
    sections: list[list[Block]] = []
    for block in blocks:
        if isinstance(block, Heading) or not sections:
            sections.append([])
        sections[-1].append(block)
    return sections


def _under_the_beat(section: Iterable[Block]) -> Iterator[Block]:
    """Turn headings into plain words, so that they are not taken for the titles of beats."""
    for block in section:
        yield Quote(f"{block.text}:") if isinstance(block, Heading) else block


def _is_highlighted(section: Iterable[Block], phrases: tuple[str, ...]) -> bool:
    lines = (highlighted(line, phrases) for line in block_lines(section, _WIDTH))
    return any(role is Role.MARK for line in lines for _, role in line)


def _formulas(beat: Beat) -> Content:
    """Show the section that the panel opens on, and any other that the beat highlights."""
    report = formulas_of(beat.state.definition, beat.state.n)
    first, *others = _sections(formula_blocks(report, plain=beat.setup.plain))
    yield about_sequence(replace(beat.state, modulus=None), "the formula for aₙ")
    if beat.state.modulus is not None:
        yield Prose("The formulas are exact: the modulus is not applied.")
    yield from _under_the_beat(first)
    for section in others:
        if _is_highlighted(section, beat.setup.highlight):
            yield from _under_the_beat(section)


def _formulas_question(_beat: Beat) -> Content:
    yield Prose("Find a formula for aₙ.")
    yield Room(3 * WORKING_LINES)


def _formulas_answer(beat: Beat) -> Content:
    yield from _formulas(replace(beat, setup=replace(beat.setup, highlight=())))
    report = formulas_of(beat.state.definition, beat.state.n)
    if report.letter == "a" or not beat.setup.plain:  # Otherwise the working is about D.
        yield from _under_the_beat(solution.working(report))


# Roots


def _roots_picture(report: RootReport, *, by_angle: bool) -> Picture:
    if by_angle:
        points = [(root.angle, report.order * root.log_size) for root in report.roots]
        level = [(float(angle), 0.0) for angle in range(-180, 181, 3)]
        axes = ("angle in degrees", "N·log|x|, which is below 0 inside the unit circle")
        return Picture([points], axes, guide=level)
    near = [root.point for root in report.roots if abs(root.point) < _FARTHEST_ROOT]
    points = [(point.real, point.imag) for point in near]
    return Picture([points], ("real part", "imaginary part"), guide=_CIRCLE, one_scale=True)


def _roots(beat: Beat) -> Content:
    report = root_report(beat.state.sequence, _ROOT_PLACES, beat.setup.reciprocal)
    terms = list(enumerate(report.polynomial))
    written = polynomial(terms[::-1] if report.reciprocal else terms, "x").within(_WIDTH)
    inside = sum(1 for root in report.roots if root.place is RootLocation.INSIDE)
    yield Prose(f"The unit circle holds {inside:,} of the {len(report.roots):,} roots of")
    yield Equation(equal(written, ZERO))
    yield _roots_picture(report, by_angle=beat.setup.by_angle)
    upper = [root for root in report.roots if not root.value.imag.startswith("-")]
    rows = [
        [root.value.real, f"±{root.value.imag}" if root.value.imag != "0" else "", root.size]
        for root in upper[:_LISTED_ROOTS]
    ]
    if len(upper) > _LISTED_ROOTS:
        rows.append(["⋯", "", ""])
    yield Prose("Rounded, they are:")
    cells = [[Line(text.replace("-", "−")) for text in row] for row in rows]
    yield Grid(cells, "rrr", [Words("real part"), Words("imaginary part"), NumberText("|x|")])


def _roots_question(beat: Beat) -> Content:
    """Show the roots, since the screen does not hide them."""
    yield from _roots(beat)
    yield Room(WORKING_LINES)


# Plots


def _has_answers(beat: Beat) -> bool:
    """Tell whether the screen hides the plot, or a part of it, along with the answers."""
    is_of_residues = beat.setup.plot is PlotName.GROWTH and beat.state.modulus is not None
    return is_of_residues or beat.setup.plot is PlotName.COLUMNS


def _plot(beat: Beat) -> Content:
    yield from plot_kind(beat.setup.plot, beat.state).handout(beat.state, plain=beat.setup.plain)
    if _has_answers(beat):
        yield about_sequence(beat.state, f"the plot of {_plotted(beat)}")


def _plotted(beat: Beat) -> str:
    return ", ".join(beat.state.columns) if beat.setup.plot is PlotName.COLUMNS else "aₙ"


def _plot_question(beat: Beat) -> Content:
    if _has_answers(beat):
        yield Quote(f"Plot {_plotted(beat)} against n.")
        yield Room(2 * WORKING_LINES)
    else:
        yield from _plot(beat)
        yield Room(WORKING_LINES)


def _plot_answer(beat: Beat) -> Content:
    if _has_answers(beat):
        yield from _plot(beat)


def _tilings(beat: Beat) -> Content:
    """Show the tilings. In a key, the counts of the cut's pieces are working, and no answers."""
    report = tilings_of(beat.state.sequence, beat.state.n, beat.state.modulus)
    yield from tiling_blocks(report, plain=beat.setup.plain)
    if not isinstance(report, Tilings) or report.strip.total is None:
        return
    counts = {report.strip.length: report.strip.total}
    if report.cut is not None and not beat.setup.hide_answers:
        for case in report.cut.cases:
            counts.update(zip(case.lengths, case.factors, strict=True))
    exact = replace(beat.state, modulus=None)
    yield from (d_fact(exact, length, cell_text(count)) for length, count in counts.items())


def _tilings_question(beat: Beat) -> Content:
    report = tilings_of(beat.state.sequence, beat.state.n, beat.state.modulus)
    yield from tiling_blocks(report, plain=beat.setup.plain, hidden=True)
    yield Room(2 * WORKING_LINES)


# Family


def _family_fact(state: State, order: int, value: str) -> Fact:
    """Return the fact that D, at the state's index and under the rule of this order, is `value`."""
    coefficients = (1, *[0] * (order - 2), 1)
    name = subscripted("D", state.n)
    return Fact((coefficients, name), state.modulus, f"{name} for N = {order}", value)


def _family(beat: Beat, *, hidden: bool = False) -> Content:
    """Show the rows around the beat's N, and the growth of each."""
    state, current = beat.state, beat.state.sequence.order
    first = max(min(current - _FAMILY_ROWS // 2, MAX_ORDER + 1 - _FAMILY_ROWS), LEAST_ORDER)
    orders = range(first, first + _FAMILY_ROWS)
    titles = [f"{upper} {lower}".strip() for upper, lower in headings(state.n, state.modulus)]
    rows = []
    for order in orders:
        d_text = "?"
        if not (hidden or beat.setup.plain):
            d_text = cell_text(d_summary(order, state.n, state.modulus), 20)
            yield _family_fact(state, order, d_text)
        rows.append(row_cells(order, family_row(order, places_to_tell_apart(current)), d_text))
    if beat.setup.plain:
        titles, rows = plain_columns(titles), list(map(plain_columns, rows))
    else:
        yield Prose(family_title(state.n, state.modulus))
    yield Grid(rows, "r" * len(titles), list(map(Words, titles)))
    yield Prose(PLAIN_LEGEND if beat.setup.plain else LEGEND)
    if not beat.setup.hide_answers:  # A question needs the room, and its answer has no use for it.
        yield Picture([growth_points(orders)], ("N", "growth"))


def _family_question(beat: Beat) -> Content:
    yield from _family(beat, hidden=True)
    if not beat.setup.plain:
        yield Prose("Complete the table. D obeys the rule, and is 1 from n = 0 to n = N − 1.")
    yield Room(2 * WORKING_LINES)


def _family_answer(beat: Beat) -> Content:
    if not beat.setup.plain:  # The plain view has no D, which is all that is hidden.
        yield from _family(beat)


COMPARE = Writer(_compare, _compare_question, _compare)
FORMULAS = Writer(_formulas, _formulas_question, _formulas_answer)
ROOTS = Writer(_roots, _roots_question, _nothing)
PLOTS = Writer(_plot, _plot_question, _plot_answer)
TILINGS = Writer(_tilings, _tilings_question, _tilings)
FAMILY = Writer(_family, _family_question, _family_answer)
