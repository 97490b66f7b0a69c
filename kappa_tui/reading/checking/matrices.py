"""What the trees of matrices mean: they are multiplied out, at given numbers."""

from collections.abc import Callable, Mapping

from gmpy2 import mpz

from kappa_tui.engine.basics.errors import UndefinedError
from kappa_tui.engine.direct import matrices, values
from kappa_tui.engine.direct.budget import Budget, OutOfReachError
from kappa_tui.engine.direct.matrices import Matrix
from kappa_tui.engine.direct.values import Value
from kappa_tui.reading.grammar.matrices import nodes
from kappa_tui.reading.grammar.tree import Node

_Variables = Mapping[str, Value]
_MOST_KEPT_POWERS = 8


class MatrixEvaluator:
    """Evaluates entries, traces and determinants. `scalar` evaluates the numbers inside them."""

    def __init__(self, scalar: Callable[[Node, _Variables], Value], budget: Budget) -> None:
        self._scalar, self._budget = scalar, budget
        self._constants: dict[Node, Matrix] = {}
        """The matrices that are written out in rational numbers."""
        self._powers: list[tuple[Matrix, int, Matrix]] = []
        """The latest powers, each as its base, its exponent and its value."""

    def number(self, node: Node, variables: _Variables) -> Value:
        """Return the value of an entry, a trace or a determinant."""
        matrix = self._matrix(node.parts[0], variables)
        if node.word == nodes.TRACE:
            return matrices.trace(matrix)
        if node.word == nodes.DETERMINANT:
            return matrices.determinant(matrix, self._budget)
        indices = [self._whole(part, variables) for part in node.parts[1:]]
        if len(indices) == 1:
            indices = [1, *indices] if len(matrix) == 1 else [*indices, 1]
        row, column = indices
        if not (1 <= row <= len(matrix) and 1 <= column <= len(matrix[0])):
            raise UndefinedError("there is no such entry")
        return matrix[row - 1][column - 1]

    def _whole(self, node: Node, variables: _Variables) -> int:
        return int(values.whole(self._scalar(node, variables)))

    def _matrix(self, node: Node, variables: _Variables) -> Matrix:
        self._budget.spend(1)
        if node.kind == "sum":
            return self._sum(node, variables)
        if node.kind == "product":
            return self._product(node, variables)
        if node.kind == "power":
            base, exponent = node.parts
            return self._power(self._matrix(base, variables), self._whole(exponent, variables))
        if node.word == nodes.LITERAL:
            return self._literal(node, variables)
        if node.word == nodes.TRANSPOSE:
            return matrices.transpose(self._matrix(node.parts[0], variables))
        if node.word in (nodes.NAMED, nodes.TERM):
            return self._matrix(node.parts[0], variables)
        raise OutOfReachError(f"{node.span} is not a matrix")

    def _literal(self, node: Node, variables: _Variables) -> Matrix:
        if (known := self._constants.get(node)) is not None:
            return known
        rows = [[self._scalar(entry, variables) for entry in row] for row in nodes.rows_of(node)]
        if not node.names and matrices.is_rational(rows):
            self._constants[node] = rows
        return rows

    def _sum(self, node: Node, variables: _Variables) -> Matrix:
        total: Matrix = []
        for sign, part in zip(node.signs, node.parts, strict=True):
            term = self._matrix(part, variables)
            if sign == "-":
                term = matrices.scale(term, mpz(-1), self._budget)
            total = matrices.add(total, term, self._budget) if total else term
        return total

    def _product(self, node: Node, variables: _Variables) -> Matrix:
        total: Matrix = []
        factor: Value = mpz(1)
        for sign, part in zip(node.signs, node.parts, strict=True):
            if nodes.is_matrix(part):
                matrix = self._matrix(part, variables)
                total = matrices.product(total, matrix, self._budget) if total else matrix
            else:
                operation = values.divide if sign == "/" else values.multiply
                factor = operation(factor, self._scalar(part, variables))
        return matrices.scale(total, factor, self._budget)

    def _power(self, base: Matrix, exponent: int) -> Matrix:
        """Return a power. Rows are asked for in order, so the power before it is often known."""
        known = {n: value for other, n, value in self._powers if other is base}
        if exponent in known:
            return known[exponent]
        if exponent - 1 in known:
            result = matrices.product(known[exponent - 1], base, self._budget)
        else:
            result = matrices.power(base, exponent, self._budget)
        self._powers = [*self._powers[1 - _MOST_KEPT_POWERS :], (base, exponent, result)]
        return result
