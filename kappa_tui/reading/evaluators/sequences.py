"""A syntax tree as a C-finite sequence in one variable, built up by the closure operations."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace

from gmpy2 import mpq, mpz

from kappa_tui.engine.algebra import binomials, closure, functions, powers, residues, signs
from kappa_tui.engine.algebra.algebraic import Algebraic, Scalar, raised, root_of_unity
from kappa_tui.engine.algebra.cfinite import CFiniteSequence, constant, from_recurrence, identity
from kappa_tui.engine.algebra.quasipolynomials import polynomial_from
from kappa_tui.engine.algebra.reals.numbers import chosen_root
from kappa_tui.engine.basics.errors import BeyondAlgebraError, FormulaError, NotCFiniteError
from kappa_tui.engine.basics.limits import check_index
from kappa_tui.engine.basics.numbers import Number
from kappa_tui.engine.basics.root_choice import RootChoice
from kappa_tui.engine.basics.work_budget import STEP, spend
from kappa_tui.reading.evaluators import sums
from kappa_tui.reading.evaluators.matrices import of_matrix
from kappa_tui.reading.evaluators.numbers import NotArithmeticError, arithmetic
from kappa_tui.reading.evaluators.pascal_sums import with_numerators_inside
from kappa_tui.reading.grammar.conditionals import is_conditional
from kappa_tui.reading.grammar.infinity import INFINITY, is_limit
from kappa_tui.reading.grammar.matrices.nodes import NUMBER_WORDS
from kappa_tui.reading.grammar.tree import Node, NoLinearRuleError
from kappa_tui.reading.grammar.vocabulary import Function, function_called, sequence_called

_OPERATIONS: dict[Function, Callable[..., CFiniteSequence]] = {
    Function.SQUARE_ROOT: powers.square_root,
    Function.FLOOR: residues.floor,
    Function.CEILING: residues.ceiling,
    Function.ROUND_HALF_UP: residues.round_half_up,
    Function.ROUND_HALF_EVEN: residues.round_half_even,
    Function.ROUND_HALF_AWAY: residues.round_half_away,
    Function.ABSOLUTE: signs.absolute,
    Function.FACTORIAL: binomials.factorial,
    Function.IDENTITY: lambda sequence: sequence,
    Function.MODULO: residues.modulo,
    Function.FLOOR_QUOTIENT: powers.floor_quotient,
    Function.TRUNCATED_REMAINDER: residues.truncated_remainder,
    Function.TRUNCATED_QUOTIENT: powers.truncated_quotient,
    Function.BINOMIAL: binomials.binomial,
    Function.POWER: powers.power,
    Function.GCD: functions.of_several(residues.greatest_common_divisor),
    Function.LCM: functions.least_common_multiple,
    Function.MAXIMUM: functions.of_several(signs.maximum),
    Function.MINIMUM: functions.of_several(signs.minimum),
    Function.EXPONENTIAL: functions.exponential,
    Function.LOGARITHM: functions.logarithm,
    Function.ARCTANGENT: functions.arctangent,
    Function.ROOT: functions.root,
    Function.CUBE_ROOT: functions.cube_root,
    Function.INTEGER_SQUARE_ROOT: functions.integer_square_root,
    Function.IS_PRIME: functions.is_prime,
    Function.FRACTIONAL_PART: functions.fractional_part,
    Function.SIGN: signs.sign,
    Function.NUMERATOR: functions.numerator,
    Function.DENOMINATOR: functions.denominator,
}
_WAVES = {
    Function.COSINE: residues.cosine,
    Function.SINE: residues.sine,
    Function.TANGENT: functions.tangent,
}
"""These take their angle as a multiple of π."""
_UNMISTAKABLE = ("fibonacci", "lucas", "lucasl")
"""Any other name of a published sequence gets a note, as authors differ on where it starts."""


@dataclass(frozen=True)
class Scope:
    """What the names in a formula stand for."""

    variable: str
    start: int
    """The index from which terms will be wanted."""
    sequences: Mapping[str, Callable[[], CFiniteSequence]] = field(default_factory=dict)
    constants: Mapping[str, Scalar] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def fixing(self, name: str, value: Scalar) -> Scope:
        """Return this scope with one more named constant."""
        return replace(self, constants={**self.constants, name: value})

    def over(self, variable: str, start: int) -> Scope:
        """Return this scope with another variable, which hides any constant of its name."""
        constants = {name: value for name, value in self.constants.items() if name != variable}
        return replace(self, variable=variable, start=start, constants=constants)

    def note(self, text: str) -> None:
        """Tell the user of an assumption, once."""
        if text not in self.notes:
            self.notes.append(text)

    def scalar(self, node: Node) -> Scalar:
        """Return the value of a tree that does not depend on the variable."""
        if not node.names and not node.calls:
            with suppress(NotArithmeticError):
                return arithmetic(node)
        sequence = self.sequence(node)
        with node.blamed():
            if sequence.constant is None:
                raise FormulaError(f"is not a constant: it depends on {self.variable}")
        return sequence.constant

    def number(self, node: Node) -> Number:
        """Return the value of a tree, which has to be a rational constant."""
        if isinstance(value := self.scalar(node), Algebraic):
            raise node.fault("is not rational", NoLinearRuleError)
        return value

    def whole(self, node: Node) -> int:
        """Return the value of a tree, which has to be an integer that could be an index."""
        if not isinstance(value := self.number(node), mpz):
            raise node.fault("is not a whole number")
        with node.blamed():
            check_index(value)
        return int(value)

    def sequence(self, node: Node) -> CFiniteSequence:
        """Return a tree as a sequence. An error points at the smallest part that is at fault."""
        spend(20 * STEP)
        if not node.names and not node.calls:
            with suppress(NotArithmeticError):
                return constant(arithmetic(node), self.start)
        with node.blamed():
            match node.kind:
                case "name":
                    return self._name(node.word)
                case "call":
                    return self._call(node)
                case "sum":
                    return self._sum(node)
                case "product":
                    return self._product(node)
                case "power":
                    return self._applied(Function.POWER, node, list(map(self.sequence, node.parts)))
            raise FormulaError("is not a formula")

    def truth(self, condition: Node) -> CFiniteSequence:
        """Return the sequence that is 1 where a chain of comparisons holds, and 0 elsewhere."""
        sides = list(map(self.sequence, condition.parts))
        links = zip(sides, condition.signs[1:], sides[1:], strict=False)
        with condition.blamed():
            return closure.product(*(signs.comparison(*link) for link in links))

    def _sum(self, node: Node) -> CFiniteSequence:
        parts = zip(node.signs, map(self.sequence, node.parts), strict=True)
        return closure.add(*(closure.negate(part) if sign == "-" else part for sign, part in parts))

    def _product(self, node: Node) -> CFiniteSequence:
        node = with_numerators_inside(node, self.variable)
        parts = list(zip(node.signs, map(self.sequence, node.parts), strict=True))
        top = closure.product(*(part for sign, part in parts if sign != "/"))
        divisors = [part for sign, part in parts if sign == "/"]
        return powers.quotient(top, closure.product(*divisors)) if divisors else top

    def _name(self, word: str) -> CFiniteSequence:
        if word in self.constants:
            return constant(self.constants[word], self.start)
        if word == self.variable:
            return identity(self.start)
        if word in self.sequences:
            return closure.subsequence(self.sequences[word](), identity(self.start))
        if word == "phi":
            return constant((raised(mpz(5), mpq(1, 2)) + mpz(1)) * mpq(1, 2), self.start)
        if word in ("I", "i"):
            return constant(root_of_unity(mpq(1, 4)), self.start)
        if word == INFINITY:
            raise FormulaError("is no number: it can only end a sum, or be a limit")
        if word in ("pi", "e"):
            raise BeyondAlgebraError("is not algebraic, so the terms would not be rational")
        raise FormulaError(f"has no value: the index here is {self.variable}")

    def _call(self, node: Node) -> CFiniteSequence:
        word, count = node.word, len(node.parts)
        if word in self.sequences and count == 1:
            return closure.subsequence(self.sequences[word](), self.sequence(node.parts[0]))
        if is_limit(node):
            raise FormulaError("is a limit, for which no rule is derived")
        if word in ("∑", "∏"):
            return sums.over_range(node, self)
        if is_conditional(node):
            truth = self.truth(node.parts[0])
            if truth.constant is not None:  # The other branch need have no value.
                return self.sequence(node.parts[1 if truth.constant else 2])
            return signs.choice(truth, *map(self.sequence, node.parts[1:]))
        if word in NUMBER_WORDS:
            return of_matrix(node, self)
        if node.is_root:
            return constant(self._root(node), self.start)
        function, preset = function_called(word), sequence_called(word)
        if function is not None and function.takes(count):
            if function in _WAVES:
                return _WAVES[function](self._half_turns(node.parts[0]))
            return self._applied(function, node, list(map(self.sequence, node.parts)))
        if preset is not None and count == 1:
            if word.lower() not in (*_UNMISTAKABLE, str(preset.oeis).lower()):
                self.note(f"{word} is taken for {preset.label}")
            published = from_recurrence(preset.recurrence)
            return closure.subsequence(published, self.sequence(node.parts[0]))
        if preset is not None and len(word) > 1:
            raise FormulaError("needs one argument: it is only known as a sequence")
        if function is not None and len(word) > 1:
            raise FormulaError(f"needs {function.arguments}")
        raise FormulaError(f"is not known: {word} has no rule here, and is not built in")

    def _applied(
        self, function: Function, node: Node, operands: list[CFiniteSequence]
    ) -> CFiniteSequence:
        """Return the power or the built-in function `node`, given its arguments as sequences."""
        return _OPERATIONS[function](*operands)

    def _root(self, node: Node) -> Scalar:
        """Return a root that is named by its polynomial."""
        body, variable, choice = node.parts
        if self.variable in node.names - self.constants.keys():
            raise NotCFiniteError(f"has a polynomial that changes with {self.variable}")
        values = self.over(variable.word, 0).sequence(body)
        degree = values.polynomial_degree
        first_values = values.regular_terms(0 if degree is None else degree + 1)
        is_rational = not any(isinstance(value, Algebraic) for value in first_values)
        if degree is None or values.divisors or not is_rational:
            raise FormulaError(f"needs a polynomial in {variable.word} with rational coefficients")
        return chosen_root(polynomial_from(values, 0), RootChoice(choice.word))

    def _half_turns(self, angle: Node) -> CFiniteSequence:
        """Return an angle over π. If the angle is a multiple of π, that is its value for π = 1."""
        if _degree_in_pi(angle) != 1:
            raise BeyondAlgebraError("has an angle that is not a rational multiple of pi")
        return self.fixing("pi", mpz(1)).sequence(angle)


def _degree_in_pi(node: Node) -> int | None:
    """Return the power of π that the whole formula is a multiple of, if there is one."""
    if "pi" not in node.names:
        return 0
    if node.kind == "name":
        return 1
    degrees = [degree for part in node.parts if (degree := _degree_in_pi(part)) is not None]
    if len(degrees) < len(node.parts):
        return None
    if node.kind == "product":
        return sum(-d if sign == "/" else d for sign, d in zip(node.signs, degrees, strict=True))
    if node.kind == "sum" and len(set(degrees)) == 1:
        return degrees[0]
    return None
