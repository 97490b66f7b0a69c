"""From rules and some values to sequences.

The rules are stepped forwards. A value that is missing goes along as an unknown, and a value that
is given later on becomes an equation for the unknowns.
"""

import itertools
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import takewhile

from flint import fmpq_poly
from gmpy2 import mpz

from kappa_tui.engine.algebra.cfinite import CFiniteSequence, latest
from kappa_tui.engine.basics.errors import KappaError, LimitError
from kappa_tui.engine.basics.numbers import (
    Number,
    bit_size,
    exact,
    from_flint,
    to_flint,
    to_polynomial,
)
from kappa_tui.engine.basics.work_budget import STEP, spend
from kappa_tui.engine.sequences import annihilators
from kappa_tui.engine.sequences.recurrence import Recurrence, count_word
from kappa_tui.engine.sequences.starts import following, shortest, started

TermKey = tuple[str, int]
"""A sequence's name, with an index or a shift."""

MAX_RULES = 20
"""The most rules that may be coupled."""
MAX_SPAN = 100_000
"""How far from the start a value may be given, or a rule may begin."""
_ONE = fmpq_poly([1])


class UnderdeterminedError(KappaError):
    """A sequence that its rule and its values do not fix."""


class ContradictionError(KappaError):
    """A given value that the rule does not allow."""

    def __init__(self, term: TermKey) -> None:
        super().__init__(term)
        self.term = term

    def __str__(self) -> str:
        return (
            f"{term_text(self.term)} contradicts the rule: leave it out, or start the rule after it"
        )


@dataclass(frozen=True)
class Rule:
    """name(n) = Σ weight · other(n + shift) + added(n), from n = `since` if that is stated."""

    name: str
    taps: Mapping[TermKey, Number]
    """The weight of each term, by the name of its sequence and its shift."""
    added: CFiniteSequence | None = None
    since: int | None = None
    lead: int = 0
    """How far ahead of its variable the rule was written: 2 for a(n+2) = a(n+1) + a(n)."""

    @cached_property
    def order(self) -> int:
        """How many places the rule looks back."""
        return max([0, *(-shift for _, shift in self.taps)])

    def first_applied(self, first: int) -> int:
        """Return the first n that the rule can give, if the sequences start at `first`."""
        return max(first + self.order, first if self.since is None else self.since)

    def applies(self, n: int, first: int) -> bool:
        """Tell whether the rule gives the term n, if the sequences start at `first`."""
        return n >= self.first_applied(first)

    def taps_at(self, n: int) -> Mapping[TermKey, Number]:
        """Return the weight of each term that the rule uses at n. Here it is the same at all n."""
        return self.taps

    @property
    def is_formula(self) -> bool:
        """Whether it uses no other term."""
        return not self.taps

    @property
    def summed_from(self) -> int | None:
        """The first index of its sums over all earlier terms, if it has any."""
        return None


def term_text(term: TermKey) -> str:
    """Return a term as it is typed, such as a(3)."""
    name, n = term
    return f"{name}({mpz(n)})"


