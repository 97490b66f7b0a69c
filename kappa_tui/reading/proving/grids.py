"""The prover for equations and congruences in several variables, and for divisibility by a number.

`kappa_tui.engine.questions.proving.grids` has the argument. It needs a uniform rule in each
variable, but one variable may go without. The rules of the others then leave finitely many
identities in that one alone, and each is proved by itself.
"""

from collections.abc import Iterator
from dataclasses import replace

from kappa_tui.engine.basics.errors import CheckFailedError, FormulaError, KappaError, LimitError
from kappa_tui.engine.questions.proving.grids import (
    MAX_VARIABLES,
    Axis,
    GridResult,
    GridRow,
    Zeros,
    axis,
    grid_points,
    grid_size,
)
from kappa_tui.engine.questions.proving.shown_values import shown_value
from kappa_tui.engine.questions.proving.verdicts import (
    Counterexample,
    OnlyWhere,
    Point,
    Status,
    Verdict,
)
from kappa_tui.reading.checking.relations import check_verdict
from kappa_tui.reading.claims.claim import Link, Relation, Variable
from kappa_tui.reading.grammar.tree import Node, ReadError, number
from kappa_tui.reading.parsed_questions import ParsedQuestion
from kappa_tui.reading.proving.fractions import cleared
from kappa_tui.reading.proving.identities import identity_result
from kappa_tui.reading.proving.point_values import PointValues, at_point
from kappa_tui.reading.proving.uniform_rules import UniformRules

_SHOWN_ROWS = 200
_SHOWN_SLICES = 4
_MAX_LISTED_VALUES = 50
"""A variable that has no rule is put on the grid with its whole range, if that is this short."""
_SAMPLE_OFFSETS = (0, 3, 1, 7, 2, 12, 5, 4, 9, 0, 6)
"""Distances from the grid, from which points are made for the check by direct evaluation."""


def prove_on_grid(
    link: Link, box: tuple[Variable, ...], question: ParsedQuestion
) -> Verdict | None:
    """Compare the sides on a grid that their rules reach every other point from."""
    names = [variable.name for variable in box]
    if link.relation is Relation.EQUAL and len(box) > 1:
        equation, zeros = cleared(link, names, question.scope), Zeros(link.modulus)
    elif link.relation is Relation.DIVIDES and link.left.names.isdisjoint(names):
        equation = Link(link.right, Relation.EQUAL, number(0, link.right.span))
        zeros = Zeros(abs(question.scope.whole(link.left)) or None, whole_only=True)
    else:
        return None
    with link.node.blamed():
        if len(box) > MAX_VARIABLES:
            raise FormulaError(f"has {len(box)} variables, and a proof has up to {MAX_VARIABLES}")
        comparison = _GridComparison(link, equation, zeros, box, question)
        verdict = comparison.verdict()
    vouched = comparison.samples() if verdict.status is Status.PROVED else ()
    check_verdict(verdict, link, vouched, question.sequences)
    return verdict


