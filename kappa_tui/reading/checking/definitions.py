"""The check of a definition: the terms of its recurrence, put back into each of its statements."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field

from gmpy2 import mpq, mpz

from kappa_tui.engine.basics.errors import CheckFailedError
from kappa_tui.engine.basics.numbers import Number
from kappa_tui.engine.direct import values
from kappa_tui.engine.direct.budget import Budget, OutOfReachError
from kappa_tui.engine.direct.sampling import agrees_at, indices_around
from kappa_tui.engine.direct.values import Value
from kappa_tui.engine.sequences.recurrence import Recurrence, lags
from kappa_tui.engine.sequences.starts import head_of, start_of
from kappa_tui.reading.checking.evaluator import Evaluator
from kappa_tui.reading.checking.taylor_series import derivatives_at_zero
from kappa_tui.reading.grammar.tree import Node

_POINTS = (mpq(2, 13), mpq(-7, 5))
"""Two different rational functions rarely agree at these."""
_SPARE_TERMS = 8
"""How many terms of a Taylor series are compared beyond those that fix the sequence."""


@dataclass(frozen=True)
class StatedEquation:
    """An equation of a definition, with the values of its variable for which it has to hold."""

    node: Node
    variable: str
    first: int
    last: int | None = None
    skipped: frozenset[int] = field(default_factory=frozenset)
    """Where a given value overrides it, or where the user was told that a gap is filled."""
    may_be_undefined: bool = False
    early: tuple[int, ...] = ()
    """Where it holds before `first`, unless it names a term from before the sequence's start."""
    period: int = 1
    """That of its coefficients. Each residue is checked."""


class DefinitionCheck:
    """Evaluates the statements of a definition directly, in the sequences that were derived."""

    def __init__(self, sequences: Mapping[str, Recurrence], constants: Iterable[Node]) -> None:
        """`constants` are equations such as r = 1.05, in any order."""
        self._sequences = sequences
        self._budget = Budget.for_check(sum(each.order for each in sequences.values()))
        self._evaluator = Evaluator(sequences, self._budget)
        self._constants: dict[str, Value] = {}
        pending = {node.parts[0].word: node.parts[1] for node in constants}
        while ready := [name for name in pending if not pending[name].names & pending.keys()]:
            for name in ready:
                with suppress(OutOfReachError):
                    self._constants[name] = self._evaluator.value(pending[name], self._constants)
                del pending[name]

    def _value(self, node: Node, variables: Mapping[str, Value]) -> Value | None:
        return self._evaluator.value_if_defined(node, {**self._constants, **variables})

    def equation(self, stated: StatedEquation) -> None:
        """Raise unless an equation holds, at its start and beyond the terms that were stepped."""
        left, right = stated.node.parts

        def holds(n: int) -> bool:
            at_n = {stated.variable: mpz(n)}
            one, other = self._value(left, at_n), self._value(right, at_n)
            if one is None or other is None:
                return stated.may_be_undefined or n in stated.early
            return values.may_be_equal(one, other)

        unseen = max(each.offset + each.order for each in self._sequences.values())
        unseen = max(unseen, stated.first)
        each_residue = range(unseen, unseen + stated.period)
        indices = [
            n
            for n in dict.fromkeys(
                [*indices_around(stated.first, unseen), *stated.early, *each_residue]
            )
            if n not in stated.skipped and (stated.last is None or n <= stated.last)
        ]
        if not agrees_at(holds, indices):
            raise CheckFailedError(f"the solution of {stated.node.span}")

    def labelled_values(self, pairs: Iterable[tuple[Node, Node]]) -> None:
        """Raise unless each term, such as a(0), has the value that is written beside it."""
        for term, value in pairs:
            with suppress(OutOfReachError):
                one, other = self._value(term, {}), self._value(value, {})
                if one is None or other is None or not values.may_be_equal(one, other):
                    raise CheckFailedError(f"the value of {term.span}")

    def listed_values(self, name: str, given: Mapping[int, Number]) -> None:
        """Raise unless the sequence has these terms."""
        if not agrees_at(lambda n: self._evaluator.term(name, n) == given[n], given):
            raise CheckFailedError("an initial value")

    def coefficients(self, name: str, nodes: list[Node], first: int) -> None:
        """Raise unless the terms from `first` on obey the rule that has these coefficients."""

        def holds(n: int) -> bool:
            total: Value = mpz(0)
            for lag, node in enumerate(nodes, 1):
                weight = self._evaluator.value(node, self._constants)
                term = self._evaluator.term(name, n - lag)
                total = values.add(total, values.multiply(weight, term))
            return values.may_be_equal(total, self._evaluator.term(name, n))

        if not agrees_at(holds, indices_around(first, first)):
            raise CheckFailedError("the rule of these coefficients")

    def generating_function(self, node: Node, variable: str, whole: Recurrence) -> None:
        """Raise unless the terms of `whole` are the coefficients of a rational function."""
        for point in _POINTS:
            with suppress(OutOfReachError):
                stated = self._value(node, {variable: point})
                derived = self._series_at(whole, point)
                if stated is not None and not values.may_be_equal(stated, derived):
                    raise CheckFailedError(f"the expansion of {node.span}")

    def exponential_function(self, node: Node, variable: str, name: str) -> None:
        """Raise unless the terms of a sequence from 0 on are the derivatives at 0 of a function."""
        count = self._sequences[name].offset + self._sequences[name].order + _SPARE_TERMS
        with suppress(OutOfReachError):
            stated = derivatives_at_zero(node, variable, count, self._evaluator, self._constants)
            for n, value in enumerate(stated):
                if not values.may_be_equal(value, self._evaluator.term(name, n)):
                    raise CheckFailedError(f"the expansion of {node.span}")

    def _series_at(self, sequence: Recurrence, x: Number) -> Value:
        """Return Σ a(n)·x^n, as the rational function that it is.

        Multiplying it by 1 − Σ A_u·x^u cancels each term that the rule gives, which leaves a
        polynomial in the terms before those.
        """
        terms = [*head_of(sequence), *sequence.alpha]
        self._budget.spend(len(terms) * (2 + len(lags(sequence)) // 4))
        top = mpz(0)
        for k in reversed(range(len(terms))):
            by_rule = sum(weight * terms[k - lag] for lag, weight in lags(sequence) if lag <= k)
            top = top * x + terms[k] - by_rule
        bottom = 1 - sum(weight * x**lag for lag, weight in lags(sequence))
        if bottom == 0:
            raise OutOfReachError("the generating function has a pole here")
        return top / bottom * x ** start_of(sequence)

    def same_terms(self, name: str, other: str, first: int) -> None:
        """Raise unless one sequence has the terms of another from `first` on, and 0 before them."""
        other_start = start_of(self._sequences[other])

        def holds(n: int) -> bool:
            expected = self._evaluator.term(other, n) if n >= other_start else 0
            return bool(self._evaluator.term(name, n) == expected)

        sequence = self._sequences[name]
        if not agrees_at(holds, indices_around(first, sequence.offset + sequence.order)):
            raise CheckFailedError("the start of this expansion")
