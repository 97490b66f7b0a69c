"""Reads a student's answer for one step of the κ method, and compares it with the true result.

The method computes a power of δ by repeated squaring, where δ is a root of a polynomial of degree N
that the rule gives. The result of a `Step` is such a power, reduced to a polynomial in δ of degree
below N. The last step is the `Assembly`, whose result is the term itself. Before the term, a
student may give the weights: the terms at and just before the start, which the powers of δ lead to.
"""

import re
from contextlib import suppress
from dataclasses import dataclass, replace

from flint import fmpq_poly

from kappa_tui.engine.arithmetic.summary import ZERO
from kappa_tui.engine.basics.errors import KappaError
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
from kappa_tui.reading.text import PLAIN_INDEX

_VARIABLE_NAMES = {"d", "x", "δ", "delta", "e", "ε", "eps", "epsilon", "varepsilon"}
_EQUALS = {"", "="}
"""What may stand before a side of an answer. Nothing stands before the first."""
_FULL_WIDTH = {chr(code + 0xFEE0): chr(code) for code in range(ord("!"), ord("~") + 1)}
_LOOK_ALIKES = str.maketrans(_FULL_WIDTH | dict.fromkeys("∂𝛿𝛅ẟ", "δ") | {"ˆ": "^"})
"""What some keyboards send in place of a plain character. Each stays one character."""
_TERM_LABEL = re.compile(r"\s*(?:and\s+)?[aw]_?[({\[]?(-?\d{1,999})[)}\]]?\s*[=≡]")
"""Matches the name of a term before its value, as in a(-1) = 4. The group is the index."""
_LEADING_WORD = re.compile(r"\s*([A-Za-z]{2,})\b(?!\s*[(=])")
"""Matches a word at the start of an answer, unless it is a function or a label."""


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
    has_false_side: bool = False
    """Whether the answer ends in the right result, but equates it with something else."""
    wrong_weights: tuple[int, ...] | None = None
    """If the answer gives weights, the degree of δ for each that is wrong. Otherwise None."""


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
    try:
        return _assess(plan, step, text, symbol)
    except ReadError:
        # An answer that starts with a word went wrong there, whatever follows it.
        word = _LEADING_WORD.match(text)
        if word is None or word[1].lower() in _VARIABLE_NAMES:
            raise
        span = Span(text, *word.span(1))
        if isinstance(step, Assembly):
            raise span.error(f"the term is a number, and {span} is not") from None
        raise span.error(f"{span} {_neither(symbol)}") from None


def _assess(plan: Plan, step: Step | Assembly, text: str, symbol: str) -> Assessment:
    modulus = plan.modulus if isinstance(step, Assembly) else plan.ring_modulus
    text = _without_loose_ends(_without_modulus(text.translate(_LOOK_ALIKES), modulus))
    if isinstance(step, Assembly):
        text = _with_plain_numbers(text)
        return _assess_weights(plan, step, text) or _assess_term(plan, step, text)
    *others, answer = map(_with_one_letter, _power_in(text, symbol, plan.recurrence.order))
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
    if assessment.is_right and (false := _false_side(plan, step, others, answer)):
        return Assessment(False, false.span, has_false_side=True)
    return assessment


def _false_side(plan: Plan, step: Step, sides: list[Node], answer: Node) -> Node | None:
    """Return the first of an answer's other `sides` that is a polynomial with another value."""
    for side in sides:
        if not side.calls and set(side.names) <= {"x", *answer.names}:
            with suppress(KappaError):  # A label such as (d^2 + 1)^99999 is too big to expand.
                if not _assess_power(plan, step, side).is_right:
                    return side
    return None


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


def _with_plain_numbers(text: str) -> str:
    """Read x as "times", and 1,000 or 1 000 as one number."""
    text = re.sub(r"(?<=[\d)])(\s*)[xX](?=\s*[-−(\d])", r"\1*", text)
    return re.sub(r"(?<=\d)[, ](?=\d{3}(?!\d))", "", text)


def _wrong_numbers(text: str, right: Number, modulus: int | None) -> tuple[list[Node], Node]:
    """Of a chain's sides that are all numbers, return those that are not `right`, and the last."""
    sides = _sides(text)
    numbers = [side for side in sides if not (side.names or side.calls)]
    if not numbers:
        raise sides[-1].span.error("the term is a number: put in the value of each letter")
    wrong = [side for side in numbers if not _agree(Scope("n", 0).number(side), right, modulus)]
    return wrong, numbers[-1]


