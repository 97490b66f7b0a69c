"""Checks that the statements of a definition fit the sequence that was derived from it."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache, partial

from gmpy2 import mpz

from kappa_tui.engine.algebra.cfinite import from_recurrence
from kappa_tui.engine.algebra.gaps import gaps_from
from kappa_tui.engine.algebra.quotients import SequenceQuotient
from kappa_tui.engine.algebra.systems import Rule, TermKey
from kappa_tui.engine.algebra.varying.solving import common_period
from kappa_tui.engine.basics.errors import CheckFailedError, KappaError
from kappa_tui.engine.basics.numbers import Number
from kappa_tui.engine.basics.work_budget import BudgetExceededError
from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.reading.checking.definitions import DefinitionCheck, StatedEquation
from kappa_tui.reading.definitions.ranges import RangedEquation
from kappa_tui.reading.evaluators.sequences import Scope

_LISTED_GAPS = 6


def stated_rule(
    equation: RangedEquation, rule: Rule, first: int, given: Mapping[TermKey, Number], scope: Scope
) -> StatedEquation:
    """Return `equation` with the values of its variable at which it must hold, for checking.

    `rule` is what the equation was read as, `first` is the index of the first term, and `given` has
    the initial values. The equation need not hold where a given value overrides it.

    Raise if it divides by zero where it must hold. The exception is a polynomial that divides
    another, as in (n² − 1)/(n − 1). That has a natural value even at 0/0, which is taken, with a
    note in `scope`.
    """
    lowest = rule.first_applied(first)
    overridden = {n for name, n in given if name == rule.name and rule.since is None}
    gaps: set[int] = set()
    for divisor in rule.added.divisors if rule.added is not None else ():
        zeros = gaps_from([divisor], lowest)
        own = {*zeros.isolated, *zeros.recurring} - overridden
        if zeros.recurring or (own and divisor.polynomial_degree is None):
            n = min(own or zeros.recurring) - rule.lead
            raise equation.node.fault(
                f"divides by zero at {equation.variable} = {mpz(n)}: start it later"
            )
        gaps |= own
    if gaps:
        listed = ", ".join(str(mpz(n - rule.lead)) for n in sorted(gaps)[:_LISTED_GAPS])
        scope.note(
            f"{equation.node.span} is 0/0 at {equation.variable} = {listed}, "
            "so the common factor is cancelled first"
        )
    skipped = frozenset(n - rule.lead for n in overridden | gaps)
    # A rule gives earlier terms too, where the coefficients of those before the start are 0.
    early = [n for n in range(first, lowest) if rule.applies(n, first) and n not in overridden]
    return StatedEquation(
        equation.node,
        equation.variable,
        lowest - rule.lead,
        skipped=skipped,
        early=tuple(n - rule.lead for n in early),
        period=common_period([rule]),
    )


def judge_further_equation(
    equation: RangedEquation,
    sequences: Mapping[str, Recurrence],
    first: int,
    scope: Scope,
    check: DefinitionCheck,
) -> None:
    """Prove an equation that is stated besides the definition, and say so in a note in `scope`.

    An example is the second equation of "a(n) = 2a(n-1), a(0) = 1, a(n) = 2^n". `sequences` has the
    sequences that were derived, which start at the index `first`. `check` confirms the verdict by
    direct evaluation.

    An equation with no stated range may fail at its first few indices. It may also be beyond proof,
    and is then left out. Any other failure is an error.
    """
    from kappa_tui.engine.questions.kinds import kind_of
    from kappa_tui.engine.questions.proving.identities import Identity, prove
    from kappa_tui.engine.questions.proving.verdicts import IndexRange

    span, n = equation.node.span, equation.variable
    makers = {name: cache(partial(from_recurrence, each)) for name, each in sequences.items()}
    scope = replace(scope, sequences=makers)
    indices = IndexRange(first if equation.low is None else equation.low, equation.high)
    try:
        if not all(kind_of(each).is_c_finite for each in sequences.values()):
            raise KappaError("the rule multiplies")
        left, right = (SequenceQuotient(scope.sequence(side)) for side in equation.node.parts)
        with equation.node.blamed():
            verdict = prove(Identity((left, right), indices))
    except KappaError as error:
        if equation.ranged or isinstance(error, BudgetExceededError | CheckFailedError):
            raise
        scope.note(f"{span} is left out, unchecked")
        return
    failure = verdict.counterexample
    if failure is not None and (equation.ranged or verdict.holds_from is None):
        raise equation.node.fault(
            f"contradicts the first definition, at {n} = {mpz(failure.n)}: leave one out"
        )
    assert verdict.holds_from is not None
    stated = StatedEquation(equation.node, n, verdict.holds_from, equation.high)
    check.equation(replace(stated, may_be_undefined=verdict.has_gaps))
    later = "" if failure is None else f", from {n} = {mpz(verdict.holds_from)} on"
    where = ", where it is defined" if verdict.has_gaps else ""
    scope.note(f"{span} agrees with the first definition{later}{where}")
