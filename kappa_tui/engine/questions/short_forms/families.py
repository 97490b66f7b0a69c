"""The sets of monomials over which a column is solved, lowest degree first."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import combinations_with_replacement
from math import comb

from gmpy2 import mpq, mpz

from kappa_tui.engine.basics.numbers import Number
from kappa_tui.engine.questions.short_forms.monomials import Factor, Monomial

_ONE, _MINUS_ONE = mpz(1), mpz(-1)
_OTHER_BASES = (mpz(2), mpq(1, 2), mpz(-2), mpz(3), mpq(1, 3))
_MAX_QUADRATIC_ORDER = 6
_MAX_CUBIC_ORDER = 3
"""Past these orders there are too many products, and a form in them is seldom short."""


@dataclass(frozen=True)
class Family:
    """Some monomials, and a bound on the dimension of the space of sequences that they span."""

    monomials: tuple[Monomial, ...]
    dimension: int

    def __add__(self, other: "Family") -> "Family":
        return Family(self.monomials + other.monomials, self.dimension + other.dimension)

    def times(self, degree: int = 0, base: Number = _ONE) -> "Family":
        """Multiply monomials that are only terms of a by n^`degree` and `base`^n."""
        scaled = (replace(each, degree=degree, base=base) for each in self.monomials)
        return Family(tuple(scaled), self.dimension)


def families(order: int, *, looks_back: bool) -> Iterator[Family]:
    """Yield the families for a sequence of this order. A negative shift needs `looks_back`.

    The sum of k·a(k) needs n·a(n+N) and a(n+2N) under the paper's rule, so shifts reach that far.
    """

    def shifts(lowest: int, highest: int) -> range:
        return range(lowest if looks_back else 0, highest + 1)

    def terms(step: int) -> Family:
        return _products(shifts(-order - 2, 2 * order + 3), 1, order, step)

    one = Family((Monomial(),), 1)
    elementary = sum((one.times(degree) for degree in (1, 2, 3)), one)
    elementary += one.times(0, _MINUS_ONE) + one.times(1, _MINUS_ONE)
    linear = terms(1)
    alternating = linear.times(0, _MINUS_ONE)
    yield elementary + linear
    yield elementary + linear + linear.times(1)
    yield elementary + linear + alternating
    if order > _MAX_QUADRATIC_ORDER:
        yield elementary + terms(2)
        yield elementary + terms(3)
        return
    near = shifts(-min(order, 3), order + 1)
    quadratic = _products(near, 2, order) + terms(2)
    yield elementary + quadratic
    yield elementary + linear + linear.times(1) + linear.times(2)
    yield elementary + quadratic.times(0, _MINUS_ONE)
    yield elementary + quadratic + linear + alternating
    yield elementary + quadratic + quadratic.times(1)
    yield elementary + terms(3)
    if order <= _MAX_CUBIC_ORDER:
        yield elementary + _products(shifts(-1, 2), 3, order) + terms(3) + linear + alternating
    yield elementary + _products(near, 2, order, step=2) + terms(4) + terms(2).times(0, _MINUS_ONE)
    for base in _OTHER_BASES:
        yield elementary + one.times(0, base) + linear + linear.times(0, base)


def _products(shifts: Iterable[int], count: int, order: int, step: int = 1) -> Family:
    """Return every product of `count` terms a(step·n + shift).

    Each such term is a combination of `order` fixed ones. So the products are homogeneous
    polynomials of degree `count` in that many variables, which bounds the dimension.
    """
    factors = [Factor(step, shift) for shift in shifts]
    monomials = tuple(map(Monomial, combinations_with_replacement(factors, count)))
    return Family(monomials, comb(order + count - 1, count))
