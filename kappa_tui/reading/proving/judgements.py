"""A claim as it was understood, and the verdict on each of its links."""

from dataclasses import dataclass

from kappa_tui.engine.questions.proving.infinite_parts import InfinitePart
from kappa_tui.engine.questions.proving.trials import Trial
from kappa_tui.engine.questions.proving.verdicts import Counterexample, OnlyWhere, Status, Verdict
from kappa_tui.notation.tree import Formula
from kappa_tui.reading.checking.negative_binomials import NegativeBinomial
from kappa_tui.reading.claims.claim import Relation, Variable


@dataclass(frozen=True)
class ShownLink:
    """A relation between two sides, as the user wrote them."""

    left: Formula
    relation: Relation
    right: Formula
    modulus: int | None


@dataclass(frozen=True)
class JudgedLink:
    """One link of a claim, and the verdict on it, which is in the claim's own variables."""

    link: ShownLink
    verdict: Verdict
    variable: str
    """The letter in which evidence about one variable is stated."""
    substitutions: tuple[Formula, ...] = ()
    """Equations such as k = 2j + 1, if the evidence is in new variables."""
    starts_late: bool = False
    """Whether it has one variable, and is undefined at the first values of that."""
    negative_binomial: NegativeBinomial | None = None
    """A binomial with a negative upper argument that takes part in the counter-example."""
    infinite_parts: tuple[InfinitePart, ...] = ()
    """The argument for each limit and infinite sum in the link."""


@dataclass(frozen=True)
class Judgement:
    """The verdict on a whole claim, which holds if all of its links do."""

    links: tuple[JudgedLink, ...]
    variables: tuple[Variable, ...]
    conditions: tuple[ShownLink, ...]
    is_constant: bool
    """Whether no side has a variable in it."""
    notes: tuple[str, ...]
    order: int | None = None
    """The value of N, if the claim has that letter. The verdict is for that one value."""
    is_wider: bool = False
    """Whether it is also claimed for values that are not whole, which are not judged."""
    namings: tuple[Formula, ...] = ()
    """What the claim's own names stand for, such as r = √2."""
    is_unreduced: bool = False
    """Whether a modulus is set, and the verdict might be another for the terms' remainders."""

    @property
    def deciding(self) -> JudgedLink:
        """The link that fails earliest, or else the one that was tested least, or the first."""

        def rank(judged: JudgedLink) -> tuple[int, int]:
            if (failure := judged.verdict.counterexample) is not None:
                return 0, sum(failure.at.values())
            if judged.verdict.status is Status.TESTED:
                return 1, judged.verdict.tested_to or 0
            return 2, 0

        return min(self.links, key=rank)

    @property
    def status(self) -> Status:
        """Refuted if a link is, proved if all of them are, and otherwise tested."""
        status = self.deciding.verdict.status
        return Status.TESTED if self.is_wider and status is Status.PROVED else status

    @property
    def modulus(self) -> int | None:
        """The modulus of the links that have one."""
        return next(filter(None, (judged.link.modulus for judged in self.links)), None)

    @property
    def counterexample(self) -> Counterexample | None:
        """The earliest failure of a link."""
        return self.deciding.verdict.counterexample

    @property
    def failing_index(self) -> int | None:
        """The value in the counter-example of the first variable that its link has."""
        failure = self.counterexample
        return None if failure is None else next(iter(failure.at.values()))

    @property
    def holds_from(self) -> int | None:
        """For a claim in one variable, the value from which every link is proved."""
        starts = [judged.verdict.holds_from for judged in self.links]
        if len(self.variables) > 1 or None in starts:
            return None
        return max(start for start in starts if start is not None)

    @property
    def reach(self) -> dict[str, tuple[int, int]]:
        """The lowest and the highest value of each variable at which no tested link failed.

        It lacks a variable that none of them has. It is empty unless all were tried point by point.
        """
        verdicts = (judged.verdict for judged in self.links)
        tests = [each.evidence for each in verdicts if each.status is not Status.PROVED]
        trials = [each for each in tests if isinstance(each, Trial)]
        if self.status is not Status.TESTED or len(trials) < len(tests):
            return {}
        reach = {}
        for name in (variable.name for variable in self.variables):
            if ranges := [trial.reach[name] for trial in trials if name in trial.reach]:
                reach[name] = max(low for low, _ in ranges), min(high for _, high in ranges)
        return reach

    @property
    def tested_to(self) -> int | None:
        """The highest value to which the first variable in a tested link was tried."""
        highest = (high for _, high in self.reach.values())
        return next(highest, self.deciding.verdict.tested_to)

    @property
    def first(self) -> int | None:
        """The first value of the first variable that the verdict speaks of, if there is one."""
        variable = self.variables[0]
        if variable.first is None or len(self.variables) > 1:
            return variable.first
        starts = (judged.verdict.first_defined for judged in self.links)
        return max((start for start in starts if start is not None), default=variable.first)

    @property
    def only_where(self) -> OnlyWhere | None:
        """The strictest condition that the verdict on any link has."""
        conditions = {judged.verdict.only_where for judged in self.links}
        if OnlyWhere.INVERTIBLE in conditions:
            return OnlyWhere.INVERTIBLE
        # With one variable, `first` leaves out such values instead.
        starts_late = len(self.variables) > 1 and any(judged.starts_late for judged in self.links)
        return OnlyWhere.DEFINED if starts_late or OnlyWhere.DEFINED in conditions else None
