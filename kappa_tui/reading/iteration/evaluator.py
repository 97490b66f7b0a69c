"""Direct evaluation of trees that have terms of an iterated rule."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from flint import acb
from gmpy2 import mpz

from kappa_tui.engine.basics.errors import UndefinedError
from kappa_tui.engine.basics.numbers import Number
from kappa_tui.engine.direct import values
from kappa_tui.engine.direct.budget import OutOfReachError
from kappa_tui.engine.direct.values import Value
from kappa_tui.engine.questions.direct_columns.reach import RowBudget
from kappa_tui.reading.checking.column_evaluator import ColumnEvaluator, reduced
from kappa_tui.reading.checking.evaluator import Evaluator, Variables
from kappa_tui.reading.grammar.conditionals import is_conditional
from kappa_tui.reading.grammar.tree import Node
from kappa_tui.reading.iteration.rules import Case, IteratedRule
from kappa_tui.reading.iteration.solving import is_term

_SHORT_FACTOR_BITS = 256
_LINEAR_BITS_PER_STEP = 20_000
"""The cost of a sum of integers, or of a product with a short factor."""
_SHOWN_INDEX_BITS = 100

TermSource = Callable[[str, int, int | None], Value]
"""Gives a term from its sequence's name and its index, or its residue if there is a modulus."""


class FractionalIndexError(UndefinedError):
    """A term such as T(3/2), whose index is not whole."""


@dataclass(frozen=True)
class FittingCase:
    """A case, with the value of its variable at which it gives a certain term."""

    case: Case
    variables: Variables


class RuleEvaluator(ColumnEvaluator):
    """Evaluates a tree or a case of a rule, and takes the rule's own terms from `source`."""

    def __init__(
        self,
        tree: Node,
        variable: str,
        rule: IteratedRule,
        source: TermSource,
        budget: RowBudget,
        *,
        rounds: bool,
    ) -> None:
        super().__init__(tree, variable, rule.sequences, budget, rounds=rounds)
        self._rule, self._own_term = rule, source

    def fitting(self, name: str, index: int) -> Iterator[FittingCase]:
        """Yield the cases whose ranges and conditions admit a term, the one that decides first."""
        for case in self._rule.cases[name]:
            if (n := case.argument(index)) is None:
                continue
            variables = {case.variable: mpz(n)}
            if all(
                any(self._holds(each, variables) for each in any_of) for any_of in case.conditions
            ):
                yield FittingCase(case, variables)

    def evaluated(self, tree: Node | Number, variables: Variables, modulus: int | None) -> Value:
        """Return the value of a tree at the working precision, or else its residue."""
        if not isinstance(tree, Node):
            return tree if modulus is None else reduced(tree, modulus)
        if modulus is None:
            return self._value(tree, variables)
        return self._residue(tree, variables, modulus)

    def _call(self, node: Node, variables: Variables) -> Value:
        if is_term(node, self._rule.functions):
            case = self._rule.functions[node.word]
            return self._value(case.formula, {case.variable: self._value(node.parts[0], variables)})
        if is_term(node, self._rule.cases):
            return self._own_term(node.word, self._index(node, variables), None)
        return super()._call(node, variables)

    def _index(self, term: Node, variables: Variables) -> int:
        index = self._value(term.parts[0], variables)
        try:
            return int(values.whole(index))
        except UndefinedError:
            is_short = not isinstance(index, acb) and values.size(index) < _SHOWN_INDEX_BITS
            needed = f"{term.word}({index})" if is_short else str(term.span)
            raise FractionalIndexError(f"it needs {needed}, whose index is not whole") from None

    def _operate(self, sign: str, left: Value, right: Value) -> Value:
        """Charge less for what takes linear time, since a rule repeats that on long terms."""
        if isinstance(left, mpz) and isinstance(right, mpz) and sign != "/":
            sizes = left.bit_length(), right.bit_length()
            is_linear = sign in ("+", "-") or min(sizes) <= _SHORT_FACTOR_BITS
            if is_linear and not self._gives_way(sum(sizes)):
                self._row_budget.check_length(max(sizes))
                self.budget.spend(1 + max(sizes) // _LINEAR_BITS_PER_STEP)
                if sign == "+":
                    return left + right
                return left - right if sign == "-" else left * right
        return super()._operate(sign, left, right)

    def _residue(self, node: Node, variables: Variables, modulus: int) -> Number:
        """Also reduce the rule's own terms, the branch of a conditional, and each part of a sum."""
        self.budget.spend(1)
        if is_term(node, self._rule.functions):
            return reduced(self._value(node, variables), modulus)
        if is_term(node, self._rule.cases):
            term = self._own_term(node.word, self._index(node, variables), modulus)
            return reduced(term, modulus)
        if is_conditional(node):
            condition, value, other = node.parts
            branch = value if self._holds(condition, variables) else other
            return self._residue(branch, variables, modulus)
        if node.is_call("∑", "∏"):
            return self._residue_over_range(node, variables, modulus)
        return super()._residue(node, variables, modulus)

    def _residue_over_range(self, node: Node, variables: Variables, modulus: int) -> Number:
        body, variable, *limits = node.parts
        first, last = (int(values.whole(self._value(limit, variables))) for limit in limits)
        self.budget.spend(max(last - first, 0))
        sign, total = ("+", mpz(0)) if node.word == "∑" else ("*", mpz(1))
        for k in range(first, last + 1):
            part = self._residue(body, {**variables, variable.word: mpz(k)}, modulus)
            total = reduced(Evaluator._operate(self, sign, total, part), modulus)
        return reduced(total, modulus)


class NeedsExactTermError(OutOfReachError):
    """A rule that cannot be reduced at each step, as it compares, rounds or indexes by a term."""
