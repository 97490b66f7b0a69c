"""Reads a student's answer for one step of the κ method, and compares it with the true result.

The method computes a power of δ by repeated squaring, where δ is a root of a polynomial of degree N
that the rule gives. The result of a `Step` is such a power, reduced to a polynomial in δ of degree
below N. The last step is the `Assembly`, whose result is the term itself.
"""

import re
from dataclasses import dataclass, replace

from flint import fmpq_poly

from kappa_tui.engine.arithmetic.summary import ZERO
from kappa_tui.engine.basics.numbers import Number, from_flint, to_polynomial
from kappa_tui.engine.basics.work_budget import spend
from kappa_tui.engine.reports.plans import Plan
from kappa_tui.engine.reports.steps import KEPT_TERMS, Assembly, Step
from kappa_tui.engine.sequences import annihilators
from kappa_tui.engine.sequences.recurrence import count_word
from kappa_tui.engine.sequences.relations import dense
from kappa_tui.engine.sequences.residues import residue
from kappa_tui.reading.evaluators.sequences import Scope
from kappa_tui.reading.evaluators.series import rational_function
from kappa_tui.reading.grammar.parser import Parser
from kappa_tui.reading.grammar.tree import Node, ReadError, Span

_VARIABLE_NAMES = {"d", "x", "δ", "delta", "e", "ε", "eps", "epsilon", "varepsilon"}
_EQUALS = {"", "="}
"""What may stand before a side of an answer. Nothing stands before the first."""
_FULL_WIDTH = {chr(code + 0xFEE0): chr(code) for code in range(ord("!"), ord("~") + 1)}
_LOOK_ALIKES = str.maketrans(_FULL_WIDTH | dict.fromkeys("∂𝛿𝛅ẟ", "δ") | {"ˆ": "^"})
"""What some keyboards send in place of a plain character. Each stays one character."""


@dataclass(frozen=True)
class Assessment:
    """How an answer compares with the result of its step."""

    is_right: bool
    """Whether it has the right value. A polynomial may still need to be reduced."""
    span: Span
    """The part of the answer that is wrong, or else all of it."""
    excess_degree: int | None = None
    """The degree of a polynomial that is not yet reduced below N."""
    wrong_coefficients: tuple[tuple[int, Number], ...] = ()
    """Each degree and its typed coefficient where a reduced answer is wrong, the highest first."""


def is_typeable(step: Step | Assembly) -> bool:
    """Tell whether a step's result is known in full, so that an answer can be compared with it."""
    if isinstance(step, Assembly):
        return step.value.value is not None
    is_whole = step.result.count <= KEPT_TERMS
    return is_whole and all(summary.value is not None for _, summary in step.result.terms)


def assess(plan: Plan, step: Step | Assembly, text: str, symbol: str) -> Assessment:
    """Judge the answer `text` for a `step` of `plan`. Raise KappaError if it cannot be read.

    `symbol` is the letter that the screen has for the variable, for use in messages.
    """
    modulus = plan.modulus if isinstance(step, Assembly) else plan.ring_modulus
    text = _without_loose_ends(_without_modulus(text.translate(_LOOK_ALIKES), modulus))
    if isinstance(step, Assembly):
        answer = _term_in(text)
        typed = Scope("n", 0).number(answer)
        return Assessment(_agree(typed, step.value.value, modulus), answer.span)
    answer = _with_one_letter(_power_in(text, symbol, plan.recurrence.order))
    for part in answer.walk():
        if part.kind == "call":
            raise part.fault(_neither(symbol))
        if part.kind == "power" and part.parts[1].names:
            raise part.fault("is not a polynomial: an exponent must be a whole number")
    unknown = [name for name in answer.names if name.lower() not in _VARIABLE_NAMES]
    if any(len(name) > 1 for name in unknown):
        raise _unknown_name(answer, max(unknown, key=len), symbol)
    assessment = _assess_power(plan, step, answer)
    if unknown and not assessment.is_right:
        # Any letter will do in a right answer, but here it may be a stray key.
        raise _unknown_name(answer, unknown[0], symbol)
    return assessment


def _without_modulus(text: str, modulus: int | None) -> str:
    """Drop a closing "(mod 7)". Raise if that is not the step's own modulus."""
    remark = re.search(r"(\()?\s*\bmod(?:ulo)?\s*(\d{1,999})\s*(?(1)\))\s*$", text)
    if remark is None:
        return text
    if int(remark[2]) != modulus:
        raise Span(text, *remark.span(2)).error("this step is not taken modulo that number")
    return text[: remark.start()]


def _without_loose_ends(text: str) -> str:
    """Blank out an "=" at either end. Raise if the answer stops at an operator."""
    text = re.sub(r"^\s*=|=[\s?]*$", lambda sign: " " * len(sign[0]), text)
    if last := re.search(r"[-+−*·×/^](?=\s*$)", text):
        span = Span(text, *last.span())
        raise span.error(f"something must follow the last {span}")
    return text


