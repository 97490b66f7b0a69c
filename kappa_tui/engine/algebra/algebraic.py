"""Exact algebraic numbers. Most are a `Surd`, which is made from square roots and roots of unity.

Any other is a `FieldElement`: a polynomial in one root, for which see `reals.fields`.

A surd is Σ p_d(ζ)·√d, where ζ = exp(2πi/m) is a root of unity of order m. Each p_d is a rational
polynomial, reduced modulo the cyclotomic polynomial Φ_m, and each d is positive, squarefree and
prime to m. Such √d are linearly independent over Q(ζ). So for a given m the form is unique, and a
rational result is seen to be rational. The square root of a prime that divides m is written in
powers of ζ, as a Gauss sum, with m raised if need be.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from math import gcd, lcm, prod
from typing import TypeAlias

from flint import acb, acb_poly, arb, ctx, fmpq_mat, fmpq_poly, fmpz, fmpz_poly
from gmpy2 import iroot, legendre, mpq, mpz

from kappa_tui.engine.algebra.reals import fields
from kappa_tui.engine.algebra.reals.fields import NumberField
from kappa_tui.engine.basics.errors import (
    BeyondAlgebraError,
    DivisionByZeroError,
    FormulaError,
    LimitError,
)
from kappa_tui.engine.basics.numbers import Number, bit_size, exact, from_flint, to_flint
from kappa_tui.engine.basics.work_budget import STEP, spend
from kappa_tui.engine.sequences.annihilators import inflated

MAX_ROOT_OF_UNITY_ORDER = 2_000
"""The highest order of a root of unity."""
_MAX_RADICAND_BITS = 80
"""A number under a square root has to be factored. This allows any of 24 digits."""
_MAX_RADICALS = 6
"""The most independent square roots. Their products give 2 to this power values of d."""


class Algebraic(ABC):
    """An irrational number. Arithmetic on it gives a plain number as soon as it can."""

    @abstractmethod
    def __add__(self, other: Scalar) -> Scalar: ...

    @abstractmethod
    def __mul__(self, other: Scalar) -> Scalar: ...

    def __radd__(self, other: Scalar) -> Scalar:
        return self + other

    def __rmul__(self, other: Scalar) -> Scalar:
        return self * other

    @abstractmethod
    def ball(self, bits: int) -> acb:
        """Enclose the number to a relative accuracy of `bits`, which is possible as it is not 0."""

    @abstractmethod
    def inverse(self) -> Scalar:
        """Return 1/self."""


@dataclass(frozen=True)
class Surd(Algebraic):
    """The number Σ p_d(ζ)·√d."""

    unity_order: int
    """The order m of ζ."""
    parts: dict[int, fmpq_poly]
    """The polynomial p_d for each d at which it is not zero."""

    def __add__(self, other: Scalar) -> Scalar:
        if isinstance(other, FieldElement):
            return other + self
        unity_order, (left, right) = _in_one_field([self, other])
        return _number(unity_order, [*left.items(), *right.items()])

    def __mul__(self, other: Scalar) -> Scalar:
        if isinstance(other, FieldElement):
            return other * self
        unity_order, (left, right) = _in_one_field([self, other])
        spend(len(left) * len(right) * STEP + size_of(self) + size_of(other))
        # With g = gcd(d, e), √d·√e is g·√(de/g²), whose radicand is squarefree again.
        pairs = ((d, p, e, q) for d, p in left.items() for e, q in right.items())
        return _number(
            unity_order, [(d * e // gcd(d, e) ** 2, p * q * gcd(d, e)) for d, p, e, q in pairs]
        )

    def ball(self, bits: int) -> acb:
        """Enclose the number, at a precision that is doubled until it is enough."""
        precision = 2 * bits
        while True:
            with ctx.workprec(precision):
                zeta = (acb(2) / self.unity_order).exp_pi_i()
                total = acb(0)
                for d, part in self.parts.items():
                    total += acb_poly(part)(zeta) * arb(d).sqrt()
                if total.rel_accuracy_bits() >= bits:
                    return total
            precision *= 2

    def inverse(self) -> Scalar:
        """Return 1/self.

        The conjugate that changes the sign of one √p makes a product without √p. When no square
        root is left, the extended Euclidean algorithm inverts modulo Φ_m.
        """
        if primes := _primes(max(self.parts)):
            flipped = {d: p if d % primes[0] else -p for d, p in self.parts.items()}
            conjugate = Surd(self.unity_order, flipped)
            return conjugate * raised(self * conjugate, -1)
        spend(size_of(self) * self.unity_order)
        return _number(
            self.unity_order, [(1, self.parts[1].xgcd(_cyclotomic(self.unity_order))[1])]
        )


@dataclass(frozen=True, eq=False)
class FieldElement(Algebraic):
    """A polynomial in the generator of a number field, reduced, and not constant."""

    field: NumberField
    polynomial: fmpq_poly

    def __add__(self, other: Scalar) -> Scalar:
        field, (left, right) = _in_number_field([self, other])
        return _element(field, left + right)

    def __mul__(self, other: Scalar) -> Scalar:
        field, (left, right) = _in_number_field([self, other])
        spend(size_of(self) + size_of(other))
        return _element(field, left * right)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Algebraic) and self + other * -1 == 0

    __hash__ = None  # type: ignore[assignment]  # One number has a form in each field that holds it.

    def ball(self, bits: int) -> acb:
        """Enclose the number, from a ball around the generator."""
        return self.field.ball(self.polynomial, bits)

    def inverse(self) -> Scalar:
        """Return 1/self, by the extended Euclidean algorithm."""
        spend(size_of(self) * self.field.degree**2)
        return _element(self.field, self.polynomial.xgcd(self.field.modulus)[1])


Scalar: TypeAlias = Number | Algebraic
"""An exact number, rational or not."""


def rational(value: Scalar) -> Number:
    """Return the value, which has to be rational."""
    if isinstance(value, Algebraic):
        raise BeyondAlgebraError("is worked out for rational numbers only")
    return value


def whole(value: Scalar) -> mpz:
    """Return the value, which has to be an integer."""
    if rational(value).denominator != 1:
        raise FormulaError("needs whole numbers")
    return mpz(value)


def _check_unity_order(unity_order: int) -> None:
    if unity_order > MAX_ROOT_OF_UNITY_ORDER:
        raise LimitError(
            f"the angles here need more than {MAX_ROOT_OF_UNITY_ORDER:,} parts of a turn"
        )


@lru_cache(maxsize=64)
def _cyclotomic(unity_order: int) -> fmpq_poly:
    """Return Φ_m for m = `unity_order`, or raise if m is past the limit."""
    _check_unity_order(unity_order)
    return fmpq_poly(fmpz_poly.cyclotomic(unity_order))


@lru_cache(maxsize=256)
def _primes(number: int) -> list[int]:
    return [int(prime) for prime, _ in fmpz(number).factor()]


def _number(unity_order: int, parts: Iterable[tuple[int, fmpq_poly]]) -> Scalar:
    """Return Σ p·√d over the pairs (d, p), reduced, and as a plain number if it is rational."""
    total: defaultdict[int, fmpq_poly] = defaultdict(fmpq_poly)
    for radicand, part in parts:
        spend(4 * STEP + 100 * unity_order)
        total[radicand] += part
    reduced = {d: rest for d, part in total.items() if (rest := part % _cyclotomic(unity_order))}
    if set(reduced) <= {1} and (plain := reduced.get(1, fmpq_poly())).degree() < 1:
        return from_flint(plain[0])
    return Surd(unity_order, reduced)


def _in_one_field(values: Sequence[Scalar]) -> tuple[int, list[dict[int, fmpq_poly]]]:
    """Return a common order m, and the parts of each value in terms of that ζ.

    If a prime p divides both m and some d, then √p has to be written in ζ. It lies in the field of
    the p-th roots of unity for p ≡ 1 (mod 4), of the 4p-th for p ≡ 3, and of the 8th for p = 2. The
    prime 2 comes last, because another prime can make m even.
    """
    irrational = [value for value in values if isinstance(value, Surd)]
    unity_order = lcm(*(value.unity_order for value in irrational))
    primes = {prime for value in irrational for d in value.parts for prime in _primes(d)}
    if len({d for value in irrational for d in value.parts}) > 2**_MAX_RADICALS:
        raise LimitError(f"there are more than {_MAX_RADICALS} independent square roots here")
    for prime in sorted(primes, reverse=True):
        if unity_order % prime == 0:
            unity_order = lcm(unity_order, {1: prime, 2: 8, 3: 4 * prime}[prime % 4])

    def moved(value: Scalar) -> dict[int, fmpq_poly]:
        if not isinstance(value, Surd):
            return {1: fmpq_poly([to_flint(value)])}
        if value.unity_order == unity_order:
            return value.parts
        parts: defaultdict[int, fmpq_poly] = defaultdict(fmpq_poly)
        for d, part in value.parts.items():
            spend(STEP * unity_order)
            part = inflated(part, unity_order // value.unity_order)
            for prime in _primes(gcd(d, unity_order)):
                part *= _gauss_sum(prime, unity_order)
            parts[d // gcd(d, unity_order)] += part % _cyclotomic(unity_order)
        return parts

    _check_unity_order(unity_order)
    return unity_order, list(map(moved, values))


def _gauss_sum(prime: int, unity_order: int) -> fmpq_poly:
    """Return √prime as a polynomial in ζ.

    By Gauss, Σ (k/p)·exp(2πik/p) is √p for p ≡ 1 (mod 4), and i·√p for p ≡ 3. And √2 = 2·cos(π/4).
    """
    if prime == 2:  # With ω = ζ^(m/8), that is ω + ω⁷.
        return inflated(fmpq_poly([0, 1, 0, 0, 0, 0, 0, 1]), unity_order // 8)
    total = inflated(
        fmpq_poly([int(legendre(k, prime)) for k in range(prime)]), unity_order // prime
    )
    # For p ≡ 3, multiply by −i, which is ζ^(3m/4).
    return total if prime % 4 == 1 else total.left_shift(3 * unity_order // 4)


def _element(field: NumberField, polynomial: fmpq_poly) -> Scalar:
    """Return a polynomial in a field's generator, reduced, and as a plain number if it is one."""
    spend(4 * STEP)
    reduced = polynomial % field.modulus
    return FieldElement(field, reduced) if reduced.degree() > 0 else from_flint(reduced[0])


