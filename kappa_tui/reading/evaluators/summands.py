"""The body of a sum over k: its factors, and how each of them depends on n and k."""

from collections.abc import Callable, Iterator
from typing import Protocol

from kappa_tui.engine.algebra.algebraic import Scalar
from kappa_tui.engine.algebra.cfinite import CFiniteSequence
from kappa_tui.engine.basics.numbers import Number
from kappa_tui.engine.basics.work_budget import STEP, spend
from kappa_tui.reading.grammar.tree import Node, number
from kappa_tui.reading.grammar.vocabulary import Function, function_called

SignedFactor = tuple[str, Node]
"""A factor, with the * or / that stands before it."""


class SumScope(Protocol):
    """The part of a `Scope` that a sum needs."""

    @property
    def variable(self) -> str: ...

    @property
    def start(self) -> int: ...

    def sequence(self, node: Node) -> CFiniteSequence: ...

    def number(self, node: Node) -> Number: ...

    def whole(self, node: Node) -> int: ...

    def note(self, text: str) -> None: ...

    def fixing(self, name: str, value: Scalar) -> "SumScope": ...

    def over(self, variable: str, start: int) -> "SumScope": ...


def factors_of(node: Node) -> list[SignedFactor]:
    """Return the factors of a product. Any other tree is its own only factor."""
    if node.kind == "product":
        return list(zip(node.signs, node.parts, strict=True))
    return [("*", node)]


def flattened_factors(node: Node) -> list[SignedFactor]:
    """Return the factors of a product, and of the products in it. 1/(x/y) stays, as y may be 0."""
    factors = []
    for sign, factor in factors_of(node):
        if factor.kind != "product" or (sign == "/" and "/" in factor.signs):
            factors.append((sign, factor))
        elif sign == "/":
            inner = flattened_factors(factor)
            is_plain = all(inner_sign != "/" for inner_sign, _ in inner)
            factors += [("/", part) for _, part in inner] if is_plain else [(sign, factor)]
        else:
            factors += flattened_factors(factor)
    return factors


def product_of(factors: list[SignedFactor], like: Node) -> Node:
    """Return the tree of a product, at the same place in the text as `like`."""
    signs, parts = zip(("*", number(1, like.span)), *factors, strict=True)
    return Node("product", like.span, parts=parts, signs=signs)


def multiplied_out(body: Node, is_opened: Callable[[Node], bool]) -> Iterator[list[SignedFactor]]:
    """Yield products whose sum is the body. `is_opened` picks the brackets to multiply out."""
    spend(20 * STEP)
    factors = factors_of(body)
    for place, (sign, factor) in enumerate(factors):
        if sign == "/" or factor.kind not in ("sum", "product") or not is_opened(factor):
            continue
        alternatives = [factors_of(factor)]
        if factor.kind == "sum":
            alternatives = [
                [("*", number(-1 if own_sign == "-" else 1, summand.span)), ("*", summand)]
                for own_sign, summand in zip(factor.signs, factor.parts, strict=True)
            ]
        for alternative in alternatives:
            expanded = [*factors[:place], *alternative, *factors[place + 1 :]]
            yield from multiplied_out(product_of(expanded, body), is_opened)
        return
    yield factors


def is_linear(node: Node, variables: set[str]) -> bool:
    """Tell whether a tree is written as a sum of constant multiples of the variables, and more."""
    if node.kind == "name" or not node.names & variables:
        return True
    if node.kind == "sum":
        return all(is_linear(part, variables) for part in node.parts)
    if node.kind != "product":
        return False
    varying = [(sign, part) for sign, part in factors_of(node) if part.names & variables]
    return len(varying) == 1 and varying[0][0] != "/" and is_linear(varying[0][1], variables)


def is_binomial(node: Node) -> bool:
    """Tell a binomial coefficient."""
    is_call_of_two = node.kind == "call" and len(node.parts) == 2
    return is_call_of_two and function_called(node.word) is Function.BINOMIAL


def has_binomial(node: Node, variables: set[str]) -> bool:
    """Tell whether a tree has a binomial coefficient that depends on all of these variables."""
    return any(is_binomial(part) and variables <= part.names for part in node.walk())
