"""What is known of a definition while its items are being sorted."""

from kappa_tui.reading.definitions.flattening.items import DefinitionItem
from kappa_tui.reading.definitions.flattening.shorthand import written_out
from kappa_tui.reading.definitions.flattening.term_conditions import with_tests_marked
from kappa_tui.reading.definitions.flattening.wrappers import items
from kappa_tui.reading.definitions.statements import Statements, terms_in
from kappa_tui.reading.definitions.values import ValueSorter
from kappa_tui.reading.evaluators.sequences import Scope
from kappa_tui.reading.grammar.tree import Node
from kappa_tui.reading.grammar.vocabulary import CONSTANTS

SENTENCE_ENDS = frozenset([";", "."])


class SortingState:
    """The items of a definition, and in `result` those that have been sorted so far."""

    def __init__(self, tree: Node) -> None:
        self.result = Statements(Scope("n", 0))
        self.items = written_out(with_tests_marked(list(items(tree, self.result.scope.notes))))
        # The exp(k*x) of an exponential generating function is no term with an index.
        indexed = (
            node for words, node in self.items if "egf" not in words or node.kind == "relation"
        )
        self.indices = {name for node in indexed for name in _index_names(node)}
        """The names that are used as indices, and so are not constants."""
        self.called_in_relations = {
            word for _, node in self.items if node.kind == "relation" for word in node.calls
        }
        self.has_equations = any(
            node.kind == "relation" and terms_in(node) and node.names for _, node in self.items
        )
        self.waiting: list[Node] = []
        """Conditions that stand before their equation."""
        self.values = ValueSorter(self._whole, self.note)
        self.shown: list[Node] = []
        """The sequences that solvers' calls and tables ask for."""
        self.series_variables: list[Node] = []
        """What the text calls the variable of its generating function."""

    def variables_in(self, node: Node) -> frozenset[str]:
        """Return the names in `node` that are not constants, whether built in or the user's."""
        return node.names - self.result.scope.constants.keys() - (CONSTANTS - self.indices)

    def _whole(self, node: Node) -> int:
        return self.result.scope.whole(node)

    def note(self, text: str) -> None:
        """Add a note for the user."""
        self.result.scope.note(text)

    def is_constant(self, item: DefinitionItem) -> bool:
        """Tell whether an item names a constant, as c = 3 does."""
        node = item.node
        if node.signs != ("", "=") or item.words & {"for", "gf"}:
            return False
        left, right = node.parts
        is_index = left.word == "n" or left.word in self.indices
        return left.kind == "name" and not is_index and not right.is_call("..")


def _index_names(node: Node) -> frozenset[str]:
    """Return the names in the index of an item's first term, on the left side if it has sides."""
    left = node.parts[0] if node.kind == "relation" else node
    if left.kind == "call" and len(left.parts) == 1:
        return left.names
    terms = terms_in(left)
    return terms[0].names if terms else frozenset()
