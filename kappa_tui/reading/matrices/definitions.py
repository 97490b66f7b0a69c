"""A definition with matrices, as one of numbers.

    a(n) = trace(M^n), M = […]        is a formula like any other
    P = […]                           gives entry (1, 1) of the powers of P
    v(n+1) = A v(n) + b, v(0) = […]   becomes coupled rules for the entries of v

In the last case the main sequence is a(n) = v(n)[1], unless the text defines another number.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import takewhile
from typing import NamedTuple

from kappa_tui.engine.algebra.systems import MAX_RULES
from kappa_tui.engine.basics.errors import LimitError
from kappa_tui.engine.sequences.definitions import Definition
from kappa_tui.reading.definitions.canonical_text import own_rule
from kappa_tui.reading.definitions.sorting.sorter import sort_statements
from kappa_tui.reading.definitions.statements import Statements, is_published, subjects, terms_in
from kappa_tui.reading.grammar.matrices import nodes
from kappa_tui.reading.grammar.printing import printed
from kappa_tui.reading.grammar.substitution import unused_letter
from kappa_tui.reading.grammar.tree import Node, ReadError, call, equation
from kappa_tui.reading.matrices.entries import entry, entry_relations, multiplied_out
from kappa_tui.reading.matrices.resolving import Resolver, is_assignment
from kappa_tui.reading.matrices.shapes import Shaped

_USUAL_NAME = "M"
"""The name for a definition's only matrix, if the user gave it none."""
_LONGEST_IN_NOTE = 30


class _Item(NamedTuple):
    sign: str
    """The marks and the roles of words before it."""
    node: Node


