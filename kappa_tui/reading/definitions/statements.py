"""What a definition states, by kind, and which sequences its equations are about."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from kappa_tui.engine.algebra.systems import TermKey
from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.basics.numbers import Number
from kappa_tui.engine.sequences.definitions import Definition
from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.reading.definitions.ranges import (
    RangedEquation,
)
from kappa_tui.reading.definitions.values import (
    stray_number,
)
from kappa_tui.reading.evaluators.sequences import Scope
from kappa_tui.reading.grammar.tree import Node
from kappa_tui.reading.grammar.vocabulary import function_called, is_function, is_named

SERIES_VARIABLES = ("x", "z", "t", "q")
"""The letters that may be taken for the variable of a generating function."""


@dataclass
class Statements:
    """The contents of a definition, sorted by kind. No sequence has been derived from them yet."""

    scope: Scope
    """The values of the named constants, and the notes for the user."""
    constants: list[Node] = field(default_factory=list)
    """The equations that name a constant, such as c = 3."""
    equations: list[RangedEquation] = field(default_factory=list)
    """The equations that have a variable: rules and formulas."""
    values: list[tuple[Node, Node]] = field(default_factory=list)
    """The values that are given with an index. Each is a pair of trees, such as a(0) and 1."""
    side_conditions: list[Node] = field(default_factory=list)
    """The relations that give no value, but have to hold, such as k > 0 or u(3) = 2u(1)."""
    run: list[Node] = field(default_factory=list)
    """The initial values that are given as a list, without indices."""
    signature: list[Node] = field(default_factory=list)
    """The coefficients of the rule, if they are given as a list."""
    series: Node | None = None
    """The generating function, if one is given."""
    is_exponential: bool = False
    """Whether that is an exponential generating function."""
    offset: int | None = None
    """The index of the first term, if it is stated."""
    known: dict[str, Recurrence] = field(default_factory=dict)
    """Other sequences of the same text, which have been solved already."""
    shown: str = ""
    """The name of the sequence that a solver's call or a table asks for, or ""."""
    with_matrices: Callable[[Definition], str] | None = None
    """If the statements were made from matrices, this gives the text to store, with them in it."""

    def value_trees(self, name: str, first: int) -> dict[TermKey, Node]:
        """Return the tree of each value. Those with no index are terms of `name` from `first`."""
        trees = {(name, n): tree for n, tree in enumerate(self.run, first)}
        for term, tree in self.values:
            trees[term.word, self.scope.whole(term.parts[0])] = tree
        return trees

    def include(self, values: "Statements") -> None:
        """Add the initial values that were given apart from the definition. Refuse any conflict."""
        if values.signature:
            raise stray_number(values.signature[0])
        if other := values.series or next(iter(values.constants), None):
            raise other.fault("is not a value such as a(0) = 1")
        if values.offset is not None and self.offset not in (None, values.offset):
            raise KappaError("two different offsets are given: leave one out")
        if values.run and self.run:
            raise values.run[0].fault("starts a second list of values: join the two")
        if values.offset is not None:
            self.offset = values.offset
        self.values += values.values
        self.run += values.run
        self.side_conditions += values.side_conditions
        self.equations += values.equations
        self.scope.notes.extend(values.scope.notes)


@dataclass(frozen=True)
class Outline:
    """The statements of a definition once each has its place, and before any rule is solved."""

    statements: Statements
    defining: Mapping[str, RangedEquation]
    """The equation that defines each sequence. That of the main sequence comes first."""
    further: Sequence[RangedEquation]
    """Equations about a sequence that is already defined."""
    values: Mapping[TermKey, Number]
    """The values that are given or assumed."""
    first: int
    """The index of the first term."""


def terms_in(node: Node) -> list[Node]:
    """Return the calls in `node` that may be terms of a sequence, with published sequences last."""
    terms = [each for each in node.walk() if _may_be_term(each)]
    return sorted(terms, key=lambda term: is_published(term.word))


def _may_be_term(node: Node) -> bool:
    """Tell whether `node` is a call with one argument, and of no built-in function."""
    if node.kind != "call" or len(node.parts) != 1 or is_function(node.word):
        return False
    if node.word == "S":  # SymPy's S(1) is a number, but S(n) is a term.
        return bool(node.names)
    return node.word != "O"


def _is_function_of_term(node: Node) -> bool:
    """Tell whether a call is such as sqrt(a(n)) or log(a(n))."""
    return function_called(node.word) is not None and bool(terms_in(node.parts[0]))


def is_published(word: str) -> bool:
    """Tell whether `word` surely names a built-in sequence, such as Fibonacci or A000930.

    The letters F and L do not count, since they may be the user's own.
    """
    return len(word) > 1 and is_named(word)


def subjects(equation: Node) -> list[str]:
    """Return the names of the sequences that an equation may define, the likeliest first.

    If its left side is one term, that is the only one. Otherwise they are in the order in which
    they occur. Published sequences such as Fibonacci count only if there is no other.
    """
    left = equation.parts[0]
    if left.kind == "call" and len(left.parts) == 1 and not _is_function_of_term(left):
        return [left.word]
    words = [each.word for each in terms_in(equation)]
    return [word for word in words if not is_published(word)] or words
