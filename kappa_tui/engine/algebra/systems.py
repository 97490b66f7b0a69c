"""From rules and some values to sequences.

The rules are stepped forwards. A value that is missing goes along as an unknown, and a value that
is given later on becomes an equation for the unknowns.
"""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import takewhile

from flint import fmpq_poly
from gmpy2 import mpz

from kappa_tui.engine.algebra import bounds
from kappa_tui.engine.algebra.made import Made, latest
from kappa_tui.engine.basics.allowance import STEP, spend
from kappa_tui.engine.basics.errors import KappaError, LimitError
from kappa_tui.engine.basics.numbers import (
    Number,
    bit_size,
    exact,
    from_flint,
    from_polynomial,
    to_flint,
    to_polynomial,
)
from kappa_tui.engine.sequences.recurrence import Recurrence, count_word
from kappa_tui.engine.sequences.starts import following, shortest, started

Place = tuple[str, int]
"""A sequence's name, with an index or a shift."""

MAX_RULES = 20
MAX_SPAN = 100_000


class ContradictionError(KappaError):
    def __init__(self, place: Place) -> None:
        super().__init__(f"{place_text(place)} contradicts the rule")
        self.place = place


@dataclass(frozen=True)
class Rule:
    """name(n) = Σ weight · other(n + shift) + added(n), from n = `since` if that is stated."""

    name: str
    taps: Mapping[Place, Number]
    added: Made | None = None
    since: int | None = None

    @cached_property
    def order(self) -> int:
        return max([0, *(-shift for _, shift in self.taps)])


def place_text(place: Place) -> str:
    return f"{place[0]}({mpz(place[1])})"


class _Stepper:
    """A value is a polynomial whose coefficient of x^k is the weight of the k-th unknown."""

    def __init__(self, rules: Sequence[Rule], given: Mapping[Place, Number], first: int) -> None:
        self._rules, self._given, self._first = {rule.name: rule for rule in rules}, given, first
        self._values: dict[Place, fmpq_poly | None] = {}
        self._pivots: dict[int, fmpq_poly] = {}
        self.overriding: set[Place] = set()
        self.unknowns: list[Place] = []
        self.equations = 0

    def value(self, place: Place) -> fmpq_poly:
        if place not in self._values:
            self._values[place] = None
            self._values[place] = self._worked_out(place)
        if (value := self._values[place]) is None:
            raise KappaError(f"{place_text(place)} needs itself: solve each rule for one term")
        return value

    def _worked_out(self, place: Place) -> fmpq_poly:
        (name, n), given = place, self._given.get(place)
        rule = self._rules[name]
        spend(STEP * (4 + 4 * len(rule.taps)))
        applies = n - rule.order >= self._first and (rule.since is None or n >= rule.since)
        if given is not None and (not applies or (place in self.overriding and rule.since is None)):
            return to_polynomial([given])
        if not applies:
            self.unknowns.append(place)
            return bounds.ONE.left_shift(len(self.unknowns))
        value = to_polynomial([rule.added.rational(n)] if rule.added else [])
        for (other, shift), weight in rule.taps.items():
            earlier = self.value((other, n + shift))
            spend(bounds.weight(earlier) + bit_size(weight))
            value += earlier * to_flint(weight)
        if given is None:
            return value
        self.equations += 1
        if (rest := self.reduced(value - to_flint(given))).degree() == 0:
            raise ContradictionError(place)
        if rest:
            self._pivots[rest.degree()] = rest / rest[rest.degree()]
        return to_polynomial([given])

    def reduced(self, value: fmpq_poly) -> fmpq_poly:
        while (pivot := self._pivots.get(value.degree())) is not None:
            spend(2 * (bounds.weight(value) + bounds.weight(pivot)))
            value -= pivot * value[value.degree()]
        return value

    def run(self, last: int) -> None:
        for n in range(self._first, last + 1):
            for name in self._rules:
                self.value((name, n))

    def number(self, place: Place) -> Number:
        if (value := self.reduced(self.value(place))).degree() < 1:
            return from_flint(value[0])
        free = [each for k, each in enumerate(self.unknowns, 1) if k not in self._pivots]
        if (missing := len(self.unknowns) - self.equations) <= 0:
            raise KappaError(f"these values do not fix the sequence: {place_text(free[0])} is free")
        more = "one more value is" if missing == 1 else f"{count_word(missing)} more values are"
        raise KappaError(f"{more} needed, such as {place_text(free[0])}")


