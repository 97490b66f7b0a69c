"""The names of a table's columns, and what a worker reports about them. This loads no FLINT."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum
from typing import TYPE_CHECKING

from kappa_tui.engine.basics.numbers import Number

if TYPE_CHECKING:
    from kappa_tui.engine.questions.columns import Cell
    from kappa_tui.notation.tree import Formula


class BuiltInColumn(Enum):
    """A column that every table has. Its value is its key in CSV and JSON."""

    A = "a"
    KAPPA = "kappa"
    D = "D"


ColumnName = BuiltInColumn | str
"""Identifies a column. One of the user's own goes by its expression, as that was typed."""


@dataclass(frozen=True)
class ColumnCells:
    """Some cells of one column, or the reason why it has none."""

    name: ColumnName
    cells: Mapping[int, "Cell"]
    """The cells by their index n."""
    formula: "Formula | None" = None
    """The user's expression as it was understood. It is None for a, κ, D, and after an error."""
    is_quotient: bool = False
    """Whether the column divides one sequence by another."""
    error: str = ""


@dataclass(frozen=True)
class Remark:
    """A proved fact about a column: it equals `other` at n + `shift`, plus `constant`."""

    formula: "Formula"
    """The column's own expression."""
    constant: Number
    other: "Formula | None"
    """The expression that it equals apart from the constant, or None if the column is constant."""
    shift: int
    since: int | None
    """The index from which this holds, or None if it holds from the column's start."""
    may_be_undefined: bool
    """Whether the column divides, so that it may lack a value at some n."""


@dataclass(frozen=True)
class ShortForm:
    """A proved identity: a column equals a short `form` in the terms of the user's sequence."""

    column: "Formula"
    form: "Formula"
    name: str
    """What the user calls the sequence."""
    variable: str
    holds_from: int
    is_late: bool
    """Whether the column has values before `holds_from`, from the sequence's start on."""
    may_be_undefined: bool
    """Whether the column divides, so that it may lack a value at some n."""
