"""Solves the sequences of a definition one after another, where they are not linear together.

In "a(n) = m(n)^2, where m(n) = 2n − 1", m does not depend on a. So it is solved first, and is then
a known sequence, like Fibonacci. Sequences that depend on each other form a group, and are solved
as one linear system.
"""

from dataclasses import replace
from functools import cache, partial
from graphlib import TopologicalSorter

from kappa_tui.engine.algebra.cfinite import from_recurrence
from kappa_tui.engine.algebra.systems import MAX_RULES
from kappa_tui.engine.basics.errors import CheckFailedError, KappaError, LimitError
from kappa_tui.engine.basics.work_budget import BudgetExceededError
from kappa_tui.engine.sequences.definitions import Definition, DefinitionForm
from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.reading.definitions.building.builder import Builder
from kappa_tui.reading.definitions.canonical_text import own_rule
from kappa_tui.reading.definitions.initial_values import Given
from kappa_tui.reading.definitions.statements import Statements, subjects

Group = frozenset[str]
"""The names of sequences that depend on each other."""


def builder_for(stated: Statements, given: Given) -> Builder:
    """Return the builder of one linear system or, if the statements are none, of one by groups."""
    groups = _groups(stated)
    if len(groups) < 2:
        return Builder(stated, given)
    attempt = replace(stated, scope=replace(stated.scope, notes=list(stated.scope.notes)))
    try:
        builder = Builder(attempt, given)
        builder.definition()
    except (BudgetExceededError, CheckFailedError):
        raise
    except KappaError:
        return _GroupedBuilder(stated, given, groups)
    return builder


def _main_name(stated: Statements) -> str:
    first = min(stated.equations, key=lambda each: each.high is not None)
    return stated.shown or subjects(first.node)[0]


def _groups(stated: Statements) -> list[Group]:
    """Return the groups of sequences, each after those that it uses."""
    if stated.series is not None or stated.signature:
        return []
    uses: dict[str, set[str]] = {}
    for each in stated.equations:
        uses.setdefault(subjects(each.node)[0], set()).update(each.node.calls)
    if len(uses) > MAX_RULES:
        raise LimitError(f"a system has at most {MAX_RULES} rules: leave some out")
    reach = {name: (used & uses.keys()) | {name} for name, used in uses.items()}
    for middle in reach:  # Warshall's transitive closure.
        for reached in reach.values():
            if middle in reached:
                reached |= reach[middle]
    group = {name: Group(each for each in reach[name] if name in reach[each]) for name in reach}
    order: TopologicalSorter[Group] = TopologicalSorter()
    for name in reach:
        others = (each for each in reach if each in reach[name] - group[name])
        order.add(group[name], *(group[each] for each in others))
    return list(order.static_order())


class _GroupedBuilder(Builder):
    """Builds the main sequence's group, after the groups that come before it, and then the rest."""

    def __init__(self, stated: Statements, given: Given, groups: list[Group]) -> None:
        self._whole, self._groups = stated, groups
        self._known: dict[str, Recurrence] = {}
        self._others: list[Builder] = []
        self._place = next(at for at, each in enumerate(groups) if _main_name(stated) in each)
        indices = [stated.scope.whole(term.parts[0]) for term, _ in stated.values]
        self._origin = min([0, given.offset or 0, stated.offset or 0, *indices])
        for group in groups[: self._place]:
            self._solve(group)
        if indices and not stated.run and given.alpha is None:
            given = replace(given, usual_offset=min(indices))
        super().__init__(self._part(groups[self._place], is_main=True), given)

    def _part(self, group: Group, *, is_main: bool) -> Statements:
        """Return the statements about one group, in which the sequences so far are known.

        The main group also gets whatever names no sequence, or one that has no rule.
        """
        whole, ruled = self._whole, Group().union(*self._groups)
        makers = {name: cache(partial(from_recurrence, each)) for name, each in self._known.items()}
        part = replace(
            whole,
            scope=replace(whole.scope, sequences=makers),
            known=dict(self._known),
            equations=[each for each in whole.equations if subjects(each.node)[0] in group],
            values=[
                (term, value)
                for term, value in whole.values
                if term.word in group or (is_main and term.word not in ruled)
            ],
        )
        return part if is_main else replace(part, run=[], offset=None, shown=min(group))

    def _solve(self, group: Group) -> None:
        """Solve a group other than the main one. A formula starts as early as it is used."""
        part = self._part(group, is_main=False)
        is_formula = all(group.isdisjoint(each.node.parts[1].calls) for each in part.equations)
        start = self._origin - self._longest_lag(group) if is_formula else self._origin
        builder = Builder(part, Given(usual_offset=start))
        builder.definition()
        if builder.modulus is not None:
            raise part.equations[0].node.fault(
                "has too long a period to be used beside other rules"
            )
        self._known |= builder.sequences
        self._others.append(builder)

    def _longest_lag(self, group: Group) -> int:
        """Return the largest u for which a term such as m(n − u) of the group is written."""
        nodes = (node for each in self._whole.equations for node in each.node.walk())
        indices = (node.parts[0] for node in nodes if node.word in group and node.parts)
        lags = (index.parts[1] for index in indices if index.signs == ("+", "-"))
        return max((self._whole.scope.whole(lag) for lag in lags if lag.word.isdigit()), default=0)

    @property
    def names(self) -> list[str]:
        return [*super().names, *(name for each in self._others for name in each.names)]

    def _built(self) -> Definition:
        definition = super()._built()
        later = self._groups[self._place + 1 :]
        if self.modulus is not None and later:
            raise KappaError(
                f"{self.name} has too long a period to be used beside other rules: "
                "give its rule alone"
            )
        self._known |= self.sequences
        for group in later:
            self._solve(group)
        if later and not self._whole.shown:
            self._whole.scope.note(f"{self.name} is the main sequence, as it is defined first")
        self.sequences |= self._known
        text = ", ".join([own_rule(definition), *(each.whole_text() for each in self._others)])
        return replace(definition, text=text, form=DefinitionForm.COUPLED)