def _determinant(rules: Sequence[Rule]) -> tuple[fmpq_poly, int]:
    """Return a rule that each sequence of a system obeys, and how far its rows reach in all."""
    rows, reach = [], 0
    for rule in rules:
        top = max([0, *(shift for _, shift in rule.taps)])
        bounds.check_bound(reach := reach + top + rule.order)
        row = {each.name: [exact(0)] * (top + rule.order + 1) for each in rules}
        row[rule.name][top] = exact(1)
        for (name, shift), weight in rule.taps.items():
            row[name][top - shift] -= weight
        spend(STEP * len(rules) * (top + rule.order))
        rows.append(list(map(to_polynomial, row.values())))
    previous = bounds.ONE
    while len(rows) > 1:  # Bareiss's elimination, in which every division is exact.
        pivot = rows.pop(next((k for k, row in enumerate(rows) if row[0]), 0))
        spend(4 * len(rows) ** 2 * max(map(bounds.weight, pivot)))
        rows = [
            [(a * pivot[0] - row[0] * b) // previous for a, b in zip(row, pivot, strict=True)][1:]
            for row in rows
        ]
        previous = pivot[0] or bounds.ONE
    if not (found := rows[0][0]):
        raise KappaError("these rules repeat each other, so they do not fix the sequences")
    lowest = next(k for k in range(len(found)) if found[k])
    return bounds.normal(found.right_shift(lowest)), reach


def solve(
    rules: Sequence[Rule], given: Mapping[Place, Number], first: int, name: str
) -> Recurrence:
    """Return the sequence `name`, from the index `first` on.

    Values that follow each other from the start stand as they are, and a rule with no stated range
    takes over after them. One rule keeps its order, plus that of what it adds.
    """
    if len(rules) > MAX_RULES:
        raise LimitError(f"a system has at most {MAX_RULES} rules")
    own, reach = _determinant(rules)
    additions = [rule.added for rule in rules if rule.added is not None]
    extra = bounds.of_sum(made.rule for made in additions)
    bounds.check_bound(own.degree() + extra.degree())
    settled = latest(*(made.since for made in additions))
    starts = [
        max(first + rule.order, first if rule.since is None else rule.since) for rule in rules
    ]
    last = max(*starts, *(n + 1 for _, n in given), first if settled is None else settled)
    last += extra.degree() + (2 * reach if len(rules) > 1 else 0) - 1
    if last - first > MAX_SPAN:
        raise LimitError(
            f"the values and ranges of a definition lie within {MAX_SPAN:,} of its start"
        )
    stepper = _Stepper(rules, given, first)
    for each in {each for each, _ in given}:
        run = itertools.count(min(n for other, n in given if other == each))
        stepper.overriding.update(takewhile(given.__contains__, ((each, n) for n in run)))
    stepper.run(last)
    if stepper.unknowns and len(rules) > 1:  # One sequence's values may have to fix another's.
        (stepper := _Stepper(rules, given, first)).run(last)
    values = [stepper.number((name, n)) for n in range(first, last + 1)]
    rule = from_polynomial(-own * extra)[1:]
    found = started(rule, values, first, closed=settled is not None)
    return found if len(rules) == 1 else shortest(found)


def multiplying(
    factor: Number,
    exponents: Sequence[Number],
    given: Mapping[Place, Number],
    start: Place,
    since: int | None,
) -> Recurrence:
    """Return the sequence a(n) = factor · Π a(n − u)^exponent, from the term `start` on.

    Dividing by the same rule one place earlier removes the factor, and raises the order by one.
    """
    (name, first), order = start, len(exponents)
    values = [
        given[name, n] for n in takewhile(lambda n: (name, n) in given, itertools.count(first))
    ]
    if len(values) < max(len(given), order, 0 if since is None else since - first):
        missing = place_text((name, first + len(values)))
        raise KappaError(f"{missing} is needed: a product rule takes its values one after another")
    taps = [(u, weight) for u, weight in enumerate(exponents, 1) if weight]
    for k in range(len(values) if since is None else max(since - first, order), len(values)):
        if (product := following(taps, values, k, True)) is None or values[k] != factor * product:
            raise ContradictionError((name, first + k))
    if factor != 1:
        if not all(values[-order:]):
            raise KappaError("a product rule with a constant factor cannot start from a zero")
        values.append(exact(factor * following(taps, values, len(values), True)))
        exponents = from_polynomial(to_polynomial([exact(-1), *exponents]) * bounds.CONSTANT)[1:]
    return started(exponents, values, first, product=True)
