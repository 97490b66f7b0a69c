"""What columns and claims share: a parsed text about a sequence, and the names that it may use."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cache, lru_cache, partial, reduce
from operator import add, mul

from gmpy2 import mpz

from kappa_tui.engine.algebra.cfinite import from_recurrence
from kappa_tui.engine.algebra.quotients import SequenceQuotient
from kappa_tui.engine.basics.errors import (
    DivisionByZeroError,
    KappaError,
    LimitError,
)
from kappa_tui.engine.basics.work_budget import BudgetExceededError
from kappa_tui.engine.sequences.definitions import Definition
from kappa_tui.engine.sequences.recurrence import Recurrence, auxiliary, fundamental
from kappa_tui.engine.sequences.starts import start_of
from kappa_tui.reading.definitions.reader import named_sequences
from kappa_tui.reading.evaluators.known_names import check_names
from kappa_tui.reading.evaluators.sequences import Scope
from kappa_tui.reading.evaluators.triangle_edges import with_sums_ended
from kappa_tui.reading.grammar.conditionals import with_cases_joined
from kappa_tui.reading.grammar.parser import Parser
from kappa_tui.reading.grammar.tree import Node, ReadError, Span, call
from kappa_tui.reading.grammar.vocabulary import CONSTANTS, is_named
from kappa_tui.reading.matrices.questions import matrix_names, resolved_expression
from kappa_tui.reading.named_numbers import ORDER, NamedNumbers

_NEVER_VARIABLES = {"pi", "phi", "e", "I", "oo", "infinity"}
_MEMBERSHIP = re.compile(r"\bin\b|∈")
_SETS = {"N": "naturals", "Z": "integers"}
"""What a letter means after the word "in"."""


@lru_cache(maxsize=2)
def sequences_of(definition: Definition) -> dict[str, Recurrence]:
    """Return the sequences that an expression may name.

    The user's own names come first, so a sequence that they called a or D is theirs.
    """
    sequence = definition.recurrence
    usual = {"a": sequence, "kappa": auxiliary(sequence), "D": fundamental(sequence)}
    named = usual | named_sequences(definition)
    return {name: each for name, each in named.items() if each is not None}


@dataclass(frozen=True)
class ParsedText:
    """A list of items, with the sequences that they may call."""

    tree: Node
    notes: list[str]
    sequences: dict[str, Recurrence]
    written: Mapping[Span, Node] = field(default_factory=dict)
    """What the text has at each place where the tree has a value instead."""


def check_subscripts(parser: Parser) -> None:
    """Raise if the parser has met a subscript such as a_n-1, which has two readings."""
    if parser.ambiguous_subscripts:
        span = parser.ambiguous_subscripts[0]
        raise span.error(f"{span} is ambiguous: put the index in brackets")


def _parsed(definition: Definition, text: str) -> ParsedText:
    sequences = sequences_of(definition)
    parser = Parser(text, sequences=frozenset(sequences), matrices=matrix_names(definition))
    tree = with_cases_joined(parser.whole())
    if not tree.parts:
        raise KappaError("there is no expression: write one such as a(2n)")
    check_subscripts(parser)
    if parser.has_matrices:
        tree = resolved_expression(tree, definition)
    return ParsedText(tree, parser.notes, sequences)


class ParsedQuestion:
    """A text about a sequence: its items, its variable, and what the names in it stand for."""

    def __init__(self, definition: Definition, text: str | ParsedText) -> None:
        parsed = _parsed(definition, text) if isinstance(text, str) else text
        self.sequences = parsed.sequences
        items = (_with_set(item, item.span.text) for item in parsed.tree.parts)
        self.tree = replace(parsed.tree, parts=tuple(items))
        self.numbers = NamedNumbers(definition, self.tree, parsed.written)
        self.variables = self._variables()
        """The letters that vary. An expression may have only the first."""
        self.variable = self.variables[0]
        makers = {
            name: cache(partial(from_recurrence, each)) for name, each in self.sequences.items()
        }
        start = start_of(definition.recurrence)
        self.scope = Scope(self.variable, start, makers, notes=list(dict.fromkeys(parsed.notes)))
        letters = self.numbers.letters - self.sequences.keys() - set(self.variables)
        indexed = (self._with_indices(part, self.variable) for part in self.tree.parts)
        valued = (self.numbers.substituted(item, letters) for item in indexed)
        self.items = [with_sums_ended(item, self.scope.notes) for item in valued]
        self.order = self.numbers.order if ORDER in letters else None
        """The value of N, if the text uses that letter for the order of the rule."""
        self._note_choice_of_variable()

    def _variables(self) -> list[str]:
        """Return the free letters, n first. The letter i counts only if it is alone or an index.

        A letter that names a number is the variable only if nothing else could be, as in a(2N).
        Beside such a letter, i is the variable in a(i + N), and the imaginary unit in i^N.
        """
        free = self.tree.names - self.sequences.keys() - _NEVER_VARIABLES
        letters = [name for name in free if len(name) == 1]
        in_indices = self._names_in_indices(self.tree)
        unnamed = [
            name
            for name in letters
            if name not in self.numbers.letters and (name not in CONSTANTS or name in in_indices)
        ]
        if unnamed:
            return sorted(unnamed, key=_precedence)
        if self._has_implied_index(self.tree):
            letters = [name for name in letters if name not in self.numbers.letters]
        return [min(letters, key=_precedence, default="n")]

    def _names_in_indices(self, node: Node) -> frozenset[str]:
        """Return the names that stand in the index of some term."""
        if node.kind == "call" and (node.word in self.sequences or is_named(node.word)):
            return node.names
        return frozenset[str]().union(*map(self._names_in_indices, node.parts))

    def _has_implied_index(self, node: Node) -> bool:
        """Tell whether a sequence's name stands alone, and not for its term in a sum."""
        if node.kind == "name":
            return node.word in self.sequences
        parts = node.parts[2:] if node.is_call("∑", "∏") or node.is_root else node.parts
        return any(map(self._has_implied_index, parts))

    def _note_choice_of_variable(self) -> None:
        """Say what a letter is taken for, if it could be either the index or a number."""
        only = f"{self.variable} is the only letter here, so it is taken for the index"
        if self.variable == ORDER and self.numbers.order is not None:
            self.scope.note(f"{only}, not the order")
        elif self.variable in self.numbers.letters - {"n"}:
            self.scope.note(f"{only}, not for its value in the definition")
        elif self.order is not None and self.variable not in self.tree.names:
            self.scope.note(f"N is taken for the order, {self.order:,}, and n for the index")

    def _with_indices(self, node: Node, variable: str) -> Node:
        """A sequence's name alone stands for its term: at n or, in a sum over k, at k."""
        if node.kind == "name" and node.word in self.sequences:
            return call(node.word, node.span, replace(node, word=variable))
        if node.is_root:
            return node
        if node.is_call("∑", "∏"):
            body, k, *limits = node.parts
            limits = [self._with_indices(limit, variable) for limit in limits]
            return replace(node, parts=(self._with_indices(body, k.word), k, *limits))
        return replace(node, parts=tuple(self._with_indices(part, variable) for part in node.parts))

    def check_names(self, node: Node) -> None:
        """Raise if a tree has a name with no value, or a call that is not known.

        A proof may have used up the work budget. That must not stand in the way of a test.
        """
        with suppress(BudgetExceededError):
            check_names(node, self.scope, self.sequences, frozenset(self.variables))

    def quotient(self, node: Node, scope: Scope) -> SequenceQuotient:
        """Return a tree as a sequence or, if it divides and so obeys no rule, as a quotient."""
        try:
            return SequenceQuotient(scope.sequence(node))
        except ReadError as error:
            if isinstance(error, LimitError) or node.kind not in ("sum", "product", "power"):
                raise
            refusal = error
        parts = [self.quotient(part, scope) for part in node.parts]
        with node.blamed():
            result = _combined(node, parts)
            if result is None or not result.divisors:
                raise refusal
            if any(each.constant == 0 for each in result.divisors):
                raise DivisionByZeroError
        return result


