"""An equation with the range of indices that it is stated for."""

from dataclasses import dataclass, replace
from itertools import pairwise

from gmpy2 import mpz

from kappa_tui.engine.algebra.cfinite import latest
from kappa_tui.engine.basics.work_budget import STEP, spend
from kappa_tui.reading.definitions.flattening.items import listed
from kappa_tui.reading.definitions.flattening.shorthand import by_parity
from kappa_tui.reading.evaluators.sequences import Scope
from kappa_tui.reading.grammar.tree import Node, NoLinearRuleError
from kappa_tui.reading.grammar.vocabulary import Function, function_called

_FLIPPED = {"<": ">", "<=": ">=", ">": "<", ">=": "<=", "=": "=", "!=": "!="}


@dataclass
class RangedEquation:
    """An equation in one variable, and the conditions that the text puts on that variable.

    For "a(k+1) = 2a(k) for 0 < k <= 5", `variable` is "k", `low` is 1 and `high` is 5.
    """

    node: Node
    """The equation, a relation with two sides."""
    variable: str
    low: int | None = None
    """The lowest value of the variable for which it holds, or None if no such limit is stated."""
    high: int | None = None
    """The highest such value, or None."""
    ranged: bool = False
    """Whether any condition is stated for it."""
    parity: str = ""
    """Either "even" or "odd", if it is stated only for such indices, and otherwise empty."""
    residues: tuple[Node, ...] = ()
    """Any conditions on a remainder of the variable, such as n mod 3 = 1."""
    tests: tuple[Node, ...] = ()
    """Any conditions that only direct evaluation decides, such as a(n) > 10."""
    otherwise: bool = False
    """Whether it holds only where no earlier case does."""
    has_gap: bool = False
    """Whether it is stated for n ≠ c. Then `low` is c + 1, and the n below c are left out."""


def restrict(equation: RangedEquation, conditions: list[Node], scope: Scope) -> None:
    """Narrow the range of `equation` to where all the conditions hold."""
    for node in conditions:
        equation.ranged = True
        if _has_modulus(node):
            equation.residues += (node,)
            continue
        for left, sign, right in zip(node.parts, node.signs[1:], node.parts[1:], strict=False):
            if right.kind == "name" and right.word == equation.variable:
                left, sign, right = right, _FLIPPED[sign], left
            if left.kind != "name" or left.word != equation.variable:
                raise node.fault(
                    f"is not a range of {equation.variable}, such as {equation.variable} > 1"
                )
            if sign == "=" and right.kind == "name" and right.word in ("even", "odd"):
                if equation.parity not in ("", right.word):
                    raise equation.node.fault(
                        "is for no index: none is both even and odd, so choose one"
                    )
                equation.parity = right.word
                continue
            low, high = _limits(sign, right, scope)
            equation.has_gap |= sign == "!="
            equation.low = latest(equation.low, low)
            equation.high = min((h for h in (equation.high, high) if h is not None), default=None)


def _has_modulus(condition: Node) -> bool:
    return Function.MODULO in map(function_called, condition.calls)


def with_index(condition: Node, index: Node) -> Node:
    """Return a condition with one more `index` in its list: n = 0 and 1 give n = 0, 1."""
    indices = (*listed(condition.parts[-1]), index)
    return replace(
        condition, parts=(*condition.parts[:-1], Node("list", index.span, parts=indices))
    )


def _limits(sign: str, node: Node, scope: Scope) -> tuple[int | None, int | None]:
    """Return the lowest and the highest n with `n sign node`. None stands for no limit.

    So n < 5 gives (None, 4), and n = 2..9 gives (2, 9). n ≠ 0 is taken for n > 0, with a note.
    """
    if sign == "=" and node.kind == "name" and node.word == "naturals":
        return None, None
    if sign == "=":
        return _run_limits(node, scope)
    limit = scope.whole(node)
    if sign == "!=":
        scope.note(f"the sequence is taken to start after n = {mpz(limit)}, which is left out")
    if sign in ("<", "<="):
        return None, limit - 1 if sign == "<" else limit
    return limit if sign == ">=" else limit + 1, None


def _run_limits(node: Node, scope: Scope) -> tuple[int, int | None]:
    """Return the ends of a run of indices, such as 3, 2..9, 0..oo or 1, 2, 3, …."""

    def is_endless(member: Node) -> bool:
        return member.kind == "dots" or member.word in ("oo", "infinity", "infty")

    members = list(node.parts if node.kind == "list" or node.is_call("..") else [node])
    goes_on = bool(members) and is_endless(members[-1])
    while members and is_endless(members[-1]):
        members.pop()
    if members and not any(map(is_endless, members)):
        indices = list(map(scope.whole, members))
        if node.kind != "list" or all(b == a + 1 for a, b in pairwise(indices)):
            return indices[0], None if goes_on else indices[-1]
    raise node.fault(
        "is not a run of indices that follow each other from a first one, such as 2..9"
    )


