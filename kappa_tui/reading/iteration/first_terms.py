"""Tries a rule on its first terms, so that one which cannot work is refused as it is read."""

from contextlib import suppress

from flint import ctx

from kappa_tui.engine.basics.errors import KappaError, UndefinedError
from kappa_tui.engine.direct import values
from kappa_tui.engine.direct.budget import OutOfReachError
from kappa_tui.engine.questions.direct_columns.reach import Reach, RowBudget
from kappa_tui.reading.grammar.conditionals import is_conditional
from kappa_tui.reading.grammar.tree import ReadError, Span
from kappa_tui.reading.iteration.evaluator import FittingCase, RuleEvaluator
from kappa_tui.reading.iteration.rules import Case, IteratedRule, term_name
from kappa_tui.reading.iteration.terms import (
    CircularTermError,
    MissingTermError,
    RuleTerms,
    UndefinedTermError,
)

_TRIED_TERMS = 24
_TRIED_TERMS_OF_LATE_CASE = 3
_TRIAL_REACH = Reach(30_000, 2**20)


def tried(rule: IteratedRule, refusal: KappaError) -> list[str]:
    """Raise if a rule cannot start, or contradicts itself. Return notes on its first terms.

    `refusal` is why the rule is not linear.
    """
    _check_has_start(rule, refusal)
    trial = _Trial(rule)
    with ctx.workprec(values.PRECISION):
        with suppress(OutOfReachError):
            trial.find_terms()
        with suppress(OutOfReachError):
            trial.compare_statements()
        trial.compare_later_statements()
    return trial.notes


def _check_has_start(rule: IteratedRule, refusal: KappaError) -> None:
    """Raise if no value is given, and every case needs other terms."""
    cases = [case for name in rule.recursive for case in rule.cases[name]]
    if not cases or rule.values:
        return
    for case in cases:
        is_base = not any(term.word in rule.recursive for term in rule.uses(case))
        if is_base or any(map(is_conditional, case.formula.walk())):
            return
    name = rule.name if rule.name in rule.recursive else min(rule.recursive)
    first = rule.first if rule.is_stepped else max(rule.first, 1)
    message = (
        f"{refusal}. Such a rule is iterated, and needs a start value: "
        f"add one, as in {term_name(name, first)} = 1"
    )
    if isinstance(refusal, ReadError):
        raise Span(refusal.text, refusal.start, refusal.end).error(message)
    raise KappaError(message)


def _have_equal_rank(earlier: Case, later: Case) -> bool:
    """Tell whether two cases have to agree where both apply.

    They need not if the earlier is an exception to the later. That is a case with a condition, one
    for all the first terms, or one with a shorter range that lies within the later's.
    """
    if earlier.conditions:
        return False
    if earlier.high is None:
        return True
    if earlier.low is None or later.low is None or later.high is None:
        return False
    is_within = later.low <= earlier.low and earlier.high <= later.high
    return not is_within or (earlier.low, earlier.high) == (later.low, later.high)


