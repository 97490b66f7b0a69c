"""An entry or the trace of a matrix that has letters in it, by plain matrix arithmetic."""

from collections.abc import Callable
from dataclasses import replace
from functools import reduce
from operator import add, mul

from kappa_tui.engine.algebra.letters.fractions import RationalFunction
from kappa_tui.engine.basics.errors import NotApplicableError
from kappa_tui.reading.grammar.matrices import nodes
from kappa_tui.reading.grammar.tree import Node, number

Matrix = list[list[RationalFunction]]


class MatrixEvaluator:
    """Evaluates the trees of matrices. The ordinary reader has checked their shapes already."""

    def __init__(
        self, value: Callable[[Node], RationalFunction], whole: Callable[[Node], int]
    ) -> None:
        """`value` evaluates a number in a tree, and `whole` an exponent or an index."""
        self._value = value
        self._whole = whole

    def number(self, node: Node) -> RationalFunction:
        """Return the value of an entry or a trace."""
        rows = self._matrix(node.parts[0])
        if node.word == nodes.TRACE:
            return reduce(add, (row[place] for place, row in enumerate(rows)))
        indices = [self._whole(part) - 1 for part in node.parts[1:]]
        if len(indices) == 1:
            indices.insert(0 if len(rows) == 1 else 1, 0)
        return rows[indices[0]][indices[1]]

    def _matrix(self, node: Node) -> Matrix:
        if node.kind == "sum":
            signed = zip(node.signs, map(self._matrix, node.parts), strict=True)
            return reduce(_sum, (_scaled(rows, -1 if sign == "-" else 1) for sign, rows in signed))
        if node.kind == "product":
            factors = [self._matrix(part) for part in node.parts if nodes.is_matrix(part)]
            numbers = (
                number(1, part.span) if nodes.is_matrix(part) else part for part in node.parts
            )
            return _scaled(
                reduce(_product, factors), self._value(replace(node, parts=tuple(numbers)))
            )
        if node.kind == "power":
            if (exponent := self._whole(node.parts[1])) < 0:
                raise NotApplicableError(f"{node.span} needs an inverse: give the letters values")
            return _power(self._matrix(node.parts[0]), exponent)
        if node.word == nodes.LITERAL:
            return [list(map(self._value, row)) for row in nodes.rows_of(node)]
        inner = self._matrix(node.parts[0])
        return _transposed(inner) if node.word == nodes.TRANSPOSE else inner


def _transposed(rows: Matrix) -> Matrix:
    return list(map(list, zip(*rows, strict=True)))


def _scaled(rows: Matrix, factor: RationalFunction | int) -> Matrix:
    return [[entry * factor for entry in row] for row in rows]


def _sum(left: Matrix, right: Matrix) -> Matrix:
    return [list(map(add, *pair)) for pair in zip(left, right, strict=True)]


def _product(left: Matrix, right: Matrix) -> Matrix:
    columns = _transposed(right)
    return [[reduce(add, map(mul, row, column)) for column in columns] for row in left]


def _power(rows: Matrix, exponent: int) -> Matrix:
    places, one = range(len(rows)), rows[0][0] ** 0
    result = [[one * int(row == column) for column in places] for row in places]
    for bit in f"{exponent:b}":
        result = _product(result, result)
        if bit == "1":
            result = _product(result, rows)
    return result
