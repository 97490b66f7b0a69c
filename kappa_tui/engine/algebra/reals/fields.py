"""Number fields Q(θ), in which θ is one particular root of an irreducible rational polynomial.

An element is a rational polynomial in θ, reduced modulo that polynomial. This form is unique, so 0
and the other rational numbers are seen for what they are.
"""

import dataclasses
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import count
from typing import NamedTuple

from flint import acb, acb_poly, ctx, fmpq_mat, fmpq_poly

from kappa_tui.engine.basics.errors import FormulaLimitError
from kappa_tui.engine.basics.numbers import Number, from_polynomial, to_polynomial
from kappa_tui.engine.basics.work_budget import STEP, spend
from kappa_tui.engine.sequences.roots import Root, roots

MAX_JOINED_DEGREE = 150
"""Two fields are joined if the product of their degrees is at most this."""
GENERATOR = fmpq_poly([0, 1])
"""θ, as an element of its own field."""


@dataclass(frozen=True, eq=False)
class NumberField:
    """The field that one root of `modulus` generates. `root` has a ball that isolates it."""

    modulus: fmpq_poly
    root: Root
    subfields: dict["NumberField", fmpq_poly] = dataclasses.field(default_factory=dict, repr=False)
    """The fields that a join has found within this one, each with its generator as an element."""

    @property
    def degree(self) -> int:
        """The dimension over the rationals."""
        return self.modulus.degree()

    @property
    def is_real(self) -> bool:
        """Whether θ is real, and so every element."""
        return bool(self.root.ball.imag.is_zero())

    def ball(self, element: fmpq_poly, bits: int) -> acb:
        """Enclose an element other than 0, to a relative accuracy of `bits`."""
        precision = 2 * bits
        while True:
            spend(self.degree * (STEP + precision))
            with ctx.workprec(precision):
                value = acb_poly(element)(self.root.refined(precision))
            if value.rel_accuracy_bits() >= bits:
                return value
            precision *= 2


class Join(NamedTuple):
    """A field that holds two others, and the generator of each as an element of it."""

    field: NumberField
    left: fmpq_poly
    right: fmpq_poly


def fields_of(irreducible: fmpq_poly) -> tuple[NumberField, ...]:
    """Return a field for each root of an irreducible polynomial, other than x itself."""
    spend(10 * STEP * irreducible.degree() ** 2)
    return _fields_of(from_polynomial(irreducible / irreducible[irreducible.degree()]))


@lru_cache(maxsize=128)
def _fields_of(monic: tuple[Number, ...]) -> tuple[NumberField, ...]:
    return tuple(NumberField(to_polynomial(monic), root) for root in roots(monic))


def field_at(candidates: Sequence[NumberField], enclose: Callable[[int], acb]) -> NumberField:
    """Return the field whose generator is a given number, which has to be one of theirs.

    `enclose` gives that number to any number of bits. The generators are distinct, so in the end
    only its own ball meets that one.
    """
    bits = 64
    while len(candidates) > 1:
        with ctx.workprec(2 * bits):
            ball = enclose(bits)
        candidates = [each for each in candidates if each.root.refined(bits).overlaps(ball)]
        bits *= 2
    return candidates[0]


def join(left: NumberField, right: NumberField) -> Join:
    """Return the least field that holds both. It is one of the two, if that is large enough."""
    if right in left.subfields:
        return Join(left, GENERATOR, left.subfields[right])
    if left in right.subfields:
        return Join(right, right.subfields[left], GENERATOR)
    return _recorded_join(left, right)


@lru_cache(maxsize=128)
def _recorded_join(left: NumberField, right: NumberField) -> Join:
    """Join two fields, and note what the result holds, so that it is not joined to those again."""
    joined = _by_primitive_element(left, right)
    for part, generator in ((left, joined.left), (right, joined.right)):
        if part is not joined.field:
            held = {part: GENERATOR, **part.subfields}
            for each, element in held.items():
                joined.field.subfields[each] = composed(element, generator, joined.field)
    return joined


def _by_primitive_element(left: NumberField, right: NumberField) -> Join:
    """Return the join of two fields, by finding one number that generates both.

    Let α and β be the generators, with the polynomials f and g. For all but finitely many k, the
    matrix of γ = x + ky on the ring Q[x, y]/(f(x), g(y)) has no repeated eigenvalue. The powers of
    γ are then a basis of that ring, so x and y are polynomials in γ. Putting α for x and β for y
    keeps those two equations, and makes γ a root of one factor of the characteristic polynomial.
    """
    size = left.degree * right.degree
    if size > MAX_JOINED_DEGREE:
        raise FormulaLimitError(
            f"mixes roots whose degrees multiply to more than {MAX_JOINED_DEGREE}"
        )
    height = max(each.modulus.numer().height_bits() for each in (left, right))
    spend(size**3 * (STEP + 20 * height) // 20)
    times_x, times_y = _multiplications(left.modulus, right.modulus)
    for k in count(1):
        times_gamma = times_x + times_y * k
        characteristic = times_gamma.charpoly()
        if characteristic.gcd(characteristic.derivative()).degree() == 0:
            break
    candidates = [each for factor, _ in characteristic.factor()[1] for each in fields_of(factor)]
    field = field_at(
        candidates, lambda bits: left.root.refined(bits) + k * right.root.refined(bits)
    )
    powers = [fmpq_mat(size, 1, [1, *[0] * (size - 1)])]
    while len(powers) < size:
        powers.append(times_gamma * powers[-1])
    basis = fmpq_mat([power.entries() for power in powers]).transpose()
    alpha, beta = (
        fmpq_poly(basis.solve(times * powers[0]).entries()) % field.modulus
        for times in (times_x, times_y)
    )
    if field.degree == left.degree:
        return Join(left, GENERATOR, _in_powers_of(alpha, beta, field))
    if field.degree == right.degree:
        return Join(right, _in_powers_of(beta, alpha, field), GENERATOR)
    return Join(field, alpha, beta)


def _multiplications(f: fmpq_poly, g: fmpq_poly) -> tuple[fmpq_mat, fmpq_mat]:
    """Return the matrices that multiply by x and by y, in the basis xⁱyʲ, modulo f(x) and g(y)."""
    basis = [(i, j) for i in range(f.degree()) for j in range(g.degree())]
    after_x = [GENERATOR ** (i + 1) % f for i in range(f.degree())]
    after_y = [GENERATOR ** (j + 1) % g for j in range(g.degree())]
    return (
        fmpq_mat([[after_x[i][p] if j == q else 0 for i, j in basis] for p, q in basis]),
        fmpq_mat([[after_y[j][q] if i == p else 0 for i, j in basis] for p, q in basis]),
    )


def _in_powers_of(generator: fmpq_poly, element: fmpq_poly, field: NumberField) -> fmpq_poly:
    """Return an element of a field as a polynomial in another element, which generates it."""
    powers = [fmpq_poly([1])]
    while len(powers) < field.degree:
        powers.append(powers[-1] * generator % field.modulus)
    basis = fmpq_mat([[power[i] for power in powers] for i in range(field.degree)])
    return fmpq_poly(basis.solve(fmpq_mat([[element[i]] for i in range(field.degree)])).entries())


def composed(element: fmpq_poly, generator: fmpq_poly, field: NumberField) -> fmpq_poly:
    """Return an element of a subfield, given that subfield's generator as an element of `field`."""
    if generator == GENERATOR:
        return element
    result = fmpq_poly()
    for coefficient in reversed(element.coeffs()):
        result = (result * generator + coefficient) % field.modulus
    return result
