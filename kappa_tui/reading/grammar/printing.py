"""A syntax tree as plain text that the grammar reads back as the same tree.

This is the form in which definitions are stored and compared, so it keeps the user's words and
the order of their operations. To show a formula to a reader, see `typesetting`.
"""

from kappa_tui.reading.grammar.infinity import is_limit
from kappa_tui.reading.grammar.matrices import nodes
from kappa_tui.reading.grammar.tree import Node, call

INDEXED_OPERATORS = {"∑": "sum", "∏": "product", "↦": "seq"}
"""The word for each call whose arguments are a body, a variable and that variable's two limits."""
_BINDING = {"list": 0, "relation": 1, "sum": 2, "product": 3, "power": 4}
_ATOM = 5


def printed(node: Node) -> str:
    """Write a syntax tree as text."""
    match node.kind:
        case "call":
            return _call(node)
        case "power":
            return "^".join(_part(part, node) for part in node.parts)
        case "list":
            return "{" + ", ".join(map(printed, node.parts)) + "}"
    if not node.parts:
        return node.word
    pieces = ["-" if node.signs[0] == "-" else "", _part(node.parts[0], node)]
    for sign, part in zip(node.signs[1:], node.parts[1:], strict=True):
        pieces.append(sign.replace(" ", "*") if node.kind == "product" else f" {sign} ")
        pieces.append(_part(part, node))
    return "".join(pieces)


def _part(part: Node, whole: Node) -> str:
    """Write a part, in brackets if it binds no tighter than the whole. A list has its own."""
    is_loose = _BINDING.get(part.kind, _ATOM) <= _BINDING.get(whole.kind, _ATOM)
    return f"({printed(part)})" if is_loose and part.kind != "list" else printed(part)


def _of_matrices(node: Node) -> str:
    """Write one of the trees of matrices, as PARI/GP does."""
    first, *indices = node.parts
    if node.word == nodes.NAMED:
        return node.signs[0]
    matrix = printed(first) if first.kind in ("call", "name") else f"({printed(first)})"
    match node.word:
        case nodes.TERM:
            return _call(call(node.signs[0], node.span, nodes.term_index(node)))
        case nodes.LITERAL:
            return f"[{'; '.join(', '.join(map(printed, row)) for row in nodes.rows_of(node))}]"
        case nodes.TRANSPOSE:
            return f"{matrix}~"
        case nodes.ENTRY:
            return f"{matrix}[{','.join(map(printed, indices))}]"
    return f"{nodes.FUNCTION_NAMES[node.word]}({printed(first)})"


def _call(node: Node) -> str:
    if node.word in nodes.MATRIX_WORDS:
        return _of_matrices(node)
    arguments = list(map(printed, node.parts))
    if node.word == "..":
        return "..".join(arguments)
    if node.word in INDEXED_OPERATORS:
        body, variable, first, last = arguments
        return f"{INDEXED_OPERATORS[node.word]}({body}, {variable} = {first}..{last})"
    if is_limit(node):
        return f"limit({arguments[0]}, {arguments[1]} = oo)"
    if node.is_call("if"):
        return f"{node.word}({', '.join(arguments)})"
    inside = ", ".join(arguments).replace(" + ", "+").replace(" - ", "-")
    return f"{node.word}({inside})"