def _in_number_field(values: Sequence[Scalar]) -> tuple[NumberField, list[fmpq_poly]]:
    """Return a field that holds all the values, and each as a polynomial in its generator."""
    field = next(value.field for value in values if isinstance(value, FieldElement))
    polynomials: list[fmpq_poly] = []
    for value in values:
        if not isinstance(value, Algebraic):
            polynomials.append(fmpq_poly([to_flint(value)]))
            continue
        own, polynomial = _as_element(value)
        if own is not field:
            field, old_generator, own_generator = fields.join(field, own)
            spend(STEP * field.degree * (1 + len(polynomials)))
            polynomials = [fields.composed(each, old_generator, field) for each in polynomials]
            polynomial = fields.composed(polynomial, own_generator, field)
        polynomials.append(polynomial)
    return field, polynomials


def _as_element(value: Algebraic) -> tuple[NumberField, fmpq_poly]:
    """Return a field that holds a number, and the number in it. All of Q(√d) gets one field."""
    if isinstance(value, FieldElement):
        return value.field, value.polynomial
    assert isinstance(value, Surd)
    radicands = value.parts.keys() - {1}
    if value.unity_order > 2 or len(radicands) > 1:
        return generated_field(value), fields.GENERATOR
    (radicand,) = radicands
    both = fields.fields_of(fmpq_poly([-radicand, 0, 1]))
    field = next(each for each in both if each.root.ball.real > 0)
    return field, value.parts.get(1, fmpq_poly()) + value.parts[radicand] * fields.GENERATOR


