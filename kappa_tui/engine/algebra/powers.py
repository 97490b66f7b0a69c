"""Powers and quotients of C-finite sequences, in the cases where they are C-finite too."""

from collections.abc import Callable
from itertools import pairwise
from math import lcm

from gmpy2 import mpq, mpz

from kappa_tui.engine.algebra.algebraic import (
    Algebraic,
    Scalar,
    annihilator_of_powers,
    raised,
    rational,
    root_of_unity,
)
from kappa_tui.engine.algebra.cfinite import CFiniteSequence, constant
from kappa_tui.engine.algebra.closure import of_periodic, product, subtract, termwise
from kappa_tui.engine.algebra.quasipolynomials import linear_steps, polynomial_from
from kappa_tui.engine.algebra.residues import floor, remainder, truncated_remainder
from kappa_tui.engine.algebra.signs import sign
from kappa_tui.engine.basics.errors import DivisionByZeroError, FormulaLimitError, NotCFiniteError
from kappa_tui.engine.basics.numbers import Number, exact, from_flint
from kappa_tui.engine.sequences import annihilators


def _raised(base: Scalar, exponent: Scalar) -> Scalar:
    return raised(base, rational(exponent))


def power(base: CFiniteSequence, exponent: CFiniteSequence) -> CFiniteSequence:
    """Return base^exponent, term by term. A root is the principal one, and 0^0 is 1."""
    fixed = exponent.constant
    if fixed is not None and base.constant is not None:
        return constant(_raised(base.constant, fixed), base.start)
    if isinstance(fixed, mpz) and fixed >= 0:
        return natural_power(base, int(fixed))
    if periodic := of_periodic(_raised, base, exponent):
        return periodic
    if fixed is not None:
        return _power_of_geometric(base, rational(fixed))
    if exponent.period is not None:
        return _with_periodic_exponent(base, exponent, exponent.period)
    if base.constant == 0:  # 0^e depends only on the sign of e, which in the end is periodic.
        return power(base, sign(exponent))
    steps = linear_steps(exponent)
    fourth_roots_of_unity = (1, -1, root_of_unity(mpq(1, 4)), root_of_unity(mpq(3, 4)))
    if steps is None and base.constant in fourth_roots_of_unity:
        return power(base, remainder(exponent, mpz(4)))  # The base's fourth power is 1.
    if steps is None or base.period is None:
        raise NotCFiniteError
    return _exponential(base, exponent, lcm(base.period, len(steps)))


def square_root(sequence: CFiniteSequence) -> CFiniteSequence:
    """Return the principal square root of each term."""
    return power(sequence, constant(mpq(1, 2), sequence.start))


def natural_power(base: CFiniteSequence, exponent: int) -> CFiniteSequence:
    """Return base^exponent for a whole exponent, 0 or more, which is a repeated product."""
    if exponent == 1:
        return base
    if exponent == 0:
        annihilator = annihilators.OF_CONSTANT
    elif base.polynomial_degree is not None:
        annihilator = annihilators.of_polynomial(base.polynomial_degree * exponent)
    elif exponent > annihilators.MAX_DEGREE:
        raise FormulaLimitError(f"has a degree above {annihilators.MAX_DEGREE:,}")
    else:
        annihilator = annihilators.of_power(base.minimal_annihilator, exponent)
    return termwise(annihilator, lambda value: raised(value, mpz(exponent)), base)


def _power_of_geometric(base: CFiniteSequence, exponent: Number) -> CFiniteSequence:
    """Return a root or a reciprocal of c·r^n. It is c^e·(r^e)^n, if e is whole or r is positive.

    base(n + 1) − r·base(n) obeys the rule of the base, so the base is geometric if as many of
    those differences as the order of that rule are 0.
    """
    # Two terms give the ratio, and each further one gives a difference to check.
    values = base.regular_terms(base.minimal_annihilator.degree() + 2)
    if values[0] == 0:
        raise NotCFiniteError
    ratio = values[1] * raised(values[0], mpz(-1))
    if any(later != earlier * ratio for earlier, later in pairwise(values)):
        raise NotCFiniteError
    if exponent.denominator != 1 and rational(ratio) < 0:
        raise NotCFiniteError("takes roots of negative terms")
    annihilator = annihilator_of_powers(raised(ratio, exponent))
    return termwise(annihilator, lambda value: raised(value, exponent), base)


