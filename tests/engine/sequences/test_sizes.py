"""Estimates cost less than the job, and refuse nothing that is small."""

import re
from contextlib import contextmanager
from math import comb, prod

import pytest
from gmpy2 import mpq, mpz
from hypothesis import given, settings
from hypothesis import strategies as st

from kappa_tui.engine import Recurrence, term, term_summary
from kappa_tui.engine.basics.errors import TooLargeError
from kappa_tui.engine.basics.limits import Limits, Size, gmp_max_bytes
from kappa_tui.engine.questions import products
from kappa_tui.engine.reports.table.sizes import built_in_size
from kappa_tui.engine.sequences import cyclotomic, growth, multisection, roots
from kappa_tui.engine.sequences.recurrence import default_alpha, lagged_coefficients
from kappa_tui.engine.sequences.size import term_size
from kappa_tui.engine.squaring import bounded_rings, powering
from tests.engine.rules import (
    PRIME,
    X,
    by_flint,
    modulo_prime,
    periodic,
    polynomial,
    sequences_of,
    sparse,
    with_denominator,
)
from tests.engine.table_rows import page, stream
from tests.oracle import ends, fields, plain

slow = sequences_of(periodic | polynomial)
any_rule = sequences_of(periodic | polynomial | sparse)
far = st.builds(lambda e, k, s: s * 10**e + k, *map(st.sampled_from, ([9, 60], range(90), [1, -1])))


@contextmanager
def calls_of(module, name):
    calls, real = [], getattr(module, name)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(module, name, lambda *args: calls.append(args) or real(*args))
        yield calls


def length(value):
    return len(re.sub(r"\D", "", str(value)))


@settings(max_examples=40)
@given(any_rule, st.integers(-30_000, 30_000))
def test_a_value_is_never_refused_under_its_own_length(recurrence, n):
    value = term(recurrence, n)
    assert modulo_prime(value) == by_flint(recurrence, n)
    assert term(recurrence, n, max_digits=length(value)) == value


@settings(max_examples=40)
@given(any_rule, st.integers(0, 200_000))
def test_a_size_that_is_stated_is_close_and_any_other_is_a_bound(recurrence, n):
    size, digits = term_size(recurrence, n), length(term(recurrence, n))
    assert digits <= 1.05 * size.digits + 20
    assert size.is_bound or size.digits <= 1.05 * digits + 2
    assert ("up to" in size.statement()) == size.is_bound


@settings(max_examples=40)
@given(sequences_of(sparse), st.integers(0, 10**7))
def test_an_estimate_finds_no_roots_and_squares_fewer_bits_than_the_job(recurrence, n):
    growth._growth.cache_clear()
    with calls_of(roots, "_isolate") as found, calls_of(growth, "_height") as measured:
        size = term_size(recurrence, n)
    squared = sum(each.numer().height_bits() * len(each) for (each,) in measured[::2])
    assert not found
    assert squared <= min(8 * size.memory, 2**24)


@settings(max_examples=25)
@given(slow, far)
def test_without_growth_any_term_is_exact_and_a_far_one_takes_no_squaring(recurrence, n):
    multisection.section_of.cache_clear()
    with calls_of(cyclotomic, "partial_numerator") as shares:
        term_size(recurrence, n)
        estimated = len(shares)
        with calls_of(powering, "carry_out") as powers:
            value = term(recurrence, n, max_digits=10**4)
    assert modulo_prime(value) == by_flint(recurrence, n)
    assert estimated in (0, len(shares))  # Whatever the estimate worked out, the job has used.
    assert not powers or abs(n) < 10**10


@settings(max_examples=20)
@given(slow, far)
def test_summaries_residues_and_rows_agree_with_the_term(recurrence, n):
    value = term(recurrence, n + 1)
    assert fields(term_summary(recurrence, n + 1))[:2] == ends(value)[:2]
    assert fields(page(recurrence, n, 2)[1].a)[2].rstrip("0") == ends(value)[2].rstrip("0")
    assert [row.a for row in stream(recurrence, n, n + 1)][1] == value
    assert term(recurrence, n + 1, modulus=2**70) == mpz(value * 3) * pow(3, -1, 2**70) % 2**70


@pytest.mark.parametrize(
    "bottom",
    [(1 - X**40) * (1 - X) ** 3 * (1 - 2 * X) ** 4, (1 - X**50) * (1 - X**21) * (1 - X - X**2)],
    ids=["powers", "fibonacci"],
)
def test_a_far_residue_adds_up_its_pieces(bottom):
    recurrence, n = with_denominator(bottom, [1, mpq(1, 3), 5], 2), 10**50 + 7
    assert term(recurrence, n, modulus=PRIME) == by_flint(recurrence, n)


def test_a_polynomial_of_order_201_at_the_last_index():
    recurrence, n = with_denominator((1 - X) ** 201, [0] * 200 + [1]), 10**1000 - 2
    assert term(recurrence, n) == comb(n, 200)
    assert [fields(row.a) for row in page(recurrence, n, 2)] == [
        ends(comb(k, 200)) for k in (n, n + 1)
    ]