class _Stepper:
    """Works out the terms of a system in order, and solves for the values that are missing.

    A term is a linear form in those unknowns. It is held as a polynomial, whose constant is the
    known part and whose coefficient of x^k is the weight of the k-th unknown. The equations are
    kept in echelon form: each has its own last unknown, its pivot.
    """

    def __init__(
        self,
        rules: Sequence[Rule],
        given: Mapping[TermKey, Number],
        first: int,
        overriding: Collection[TermKey] = (),
    ) -> None:
        """The `overriding` values stand, in place of a rule that has no stated range."""
        self._rules = {rule.name: rule for rule in rules}
        self._given = given
        self._first = first
        self._overriding = overriding
        self._forms: dict[TermKey, fmpq_poly | None] = {}
        """None marks a term that is being worked out."""
        self._equation_by_pivot: dict[int, fmpq_poly] = {}
        self._equation_count = 0
        self.unknowns: list[TermKey] = []

    def run(self, last: int) -> None:
        """Work out every sequence up to the index `last`."""
        for n in range(self._first, last + 1):
            for name in self._rules:
                self._form((name, n))

    def number(self, term: TermKey) -> Number:
        """Return the value of a term, which the equations have to fix."""
        form = self._eliminated(self._form(term))
        if form.degree() < 1:
            return from_flint(form[0])
        numbered = enumerate(self.unknowns, 1)
        free = term_text(next(each for k, each in numbered if k not in self._equation_by_pivot))
        missing = len(self.unknowns) - self._equation_count
        if missing <= 0:
            raise UnderdeterminedError(
                f"these values do not fix the sequence: {free} is free, so give it a value"
            )
        more = "one more value is" if missing == 1 else f"{count_word(missing)} more values are"
        raise UnderdeterminedError(f"{more} needed, such as {free}")

    def _form(self, term: TermKey) -> fmpq_poly:
        if term not in self._forms:
            self._forms[term] = None
            self._forms[term] = self._worked_out(term)
        if (form := self._forms[term]) is None:
            raise KappaError(f"{term_text(term)} needs itself: solve each rule for one term")
        return form

    def _worked_out(self, term: TermKey) -> fmpq_poly:
        spend(4 * STEP)
        name, n = term
        rule, given = self._rules[name], self._given.get(term)
        applies = rule.applies(n, self._first)
        if given is None:
            return self._by_rule(rule, n) if applies else self._new_unknown(term)
        is_overridden = term in self._overriding and rule.since is None
        if applies and not is_overridden:
            self._add_equation(self._by_rule(rule, n) - to_flint(given), term)
        return to_polynomial([given])

    def _new_unknown(self, term: TermKey) -> fmpq_poly:
        self.unknowns.append(term)
        spend(STEP + 64 * len(self.unknowns))  # The form has a word for each unknown so far.
        return _ONE.left_shift(len(self.unknowns))  # x^k, for the k-th unknown.

    def _by_rule(self, rule: Rule, n: int) -> fmpq_poly:
        taps = rule.taps_at(n)
        spend(4 * STEP * len(taps))
        form = to_polynomial([] if rule.added is None else [rule.added.rational_term(n)])
        for (other, shift), weight in taps.items():
            earlier = self._form((other, n + shift))
            spend(annihilators.cost(earlier) + bit_size(weight))
            form += earlier * to_flint(weight)
        return form

    def _add_equation(self, form: fmpq_poly, term: TermKey) -> None:
        """Record that a form is 0, because of the value that is given for `term`."""
        self._equation_count += 1
        rest = self._eliminated(form)
        if rest.degree() == 0:  # No unknown is left, and the constant is not 0.
            raise ContradictionError(term)
        if rest:
            self._equation_by_pivot[rest.degree()] = rest / rest[rest.degree()]

    def _eliminated(self, form: fmpq_poly) -> fmpq_poly:
        """Take off multiples of the equations, until the form's last unknown is no pivot."""
        while (equation := self._equation_by_pivot.get(form.degree())) is not None:
            spend(2 * (annihilators.cost(form) + annihilators.cost(equation)))
            form -= equation * form[form.degree()]
        return form


def determinant_of(rules: Sequence[Rule]) -> tuple[fmpq_poly, int]:
    """Return the determinant of a system, and how many places its rules span between them.

    With x for one step back, the rules are M(x)·v = f, for the vector v of the sequences and the
    vector f of what they add. The adjugate of M turns that into det M(x)·v = adj M(x)·f. So the
    determinant turns each sequence into a combination of shifts of what is added.
    """
    rows, span = [], 0
    for rule in rules:
        ahead = max([0, *(shift for _, shift in rule.taps)])
        span += ahead + rule.order
        annihilators.check_bound(span)
        # Each row is multiplied by x^ahead, so that a term ahead of n needs no negative power.
        row = {each.name: [exact(0)] * (ahead + rule.order + 1) for each in rules}
        row[rule.name][ahead] = exact(1)
        for (name, shift), weight in rule.taps.items():
            row[name][ahead - shift] -= weight
        spend(STEP * len(rules) * (ahead + rule.order))
        rows.append(list(map(to_polynomial, row.values())))
    determinant = _bareiss(rows)
    if not determinant:
        raise KappaError(
            "these rules repeat each other, so they do not fix the sequences: replace one"
        )
    lowest = next(k for k in range(len(determinant)) if determinant[k])  # x only shifts a rule.
    return annihilators.normalised(determinant.right_shift(lowest)), span


