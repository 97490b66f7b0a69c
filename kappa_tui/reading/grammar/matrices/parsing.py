"""Parses matrices and vectors, and the suffixes that transpose them or pick an entry."""

import re
from collections.abc import Sequence

from kappa_tui.reading.grammar.atoms import AtomParser
from kappa_tui.reading.grammar.lexing.keywords import OPENERS
from kappa_tui.reading.grammar.lexing.tokens import Token
from kappa_tui.reading.grammar.matrices.literals import (
    CLOSE,
    NEXT_ENTRY,
    NEXT_ROW,
    OPEN,
    is_operand,
)
from kappa_tui.reading.grammar.matrices.nodes import (
    DETERMINANT,
    ENTRY,
    TRACE,
    TRANSPOSE,
    check_size,
    literal,
)
from kappa_tui.reading.grammar.matrices.phrases import METHOD, PART_OF
from kappa_tui.reading.grammar.tree import Node, Span, call, number

_PYTHON = r"\*\*|@|matrix_power|\b(?:np|numpy|sp|sympy)\.|\barray\("
_NESTED_LISTS = r"\[\s*\[[^;]*?\]\s*,\s*\[|\b[Mm]atrix\("
_INDEX_FROM_ZERO = r"[)\]\w]\[(?:0|\d+, ?0)[,\]](?![~'])"
_MATHEMATICA = r"\]\[\[|\)\[\[|\b[A-Z]\w+\[|_\] ?:?="


