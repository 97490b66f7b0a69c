"""The entries of a resolved matrix as trees, and an equation between matrices as one for each."""

from dataclasses import replace

from kappa_tui.engine.basics.work_budget import STEP, spend
from kappa_tui.reading.grammar.matrices import nodes
from kappa_tui.reading.grammar.tree import Node, call, number
from kappa_tui.reading.matrices.shapes import Shape


def shape_of(matrix: Node) -> Shape:
    """Return the size of a resolved matrix."""
    if matrix.word == nodes.LITERAL:
        rows = nodes.rows_of(matrix)
        return len(rows), len(rows[0])
    inner = list(filter(nodes.is_matrix, matrix.parts))
    rows_of_first, columns = shape_of(inner[0])
    if matrix.word == nodes.TRANSPOSE:
        return columns, rows_of_first
    return rows_of_first, columns if len(inner) == 1 else shape_of(inner[-1])[1]


def entry(matrix: Node, row: int, column: int) -> Node:
    """Return the tree of one entry. `row` and `column` count from 0."""
    if matrix.word == nodes.LITERAL:
        return nodes.rows_of(matrix)[row][column]
    places = [row + column] if 1 in shape_of(matrix) else [row, column]
    return call(nodes.ENTRY, matrix.span, matrix, *(number(k + 1, matrix.span) for k in places))


def each_entry(matrix: Node, shape: Shape) -> list[list[Node]]:
    """Return the trees of all the entries, row by row."""
    return [[entry(matrix, row, column) for column in range(shape[1])] for row in range(shape[0])]


def entry_relations(relation: Node) -> list[Node]:
    """Return an equation between matrices as one for each entry, and any other tree as it is."""
    if relation.kind != "relation" or not nodes.is_matrix(relation.parts[0]):
        return [relation]
    if not set(relation.signs[1:]) <= {"=", "≡"}:
        raise relation.fault("compares matrices, which can only be equal: compare two entries")
    rows, columns = shape_of(relation.parts[0])
    return [
        replace(relation, parts=tuple(entry(side, row, column) for side in relation.parts))
        for row in range(rows)
        for column in range(columns)
    ]


def multiplied_out(node: Node, names: frozenset[str]) -> Node:
    """Multiply out each entry that has one of `names` in it. Those are sequences, or variables.

    So ([1, 2; 3, 4]*[x(n); y(n)])[1] becomes 1*x(n) + 2*y(n). A power stays whole.
    """
    if not _has(node, names):
        return node
    if node.word == nodes.ENTRY and all(part.kind == "number" for part in node.parts[1:]):
        matrix, *indices = node.parts
        places = [int(index.word) - 1 for index in indices]
        if len(places) == 1:
            places.insert(0 if shape_of(matrix)[0] == 1 else 1, 0)
        return _expanded(matrix, places[0], places[1], names)
    return replace(node, parts=tuple(multiplied_out(part, names) for part in node.parts))


def _has(node: Node, names: frozenset[str]) -> bool:
    return not names.isdisjoint(node.calls | node.names)


def _expanded(matrix: Node, row: int, column: int, names: frozenset[str]) -> Node:
    spend(10 * STEP)
    if matrix.word in (nodes.NAMED, nodes.TERM):
        return _expanded(matrix.parts[0], row, column, names)
    if matrix.word == nodes.TRANSPOSE:
        return _expanded(matrix.parts[0], column, row, names)
    if matrix.word == nodes.LITERAL:
        return multiplied_out(entry(matrix, row, column), names)
    if matrix.kind == "power" or not _has(matrix, names):
        return entry(matrix, row, column)
    if matrix.kind == "sum":
        terms = (_expanded(part, row, column, names) for part in matrix.parts)
        return replace(matrix, parts=tuple(terms))
    return _expanded_product(matrix, row, column, names)


def _expanded_product(product: Node, row: int, column: int, names: frozenset[str]) -> Node:
    """Return an entry of a product, as the sum over k of left(row, k)·right(k, column)."""
    span = product.span
    places = [at for at, part in enumerate(product.parts) if nodes.is_matrix(part)]
    if len(places) == 1:
        parts = list(product.parts)
        parts[places[0]] = _expanded(parts[places[0]], row, column, names)
        return replace(product, parts=tuple(multiplied_out(part, names) for part in parts))
    # The cut goes beside the factor with the terms, so that the constant ones stay together.
    cut = places[1] if _has(product.parts[places[0]], names) else places[-1]
    left, right = _factors(product, slice(cut)), _factors(product, slice(cut, None))
    pairs = [
        (_expanded(left, row, k, names), _expanded(right, k, column, names))
        for k in range(shape_of(left)[1])
    ]
    terms = [Node("product", span, parts=pair, signs=("*", "*")) for pair in pairs]
    return Node("sum", span, parts=tuple(terms), signs=("+",) * len(terms))


def _factors(product: Node, which: slice) -> Node:
    parts = product.parts[which]
    return (
        parts[0] if len(parts) == 1 else replace(product, parts=parts, signs=product.signs[which])
    )
