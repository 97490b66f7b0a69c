"""A rule that is to be iterated: its cases and values, and in what order its terms are found."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

from gmpy2 import mpz

from kappa_tui.engine.algebra.systems import TermKey
from kappa_tui.engine.basics.limits import rough
from kappa_tui.engine.basics.numbers import Number
from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.reading.grammar.conditionals import is_conditional
from kappa_tui.reading.grammar.tree import Node
from kappa_tui.reading.iteration.solving import affine_index, is_term, terms_of
from kappa_tui.reading.matrices.resolving import Resolver


@dataclass(frozen=True)
class Case:
    """One equation, solved: name(stride·n + shift) = formula, where n is `variable`."""

    equation: Node
    """As it was written."""
    name: str
    variable: str
    stride: int
    shift: int
    formula: Node
    low: int | None = None
    high: int | None = None
    """With `low`, the range of the variable. None stands for no limit."""
    conditions: tuple[tuple[Node, ...], ...] = ()
    """Further comparisons. In each group, at least one has to hold."""
    otherwise: bool = False

    def argument(self, index: int) -> int | None:
        """Return the value of the variable that gives the term `index`, if it is in range."""
        n, remainder = divmod(index - self.shift, self.stride)
        is_below = self.low is not None and n < self.low
        is_above = self.high is not None and n > self.high
        return None if remainder or is_below or is_above else n

    def lag(self, index: Node) -> int | None:
        """Return how far an index lies before that of the term given, if that is fixed."""
        affine = affine_index(index, self.variable)
        if affine is None or affine.stride != self.stride or affine.shift.denominator != 1:
            return None
        return self.shift - int(affine.shift)

    @property
    def trees(self) -> Iterator[Node]:
        """The formula and the conditions."""
        yield self.formula
        for group in self.conditions:
            yield from group


@dataclass(frozen=True, eq=False)
class IteratedRule:
    """One or more sequences, whose terms are evaluated directly."""

    name: str
    """That of the main sequence."""
    cases: Mapping[str, tuple[Case, ...]]
    """The cases of each sequence. The first that fits an index gives the term."""
    values: Mapping[TermKey, Node | Number]
    """The terms that are given. They come before any case."""
    start: int | None
    """The index before which there are no terms, if there is one."""
    first: int
    """The index from which terms are stepped through, shown and searched."""
    sequences: Mapping[str, Recurrence]
    """The linear sequences that the cases may use."""
    reason: str
    """Why the κ method does not apply."""
    notes: tuple[str, ...] = ()
    matrices: Resolver | None = None
    """What knows the definition's named matrices and its vectors, for expressions in them."""

    def uses(self, case: Case) -> list[Node]:
        """Return the terms of this rule's own sequences that a case has."""
        names = self.cases.keys() - self.functions.keys()
        return [term for tree in case.trees for term in terms_of(tree, names)]

    @cached_property
    def functions(self) -> Mapping[str, Case]:
        """The plain formulas beside the main rule, such as g(x) = cos(x). They take any number."""
        has_values = {self.name, *(name for name, _ in self.values)}
        return {
            name: case
            for name, (case, *others) in self.cases.items()
            if not (others or case.conditions or name in has_values)
            and (case.stride, case.shift, case.low) == (1, 0, None)
            and not terms_of(case.formula, self.cases)
        }

    @cached_property
    def recursive(self) -> frozenset[str]:
        """The sequences whose terms depend on terms of their own, perhaps by way of others."""
        direct = {
            name: {term.word for case in cases for term in self.uses(case)}
            for name, cases in self.cases.items()
        }
        reached = {name: set(used) for name, used in direct.items()}
        for _ in direct:
            for names in reached.values():
                names.update(*(direct[name] for name in list(names)))
        return frozenset(name for name in reached if name in reached[name])

    @cached_property
    def is_stepped(self) -> bool:
        """Whether every far term needs one that is a fixed distance before it.

        All the terms are then found in order. Otherwise only those that are needed are found, which
        for T(n) = 2T(n/2) + n are very few.
        """
        for name in self.recursive:
            endless = [case for case in self.cases[name] if case.high is None]
            if endless and all(self._steps_back(case.formula, case) for case in endless):
                return True
            # The first condition of the first case is tested at every index.
            tested = [case for case in endless[:1] if case.stride == 1 and case.conditions]
            if any(self._steps_back(case.conditions[0][0], case) for case in tested):
                return True
        return False

    def _steps_back(self, node: Node, case: Case) -> bool:
        """Tell whether a tree always needs a term that is a fixed distance back."""
        if is_conditional(node):
            condition, value, other = (self._steps_back(part, case) for part in node.parts)
            return condition or (value and other)
        if node.is_call("∑", "∏"):
            return bool(terms_of(node, self.recursive)) and case.lag(node.parts[3]) is not None
        if is_term(node, self.recursive) and (case.lag(node.parts[0]) or 0) > 0:
            return True
        return any(self._steps_back(part, case) for part in node.parts)

    @cached_property
    def window(self) -> int | None:
        """How far back from a term its rule can need others, or None if that has no bound."""
        total = 0
        for cases in self.cases.values():
            lags = [case.lag(term.parts[0]) for case in cases for term in self.uses(case)]
            if None in lags:
                return None
            total += max((abs(lag) for lag in lags if lag), default=0)
        return total


def term_name(name: str, n: int) -> str:
    """Return a term as it is typed, such as a(3). A very long index is rounded."""
    return f"{name}({mpz(n) if abs(n) < 10**30 else rough(n)})"