class MatrixDefinition:
    """Resolves the parsed text of a definition that has matrices."""

    def __init__(self, tree: Node) -> None:
        self._span = tree.span
        self._is_usual_name_taken = _USUAL_NAME in tree.names | tree.calls
        self._constants = {
            item.parts[0].word for item in _unconditional(tree) if is_assignment(item)
        }
        try:
            self._resolve(tree, in_rows=False)
        except ReadError as error:  # A start such as v(0) = [1, 0] may be a row instead.
            try:
                self._resolve(tree, in_rows=True)
            except ReadError:
                raise error from None

    @property
    def tree(self) -> Node:
        """The definition with only numbers at its top. Each equation keeps its range after it."""
        names = frozenset(
            term.word
            for _, node in self._items
            for term in terms_in(node)
            if not is_published(term.word)
        )
        items = []
        for at, (sign, node) in enumerate(self._items):
            ranges = self._ranges_after(at)
            for place, each in enumerate(entry_relations(node)):
                items += ranges if place else []
                items.append(_Item("," if place else sign, multiplied_out(each, names)))
        signs, parts = zip(*items, strict=True)
        return Node("list", self._span, parts=parts, signs=signs)

    def text(self, definition: Definition) -> str:
        """Return the text to store, given the definition that was made from `tree`."""
        namings = [
            f"{name} = {printed(each.node)}" for name, each in self.resolver.matrices.items()
        ]
        if not self._has_matrix_equation:
            return ", ".join([own_rule(definition), *namings])
        main = subjects(self._items[0].node)[0]
        text = ""
        for sign, node in self._items:
            is_in_alpha = definition.alpha and node.calls == {main} and not node.names
            if node.kind == "relation" and not is_in_alpha:
                text += f"{' for' if 'for' in sign.split() else ','} {printed(node)}"
        return ", ".join([text.removeprefix(", "), *namings])

    @property
    def _has_matrix_equation(self) -> bool:
        """Whether `tree` has equations for entries, which the stored text must not show."""
        relations = (node for _, node in self._items if node.kind == "relation")
        return any(nodes.is_matrix(node.parts[0]) for node in relations)

    def _ranges_after(self, at: int) -> list[_Item]:
        """Return the conditions, such as n >= 1, that directly follow the equation at `at`."""
        variables = self._items[at].node.names - self._constants
        following = self._items[at + 1 :]
        return list(takewhile(lambda each: _is_range(each.node, variables), following))

    def _resolve(self, tree: Node, *, in_rows: bool) -> None:
        self.notes: list[str] = []
        self.resolver = Resolver(_unconditional(tree))
        """It knows the named matrices, and the sequences of vectors."""
        stated = [
            _Item(sign, node)
            for sign, node in zip(tree.signs, tree.parts, strict=True)
            if not self.resolver.names_matrix(node)
        ]
        self._find_sequences([node for _, node in stated], in_rows=in_rows)
        self._items = [_Item(sign, self._statement(node)) for sign, node in stated]
        if all(node.kind == "relation" and not terms_in(node) for _, node in self._items):
            for name in self._named_squares()[:1]:  # With no rule, its powers are meant.
                first = Node("name", self.resolver.matrices[name].node.span, name)
                self._items.insert(0, _Item("", self._statement(first)))
        if self._has_matrix_equation:
            self._check_plain()
            self._put_main_sequence_first()
        self._items = [_Item(sign or ",", node) for sign, node in self._items]
        self._name_matrices()

    def _find_sequences(self, items: list[Node], *, in_rows: bool) -> None:
        """Record each sequence with a value such as v(0) = [1, 0], or a formula for a vector."""
        equations = [item for item in items if item.signs == ("", "=") and _is_term(item.parts[0])]
        for item in sorted(equations, key=lambda item: bool(item.parts[0].names)):
            left, right = item.parts
            if left.word in self.resolver.sequences or left.word in right.calls:
                continue
            with suppress(ReadError):  # It may need a sequence that is found later.
                value = self.resolver.resolved(right)
                if value.shape and (not left.names or (1 in value.shape and left.word != "a")):
                    turns = value.may_turn and in_rows != (value.shape[0] == 1)
                    self.resolver.sequences[left.word] = value.shape[::-1] if turns else value.shape

    def _statement(self, node: Node) -> Node:
        """Resolve an item. If a matrix stands for the terms, its first entry is taken."""
        if node.signs == ("", "=") and _is_term(left := node.parts[0]):
            value = self.resolver.resolved(node.parts[1])
            if value.shape and left.word not in self.resolver.sequences:
                if left.word in value.node.calls:
                    raise node.fault(
                        f"needs a vector to start from, such as {left.word}(0) = [1, 0]"
                    )
                return equation(left, self._first_entry(value), node.span)
        value = self.resolver.resolved(node)
        if value.shape is None or node.kind == "relation":
            return value.node
        index = Node("name", node.span, "n")
        if "n" not in value.node.names:
            value.square_size()
            power = Node("power", node.span, parts=(value.node, index), signs=("", "^"))
            value = replace(value, node=power)
        return equation(call("a", node.span, index), self._first_entry(value), node.span)

    def _first_entry(self, value: Shaped) -> Node:
        """Return the first entry, with a note that says how to get the others."""
        is_vector = 1 in value.matrix_shape()
        matrix = _with_usual_name(value.node, self._unnamed_matrix([value.node]))
        other = printed(entry(matrix, *((1, 0) if value.matrix_shape()[1] == 1 else (0, 1))))
        which = "the first entry" if is_vector else "entry (1, 1)"
        note = f"{which} is shown"
        if len(other) <= _LONGEST_IN_NOTE:
            note = f"{which} of {printed(matrix)} is shown: for the next, ask for {other}"
        self.notes.append(note)
        return entry(value.node, 0, 0)

    def _check_plain(self) -> None:
        """Refuse what `text` could not store, a vector with no rule, and too many entries."""
        count = sum(rows * columns for rows, columns in self.resolver.sequences.values())
        if count >= MAX_RULES:  # The main sequence has a rule too.
            raise LimitError(
                f"a vector under a rule has at most {MAX_RULES - 1} entries: "
                "write a power instead, as in a(n) = (M^n*v)[1]"
            )
        general = (each for _, node in self._items for each in node.walk() if each.names)
        ruled = {each.signs[0] for each in general if each.word == nodes.TERM}
        if name := min(self.resolver.sequences.keys() - ruled, default=""):
            raise self._span.error(
                f"{name} has no rule: give one such as {name}(n+1) = A {name}(n)"
            )
        for sign, node in self._items:
            is_start = not node.names and not node.calls and node.kind != "list"
            if "otherwise" in sign or not (node.kind == "relation" or is_start):
                raise node.fault("is not read beside a rule for vectors: give plain equations")

    def _put_main_sequence_first(self) -> None:
        """Start with the first equation for a sequence of numbers, and add one if there is none."""
        for at, (_, node) in enumerate(self._items):
            left = node.parts[0] if node.kind == "relation" else node
            if nodes.TERM not in left.calls and any(term.names for term in terms_in(left)):
                end = at + 1 + len(self._ranges_after(at))
                self._items = [*self._items[at:end], *self._items[:at], *self._items[end:]]
                return
        if not self.resolver.sequences:
            raise self._span.error("a rule is needed, such as v(n+1) = A v(n)")
        used = {word for _, node in self._items for word in node.names | node.calls}
        used |= {*self.resolver.sequences, *self.resolver.matrices}
        index = Node("name", self._span, "n")
        term = self.resolver.resolved(call(next(iter(self.resolver.sequences)), self._span, index))
        name = next((letter for letter in "abc" if letter not in used), unused_letter(used))
        main = call(name, self._span, index)
        self._items.insert(0, _Item("", equation(main, self._first_entry(term), self._span)))

    def _named_squares(self) -> list[str]:
        """Return the names of the matrices that are not vectors."""
        return [
            name for name, each in self.resolver.matrices.items() if 1 not in each.matrix_shape()
        ]

    def _unnamed_matrix(self, trees: list[Node]) -> Node | None:
        """Return the one square matrix that is written out in `trees`, if it may be called M."""
        written = {each for tree in trees for each in _written_out(tree) if nodes.is_square(each)}
        if len(written) != 1 or self._is_usual_name_taken or self._named_squares():
            return None
        (matrix,) = written
        return None if matrix.names - self._constants or terms_in(matrix) else matrix

    def _name_matrices(self) -> None:
        """Call an only matrix M, so that columns can speak of it. Note those that are not used."""
        trees = [node for _, node in self._items]
        named = {
            each.signs[0] for tree in trees for each in tree.walk() if each.word == nodes.NAMED
        }
        self.notes += [
            f"{name} is not used" for name in self.resolver.matrices if name not in named
        ]
        values = [*trees, *(each.node for each in self.resolver.matrices.values())]
        literals = (each for tree in values for each in tree.walk() if each.word == nodes.LITERAL)
        if not any({",", ";"} <= set(each.signs) for each in literals):
            raise self._span.error(
                "this has no matrix of two or more rows and columns, such as [1, 1; 1, 0]"
            )
        if (matrix := self._unnamed_matrix(trees)) is not None:
            self._items = [
                _Item(sign, _with_usual_name(node, matrix)) for sign, node in self._items
            ]
            self.resolver.matrices[_USUAL_NAME] = self.resolver.resolved(matrix)


