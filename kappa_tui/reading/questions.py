"""Expressions and equations about a sequence, in a, κ, D and the definition's own names."""

import re
from dataclasses import replace
from functools import cache, lru_cache, partial

from gmpy2 import mpz

from kappa_tui.engine.algebra import functions
from kappa_tui.engine.algebra.made import Made, added, constant, of_recurrence, scaled
from kappa_tui.engine.basics.errors import KappaError, LimitError
from kappa_tui.engine.basics.numbers import Number
from kappa_tui.engine.questions.columns import Column
from kappa_tui.engine.questions.proofs import Claim, Fraction, Verdict, over, prove
from kappa_tui.engine.sequences.definitions import Definition
from kappa_tui.engine.sequences.recurrence import Recurrence, auxiliary, fundamental
from kappa_tui.engine.sequences.residues import check_modulus
from kappa_tui.engine.sequences.starts import start_of
from kappa_tui.reading.definitions.ranges import Equation, restrict
from kappa_tui.reading.definitions.reader import bounded, named_sequences
from kappa_tui.reading.expressions import parse_number
from kappa_tui.reading.grammar.parser import Parser
from kappa_tui.reading.grammar.printing import printed
from kappa_tui.reading.grammar.tree import Node, ReadError, call
from kappa_tui.reading.meanings.sequences import CONSTANTS, Scope


@lru_cache(maxsize=2)
def sequences_of(definition: Definition) -> dict[str, Recurrence]:
    """The owner's names come last, so that a sequence called D is theirs."""
    sequence = definition.recurrence
    usual = {"a": sequence, "kappa": auxiliary(sequence), "D": fundamental(sequence)}
    return usual | named_sequences(definition)


def _made(sequence: Recurrence) -> Made:
    if sequence.product:
        raise KappaError(
            "is a sequence that multiplies, so it obeys no linear rule: ask of kappa or D"
        )
    return of_recurrence(sequence)


class _Question:
    def __init__(self, definition: Definition, text: str) -> None:
        named = sequences_of(definition)
        parser = Parser(text, sequences=frozenset(named))
        tree = parser.whole()
        if not tree.parts:
            raise KappaError("there is no expression: write one such as a(2n)")
        free = sorted(tree.names - named.keys() - {"pi", "phi", "e", "I", "oo", "infinity"})
        letters = [name for name in free if len(name) == 1]
        variable = (
            "n" if "n" in free else next(iter(sorted(letters, key=CONSTANTS.__contains__)), "n")
        )
        makers = {name: cache(partial(_made, each)) for name, each in named.items()}
        self.scope = Scope(variable, start_of(definition.recurrence), makers, notes=parser.doubts)
        self.items = [self._applied(part, variable) for part in tree.parts]
        if parser.loose:
            raise parser.loose[0].error(
                f"{parser.loose[0]} is ambiguous: put the index in brackets"
            )

    def _applied(self, node: Node, variable: str) -> Node:
        """A sequence's name alone stands for its term: at n or, in a sum over k, at k."""
        if node.kind == "name" and node.word in self.scope.sequences:
            return call(node.word, node.span, replace(node, word=variable))
        if node.is_call("∑", "∏") and len(node.parts) == 4:
            body, k, *limits = node.parts
            parts = (
                self._applied(body, k.word),
                k,
                *(self._applied(each, variable) for each in limits),
            )
            return replace(node, parts=parts)
        return replace(node, parts=tuple(self._applied(part, variable) for part in node.parts))

    def fraction(self, node: Node) -> Fraction:
        """What obeys no rule because it divides is kept as one sequence over another."""
        try:
            return self.scope.made(node), None
        except ReadError as error:
            if isinstance(error, LimitError) or node.kind not in ("sum", "product", "power"):
                raise
            refusal = error
        parts = list(map(self.fraction, node.parts))
        with node.blamed():
            top, bottom = self._combined(node, parts)
            if bottom is None:
                raise refusal
            if bottom.since is None and not bottom.rule.degree():
                raise KappaError("divides by zero")
        return top, bottom

    def _combined(self, node: Node, parts: list[Fraction]) -> Fraction:
        one = constant(mpz(1), self.scope.home)
        if node.kind == "power":
            (top, bottom), (exponent, divisor) = parts
            if divisor or not isinstance(fixed := exponent.constant, mpz):
                return top, None
            size = constant(abs(fixed), one.home)
            top, bottom = functions.power(top, size), functions.power(bottom or one, size)
            return (top, bottom) if fixed >= 0 else (bottom, top)
        top, bottom = constant(mpz(node.kind == "product"), one.home), None
        for sign, (above, below) in zip(node.signs, parts, strict=True):
            if node.kind == "sum":
                more = scaled(over(above, bottom), mpz(-1 if sign == "-" else 1))
                top = added([over(top, below), more])
            elif sign == "/":
                top, below = over(top, below), above
            else:
                top = over(top, above)
            bottom = below if bottom is None else over(bottom, below)
        return top, bottom