def generated_field(value: Algebraic) -> NumberField:
    """Return the field that has this number as its generator."""
    return fields.field_at(fields.fields_of(minimal_polynomial(value)), value.ball)


def minimal_polynomial(value: Scalar) -> fmpq_poly:
    """Return the monic rational polynomial of the lowest degree that has this root."""
    if value == 0:
        return fields.GENERATOR
    return fmpq_poly(annihilator_of_powers(value).coeffs()[::-1])


def coordinates(values: Sequence[Scalar]) -> list[list[Number]]:
    """Return the values' coordinates in one basis over the rationals: a row for each element.

    A rational linear relation holds among the values exactly when it holds in every row.
    """
    if not any(isinstance(value, Algebraic) for value in values):
        return [list(values)]
    if any(isinstance(value, FieldElement) for value in values):
        field, polynomials = _in_number_field(values)
        spend(STEP * field.degree * len(values))
        return [[from_flint(each[k]) for each in polynomials] for k in range(field.degree)]
    _, parts = _in_one_field(values)
    places = {(d, k) for each in parts for d, part in each.items() for k in range(len(part))}
    spend(STEP * len(places) * len(values))
    return [[from_flint(each.get(d, fmpq_poly())[k]) for each in parts] for d, k in sorted(places)]


def size_of(value: Scalar) -> int:
    """Return about how many bits the number takes."""
    if isinstance(value, Algebraic):
        parts = value.parts.values() if isinstance(value, Surd) else [_as_element(value)[1]]
        return sum(len(p) * p.numer().height_bits() + p.denom().bit_length() for p in parts)
    return bit_size(value)