def sort_with_matrices(tree: Node, *, joins_cases: bool = True) -> Statements:
    """Do as `sort_statements` does, for a parsed definition that has matrices."""
    definition = MatrixDefinition(tree)
    stated = sort_statements(definition.tree, joins_cases=joins_cases)
    stated.scope.notes[:0] = definition.notes
    stated.with_matrices = definition.text
    if definition.resolver.sequences and stated.equations and not stated.shown:
        stated.shown = subjects(stated.equations[0].node)[0]
    return stated


def _unconditional(tree: Node) -> list[Node]:
    """Return the items that no word such as "for" leads, and so may name constants."""
    return [node for sign, node in zip(tree.signs, tree.parts, strict=True) if "for" not in sign]


def _is_term(node: Node) -> bool:
    return node.kind == "call" and len(node.parts) == 1 and node.word not in nodes.MATRIX_WORDS


def _is_range(node: Node, variables: frozenset[str]) -> bool:
    return node.kind == "relation" and not terms_in(node) and bool(node.names & variables)


def _written_out(node: Node) -> Iterator[Node]:
    """Yield the matrices that are written out in a tree, and have no name."""
    if node.word == nodes.LITERAL:
        yield node
    elif node.word not in (nodes.NAMED, nodes.TERM):
        for part in node.parts:
            yield from _written_out(part)


def _with_usual_name(node: Node, matrix: Node | None) -> Node:
    if node == matrix:
        return Node("call", node.span, nodes.NAMED, (node,), (_USUAL_NAME,))
    if matrix is None or node.word in (nodes.NAMED, nodes.TERM):
        return node
    return replace(node, parts=tuple(_with_usual_name(part, matrix) for part in node.parts))
