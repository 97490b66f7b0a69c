"""The fixed numbers of a definition: values, coefficients and the offset.

A number with no index of its own belongs to a list only where the text says so: after a word such
as "starting", or as the next item of such a list. Numbers that are clearly set off from a rule
that has no other values are taken for its start, with a note. Any other number is refused.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass, field

from kappa_tui.engine.basics.limits import check_order
from kappa_tui.reading.definitions.flattening.items import DefinitionItem, listed
from kappa_tui.reading.grammar.lexing.commas import (
    ambiguous_comma,
    digits_around,
    readings_as_one_number,
)
from kappa_tui.reading.grammar.notations.leniency import refuse_unless_lenient
from kappa_tui.reading.grammar.tree import Node, ReadError, Span, call, number
from kappa_tui.reading.lists import check_ungrouped

_SEPARATORS = frozenset([",", ";", "$", "&"])


@dataclass(eq=False)
class NumberList:
    """Coefficients, initial values, or the right side of a(0), a(1) = 0, 1."""

    nodes: list[Node] = field(default_factory=list)
    separators: set[str] = field(default_factory=set)
    """The marks that stand between its numbers."""

    def add(self, node: Node) -> None:
        """Put a number at the end."""
        if node.kind == "number":
            with node.blamed():
                check_ungrouped(node.word, "a value")
        self.nodes.append(node)

    def continue_with(self, item: DefinitionItem) -> None:
        """Add a further number, which a mark or "and" must introduce, as in "0, and then 1"."""
        marks = item.words - {"prose"}
        if not marks or not marks <= _SEPARATORS:
            raise stray_number(item.node)
        self.separators.add(min(marks - {"$"}, default=","))
        self.add(item.node)

    @property
    def span(self) -> Span:
        """The text from the first number to the last."""
        return self.nodes[0].span.to(self.nodes[-1].span)


class ValueSorter:
    """Collects the initial values, coefficients and offset from the items that have no variable.

    For each item of the text in order, call `start_item`, and then the method for its kind if there
    is one. Call `finish` after the last.
    """

    def __init__(self, whole: Callable[[Node], int], note: Callable[[str], None]) -> None:
        """`whole` works out an index, and `note` records what was assumed."""
        self._whole = whole
        self._note = note
        self.pairs: list[tuple[Node, Node]] = []
        """Each term that is given a value, with that value."""
        self.offset: int | None = None
        self.signature = NumberList()
        """The coefficients of the rule, which the OEIS calls its signature."""
        self.run = NumberList()
        """The initial values that are given as a list, without indices."""
        self._targets: list[Node] = []
        """Terms that wait for the values in `_assigned`, as in a(0), a(1) = 0, 1."""
        self._assigned = NumberList()
        self._unlabelled: DefinitionItem | None = None
        """The first of the initial values, if no word says that they are such."""
        self._current: NumberList | Node | None = None
        """The list that the current item was added to, or the item if it is like a(0) = 1."""
        self._previous: NumberList | Node | None = None
        """The same, for the item before."""

    def start_item(self) -> None:
        """Move on to the next item, of any kind. A list ends unless this item continues it."""
        self._previous, self._current = self._current, None

    def equation(self, node: Node) -> None:
        """Take a(0) = 1, a(0) = a(1) = 1, or the start of a(0..1) = 0, 1."""
        *terms, value = node.parts
        if value.kind == "call" and terms[0].kind != "call" and len(terms) == 1:
            terms, value = [value], terms[0]
        spread = [each for term in terms for each in self._spread(term)]
        if self._assigned.nodes:
            self._pair_targets()
        if self._targets or len(spread) > len(terms) or len(listed(value)) > 1:
            self._targets += spread
            self._current = self._assigned = NumberList(list(listed(value)))
        else:
            self.pairs += [(term, value) for term in terms]
            self._current = node

    def target(self, term: Node) -> None:
        """Take a term whose value comes later, as a(0) in a(0), a(1) = 0, 1."""
        if self._assigned.nodes:
            self._pair_targets()
        self._targets += self._spread(term)

    def number(self, item: DefinitionItem, *, first: bool) -> None:
        """Take a number that has no index, as the offset or as a member of a list.

        `first` says that it is the text's first item. With no label, it then starts the
        coefficients.
        """
        words, node = item
        if words & {"for", "find", "repeat", "otherwise"} and not words & {"signature", "starting"}:
            raise stray_number(node)
        if "offset" in words:
            self.set_offset(self._whole(node), node)
        elif "signature" in words or (first and "starting" not in words):
            self._start_list(self.signature, node)
        elif "starting" in words:
            self._start_list(self.run, node)
        elif isinstance(self._previous, NumberList) and not words & {"closed", "with"}:
            self._previous.continue_with(item)
            self._current = self._previous
        elif not self.run.nodes and (is_set_off(item) or ":" in words):
            self._unlabelled = item
            self._start_list(self.run, node)
        else:
            raise stray_number(node)

    def set_offset(self, offset: int, source: Node) -> None:
        """Record the index of the first value, which `source` gives. Refuse a different one."""
        if self.offset not in (None, offset):
            raise source.fault("is a second offset: leave one out")
        self.offset = offset

    def dots(self, node: Node) -> None:
        """Take dots that end the values. They say that the sequence goes on, as the rule does."""
        if isinstance(self._previous, Node):
            self._note(f"the dots after {self._previous.span} are taken for no further values")
        elif self._previous not in (self.run, self._assigned):
            raise node.span.error("it is not clear what the dots stand for: write it out")

    def finish(self) -> None:
        """Check what can only be checked after the last item."""
        self._pair_targets()
        if len(self.signature.separators) > 1:
            raise self.signature.span.error(
                "commas and semicolons are mixed in the coefficients: use only commas"
            )
        for node in [*self.signature.nodes, *self.run.nodes]:
            if _may_be_two_numbers(node):
                self._note(f"{node.span} is taken for one number, as no comma is in it")
        if self._unlabelled is None:
            return
        first = self._unlabelled.node
        if self.pairs or digits_around(first.span):
            raise stray_number(first)
        if len(self.run.nodes) == 1 and not is_set_off(self._unlabelled):
            error = first.fault(
                "may divide what stands before the colon, or be the first value: "
                "write / or starting"
            )
            refuse_unless_lenient(error, "the first value")
        self._note(f"the values are taken to start with {self.run.span}")

    def _start_list(self, numbers: NumberList, first: Node) -> None:
        """Begin `numbers` with `first`, or refuse if that list has been given already."""
        if numbers is self.run and self._unlabelled and numbers.nodes:
            raise stray_number(self._unlabelled.node)
        if numbers.nodes:
            raise first.fault("starts a second list of the same kind: join the two")
        numbers.add(first)
        self._current = numbers

    def _spread(self, term: Node) -> list[Node]:
        """Return a(0), a(1) and a(2) for a(0..2), and a single term as a list of one."""
        if term.kind != "call" or len(term.parts) != 1:
            raise term.fault("is not a term such as a(0)")
        if not term.parts[0].is_call(".."):
            return [term]
        first, last = map(self._whole, term.parts[0].parts)
        if last < first:
            raise term.fault("has no terms: write the lower index first")
        with term.blamed():
            check_order(last - first)
        return [call(term.word, term.span, number(n, term.span)) for n in range(first, last + 1)]

    def _pair_targets(self) -> None:
        """Pair the waiting terms with their values. A single value is given to all of them."""
        targets, values = self._targets, self._assigned.nodes
        if len(values) == 1:
            values = values * len(targets)
        if len(targets) == 1 < len(values):
            raise targets[0].fault(f"is one term, but is given {len(values):,} values")
        if len(values) != len(targets):
            raise targets[0].fault(
                f"starts {len(targets):,} terms that are given {len(values):,} values: "
                "give one for each"
            )
        self.pairs += zip(targets, values, strict=True)
        self._targets, self._assigned = [], NumberList()


def _may_be_two_numbers(node: Node) -> bool:
    """Tell whether a sum is spaced as a list of signed numbers would be, as "1 -2" is."""
    written = node.span.text[node.span.start : node.span.end]
    return node.kind == "sum" and bool(re.search(r"\d\s+[-+]\d", written))


def check_no_comma_before(node: Node) -> None:
    """Refuse an item that may be the rest of a number, as the 5 of 0,5 is."""
    digits = digits_around(node.span)
    if digits and readings_as_one_number(digits):
        raise ambiguous_comma(digits)


def check_commas(values: list[Node], needed: int) -> None:
    """Refuse initial values whose commas may be inside numbers, as in "starting 1,500".

    They are accepted if that reading would leave fewer than the `needed` values, or if they stand
    in brackets.
    """
    commas = []
    for digits in filter(None, (digits_around(node.span) for node in values[1:])):
        if not readings_as_one_number(digits):
            return  # The writer's commas part a list, as in 5,1,2.
        commas.append(digits)
    if commas and len(values) - len(commas) >= needed and not _is_bracketed(values):
        refuse_unless_lenient(ambiguous_comma(commas[0]), "separate values")


def _is_bracketed(values: list[Node]) -> bool:
    """Tell whether an opening bracket stands directly before the first of the values."""
    first = values[0].span
    return first.text[: first.start].rstrip().endswith(("(", "[", "{"))


def stray_number(node: Node) -> ReadError:
    """Return the error for a number that belongs nowhere."""
    if (digits := digits_around(node.span)) and readings_as_one_number(digits):
        return ambiguous_comma(digits)
    return node.fault("stands alone: give it an index, and leave out thousands separators")


def is_set_off(item: DefinitionItem) -> bool:
    """Tell whether punctuation or a word such as "with" separates an item from the one before."""
    after_space = item.node.span.text[item.node.span.start - 1].isspace()
    return bool(item.words & {",", ";", "with"}) or ("." in item.words and after_space)