def root_of_unity(fraction: Number) -> Scalar:
    """Return exp(2πi·fraction)."""
    unity_order = int(fraction.denominator)
    _check_unity_order(unity_order)
    return _number(
        unity_order, [(1, fmpq_poly([1]).left_shift(int(fraction.numerator % unity_order)))]
    )


def _square_root(value: Number) -> Scalar:
    """Return the principal square root of a rational number other than 0."""
    # √(p/q) is √(pq)/q.
    square = abs(value.numerator) * value.denominator
    if square.bit_length() > _MAX_RADICAND_BITS:
        raise LimitError("a number under a square root has at most 24 digits")
    spend(STEP << square.bit_length() // 5)
    radicand = prod(int(prime) for prime, times in fmpz(int(square)).factor() if times % 2)
    outside = mpq(iroot(square // radicand, 2)[0], value.denominator)
    root = _number(1, [(radicand, fmpq_poly([to_flint(outside)]))])
    return root if value > 0 else root * root_of_unity(mpq(1, 4))


def raised(base: Scalar, exponent: Number) -> Scalar:
    """Return a power. A fractional exponent gives the principal root, where that can be held.

    >>> raised(raised(mpz(8), mpq(1, 2)) + mpz(1), 2) + raised(mpz(2), mpq(1, 2)) * -4
    mpz(9)
    """
    if base == 0 and exponent < 0:
        raise DivisionByZeroError
    if exponent.denominator != 1:
        return raised(_root(base, int(exponent.denominator)), exponent.numerator)
    if isinstance(base, Algebraic):
        result, factor = mpz(1), base if exponent > 0 else base.inverse()
        for bit in f"{abs(exponent):b}":
            result = result * result * (factor if bit == "1" else 1)
        return result
    if base in (-1, 0, 1):  # Only the parity counts, so 2 or 3 stands in for a huge exponent.
        return base ** (2 + exponent % 2) if exponent else mpz(1)
    spend(bit_size(base) * abs(exponent))
    return exact(mpq(base) ** exponent)


def _root(base: Scalar, degree: int) -> Scalar:
    """Return the principal root of this degree, or raise if it has no form here."""
    if isinstance(base, Algebraic):
        raise BeyondAlgebraError("takes the root of an irrational number, which is not worked out")
    if base == -1:
        return root_of_unity(mpq(1, 2 * degree))
    if degree <= MAX_ROOT_OF_UNITY_ORDER:
        spend(4 * bit_size(base))
        top, top_is_exact = iroot(abs(base.numerator), degree)
        bottom, bottom_is_exact = iroot(base.denominator, degree)
        if top_is_exact and bottom_is_exact and base >= 0:
            return exact(mpq(top, bottom))
        if degree % 2 == 0:
            half = base if degree == 2 else _root(base, degree // 2)
            return _root(half, 2) if isinstance(half, Algebraic) else _square_root(half)
    raise BeyondAlgebraError("takes a root other than a square root, which is not worked out")


def annihilator_of_powers(base: Scalar) -> fmpq_poly:
    """Return the minimal annihilator of base^n, from the first linear relation among its powers.

    It is the minimal polynomial of `base`, reversed.
    """
    powers: list[Scalar] = [mpz(1)]
    while True:
        for _ in range(len(powers)):
            powers.append(powers[-1] * base)
        rows = [list(map(to_flint, row)) for row in coordinates(powers)]
        spend(len(rows) * len(powers) * size_of(powers[-1]))
        echelon, rank = fmpq_mat(rows).rref()
        if rank < len(powers):  # Column `rank` writes base^rank in terms of the lower powers.
            return fmpq_poly([1, *(-echelon[k, rank] for k in reversed(range(rank)))])