class _GridComparison:
    """The comparison of the sides of `equation`, from which `link` follows where it is defined."""

    def __init__(
        self,
        link: Link,
        equation: Link,
        zeros: Zeros,
        box: tuple[Variable, ...],
        question: ParsedQuestion,
    ) -> None:
        self._link, self._equation, self._zeros = link, equation, zeros
        self._box, self._question = box, question
        self._values = PointValues(question.scope)
        self._is_cleared = link.relation is Relation.EQUAL and equation is not link
        if self._is_cleared and link.modulus is not None:
            raise FormulaError("is a congruence with a quotient, in several variables")
        self._axes: list[Axis] = []
        self._free: Variable | None = None
        for variable in box:
            self._add_axis(variable)

    def _add_axis(self, variable: Variable) -> None:
        """Put a variable on the grid or, if it is the first that has no rule, leave it free."""
        sides = Node("sum", self._link.node.span, parts=self._equation.sides, signs=("+", "-"))
        first, last = variable.first, variable.last
        try:
            rule = UniformRules(variable.name, self._box, self._question.scope).rule(sides)
            self._axes.append(axis(variable.name, variable.indices, rule, self._zeros))
        except (ReadError, FormulaError):
            if first is not None and last is not None and last - first < _MAX_LISTED_VALUES:
                self._axes.append(Axis(variable.name, range(first, last + 1), None))
            elif self._free is None and not self._zeros.whole_only:
                self._free = variable
            else:
                raise

    def verdict(self) -> Verdict:
        """Prove or refute the link, or raise if the grid does neither."""
        result = GridResult(tuple(self._axes), self._is_cleared)
        if self._free is None:
            result, failures = self._compare_points(result)
        else:
            result, failures = self._compare_slices(result, self._free)
        only_where = OnlyWhere.DEFINED if self._is_cleared else None
        verdict = Verdict(Status.PROVED, result, grid_size(self._axes), only_where=only_where)
        if failures:
            failure = self._counterexample(failures)
            return replace(verdict, status=Status.REFUTED, counterexample=failure)
        if self._is_cleared and not any(map(self._sides_at, self.samples())):
            raise FormulaError("is undefined at every point that was tried")
        return replace(verdict, holds_from=self._box[0].first if len(self._box) == 1 else None)

    def _compare_points(self, result: GridResult) -> tuple[GridResult, list[Point]]:
        """Return the result with its rows, and the points at which the equation fails."""
        rows: list[GridRow] = []
        failures = []
        shown_modulus = None if self._zeros.whole_only else self._zeros.modulus
        for point in grid_points(self._axes):
            left, right = (self._values.value(side, point) for side in self._equation.sides)
            if left + right * -1 not in self._zeros:
                failures.append(point)
            elif len(rows) < _SHOWN_ROWS:
                shown = (shown_value(side, shown_modulus) for side in (left, right))
                rows.append(GridRow(point, *shown))
        return replace(result, rows=tuple(rows)), failures

    def _compare_slices(self, result: GridResult, free: Variable) -> tuple[GridResult, list[Point]]:
        """Return the result with its slices, and a point at which each false one fails.

        A slice with a gap proves nothing: at that value, the other rules would lack a zero.
        """
        slices = []
        failures: list[Point] = []
        has_gaps = False
        for point in grid_points(self._axes):
            sides = (at_point(side, point) for side in self._equation.sides)
            proof = identity_result(self._equation.with_sides(*sides), free, self._question)
            slices.append((point, proof))
            has_gaps = has_gaps or proof.has_gaps or proof.starts_late
            if proof.counterexample is not None:
                failures.append({**point, free.name: proof.counterexample.n})
        if has_gaps and not failures:
            raise FormulaError(f"may be undefined at some {free.name}, where a grid needs values")
        shown = tuple(slices[:_SHOWN_SLICES])
        return replace(result, free_variable=free.name, slices=shown), failures

    def _sides_at(self, point: Point) -> Counterexample | None:
        """Return the sides as they were written, if the claim is made for the point."""
        if not all(point[variable.name] in variable for variable in self._box):
            return None
        try:
            sides = [self._values.value(side, point) for side in self._link.sides]
        except (LimitError, CheckFailedError):
            raise
        except KappaError:  # A side is undefined.
            return None
        at = {variable.name: point[variable.name] for variable in self._box}
        return Counterexample(at, *(shown_value(side, self._link.modulus) for side in sides))

    def _counterexample(self, failures: list[Point]) -> Counterexample:
        """Return the nearest of the failures at which the link itself has a meaning."""
        nearest_first = sorted(failures, key=lambda point: sum(map(abs, point.values())))
        failure = next(filter(None, map(self._sides_at, nearest_first)), None)
        if failure is None:
            raise FormulaError("is undefined or not claimed at each point that would settle it")
        return failure

    def samples(self) -> Iterator[Point]:
        """Yield some points of the box, mostly beyond the grid and off its axes."""
        ends = {each.name: each.values.stop for each in self._axes}
        for turn in range(len(_SAMPLE_OFFSETS)):
            point = {}
            for place, variable in enumerate(self._box):
                offset = _SAMPLE_OFFSETS[(turn + 3 * place * (turn + 1)) % len(_SAMPLE_OFFSETS)]
                point[variable.name] = _sample(variable, ends.get(variable.name), offset)
            if all(point[variable.name] in variable for variable in self._box):
                yield point


def _sample(variable: Variable, grid_end: int | None, offset: int) -> int:
    """Return a value that is about `offset` away from the grid, and within the variable's ends."""
    first, last = variable.first, variable.last
    if first is None:
        return (offset if offset % 2 else -offset) if last is None else last - offset
    if last is None:
        return (first if grid_end is None else grid_end) + offset
    return first + offset % (last + 1 - first)
