"""What a syntax tree means: its value at given numbers, by the definition of each operation.

An expression is undefined where any of its parts is. There are two exceptions. A sum or a product
over an empty range is 0 or 1 whatever its body, and a conditional needs only the branch it takes.
"""

import operator
from collections.abc import Callable, Mapping
from functools import partial, reduce

from flint import acb, arb, ctx, fmpq_poly
from gmpy2 import mpq, mpz

from kappa_tui.engine.basics.errors import UndefinedError
from kappa_tui.engine.basics.numbers import Number, to_polynomial
from kappa_tui.engine.basics.root_choice import RootChoice
from kappa_tui.engine.direct import functions, values
from kappa_tui.engine.direct.budget import Budget, OutOfReachError
from kappa_tui.engine.direct.polynomial_roots import check_degree, polynomial_root
from kappa_tui.engine.direct.terms import IteratedTerms
from kappa_tui.engine.direct.values import Value
from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.reading.checking.matrices import MatrixEvaluator
from kappa_tui.reading.grammar.conditionals import is_conditional
from kappa_tui.reading.grammar.matrices.nodes import NUMBER_WORDS
from kappa_tui.reading.grammar.tree import Node
from kappa_tui.reading.grammar.vocabulary import Function, function_called, sequence_called

Variables = Mapping[str, Value]

_STEPS_PER_NODE = 3
_OPERATORS: dict[str, Callable[[Value, Value], Value]] = {
    "+": values.add,
    "-": values.subtract,
    "*": values.multiply,
    " ": values.multiply,
    "/": values.divide,
}
_ORDERINGS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_CONSTANTS: dict[str, Callable[[], acb]] = {
    "pi": acb.pi,
    "e": lambda: acb(arb.const_e()),
    "phi": lambda: acb((1 + arb(5).sqrt()) / 2),
    "i": lambda: acb(0, 1),
    "I": lambda: acb(0, 1),
}


def _functions(budget: Budget) -> dict[Function, Callable[..., Value]]:
    return {
        Function.SQUARE_ROOT: partial(values.power, exponent=mpq(1, 2), budget=budget),
        Function.FLOOR: values.floor,
        Function.CEILING: values.ceiling,
        Function.ROUND_HALF_UP: values.round_half_up,
        Function.ROUND_HALF_EVEN: values.round_half_even,
        Function.ROUND_HALF_AWAY: values.round_half_away,
        Function.ABSOLUTE: values.absolute,
        Function.FACTORIAL: partial(values.factorial, budget=budget),
        Function.COSINE: partial(values.cosine, budget=budget),
        Function.SINE: partial(values.sine, budget=budget),
        Function.IDENTITY: lambda value: value,
        Function.MODULO: values.modulo,
        Function.FLOOR_QUOTIENT: values.floor_quotient,
        Function.TRUNCATED_REMAINDER: values.truncated_remainder,
        Function.TRUNCATED_QUOTIENT: values.truncated_quotient,
        Function.BINOMIAL: partial(values.binomial, budget=budget),
        Function.POWER: partial(values.power, budget=budget),
        Function.GCD: partial(functions.greatest_common_divisor, budget=budget),
        Function.LCM: partial(functions.least_common_multiple, budget=budget),
        Function.MAXIMUM: lambda *operands: reduce(values.maximum, operands),
        Function.MINIMUM: lambda *operands: reduce(values.minimum, operands),
        Function.EXPONENTIAL: partial(functions.exponential, budget=budget),
        Function.LOGARITHM: partial(functions.logarithm, budget=budget),
        Function.TANGENT: partial(functions.tangent, budget=budget),
        Function.ARCTANGENT: partial(functions.arctangent, budget=budget),
        Function.ROOT: partial(functions.root, budget=budget),
        Function.CUBE_ROOT: partial(functions.cube_root, budget=budget),
        Function.INTEGER_SQUARE_ROOT: partial(functions.integer_square_root, budget=budget),
        Function.IS_PRIME: partial(functions.is_prime, budget=budget),
        Function.FRACTIONAL_PART: functions.fractional_part,
        Function.SIGN: lambda value: mpz(values.sign(value)),
        Function.NUMERATOR: functions.numerator,
        Function.DENOMINATOR: functions.denominator,
    }