def test_a_product_of_many_cyclotomic_factors_far_out():
    recurrence = with_denominator(prod(1 - X**k for k in range(1, 31)), range(465))
    assert modulo_prime(term(recurrence, 10**100)) == by_flint(recurrence, 10**100)


def test_periodic_and_linear_strands_are_short(run):
    assert run("term 10^12 --rule 'a(n)=a(n-15)-a(n-30)'").out == "10\n"
    rows = run("table 10^12 10^12+1 --rule 'a(n)=2a(n-5)-a(n-10)' --format csv").out.split()
    assert rows[1:] == [
        f"{10**12},{10**12},0,{2 * 10**11 + 1}",
        f"{10**12 + 1},{10**12 + 1},{2 * 10**11 + 1},0",
    ]


@pytest.mark.parametrize(
    ("formula", "bottom", "n"),
    [
        (lambda n: (n % 100 == 0 and 2 ** (n // 100)) + 7, (1 - 2 * X**100) * (1 - X), 10**40 + 1),
        (
            lambda n: (n % 7 == 0 and 3 ** (n // 7)) + (n % 50 == 0 and 2 ** (n // 50)) + 7,
            (1 - 3 * X**7) * (1 - 2 * X**50) * (1 - X),
            10**40 + 1,
        ),
        (
            lambda n: (n % 7 and 2**n) + 7,
            (1 - 128 * X**7) * (1 - X),
            7 * 10**40,
        ),
    ],
    ids=["spaced", "two spacings", "tied"],
)
def test_a_short_term_between_long_ones(formula, bottom, n):
    recurrence = with_denominator(bottom, map(formula, range(bottom.degree())))
    assert term(recurrence, n) == term_summary(recurrence, n).value == 7
    assert page(recurrence, n - 1, 3)[1].a.value == 7


def test_rows_between_long_terms_are_not_refused():
    recurrence, first = with_denominator(1 - 2 * X**100), 10**12 + 2
    assert not Limits().objection(
        built_in_size(recurrence, range(first, first + 91), None, Limits())
    )
    assert {row.cells for row in stream(recurrence, first, first + 90)} == {(0, 0, 0)}
    assert Limits().objection(built_in_size(recurrence, range(first, first + 151), None, Limits()))


def test_a_long_sparse_rule_is_not_analysed_for_a_near_term():
    recurrence = with_denominator(1 - X - X**2 + X**1000, range(1000))
    with calls_of(roots, "_isolate") as found, calls_of(growth, "_rate") as rates:
        assert term(recurrence, 5000) == plain(recurrence, 5000)
    assert not found + rates


@pytest.mark.parametrize("order", [40, 1000, 5000])
def test_the_growth_of_a_long_rule_is_found_without_its_roots(order):
    rate, _ = growth.growth(with_denominator(1 - X - X**2 + 2 * X**order), 10**30)
    assert rate == pytest.approx(0.69424, rel=0.01)


def test_a_short_product_takes_one_power_for_all_its_bases():
    alpha = default_alpha(600, product=True)
    recurrence = Recurrence(lagged_coefficients(600), alpha, product=True)
    with calls_of(powering, "carry_out") as powers, calls_of(products, "powers_of") as parts:
        assert (term(recurrence, 5), term(recurrence, 602)) == (6, 600 * 2 * 3)
    assert len(powers) <= 8
    assert not parts


def test_a_long_modulus_is_not_tested_for_primality():
    """FLINT would test an odd one."""
    modulus, fibonacci = 2**19937 - 1, Recurrence.lagged([0, 1])
    with calls_of(bounded_rings, "fmpz_mod_poly_ctx") as contexts:
        for n in (100, -40_000):
            assert term(fibonacci, n, modulus=modulus) == term(fibonacci, n) % modulus
    assert {each % 2 for (each,) in contexts} == {0}


def test_a_refusal_claims_no_more_than_is_known():
    with pytest.raises(TooLargeError, match="has 21 digits"):
        term(Recurrence.lagged([0, 1]), 100, max_digits=20)
    with pytest.raises(TooLargeError, match="has about 2,090,000,000 digits"):
        term(Recurrence.lagged([0, 1]), 10**10)
    with pytest.raises(TooLargeError, match=r"may have up to 2\.\d\d×10\^999 digits"):
        term(with_denominator(1 - X - X**2 + X**200), 10**1000)


def test_a_fraction_is_sized_with_the_whole_part_beside_it():
    recurrence = with_denominator((1 - X**25 / 10) * (1 - X) ** 5)
    digits = length(term(recurrence, 250_000))
    assert term_size(recurrence, 250_000).digits == pytest.approx(digits, rel=0.01)


def test_a_near_term_of_a_dense_rule_is_counted_before_it_is_refused():
    assert term(with_denominator((1 - X) ** 600, range(600)), 1100, max_digits=4) == 1100


def test_gmp_holds_less_where_a_long_has_four_bytes():
    assert (gmp_max_bytes(4), gmp_max_bytes(8)) == (512 * 2**20, 16 * 2**30)
    assert "more than GMP can hold" in Limits(10**20).objection(Size(2**38, 0))
