"""Binomial coefficients and factorials of C-finite sequences, where they are C-finite too.

C(x, k) is x(x − 1)…(x − k + 1)/k! for a whole k ≥ 0 and any x, and it is 0 for a negative k.
`index_steps` and `first_beyond`, in `quasipolynomials`, say how a k moves, and from which n on it
stays out of a range. That n is the result's `valid_from`: the index from which its rule holds.
"""

from gmpy2 import comb, fac, mpq, mpz

from kappa_tui.engine.algebra.algebraic import Scalar, whole
from kappa_tui.engine.algebra.cfinite import CFiniteSequence
from kappa_tui.engine.algebra.closure import of_periodic, subtract, termwise
from kappa_tui.engine.algebra.powers import natural_power
from kappa_tui.engine.algebra.quasipolynomials import first_beyond, index_steps, linear_steps
from kappa_tui.engine.basics.errors import FormulaError, NotCFiniteError
from kappa_tui.engine.basics.work_budget import STEP, spend
from kappa_tui.engine.sequences import annihilators


def choose(top: Scalar, count: Scalar) -> Scalar:
    """Return C(x, k) for two numbers."""
    k = whole(count)
    if k < 0:
        return mpz(0)
    if isinstance(top, mpz):
        if k <= top:
            k = min(k, top - k)
        elif top >= 0:
            return mpz(0)
        spend(k * (top.bit_length() + 1))
        return comb(top, k)
    spend(2 * STEP * k)
    value: Scalar = mpz(1)
    for j in range(k):
        value = value * (top + mpz(-j)) * mpq(1, j + 1)
    return value


def binomial(top: CFiniteSequence, count: CFiniteSequence) -> CFiniteSequence:
    """Return C(x, k), where both are periodic, or one of k, x − k and x is fixed."""
    if periodic := of_periodic(choose, top, count):
        return periodic
    if count.constant is not None:
        return _with_fixed_count(top, count, max(int(whole(count.constant)), 0))
    if linear_steps(count) is None:
        raise NotCFiniteError
    if (difference := subtract(top, count).constant) is not None:
        return _with_fixed_difference(top, count, int(whole(difference)))
    if isinstance(top.constant, mpz) and top.constant >= 0:
        return _along_a_row(top, count, int(top.constant))
    raise NotCFiniteError


def _with_fixed_count(top: CFiniteSequence, count: CFiniteSequence, k: int) -> CFiniteSequence:
    """C(x, k) is a polynomial of degree k in x, so it is a combination of x^0, …, x^k."""
    # Past MAX_DEGREE, `of_polynomial` refuses the degree, whatever x is.
    if top.polynomial_degree is not None or k > annihilators.MAX_DEGREE:
        annihilator = annihilators.of_polynomial((top.polynomial_degree or 1) * k)
    else:
        powers = (natural_power(top, j) for j in range(k + 1))
        annihilator = annihilators.of_sum(each.minimal_annihilator for each in powers)
    return termwise(annihilator, choose, top, count)


def _with_fixed_difference(
    top: CFiniteSequence, count: CFiniteSequence, difference: int
) -> CFiniteSequence:
    """Return C(k + d, k), where k is linear in n on each residue class.

    Once a rising k and k + d are both 0 or more, this is C(k + d, d): a polynomial of degree d in
    k if d ≥ 0, and 0 otherwise. Once a falling k is negative, it is 0.
    """
    steps = index_steps(count)
    of_classes = annihilators.of_polynomial(max(difference, 0))
    annihilator = annihilators.of_interleaving(of_classes, len(steps))
    least_rising = max(0, -difference)  # The least k for which k and k + d are both 0 or more.
    valid_from = first_beyond(count, steps, low=0, high=least_rising - 1)
    return termwise(annihilator, choose, top, count, valid_from=valid_from)


def _along_a_row(top: CFiniteSequence, count: CFiniteSequence, row: int) -> CFiniteSequence:
    """Return C(row, k), where k is linear in n on each residue class.

    It is 0 once k has left the range from 0 to `row`, and constant on a class where k stands still.
    """
    steps = index_steps(count)
    annihilator = annihilators.OF_ZERO if all(steps) else annihilators.of_period(len(steps))
    valid_from = first_beyond(count, steps, low=0, high=row)
    return termwise(annihilator, choose, top, count, valid_from=valid_from)


def factorial(sequence: CFiniteSequence) -> CFiniteSequence:
    """Return x! for a periodic x. Any other factorial grows too fast to be C-finite."""

    def of_term(value: Scalar) -> mpz:
        count = whole(value)
        if count < 0:
            raise FormulaError("is the factorial of a negative number")
        spend(count * count.bit_length())
        return fac(count)

    periodic = of_periodic(of_term, sequence)
    if periodic is None:
        raise NotCFiniteError
    return periodic
