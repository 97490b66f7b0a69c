from fractions import Fraction
from math import prod

import pytest
from gmpy2 import mpz
from hypothesis import given
from hypothesis import strategies as st

from kappa_tui.engine import KappaError, Recurrence, term, term_summary
from kappa_tui.engine.basics.errors import TooLargeError
from kappa_tui.engine.questions import products
from tests.oracle import ends, fields, fraction

EXAMPLE_3 = Recurrence([1, 0, 1], [1, 2, 3], product=True)


def multiplied(recurrence, n):
    """Return a_n by really multiplying, forwards, or backwards where A_N is ±1."""
    weights = list(map(int, recurrence.coefficients))
    recent = [Fraction(fraction(value)) for value in recurrence.alpha]
    for _ in range(n - recurrence.order + 1):
        recent = [*recent[1:], prod(v**w for v, w in zip(recent[::-1], weights, strict=True))]
    for _ in range(-n):
        others = prod(
            v**-w for v, w in zip(recent[-2::-1], weights[:-1], strict=True) if w * weights[-1]
        )
        recent = [Fraction(recent[-1] * others) ** weights[-1], *recent[:-1]]
    return recent[min(max(n, 0), recurrence.order - 1)]


VALUES = st.integers(-12, 12) | st.fractions(-4, 4, max_denominator=6)


@st.composite
def product_rules(draw, values=VALUES):
    coefficients = [
        *draw(st.lists(st.integers(-1, 2), max_size=3)),
        draw(st.sampled_from([1, 1, 2, -1])),
    ]
    return Recurrence(coefficients, [draw(values) for _ in coefficients], product=True)


def test_example_3():
    assert term(EXAMPLE_3, 16) == 2**60 * 3**129
    summary = term_summary(EXAMPLE_3, 16)
    assert ([(base, e.value) for base, e in summary.powers], summary.digits) == (
        [(2, 60), (3, 129)],
        80,
    )


@given(product_rules(), st.integers(0, 10), st.sampled_from(["kappa", "iteration", "roots"]))
def test_terms_match_real_multiplication(recurrence, n, method):
    try:
        expected = multiplied(recurrence, n)
    except ZeroDivisionError:
        with pytest.raises(KappaError, match="divides by zero"):
            term(recurrence, n)
        return
    assert term(recurrence, n, method=method) == expected
    assert fields(term_summary(recurrence, n))[:2] == ends(expected)[:2]


@given(product_rules(st.integers(1, 30)), st.integers(-7, -1))
def test_going_back_works_where_it_needs_no_root(recurrence, n):
    if abs(recurrence.coefficients[-1]) == 1:
        assert term(recurrence, n) == multiplied(recurrence, n)
    else:
        with pytest.raises(KappaError, match="roots"):
            term(recurrence, n)


@pytest.mark.parametrize("n", [30, 38])
def test_a_long_product_is_summarised_from_its_exponents(n):
    assert fields(term_summary(EXAMPLE_3, n)) == ends(term(EXAMPLE_3, n))


@pytest.mark.parametrize("modulus", [1, 2**20, 36, 1000, 10**9 + 7])
def test_residues_with_and_without_whole_exponents(modulus, monkeypatch):
    sequence = Recurrence([1, 0, 1], [-1, 2, 15], product=True)
    recent = [value % modulus for value in sequence.alpha]
    for _ in range(3000):
        recent = [*recent[1:], recent[0] * recent[2] % modulus]
    assert term(sequence, 3000, modulus=modulus) == recent[0]
    monkeypatch.setattr(products, "_EXPONENT_BITS", 0)
    assert term(sequence, 3000, modulus=modulus) == recent[0]


def test_a_far_product_keeps_its_powers_and_last_digits():
    summary = term_summary(EXAMPLE_3, 10**100)
    assert not summary.certified
    assert all(exponent.certified for _, exponent in summary.powers)
    assert mpz(summary.trailing) == term(EXAMPLE_3, 10**100, modulus=10**18)
    with pytest.raises(TooLargeError):
        term(EXAMPLE_3, 10**100)


def test_zeros_and_signs_are_exact_at_any_index():
    assert term(Recurrence([1, 1], [0, 5], product=True), 10**100) == 0
    signs = Recurrence([1, 1], [1, -1], product=True)
    assert [term(signs, 3 * 10**100 + k) for k in range(3)] == [1, -1, -1]


def test_a_fractional_exponent_is_refused():
    with pytest.raises(KappaError, match="whole coefficients"):
        Recurrence([Fraction(1, 2)], [4], product=True)
