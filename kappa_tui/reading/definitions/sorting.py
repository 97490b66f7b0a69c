"""Sorts the items of a definition by kind: equations and their ranges, values, and constants.

The marks and words before an item, and whether it has a variable, decide its kind. Each item is
used, named in a note, or refused.
"""

from kappa_tui.engine.basics.work_budget import STEP, spend
from kappa_tui.reading.definitions.disguises import cases
from kappa_tui.reading.definitions.flattening.expansions import check_orders, named_function
from kappa_tui.reading.definitions.flattening.items import DefinitionItem, is_plain_term
from kappa_tui.reading.definitions.flattening.shorthand import with_values, written_out
from kappa_tui.reading.definitions.flattening.term_conditions import with_tests_marked
from kappa_tui.reading.definitions.flattening.wrappers import items
from kappa_tui.reading.definitions.ranges import (
    RangedEquation,
    restrict,
    with_index,
)
from kappa_tui.reading.definitions.side_conditions import is_side_condition
from kappa_tui.reading.definitions.statements import (
    SERIES_VARIABLES,
    Statements,
    is_published,
    subjects,
    terms_in,
)
from kappa_tui.reading.definitions.values import (
    ValueSorter,
    check_no_comma_before,
    is_set_off,
)
from kappa_tui.reading.evaluators.sequences import Scope
from kappa_tui.reading.evaluators.triangle_edges import with_sums_ended
from kappa_tui.reading.grammar.conditionals import is_remainder
from kappa_tui.reading.grammar.tree import (
    Node,
    NoLinearRuleError,
    NotUnderstoodError,
    call,
    equation,
    number,
)
from kappa_tui.reading.grammar.vocabulary import CONSTANTS, is_named

_SENTENCE_ENDS = frozenset([";", "."])


