"""Looks up the names of matrices, checks sizes, and reduces each system's functions to one form.

The result has only the trees of `grammar.matrices.nodes`, with sums, products and powers of them.
Its printed text is read back as the same tree.
"""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

from kappa_tui.engine.basics.work_budget import STEP, spend
from kappa_tui.reading.grammar.matrices import nodes
from kappa_tui.reading.grammar.tree import Node, call, number
from kappa_tui.reading.matrices.entries import each_entry
from kappa_tui.reading.matrices.shapes import Shape, Shaped, alike, diagonal, multiplied

_ARRAYS = ("array", "asarray")
_CONSTRUCTORS = ("matrix", "mat", "vector", *_ARRAYS)
_IDENTITIES = ("eye", "identity", "matid", "identitymatrix", "ident")
_TRANSPOSES = ("transpose", "mattranspose", nodes.TRANSPOSE)
_INVERSES = ("inv", "inverse", "invert")
_TRACES = ("tr", "trace", "mattrace", nodes.TRACE)
_DETERMINANTS = ("det", "determinant", "matdet", nodes.DETERMINANT)


def component_names(name: str, shape: Shape) -> list[list[str]]:
    """Return the names of the sequences that are the entries of v(n), row by row.

    >>> component_names("v", (2, 1))
    [['v[1]'], ['v[2]']]
    """
    rows, columns = shape
    return [
        [f"{name}[{i * j}]" if 1 in shape else f"{name}[{i},{j}]" for j in range(1, columns + 1)]
        for i in range(1, rows + 1)
    ]


