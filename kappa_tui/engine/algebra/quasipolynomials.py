"""Quasi-polynomials: sequences that are a polynomial in n on each residue class modulo some p.

They are the C-finite sequences whose characteristic roots are all roots of unity, such as n² and
floor(n/2). Unlike for the others, it is easy to say from where on they stay large or keep a sign.
"""

from collections.abc import Sequence
from itertools import pairwise

from flint import fmpq_poly
from gmpy2 import iroot, mpq, mpz

from kappa_tui.engine.algebra.cfinite import CFiniteSequence
from kappa_tui.engine.basics.errors import BeyondAlgebraError, FormulaError, NotCFiniteError
from kappa_tui.engine.basics.numbers import Number, exact, from_polynomial, to_flint
from kappa_tui.engine.basics.work_budget import STEP, spend
from kappa_tui.engine.sequences import annihilators


def interpolate(values: Sequence[Number]) -> fmpq_poly:
    """Return the polynomial of the lowest degree that has these values at 0, 1, 2, ….

    This is Newton's formula: the sum of C(x, k) times the k-th difference at 0.
    """
    spend(2 * STEP * len(values) ** 2)
    polynomial = fmpq_poly()
    binomial = fmpq_poly([1])
    differences = list(values)
    for k in range(len(values)):
        polynomial += binomial * to_flint(differences[0])
        differences = [later - earlier for earlier, later in pairwise(differences)]
        binomial *= fmpq_poly([-k, 1]) / (k + 1)
    return polynomial


def polynomial_from(sequence: CFiniteSequence, origin: int) -> fmpq_poly:
    """Return a sequence that is a polynomial in n as a polynomial in n − origin."""
    assert sequence.polynomial_degree is not None
    count = sequence.polynomial_degree + 1
    return interpolate([sequence.rational_term(origin + k) for k in range(count)])


def linear_steps(sequence: CFiniteSequence) -> list[Number] | None:
    """If each residue class modulo p is linear in n, return the p steps by which they move.

    A step is term(n + p) − term(n). They are listed from the class of `regular_from` on. For
    floor(n/2), p is 2, and they are 1 and 1.
    """
    if sequence.quasiperiod is None or sequence.quasiperiod.multiplicity > 2:
        return None
    period = sequence.quasiperiod.period
    annihilators.check_bound(period)
    indices = range(sequence.regular_from, sequence.regular_from + period)
    return [exact(sequence.rational_term(n + period) - sequence.rational_term(n)) for n in indices]


def index_steps(index: CFiniteSequence) -> list[int]:
    """Return the `linear_steps` of a sequence that serves as an index, and so has to be whole."""
    steps = linear_steps(index)
    if steps is None:
        raise BeyondAlgebraError("has an index that does not rise evenly with n")
    firsts = [index.rational_term(index.regular_from + k) for k in range(len(steps))]
    if any(value.denominator != 1 for value in (*steps, *firsts)):
        raise FormulaError("has an index that is not always whole")
    return list(map(int, steps))


def check_index(index: CFiniteSequence) -> None:
    """Raise unless a sequence can be an index: whole, and linear in n on each residue class."""
    index_steps(index)


def shift_of(index: CFiniteSequence) -> int | None:
    """Return the whole number s for which a sequence is n + s, if there is one."""
    if index.polynomial_degree != 1 or index.divisors or linear_steps(index) != [1]:
        return None
    shift = index.rational_term(0)
    return int(shift) if shift.denominator == 1 else None


def first_beyond(index: CFiniteSequence, steps: Sequence[int], low: int, high: int) -> int:
    """Return an n from which each rising class is above `high`, and each falling one below `low`.

    `steps` are the `index_steps` of the sequence. A class that stands still is passed over.
    So the moving classes have left the range from `low` to `high` for good. If `high` is `low` − 1,
    that range is empty: the rising classes are at least `low`, and the falling ones less.
    """
    period = len(steps)
    first = index.regular_from
    for n, step in enumerate(steps, index.regular_from):
        value = int(index.rational_term(n))
        distance = high - value if step > 0 else value - low
        if step != 0 and distance >= 0:
            # The class takes this many more steps, one in each period, without passing its bound.
            last_within = n + period * (distance // abs(step))
            first = max(first, last_within + 1)
    return first


def residue_classes(sequence: CFiniteSequence, first: int) -> list[fmpq_poly]:
    """Return a quasi-polynomial of period p as p polynomials, from a regular index `first` on.

    The polynomial in place r gives the terms at first + r + p·j, as a function of j.
    """
    if sequence.quasiperiod is None:
        raise NotCFiniteError
    period, multiplicity = sequence.quasiperiod
    annihilators.check_bound(period)
    return [
        interpolate([sequence.rational_term(n + period * j) for j in range(multiplicity)])
        for n in range(first, first + period)
    ]


def first_of_fixed_sign(sequence: CFiniteSequence) -> int:
    """Return an n from which each residue class of a quasi-polynomial keeps its sign, or stays 0.

    A polynomial keeps its sign beyond its last real root.
    """
    classes = residue_classes(sequence, sequence.regular_from)
    # Each polynomial is in j, where the index is n + period·j.
    return max(
        n + len(classes) * positive_root_bound(polynomial) + 1
        for n, polynomial in enumerate(classes, sequence.regular_from)
    )


def positive_root_bound(polynomial: fmpq_poly) -> int:
    """Return a whole number, 0 or more, above which the polynomial has no real root.

    This is Fujiwara's bound, over the negative coefficients only. Divide by the leading
    coefficient, to get x^d + c_1·x^(d−1) + … + c_d. Let B^k ≥ |c_k| for every negative c_k. For
    x > 2B, each negative term is less than x^d/2^k in size, so together they are less than x^d.

    >>> positive_root_bound(fmpq_poly([-9, 0, 1])) >= 3
    True
    """
    if polynomial.degree() < 1:
        return 0
    leading, *others = reversed(from_polynomial(polynomial))
    bound = 0
    for k, coefficient in enumerate(others, 1):
        ratio = mpq(coefficient) / leading
        if ratio < 0:
            root, _ = iroot(mpz(-ratio) + 1, k)
            bound = max(bound, int(root) + 1)
    return 2 * bound