class _Sorter:
    """Goes through the items in order, and collects them in `result`."""

    def __init__(self, tree: Node) -> None:
        self.result = Statements(Scope("n", 0))
        self._items = written_out(with_tests_marked(list(items(tree, self.result.scope.notes))))
        # The exp(k*x) of an exponential generating function is no term with an index.
        indexed = (
            node for words, node in self._items if "egf" not in words or node.kind == "relation"
        )
        self._indices = {name for node in indexed for name in _index_names(node)}
        """The names that are used as indices, and so are not constants."""
        self._called_in_relations = {
            word for _, node in self._items if node.kind == "relation" for word in node.calls
        }
        self._has_equations = any(
            node.kind == "relation" and terms_in(node) and node.names for _, node in self._items
        )
        self._waiting: list[Node] = []
        """Conditions that stand before their equation."""
        self._values = ValueSorter(self._whole, self._note)
        self._shown: list[Node] = []
        """The sequences that solvers' calls and tables ask for."""
        self._series_variables: list[Node] = []
        """What the text calls the variable of its generating function."""

    def _variables_in(self, node: Node) -> frozenset[str]:
        """Return the names in `node` that are not constants, whether built in or the user's."""
        return node.names - self.result.scope.constants.keys() - (CONSTANTS - self._indices)

    def _whole(self, node: Node) -> int:
        return self.result.scope.whole(node)

    def _note(self, text: str) -> None:
        self.result.scope.note(text)

    def sort(self, *, joins_cases: bool) -> Statements:
        """Sort all the items, make the checks that need them all, and return the result."""
        result = self.result
        result.constants = [each.node for each in self._items if self._is_constant(each)]
        self._evaluate_constants()
        self._take_side_conditions()
        at = 0
        while at < len(self._items):
            at = self._take(at)
        self._collect_values()
        for condition in self._waiting:
            restrict(self._equation_for(condition), [condition], result.scope)
        for each in result.equations:
            each.node = with_sums_ended(each.node, result.scope.notes)
        if joins_cases:
            for test in (test for each in result.equations for test in each.tests):
                raise test.fault("is a condition that no linear rule can have", NoLinearRuleError)
            result.equations = cases.joined(result)
        if known := dict(result.values):
            for each in result.equations:
                each.node = with_values(each.node, known)
        self._choose_shown()
        self._check_series()
        self._note_unused_constants()
        return result

    def _is_constant(self, item: DefinitionItem) -> bool:
        """Tell whether an item names a constant, as c = 3 does."""
        node = item.node
        if node.signs != ("", "=") or item.words & {"for", "gf"}:
            return False
        left, right = node.parts
        is_index = left.word == "n" or left.word in self._indices
        return left.kind == "name" and not is_index and not right.is_call("..")

    def _evaluate_constants(self) -> None:
        """Add the constants to the scope, each after those that it depends on."""
        pending = {node.parts[0].word: node.parts[1] for node in self.result.constants}
        if len(pending) < len(self.result.constants):
            raise self.result.constants[-1].fault(
                "is among constants that are named twice: leave one out"
            )
        while pending:
            spend(STEP * len(pending))
            ready = (name for name in pending if not pending[name].names & pending.keys())
            # If none is ready they depend on each other, and evaluating one reports an error.
            name = next(ready, next(iter(pending)))
            value = self.result.scope.scalar(pending.pop(name))
            self.result.scope = self.result.scope.fixing(name, value)

    def _take_side_conditions(self) -> None:
        """Move the relations such as k > 0 or u(3) = 2u(1) from the items to the result."""
        constants = self.result.scope.constants.keys() - self._indices
        relations = [node for _, node in self._items if node.kind == "relation"]
        general = (node for node in relations if self._variables_in(node))
        sequences = {name for node in general for name in subjects(node)[:1]}
        taken = [node for node in relations if is_side_condition(node, constants, sequences)]
        if taken:
            self.result.side_conditions = taken
            self._items = [item for item in self._items if item.node not in taken]

    def _note_unused_constants(self) -> None:
        """Add a note on each constant that is named, as in c = 3, and occurs nowhere else."""
        used = {name for _, node in self._items if node.kind != "relation" for name in node.names}
        for item in self._items:
            if item.node.kind == "relation":
                sides = item.node.parts[1:] if self._is_constant(item) else item.node.parts
                used.update(*(side.names for side in sides))
        for node in self.result.constants:
            if node.parts[0].word not in used:
                self._note(f"{node.span} is not used")

    def _take(self, at: int) -> int:
        """Sort the item at `at`, and return the position of the next that is not yet sorted."""
        item = self._items[at]
        words, node = item
        self._values.start_item()
        if self._is_constant(item):
            pass  # Constants were evaluated first.
        elif node.kind == "dots":
            self._values.dots(node)
        elif "test" in words and self.result.equations:
            self.result.equations[-1].tests += (node,)
            self.result.equations[-1].ranged = True
        elif "show" in words:
            self._shown.append(node)
        elif "powers" in words:
            self._series_variables.append(node)
        elif "count" in words:
            self._note(f"{node.span} is taken for a count of terms, and is left out")
        elif "find" in words and node.kind == "call" and not node.names:
            self._note(f"{node.span} is part of a question, and is left out")
        elif "satisfies" in words and self.result.series is not None:
            raise node.fault("is an equation for the generating function: solve it first")
        elif words & {"egf", "transform"}:
            self._take_other_series(item)
        elif "gf" in words:
            self._take_series(named_function(node, self.result.scope.notes))
        elif node.kind == "relation" and ("case" in words or _is_condition(node)):
            return self._take_conditions(at)
        elif self._variables_in(node):
            self._take_general(item)
        elif node.kind == "relation":
            self._values.equation(node)
        elif node.kind == "call" and node in terms_in(node):
            if len(node.word) > 2 and node.word not in self._called_in_relations:
                raise node.fault(
                    f"is not read: {node.word} is not built in. Write the rule as an equation"
                )
            self._values.target(node)
        else:
            self._values.number(item, first=at == 0)
        return at + 1

    def _collect_values(self) -> None:
        """Copy the values, coefficients and offset into the result, and check that they fit."""
        result, values = self.result, self._values
        values.finish()
        result.values, result.offset = values.pairs, values.offset
        result.signature, result.run = values.signature.nodes, values.run.nodes
        if result.signature and (result.equations or result.series):
            raise result.signature[0].fault(
                "stands before the rule, and is no part of it: leave it out"
            )
        if result.run and len(result.equations) == 1 and _is_whole_formula(result.equations[0]):
            variable = result.equations[0].variable
            self._note(
                f"the first terms are taken from {values.run.span}, and not from the formula: "
                f"to say where {variable} starts, write {variable} >= 1 or the like"
            )

    def _take_series(self, node: Node) -> None:
        """Record `node` as the generating function. A second one is left out, with a note."""
        if self.result.series is not None:
            self._note(f"only the first generating function is read, not {node.span}")
        else:
            self.result.series = node

    def _take_other_series(self, item: DefinitionItem) -> None:
        """Record an exponential generating function. After a definition, any kind is left out."""
        words, node = item
        if self.result.series or self.result.equations:
            self._note(f"{node.span} is left out, unchecked")
        elif "transform" in words:
            raise node.fault(
                "is not an ordinary generating function, nor an exponential one: "
                "give one of those, or a rule"
            )
        elif "satisfies" in words:
            raise node.fault("is an equation for the generating function: solve it first")
        else:
            self._take_series(named_function(node, self.result.scope.notes))
            self.result.is_exponential = True

    def _check_series(self) -> None:
        """Check the generating function against the variable that is named for it, and its O(…)."""
        series = self.result.series
        for node in self._series_variables:
            if series is None or node.kind != "name" or self._variables_in(series) - {node.word}:
                raise node.fault("is not the variable of a generating function: leave it out")
        if series is None:
            return
        check_orders(series, self.result.scope.notes)
        if "x" in series.names and not self._variables_in(series):
            self._note(f"x is taken for the variable of {series.span}, and its value is left out")

    def _choose_shown(self) -> None:
        """Choose the first sequence that is asked for, and refuse any that is not defined."""
        defined = {name for each in self.result.equations for name in subjects(each.node)}
        for node in self._shown:
            if node.word not in defined or not (node.kind == "name" or is_plain_term(node)):
                raise node.fault(
                    "is asked for, but is not a sequence that is defined here: add its rule"
                )
        if self._shown:
            self.result.shown = self._shown[0].word
        if len({node.word for node in self._shown}) > 1:
            self._note(f"{self.result.shown} is shown, as it is asked for first")

    def _take_conditions(self, at: int) -> int:
        """Take the consecutive conditions from `at` on, and return the position after them.

        They give the indices of the values before them, or restrict the last equation, or else wait
        for the next.
        """
        start = at
        group = [self._items[at].node]
        for words, node in self._items[start + 1 :]:
            if group[-1].signs[-1] == "=" and words == {","} and not node.names and not node.calls:
                group[-1] = with_index(group[-1], node)  # As in "for n = 0, 1".
            elif node.kind == "relation" and _is_condition(node) and not words & _SENTENCE_ENDS:
                if "test" in words or self._is_constant(DefinitionItem(words, node)):
                    break
                group.append(node)
            else:
                break
            at += 1
        if (offset := self._offset_of_values(start, group)) is not None:
            self._values.set_offset(offset, group[0])
        elif self._is_for_last_equation(start, at + 1):
            restrict(self.result.equations[-1], group, self.result.scope)
        else:
            self._waiting += group
        return at + 1

    def _offset_of_values(self, start: int, conditions: list[Node]) -> int | None:
        """Return the first index, if `conditions` give one index for each value just before them.

        That is 1 for "starting 3, 4 for n = 1, 2". The conditions are the items from `start` on.
        """
        values = self._values.run.nodes
        follows_values = bool(values) and self._items[start - 1].node is values[-1]
        if not follows_values or self._items[start].words != {"for"} or len(conditions) > 1:
            return None
        (condition,) = conditions
        if condition.signs != ("", "=") or condition.parts[1].names:
            return None
        indices = RangedEquation(condition, condition.parts[0].word)
        restrict(indices, conditions, self.result.scope)
        if indices.low is None or indices.high != indices.low + len(values) - 1:
            return None
        return indices.low

    def _is_for_last_equation(self, start: int, end: int) -> bool:
        """Tell whether the conditions from `start` up to `end` belong to the equation before.

        They do if they follow it with no punctuation. Otherwise they do if it has no range yet,
        unless they begin a sentence that goes on to another equation.
        """
        if not self.result.equations:
            return False
        words, last = self._items[start].words, self.result.equations[-1]
        attached = (
            not words & {",", *_SENTENCE_ENDS}
            and self._items[start - 1].node.span == last.node.span
        )
        if "case" in words or attached:
            return True
        following = next((each for each in self._items[end:] if not self._is_constant(each)), None)
        same_sentence = (
            following
            and self._variables_in(following.node)
            and not following.words & _SENTENCE_ENDS
        )
        return not last.ranged and not (words & _SENTENCE_ENDS and same_sentence)

    def _equation_for(self, condition: Node) -> RangedEquation:
        """Return the last equation whose variable is in `condition`."""
        for each in reversed(self.result.equations):
            if each.variable in condition.names:
                return each
        raise condition.fault("is a range, and no rule or formula goes with it", NotUnderstoodError)

    def _take_general(self, item: DefinitionItem) -> None:
        """Record an item that has a variable as one or more equations.

        A chain a = b = c gives a = b and a = c. A formula with no equals sign is the definition if
        the text has no other, and is otherwise only a mention of the sequence.
        """
        words, node = item
        if node.kind == "relation":
            sides = [side for at, side in enumerate(node.parts) if side not in node.parts[:at]]
            nodes = [equation(sides[0], side, node.span) for side in sides[1:] or sides]
        elif self.result.equations or self.result.series or self._has_equations:
            self._skip_mention(item)
            return
        else:
            check_no_comma_before(node)
            nodes = self._as_equations(words, node)
        for each in nodes:
            indices = [name for term in terms_in(each) for name in sorted(self._variables_in(term))]
            indices.sort(key=lambda name: name not in each.names)  # That of a sum comes last.
            if each.parts[0].kind == "call":
                indices[:0] = sorted(self._variables_in(each.parts[0]))
            if not indices or indices[0] in each.calls or not subjects(each):
                raise each.fault("is not an equation for a general term", NotUnderstoodError)
            self.result.equations.append(
                RangedEquation(each, indices[0], otherwise="otherwise" in words)
            )
            restrict(self.result.equations[-1], self._waiting, self.result.scope)
        self._waiting = []

    def _skip_mention(self, item: DefinitionItem) -> None:
        """Skip an item that only names the sequence or its index, as in "for all n".

        Refuse it if it could be a part of the mathematics.
        """
        words, node = item
        check_no_comma_before(node)
        is_letter = node.kind == "name" and len(node.word) == 1
        is_first = not self.result.equations and self.result.series is None
        in_prose = "prose" in words and (is_letter or "," in words)
        is_restated = self._is_defined(node) and bool(words & {",", "prose"})
        is_apart = in_prose or is_restated or bool(words & _SENTENCE_ENDS and is_set_off(item))
        is_harmless = is_first or bool(words & {"for", "find"})
        if not (is_letter or is_plain_term(node)) or not (is_harmless or is_apart):
            raise node.fault("is not understood: it is not an equation", NotUnderstoodError)
        if not is_harmless:
            self._note(f"{node.span} is taken for a name, and is left out")

    def _is_defined(self, node: Node) -> bool:
        """Tell whether `node` is an earlier equation's left side, or the index on its right."""
        for each in self.result.equations:
            left, right = each.node.parts
            is_index = node.kind == "name" and node.word == each.variable
            if node == left or (is_index and each.variable in right.names):
                return True
        return False

    def _as_equations(self, words: frozenset[str], node: Node) -> list[Node]:
        """Return the equation that a formula with no equals sign stands for, as a list.

        A formula in n is a(n), and one with terms of the user's sequence equals 0. A formula in a
        letter such as x is recorded as the generating function, and gives no equation.
        """
        scope, span = self.result.scope, node.span
        own_terms = [each for each in terms_in(node) if not is_published(each.word)]
        if len(own_terms) == 1 and "solve" not in words:  # One term makes no rule, as in F(n^2).
            word = own_terms[0].word
            if is_named(word) and word not in self._called_in_relations:
                own_terms = []
        variable = min(self._variables_in(node), key=lambda name: (name != "n", name))
        if node.kind == "name" and is_published(node.word):
            node, variable = call(node.word, span, Node("name", span, "n")), "n"
        if len(variable) > 1:
            raise node.fault(
                "is not a rule, a formula in n, or a sequence that is known by name",
                NotUnderstoodError,
            )
        if not own_terms and variable in SERIES_VARIABLES:
            scope.note(f"{span} is read as a generating function")
            self._take_series(node)
            return []
        if not own_terms:
            return [equation(call("a", span, Node("name", span, variable)), node, span)]
        if "solve" not in words and all(each.parts[0].signs == ("+", "-") for each in own_terms):
            left = f"{own_terms[0].word}({variable})"
            raise node.fault(f"is not an equation: it may equal {left}, or 0. Write which")
        if "solve" not in words:
            scope.note(f"{span} is taken to equal 0")
        return [equation(node, number(0, span), span)]


