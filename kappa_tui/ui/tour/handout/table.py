"""The Table panel in a handout: the rows that lead up to a beat's index. Also the term alone."""

from collections.abc import Iterator, Sequence

from kappa_tui.engine.arithmetic.rounded import RationalInterval
from kappa_tui.engine.arithmetic.summary import Summary
from kappa_tui.engine.reports.table.results import BuiltInColumn, ColumnCells
from kappa_tui.engine.sequences.recurrence import auxiliary, is_c_finite
from kappa_tui.jobs.tasks.table import built_in_cells
from kappa_tui.jobs.tasks.user_columns import remarks_on, user_cells
from kappa_tui.notation.building import N, equal
from kappa_tui.notation.tree import Formula, NumberText, Words
from kappa_tui.ui.state import Stage, State, View
from kappa_tui.ui.tour.beats import Beat
from kappa_tui.ui.tour.descriptions import mentions
from kappa_tui.ui.tour.handout.facts import (
    WORKING_LINES,
    Content,
    Fact,
    Writer,
    about_sequence,
    caption_on_paper,
    d_fact,
    kappa_fact,
    term_fact,
)
from kappa_tui.writing.formats.blocks import Block, Equation, Grid, Prose, Quote, Room
from kappa_tui.writing.formats.lines import Line
from kappa_tui.writing.formats.maths.symbols import term
from kappa_tui.writing.formats.maths.terminal import line_of
from kappa_tui.writing.formats.numbers import index_text, interval_text, subscripted
from kappa_tui.writing.rules import values_formula
from kappa_tui.writing.table.cells import cell_text
from kappa_tui.writing.table.cursor_line import cursor_line, source_rows
from kappa_tui.writing.table.decimal_point import DecimalPoint
from kappa_tui.writing.table.remarks import remark_wording
from kappa_tui.writing.table.screen import built_in_shown, heading_formula

_NEAR = 24
"""A table starts at the first term, if its beat's index is no further on than this."""
_ROWS_BEFORE = 12
"""How far any other table goes back."""
_LEAST_ROWS, _LEAST_ASKED_ROWS = 10, 6
_CELL_WIDTH, _TERM_WIDTH, _PAGE_WIDTH = 20, 50, 78
_COLUMN_GAP = 2
_PLACES = 6
"""The decimal places of a quotient, unless its column has one as small as `_SMALL`."""
_SMALL = 0.001

_WrittenColumn = tuple[Formula, list[Line]]
"""A heading, and the cells under it."""


def _indices(beat: Beat) -> range:
    """Return the rows to show, which are enough to see a pattern."""
    n, start = beat.state.n, beat.state.definition.offset
    first = start if n - start <= _NEAR else n - _ROWS_BEFORE
    if n <= start:  # Such a beat is about the terms before the start.
        first = n - 2
    least = _LEAST_ASKED_ROWS if beat.setup.hide_answers else _LEAST_ROWS
    return range(first, max(n + 1, first + least))


def _built_in(beat: Beat) -> list[BuiltInColumn]:
    """Return the columns that have been introduced by this beat.

    A question is only about a, and so is a table that stands beside the chosen panel.
    """
    setup = beat.setup
    is_only_about_a = setup.plain or setup.hide_answers or setup.view is not View.TABLE
    upto = Stage.RULE if is_only_about_a else setup.upto
    return built_in_shown(with_kappa=upto.has(Stage.KAPPA), with_d=upto is Stage.ALL)


def kappa_definition(state: State, *, with_d: bool = False) -> Prose:
    """Say what κ is, and perhaps D, for a reader who has only the sheet."""
    kappa = auxiliary(state.sequence)
    rule = "the same rule" if is_c_finite(state.sequence) else "the rule of the exponents"
    start = line_of(values_formula(kappa.alpha, kappa.offset, 4 * _PAGE_WIDTH, "κ"))
    text = f"The helper sequence κ obeys {rule}, from {start}."
    return Prose(f"{text} Dₙ is another name for κₙ₊₁." if with_d else text)


def _is_given(state: State, column: ColumnCells, n: int) -> bool:
    """Tell whether a question shows this cell: it is an earlier term, or an initial value."""
    return column.name is BuiltInColumn.A and (n < state.n or _is_initial(state, n))


def _is_initial(state: State, n: int) -> bool:
    return 0 <= n - state.definition.offset < len(state.definition.alpha)


def _fact(state: State, column: ColumnCells, n: int, value: str) -> Fact:
    if column.name is BuiltInColumn.A:
        return term_fact(state, n, value)
    if column.name is BuiltInColumn.KAPPA:
        return kappa_fact(state, n, value)
    if column.name is BuiltInColumn.D:
        return d_fact(state, n, value)
    name = f"{line_of(heading_formula(column))} at n = {index_text(n)}"
    return about_sequence(state, name, value)


