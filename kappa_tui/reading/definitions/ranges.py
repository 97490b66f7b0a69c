"""An equation with the range of indices that it is stated for."""

from dataclasses import dataclass

from gmpy2 import mpz

from kappa_tui.engine.algebra.made import latest
from kappa_tui.reading.definitions.shorthand import by_parity
from kappa_tui.reading.grammar.tree import Node
from kappa_tui.reading.meanings.sequences import Scope

_FLIPPED = {"<": ">", "<=": ">=", ">": "<", ">=": "<=", "=": "=", "!=": "!="}


@dataclass
class Equation:
    node: Node
    variable: str
    low: int | None = None
    high: int | None = None
    """The range of the variable, as far as it is stated."""
    ranged: bool = False
    parity: str = ""


def restrict(equation: Equation, conditions: list[Node], scope: Scope) -> None:
    for node in conditions:
        equation.ranged = True
        for left, sign, right in zip(node.parts, node.signs[1:], node.parts[1:], strict=False):
            if right.kind == "name" and right.word == equation.variable:
                left, sign, right = right, _FLIPPED[sign], left
            if left.kind != "name" or left.word != equation.variable:
                raise node.fault(
                    f"is not a range of {equation.variable}, such as {equation.variable} > 1"
                )
            if sign == "=" and right.kind == "name" and right.word in ("even", "odd"):
                equation.parity = right.word
                continue
            low, high = _limits(sign, right, scope)
            equation.low = latest(equation.low, low)
            equation.high = min((h for h in (equation.high, high) if h is not None), default=None)


def _limits(sign: str, node: Node, scope: Scope) -> tuple[int | None, int | None]:
    if node.kind == "name" and node.word == "naturals":
        return None, None
    if sign == "=":
        ends = node.parts if node.kind == "list" or node.is_call("..") else [node]
        listed = [
            scope.whole(end)
            for end in ends
            if end.kind != "dots" and end.word not in ("oo", "infinity", "infty")
        ]
        if not listed or (
            node.kind == "list" and listed != list(range(listed[0], listed[0] + len(listed)))
        ):
            raise node.fault("is not a run of indices that follow each other")
        return listed[0], listed[-1] if len(listed) == len(ends) else None
    limit = scope.whole(node)
    if sign == "!=":
        scope.note(f"the sequence is taken to start after n = {mpz(limit)}, which is left out")
    return (None, limit - (sign == "<")) if "<" in sign else (limit + (sign != ">="), None)


def without_parity(equations: list[Equation]) -> list[Equation]:
    """Make one equation of a case for even n and a case for odd n, or for the other n."""
    cases = [each for each in equations if each.parity]
    if not cases:
        return equations
    first, others = cases[0], [each for each in equations if each is not cases[0]]
    second = next(
        (
            each
            for each in others
            if each.node.parts[0] == first.node.parts[0]
            and each.parity != first.parity
            and each.high is None
        ),
        None,
    )
    if second is None or len(cases) > 2:
        raise first.node.fault(f"is for {first.parity} indices, and needs one case for the others")
    even, odd = (first, second) if first.parity == "even" else (second, first)
    whole = Equation(
        by_parity(even.node, odd.node, first.variable),
        first.variable,
        latest(first.low, second.low),
    )
    return [whole, *(each for each in others if each is not second)]
