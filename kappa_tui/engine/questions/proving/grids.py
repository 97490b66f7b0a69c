"""Proofs of identities in several variables, by comparing the sides on a finite grid.

Suppose that in each variable the difference of the sides obeys a linear rule, which is the same
whatever the other variables are. Let the rules have the orders B₁, B₂, …, and let the difference be
0 on a grid of B₁ × B₂ × … neighbouring points. Each line of the grid in the first direction then
has B₁ zeros in a row, so its rule makes the whole line 0. Now each line in the second direction has
B₂ zeros in a row, whatever the first variable is, and so on, until the whole box is covered.

The same goes for being a multiple of a number, as long as the rules keep such multiples.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from math import gcd, prod

from flint import fmpq_poly
from gmpy2 import mpq

from kappa_tui.engine.algebra.algebraic import Scalar, rational
from kappa_tui.engine.basics.errors import FormulaError, FormulaLimitError
from kappa_tui.engine.basics.numbers import Number
from kappa_tui.engine.questions.proving.identity_results import IdentityResult
from kappa_tui.engine.questions.proving.verdicts import Evidence, IndexRange, Point, ShownValue
from kappa_tui.engine.sequences import annihilators
from kappa_tui.engine.sequences.residues import residue

MAX_VARIABLES = 6
"""The most variables of a claim that is proved."""
MAX_GRID_POINTS = 20_000
"""The most points on a grid."""


@dataclass(frozen=True)
class UniformRule:
    """A rule in one variable, which is the same for all values of the others."""

    annihilator: fmpq_poly
    valid_from: int | None = None
    """The value of the variable from which the rule holds, or None for everywhere."""


@dataclass(frozen=True)
class Zeros:
    """The values of the difference at which a claim holds: 0, or the multiples of a modulus."""

    modulus: int | None = None
    whole_only: bool = False
    """Whether only whole multiples count. Otherwise 5/2 is one of 5, as it is 0 modulo 5."""

    def __contains__(self, value: Scalar) -> bool:
        if self.modulus is None:
            return bool(value == 0)
        if self.whole_only:
            return bool((mpq(rational(value)) / self.modulus).denominator == 1)
        return bool(residue(rational(value), self.modulus) == 0)

    def are_kept_by(self, annihilator: fmpq_poly) -> bool:
        """Tell whether a rule makes nothing but such values out of such values."""
        if self.modulus is None:
            return True
        denominator = int(annihilator.denom())
        return denominator == 1 if self.whole_only else gcd(denominator, self.modulus) == 1


@dataclass(frozen=True)
class Axis:
    """The values that one variable takes on a grid, and why they are enough."""

    name: str
    values: range
    rule: tuple[Number, ...] | None
    """The coefficients of its rule, or None if `values` is the variable's whole range."""
    window_start: int | None = None
    """Where the rule starts, if that is after the first of the values."""


@dataclass(frozen=True)
class GridRow:
    """The two sides at one point of a grid."""

    point: Point
    left: ShownValue
    right: ShownValue


@dataclass(frozen=True)
class GridResult(Evidence):
    """A grid, and the first of the comparisons on it."""

    axes: tuple[Axis, ...]
    is_cleared: bool
    """Whether both sides were multiplied by the denominators."""
    rows: tuple[GridRow, ...] = ()
    free_variable: str | None = None
    """A variable that has no axis. At each point of the grid, an identity in it is left."""
    slices: tuple[tuple[Point, IdentityResult], ...] = ()
    """The first of those identities, each with its own proof."""


def axis(name: str, indices: IndexRange, rule: UniformRule, zeros: Zeros) -> Axis:
    """Return the values of a variable from which its rule reaches all the others in its range."""
    length = max(rule.annihilator.degree(), 1)
    coefficients = annihilators.rule_coefficients(rule.annihilator)
    first, last = indices.first, indices.last
    if first is None:
        backwards = annihilators.of_multisection(rule.annihilator, -1)
        if rule.valid_from is not None or not zeros.are_kept_by(backwards):
            raise FormulaError(f"has a rule in {name} that does not run backwards")
        first = 0 if last is None else last + 1 - length
    start = first if rule.valid_from is None else max(first, rule.valid_from)
    if indices.first is not None and last is not None and last < start + length:
        return Axis(name, range(first, last + 1), None)
    if not zeros.are_kept_by(rule.annihilator):
        raise FormulaError(f"has a rule in {name} whose fractions do not keep multiples")
    return Axis(name, range(first, start + length), coefficients, None if start == first else start)


def grid_size(axes: Sequence[Axis]) -> int:
    """Return the number of points on a grid."""
    return prod(each.values.stop - each.values.start for each in axes)


def grid_points(axes: Sequence[Axis]) -> Iterator[Point]:
    """Yield the points of a grid, or raise if there are too many."""
    if (size := grid_size(axes)) > MAX_GRID_POINTS:
        count = f"{size:,}" if size < 10**12 else "over 10^12"
        raise FormulaLimitError(f"needs {count} points, and a grid has up to {MAX_GRID_POINTS:,}")
    names = [each.name for each in axes]
    for values in product(*(each.values for each in axes)):
        yield dict(zip(names, values, strict=True))
