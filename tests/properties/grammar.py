"""Random texts from the whole grammar of expressions, and random sequences to put into them."""

import os
from random import Random

from gmpy2 import mpq, mpz

from kappa_tui.engine import Recurrence
from kappa_tui.engine.sequences.definitions import defined
from kappa_tui.engine.sequences.starts import started
from kappa_tui.reading.grammar.vocabulary import Function

SCALE = int(os.environ.get("KAPPA_TEST_SCALE", "1"))
_OWN = ("a", "a", "a", "kappa", "D")
_PUBLISHED = ("F", "Lucas", "pell", "A001045")


def draws(name, count):
    """Yield `count` sources of random text, or more at a larger scale. Each has its own seed."""
    return (Draw(Random(f"{name} {k}")) for k in range(count * SCALE))


class Draw:
    """Writes expressions in the variable `n`, of a kind that the algebra has a chance to take."""

    def __init__(self, random, n="n", names=(*_OWN, *_PUBLISHED)):
        self.random, self.n, self.names = random, n, names

    def over(self, variable):
        return Draw(self.random, variable, self.names)

    def without_own_sequences(self):
        return Draw(self.random, self.n, _PUBLISHED)

    def one_of(self, *choices):
        """Choose a text, or a function that writes one."""
        choice = self.random.choice(choices)
        return choice() if callable(choice) else choice

    def integer(self, low=-4, high=6):
        return self.random.randint(low, high)

    def nonzero(self):
        return self.one_of(-3, -2, -1, 1, 2, 2, 3, 4, 5)

    def number(self):
        return self.one_of(
            lambda: f"({self.integer()})", lambda: f"({self.nonzero()}/{self.integer(2, 4)})", "0.5"
        )

    def spelling(self, function):
        return self.random.choice(function.spellings)

    def definition(self):
        """A sequence with negative values, fractions, any offset or an irregular start."""
        order = self.integer(1, 3)
        last = self.one_of(1, 1, -1, 2, -2, mpq(1, 2))
        rule = [*(mpz(self.integer(-2, 2)) for _ in range(order - 1)), last + mpz(0)]
        values = [mpz(self.integer()) for _ in range(order + self.one_of(0, 0, 1, 3))]
        offset = self.one_of(0, 0, 0, 1, -2, 3)
        if self.integer(0, 4) == 0:
            return defined(Recurrence.lagged(self.one_of([0, 1], [0, 1, 2], [2, -1, 0])))
        return defined(started(rule, values, offset))

    def index(self):
        """Whole, and linear in n on each residue class."""
        n = self.n
        return self.one_of(
            n,
            n,
            lambda: f"{n} + ({self.integer()})",
            lambda: f"({self.nonzero()})*{n} + ({self.integer()})",
            lambda: f"floor(({n} + ({self.integer()}))/{self.integer(2, 3)})",
            lambda: f"{n}*({n} mod 2)",
            lambda: f"abs({n} - {self.integer(0, 5)}) - {self.integer(0, 1)}",
            self.periodic,
        )

    def periodic(self):
        return self.one_of(
            f"(-1)^{self.n}",
            lambda: f"({self.n} mod {self.integer(2, 4)}) - {self.integer(0, 2)}",
            lambda: f"(2^{self.n} mod {self.one_of(3, 4, 6, 12)})",
        )

    def polynomial(self):
        """Whole, and a polynomial in n on each residue class."""
        n = self.n
        return self.one_of(
            self.index,
            lambda: f"({n} - {self.integer(0, 9)})*({self.index()})",
            lambda: f"({self.nonzero()})*{n}^2 + ({self.integer(-30, 30)})*{n} + {self.integer(0)}",
            lambda: f"{n}^3 - {self.integer(0, 9)}*{n}^2 - {self.integer(0, 60)}*{n} - 40",
            lambda: f"({self.periodic()})*({self.index()})",
        )

    def fractional(self):
        """A quasi-polynomial with halves or thirds in it."""
        return f"({self.polynomial()})/({self.one_of(2, 2, -2, 3, 4)})"

    def term(self):
        return f"{self.one_of(*self.names)}({self.index()})"

    def geometric(self):
        return f"({self.one_of(2, -2, 3, '1/2', '-2/3')})^({self.index()})"

    def simple(self):
        return self.one_of(self.term, self.term, self.polynomial, self.geometric, self.number)

    def with_gaps(self):
        """Undefined at some n: at one, on a residue class, or from some n on."""
        n, root = self.n, self.integer(-2, 7)
        return self.one_of(
            lambda: f"({n} - ({root}))*({n} + 2)/({n} - ({root}))",
            lambda: f"1/({self.periodic()})",
            lambda: f"0^({self.polynomial()})",
        )

    def summand(self):
        return self.one_of(self.simple, self.simple, self.simple, self.with_gaps)

    def operand(self, depth):
        return f"({self.expression(depth - 1)})"

    def expression(self, depth=2):
        """Anything at all."""
        if depth <= 0:
            return self.summand()
        generators = [*FUNCTIONS.values(), *FORMS.values(), *FORMS.values()]
        return self.random.choice(generators)(self, depth)