def with_complements(equations: list[RangedEquation]) -> list[RangedEquation]:
    """Return the equations, with a range for each that holds "otherwise".

    That range is what the earlier cases for the same left side leave over. If it falls into several
    intervals, the equation is returned once for each. In "a(n) = 1 for n < 2, otherwise 2n", the
    second equation gets the range n ≥ 2.
    """
    result: list[RangedEquation] = []
    for at, equation in enumerate(equations):
        if not equation.otherwise:
            result.append(equation)
            continue
        left, pieces = equation.node.parts[0], [equation]
        for case in equations[:at]:
            spend(STEP * len(pieces))
            if case.node.parts[0] != left or not case.ranged or case.parity or case.residues:
                continue
            if case.has_gap:
                raise case.node.fault(
                    "is for all indices but one: give the case for that one first"
                )
            pieces = [rest for piece in pieces for rest in _outside(piece, case)]
        if not pieces:
            raise equation.node.fault(
                "is for no index: the earlier cases cover them all, so leave it out"
            )
        if len(pieces) > 1 and _lies_before_start(pieces[0]):
            del pieces[0]
        result += pieces
        for case in result:
            if case.node.parts[0] == left and case.high is not None and is_rule(case):
                raise case.node.fault("is a rule for the first terms only", NoLinearRuleError)
    return result


def _outside(equation: RangedEquation, case: RangedEquation) -> list[RangedEquation]:
    """Return `equation` for the parts of its range that lie below and above that of `case`."""
    pieces = []
    if case.low is not None:
        high = case.low - 1 if equation.high is None else min(equation.high, case.low - 1)
        pieces.append(replace(equation, high=high, ranged=True))
    if case.high is not None:
        pieces.append(replace(equation, low=latest(equation.low, case.high + 1), ranged=True))
    return [
        each for each in pieces if each.low is None or each.high is None or each.low <= each.high
    ]


def _lies_before_start(piece: RangedEquation) -> bool:
    """Tell whether the lowest interval of an "otherwise" is before the sequence's start.

    In "a(n) = 1 for n = 0, otherwise …", nobody means the negative n. Nor is a rule meant for the n
    below a case that gives a value, since it would have nothing to start from.
    """
    is_negative = piece.high is not None and piece.high < 0
    return piece.low is None and (is_negative or is_rule(piece))


def is_rule(equation: RangedEquation) -> bool:
    """Tell whether the sequence on the left of an equation is also on its right."""
    left, right = equation.node.parts
    return left.word in right.calls


def without_parity(equations: list[RangedEquation], scope: Scope) -> list[RangedEquation]:
    """Return the equations, with a case for even n and a case for odd n joined into one.

    Only one of the two need state its parity. The joined equation holds from where both do.
    """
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
    if second is None or len(cases) > 2 or first.high is not None:
        raise first.node.fault(f"is for {first.parity} indices, and needs one case for the others")
    if not second.parity and any(each.otherwise for each in others):
        _check_comes_last(first, equations)
    whole = _joined(first, second)
    if whole.low is not None and first.low != second.low:
        scope.note(f"both cases are taken from {first.variable} = {mpz(whole.low)} on")
    rest = [each for each in others if each is not second]
    # An "otherwise" may have further intervals, between the cases that come before the parity's.
    return [
        whole,
        *(
            _joined(first, each) if each.otherwise and _overlap(first, each) else each
            for each in rest
        ),
    ]


def _joined(case: RangedEquation, other: RangedEquation) -> RangedEquation:
    """Return one equation: `case` at the indices of its parity, and `other` at the rest."""
    even, odd = (case, other) if case.parity == "even" else (other, case)
    node = by_parity(even.node, odd.node, case.variable)
    low = latest(case.low, other.low)
    return RangedEquation(node, case.variable, low, other.high, ranged=other.high is not None)


def _overlap(case: RangedEquation, other: RangedEquation) -> bool:
    """Tell whether `other` gives a term that `case` gives too, which has a parity and no end."""
    if other.node.parts[0] != case.node.parts[0]:
        return False
    low = latest(case.low, other.low)
    if low is None or other.high is None:
        return True
    is_even = case.parity == "even"
    first_of_parity = low if (low % 2 == 0) == is_even else low + 1
    return first_of_parity <= other.high


def _check_comes_last(case: RangedEquation, equations: list[RangedEquation]) -> None:
    """Refuse a chain of cases in which joining `case` to the "otherwise" would change their order.

    In a chain, the first case that fits decides. But a joined equation yields to any case for the
    first terms, and would take its parity's terms from any endless one.
    """
    is_later = False
    for other in equations:
        if other is case:
            is_later = True
        elif not other.otherwise and _overlap(case, other) and (is_later or other.high is None):
            raise other.node.fault(
                f"overlaps the case for {case.parity} indices: give the cases for the first terms "
                "first, and then one for each parity"
            )