class MatrixParser(AtomParser):
    """The part of `Parser` that reads matrices. It does nothing in a text that has none."""

    has_matrices = False
    """Whether the text has matrices. If so, `reading.matrices` must resolve its tree."""
    _matrix_names: frozenset[str] = frozenset()
    """The names that may stand for matrices, so that M[1, 2] is no call."""

    def _is_operand(self, ahead: int = 0, *also: str) -> bool:
        return super()._is_operand(ahead, OPEN, PART_OF, *also)

    def _atom(self) -> Node:
        if not self.has_matrices:
            return super()._atom()
        start, first = self._next, self._at
        in_exponent = self._in_exponent()
        if self._take(OPEN):
            node = self._literal(start)
        elif self._take(PART_OF):
            return self._part_of(start)
        elif start.kind == "name" and self._is_bare_name(in_exponent=in_exponent):
            node = self._plain_atom()
        else:
            node = super()._atom()
        if _is_vector(node) and is_operand(self._tokens, first, self._at):
            node = literal([node.parts], node.span)
        return node if in_exponent else self._with_suffixes(node, start)

    def _in_exponent(self) -> bool:
        """Tell whether an exponent is next. A suffix after it then belongs to the whole power."""
        before = [token.kind for token in self._tokens[max(self._at - 2, 0) : self._at]]
        return before[-1:] == ["^"] or before == ["^", "-"]

    def _is_bare_name(self, *, in_exponent: bool) -> bool:
        """Tell whether the next name takes no index of its own, as M and n in M^n_{1,2} do not."""
        word = self._next.word
        has_two_indices = len(word) == 1 and self._ahead(4)[1:] == ["[", "number", ","]
        if word == "I" or has_two_indices or (in_exponent and word in ("n", "k", "m")):
            return True
        # What follows a sequence of vectors is the index of its term, as in v(n) and v_{n+1}.
        return word in self._matrix_names and not any(
            name.startswith(f"{word}[") for name in self._own_names
        )

    def _literal(self, opener: Token) -> Node:
        """Parse the entries of a matrix, once its opening token has been consumed."""
        if all(token.kind != CLOSE for token in self._tokens[self._at :]):
            raise opener.span.error(f"{opener.span} is not closed, or a bracket near it is not")
        rows = [[self._matrix_entry()]]
        while separator := self._take(NEXT_ENTRY, NEXT_ROW):
            if separator.kind == NEXT_ROW:
                rows.append([])
            rows[-1].append(self._matrix_entry())
            check_size(max(len(rows), len(rows[-1])), self._since(opener))
        self._expect(CLOSE)
        node = literal(rows, self._since(opener))
        if "vmatrix" in opener.word:
            return call(DETERMINANT, node.span, node)
        if opener.word == "{{" and re.search(_MATHEMATICA, node.span.text):
            return call("array", node.span, node)  # Its * and ^ work entry by entry, as NumPy's do.
        if opener.word == "{{" and re.search("[*^]", node.span.text):
            self._note("* and ^ are those of matrices, and not entry by entry as in Mathematica")
        return node

    def _matrix_entry(self) -> Node:
        if self._next.kind in (NEXT_ENTRY, NEXT_ROW, CLOSE):
            raise self._previous.span.error("an entry of the matrix is empty")
        return self._nested(self._sum)

    def _part_of(self, phrase: Token) -> Node:
        """Parse the product after a phrase such as "the trace of" or "term (1, 2) in"."""
        matrix = self._nested(lambda: self._product()[0])
        span = self._since(phrase)
        if phrase.word in ("trace", "det"):
            return call(TRACE if phrase.word == "trace" else DETERMINANT, span, matrix)
        indices = (
            Node("number" if word.isdigit() else "name", phrase.span, word)
            for word in phrase.word.split()
        )
        return call(ENTRY, span, matrix, *indices)

    def _with_suffixes(self, node: Node, start: Token) -> Node:
        """Parse any transpositions, methods and indices after `node`, which begins at `start`."""
        if not self.has_matrices:
            return node
        if self._take("~"):
            node = call(TRANSPOSE, self._since(start), node)
        elif method := self._take(METHOD):
            arguments = (
                self._arguments("(") if self._ahead(1) == ["("] and method.word != "T" else ()
            )
            word = TRANSPOSE if method.word == "T" else method.word
            node = call(word, self._since(start), node, *arguments)
        elif node.kind != "number" and (indices := self._indices()):
            if (
                node.kind == "power"
                and node.span not in self._groups
                and self._previous.kind == "]"
            ):
                self._note(f"{self._since(start)} is taken for an entry: write * before a vector")
            if len(indices) == 1:
                indices += self._indices()  # As in M[0][1].
            node = call(ENTRY, self._since(start), node, *indices)
        else:
            return node
        return self._nested(lambda: self._with_suffixes(node, start))

    def _arguments(self, opener: str) -> tuple[Node, ...]:
        self._expect(opener)
        inside = self._bracketed(OPENERS[opener])
        if not inside.parts and opener != "(":
            raise inside.fault("needs an index")
        return inside.parts

    def _indices(self) -> list[Node]:
        """Parse [1, 2], [[1, 2]] or a subscript, if one is next. The result counts from 1."""
        start = self._next
        if self._take("_"):
            lowered = self._lowered_indices()
            if len(lowered) == 2 and self._next.kind == "^":
                raise self._since(start).error(
                    "this may be an entry of the power, or the power of an entry: "
                    "write (M^n)_{1,2} or (M_{1,2})^n"
                )
            return lowered
        if start.kind != "[" or start.spaced or self._is_transposed_vector():
            return []
        if self._ahead(2) == ["[", "["]:  # Mathematica's.
            self._advance()
            indices = self._arguments("[")
            self._expect("]")
            return list(indices)
        indices = self._arguments("[")
        if not self._counts_from_zero(self._since(start)):
            return list(indices)
        return list(map(_successor, indices))

    def _is_transposed_vector(self) -> bool:
        """Tell whether the square brackets that are next have a ~ after them."""
        depth = 0
        for at in range(self._at, len(self._tokens) - 1):
            depth += {"[": 1, "]": -1}.get(self._tokens[at].kind, 0)
            if depth == 0:
                return self._tokens[at + 1].kind == "~"
        return False

    def _lowered_indices(self) -> list[Node]:
        """Parse the indices of M_{1,2}, M_{12} or v_2, once the underscore has been consumed."""
        if self._next.kind in OPENERS:
            indices: Sequence[Node] = self._arguments(self._next.kind)
        else:
            indices = [self._nested(self._plain_atom)]
        if len(indices) == 1 and re.fullmatch("[1-9]{2}", indices[0].word):
            row, column = divmod(int(indices[0].word), 10)
            self._note(f"the index {indices[0].span} is taken for row {row} and column {column}")
            return [number(index, indices[0].span) for index in (row, column)]
        return list(indices)

    def _counts_from_zero(self, index: Span) -> bool:
        """Tell where an index in single square brackets starts, and note it unless that is sure.

        PARI/GP's matrices count from 1. Nested lists count from 0 in Python and from 1 in Maple.
        """
        if re.search(_PYTHON, index.text):
            self._note("indices count from 0 here, as in Python")
            return True
        if not re.search(_NESTED_LISTS, index.text):
            return False
        if re.search(_INDEX_FROM_ZERO, index.text):
            self._note("indices count from 0 here, since one of them is 0")
            return True
        self._note("indices are taken to count from 1, as in Maple, and not from 0 as in Python")
        return False

    def _note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)


def _is_vector(node: Node) -> bool:
    """Tell whether a node is a list of formulas, with only commas between them."""
    is_plain = node.kind == "list" and not node.word and set(node.signs[1:]) == {","}
    return is_plain and all(part.kind != "relation" for part in node.parts)


def _successor(index: Node) -> Node:
    """Return the index that counts from 1, for one of Python's. There −1 is the last."""
    if index == number(-1, index.span):
        return Node("name", index.span, "last")
    if index.kind == "number" and re.fullmatch(r"\d{1,9}", index.word):
        return number(int(index.word) + 1, index.span)
    return Node("sum", index.span, parts=(index, number(1, index.span)), signs=("+", "+"))
