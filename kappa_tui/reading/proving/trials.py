"""Tests a link that no prover decides, by evaluating it directly within a budget."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import count, islice

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.direct.budget import Budget, OutOfReachError
from kappa_tui.engine.questions.proving.shown_values import shown_value
from kappa_tui.engine.questions.proving.trials import Trial, shell
from kappa_tui.engine.questions.proving.verdicts import (
    Counterexample,
    OnlyWhere,
    Status,
    Verdict,
)
from kappa_tui.reading.checking.evaluator import Evaluator
from kappa_tui.reading.checking.relations import Outcome, meets_conditions, observe
from kappa_tui.reading.claims.claim import Domain, Link, Variable
from kappa_tui.reading.parsed_questions import ParsedQuestion

MAX_TRIED_VALUES = 1_001
"""The most values of one variable that are tried."""
TRIAL_STEPS = 600_000
"""The budget of a trial, which is about half a second."""


def try_directly(
    link: Link,
    domain: Domain,
    question: ParsedQuestion,
    obstacle: KappaError | None,
    evaluator: Evaluator | None = None,
) -> Verdict:
    """Refute a link, or say how far it holds. Trying every point of the domain proves it.

    `obstacle` says why it was not proved, and is raised if there is no point to try either.
    """
    for each in (link, *domain.conditions):
        for side in each.sides:
            question.check_names(side)
    run = _Run(link, domain, evaluator or Evaluator(question.sequences, Budget(TRIAL_STEPS)))
    try:
        run.try_shells()
    except OutOfReachError as error:
        if not run.compared:
            raise obstacle or link.node.fault(f"cannot be tested: {error}") from None
    if not run.compared:
        cause = "balls cannot tell" if run.outcomes[Outcome.UNSURE] else "no point was found"
        raise obstacle or link.node.fault(f"cannot be tested: {cause} at which it holds or fails")
    return run.verdict(None if obstacle is None else str(obstacle))


def _values(variable: Variable) -> Iterator[int]:
    """Yield a variable's values, from an end of its range or else outwards from 0."""
    first, last, step = variable.first, variable.last, variable.step
    if first is not None:
        walk = count(first, step) if last is None else iter(range(first, last + 1, step))
    elif last is not None:
        walk = count(last, -step)
    else:
        outwards = zip(count(variable.remainder, step), count(variable.remainder - step, -step))
        walk = (value for pair in outwards for value in pair)
    return (value for value in walk if value in variable)


class _Run:
    """One trial, and what it has found so far."""

    def __init__(self, link: Link, domain: Domain, evaluator: Evaluator) -> None:
        self._link, self._domain = link, domain
        self._evaluator = evaluator
        self._names = [variable.name for variable in domain.variables]
        is_constant = link.names.isdisjoint(self._names) and not domain.conditions
        most = 1 if is_constant else MAX_TRIED_VALUES
        listed = [list(islice(_values(each), most + 1)) for each in domain.variables]
        self._values = [each[:most] for each in listed]
        self._lists_all = is_constant or listed == self._values
        self._whole_shells = 0
        self._failure: Counterexample | None = None
        self.outcomes: Counter[Outcome] = Counter()
        """What was found in the whole shells."""

    @property
    def compared(self) -> int:
        """At how many points the link was seen to hold or to fail."""
        failures = 0 if self._failure is None else 1
        return self.outcomes[Outcome.HOLDS] + self.outcomes[Outcome.AGREES] + failures

    def try_shells(self) -> None:
        """Go on until the link fails or the values end, or raise when the budget does."""
        for position in range(max(map(len, self._values))):
            in_shell: Counter[Outcome] = Counter()
            for values in shell(self._values, position):
                outcome = self._try_point(dict(zip(self._names, values, strict=True)))
                if outcome is Outcome.FAILS:
                    return
                if outcome is not None:
                    in_shell[outcome] += 1
            self.outcomes += in_shell
            self._whole_shells += 1

    def _try_point(self, point: dict[str, int]) -> Outcome | None:
        """Return the outcome at a point, or None if the claim is not made for it."""
        is_inside = meets_conditions(point, self._domain, self._evaluator)
        if not is_inside:
            return Outcome.UNSURE if is_inside is None else None
        outcome, sides = observe(self._link, point, self._evaluator)
        if outcome is Outcome.FAILS:
            assert sides is not None
            left, right = (shown_value(side, self._link.modulus) for side in sides)
            self._failure = Counterexample(point, left, right)
        return outcome

    def verdict(self, obstacle: str | None) -> Verdict:
        """Return what the trial shows."""
        tried = [each[: self._whole_shells] for each in self._values]
        pairs = zip(self._names, tried, strict=True)
        reach = {name: (min(values), max(values)) for name, values in pairs if values}
        agreeing, unsure = self.outcomes[Outcome.AGREES], self.outcomes[Outcome.UNSURE]
        verdict = Verdict(
            Status.REFUTED,
            Trial(reach, agreeing, unsure, obstacle),
            checked=self.compared,
            counterexample=self._failure,
            only_where=OnlyWhere.DEFINED if self.outcomes[Outcome.UNDEFINED] else None,
        )
        if self._failure is not None:
            return verdict
        if self._lists_all and tried == self._values and not agreeing and not unsure:
            return replace(
                verdict, status=Status.PROVED, holds_from=self._domain.variables[0].first
            )
        return replace(verdict, status=Status.TESTED, tested_to=max(tried[0]))