def _cell_texts(column: ColumnCells, indices: Sequence[int]) -> dict[int, str]:
    """Write a column's cells, with no more decimal places than a reader of paper has use for."""
    cells = {n: column.cells[n] for n in indices}
    texts = {n: cell_text(cell, _CELL_WIDTH) for n, cell in cells.items()}
    quotients = {n: cell for n, cell in cells.items() if isinstance(cell, RationalInterval)}
    if any(0 < abs(cell.low) <= _SMALL for cell in quotients.values()):
        return texts
    return texts | {n: interval_text(cell, _PLACES) for n, cell in quotients.items()}


def _rows(beat: Beat, *, hidden: bool) -> Content:
    state, indices = beat.state, _indices(beat)
    built_in = built_in_cells(state.definition, indices, state.modulus)
    own = [user_cells(state.definition, text, indices, state.modulus) for text in state.columns]
    columns = [column for column in built_in if column.name in _built_in(beat)]
    columns += [column for column in own if not column.error]
    written: list[_WrittenColumn] = []
    for column in columns:
        shown = [n for n in indices if not hidden or _is_given(state, column, n)]
        values = _cell_texts(column, shown)
        yield from (_fact(state, column, n, value) for n, value in values.items())
        texts = [values.get(n, "?") for n in indices]
        cells = list(map(Line, DecimalPoint.of(texts).padded(texts)))
        written.append((heading_formula(column), cells))
    headings = "".join(str(line_of(heading)) for heading, _ in written)
    if "κ" in headings or "D" in headings:
        yield kappa_definition(state, with_d="D" in headings)
    yield from _grids((N, [Line(index_text(n)) for n in indices]), written)
    for column in own:
        if column.error:
            yield Quote(f"(The column {column.name} is left out: {column.error})")


def _grids(index: _WrittenColumn, columns: Sequence[_WrittenColumn]) -> Iterator[Grid]:
    """Set the columns in as many tables as the page's width calls for, each with the `index`."""

    def width(column: _WrittenColumn) -> int:
        heading, cells = column
        return max(map(len, [line_of(heading), *cells])) + _COLUMN_GAP

    tables: list[list[_WrittenColumn]] = []
    for column in columns:
        if not tables or sum(map(width, [*tables[-1], column])) > _PAGE_WIDTH:
            tables.append([index])
        tables[-1].append(column)
    for table in tables:
        headings, cells = zip(*table, strict=True)
        yield Grid(list(zip(*cells, strict=True)), "r" * len(table), headings)


def _term_at(state: State, n: int) -> Summary | None:
    terms, *_ = built_in_cells(state.definition, range(n, n + 1), state.modulus)
    cell = terms.cells[n]
    return cell if isinstance(cell, Summary) else None


def _term_by_the_rule(state: State) -> Content:
    """Show how the term comes from earlier ones, as the line under the app's table does."""
    if sources := source_rows(state.definition, state.n):
        terms = {n: _term_at(state, n) for n in (*sources, state.n)}
        line = cursor_line(state.definition, state.n, state.modulus, terms, _PAGE_WIDTH)
        yield Equation(NumberText(str(line)))


def _remarks(beat: Beat) -> Iterator[Block]:
    """Say what the user's columns were proved to be equal to."""
    for remark in remarks_on(beat.state.definition, beat.state.columns, beat.setup.plain).values():
        if wording := remark_wording(remark):
            yield Quote(f"Proved: {wording.sentence}.")


def _shown(beat: Beat) -> Content:
    yield from _rows(beat, hidden=False)
    yield from _term_by_the_rule(beat.state)
    yield from _remarks(beat)


def _question(beat: Beat) -> Content:
    state = beat.state
    has_other_gaps = bool(state.columns) or _indices(beat)[-1] > state.n
    is_asked_already = mentions(caption_on_paper(beat), state.n, "a")
    if _is_initial(state, state.n) or (is_asked_already and has_other_gaps):
        yield Prose("Complete the table.")
    elif has_other_gaps:
        yield Prose(f"Find {subscripted('a', state.n)}, and complete the table.")
    elif not is_asked_already:
        yield Prose(f"Find {subscripted('a', state.n)}.")
    yield from _rows(beat, hidden=True)
    yield Room(WORKING_LINES)


def _sign(state: State) -> str:
    return "=" if state.modulus is None else "≡"


def _term_shown(beat: Beat) -> Content:
    state = beat.state
    value = cell_text(_term_at(state, state.n), _TERM_WIDTH)
    yield term_fact(state, state.n, value)
    yield Equation(equal(term("a", state.n), NumberText(value), sign=_sign(state)))


def _term_asked(beat: Beat) -> Content:
    yield Equation(equal(term("a", beat.state.n), Words("?"), sign=_sign(beat.state)))
    yield Room(WORKING_LINES)


TABLE = Writer(_shown, _question, _shown)
TERM = Writer(_term_shown, _term_asked, _term_shown)
"""The term at the beat's index, for the screens that show it outside a table."""
