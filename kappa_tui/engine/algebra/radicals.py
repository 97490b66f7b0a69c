"""The closed form of a sequence as an exact formula, in radicals and cosines.

`solving` gives a sequence as Σ c(r)·m^j·r^m over the roots r of each irreducible factor of its
characteristic polynomial. This module writes that sum out where the roots have a short exact form:

- A linear factor has a rational root.
- A quadratic factor has the roots u ± v√D. Its c is linear, so c(r) is again p ± q√D.
- A cyclotomic factor has the roots e^(±iθ). With c(r) = Σ w_k·r^k, each such pair adds
  2·Σ w_k·cos(kθ + mθ), which is 2·Σ w_k·cos(kθ) times cos(mθ), plus 2·Σ w_k·cos(kθ + π/2) times
  sin(mθ).

Any other factor is left as a sum over its roots. A basis function is one of the m^j·r^m,
m^j·cos(mθ) and m^j·sin(mθ) of which the closed form is a linear combination.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache, partial
from itertools import count
from math import gcd

from gmpy2 import is_square, isqrt, mpq, mpz, remove

from kappa_tui.engine.algebra.solving import Part, Solution, solve
from kappa_tui.engine.basics.numbers import Number, common_denominator, from_flint, to_polynomial
from kappa_tui.engine.sequences.partial_fractions import PolynomialCoefficients
from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.notation.building import (
    ONE,
    PI,
    N,
    multiple,
    power,
    product,
    round_integer,
    terms_of,
    total,
)
from kappa_tui.notation.tree import Call, Formula, Integer, Name, Power, Radical, Ratio, Signed, Sum

_TRIED_DIVISORS = 10_000
"""Square factors are taken out of a radicand by trial division up to this."""
_MOST_COSINES = 20_000
"""The cosines that the constants of one factor may have between them.