def _sides(text: str) -> tuple[Node, ...]:
    """Parse an answer, and return the sides of its chain of equations. It may have just one."""
    tree = Parser(text).whole()
    node = tree.parts[0] if len(tree.parts) == 1 else tree
    if node.kind != "relation":
        return (node,)
    if not set(node.signs) <= _EQUALS:
        raise node.fault("is not an equation")
    return node.parts


def _term_in(text: str) -> Node:
    """Return the last side that is all numbers. It may have x for "times", and 1,000 or 1 000."""
    text = re.sub(r"(?<=[\d)])(\s*)[xX](?=\s*[-−(\d])", r"\1*", text)
    text = re.sub(r"(?<=\d)[, ](?=\d{3}(?!\d))", "", text)
    sides = _sides(text)
    numbers = [side for side in sides if not (side.names or side.calls)]
    if not numbers:
        raise sides[-1].span.error("the term is a number: put in the value of each letter")
    return numbers[-1]


def _power_in(text: str, symbol: str, order: int) -> Node:
    """Return the side that states a power. It may be a list such as "2 1 3", or have d2 for d²."""
    if re.fullmatch(r"\s*([-−]?[\d/]+\s+)+[-−]?[\d/]+\s*", text):
        text = re.sub(r"(?<=\d)\s(?=\s*\S)", ",", text)
    if gap := re.search(r"(?<![A-Za-z])[dDxXδ]\s+\d+", text):
        span = Span(text, *gap.span())
        raise span.error(f"{span} lacks a sign, such as + or the ^ of {symbol}^2")
    *others, last = _sides(re.sub(r"(?<![A-Za-z])([dDxXδ])(?=\d)", r"\1^", text))
    if others and _is_label(last, order) and not _is_label(others[-1], order):
        return others[-1]  # As in 2d^2 + d + 3 = (d^2 + 1)^4.
    return last


def _is_label(side: Node, order: int) -> bool:
    """Tell whether a side names a power, as (d^2 + 1)^4 or d^8 do, and so is no result."""
    if side.kind != "power":
        return False
    base, exponent = side.parts
    is_high = exponent.word.isdecimal() and float(exponent.word) >= order
    return base.kind == "sum" or (base.kind == "name" and is_high)


def _with_one_letter(node: Node) -> Node:
    """Give the variable one name, so that d, x and δ can be mixed."""
    if node.kind == "name" and node.word.lower() in _VARIABLE_NAMES:
        return replace(node, word="x")
    return replace(node, parts=tuple(map(_with_one_letter, node.parts)))


def _neither(symbol: str) -> str:
    return f"is neither a number nor {symbol}, which you can type as d or x"


def _unknown_name(answer: Node, name: str, symbol: str) -> ReadError:
    """Return the error that points at `name` in the answer, which is not the variable."""
    part = next(part for part in answer.walk() if part.kind == "name" and part.word == name)
    return part.fault(_neither(symbol))


def _agree(typed: Number, right: Number, modulus: int | None) -> bool:
    """Tell whether two numbers are equal, or congruent if there is a modulus."""
    return bool(typed == right if modulus is None else residue(typed - right, modulus) == 0)


def _polynomial(node: Node, order: int) -> tuple[fmpq_poly, dict[int, Node]]:
    """Return the typed polynomial, and for each degree the part of the text that gives it.

    The answer is a formula in one letter, or a list of `order` coefficients, the highest first.
    """
    if len(node.names) > 1:
        raise node.fault("has more than one letter: write δ as d or x")
    scope = Scope(next(iter(node.names), "x"), 0)
    if node.kind == "list":
        if len(node.parts) != order:
            raise node.fault(
                f"is not a list of {count_word(order)} coefficients, the highest first"
            )
        return to_polynomial(map(scope.number, node.parts[::-1])), dict(enumerate(node.parts[::-1]))
    top, bottom = rational_function(node, scope)
    if bottom.degree() > 0:
        raise node.fault("is not a polynomial")
    parts = node.parts if node.kind == "sum" else [node]
    return top / bottom[0], {rational_function(part, scope)[0].degree(): part for part in parts}


def _assess_power(plan: Plan, step: Step, node: Node) -> Assessment:
    """Compare a typed polynomial with the result of `step`, after reducing it below degree N.

    A right answer that was not yet reduced is reported with its degree.
    """
    order = plan.recurrence.order
    typed, parts = _polynomial(node, order)
    tail = to_polynomial(dense(plan.frame.relation.tail))
    spend(annihilators.cost(typed) * len(typed))
    reduced = typed % (fmpq_poly([1]).left_shift(order) - tail)
    right = dict(step.result.terms)
    wrong = [
        k
        for k in reversed(range(order))
        if not _agree(from_flint(reduced[k]), right.get(k, ZERO).value, plan.ring_modulus)
    ]
    if typed.degree() >= order:
        return Assessment(not wrong, node.span, excess_degree=typed.degree())
    if not wrong:
        return Assessment(True, node.span)
    coefficients = tuple((k, from_flint(typed[k])) for k in wrong)
    return Assessment(False, parts.get(wrong[0], node).span, wrong_coefficients=coefficients)