def is_equation(text: str) -> bool:
    try:
        return any(part.kind == "relation" for part in Parser(text).whole().parts)
    except KappaError:
        return False


@lru_cache(maxsize=32)
@bounded()
def read_column(definition: Definition, text: str) -> Column:
    """Read an expression.

    >>> from kappa_tui.engine.sequences.presets import DEFAULT
    >>> read_column(DEFAULT.definition, "a(2n)").top.coefficients
    (mpz(1), mpz(2), mpz(1))
    """
    if (name := text.strip().replace("κ", "kappa").removesuffix("(n)")) in sequences_of(definition):
        return Column(text, f"{name}(n)", sequences_of(definition)[name])
    question = _Question(definition, text)
    node, *others = question.items
    if node.kind == "relation":
        raise node.fault("is an equation: prove it, or give one side")
    if others:
        raise others[0].fault("is a second expression: give one at a time")
    top, bottom = question.fraction(node)
    with node.blamed():
        first = question.scope.home
        parts = top.recurrence(first), None if bottom is None else bottom.recurrence(first)
    return Column(text, printed(node), *parts, tuple(question.scope.notes))


def _is_congruence(right: Node, text: str) -> bool:
    """Tell x = y (mod m) and x ≡ y mod m from x = y mod m, in which y alone is reduced."""
    if not right.is_call("mod") or len(right.parts) != 2:
        return False
    between = text[right.parts[0].span.end : right.parts[1].span.start]
    return bool(re.search(r"\(\s*mod|pmod", between) or re.search(r"≡|\\equiv", text))


@bounded()
def judge(
    definition: Definition, text: str, modulus: int | None
) -> tuple[tuple[str, str], Verdict, list[str]]:
    """Return both sides of an equation as they were understood, the verdict on it, and notes."""
    question = _Question(definition, text)
    (node, *conditions), scope = question.items, question.scope
    if node.signs != ("", "="):
        raise node.fault("is not an equation with two sides, such as a(n) = D(n) - D(n-3)")
    conditions = [each for each in conditions if each.parts or each.word != scope.variable]
    if stray := [each for each in conditions if each.kind != "relation"]:
        raise stray[0].fault(f"is not a range, such as {scope.variable} >= 1")
    restrict(stated := Equation(node, scope.variable), conditions, scope)
    if stated.parity:
        raise node.fault(f"is for {stated.parity} indices: write them with 2{scope.variable}")
    left, right = node.parts
    if _is_congruence(right, text):
        right, modulus = right.parts[0], scope.whole(right.parts[1])
        check_modulus(modulus)
    sides = question.fraction(left), question.fraction(right)
    first = scope.home if stated.low is None else stated.low
    with node.blamed():
        verdict = prove(Claim(*sides, first, stated.high, modulus))
    return (printed(left), printed(right)), verdict, scope.notes


def read_sought(text: str) -> tuple[Number, bool]:
    """Return a value, and whether it has > or "above" before it."""
    rest = re.sub(r"^\s*(>(?!=)|above\b)", lambda sign: " " * len(sign[0]), text)
    return parse_number(rest), rest != text
