"""Proofs of inequalities between C-finite sequences, or between quotients of them.

The sign of left − right is that of its numerator times that of its denominator. From some index
on, dominant terms make both periodic, as they do for whatever else must not be 0. So one period
decides all the later indices. The earlier ones are compared too: a whole stretch at once where
balls show that no sign changes in it, and otherwise one by one, exactly.

|x| is the larger of x and −x. So |x| − y has the larger of the signs of x − y and −x − y, and
y − |x| has the smaller of those of y − x and y + x. That needs no signs of x itself.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import count, islice
from math import lcm, prod
from typing import NamedTuple

from gmpy2 import mpz

from kappa_tui.engine.algebra.cfinite import CFiniteSequence
from kappa_tui.engine.algebra.quotients import SequenceQuotient
from kappa_tui.engine.algebra.reals.eventual_signs import MAX_CLASSES, EventualSigns
from kappa_tui.engine.algebra.reals.numbers import real_sign
from kappa_tui.engine.basics.errors import FormulaError, FormulaLimitError, LimitError
from kappa_tui.engine.basics.work_budget import FULL_BUDGET, STEP, side_budget, spend
from kappa_tui.engine.questions.proving.inequality_results import Bars, Dominance, Row, Sweep, Tail
from kappa_tui.engine.questions.proving.shown_values import shown_value
from kappa_tui.engine.questions.proving.verdicts import IndexRange, NoNumber, ShownValue

MAX_COMPARISONS = 20_000
"""The most single indices and stretches that are compared before the signs have settled."""
_SHORT_RANGE = 12
"""A range of at most this many indices needs no argument, and this many rows are shown."""
_SHOWN_DISTANCE = 10_000
"""Rows further than this from the start of the sequence may be too long to work out for show."""


@dataclass(frozen=True)
class Inequality:
    """That left − right has one of some signs, at each n of a range at which both are defined."""

    left: SequenceQuotient
    right: SequenceQuotient
    signs: frozenset[int]
    indices: IndexRange
    bars: Bars = Bars.NEITHER
    """The side, if any, that stands for the absolute value of the quotient above."""

    def differences(self) -> list[SequenceQuotient]:
        """Return left − right, with x and then −x in place of a side |x|."""
        plain = self.left + -self.right
        if self.bars is Bars.NEITHER:
            return [plain]
        total = self.left + self.right
        return [plain, -total if self.bars is Bars.LEFT else total]

    def row(self, n: int) -> Row:
        """Return the values at an index where both are defined."""
        left = _shown(self.left, n, has_bars=self.bars is Bars.LEFT)
        return Row(n, left, _shown(self.right, n, has_bars=self.bars is Bars.RIGHT))


def _shown(side: SequenceQuotient, n: int, *, has_bars: bool) -> ShownValue:
    """Return the value of a side. Balls may have decided an index at which it is out of reach."""
    try:
        with side_budget(FULL_BUDGET // 2):
            value = side.value(n)
            return shown_value(value * mpz(real_sign(value)) if has_bars else value)
    except LimitError:
        return NoNumber("too long to work out")


class _Run(NamedTuple):
    """The indices first, first + step, … up to `last`, at all of which the outcome is the same."""

    first: int
    last: int | None
    step: int
    holds: bool | None
    """None if a side is undefined."""

    def lowest(self, indices: IndexRange) -> int | None:
        """Return the lowest member that is not excluded."""
        n = next(n for n in count(self.first, self.step) if n not in indices.excluded)
        return n if self.last is None or n <= self.last else None

    def highest(self, indices: IndexRange) -> int | None:
        """Return the highest member that is not excluded, or None if there is no end."""
        if self.last is None:
            return None
        top = self.last - (self.last - self.first) % self.step
        return next(n for n in count(top, -self.step) if n not in indices.excluded)


class _Comparer:
    """Finds the outcome of an inequality on stretches of indices."""

    def __init__(self, claim: Inequality) -> None:
        self._claim = claim
        self._fractions = [
            [part for part in (each.numerator, each.denominator) if part is not None]
            for each in claim.differences()
        ]
        self._factors = [factor for fraction in self._fractions for factor in fraction]
        sides = claim.left, claim.right
        self._divisors = [
            *(divisor for side in sides for divisor in side.divisors),
            *(divisor for side in sides for part in side.parts for divisor in part.divisors),
        ]
        self._parts = [part for side in sides for part in side.parts]
        self._signs: dict[CFiniteSequence, EventualSigns] = {}
        self._period = 1
        self._regular_from = max(each.regular_from for each in (*self._parts, *self._factors))
        self.comparisons = 0

    def settle(self) -> Dominance:
        """Find the eventual sign of each sequence that the outcome depends on."""
        needed = dict.fromkeys([*self._factors, *self._divisors])
        signs = {sequence: EventualSigns(sequence) for sequence in needed}
        period = lcm(*(each.certificate.period for each in signs.values()))
        if period > MAX_CLASSES:
            raise FormulaLimitError(f"needs more than {MAX_CLASSES} residue classes for its signs")
        self._signs, self._period = signs, period
        since = max(self._regular_from, *(each.certificate.since for each in signs.values()))
        runs = self._uniform_runs(since, None)
        assert runs is not None
        outcomes = {run.holds for run in runs} - {None}
        tail = Tail.MIXED if outcomes else Tail.UNDEFINED
        if len(outcomes) == 1:
            tail = Tail.HOLDS if True in outcomes else Tail.FAILS
        differences = (tuple(signs[part].certificate for part in each) for each in self._fractions)
        return Dominance(tuple(differences), self._claim.bars, since, tail)

    def blocks(self, first: int, last: int | None) -> Iterator[list[_Run]]:
        """Cover a stretch by blocks of runs, lowest first. An endless one must be settled."""
        if last is not None and last < first:
            return
        if (runs := self._uniform_runs(first, last)) is not None:
            self._count()
            yield runs
            return
        assert last is not None
        if first == last:
            self._count()
            yield [_Run(first, last, 1, self._exactly_at(first))]
            return
        middle = (first + last) // 2
        yield from self.blocks(first, middle)
        yield from self.blocks(middle + 1, last)

    def _count(self) -> None:
        self.comparisons += 1
        if self.comparisons > MAX_COMPARISONS:
            raise FormulaLimitError(
                f"needs more than {MAX_COMPARISONS:,} comparisons before a dominant term takes over"
            )

    def _uniform_runs(self, first: int, last: int | None) -> list[_Run] | None:
        """Return a run for each residue class, if no sign changes within any of them."""
        if not self._signs or first < self._regular_from:
            return None
        runs = []
        for n in range(first, first + self._period):
            if last is not None and n > last:
                break
            spend(STEP)
            signs: dict[CFiniteSequence, int] = {}
            for sequence, eventual in self._signs.items():
                if (sign := eventual.between(n, last)) is None:
                    return None
                signs[sequence] = sign
            holds = self._holds(signs.__getitem__)
            is_defined = all(signs[divisor] for divisor in self._divisors)
            runs.append(_Run(n, last, self._period, holds if is_defined else None))
        return runs

    def _exactly_at(self, n: int) -> bool | None:
        claim = self._claim
        if n not in claim.indices or not (claim.left.is_defined(n) and claim.right.is_defined(n)):
            return None
        return self._holds(lambda factor: real_sign(factor.term(n)))

    def _holds(self, sign_of: Callable[[CFiniteSequence], int]) -> bool:
        signs = [prod(map(sign_of, fraction)) for fraction in self._fractions]
        return (max(signs) if self._claim.bars is Bars.LEFT else min(signs)) in self._claim.signs


class _Findings:
    """What the blocks so far have shown. They have to come in rising order."""

    def __init__(self, claim: Inequality) -> None:
        self._claim = claim
        self.first_defined: int | None = None
        self.failure: Row | None = None
        self.has_gaps = False
        self.holds_from: int | None = None
        """The first index after every failure at which it holds, or one of that block."""

    def take(self, block: list[_Run]) -> None:
        """Take in the runs of one block."""
        indices = self._claim.indices
        starts = [(n, run) for run in block if (n := run.lowest(indices)) is not None]
        defined = [n for n, run in starts if run.holds is not None]
        if self.first_defined is None:
            self.first_defined = min(defined, default=None)
        for _, run in starts:
            if run.holds is None and self.first_defined is not None:
                end = run.highest(indices)
                self.has_gaps = self.has_gaps or end is None or end > self.first_defined
        failing = [(n, run) for n, run in starts if run.holds is False]
        if not failing:
            if self.holds_from is None:
                self.holds_from = min(defined, default=None)
            return
        if self.failure is None:
            self.failure = self._claim.row(min(n for n, _ in failing))
        self.holds_from = None
        ends = [run.highest(indices) for _, run in failing]
        if None not in ends:
            after = max(end for end in ends if end is not None) + 1
            later = (
                run._replace(first=max(n, after + (n - after) % run.step)).lowest(indices)
                for n, run in starts
                if run.holds
            )
            self.holds_from = min((n for n in later if n is not None), default=None)


def sweep(claim: Inequality) -> Sweep:
    """Prove or refute an inequality whose range has a first index."""
    first, last = claim.indices.first, claim.indices.last
    assert first is not None
    comparer, findings = _Comparer(claim), _Findings(claim)
    dominance = _dominance(comparer, None if last is None else last - first + 1)
    if dominance is not None and last is not None and last < dominance.since:
        dominance = None
    early_last = last if dominance is None else dominance.since - 1
    assert early_last is not None
    try:
        for block in comparer.blocks(first, early_last):
            findings.take(block)
    except FormulaLimitError:
        if findings.failure is None:
            raise
        findings.holds_from, findings.has_gaps = None, findings.has_gaps or _may_have_gaps(claim)
    comparisons, comparer.comparisons = comparer.comparisons, 0
    if dominance is not None:
        for block in comparer.blocks(max(first, dominance.since), last):
            findings.take(block)
    holds_from = findings.holds_from
    if holds_from is not None and findings.failure is not None and holds_from == last:
        holds_from = None  # That it holds at the last index alone is not worth saying.
    early = range(0) if holds_from is None else range(holds_from, early_last + 1)
    return Sweep(
        claim.indices,
        dominance,
        findings.first_defined,
        findings.failure,
        holds_from,
        findings.has_gaps,
        early,
        _rows(claim, early),
        comparisons,
    )


def _may_have_gaps(claim: Inequality) -> bool:
    sides = claim.left, claim.right
    return any(side.divisors or side.numerator.divisors for side in sides)


def _dominance(comparer: _Comparer, length: int | None) -> Dominance | None:
    """Settle the signs, unless a finite range is short, or has to do without."""
    if length is not None and length <= _SHORT_RANGE:
        return None
    try:
        return comparer.settle()
    except (FormulaError, LimitError):
        if length is None or length > MAX_COMPARISONS:
            raise
        return None


def _rows(claim: Inequality, early: range) -> tuple[Row, ...]:
    start = claim.left.numerator.start
    return tuple(
        claim.row(n)
        for n in islice(early, _SHORT_RANGE)
        if n in claim.indices
        and abs(n - start) <= _SHOWN_DISTANCE
        and claim.left.is_defined(n)
        and claim.right.is_defined(n)
    )
