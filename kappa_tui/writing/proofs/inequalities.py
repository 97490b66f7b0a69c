"""The proof of an inequality in one variable, or of whatever part of it is true."""

from collections.abc import Iterator

from kappa_tui.engine.arithmetic.summary import Summary
from kappa_tui.engine.questions.proving.inequality_results import (
    Bars,
    Dominance,
    InequalityResult,
    Sweep,
    Tail,
)
from kappa_tui.engine.questions.proving.verdicts import IndexRange, OnlyWhere
from kappa_tui.reading.claims.claim import Variable
from kappa_tui.writing.formats.blocks import Block, Grid, Prose
from kappa_tui.writing.formats.lines import Line, Role
from kappa_tui.writing.formats.numbers import index_text
from kappa_tui.writing.proofs.dominant_terms import sign_blocks
from kappa_tui.writing.proofs.identities import ROUNDED_VALUES
from kappa_tui.writing.proofs.phrases import proviso, range_text, value_text

_DIFFERENCES = {
    Bars.NEITHER: ["left − right"],
    Bars.LEFT: ["X − right", "−X − right"],
    Bars.RIGHT: ["left − X", "left + X"],
}
_LATE_FAILURES = {Tail.FAILS: "it never holds", Tail.MIXED: "it fails on a whole residue class"}


def _remarks(result: InequalityResult, n: str) -> Iterator[Block]:
    """Say where a claim is undefined at first, and where a false one holds."""
    upward, downward = result.upward, result.downward
    if upward is None or upward.first_defined is None:
        return
    if downward is not None:
        if downward.failure is not None:
            first = 1 - downward.failure.n
            excluded = upward.indices.excluded
            has_gaps = upward.has_gaps or downward.has_gaps
            stretch = _stretch(n, IndexRange(first, upward.indices.last, excluded), has_gaps)
            yield Prose(f"But it holds for {stretch}.")
        return
    assert upward.indices.first is not None
    if any(k in upward.indices for k in range(upward.indices.first, upward.first_defined)):
        yield Prose(f"Before {n} = {index_text(upward.first_defined)}, a side is undefined.")
    if upward.failure is not None:
        yield from _where_it_holds(upward, n)


def _where_it_holds(sweep: Sweep, n: str) -> Iterator[Block]:
    assert sweep.failure is not None
    assert sweep.first_defined is not None

    def stretch(first: int, last: int | None) -> str:
        return _stretch(n, IndexRange(first, last, sweep.indices.excluded), sweep.has_gaps)

    if sweep.holds_from is not None:
        yield Prose(f"But it holds for {stretch(sweep.holds_from, sweep.indices.last)}.")
    elif sweep.failure.n > sweep.first_defined:
        yield Prose(f"It holds for {stretch(sweep.first_defined, sweep.failure.n - 1)}.")
    dominance = sweep.dominance
    if sweep.indices.last is None and dominance is not None and dominance.tail in _LATE_FAILURES:
        since = index_text(max(dominance.since, sweep.failure.n))
        yield Prose(f"By its dominant terms, {_LATE_FAILURES[dominance.tail]} from {n} = {since}.")


def _stretch(n: str, indices: IndexRange, has_gaps: bool) -> str:
    return range_text(Variable(n, indices)) + proviso(OnlyWhere.DEFINED if has_gaps else None)


def inequality_blocks(result: InequalityResult, n: str, *, is_constant: bool) -> Iterator[Block]:
    """Yield what is known beyond the headline, and the proof of what holds to the range's end."""
    upward, downward = result.upward, result.downward
    if is_constant:
        if all(each is None or each.failure is None for each in (upward, downward)):
            yield Prose("Proof. The sign of the difference was worked out exactly.")
        return
    yield from _remarks(result, n)
    opening = "Proof. "
    if upward is not None and upward.holds_from is not None:
        yield from _proof(upward, n, opening)
        opening = "For the lower indices, put"
    elif downward is not None:
        opening += "Put"
    if downward is None or downward.holds_from is None:
        return
    if downward.failure is None:
        m = "k" if n == "m" else "m"
        lowest = index_text(downward.holds_from)
        yield from _proof(downward, m, f"{opening} {n} = −{m}, with {m} ≥ {lowest}. ")
    elif upward is not None and downward.failure.n != downward.indices.first:
        yield Prose("The lower indices, down to the failure, were compared too.")


def _proof(sweep: Sweep, n: str, opening: str) -> Iterator[Block]:
    early, dominance = sweep.early, sweep.dominance
    if dominance is None:
        yield Prose(f"{opening}The range is finite, and all of it was compared.")
    else:
        yield from _eventual_signs(dominance, n, opening)
        since = max(dominance.since, early.start)
        conclusion = f"That proves it from {n} = {index_text(since)} on."
        if early:
            indices = range_text(Variable(n, IndexRange(early.start, early.stop - 1)))
            conclusion += f" The sides were also compared at {indices}."
        yield Prose(conclusion)
    if sweep.rows:
        yield _grid(sweep, n)
    if not all(isinstance(side, Summary) for row in sweep.rows for side in row[1:]):
        yield ROUNDED_VALUES


def _eventual_signs(dominance: Dominance, n: str, opening: str) -> Iterator[Block]:
    if dominance.bars is not Bars.NEITHER:
        side = "left" if dominance.bars is Bars.LEFT else "right"
        opening += f"The {side} side is some |X|, which is the larger of X and −X. "
    for name, signs in zip(_DIFFERENCES[dominance.bars], dominance.differences, strict=True):
        if len(signs) == 1:
            yield from sign_blocks(signs[0], f"the difference {name}", n, opening)
        else:
            opening += f"Write {name} as one fraction, over the product of the denominators. "
            yield from sign_blocks(signs[0], "the numerator", n, opening)
            yield from sign_blocks(signs[1], "the denominator", n)
        opening = ""


def _grid(sweep: Sweep, n: str) -> Grid:
    rows = [[Line((heading, Role.NOTE)) for heading in (n, "left", "right")]]
    for row in sweep.rows:
        values = (Line((value_text(side), Role.A)) for side in (row.left, row.right))
        rows.append([Line(index_text(row.n)), *values])
    if hidden := sweep.early.stop - 1 - sweep.rows[-1].n:
        rows.append([Line(("⋯", Role.NOTE)), Line((f"{hidden:,} more", Role.NOTE)), Line()])
    return Grid(rows, "rrr")