class Resolver:
    """Resolves the trees of one text."""

    def __init__(self, items: Sequence[Node], outer: "Resolver | None" = None) -> None:
        """`items` may name matrices. Those hide any of the same name that `outer` knows."""
        known = {} if outer is None else outer.matrices
        self._assigned: dict[str, Node] = {}
        for item in filter(is_assignment, items):
            name, value = item.parts
            if self._assigned.setdefault(name.word, value) is not value:
                raise item.fault("is among constants that are named twice")
        self.matrices: dict[str, Shaped] = {
            name: each for name, each in known.items() if name not in self._assigned
        }
        """Each named matrix that has been resolved."""
        self.sequences: dict[str, Shape] = {} if outer is None else outer.sequences
        """The sequences whose terms are vectors or matrices. The caller fills this in."""

    def names_matrix(self, item: Node) -> bool:
        """Tell whether an item only names a matrix, as M = [1, 1; 1, 0] does."""
        return is_assignment(item) and self.resolved(item.parts[0]).shape is not None

    def resolved(self, node: Node) -> Shaped:
        """Return a tree in its one form, with its size."""
        spend(STEP)
        if node.kind == "name":
            return self._name(node)
        if node.is_call(nodes.LITERAL):
            return self._literal(node)
        if node.is_call(nodes.ENTRY):
            return self._entry(node)
        if node.is_call(*_CONSTRUCTORS) and node.parts:
            return self._constructed(node)
        parts = list(map(self.resolved, node.parts))
        if node.kind == "call":
            value = self._call(node, parts)
            is_array = value.shape is not None and _has_only_arrays(node.span.text)
            return replace(value, is_array=True) if is_array else value
        if all(part.shape is None for part in parts):
            return Shaped(_with_parts(node, parts))
        match node.kind:
            case "sum" | "relation":
                parts = alike(parts, node)
                is_array = any(part.is_array for part in parts)
                return replace(parts[0], node=_with_parts(node, parts), is_array=is_array)
            case "product":
                return self._product(node, parts)
            case "power":
                if parts[0].is_array:
                    raise node.fault(
                        "raises each entry of an array by itself: "
                        "for the power of the matrix, write matrix_power(M, n) or MatrixPower[M, n]"
                    )
                return self._power(node, *parts)
        return Shaped(_with_numbers(node, parts))

    def _name(self, node: Node) -> Shaped:
        name = node.word
        if name in self._assigned:
            assigned = self.resolved(self._assigned.pop(name))  # So it cannot depend on itself.
            if assigned.shape is not None:
                self.matrices[name] = assigned
        if (value := self.matrices.get(name)) is None:
            return Shaped(node)
        spend(STEP * sum(1 for _ in value.node.walk()))
        return replace(value, node=Node("call", node.span, nodes.NAMED, (value.node,), (name,)))

    def _literal(self, node: Node) -> Shaped:
        rows = nodes.rows_of(node)
        if len(node.parts) == 1:
            raise node.fault("has only one entry: write it as a number")
        entries = list(map(self.resolved, node.parts))
        return Shaped(_with_numbers(node, entries), (len(rows), len(rows[0])), len(rows) == 1)

    def _operand(self, node: Node) -> Shaped:
        """Resolve an argument that is a matrix, and so may be a plain list."""
        is_vector = node.kind == "list" and node.parts
        return self.resolved(nodes.literal([node.parts], node.span) if is_vector else node)

    def _constructed(self, node: Node) -> Shaped:
        """Resolve np.array([[1, 1], [1, 0]]), Matrix([1, 0]) or Maxima's matrix([1, 1], [1, 0])."""
        if len(node.parts) == 1:
            value = self._operand(node.parts[0])
        elif all(part.kind == "list" and part.parts for part in node.parts):
            value = self.resolved(nodes.literal([part.parts for part in node.parts], node.span))
        else:
            raise node.fault("needs its rows written out, as in Matrix([[1, 1], [1, 0]])")
        value.matrix_shape()
        if node.word == "Matrix" and value.may_turn and len(node.parts[0].signs) > 1:
            value = value.turned()  # SymPy makes a column of a plain list.
        whole = replace(value.node, span=node.span)
        return replace(value, node=whole, is_array=node.is_call(*_ARRAYS))

    def _product(self, node: Node, factors: list[Shaped]) -> Shaped:
        total = factors[0]
        for at, factor in enumerate(factors[1:], 1):
            sign = node.span.text[node.parts[at - 1].span.end : node.parts[at].span.start]
            has_array = total.shape and factor.shape and (total.is_array or factor.is_array)
            if has_array and not sign.strip().startswith(("@", ".")):
                raise node.fault(
                    "multiplies arrays entry by entry: "
                    "for the product of matrices, write @ in Python, or a dot in Mathematica"
                )
            total = multiplied(total, node.signs[at], factor)
        return replace(total, node=replace(total.node, span=node.span))

    def _power(self, node: Node, base: Shaped, exponent: Shaped) -> Shaped:
        if exponent.shape is not None:
            raise node.fault("has a matrix for its exponent, which has to be a whole number")
        if node.parts[0].is_call("mod"):  # PARI/GP would reduce the power too.
            raise node.fault("is a power of residues: give the matrix alone, and the modulus apart")
        base.square_size()
        power = Node("power", node.span, parts=(base.node, exponent.node), signs=("", "^"))
        return replace(base, node=power)

    def _call(self, node: Node, parts: list[Shaped]) -> Shaped:
        span = node.span
        if node.word in self.sequences and len(parts) == 1:
            return self._term(_with_numbers(node, parts))
        if node.is_call(*_IDENTITIES) and [part.kind for part in node.parts] == ["number"]:
            size = node.parts[0].word
            if size.isdigit() and int(size[:9]) > 1:
                return diagonal((int(size[:9]),) * 2, 1, span)
        if node.is_call("matrixpower", "matpow") and len(parts) in (2, 3):
            power = self._power(node, *parts[:2])
            return multiplied(power, "*", self._operand(node.parts[2])) if parts[2:] else power
        if node.is_call("dot", "matmul") and len(parts) == 2:
            return multiplied(self._operand(node.parts[0]), "*", self._operand(node.parts[1]))
        if node.is_call(*_TRANSPOSES) and len(parts) == 1:
            turned = self._operand(node.parts[0]).turned()
            return replace(turned, node=replace(turned.node, span=span), may_turn=False)
        if all(part.shape is None for part in parts):
            if node.is_call(nodes.TRACE, nodes.DETERMINANT) or node.word in ("trace", "det"):
                for part in parts:
                    part.matrix_shape()
            return Shaped(_with_parts(node, parts))
        return self._function(node, parts)

    def _function(self, node: Node, parts: list[Shaped]) -> Shaped:
        """Resolve a call that has a matrix among its arguments."""
        first, *others = parts
        if node.is_call(*_TRACES, *_DETERMINANTS) and not others:
            first.square_size()
            if node.is_call(*_DETERMINANTS):
                _check_has_one_reading(node, self)
            word = nodes.TRACE if node.is_call(*_TRACES) else nodes.DETERMINANT
            return Shaped(call(word, node.span, first.node))
        if node.is_call(*_INVERSES) and not others:
            return self._power(node, first, Shaped(number(-1, node.span)))
        if node.is_call("∑", "mod") and first.shape is not None:  # These work entry by entry.
            rest = _with_numbers(node, others).parts
            rows = [
                [replace(node, parts=(entry, *rest)) for entry in row]
                for row in each_entry(first.node, first.shape)
            ]
            return replace(first, node=nodes.literal(rows, node.span))
        return Shaped(_with_numbers(node, parts))

    def _term(self, node: Node) -> Shaped:
        shape = self.sequences[node.word]
        names = component_names(node.word, shape)
        entries = nodes.literal([[replace(node, word=w) for w in row] for row in names], node.span)
        return Shaped(Node("call", node.span, nodes.TERM, (entries,), (node.word,)), shape)

    def _entry(self, node: Node) -> Shaped:
        base, *indices = node.parts
        if base.is_call("∑"):  # The entry of a sum is the sum of the entries.
            body = replace(node, parts=(base.parts[0], *indices))
            if base.parts[1].names.isdisjoint(body.names - base.parts[0].names):
                return self.resolved(replace(base, parts=(body, *base.parts[1:]), span=node.span))
        matrix = self.resolved(base)
        if matrix.shape is None and matrix.node.word == nodes.ENTRY and base.kind == "product":
            matrix = Shaped(matrix.node.parts[0], (1, 1))  # A row times a column.
        rows, columns = matrix.matrix_shape()
        bounds = [rows * columns] if len(indices) == 1 and 1 in (rows, columns) else [rows, columns]
        if len(indices) != len(bounds):
            raise node.fault(f"needs a row and a column, such as [1, 2]: it is {matrix.size}")
        places = []
        for index, bound in zip(indices, bounds, strict=True):
            if (index.kind, index.word) == ("name", "last"):
                index = number(bound, index.span)
            is_written = index.kind == "number" or index.signs == ("-",)
            if is_written and index not in [number(k + 1, index.span) for k in range(bound)]:
                raise index.fault(
                    f"is out of range as an index: {base.span} is {matrix.size}. "
                    f"Count from 1 to {bound}, or in Python from 0 to {bound - 1}"
                )
            places.append(self.resolved(index))
        numbers = _with_numbers(node, places).parts
        return Shaped(replace(node, parts=(matrix.node, *numbers)))