def _of_one(function, *kinds):
    def generate(draw, depth):
        kind = draw.one_of(*kinds)
        argument = draw.operand(depth) if kind == "operand" else getattr(draw, kind)()
        return f"{draw.spelling(function)}({argument})"

    return generate


def _with_modulus(function, *kinds):
    def generate(draw, depth):
        kind = draw.one_of(*kinds)
        argument = draw.operand(depth) if kind == "operand" else getattr(draw, kind)()
        return f"({draw.spelling(function)}({argument}, {draw.nonzero()}))"

    return generate


def _extreme(function):
    def generate(draw, _depth):
        return f"{draw.spelling(function)}({draw.polynomial()}, {draw.fractional()})"

    return generate


def _wave(function):
    def generate(draw, _depth):
        return f"{draw.spelling(function)}(pi*({draw.polynomial()})/{draw.integer(1, 6)})"

    return generate


def _binomial(draw, depth):
    index = draw.index()
    arguments = draw.one_of(
        lambda: f"{draw.operand(depth)}, {draw.integer(-1, 3)}",
        lambda: f"{index} + ({draw.integer(-3, 3)}), {index}",
        lambda: f"{draw.integer(0, 5)}, {index}",
        lambda: f"{draw.periodic()}, {draw.periodic()}",
    )
    return f"{draw.spelling(Function.BINOMIAL)}({arguments})"


def _base_and_exponent(draw, depth):
    return draw.one_of(
        lambda: (draw.operand(depth), draw.integer(0, 4)),
        lambda: (draw.geometric(), draw.one_of(-1, -2, "1/2")),
        lambda: (draw.periodic(), draw.index()),
        lambda: (draw.simple(), f"{draw.n} mod {draw.integer(2, 3)}"),
        lambda: (draw.one_of(-1, "i", "I", 0), draw.one_of(draw.polynomial, draw.term)),
        lambda: (draw.one_of("phi", "1 - sqrt(2)", "1 + i", 4), draw.index()),
    )


def _power(draw, depth):
    return "({})^({})".format(*_base_and_exponent(draw, depth))


def _power_function(draw, depth):
    return "{}({}, {})".format(draw.spelling(Function.POWER), *_base_and_exponent(draw, depth))


def _range_sum(draw, _depth):
    k, n = "j" if draw.n == "k" else "k", draw.n
    low = draw.one_of(0, 0, 1, lambda: draw.integer(-2, 4), f"{n} - 2", f"-{n}", draw.index)
    high = draw.one_of(n, n, draw.index)
    factor = draw.one_of("1", "1", f"({n} - {k})", f"({n} + 2*{k})^2", draw.summand)
    return f"sum(({draw.over(k).summand()})*({factor}), {k} = {low}..{high})"


def _convolution(draw, _depth):
    k, n = "j" if draw.n == "k" else "k", draw.n
    left, right = draw.over(k).summand(), draw.over(f"({n} - {k})").summand()
    return f"sum(({left})*({right}), {k} = {draw.integer(-1, 3)}..{n} - ({draw.integer(-1, 3)}))"


def _binomial_sum(draw, _depth):
    k, n = "j" if draw.n == "k" else "k", draw.n
    left, right = draw.over(k).simple(), draw.over(f"({n} - {k})").simple()
    limits = f"{draw.integer(0, 1)}..{n} - {draw.integer(0, 1)}"
    return f"sum(binomial({n}, {k})*({left})*({right}), {k} = {limits})"


def _fixed_range(draw, _depth):
    k = "j" if draw.n == "k" else "k"
    body = draw.over(f"({draw.n} + {k})").summand()
    return f"{draw.one_of('sum', 'product')}({body}, {k} = {draw.integer(0, 2)}..1)"


def _conditional(draw, _depth):
    relation = draw.one_of("<", "<=", "==", "!=", ">=", ">")
    condition = draw.one_of(
        lambda: f"{draw.index()} {relation} {draw.integer()}",
        lambda: f"{draw.integer(-2, 2)} <= {draw.polynomial()} < {draw.integer(3, 9)}",
        lambda: f"{draw.periodic()} {relation} {draw.periodic()}",
    )
    value, other = draw.summand(), draw.summand()
    return draw.one_of(
        f"if({condition}, {value}, {other})",
        f"If[{condition}, {value}, {other}]",
        f"1*(({value}) if {condition} else ({other}))",
        f"[{condition}]*({value})",
    )


def _matrix(draw, rows, columns, entry):
    lines = (", ".join(str(entry()) for _ in range(columns)) for _ in range(rows))
    return f"[{'; '.join(lines)}]"


def _matrix_power(draw, size):
    """Many entries are 0, so singular and nilpotent matrices are common."""
    base = _matrix(draw, size, size, lambda: draw.one_of(0, 0, 1, draw.number))
    return f"{base}^({draw.index()})"


