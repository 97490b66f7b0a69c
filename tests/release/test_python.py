"""The Python API of release 3468960."""

import dataclasses
import pickle
from fractions import Fraction

import pytest
from gmpy2 import mpq, mpz

from kappa_tui import engine
from kappa_tui.engine import KappaError, Recurrence, Summary, d_term, kappa, term, term_summary

EXAMPLE = Recurrence.lagged(alpha=[0, 1, 2])


def test_the_names():
    names = {"KappaError", "Recurrence", "Summary", "d_term", "kappa", "term", "term_summary"}
    assert names <= set(engine.__all__)
    assert issubclass(KappaError, ValueError)


def test_a_recurrence_is_a_frozen_value():
    found = Recurrence(coefficients=[2, mpq(1, 2)], alpha=[Fraction(1, 3), mpz(1)], offset=-1)
    assert (found.coefficients, found.alpha) == ((2, mpq(1, 2)), (mpq(1, 3), 1))
    assert (found.offset, found.order, found.product) == (-1, 2, False)
    assert {EXAMPLE, Recurrence([1, 0, 1], [0, 1, 2], 0, product=False)} == {EXAMPLE}
    assert pickle.loads(pickle.dumps(found)) == found
    assert dataclasses.replace(EXAMPLE, offset=1) == Recurrence([1, 0, 1], [0, 1, 2], 1)
    with pytest.raises(dataclasses.FrozenInstanceError):
        found.offset = 0


@pytest.mark.parametrize("method", ["iteration", "kappa", "floor", "roots", "chebyshev"])
def test_term_and_its_keywords(method):
    value = term(recurrence=EXAMPLE, n=16, method=method, modulus=None, max_digits=100)
    assert (type(value), value) == (mpz, 318)
    assert term(EXAMPLE, 16, method=method, modulus=100) == 18


def test_the_other_functions():
    assert (kappa(recurrence=EXAMPLE, n=16), d_term(recurrence=EXAMPLE, n=16)) == (189, 277)
    assert type(term(Recurrence([2], [1]), -1)) is mpq
    assert term(Recurrence([1, 0, 1], [1, 2, 3], product=True), 16) == 2**60 * 3**129
    found = term_summary(recurrence=EXAMPLE, n=10**5)
    assert isinstance(found, Summary)
    assert (found.sign, found.digits, found.exponent, found.certified) == (1, 16601, 16600, True)
    assert (found.leading, found.trailing) == ("346294792842191149", "593329721732160669")


@pytest.mark.parametrize(
    "call",
    [
        lambda: Recurrence([1, 1], [0.5, 1]),
        lambda: Recurrence([1, 1], [1]),
        lambda: term(EXAMPLE, 10**5, max_digits=100),
        lambda: term(EXAMPLE, 16, method="none"),
        lambda: term(EXAMPLE, 16, modulus=0),
    ],
)
def test_a_refusal_is_a_kappa_error(call):
    with pytest.raises(KappaError):
        call()
