"""An entry, a trace or a determinant of a matrix, as a C-finite sequence."""

from __future__ import annotations

from dataclasses import replace
from functools import reduce
from typing import TYPE_CHECKING

from gmpy2 import mpz

from kappa_tui.engine.algebra import matrices
from kappa_tui.engine.algebra.cfinite import CFiniteSequence, constant
from kappa_tui.engine.algebra.matrices import SequenceMatrix
from kappa_tui.engine.basics.errors import FormulaError, NotCFiniteError
from kappa_tui.reading.grammar.matrices import nodes
from kappa_tui.reading.grammar.tree import Node, number

if TYPE_CHECKING:
    from kappa_tui.reading.evaluators.sequences import Scope


def of_matrix(node: Node, scope: Scope) -> CFiniteSequence:
    """Return the sequence of a call that makes a number of a matrix."""
    matrix = _matrix(node.parts[0], scope)
    if node.word == nodes.TRACE:
        return matrices.trace(matrix)
    if node.word == nodes.DETERMINANT:
        return matrices.determinant(matrix)
    if any(scope.sequence(part).constant is None for part in node.parts[1:]):
        raise NotCFiniteError(f"is an entry whose place changes with {scope.variable}")
    indices = [scope.whole(part) for part in node.parts[1:]]
    if len(indices) == 1:
        indices.insert(0 if matrix.height == 1 else 1, 1)
    row, column = indices
    if not (1 <= row <= matrix.height and 1 <= column <= matrix.width):
        raise FormulaError(f"lies outside its matrix, which is {matrix.height} by {matrix.width}")
    return matrix.entry(row - 1, column - 1)


def _matrix(node: Node, scope: Scope) -> SequenceMatrix:
    with node.blamed():
        if node.kind == "sum":
            return _sum(node, scope)
        if node.kind == "product":
            return _product(node, scope)
        if node.kind == "power":
            return matrices.power(_matrix(node.parts[0], scope), scope.sequence(node.parts[1]))
        if node.word == nodes.LITERAL:
            rows = [list(map(scope.sequence, row)) for row in nodes.rows_of(node)]
            return matrices.from_rows(rows)
        inner = _matrix(node.parts[0], scope)
        return matrices.transpose(inner) if node.word == nodes.TRANSPOSE else inner


def _sum(node: Node, scope: Scope) -> SequenceMatrix:
    minus_one = constant(mpz(-1), scope.start)
    terms = zip(node.signs, (_matrix(part, scope) for part in node.parts), strict=True)
    return matrices.add(
        *(matrices.scale(term, minus_one) if sign == "-" else term for sign, term in terms)
    )


def _product(node: Node, scope: Scope) -> SequenceMatrix:
    """Multiply the matrices in order. The numbers among the factors commute with them."""
    factors = [_matrix(part, scope) for part in node.parts if nodes.is_matrix(part)]
    result = reduce(matrices.product, factors)
    if len(factors) == len(node.parts):
        return result
    numbers = (number(1, part.span) if nodes.is_matrix(part) else part for part in node.parts)
    return matrices.scale(result, scope.sequence(replace(node, parts=tuple(numbers))))
