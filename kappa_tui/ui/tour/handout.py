"""Writes a tour as a document. This runs in a worker.

For each slide of the tour, called a beat, the document has the caption and what the screen shows.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.basics.limits import MAX_ORDER
from kappa_tui.engine.basics.progress import report
from kappa_tui.engine.reports.family import LEAST_ORDER, d_summary, family_row, growth_points
from kappa_tui.engine.reports.formulas import formulas
from kappa_tui.engine.reports.plans import plan
from kappa_tui.engine.reports.roots import root_report
from kappa_tui.engine.reports.steps import Opening, step_page
from kappa_tui.engine.reports.table.results import BuiltInColumn, ColumnCells
from kappa_tui.engine.sequences.roots import RootLocation
from kappa_tui.jobs.tasks.formulas import formulas_of
from kappa_tui.jobs.tasks.table import built_in_cells
from kappa_tui.jobs.tasks.user_columns import user_cells
from kappa_tui.notation.building import N
from kappa_tui.notation.tree import Listing, Words
from kappa_tui.ui.claims import claim_blocks
from kappa_tui.ui.plots.catalogue import plot_kind
from kappa_tui.ui.state import Stage, View
from kappa_tui.ui.tour.beats import Beat
from kappa_tui.writing.definitions import cut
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
    Picture,
    Prose,
    Quote,
)
from kappa_tui.writing.formats.documents import document_text
from kappa_tui.writing.formats.lines import Line
from kappa_tui.writing.formats.notes import Note
from kappa_tui.writing.formats.numbers import count_text, decimal_text, index_text
from kappa_tui.writing.formats.pages import Page
from kappa_tui.writing.formulas.root_formulas import floor_section
from kappa_tui.writing.formulas.sections import formula_blocks
from kappa_tui.writing.rules import rule_with_start
from kappa_tui.writing.steps.derivation import Derivation
from kappa_tui.writing.steps.documents import step_blocks
from kappa_tui.writing.steps.reasons import given_text
from kappa_tui.writing.table.cells import cell_text
from kappa_tui.writing.table.decimal_point import DecimalPoint
from kappa_tui.writing.table.screen import built_in_shown, heading_formula

_ROWS_BEFORE = 5
_LISTED_ROOTS = 6
_FAMILY_ROWS = 11


def _table(beat: Beat) -> Iterator[Block]:
    """Show the rows that lead up to the beat's index, in the columns introduced so far."""
    state = beat.state
    upto = Stage.RULE if beat.setup.plain else beat.setup.upto
    start = state.definition.offset
    first = max(state.n - _ROWS_BEFORE, start) if state.n >= start else state.n
    indices = range(first, max(state.n, first + _ROWS_BEFORE) + 1)
    built_in = built_in_cells(state.definition, indices, state.modulus)
    own = [user_cells(state.definition, text, indices, state.modulus) for text in state.columns]
    introduced = built_in_shown(with_kappa=upto.has(Stage.KAPPA), with_d=upto is Stage.ALL)
    shown = [column for column in built_in if column.name in introduced]
    shown += [column for column in own if not column.error]
    headings = [N, *map(heading_formula, shown)]
    grid_columns = [[Line(index_text(n)) for n in indices]]
    for column in shown:
        texts = [_cell_shown(beat, column, n) for n in indices]
        point = DecimalPoint.of(texts)
        grid_columns.append([Line(text, " " * point.spaces_after(text)) for text in texts])
    rows = list(zip(*grid_columns, strict=True))
    yield Grid(rows, "r" * len(headings), headings)
    for column in own:
        if column.error:
            yield Quote(f"(The column {column.name} is left out: {column.error})")


def _cell_shown(beat: Beat, column: ColumnCells, n: int) -> str:
    """Write a cell. If answers are hidden, only the terms before the beat's index are given."""
    is_answer = column.name is not BuiltInColumn.A or n >= beat.state.n
    return "?" if beat.setup.hide_answers and is_answer else cell_text(column.cells[n], 20)


def _steps(beat: Beat) -> Iterator[Block]:
    """Show the beat's step, after the results of those that lead up to it."""
    term = (beat.state.sequence, beat.state.n, beat.state.modulus, beat.setup.order)
    planned = plan(*term)
    if given := given_text(planned):
        yield Prose("This term is given." if beat.setup.hide_answers else given)
        return
    index = min(beat.setup.step or 0, planned.length) - 1
    derivation = Derivation(planned, 70)
    *earlier, step = step_page(*term, range(max(index - 4, min(index, 0)), index + 1))
    yield from (
        Equation(derivation.result(each)) for each in earlier if not isinstance(each, Opening)
    )
    yield from step_blocks(derivation, step, hidden=beat.setup.hide_answers)


def _formulas(beat: Beat) -> Iterator[Block]:
    if not beat.setup.hide_answers:
        formula_report = formulas_of(beat.state.definition, beat.state.n)
        yield from formula_blocks(formula_report, plain=beat.setup.plain)