def _of_matrices(draw, _depth):
    size = draw.integer(2, 3)
    power, place = _matrix_power(draw, size), draw.integer(1, size)
    vector = _matrix(draw, size, 1, lambda: draw.one_of(draw.number, draw.number, draw.summand))
    square = _matrix(draw, size, size, draw.number)
    return draw.one_of(
        f"({power})[{place},{draw.integer(1, size)}]",
        f"trace({power})",
        f"det({power})",
        f"det({power} - {square})",
        f"({power}*{vector} - {vector}/2)[{place}]",
        f"({vector}~*({power})~)[{place}]",
        f"trace({square}^({draw.integer(-2, 3)})*{power}*({draw.simple()}))",
    )


FUNCTIONS = {
    Function.SQUARE_ROOT: _of_one(Function.SQUARE_ROOT, "geometric", "periodic", "number"),
    Function.FLOOR: _of_one(Function.FLOOR, "fractional", "operand"),
    Function.CEILING: _of_one(Function.CEILING, "fractional", "operand"),
    Function.ROUND_HALF_UP: _of_one(Function.ROUND_HALF_UP, "fractional", "operand"),
    Function.ROUND_HALF_EVEN: _of_one(Function.ROUND_HALF_EVEN, "fractional", "operand"),
    Function.ROUND_HALF_AWAY: _of_one(Function.ROUND_HALF_AWAY, "fractional", "with_gaps"),
    Function.ABSOLUTE: _of_one(Function.ABSOLUTE, "polynomial", "fractional", "with_gaps"),
    Function.FACTORIAL: lambda draw, _: f"factorial({draw.periodic()} + 2)",
    Function.COSINE: _wave(Function.COSINE),
    Function.SINE: _wave(Function.SINE),
    Function.IDENTITY: _of_one(Function.IDENTITY, "polynomial", "term"),
    Function.MODULO: _with_modulus(Function.MODULO, "term", "fractional", "operand"),
    Function.FLOOR_QUOTIENT: _with_modulus(Function.FLOOR_QUOTIENT, "term", "operand"),
    Function.TRUNCATED_REMAINDER: _with_modulus(Function.TRUNCATED_REMAINDER, "polynomial"),
    Function.TRUNCATED_QUOTIENT: _with_modulus(Function.TRUNCATED_QUOTIENT, "polynomial"),
    Function.BINOMIAL: _binomial,
    Function.POWER: _power_function,
    Function.GCD: _with_modulus(Function.GCD, "term", "polynomial"),
    Function.LCM: _with_modulus(Function.LCM, "periodic"),
    Function.EXPONENTIAL: lambda draw, _: f"exp(0*({draw.simple()}))",
    Function.LOGARITHM: lambda draw, _: f"log({draw.integer(0, 2)}*2^({draw.n} mod 3), 2)",
    Function.TANGENT: _wave(Function.TANGENT),
    Function.ARCTANGENT: lambda draw, _: f"arctan(0*({draw.simple()}))",
    Function.ROOT: _with_modulus(Function.ROOT, "periodic", "number"),
    Function.CUBE_ROOT: lambda draw, _: f"cbrt(({draw.periodic()})^3)",
    Function.INTEGER_SQUARE_ROOT: _of_one(Function.INTEGER_SQUARE_ROOT, "periodic", "number"),
    Function.IS_PRIME: _of_one(Function.IS_PRIME, "periodic"),
    Function.FRACTIONAL_PART: _of_one(Function.FRACTIONAL_PART, "fractional", "operand"),
    Function.SIGN: _of_one(Function.SIGN, "polynomial", "fractional", "with_gaps"),
    Function.NUMERATOR: _of_one(Function.NUMERATOR, "fractional", "operand"),
    Function.DENOMINATOR: _of_one(Function.DENOMINATOR, "fractional", "operand"),
    Function.MAXIMUM: _extreme(Function.MAXIMUM),
    Function.MINIMUM: _extreme(Function.MINIMUM),
}
"""A generator for each built-in function. It takes a `Draw` and how deep it may nest."""

FORMS = {
    "sum": lambda draw, depth: f"{draw.operand(depth)} {draw.one_of(*'+-')} {draw.operand(depth)}",
    "product": lambda draw, depth: f"{draw.operand(depth)}*{draw.operand(depth)}",
    "quotient": lambda draw, depth: f"{draw.operand(depth)}/{draw.operand(depth)}",
    "nested quotient": lambda draw, _: f"1/({draw.number()} + ({draw.simple()})/({draw.term()}))",
    "power": _power,
    "irrational": lambda draw, _: f"{draw.one_of('phi', 'i', 'I', 'sqrt(3)')}^({draw.index()})",
    "term": lambda draw, _: draw.term(),
    "gaps": lambda draw, _: draw.with_gaps(),
    "range sum": _range_sum,
    "convolution": _convolution,
    "binomial sum": _binomial_sum,
    "fixed range": _fixed_range,
    "matrices": _of_matrices,
    "conditional": _conditional,
}
"""The same for each operator and each kind of sum."""

GENERATORS = {**{function.name: each for function, each in FUNCTIONS.items()}, **FORMS}