def _assess_term(plan: Plan, step: Assembly, text: str) -> Assessment:
    """Compare an answer with the term. Every side of it that is all numbers must be right."""
    wrong, last = _wrong_numbers(text, step.value.value, plan.modulus)
    if not wrong or wrong[-1] is last:
        return Assessment(not wrong, last.span)
    return Assessment(False, wrong[0].span, has_false_side=True)


def _typed_weights(plan: Plan, text: str) -> list[tuple[int, str]]:
    """Return the degree and the text of each weight in an answer, or nothing if it is for the term.

    Weights are named, as in a(-1) = 4, or else listed from that of the constant on. A list may
    leave out that first one, which is given. Each text is padded to stand where it did in `text`.
    """
    if re.search(r"\d\s+\d", text):  # Without such a gap, "4 -3" is a difference.
        text = _with_commas(text)
    items = list(re.finditer(r"[^,;]*[^,;\s][^,;]*", text))
    labels = [_TERM_LABEL.match(item[0].translate(PLAIN_INDEX)) for item in items]
    order, offset = plan.recurrence.order, plan.recurrence.offset
    named = [(int(label[1]) - offset) * plan.frame.direction for label in labels if label]
    is_named = len(named) == len(items) and all(0 <= degree < order for degree in named)
    if len(items) < 2 and (not is_named or named == [plan.exponent * plan.frame.direction]):
        return []
    if order == 1:
        raise Span(text, 0, len(text)).error("the term is one number")
    if not is_named and (named or len(items) not in (order, order - 1)):
        first = offset + plan.frame.direction
        raise Span(text, 0, len(text)).error(
            f"give the {count_word(order)} weights in order, a({offset}), a({first}) and so on, "
            f"or name each, as in a({first}) = 7"
        )
    degrees = named or range(order - len(items), order)
    starts = [
        item.start() + (label.end() if label else 0)
        for item, label in zip(items, labels, strict=True)
    ]
    return [
        (degree, text[start : item.end()].rjust(item.end()).ljust(len(text)))
        for degree, start, item in zip(degrees, starts, items, strict=True)
    ]


def _assess_weights(plan: Plan, step: Assembly, text: str) -> Assessment | None:
    """Compare an answer with the weights. Return None if it gives none."""
    if not (typed := _typed_weights(plan, text)):
        return None
    whole = Span(text, 0, len(text))
    weights = {degree: weight.value for degree, weight in step.weights}
    slips = []
    for degree, part in typed:
        if weights.get(degree) is None:
            raise whole.error("these weights cannot be checked: type the term itself")
        wrong, _ = _wrong_numbers(part, weights[degree], plan.modulus)
        slips += [(degree, side.span) for side in wrong[:1]]
    degrees = tuple(dict.fromkeys(degree for degree, _ in slips))
    return Assessment(not slips, slips[0][1] if slips else whole, wrong_weights=degrees)


def _with_commas(text: str) -> str:
    """Turn a list such as "2 1 3" into one with commas. Any other text stays as it is."""
    if re.fullmatch(r"\s*([-−]?[\d/]+\s+)+[-−]?[\d/]+\s*", text):
        return re.sub(r"(?<=\d)\s(?=\s*\S)", ",", text)
    return text


def _power_in(text: str, symbol: str, order: int) -> list[Node]:
    """Return an answer's sides, with the result last. That may be a list, or have d2 for d²."""
    text = _with_commas(text)
    if gap := re.search(r"(?<![A-Za-z])[dDxXδ]\s+\d+", text):
        span = Span(text, *gap.span())
        raise span.error(f"{span} lacks a sign, such as + or the ^ of {symbol}^2")
    *others, last = _sides(re.sub(r"(?<![A-Za-z])([dDxXδ])(?=\d)", r"\1^", text))
    if others and _is_label(last, order) and not _is_label(others[-1], order):
        return [last, *others]  # As in 2d^2 + d + 3 = (d^2 + 1)^4.
    return [*others, last]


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
    if modulus is None:
        return bool(typed == right)
    # Each is reduced by itself, since an error about their difference would give `right` away.
    return bool(residue(typed, modulus) == residue(right, modulus))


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
                f"is not a list of {count_word(order)} numbers, the highest power's first"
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