def _with_periodic_exponent(
    base: CFiniteSequence, exponent: CFiniteSequence, period: int
) -> CFiniteSequence:
    """Return a power such as n^(n mod 2).

    It is the sum, over the values e of the exponent, of base^e times a periodic sequence, which is
    1 where the exponent is e and 0 elsewhere.
    """
    values = {rational(value) for value in exponent.regular_terms(period)}
    powers = [power(base, constant(value, base.start)) for value in values]
    of_powers = annihilators.of_sum(each.minimal_annihilator for each in powers)
    annihilator = annihilators.of_product(of_powers, annihilators.of_period(period))
    return termwise(annihilator, _raised, base, exponent)


def _exponential(base: CFiniteSequence, exponent: CFiniteSequence, period: int) -> CFiniteSequence:
    """Return a power such as 3^n or 2^floor(n/2).

    On each residue class modulo `period` the base is a constant c, and the exponent moves by a
    fixed step s. So that class is geometric, with the ratio c^s.
    """
    annihilators.check_bound(period)
    first = max(base.regular_from, exponent.regular_from)
    ratios: list[Scalar] = []
    for n in range(first, first + period):
        if base.term(n) == 0:
            raise NotCFiniteError(f"has the base 0 at n = {mpz(n)}")
        step = exact(exponent.rational_term(n + period) - exponent.rational_term(n))
        ratio = raised(base.term(n), step)
        if ratio not in ratios:
            ratios.append(ratio)
    of_classes = annihilators.of_sum(map(annihilator_of_powers, ratios))
    annihilator = annihilators.of_interleaving(of_classes, period)
    return termwise(annihilator, _raising_in_steps(), base, exponent)


def _raising_in_steps() -> Callable[[Scalar, Scalar], Scalar]:
    """Return a function for powers, which goes on from the last if an irrational base is the same.

    Terms are mostly wanted in order, and then each takes one product in place of many.
    """
    last: tuple[Scalar, mpz, Scalar] | None = None

    def next_power(base: Scalar, exponent: Scalar) -> Scalar:
        nonlocal last
        if not isinstance(base, Algebraic) or not isinstance(exponent, mpz):
            return _raised(base, exponent)
        if last is not None and last[0] is base and abs(exponent - last[1]) < abs(exponent):
            result = last[2] * raised(base, exponent - last[1])
        else:
            result = raised(base, exponent)
        last = base, exponent, result
        return result

    return next_power


def quotient(top: CFiniteSequence, bottom: CFiniteSequence) -> CFiniteSequence:
    """Return top/bottom, where 1/bottom is C-finite or one polynomial divides another."""
    if bottom.constant == 0:
        raise DivisionByZeroError
    minus_one = constant(mpz(-1), top.start)
    return _polynomial_quotient(top, bottom) or product(top, power(bottom, minus_one))


def _polynomial_quotient(top: CFiniteSequence, bottom: CFiniteSequence) -> CFiniteSequence | None:
    """Return the quotient of two polynomials, if it is one. It is undefined where bottom is 0."""
    if top.polynomial_degree is None or not bottom.polynomial_degree:
        return None
    origin = top.start
    divisor = polynomial_from(bottom, origin)
    polynomial, rest = divmod(polynomial_from(top, origin), divisor)
    if rest:
        return None
    # A bottom with no whole root is 0 at no index, so it need not be kept as a divisor.
    has_whole_root = any(root.q == 1 for root, _ in divisor.roots())
    return CFiniteSequence(
        annihilators.of_polynomial(polynomial.degree()),
        lambda n: from_flint(polynomial(n - origin)),
        start=origin,
        divisors=[*top.divisors, *bottom.divisors, *([bottom] if has_whole_root else [])],
    )


def floor_quotient(top: CFiniteSequence, bottom: CFiniteSequence) -> CFiniteSequence:
    """Divide, and round down."""
    return floor(quotient(top, bottom))


def truncated_quotient(top: CFiniteSequence, bottom: CFiniteSequence) -> CFiniteSequence:
    """Divide, and round towards 0: take off the remainder that has the sign of `top` first."""
    return quotient(subtract(top, truncated_remainder(top, bottom)), bottom)
