"""Signs, absolute values, roundings and roots of sequences that grow, or have irrational terms.

The closure operations take these only of special sequences, such as quasi-polynomials. In a claim
they reach further, by dominant terms. Each such step is kept as a lemma, which the proof shows.

Every equation is read in this scope, so each argument is loaded only when a claim needs it.
"""

from __future__ import annotations

from dataclasses import dataclass, field

from gmpy2 import mpq, mpz

from kappa_tui.engine.algebra.cfinite import CFiniteSequence
from kappa_tui.engine.algebra.closure import add, of_periodic, product, scale, subtract
from kappa_tui.engine.algebra.quotients import SequenceQuotient
from kappa_tui.engine.algebra.reals.certificates import Certificate
from kappa_tui.engine.algebra.reals.numbers import real_sign
from kappa_tui.engine.basics.errors import FormulaError, LimitError
from kappa_tui.engine.questions.proving.verdicts import Evidence
from kappa_tui.engine.sequences.annihilators import MAX_DEGREE
from kappa_tui.reading.evaluators.sequences import Scope
from kappa_tui.reading.grammar.tree import Node, NoLinearRuleError, ReadError, call
from kappa_tui.reading.grammar.typesetting import formula_of
from kappa_tui.reading.grammar.vocabulary import Function, function_called
from kappa_tui.reading.named_numbers import NamedNumbers
from kappa_tui.reading.parsed_questions import ParsedQuestion
from kappa_tui.reading.proving.lemmas import Lemma, Subject

_ROUNDINGS = (
    Function.FLOOR,
    Function.CEILING,
    Function.ROUND_HALF_UP,
    Function.ROUND_HALF_EVEN,
    Function.ROUND_HALF_AWAY,
    Function.FRACTIONAL_PART,
)
_BY_SIGNS = (Function.SIGN, Function.ABSOLUTE, Function.MAXIMUM, Function.MINIMUM)


