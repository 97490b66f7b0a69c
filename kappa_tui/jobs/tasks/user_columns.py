"""From the text of a user's column to its cells, and to a proved remark about it."""

import re
from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache

from gmpy2 import mpz

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.basics.work_budget import FULL_BUDGET, work_budget
from kappa_tui.engine.questions.columns import Column
from kappa_tui.engine.questions.kinds import kind_of
from kappa_tui.engine.questions.likeness import Likeness, likeness
from kappa_tui.engine.reports.table.columns import page, user_column
from kappa_tui.engine.reports.table.results import ColumnCells, Remark
from kappa_tui.engine.sequences.definitions import Definition
from kappa_tui.notation.tree import Subscript
from kappa_tui.reading.columns.questions import read_any_column, read_column
from kappa_tui.reading.columns.short_forms import short_form
from kappa_tui.reading.definitions.canonical_text import own_name
from kappa_tui.reading.definitions.reader import named_sequences
from kappa_tui.reading.grammar.typesetting import formula_in
from kappa_tui.reading.parsed_questions import sequences_of

_REMARK_BUDGET = FULL_BUDGET // 10
"""Nobody asks for a remark, so one that needs more work than this is left out."""
_SINGLE_TERM = re.compile(r"(\w+)\(n\)")


def user_cells(definition: Definition, text: str, rows: range, modulus: int | None) -> ColumnCells:
    """Read the expression `text`, and return its cells in these rows, or the error that it has."""
    is_quotient = False
    try:
        column = read_any_column(definition, text)
        is_quotient = isinstance(column, Column) and column.is_quotient
        (cells,) = page([user_column(column)], rows, modulus)
    except KappaError as error:
        return ColumnCells(text, {}, is_quotient=is_quotient, error=str(error))
    by_index = dict(zip(rows, cells, strict=True))
    return ColumnCells(text, by_index, formula_in(column.formula), is_quotient)


def remarks_on(
    definition: Definition, texts: tuple[str, ...], plain: bool
) -> dict[str, Remark | None]:
    """Return `remark_on` each of a table's columns, by its text."""
    return {
        text: remark_on(definition, text, texts[:place], plain) for place, text in enumerate(texts)
    }


@lru_cache(maxsize=32)
def remark_on(
    definition: Definition, text: str, before: tuple[str, ...], plain: bool = False
) -> Remark | None:
    """Return the shortest thing that a column is proved to equal, if there is one.

    A constant or a shift of one sequence comes first, then a short form in terms of a, and then a
    shift of a column `before` it. If `plain`, κ and D are no candidates, unless the user's own
    definition or columns have them.
    """
    alike = _likeness_remark(definition, text, before, plain)
    if alike is not None and _is_single_term(alike):
        return alike
    if (short := short_form(definition, text)) is None:
        return alike
    since = short.holds_from if short.is_late else None
    return Remark(short.column, mpz(0), short.form, 0, since, short.may_be_undefined)


def _is_single_term(remark: Remark) -> bool:
    """Tell whether a remark gives a constant or one term, and does not just repeat the column."""
    if remark.other is None:
        return True
    return isinstance(remark.other, Subscript) and remark.other != remark.formula


def _likeness_remark(
    definition: Definition, text: str, before: tuple[str, ...], plain: bool
) -> Remark | None:
    """Prove that a column is constant, or follows a, κ, D or a column `before` it, if it does."""
    names = ["a", *named_sequences(definition)] if plain else list(sequences_of(definition))
    names = list(filter(str.isalnum, names))  # The entries of a vector have no names of their own.
    others = []
    for other_text in dict.fromkeys([own_name(definition), *names, *before]):
        with suppress(KappaError):
            other = read_column(definition, other_text)
            if not other.may_be_undefined:
                others.append(other)
    with suppress(KappaError), work_budget(_REMARK_BUDGET):
        column = read_column(definition, text)
        if kind_of(column.top).is_c_finite:
            proved = likeness(column, [other.top for other in others])
            return None if proved is None else _remark(column, proved, others)
    return None


def _remark(column: Column, proved: Likeness, others: Sequence[Column]) -> Remark:
    """State a likeness in formulas. A single term takes the shift into its index, as a(n+3)."""
    other = None if proved.other is None else others[proved.other].formula
    shift = proved.shift
    if other is not None and shift and (term := _SINGLE_TERM.fullmatch(other)):
        other, shift = f"{term[1]}(n{shift:+})", 0
    return Remark(
        formula_in(column.formula),
        proved.constant,
        None if other is None else formula_in(other),
        shift,
        proved.since,
        column.may_be_undefined,
    )
