"""What columns and claims share: a parsed text about a sequence, and the names that it may use."""

from dataclasses import replace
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
from kappa_tui.engine.sequences.definitions import Definition
from kappa_tui.engine.sequences.recurrence import Recurrence, auxiliary, fundamental
from kappa_tui.engine.sequences.starts import start_of
from kappa_tui.reading.definitions.reader import named_sequences
from kappa_tui.reading.evaluators.sequences import Scope
from kappa_tui.reading.grammar.parser import Parser
from kappa_tui.reading.grammar.tree import Node, ReadError, call
from kappa_tui.reading.grammar.vocabulary import CONSTANTS
from kappa_tui.reading.named_numbers import ORDER, NamedNumbers

_NEVER_VARIABLES = {"pi", "phi", "e", "I", "oo", "infinity"}


@lru_cache(maxsize=2)
def sequences_of(definition: Definition) -> dict[str, Recurrence]:
    """Return the sequences that an expression may name.

    The user's own names come first, so a sequence that they called a or D is theirs.
    """
    sequence = definition.recurrence
    usual = {"a": sequence, "kappa": auxiliary(sequence), "D": fundamental(sequence)}
    named = usual | named_sequences(definition)
    return {name: each for name, each in named.items() if each is not None}


class ParsedQuestion:
    """A text about a sequence: its items, its variable, and what the names in it stand for."""

    def __init__(self, definition: Definition, text: str) -> None:
        self.sequences = sequences_of(definition)
        parser = Parser(text, sequences=frozenset(self.sequences))
        self.tree = parser.whole()
        if not self.tree.parts:
            raise KappaError("there is no expression: write one such as a(2n)")
        if parser.ambiguous_subscripts:
            span = parser.ambiguous_subscripts[0]
            raise span.error(f"{span} is ambiguous: put the index in brackets")
        self.numbers = NamedNumbers(definition, self.tree)
        self.variable = self._variable()
        makers = {
            name: cache(partial(from_recurrence, each)) for name, each in self.sequences.items()
        }
        start = start_of(definition.recurrence)
        self.scope = Scope(self.variable, start, makers, notes=parser.notes)
        letters = self.numbers.letters - self.sequences.keys() - {self.variable}
        indexed = (self._with_indices(part, self.variable) for part in self.tree.parts)
        self.items = [self.numbers.substituted(item, letters) for item in indexed]
        if self.variable == ORDER and self.numbers.order is not None:
            self.scope.note(
                "N is the only letter here, so it is taken for the index, not the order"
            )
        self.order = self.numbers.order if ORDER in letters else None
        """The value of N, if the text uses that letter for the order of the rule."""

    def _variable(self) -> str:
        """Return n if it is there, or else the first free letter, and i only if it is alone.

        A letter that names a number is the variable only if nothing else could be, as in a(2N).
        """
        free = self.tree.names - self.sequences.keys() - _NEVER_VARIABLES
        letters = [name for name in free if len(name) == 1]
        unnamed = [name for name in letters if name not in self.numbers.letters]
        has_implied_index = bool(self.tree.names & self.sequences.keys())
        if unnamed or has_implied_index:
            letters = unnamed
        return min(letters, key=lambda name: (name != "n", name in CONSTANTS, name), default="n")

    def _with_indices(self, node: Node, variable: str) -> Node:
        """A sequence's name alone stands for its term: at n or, in a sum over k, at k."""
        if node.kind == "name" and node.word in self.sequences:
            return call(node.word, node.span, replace(node, word=variable))
        if node.is_call("∑", "∏"):
            body, k, *limits = node.parts
            limits = [self._with_indices(limit, variable) for limit in limits]
            return replace(node, parts=(self._with_indices(body, k.word), k, *limits))
        return replace(node, parts=tuple(self._with_indices(part, variable) for part in node.parts))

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