def resolved_item(item: Node, resolver: Resolver) -> Node:
    """Resolve an item of a question, which is a relation or else has to be a number."""
    value = resolver.resolved(item)
    if item.kind != "relation":
        _check_is_number(value)
    return value.node


def is_assignment(item: Node) -> bool:
    """Tell whether an item gives a name a value, as M = … and c = 3 do."""
    return item.signs == ("", "=") and item.parts[0].kind == "name" and item.parts[0].word != "n"


@lru_cache(maxsize=1)
def _has_only_arrays(text: str) -> bool:
    """Tell whether a text uses NumPy and no class of matrices, so that its calls give arrays."""
    uses_numpy = re.search(r"\b(?:np\.|numpy\.|matrix_power\b)", text)
    return bool(uses_numpy) and not re.search(r"\b(?:[Mm]atrix|mat)\(|\d ?; ?-?\d", text)


def _check_has_one_reading(determinant: Node, resolver: Resolver) -> None:
    """Refuse det M * 2 with no brackets, where the number may be inside or outside."""
    (argument,) = determinant.parts
    if argument.kind != "product" or argument.parts[-1].span.end != determinant.span.end:
        return
    if resolver.resolved(argument.parts[-1]).shape is None:
        raise determinant.fault("is ambiguous: put the matrix in brackets, as in det(M^n)*2")


def _with_parts(node: Node, parts: list[Shaped]) -> Node:
    return replace(node, parts=tuple(part.node for part in parts))


def _with_numbers(node: Node, parts: list[Shaped]) -> Node:
    """Return the tree with these parts, which have to be numbers."""
    for part in parts:
        _check_is_number(part)
    return _with_parts(node, parts)


def _check_is_number(value: Shaped) -> None:
    """Refuse a matrix where a number is needed."""
    if value.shape is not None:
        example = "(M^n*v)[1]" if 1 in value.shape else "(M^n)[1, 2] or trace(M^n)"
        raise value.node.fault(f"is {value.size}, where a number is needed, such as {example}")