def _precedence(letter: str) -> tuple[bool, bool, str]:
    """Order letters by how likely each is to be the index: n first, and i last."""
    return letter != "n", letter in CONSTANTS, letter


def _with_set(item: Node, text: str) -> Node:
    """Read the N of "n in N" as the natural numbers, not the order, and Z as the integers."""
    if item.kind != "relation":
        return item
    *others, whole = item.parts
    if not _MEMBERSHIP.search(text[others[-1].span.end : whole.span.start]):
        return item
    if whole.kind == "name" and whole.word in _SETS:
        return replace(item, parts=(*others, replace(whole, word=_SETS[whole.word])))
    if whole.kind in ("sum", "product", "power") and whole.names & _SETS.keys():
        raise whole.fault("is not a set that is known here: give a range, such as n >= 1")
    return item


def _combined(node: Node, parts: list[SequenceQuotient]) -> SequenceQuotient | None:
    """Return the sum, the product or the power of quotients. An exponent must be an integer."""
    if node.kind == "power":
        base, exponent = parts
        fixed = None if exponent.divisors else exponent.numerator.constant
        return base ** int(fixed) if isinstance(fixed, mpz) else None
    signed = zip(node.signs, parts, strict=True)
    if node.kind == "sum":
        return reduce(add, (-part if sign == "-" else part for sign, part in signed))
    return reduce(mul, (part.reciprocal() if sign == "/" else part for sign, part in signed))
