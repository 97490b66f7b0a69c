"""The exact value of a tree at a point, by the algebra. Direct evaluation later checks it."""

from gmpy2 import mpz

from kappa_tui.engine.algebra.algebraic import Algebraic, Scalar, raised, rational, size_of, whole
from kappa_tui.engine.basics.numbers import exact
from kappa_tui.engine.basics.work_budget import STEP, spend
from kappa_tui.engine.questions.proving.verdicts import Point
from kappa_tui.reading.evaluators.sequences import Scope
from kappa_tui.reading.grammar.substitution import substituted
from kappa_tui.reading.grammar.tree import Node, number
from kappa_tui.reading.grammar.vocabulary import function_called


def at_point(node: Node, point: Point) -> Node:
    """Return the tree with numbers in place of the variables of a point."""
    return substituted(node, {name: number(value, node.span) for name, value in point.items()})


class PointValues:
    """Evaluates trees at many points. Each term of a sequence is worked out only once."""

    def __init__(self, scope: Scope) -> None:
        self._scope = scope
        self._known: dict[Node, Scalar] = {}
        self._terms: dict[tuple[str, mpz], Scalar] = {}

    def value(self, node: Node, point: Point) -> Scalar:
        """Return the value, or raise a `KappaError` if it is undefined or has no exact form."""
        spend(STEP)
        if node.kind == "name" and node.word in point:
            return mpz(point[node.word])
        if node.names.isdisjoint(point):
            return self._constant(node)
        if node.kind in ("sum", "product"):
            return self._combined(node, point)
        if node.kind == "power":
            base, exponent = (self.value(part, point) for part in node.parts)
            return raised(base, rational(exponent))
        if node.is_call("∑") and node.parts[3].names <= point.keys():  # Its end is not ∞.
            return self._sum_over_range(node, point)
        if len(node.parts) == 1 and function_called(node.word) is None:
            index = self.value(node.parts[0], point)
            if isinstance(index, mpz):
                return self._term(node, index, point)
        return self._constant(at_point(node, point))

    def _constant(self, node: Node) -> Scalar:
        if node not in self._known:
            self._known[node] = self._scope.scalar(node)
        return self._known[node]

    def _term(self, call: Node, index: mpz, point: Point) -> Scalar:
        if (call.word, index) not in self._terms:
            self._terms[call.word, index] = self._scope.scalar(at_point(call, point))
        return self._terms[call.word, index]

    def _sum_over_range(self, node: Node, point: Point) -> Scalar:
        body, variable, *limits = node.parts
        first, last = (int(whole(self.value(limit, point))) for limit in limits)
        total: Scalar = mpz(0)
        for k in range(first, last + 1):
            total = total + self.value(body, {**point, variable.word: k})
        return _simplest(total)

    def _combined(self, node: Node, point: Point) -> Scalar:
        total: Scalar = mpz(0 if node.kind == "sum" else 1)
        for sign, part in zip(node.signs, node.parts, strict=True):
            operand = self.value(part, point)
            spend(size_of(operand))
            if sign == "-":
                operand = operand * -1
            elif sign == "/":
                operand = raised(operand, mpz(-1))
            total = total + operand if node.kind == "sum" else total * operand
        return _simplest(total)


def _simplest(value: Scalar) -> Scalar:
    """Return a fraction that is whole as an integer, and any other number as it is."""
    return value if isinstance(value, Algebraic) else exact(value)
