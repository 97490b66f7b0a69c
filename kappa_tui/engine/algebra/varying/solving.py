"""Derives a rule with constant coefficients from a system of `VaryingRule`s.

There are two steps. Each sum over earlier terms becomes a further sequence, with a rule of a fixed
order. Then each sequence is split into its residue classes, whose rules have constant coefficients.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from math import lcm

from flint import fmpq_poly
from gmpy2 import mpz

from kappa_tui.engine.algebra import closure
from kappa_tui.engine.algebra.cfinite import latest
from kappa_tui.engine.algebra.systems import (
    Rule,
    SolvedSystem,
    TermKey,
    UnderdeterminedError,
    determinant_of,
    term_text,
)
from kappa_tui.engine.algebra.varying.rules import HistorySum, VaryingRule
from kappa_tui.engine.basics.errors import LimitError
from kappa_tui.engine.basics.numbers import Number, from_polynomial, to_polynomial
from kappa_tui.engine.sequences import annihilators
from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.engine.sequences.starts import shortest

MAX_CLASSES = 60
"""The most that the coefficients' period, times the number of rules and sums, may be."""


def solved_system(
    rules: Sequence[Rule], given: Mapping[TermKey, Number], first: int
) -> SolvedSystem:
    """Return the sequences of some rules and values, whether or not any of the rules varies."""
    varies = any(isinstance(rule, VaryingRule) for rule in rules)
    return (_VaryingSystem if varies else SolvedSystem)(rules, given, first)


def common_period(rules: Sequence[Rule]) -> int:
    """Return the period with which all the coefficients of the rules repeat in the end."""
    varying = (rule for rule in rules if isinstance(rule, VaryingRule))
    return lcm(*(part.period or 1 for rule in varying for part in rule.periodic_parts))


class _VaryingSystem(SolvedSystem):
    """A system that is stepped out as it is stated, under a rule that is derived here."""

    def __init__(self, rules: Sequence[Rule], given: Mapping[TermKey, Number], first: int) -> None:
        super().__init__(rules, given, first)
        varying = [rule for rule in rules if isinstance(rule, VaryingRule)]
        self._has_no_past = any(not rule.repeats_everywhere for rule in varying)

    def _derived_rule(self, rules: Sequence[Rule], regular_from: int) -> tuple[fmpq_poly, int]:
        """Return an annihilator of all the sequences, and the last index before it holds.

        Let the coefficients have the period p from the index R on. Split each sequence v into the p
        sequences v_r(j) = v(R + pj + r). On one class the coefficients do not change, so these obey
        a system with constant coefficients, to which the lemma of `SolvedSystem` applies. That
        divides by no coefficient, so some of them may be 0. One step in j is p steps in n, so the
        annihilator Q(x) of all the classes gives the annihilator Q(x^p) of v.
        """
        fixed, regular_from = _without_sums(rules, regular_from)
        period = common_period(fixed)
        if period * len(fixed) > MAX_CLASSES:
            raise LimitError(
                f"the period of the coefficients, times the number of rules and sums, is "
                f"{period * len(fixed):,}, and the limit is {MAX_CLASSES}"
            )
        factors = (factor for rule in fixed for factor in rule.factors.values())
        origin = latest(regular_from, *(factor.regular_from for factor in factors))
        assert origin is not None
        classes = [_on_class(rule, origin, r, period) for rule in fixed for r in range(period)]
        determinant, span = determinant_of(classes)
        of_additions = annihilators.of_sum(
            annihilators.of_multisection(rule.added.minimal_annihilator, period)
            for rule in rules
            if rule.added is not None
        )
        annihilator = annihilators.of_interleaving(determinant * of_additions, period)
        return annihilator, origin + period * (span + of_additions.degree()) - 1

    def sequence(self, name: str, *, closed: bool = False) -> Recurrence:
        """Return one of the sequences, under its shortest rule.

        That rule runs back before the start only if the stated rules are the same there. Each side
        of them is then C-finite at all integers, so sides that agree in the end agree everywhere.
        """
        sequence = super().sequence(name, closed=closed or self._has_no_past)
        for term in self._stepper.unknowns:
            if term[1] < self._first:  # Later values may fix it, but the sequence would lack it.
                raise UnderdeterminedError(f"{term_text(term)} is needed, since a sum has it")
        return shortest(sequence)


def _on_class(rule: VaryingRule, origin: int, residue: int, period: int) -> Rule:
    """Return the rule for the terms at origin + period·j + residue, without what it adds."""
    taps = {}
    for (name, shift), weight in rule.fixed_taps_at(origin + residue).items():
        steps, other_residue = divmod(residue + shift, period)
        if weight:
            taps[f"{name} {other_residue}", steps] = weight
    return Rule(f"{rule.name} {residue}", taps)


def _without_sums(rules: Sequence[Rule], regular_from: int) -> tuple[list[VaryingRule], int]:
    """Return rules of a fixed order, one more for each sum, and an index from which they hold."""
    fixed: list[VaryingRule] = []
    for rule in rules:
        if not isinstance(rule, VaryingRule):
            fixed.append(VaryingRule(rule.name, rule.taps))
            continue
        taps, factors = dict(rule.taps), dict(rule.factors)
        for place, each in enumerate(rule.sums):
            of_sum = _rule_of_sum(each, f"{rule.name} sum {place}")
            fixed.append(of_sum)
            regular_from = max(regular_from, each.low + of_sum.order)
            taps[of_sum.name, 0], factors[of_sum.name, 0] = mpz(1), each.factor
        fixed.append(replace(rule, taps=taps, factors=factors, sums=()))
    return fixed, regular_from


def _rule_of_sum(total: HistorySum, name: str) -> VaryingRule:
    """Return a rule for S(n) = Σ g(n − k)·b(k), where g is the kernel and b(k) = weight(k)·a(k).

    Let G be the generating function of g from `lag` on, and B that of b from `low` on, so that S
    has G·B. If g obeys its annihilator Q from t on, then Q·G is x^lag times a polynomial P with
    fewer than t − lag + deg Q coefficients. So Q·S = x^lag·P·B. At each n for which it reaches no
    b(k) before `low`, that is a rule of a fixed order for S.
    """
    kernel, lag = total.kernel, total.lag
    annihilator = kernel.minimal_annihilator
    count = max(kernel.regular_from - lag, 0) + annihilator.degree()
    annihilators.check_bound(count)
    series = to_polynomial([kernel.rational_term(lag + j) for j in range(count)])
    numerator = from_polynomial((series * annihilator).truncate(count))
    of_terms = {(total.name, -lag - j): weight for j, weight in enumerate(numerator) if weight}
    factors = {term: closure.shift(total.weight, term[1]) for term in of_terms}
    own_weights = enumerate(annihilators.rule_coefficients(annihilator), 1)
    own = {(name, -back): weight for back, weight in own_weights}
    return VaryingRule(name, {**own, **of_terms}, factors=factors)
