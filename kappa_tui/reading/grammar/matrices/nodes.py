"""The trees of matrices. Each is a call, under a word that cannot be typed.

    word          example    parts                          signs
    LITERAL       [1, 2; 3, 4]   the entries, row by row    "", ",", ";", ","
    TRANSPOSE     M~         M
    NAMED         M          the matrix that M stands for   "M"
    TERM          v(n)       [v[1](n); v[2](n)]             "v"
    ENTRY         M[1, 2]    M, and one or two indices that count from 1
    TRACE         trace(M)   M
    DETERMINANT   det(M)     M

The first four are matrices, and the others numbers. A vector is a matrix with one row or column.
Sums, products and powers of matrices have the same trees as those of numbers.
"""

from collections.abc import Sequence

from kappa_tui.engine.basics.limits import MAX_MATRIX_SIZE
from kappa_tui.reading.grammar.tree import Node, ReadLimitError, Span

LITERAL, TRANSPOSE, NAMED, TERM = "<matrix>", "<transpose>", "<named>", "<term>"
ENTRY, TRACE, DETERMINANT = "<entry>", "<trace>", "<det>"
NUMBER_WORDS = (ENTRY, TRACE, DETERMINANT)
"""The calls that make a number of a matrix."""
MATRIX_WORDS = frozenset([LITERAL, TRANSPOSE, NAMED, TERM, *NUMBER_WORDS])
"""All the calls of this module."""
FUNCTION_NAMES = {TRACE: "trace", DETERMINANT: "det"}
"""How the calls that look like functions are written."""


def check_size(size: int, span: Span) -> None:
    """Refuse a matrix that has too many rows or columns."""
    if size > MAX_MATRIX_SIZE:
        limit = f"a matrix has at most {MAX_MATRIX_SIZE} rows and {MAX_MATRIX_SIZE} columns"
        advice = "For a larger one, give its characteristic polynomial as a rule, with some terms"
        raise span.error(f"{span} is too large: {limit}. {advice}", ReadLimitError)


def literal(rows: Sequence[Sequence[Node]], span: Span) -> Node:
    """Return the tree of a matrix that is written out. Refuse rows of different lengths."""
    check_size(max(len(rows), *map(len, rows)), span)
    for place, row in enumerate(rows, 1):
        if len(row) != len(rows[0]):
            lengths = f"row 1 has {len(rows[0])}, and row {place} has {len(row)}"
            raise span.error(f"{span} needs as many entries in each row: {lengths}")
    signs = ["," if column else ";" for row in rows for column in range(len(row))]
    entries = tuple(entry for row in rows for entry in row)
    return Node("call", span, LITERAL, entries, ("", *signs[1:]))


def rows_of(node: Node) -> list[Sequence[Node]]:
    """Return the rows of a matrix that is written out."""
    width = len(node.parts) // (node.signs.count(";") + 1)
    return [node.parts[start : start + width] for start in range(0, len(node.parts), width)]


def is_square(node: Node) -> bool:
    """Tell whether a matrix that is written out has as many rows as columns."""
    return len(rows_of(node)) ** 2 == len(node.parts)


def is_matrix(node: Node) -> bool:
    """Tell whether the value of a tree is a matrix, once the names in it have been resolved."""
    if node.kind in ("sum", "product"):
        return any(map(is_matrix, node.parts))
    if node.kind == "power":
        return is_matrix(node.parts[0])
    return node.is_call(LITERAL, TRANSPOSE, NAMED, TERM)


def term_index(node: Node) -> Node:
    """Return the n of the term v(n)."""
    return node.parts[0].parts[0].parts[0]