def _compare(beat: Beat) -> Iterator[Block]:
    """Say how much work each method does. Times are left out, as they differ on every machine."""
    state = beat.state
    planned = plan(state.sequence, state.n, state.modulus, beat.setup.order)
    count = abs(planned.exponent)
    if planned.exponent > 0:  # Going forward, the initial values cover the first N − 1 indices.
        count = max(count - (state.sequence.order - 1), 0)
    yield Prose(
        f"Iteration applies the rule {count_text(count)} times. "
        f"The κ method takes {planned.length - 1:,} squarings and products."
    )
    if not beat.setup.hide_answers:
        yield from islice(floor_section(formulas(state.sequence, state.n)), 1, None)


def _roots(beat: Beat) -> Iterator[Block]:
    analysis = root_report(beat.state.sequence, 6, beat.setup.reciprocal)
    circle = [(math.cos(k * math.tau / 120), math.sin(k * math.tau / 120)) for k in range(120)]
    points = [
        (root.point.real, root.point.imag) for root in analysis.roots if abs(root.point) < 1e6
    ]
    yield Picture([points], ("real part", "imaginary part"), guide=circle, one_scale=True)
    inside = sum(1 for root in analysis.roots if root.place is RootLocation.INSIDE)
    yield Prose(f"Of the {len(analysis.roots):,} roots, the unit circle has {inside:,} inside it.")
    upper = [root for root in analysis.roots if not root.value.imag.startswith("-")][:_LISTED_ROOTS]
    yield Grid(
        [
            [Line("x"), Line("|x|")],
            *([Line("≈ ", decimal_text(r.value, pair=True)), Line("≈ ", r.size)] for r in upper),
        ],
        "ll",
    )


def _plots(beat: Beat) -> Iterator[Block]:
    if not beat.setup.hide_answers:
        yield from plot_kind(beat.setup.plot, beat.state).handout(beat.state)


def _claims(beat: Beat) -> Iterator[Block]:
    for text in beat.state.claims:
        if beat.setup.hide_answers:
            yield Quote(f"True or false?  {cut(text, 400)}")
        else:
            yield from claim_blocks(beat.state, text)


def _family(beat: Beat) -> Iterator[Block]:
    """Show the rows around the beat's N, and the growth of each."""
    state, current = beat.state, beat.state.sequence.order
    first = max(min(current - _FAMILY_ROWS // 2, MAX_ORDER + 1 - _FAMILY_ROWS), LEAST_ORDER)
    orders = range(first, first + _FAMILY_ROWS)
    rows = [list(line) for line in zip(*headings(state.n, state.modulus), strict=True)]
    for order in orders:
        d_text = "?"
        if not (beat.setup.hide_answers or beat.setup.plain):
            d_text = cell_text(d_summary(order, state.n, state.modulus), 20)
        rows.append(row_cells(order, family_row(order, places_to_tell_apart(current)), d_text))
    if beat.setup.plain:
        rows = list(map(plain_columns, rows))
    else:
        yield Prose(family_title(state.n, state.modulus))
    yield Grid(rows, "r" * len(rows[0]))
    yield Prose(PLAIN_LEGEND if beat.setup.plain else LEGEND)
    yield Picture([growth_points(orders)], ("N", "the growth"))


_VIEWS = dict(
    zip(View, (_table, _steps, _compare, _formulas, _roots, _plots, _family), strict=True)
)
"""For each panel, the function that gives its content as blocks of a document."""


def _blocks(beats: Iterable[tuple[int, Beat]], count: int) -> Iterator[Block]:
    for number, beat in beats:
        report("writing", number / count)
        state = beat.state
        yield Quote(f"{number}. {beat.title}", heading=True)
        yield Quote(beat.caption)
        modulo = "" if state.modulus is None else f"modulo {index_text(state.modulus)}"
        if state.definition.text is not None:
            yield Quote(cut(state.definition.text, 400))
        rule = rule_with_start(state.sequence, 60, 50)
        yield Equation(Listing((rule, Words(modulo))) if modulo else rule)
        try:
            yield from list(_VIEWS[beat.setup.view](beat))
        except KappaError as error:  # The screen would show the same reason.
            yield Quote(f"({error})")
        yield from _claims(beat)


def _document(beats: Sequence[Beat], with_answers: bool, title: str) -> Iterator[Block]:
    if title:
        yield Quote(title, heading=True)
    yield from _blocks(enumerate(beats, 1), len(beats))
    answered = [
        (number, replace(beat, setup=replace(beat.setup, hide_answers=False)))
        for number, beat in enumerate(beats, 1)
        if beat.setup.hide_answers
    ]
    if with_answers and answered:
        yield Quote("Answers", heading=True)
        yield from _blocks(answered, len(beats))


def handout(
    beats: Sequence[Beat], as_latex: bool, with_answers: bool = False, title: str = ""
) -> Iterator[str | Note]:
    """Yield the document in pieces, as LaTeX or as plain text, and any notes for its author.

    `with_answers` adds a key to the beats whose answers are hidden.
    """
    blocks = _document(beats, with_answers, title)
    return document_text(blocks, "latex" if as_latex else "text", Page())