class _Trial:
    """The first terms of a rule, found within a small budget."""

    def __init__(self, rule: IteratedRule) -> None:
        self._rule = rule
        self._budget = RowBudget(_TRIAL_REACH)
        self._terms = RuleTerms(rule, self._budget, rounds=True)
        formula = rule.cases[rule.name][0].formula
        self._evaluator = RuleEvaluator(
            formula,
            "",
            rule,
            lambda name, n, _: self._terms.term(name, n),
            self._budget,
            rounds=True,
        )
        self._indices = range(rule.first, rule.first + len(rule.values) + _TRIED_TERMS)
        self._is_overridden = False
        self.notes: list[str] = []

    def find_terms(self) -> None:
        """Note the first term that is undefined. Raise if the rule has nothing to go on from."""
        name = self._rule.name
        wanted = [n for n in self._indices if (name, n) not in self._rule.values]
        gaps: list[UndefinedTermError] = []
        has_result = False
        for n in wanted:
            try:
                self._terms.term(name, n)
            except UndefinedTermError as gap:
                gaps.append(gap)
                if len(gaps) == 1:
                    self.notes.append(str(gap))
            else:
                has_result = has_result or self._is_by_rule(n)
        causes = (MissingTermError, CircularTermError)
        if gaps and not has_result and all(isinstance(gap.cause, causes) for gap in gaps):
            raise KappaError(f"{gaps[0]}. {self._advice(gaps[0])}")

    def _is_by_rule(self, n: int) -> bool:
        """Tell whether a term comes from more than a case for the first few."""
        return next(self._evaluator.fitting(self._rule.name, n)).case.high is None

    def _advice(self, gap: UndefinedTermError) -> str:
        if isinstance(gap.cause, CircularTermError):
            return f"Give {term_name(*gap.origin)} a value, or let the rule use earlier terms only"
        name, n = gap.origin
        is_before_start = self._rule.start is not None and n < self._rule.start
        if not is_before_start and any(case.conditions for case in self._rule.cases[name]):
            return "Add a case for the other terms, after the word else"
        lacking = gap.origin
        if is_before_start and self._rule.is_stepped:
            later = (k for k in self._indices if (name, k) not in self._rule.values)
            lacking = name, next(later)
        return f"Add a start value, as in {term_name(*lacking)} = 1"

    def compare_statements(self) -> None:
        """Hold each given value against the rule, and each two cases that overlap together."""
        self._budget.refill()
        for name in self._rule.cases:
            for n in self._indices:
                with suppress(UndefinedError):
                    self._compare(name, n)

    def compare_later_statements(self) -> None:
        """Do likewise past the first terms, wherever a value is given or a case begins.

        If two cases overlap too far out to be compared, neither is preferred: that is refused.
        """
        self._budget.refill()
        for name in self._rule.cases:
            for n in self._later_indices(name):
                try:
                    with suppress(UndefinedError):
                        self._compare(name, n)
                except OutOfReachError:
                    self._leave_uncompared(name, n)

    def _later_indices(self, name: str) -> list[int]:
        indices = {n for each, n in self._rule.values if each == name}
        for case in self._rule.cases[name]:
            low = (self._rule.first - case.shift) // case.stride if case.low is None else case.low
            arguments = range(low, low + _TRIED_TERMS_OF_LATE_CASE)
            indices.update(case.stride * n + case.shift for n in arguments)
        return sorted(n for n in indices if n >= self._indices.stop)

    def _leave_uncompared(self, name: str, n: int) -> None:
        term = term_name(name, n)
        cases = self._rule.cases[name]
        covering = [case for case in cases if not case.conditions and case.argument(n) is not None]
        if (name, n) in self._rule.values:
            if not self._is_overridden:
                self._is_overridden = True
                self.notes.append(f"the given values stand, though {term} is too far out to check")
        elif not any(case.otherwise for case in cases):
            for case in covering[1:]:
                if _have_equal_rank(covering[0], case):
                    raise case.equation.fault(
                        f"overlaps an earlier equation at {term}: give each its own range"
                    )

    def _compare(self, name: str, n: int) -> None:
        term = term_name(name, n)
        fitting = list(self._evaluator.fitting(name, n))
        if (name, n) in self._rule.values:
            if not fitting or self._agrees(fitting[0], n):
                return
            case = fitting[0].case
            if case.low is not None:
                raise case.equation.fault(f"contradicts the value of {term}: leave one out")
            if n > self._rule.first and not self._is_overridden:
                self._is_overridden = True
                self.notes.append(f"the given values stand, though {term} does not obey the rule")
        elif fitting and not any(case.otherwise for case in self._rule.cases[name]):
            rivals = [fit for fit in fitting[1:] if _have_equal_rank(fitting[0].case, fit.case)]
            self._compare_cases(rivals, n)

    def _compare_cases(self, further: list[FittingCase], n: int) -> None:
        for fit in further:
            equation = fit.case.equation
            if not self._agrees(fit, n):
                raise equation.fault(
                    f"contradicts an earlier equation at {term_name(fit.case.name, n)}: "
                    "leave one out, or give each its own range"
                )
            note = f"{equation.span} overlaps an earlier equation, and is tested on the first terms"
            if note not in self.notes:
                self.notes.append(note)

    def _agrees(self, fit: FittingCase, n: int) -> bool:
        by_case = self._evaluator.evaluated(fit.case.formula, fit.variables, None)
        return values.may_be_equal(by_case, self._terms.term(fit.case.name, n))
