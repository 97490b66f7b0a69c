"""The proof of a claim in several variables: a rule for each of them, and the grid."""

from collections.abc import Iterator

from kappa_tui.engine.arithmetic.summary import Summary
from kappa_tui.engine.questions.proving.grids import Axis, GridResult, grid_size
from kappa_tui.engine.sequences.recurrence import count_word
from kappa_tui.reading.claims.claim import Relation
from kappa_tui.reading.proving.judgements import ShownLink
from kappa_tui.writing.formats.blocks import Block, Equation, Grid, Prose
from kappa_tui.writing.formats.lines import Line, Role
from kappa_tui.writing.formats.numbers import index_text
from kappa_tui.writing.proofs.identities import ROUNDED_VALUES, identity_blocks, rule_equation
from kappa_tui.writing.proofs.phrases import modulo, point_text, value_text


def grid_blocks(grid: GridResult, link: ShownLink) -> Iterator[Block]:
    """Yield the rules, why the grid is enough, and the comparisons on it."""
    is_divisibility = link.relation is Relation.DIVIDES
    opening = "Proof. "
    if grid.is_cleared:
        opening += "Multiply both sides by the denominators. "
    for axis in grid.axes:
        subject = "the right side obeys" if is_divisibility else "both sides obey"
        yield from _axis_blocks(
            axis, opening, subject, is_alone=len(grid.axes) == 1 and grid.free_variable is None
        )
        opening = ""
    if grid.free_variable is not None:
        yield from _slice_blocks(grid, grid.free_variable)
        return
    if is_divisibility:
        finding = "The rules have whole coefficients, and each value here is a multiple"
    else:
        finding = f"The sides agree{modulo(link.modulus)} on all of it"
    shape = " × ".join(f"{len(axis.values):,}" for axis in grid.axes)
    yield Prose(f"So a grid of {shape} values fixes all the others. {finding}:")
    yield _table(grid, is_divisibility)
    if not all(isinstance(side, Summary) for row in grid.rows for side in (row.left, row.right)):
        yield ROUNDED_VALUES


def _axis_blocks(axis: Axis, opening: str, subject: str, *, is_alone: bool) -> Iterator[Block]:
    if axis.rule is None:
        yield Prose(f"{opening}The range of {axis.name} is short, so each value in it is tried.")
        return
    where = f"In {axis.name}"
    if axis.window_start is not None:
        where = f"From {axis.name} = {index_text(axis.window_start)} on"
    others = "" if is_alone else ", whatever the other letters are"
    yield Prose(f"{opening}{where}, {subject} this rule of order {len(axis.rule):,}{others}:")
    yield Equation(rule_equation(axis.rule, axis.name))


def _slice_blocks(grid: GridResult, free_variable: str) -> Iterator[Block]:
    size = grid_size(grid.axes)
    cases = "one case fixes" if size == 1 else f"{count_word(size)} cases fix"
    yield Prose(f"So {cases} all the others. Each is an identity in {free_variable} alone.")
    for point, proof in grid.slices:
        yield from identity_blocks(proof, free_variable, f"Case {point_text(point)}. ")
    if hidden := size - len(grid.slices):
        yield Prose(f"The other cases, {hidden:,} in all, were proved in the same way.")


def _table(grid: GridResult, is_divisibility: bool) -> Grid:
    sides = ["value"] if is_divisibility else ["left", "right"]
    headings = [*(axis.name for axis in grid.axes), *sides]
    rows = [[Line((heading, Role.NOTE)) for heading in headings]]
    for row in grid.rows:
        values = [row.left] if is_divisibility else [row.left, row.right]
        point = [Line(index_text(value)) for value in row.point.values()]
        rows.append([*point, *(Line((value_text(value), Role.A)) for value in values)])
    if hidden := grid_size(grid.axes) - len(grid.rows):
        gaps = [Line(("⋯", Role.NOTE))] * (len(headings) - 1)
        rows.append([*gaps, Line((f"{hidden:,} more", Role.NOTE))])
    return Grid(rows, "r" * len(headings))