class Evaluator:
    """Evaluates trees in the given sequences, all from one work budget.

    >>> from kappa_tui.reading.grammar.parser import Parser
    >>> tree = Parser("sum(F(k)^2, k = 0..n)").whole().parts[0]
    >>> Evaluator({}, Budget(1000)).value(tree, {"n": mpz(5)})
    mpz(40)
    """

    def __init__(
        self,
        sequences: Mapping[str, Recurrence],
        budget: Budget,
        precision: int = values.PRECISION,
    ) -> None:
        self.budget = budget
        self._precision = precision
        self._sequences = sequences
        self._terms: dict[str, IteratedTerms] = {}
        self._functions = _functions(budget)
        self._matrices = MatrixEvaluator(self._value, budget)

    def value(self, node: Node, variables: Variables, precision: int | None = None) -> Value:
        """Return the value of a tree, with balls of `precision` bits if that is given.

        Raise `UndefinedError` if it has none, `ImpreciseError` if a higher precision may be needed,
        and `OutOfReachError` if the budget does not suffice.
        """
        with ctx.workprec(precision or self._precision):
            return self._value(node, variables)

    def value_if_defined(
        self, node: Node, variables: Variables, precision: int | None = None
    ) -> Value | None:
        """Return the value of a tree, or None if it is undefined."""
        try:
            return self.value(node, variables, precision)
        except UndefinedError:
            return None

    def term(self, name: str, n: int) -> Number:
        """Return a term of one of the given sequences, or of a published one."""
        if name not in self._terms:
            self._terms[name] = IteratedTerms(self._recurrence(name), self.budget)
        return self._terms[name](n)

    def _recurrence(self, name: str) -> Recurrence:
        if name in self._sequences:
            return self._sequences[name]
        if preset := sequence_called(name):
            return preset.recurrence
        raise OutOfReachError(f"the terms of {name} are not known")

    def _term_value(self, name: str, n: int) -> Value:
        return self.term(name, n)

    def _power(self, base: Value, exponent: Value) -> Value:
        return values.power(base, exponent, self.budget)

    def _value(self, node: Node, variables: Variables) -> Value:
        self.budget.spend(_STEPS_PER_NODE)
        match node.kind:
            case "number":
                return self._number(node.word)
            case "name":
                return self._name(node.word, variables)
            case "sum":
                return self._combined(mpz(0), node, variables)
            case "product":
                return self._combined(mpz(1), node, variables)
            case "power":
                return self._power(*(self._value(part, variables) for part in node.parts))
            case "call":
                return self._call(node, variables)
        raise OutOfReachError(f"{node.span} is not a formula")

    def _number(self, digits: str) -> Value:
        """Read digits such as 12, 0.5 or 1.5e-3."""
        if digits.isdigit():
            return mpz(digits, 10)
        mantissa, _, exponent = digits.lower().partition("e")
        before_point, _, after_point = mantissa.partition(".")
        shift = mpz(exponent.removeprefix("+") or "0", 10) - len(after_point)
        scale = values.power(mpz(10), shift, self.budget)
        return values.multiply(mpz(before_point + after_point, 10), scale)

    def _name(self, word: str, variables: Variables) -> Value:
        if word in variables:
            return variables[word]
        if word in _CONSTANTS:
            return _CONSTANTS[word]()
        raise OutOfReachError(f"{word} has no value")

    def _combined(self, total: Value, node: Node, variables: Variables) -> Value:
        """Take in each part of a sum or a product, by the sign that stands before it."""
        for sign, part in zip(node.signs, node.parts, strict=True):
            total = self._operate(sign, total, self._value(part, variables))
        return total

    def _operate(self, sign: str, left: Value, right: Value) -> Value:
        self.budget.spend_on_bits(values.size(left) + values.size(right))
        return _OPERATORS[sign](left, right)

    def _call(self, node: Node, variables: Variables) -> Value:
        word = node.word
        if word in ("∑", "∏"):
            return self._over_range(node, variables)
        if is_conditional(node):
            condition, value, other = node.parts
            return self._value(value if self._holds(condition, variables) else other, variables)
        if word in NUMBER_WORDS:
            return self._matrices.number(node, variables)
        if node.is_root:
            body, variable, choice = node.parts
            polynomial = self._polynomial(body, variable.word, variables)
            return polynomial_root(polynomial, RootChoice(choice.word), self.budget)
        if word.lower() == "o" and word not in self._sequences:
            return mpz(0)  # In a generating function, O(x^30) only says how much to print.
        arguments = [self._value(part, variables) for part in node.parts]
        function = function_called(word)
        is_own_term = word in self._sequences and len(arguments) == 1
        if function is not None and function.takes(len(arguments)) and not is_own_term:
            self.budget.spend_on_bits(sum(map(values.size, arguments)))
            return self._functions[function](*arguments)
        if len(arguments) != 1:
            raise OutOfReachError(f"{node.span} is not known")
        return self._term_value(word, int(values.whole(arguments[0])))

    def _polynomial(self, node: Node, x: str, variables: Variables) -> fmpq_poly:
        """Multiply out a tree that is a polynomial in `x` with rational coefficients."""
        self.budget.spend(_STEPS_PER_NODE)
        if x not in node.names:
            if not isinstance(value := self._value(node, variables), acb):
                return to_polynomial([value])
        elif node.kind == "name":
            return fmpq_poly([0, 1])
        elif node.kind == "power" and x not in node.parts[1].names:
            base = self._polynomial(node.parts[0], x, variables)
            if (exponent := int(values.whole(self._value(node.parts[1], variables)))) >= 0:
                check_degree(max(base.degree(), 1) * exponent)
                return base**exponent
        elif node.kind in ("sum", "product"):
            return self._combined_polynomials(node, x, variables)
        raise OutOfReachError(f"{node.span} is not a polynomial with rational coefficients")

    def _combined_polynomials(self, node: Node, x: str, variables: Variables) -> fmpq_poly:
        total = fmpq_poly([int(node.kind == "product")])
        for sign, part in zip(node.signs, node.parts, strict=True):
            operand = self._polynomial(part, x, variables)
            if node.kind == "sum":
                total += -operand if sign == "-" else operand
            elif sign != "/":
                total *= operand
            elif operand.degree() == 0:
                total /= operand[0]
            else:
                raise OutOfReachError(f"{node.span} is not a polynomial")
            check_degree(total.degree())
        return total

    def _holds(self, condition: Node, variables: Variables) -> bool:
        """Tell whether each comparison in a chain such as 0 <= n < 5 is true."""
        sides = [self._value(side, variables) for side in condition.parts]
        for left, sign, right in zip(sides, condition.signs[1:], sides[1:], strict=False):
            difference = self._operate("-", left, right)
            if sign in _ORDERINGS:
                is_true = _ORDERINGS[sign](values.sign(difference), 0)
            else:
                is_true = values.is_zero(difference) == (sign == "=")
            if not is_true:
                return False
        return True

    def _over_range(self, node: Node, variables: Variables) -> Value:
        """Return a sum or a product whose variable runs between two whole limits."""
        first, last = (int(values.whole(self._value(limit, variables))) for limit in node.parts[2:])
        return self._accumulated(node, variables, first, last)

    def _accumulated(self, node: Node, variables: Variables, first: int, last: int) -> Value:
        body, variable = node.parts[:2]
        self.budget.spend(max(last - first, 0))
        sign, total = ("+", mpz(0)) if node.word == "∑" else ("*", mpz(1))
        for k in range(first, last + 1):
            part = self._value(body, {**variables, variable.word: mpz(k)})
            total = self._operate(sign, total, part)
        return total