A factor of degree d has d constants, each of up to d cosines. So a simple one may have d ≤ 141.
"""
_RATIONAL_COSINES = {1: mpq(1), 2: mpq(-1), 3: mpq(-1, 2), 4: mpq(0), 6: mpq(1, 2)}
"""cos(2π/k), for each k that makes it rational."""
_MOST_EQUATIONS = 4
"""Up to this many constants, the equations that fix them are written out."""
_MOST_OVER_ONE_BAR = 6
"""A sum of more terms is not put over a common denominator."""

Multiple = tuple[Number, Formula]
"""A rational number times a formula. A rational number alone has the formula `ONE`."""


@dataclass(frozen=True)
class ClosedForm:
    """A solution as formulas in n. They leave out the parts that are in `root_sums`."""

    solution: Solution
    variable: Formula
    """The m of the solution: n itself, or n minus a distant start."""
    explicit: Formula
    """The closed form, with the constants that the initial values give."""
    general: Formula
    """The general solution, with the free constants C₁, C₂ and so on."""
    constants: tuple[Formula, ...]
    """The value of each free constant."""
    equations: tuple[Formula, ...]
    """The general solution at the first indices, one for each constant, if those are few."""
    root_sums: tuple[Part, ...]
    """The parts whose roots have no short exact form."""


@dataclass(frozen=True)
class Surds:
    """The two roots of a quadratic, middle ± scale·√radicand."""

    middle: Number
    scale: Number
    radicand: mpz

    @property
    def radical(self) -> Formula:
        """The square root alone."""
        return Radical(multiple(self.radicand))

    def both(self) -> Formula:
        """Return the two roots as one formula with ±, over a common denominator."""
        if not self.middle:
            return Signed(multiple(self.scale, self.radical), "±")
        denominator = common_denominator([self.middle, self.scale])
        irrational = Signed(multiple(self.scale * denominator, self.radical), "±")
        top = Sum((multiple(self.middle * denominator), irrational))
        return multiple(mpq(1, denominator), top)


@dataclass(frozen=True)
class _BasisTerm:
    """A basis function with its constant."""

    constant: Sequence[Multiple]
    """The terms of the constant."""
    degree: int
    """The j of the factor m^j."""
    function: Formula
    """The rest of the basis function: r^m, a cosine or a sine."""
    value_at: Callable[[int], list[Multiple]]
    """Gives the terms of `function` at a small m."""
    is_free: bool
    """Whether other initial values would change the constant."""

    def basis(self, m: Formula) -> Formula:
        return product(power(m, self.degree), self.function)

    def with_constant(self, m: Formula) -> Multiple:
        scale, factor = _factored(self.constant)
        return scale, product(factor, self.basis(m))


@lru_cache(maxsize=4)
def closed_form(sequence: Recurrence, rule: PolynomialCoefficients) -> ClosedForm | None:
    """Solve a sequence that adds. `rule` and the limits are those of `solve`.

    >>> from kappa_tui.notation.ascii import ascii_text
    >>> pell = Recurrence([2, 1], [0, 1])
    >>> ascii_text(closed_form(pell, pell.coefficients).explicit)
    '((1 + sqrt(2))^n - (1 - sqrt(2))^n)/(2*sqrt(2))'
    """
    solution = solve(sequence, rule)
    if solution is None:
        return None
    m = _variable(solution.origin)
    root_sums = tuple(part for part in solution.parts if not is_explicit(part))
    by_part = [(part, _basis_terms(part, m)) for part in solution.parts if is_explicit(part)]
    terms = [term for _, own in by_part for term in own]
    free = [term for term in terms if term.is_free]
    named = [product(constant_name(k), term.basis(m)) for k, term in enumerate(free, 1)]
    forced = _sum(term.with_constant(m) for term in terms if not term.is_free)
    equations: tuple[Formula, ...] = ()
    if not root_sums and not solution.origin and len(free) <= _MOST_EQUATIONS:
        equations = tuple(_general_at(terms, sequence.offset + k) for k in range(len(free)))
    return ClosedForm(
        solution,
        variable=m,
        explicit=_explicit(by_part, m),
        general=total([*named, *terms_of(forced)]),
        constants=tuple(_number(term.constant) for term in free),
        equations=equations,
        root_sums=root_sums,
    )


def constant_name(k: int) -> Formula:
    """Return the name of the k-th free constant, counted from 1."""
    return Name("C", str(k))


def is_explicit(part: Part) -> bool:
    """Tell whether a part is written out in radicals or cosines."""
    degree = len(part.factor) - 1
    if degree <= 2:
        return True
    return part.unity_order is not None and degree**2 * len(part.weights) <= _MOST_COSINES


def surds_of(part: Part) -> Surds:
    """Return the roots of a quadratic factor."""
    middle = -mpq(part.factor[1]) / 2
    square = middle**2 - part.factor[0]
    radicand = square.numerator * square.denominator
    scale = mpq(1, square.denominator)
    for divisor in range(2, min(_TRIED_DIVISORS, int(isqrt(abs(radicand)))) + 1):
        radicand, times = remove(radicand, divisor**2)
        scale *= divisor**times
    if is_square(abs(radicand)):
        scale *= isqrt(abs(radicand))
        radicand //= abs(radicand)
    return Surds(middle, scale, radicand)


def angles_of(unity_order: int) -> list[Number]:
    """Return the angles of the primitive roots of unity above the real axis, as multiples of π."""
    upper_half = range(1, (unity_order + 1) // 2)
    return [mpq(2 * j, unity_order) for j in upper_half if gcd(j, unity_order) == 1]


def _variable(origin: int) -> Formula:
    if origin == 0:
        return N
    distance = round_integer(abs(origin))
    return Sum((N, Signed(distance) if origin > 0 else distance))


def _sum(terms: Iterable[Multiple]) -> Formula:
    return total(multiple(value, factor) for value, factor in terms if value)


def _factored(terms: Sequence[Multiple]) -> Multiple:
    """Return a sum as one multiple: 1/2 + √5/2 is half of (1 + √5)."""
    used = [(value, factor) for value, factor in terms if value]
    if len(used) <= 1:
        return used[0] if used else (mpz(0), ONE)
    sign = 1 if used[0][0] > 0 else -1
    scale = mpq(sign, common_denominator(value for value, _ in used))
    return scale, _sum((value / scale, factor) for value, factor in used)


def _number(terms: Sequence[Multiple]) -> Formula:
    """Return a sum over its common denominator."""
    scale, factor = _factored(terms)
    return _sum(terms if abs(scale) == 1 else [(scale, factor)])


def _cosine(angle: Number) -> Multiple:
    """Return cos(angle·π): as a rational number, a radical, or the cosine of an acute angle."""
    angle = abs((angle + 1) % 2 - 1)  # The cosine is even and has the period 2, so now 0 to 1.
    sign = 1
    if angle > mpq(1, 2):
        sign, angle = -1, 1 - angle
    if (order := int(mpq(angle / 2).denominator)) in _RATIONAL_COSINES:
        return sign * _RATIONAL_COSINES[order], ONE
    if angle in (mpq(1, 4), mpq(1, 6)):  # The cosines are √2/2 and √3/2.
        return mpq(sign, 2), Radical(Integer(angle.denominator // 2))
    return mpz(sign), Call(Name("cos"), (multiple(angle, PI),))


def _cosine_sum(weights: Iterable[Number], angle: Number, phase: Number) -> list[Multiple]:
    """Return 2·Σ w_k·cos((k·angle + phase)·π), with like terms collected."""
    collected: dict[Formula, Number] = {ONE: mpz(0)}
    for k, weight in enumerate(weights):
        value, factor = _cosine(angle * k + phase)
        collected[factor] = collected.get(factor, 0) + 2 * weight * value
    return [(value, factor) for factor, value in collected.items()]


def _rational_power(root: Number, m: int) -> list[Multiple]:
    return [(mpq(root) ** m, ONE)]


def _wave(angle: Number, phase: Number, m: int) -> list[Multiple]:
    return [_cosine(angle * m + phase)]


def _at_surd(line: Sequence[Number], surds: Surds, sign: int) -> list[Multiple]:
    """Return the terms of line[0] + line[1]·r, at the root r that has this sign before its √."""
    constant, slope = (*line, mpz(0), mpz(0))[:2]
    return [(constant + slope * surds.middle, ONE), (slope * sign * surds.scale, surds.radical)]


def _surd_power(part: Part, surds: Surds, sign: int, m: int) -> list[Multiple]:
    factor, base = to_polynomial(part.factor), to_polynomial([0, 1])
    if m < 0:
        base = base.xgcd(factor)[1]  # The inverse of r modulo the factor.
    reduced = base ** abs(m) % factor
    return _at_surd([from_flint(reduced[k]) for k in (0, 1)], surds, sign)


_Function = tuple[list[Multiple], Formula, Callable[[int], list[Multiple]]]
"""The `constant`, `function` and `value_at` of a `_BasisTerm`."""


def _functions(part: Part, weight: PolynomialCoefficients, m: Formula) -> Iterator[_Function]:
    """Write out Σ c(r)·r^m over the roots of one factor, where `weight` is c."""
    if len(part.factor) == 2:
        root = -part.factor[0]
        function: Formula = ONE if root == 1 else Power(multiple(root), m)
        yield [(value, ONE) for value in weight], function, partial(_rational_power, root)
    elif part.unity_order is not None:
        for angle in angles_of(part.unity_order):
            argument = multiple(angle, product(PI, m))
            for name, phase in (("cos", mpz(0)), ("sin", mpq(1, 2))):
                function = Call(Name(name), (argument,))
                yield _cosine_sum(weight, angle, phase), function, partial(_wave, angle, -phase)
    else:
        surds = surds_of(part)
        for sign in (1, -1):
            function = Power(_number(_at_surd([0, 1], surds, sign)), m)
            yield _at_surd(weight, surds, sign), function, partial(_surd_power, part, surds, sign)


def _basis_terms(part: Part, m: Formula) -> list[_BasisTerm]:
    return [
        _BasisTerm(constant, degree, function, value_at, is_free=degree < part.multiplicity)
        for degree, weight in enumerate(part.weights)
        for constant, function, value_at in _functions(part, weight, m)
    ]


def _general_at(terms: Sequence[_BasisTerm], n: int) -> Formula:
    """Put a number in place of n in the general solution."""
    names = map(constant_name, count(1))
    symbolic: list[Multiple] = []
    rational = mpq(0)
    for term in terms:
        scale, factor = _factored(term.value_at(n))
        weight, name = (mpz(1), next(names)) if term.is_free else _factored(term.constant)
        value = scale * weight * n**term.degree
        if factor == name == ONE:
            rational += value
        else:
            symbolic.append((value, product(factor, name)))
    return _sum([*symbolic, (rational, ONE)])


def _explicit(by_part: Sequence[tuple[Part, list[_BasisTerm]]], m: Formula) -> Formula:
    """Arrange a closed form as a textbook does: rational roots first, then the other factors."""
    rational: list[Multiple] = []
    others: list[Formula] = []
    for part, terms in by_part:
        if len(part.factor) == 2:
            rational += _rational_root_terms(terms, m)
        elif part.unity_order is not None:
            others += terms_of(_sum(term.with_constant(m) for term in terms))
        else:
            # `_functions` yields the root with +√D and then that with −√D, for each power of m.
            for plus, minus in zip(terms[::2], terms[1::2], strict=True):
                others += _conjugate_terms(plus, minus, surds_of(part).radicand, m)
    return total([*_over_one_bar(rational), *others])


def _rational_root_terms(terms: Sequence[_BasisTerm], m: Formula) -> list[Multiple]:
    """Write what a rational root r adds as (1 + 2m)·r^m, or as a plain polynomial if r is 1."""
    monomials = [(_factored(term.constant)[0], power(m, term.degree)) for term in terms]
    if terms[0].function == ONE:
        return monomials
    scale, polynomial = _factored(monomials)
    return [(scale, product(polynomial, terms[0].function))]


def _conjugate_terms(
    plus: _BasisTerm, minus: _BasisTerm, radicand: mpz, m: Formula
) -> list[Formula]:
    """Write (p + q√D)·αᵐ + (p − q√D)·βᵐ, for conjugate roots α and β, in its shortest form."""
    (p, _), (q, radical) = plus.constant
    if p or not q:
        return _over_one_bar([plus.with_constant(m), minus.with_constant(m)])
    difference = product(power(m, plus.degree), Sum((plus.function, Signed(minus.function))))
    if q.denominator > 1 and q.denominator % radicand == 0:
        # q√D is qD/√D, which has the smaller denominator. This gives Binet's formula.
        scale, top, bottom = q * radicand, difference, radical
    else:
        scale, top, bottom = q, product(radical, difference), ONE
    return [_fraction(scale, top, bottom)]


def _over_one_bar(terms: Sequence[Multiple]) -> list[Formula]:
    """Put a few fractions over a common denominator. Leave any other terms as they are."""
    used = [(value, factor) for value, factor in terms if value]
    if not 2 <= len(used) <= _MOST_OVER_ONE_BAR or any(v.denominator == 1 for v, _ in used):
        return [multiple(value, factor) for value, factor in used]
    used.sort(key=lambda term: term[0] < 0)  # A numerator reads best if it starts with a plus.
    scale, top = _factored(used)
    return [_fraction(scale, top, ONE)]


def _fraction(scale: Number, top: Formula, bottom: Formula) -> Formula:
    """Return scale·top/bottom as one stacked fraction, with its sign in front."""
    result = product(Integer(abs(scale.numerator)), top)
    bottom = product(Integer(scale.denominator), bottom)
    if bottom != ONE:
        result = Ratio(result, bottom, stacked=True)
    return Signed(result) if scale < 0 else result
