"""Sparse, periodic and polynomial rules of high order, and their terms by other means."""

from math import prod

from flint import fmpq, fmpq_poly, fmpz_poly, nmod_poly
from gmpy2 import mpq
from hypothesis import strategies as st

from kappa_tui.engine import Recurrence

X = fmpq_poly([0, 1])
PRIME = 2**61 - 1


def with_denominator(bottom, start=(1,), offset=0):
    """Return the sequence with this Q whose initial values are `start`, and then zeros."""
    weights = [-mpq(int(c.p), int(c.q)) for c in (bottom / bottom[0]).coeffs()[1:]]
    return Recurrence(weights, [*start, *[0] * len(weights)][: len(weights)], offset)


def modulo_prime(value):
    return int(value.numerator % PRIME) * pow(int(value.denominator % PRIME), -1, PRIME) % PRIME


def by_flint(recurrence, n):
    """Return a_n modulo PRIME, from FLINT's own power of x modulo the whole rule."""
    weights = [-modulo_prime(weight) for weight in reversed(recurrence.coefficients)]
    rule, distance = nmod_poly([*weights, 1], PRIME), n - recurrence.offset
    x = nmod_poly([0, 1], PRIME) % rule
    power = (x if distance >= 0 else x.xgcd(rule)[1]).pow_mod(abs(distance), rule)
    return sum(int(power[k]) * modulo_prime(a) for k, a in enumerate(recurrence.alpha)) % PRIME


def _products(factors, most):
    return st.lists(factors, min_size=1, max_size=most).map(prod)


_cyclotomic = st.integers(1, 60).map(lambda k: fmpq_poly(fmpz_poly.cyclotomic(k)))
_spaced = st.builds(lambda k, c: 1 - c * X**k, st.integers(1, 90), st.sampled_from([2, -3, 10]))

periodic = _products(_cyclotomic | st.integers(1, 90).map(lambda k: 1 - X**k), 4)
polynomial = st.builds(lambda m, rest: (1 - X) ** m * rest, st.integers(1, 80), periodic)
sparse = st.one_of(
    _products(_spaced, 2),
    st.builds(lambda a, b: a * b, _spaced, periodic),
    st.builds(
        lambda u, v, b, c: 1 - b * X**u - c * X ** (u + v),
        st.integers(1, 60),
        st.integers(1, 90),
        st.sampled_from([1, -1, 2]),
        st.sampled_from([1, -1, 3, fmpq(1, 2)]),
    ),
)


def sequences_of(bottoms):
    start = st.lists(st.sampled_from([0, 1, 1, -2, 7, mpq(1, 3)]), min_size=1, max_size=6)
    return st.builds(with_denominator, bottoms, start, st.integers(-3, 3))