def _index_names(node: Node) -> frozenset[str]:
    """Return the names in the index of an item's first term, on the left side if it has sides."""
    left = node.parts[0] if node.kind == "relation" else node
    if left.kind == "call" and len(left.parts) == 1:
        return left.names
    terms = terms_in(left)
    return terms[0].names if terms else frozenset()


def _is_whole_formula(stated: RangedEquation) -> bool:
    """Tell whether an equation, like a(n) = n², has no range and needs no initial values."""
    left, right = stated.node.parts
    return is_plain_term(left) and left.word not in right.calls and not stated.ranged


def _is_condition(relation: Node) -> bool:
    """Tell whether a relation is an inequality, or is about a letter, as n = 0 is."""
    left = relation.parts[0]
    is_about_letter = (left.kind == "name" or is_remainder(left)) and not terms_in(relation)
    return is_about_letter or set(relation.signs[1:]) != {"="}


def sort_statements(tree: Node, *, joins_cases: bool = True) -> Statements:
    """Return what a parsed definition states, sorted by kind.

    A linear rule has to be one equation. Without `joins_cases`, each case stays as it was written.

    >>> from kappa_tui.reading.grammar.parser import Parser
    >>> stated = sort_statements(Parser("a(n) = c*a(n-1) for n > 0, c = 3, a(0) = 1").whole())
    >>> len(stated.equations), stated.equations[0].low, len(stated.constants), len(stated.values)
    (1, 1, 1, 1)
    """
    return _Sorter(tree).sort(joins_cases=joins_cases)
