"""Splits a definition whose letters are only in its start or its added terms.

Such a sequence is an affine function of those parts. So it is Σ weight · sequence, where each
weight is a rational function of the letters, and each sequence is an ordinary one. Any term is
then as quick as those sequences' are.
"""

from dataclasses import replace

from gmpy2 import mpz

from kappa_tui.engine.algebra.letters.fractions import RationalFunction
from kappa_tui.engine.basics.errors import CheckFailedError
from kappa_tui.engine.basics.numbers import Number
from kappa_tui.engine.questions.terms import term
from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.reading.definitions.building.builder import Builder
from kappa_tui.reading.definitions.initial_values import Given
from kappa_tui.reading.definitions.statements import Statements
from kappa_tui.reading.grammar.conditionals import is_conditional
from kappa_tui.reading.grammar.tree import Node, NoLinearRuleError, call, divided
from kappa_tui.reading.letters.stepping import Stepper

Superposition = list[tuple[RationalFunction, Recurrence]]
"""The weights and the sequences of a sum."""
_CHECKED_TERMS = 3


class _NotAffineError(Exception):
    """A tree in which letters multiply a term, or stand inside a function."""


def superposition(stepper: Stepper) -> Superposition | None:
    """Return the main sequence as a weighted sum, or None if it is not affine in its letters.

    Let S(0) be the sequence with every lettered part set to 0, and S(w) that with only the parts
    of the value w set to 1. Then the sequence is S(0) + Σ w·(S(w) − S(0)).
    """
    if stepper.system.series is not None:
        return None
    splitter = _Splitter(stepper)
    try:
        without_letters = splitter.sequence(None)
        parts = [(weight, splitter.sequence(weight)) for weight in list(splitter.weights)]
    except (_NotAffineError, NoLinearRuleError):
        return None
    rest = stepper.field.constant(1)
    for weight, _ in parts:
        rest -= weight
    parts.append((rest, without_letters))
    _check(parts, stepper)
    return parts


def _check(parts: Superposition, stepper: Stepper) -> None:
    """Raise unless a weighted sum has the terms that stepping gives, just after the start."""
    system = stepper.system
    after_start = system.rules[system.name].first_applied(system.first)
    for n in range(after_start, after_start + _CHECKED_TERMS):
        difference = stepper.term(system.name, n)
        for weight, sequence in parts:
            difference -= weight * term(sequence, n)
        if difference:
            raise CheckFailedError("a term in letters")


def _tree(value: Number, near: Node) -> Node:
    top, bottom = (
        Node("number", near.span, str(abs(each))) for each in (value.numerator, value.denominator)
    )
    return Node(
        "sum",
        near.span,
        parts=(divided(top, bottom, near.span),),
        signs=("-" if value < 0 else "+",),
    )


class _Splitter:
    """Puts 1 in place of the lettered parts that have one chosen value, and 0 for the others."""

    def __init__(self, stepper: Stepper) -> None:
        self._stepper = stepper
        self.weights: dict[RationalFunction, None] = {}
        """The values of the lettered parts that have been met, in order."""
        self._chosen: RationalFunction | None = None

    def sequence(self, chosen: RationalFunction | None) -> Recurrence:
        """Return S(chosen), or S(0) for None. The builder checks it by direct evaluation."""
        self._chosen = chosen
        system = self._stepper.system
        stated = system.statements
        near = system.equations[system.name].node
        values = []
        for name, rule in system.rules.items():
            for n in range(system.first, rule.first_applied(system.first) + 1):
                if system.is_start((name, n)) or (
                    n == system.first and rule.summed_from is not None
                ):
                    left = call(name, near.span, _tree(mpz(n), near))
                    values.append((left, self._in_place_of(self._stepper.term(name, n), near)))
        equations = []
        for each in system.equations.values():
            sides = tuple(self._affine(side, {each.variable}) for side in each.node.parts)
            equations.append(replace(each, node=replace(each.node, parts=sides)))
        plain = Statements(replace(stated.scope, notes=[]), stated.constants, equations, values)
        plain.shown = system.name
        return Builder(plain, Given(usual_offset=system.first)).definition().recurrence

    def _in_place_of(self, value: RationalFunction, near: Node) -> Node:
        if value.number is not None:
            return _tree(value.number, near)
        self.weights[value] = None
        return _tree(mpz(value == self._chosen), near)

    def _is_fixed(self, node: Node, indices: set[str]) -> bool:
        return node.names.isdisjoint(indices) and not self._stepper.has_terms(node)

    def _affine(self, node: Node, indices: set[str]) -> Node:
        """Return a tree without letters. `indices` are the variables that run."""
        stepper = self._stepper
        if not stepper.letters_in(node) and not stepper.has_terms(node):
            return node
        if self._is_fixed(node, indices):
            return self._in_place_of(stepper.value(node, {}), node)
        if node.kind == "sum":
            return replace(node, parts=tuple(self._affine(part, indices) for part in node.parts))
        if node.kind == "product":
            return self._product(node, indices)
        if node.word in stepper.system.rules and node.kind == "call":
            return node
        if node.is_call("∑"):
            body, variable, *limits = node.parts
            inner = self._affine(body, indices | {variable.word})
            return replace(node, parts=(inner, variable, *limits))
        if is_conditional(node) and not stepper.letters_in(node.parts[0]):
            branches = (self._affine(branch, indices) for branch in node.parts[1:])
            return replace(node, parts=(node.parts[0], *branches))
        raise _NotAffineError

    def _product(self, node: Node, indices: set[str]) -> Node:
        """Return a product without letters. Its fixed factors with letters count as one part."""
        stepper = self._stepper
        plain: list[tuple[str, Node]] = []
        fixed: list[tuple[str, Node]] = []
        running: list[tuple[str, Node]] = []
        for sign, part in zip(node.signs, node.parts, strict=True):
            if not stepper.letters_in(part) and not stepper.has_terms(part):
                plain.append((sign, part))
            else:
                (fixed if self._is_fixed(part, indices) else running).append((sign, part))
        factors = [self._affine(part, indices) for _, part in running]
        degree = len(running)
        if fixed:
            signs, parts = zip(*fixed, strict=True)
            value = stepper.value(replace(node, parts=parts, signs=signs), {})
            factors.append(self._in_place_of(value, node))
            degree += value.number is None
        if degree > 1 or any(sign == "/" for sign, _ in running):
            raise _NotAffineError
        signs, parts = zip(*(("*", each) for each in factors), *plain, strict=True)
        return replace(node, parts=parts, signs=signs)
