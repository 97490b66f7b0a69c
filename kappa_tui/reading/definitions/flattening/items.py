"""The items that a definition is a list of, and small tools for making and examining them."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from kappa_tui.reading.grammar.tree import Node


class DefinitionItem(NamedTuple):
    """An equation, a condition, a formula or a value, with the words that introduce it.

    In "a(n) = 2a(n-1), starting with 3", the second item has the node 3, and the words ",",
    "starting" and "with".
    """

    words: frozenset[str]
    """The marks before it, and the roles of the words there, as `lexing.keywords` lists them.

    Parsing and flattening add these roles, which no word has:

    solve    it stands in a solver, where a formula alone equals 0
    show     it names the sequence that a program asks for
    case     it is the condition of the equation just before it
    test     it is such a condition, and depends on a term or a function of the index
    count    it is a number of terms to print, as in "the first 10 terms"
    closed   the item before it ends a bracketed list, a call, or a list with its label after it
    """
    node: Node


def item(words: str, node: Node) -> DefinitionItem:
    """Return an item, given its words with spaces between them."""
    return DefinitionItem(frozenset(words.split()), node)


def listed(node: Node) -> Sequence[Node]:
    """Return the members of a list, or else the node alone."""
    return node.parts if node.kind == "list" else [node]


def labelled_list(label: str, nodes: Sequence[Node]) -> Iterator[DefinitionItem]:
    """Yield `nodes` as the items of a text such as "starting 1, 2, 3". `label` is its role."""
    for at, node in enumerate(nodes):
        yield item("," if at else label, node)


def is_plain_term(node: Node) -> bool:
    """Tell whether `node` is a call whose only argument is a name, such as a(n) or A(x)."""
    return node.kind == "call" and [part.kind for part in node.parts] == ["name"]


def check_count(node: Node) -> None:
    """Refuse `node` unless it could be a count of terms to print, as the 30 in {n, 0, 30} is.

    Such an argument is ignored, so it must not hide a value, a range or an equation.
    """
    for each in node.walk():
        # A dot is in the word of a decimal, and of a range.
        if each.kind in ("relation", "list", "dots") or "." in each.word:
            raise node.fault("is not read: only a count of terms may stand here")