def _bareiss(rows: list[list[fmpq_poly]]) -> fmpq_poly:
    """Return a determinant up to its sign, by Bareiss's elimination, whose divisions are exact."""
    previous_pivot = _ONE
    while len(rows) > 1:
        pivot, *pivot_row = rows.pop(next((k for k, row in enumerate(rows) if row[0]), 0))
        spend(4 * len(rows) ** 2 * max(map(annihilators.cost, [pivot, *pivot_row])))
        rows = [
            [(a * pivot - head * b) // previous_pivot for a, b in zip(row, pivot_row, strict=True)]
            for head, *row in rows
        ]
        previous_pivot = pivot or _ONE
    return rows[0][0]


def _run_from(given: Mapping[TermKey, Number], name: str, first: int) -> list[TermKey]:
    """Return the terms of a sequence that are given one after another, from the index `first`."""
    return list(takewhile(given.__contains__, ((name, n) for n in itertools.count(first))))


class SolvedSystem:
    """The sequences that some rules and values define, from the index `first` on.

    Values that follow each other from the start stand as they are, and a rule with no stated range
    takes over after them.

    The determinant of the rules, times an annihilator of what they add, annihilates every sequence
    of the system. Let R be an index from which all the rules apply, no value is given, and what
    they add is regular. The adjugate combines rules that lie at most the system's span before n,
    and the annihilator of what is added reaches back by its order. So the product holds from R plus
    those two on. A single rule has no adjugate. The terms before that are stepped out.
    """

    is_singular = False
    """Whether coupled rules lose information with each step, and so cannot run backwards."""

    def __init__(self, rules: Sequence[Rule], given: Mapping[TermKey, Number], first: int) -> None:
        if len(rules) > MAX_RULES:
            raise LimitError(f"a system has at most {MAX_RULES} rules: leave some out")
        self._first, self._is_coupled = first, len(rules) > 1
        additions = [rule.added for rule in rules if rule.added is not None]
        self._additions_valid_from = latest(*(each.valid_from for each in additions))
        regular_from = max(
            *(rule.first_applied(first) for rule in rules),
            *(n + 1 for _, n in given),
            first if self._additions_valid_from is None else self._additions_valid_from,
        )
        self._annihilator, self._last = self._derived_rule(rules, regular_from)
        forgets = any(not any(rule.taps.values()) and (rule.name, first) in given for rule in rules)
        self.is_singular |= self._is_coupled and forgets
        if self._last - first > MAX_SPAN:
            raise LimitError(
                f"the values and ranges of a definition lie within {MAX_SPAN:,} of its start"
            )
        first_runs = (
            _run_from(given, name, min(n for other, n in given if other == name))
            for name in {name for name, _ in given}
        )
        self._stepper = _Stepper(rules, given, first, {term for run in first_runs for term in run})
        self._stepper.run(self._last)
        if self._stepper.unknowns and self._is_coupled:
            # One sequence's values may have to fix another's, so none of them overrides its rule.
            self._stepper = _Stepper(rules, given, first)
            self._stepper.run(self._last)

    def _derived_rule(self, rules: Sequence[Rule], regular_from: int) -> tuple[fmpq_poly, int]:
        """Return the annihilator, and the last index before it holds. `regular_from` is R."""
        determinant, span = determinant_of(rules)
        self.is_singular = self._is_coupled and determinant.degree() < span
        additions = (rule.added for rule in rules if rule.added is not None)
        of_additions = annihilators.of_sum(each.minimal_annihilator for each in additions)
        annihilators.check_bound(determinant.degree() + of_additions.degree())
        margin = span if self._is_coupled else 0
        return determinant * of_additions, regular_from + of_additions.degree() + margin - 1

    def sequence(self, name: str, *, closed: bool = False) -> Recurrence:
        """Return one of the sequences. A single rule keeps its order, plus that of what it adds.

        `closed` says that it has no terms before its start, even if its own rule could give some.
        """
        values = [self._stepper.number((name, n)) for n in range(self._first, self._last + 1)]
        coefficients = annihilators.rule_coefficients(self._annihilator)
        closed = closed or self._additions_valid_from is not None
        recurrence = started(coefficients, values, self._first, closed=closed)
        return shortest(recurrence) if self._is_coupled else recurrence


def multiplying(
    factor: Number,
    exponents: Sequence[Number],
    given: Mapping[TermKey, Number],
    start: TermKey,
    since: int | None,
) -> Recurrence:
    """Return the sequence a(n) = factor · Π a(n − u)^exponent, from the term `start` on.

    Dividing by the same rule one place earlier removes the factor, and raises the order by one.
    """
    name, first = start
    order = len(exponents)
    values = [given[term] for term in _run_from(given, name, first)]
    if len(values) < max(len(given), order, 0 if since is None else since - first):
        missing = term_text((name, first + len(values)))
        raise KappaError(f"{missing} is needed: a product rule takes its values one after another")
    taps = [(lag, exponent) for lag, exponent in enumerate(exponents, 1) if exponent]
    if since is not None:  # The values within a stated range have to obey the rule.
        for k in range(max(since - first, order), len(values)):
            product = following(taps, values, k, True)
            if product is None or values[k] != factor * product:
                raise ContradictionError((name, first + k))
    if factor != 1:
        if not all(values[-order:]):
            raise KappaError(
                "a product rule with a constant factor cannot start from a zero: start later"
            )
        values.append(exact(factor * following(taps, values, len(values), True)))
        of_exponents = to_polynomial([exact(1), *(-exponent for exponent in exponents)])
        exponents = annihilators.rule_coefficients(of_exponents * annihilators.OF_CONSTANT)
    return started(exponents, values, first, product=True)
