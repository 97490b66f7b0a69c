"""The letters that stand for numbers in an expression: N, and the constants of a definition.

Each is replaced in the syntax tree by its value, before anything else looks at the tree. So the
algebra and direct evaluation need know nothing of them.
"""

from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache

from kappa_tui.engine.basics.work_budget import STEP, spend
from kappa_tui.engine.sequences.definitions import Definition
from kappa_tui.reading.grammar.parser import Parser
from kappa_tui.reading.grammar.tree import Node, Span, number

ORDER = "N"
"""The letter for the order of the rule, unless the definition has another use for it."""


@lru_cache(maxsize=2)
def _own_meanings(text: str | None) -> tuple[dict[str, Node], frozenset[str]]:
    """Return the constants that a definition's text names, and all the letters that it uses."""
    if text is None:
        return {}, frozenset()
    tree = Parser(text).whole()
    constants = {
        item.parts[0].word: item.parts[1]
        for item, lead in zip(tree.parts, tree.signs, strict=False)
        if item.signs == ("", "=") and item.parts[0].kind == "name" and "for" not in lead
    }
    return constants, tree.names | tree.calls


class NamedNumbers:
    """Puts numbers in place of their letters in a text about `definition`, and back again."""

    def __init__(self, definition: Definition, tree: Node, written: Mapping[Span, Node]) -> None:
        self._values: dict[str, Node] = {}
        self._replaced = dict(written)
        """The name that stood at each place where a value has been put, here or by the caller."""
        self.order: int | None = None
        """The value of N, if the text uses that letter for the order."""
        if tree.names <= {"n"}:
            return
        constants, used = _own_meanings(definition.text)
        self._values.update(constants)
        if ORDER in tree.names and ORDER not in used:
            self.order = definition.recurrence.order
            self._values[ORDER] = number(self.order, tree.span)

    @property
    def letters(self) -> frozenset[str]:
        """The names that have values."""
        return frozenset(self._values)

    def substituted(self, node: Node, letters: frozenset[str]) -> Node:
        """Return the tree with values in place of those of `letters` that are free in it."""
        if not (letters := letters & node.names):
            return node
        if node.kind == "name":
            self._replaced.setdefault(node.span, node)
            value = self.substituted(self._values[node.word], self.letters)
            return replace(value, span=node.span)
        spend(STEP)
        parts = [self.substituted(part, letters) for part in node.parts]
        if node.is_call("∑", "∏", "↦") or node.is_root:  # Its own variable hides a constant.
            body, variable = node.parts[:2]
            parts[:2] = self.substituted(body, letters - variable.names), variable
        return replace(node, parts=tuple(parts))

    def as_written(self, node: Node) -> Node:
        """Return a tree from `substituted`, or a part of one, with its letters back in place."""
        if not self._replaced:
            return node
        if (name := self._replaced.get(node.span)) is not None:
            return name
        return replace(node, parts=tuple(map(self.as_written, node.parts)))
