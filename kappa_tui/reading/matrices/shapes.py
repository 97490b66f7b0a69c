"""The sizes of sums and products of matrices, and which way a vector stands.

A vector that is written as a plain list, [1, 0], is a row or a column as its place requires. That
is how NumPy and Mathematica take it. The trees that are made here say which it is.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from kappa_tui.reading.grammar.matrices import nodes
from kappa_tui.reading.grammar.tree import Node, Span, call, number

Shape = tuple[int, int]
"""The number of rows, and of columns."""


@dataclass(frozen=True)
class Shaped:
    """A resolved tree, with the size of its value."""

    node: Node
    shape: Shape | None = None
    """None for a number."""
    may_turn: bool = False
    """Whether it is a vector that may serve as a row or as a column."""
    is_array: bool = False
    """Whether it comes from a language in which * and ^ work entry by entry."""

    @property
    def size(self) -> str:
        """Its size, to complete a sentence such as "it is …"."""
        if self.shape is None:
            return "a number"
        if self.may_turn:
            return f"a vector of {max(self.shape)} entries"
        return "{} by {}".format(*self.shape)

    def matrix_shape(self) -> Shape:
        """Return its shape, or raise if it is a number."""
        if self.shape is None:
            raise self.node.fault("is not a matrix: write one as [1, 1; 1, 0], or name it, M = …")
        return self.shape

    def square_size(self) -> int:
        """Return its number of rows, or raise unless it is a square matrix."""
        rows, columns = self.matrix_shape()
        if rows != columns:
            raise self.node.fault(
                f"is {self.size}, and a square matrix is needed here, such as [1, 1; 1, 0]"
            )
        return rows

    def turned(self) -> "Shaped":
        """Return the transpose."""
        rows, columns = self.matrix_shape()
        node = call(nodes.TRANSPOSE, self.node.span, self.node)
        if self.node.is_call(nodes.LITERAL):
            node = nodes.literal(list(zip(*nodes.rows_of(self.node), strict=True)), node.span)
        return replace(self, node=node, shape=(columns, rows))


def diagonal(shape: Shape, value: int, span: Span) -> Shaped:
    """Return the matrix with `value` on its diagonal, and 0 elsewhere."""
    rows, columns = shape
    nodes.check_size(max(shape), span)
    entries = [[number(value if i == j else 0, span) for j in range(columns)] for i in range(rows)]
    return Shaped(nodes.literal(entries, span), shape)


def alike(parts: Sequence[Shaped], whole: Node) -> list[Shaped]:
    """Return the terms of a sum or the sides of an equation, all of one shape.

    Beside a matrix, I is the identity and 0 the zero matrix.
    """
    model = min((part for part in parts if part.shape), key=lambda part: part.may_turn)
    shape = model.matrix_shape()
    result = []
    for part in parts:
        node = part.node
        if _is_multiple_of_identity(node) and shape[0] == shape[1]:
            part = replace(diagonal(shape, 1, node.span), node=_with_identity(node, shape))
        elif node == number(0, node.span):
            part = diagonal(shape, 0, node.span)
        elif node.is_call("mod") and part.shape is None and node.parts[0].word in ("I", "0"):
            part = _reduced(alike([model, Shaped(node.parts[0])], whole)[1], node)
        elif part.may_turn and part.shape != shape:
            part = part.turned()
        if part.shape != shape:
            sizes = f"{model.node.span} is {model.size}, and {node.span} is {part.size}"
            advice = "Give each part as many rows and columns"
            if part.shape is None:
                advice = "Pick one entry, or write the identity matrix as I, as in M + 2*I"
            raise whole.span.error(f"the sizes differ: {sizes}. {advice}")
        result.append(replace(part, may_turn=model.may_turn))
    return result


def _reduced(matrix: Shaped, remainder: Node) -> Shaped:
    """Return the right side of M^n = I (mod m), with the modulus on each entry."""
    rows = [
        [replace(remainder, parts=(entry, *remainder.parts[1:])) for entry in row]
        for row in nodes.rows_of(matrix.node)
    ]
    return replace(matrix, node=nodes.literal(rows, remainder.span))


def _is_multiple_of_identity(node: Node) -> bool:
    if node.signs == ("-",) or (node.kind == "product" and node.signs[-1] != "/"):
        return not nodes.is_matrix(node) and _is_multiple_of_identity(node.parts[-1])
    return node.kind == "name" and node.word == "I"


def _with_identity(node: Node, shape: Shape) -> Node:
    if node.kind == "name":
        return diagonal(shape, 1, node.span).node
    return replace(node, parts=(*node.parts[:-1], _with_identity(node.parts[-1], shape)))


def multiplied(left: Shaped, sign: str, right: Shaped) -> Shaped:
    """Return left·right or left/right. A row times a column is a number."""
    span = left.node.span.to(right.node.span)
    if right.shape is not None and sign == "/":
        raise span.error(f"{span} divides by a matrix: multiply by its inverse, as in M^(-1)")
    is_array = left.is_array or right.is_array
    if left.shape is None or right.shape is None:
        model = left if right.shape is None else right
        return replace(model, node=_joined(left.node, sign, right.node, span))
    sizes = f"{left.node.span} is {left.size}, and {right.node.span} is {right.size}"
    if left.may_turn and left.shape[0] > 1 and right.shape[0] + right.may_turn > 1:
        left = left.turned()
    if right.may_turn and right.shape[0] != left.matrix_shape()[1]:
        right = right.turned()
    (rows, inner), (other_inner, columns) = left.matrix_shape(), right.matrix_shape()
    if inner != other_inner:
        raise span.error(
            f"these cannot be multiplied: {sizes}. The first needs a column for each row of the "
            "second: swap them, or transpose one, as in v^T"
        )
    node = _joined(left.node, sign, right.node, span)
    if rows == columns == 1:
        return Shaped(call(nodes.ENTRY, span, node, number(1, span), number(1, span)))
    may_turn = (left.may_turn or right.may_turn) and 1 in (rows, columns)
    return Shaped(node, (rows, columns), may_turn, is_array)


def _joined(left: Node, sign: str, right: Node, span: Span) -> Node:
    sign = "/" if sign == "/" else "*"
    if left.kind == "product":
        return Node("product", span, parts=(*left.parts, right), signs=(*left.signs, sign))
    return Node("product", span, parts=(left, right), signs=("*", sign))