@dataclass(frozen=True, kw_only=True)
class RealScope(Scope):
    """A scope that goes on by dominant terms, where a closure operation refuses."""

    numbers: NamedNumbers
    lemmas: list[Lemma] = field(default_factory=list)
    """Those used so far, in order."""

    def _call(self, node: Node) -> CFiniteSequence:
        """Return a call. A square root that is rounded need not obey a rule by itself."""
        try:
            return super()._call(node)
        except NoLinearRuleError:
            function = function_called(node.word)
            if function not in (Function.FLOOR, Function.ROUND_HALF_UP):
                raise
            if not node.parts[0].is_call("sqrt") or not node.names.isdisjoint(self.constants):
                raise
        from kappa_tui.engine.algebra.reals.perfect_powers import rounded_square_root

        (radicand,) = node.parts[0].parts
        offset = mpz(0) if function is Function.FLOOR else mpq(1, 2)
        root, certificate = rounded_square_root(self.sequence(radicand), offset)
        self._keep(radicand, certificate)
        return root

    def _applied(
        self, function: Function, node: Node, operands: list[CFiniteSequence]
    ) -> CFiniteSequence:
        try:
            return super()._applied(function, node, operands)
        except FormulaError:
            # A lemma could not say which value a sum has given to its letter.
            has_fixed_letter = not node.names.isdisjoint(self.constants)
            degree = _root_degree(function, operands)
            if has_fixed_letter or not (degree or function in (*_ROUNDINGS, *_BY_SIGNS)):
                raise
        if degree is not None:
            from kappa_tui.engine.algebra.reals.perfect_powers import principal_root

            root, certificate = principal_root(operands[0], degree)
            self._keep(node.parts[0], certificate)
            return root
        if function in _ROUNDINGS:
            return self._rounded(function, operands[0], node.parts[0])
        return self._by_signs(function, operands, node)

    def _rounded(self, function: Function, operand: CFiniteSequence, node: Node) -> CFiniteSequence:
        from kappa_tui.engine.algebra.reals import rounding

        method = {
            Function.FLOOR: rounding.FLOOR,
            Function.CEILING: rounding.CEILING,
            Function.ROUND_HALF_UP: rounding.HALF_UP,
            Function.ROUND_HALF_EVEN: rounding.HALF_EVEN,
            Function.ROUND_HALF_AWAY: rounding.HALF_AWAY,
            Function.FRACTIONAL_PART: rounding.FLOOR,
        }[function]
        if (result := of_periodic(method.function, operand)) is None:
            result, certificate = rounding.rounded(operand, method)
            self._keep(node, certificate)
        return subtract(operand, result) if function is Function.FRACTIONAL_PART else result

    def _by_signs(
        self, function: Function, operands: list[CFiniteSequence], node: Node
    ) -> CFiniteSequence:
        """|x| is x times its sign, and the larger or smaller of x and y is (x + y ± |x − y|)/2."""
        result = operands[0]
        if len(operands) == 1:
            signs = self.signs(result, node.parts[0])
            return signs if function is Function.SIGN else product(result, signs)
        for count, operand in enumerate(operands[1:], 1):
            earlier = node.parts[:count]
            so_far = call(node.word, node.span, *earlier) if count > 1 else earlier[0]
            shown = Node("sum", node.span, parts=(so_far, node.parts[count]), signs=("+", "-"))
            difference = subtract(result, operand)
            distance = product(difference, self.signs(difference, shown))
            side = mpz(1 if function is Function.MAXIMUM else -1)
            result = scale(add(result, operand, scale(distance, side)), mpq(1, 2))
        return result

    def signs(
        self, sequence: CFiniteSequence, node: Node, subject: Subject = Subject.WHOLE
    ) -> CFiniteSequence:
        """Return the signs of a sequence, which is the tree `node` or a part of its fraction."""
        from kappa_tui.engine.algebra.reals.eventual_signs import EventualSigns, sign

        if periodic := of_periodic(lambda value: mpz(real_sign(value)), sequence):
            return periodic
        certificate = EventualSigns(sequence).certificate
        self._keep(node, certificate, subject)
        return sign(sequence, certificate)

    def _keep(
        self,
        node: Node,
        certificate: Certificate,
        subject: Subject = Subject.WHOLE,
    ) -> None:
        formula = formula_of(self.numbers.as_written(node))
        if (lemma := Lemma(formula, self.variable, certificate, subject)) not in self.lemmas:
            self.lemmas.append(lemma)


def _root_degree(function: Function, operands: list[CFiniteSequence]) -> int | None:
    """Return k, if this is the principal root x^(1/k) of a sequence x that is not constant."""
    if operands[0].constant is not None:
        return None
    if function is Function.SQUARE_ROOT:
        return 2
    exponent = operands[1].constant if function is Function.POWER else None
    if isinstance(exponent, mpq) and exponent.numerator == 1 and exponent.denominator <= MAX_DEGREE:
        return int(exponent.denominator)
    return None


class RealQuestion(ParsedQuestion):
    """A question that is read in a `RealScope`, and also takes the absolute value of a quotient."""

    scope: RealScope

    def __init__(self, question: ParsedQuestion) -> None:
        vars(self).update(vars(question))
        self.scope = RealScope(**vars(question.scope), numbers=question.numbers)

    @property
    def lemmas(self) -> tuple[Evidence, ...]:
        """The steps that the sides have needed so far."""
        return tuple(self.scope.lemmas)

    def quotient(self, node: Node, scope: Scope) -> SequenceQuotient:
        """Return a tree as a sequence or a quotient. |p/q| is |p|/|q|."""
        try:
            return super().quotient(node, scope)
        except ReadError as error:
            if isinstance(error, LimitError) or not node.is_call("abs") or len(node.parts) != 1:
                raise
            inner = self.quotient(node.parts[0], scope)
            if inner.denominator is None:
                raise
        assert isinstance(scope, RealScope)
        parts = (inner.numerator, Subject.NUMERATOR), (inner.denominator, Subject.DENOMINATOR)
        with node.blamed():
            top, bottom = (
                product(part, scope.signs(part, node.parts[0], subject)) for part, subject in parts
            )
        return SequenceQuotient(top, bottom, inner.inner_divisors)
