from collections import Counter
from fractions import Fraction
from math import comb

import pytest
from gmpy2 import fib, mpz
from hypothesis import given
from hypothesis import strategies as st

from kappa_tui import engine
from kappa_tui.engine import KappaError, Recurrence, d_term, kappa, term
from kappa_tui.engine.arithmetic.conversion import text_of
from kappa_tui.engine.basics.errors import NotApplicableError, TooLargeError
from kappa_tui.engine.methods.floor import evaluate, floor_formula
from kappa_tui.engine.methods.iteration import iterate
from kappa_tui.engine.sequences.recurrence import auxiliary
from kappa_tui.engine.sequences.size import term_bits
from tests.oracle import families, plain, rational, rules, sequences, whole

FIBONACCI = Recurrence.lagged([0, 1])


@given(sequences, st.integers(-120, 120))
def test_iteration_and_kappa_match_the_plain_loop(recurrence, n):
    assert term(recurrence, n, method="iteration") == term(recurrence, n) == plain(recurrence, n)


@pytest.mark.parametrize("order", [2, 3, 4, 5, 6, 11, 29])
@given(data=st.data(), beyond=st.integers(0, 3) | st.integers(0, 600))
def test_three_methods_agree_wherever_the_floor_formula_holds(order, data, beyond):
    recurrence = data.draw(families(orders=[order]))
    n = floor_formula(recurrence).holds_from + beyond
    found = {term(recurrence, n, method=method) for method in ("iteration", "kappa", "floor")}
    assert found == {plain(recurrence, n)}


@given(rules(rational, whole), st.integers(0, 80))
def test_a_general_floor_formula_is_right_or_says_why_there_is_none(recurrence, beyond):
    try:
        n = floor_formula(recurrence).holds_from + beyond
    except NotApplicableError:
        return
    if n < 3000:
        assert term(recurrence, n, method="floor") == plain(recurrence, n)


@pytest.mark.parametrize(
    ("order", "kept", "start"),
    [(3, 0, 7), (4, 1, 3), (5, 3, 1), (6, 3, 1), (7, 3, 1), (12, 5, 1), (30, 11, 1)],
)
def test_the_range_of_the_floor_formula_for_kappa(order, kept, start):
    formula = floor_formula(auxiliary(Recurrence.lagged(range(order))))
    first = order - 1  # κ is given by its initial values, which end in a single one.
    assert len(formula.kept) == kept
    assert formula.holds_from == start
    assert evaluate(formula, start + first) == plain(
        Recurrence.lagged([0] + [1] * first), start + first
    )


def test_the_floor_formula_refuses_below_its_range():
    with pytest.raises(KappaError, match="holds from n = 8"):
        term(Recurrence.lagged([0, 1, 2]), 7, method="floor")


@pytest.mark.parametrize("n", [70, 71, 85, 20578, 300_001])
def test_the_floor_formula_outruns_doubles(n):
    assert term(FIBONACCI, n, method="floor") == fib(n)


@given(sequences, st.integers(-60, 60), st.integers(1, 50) | st.sampled_from([2**64, 10**30 + 1]))
def test_residues_are_those_of_the_exact_term(recurrence, n, modulus):
    try:
        found = {
            term(recurrence, n, method=method, modulus=modulus) for method in ("kappa", "iteration")
        }
    except KappaError as error:
        assert "no inverse" in str(error)  # noqa: PT017
        return
    value = Fraction(plain(recurrence, n))
    assert found == {value.numerator * pow(value.denominator, -1, modulus) % modulus}


def test_a_far_residue_follows_the_pisano_period():
    assert term(FIBONACCI, 10**1000 - 7, modulus=1000) == fib((10**1000 - 7) % 1500) % 1000


def test_a_fraction_without_an_inverse_is_named():
    with pytest.raises(KappaError, match="1/2 has no value modulo 10"):
        term(Recurrence.lagged([Fraction(1, 2), 1]), 5, modulus=10)


@given(rules(), st.integers(-30, 30))
def test_kappa_and_d_ignore_alpha_and_offset(recurrence, n):
    unit = Recurrence(recurrence.coefficients, [0] * (recurrence.order - 1) + [1])
    assert (
        d_term(recurrence, n) == kappa(recurrence, n + 1) == plain(unit, n + recurrence.order - 1)
    )


def test_iteration_counts_its_additions():
    tally = Counter()
    iterate(Recurrence.lagged([0, 1, 2]), 16, tally=tally)
    assert tally == {"addition": 14}


@given(sequences, st.integers(-400, 400))
def test_the_size_estimate_is_not_too_small(recurrence, n):
    value = Fraction(plain(recurrence, n))
    slack = 16 * recurrence.order
    assert (
        max(abs(value.numerator), value.denominator).bit_length()
        <= term_bits(recurrence, n) + slack
    )


def test_slow_growth_is_computed_at_any_index():
    assert term(Recurrence([2, -1], [0, 1]), 10**23) == 10**23
    assert term(Recurrence.lagged([1, 1, 0, -1, -1]), 6 * 10**999 + 3) == -1
    assert term(Recurrence.lagged([0, 0, 0]), 10**1000) == 0


def test_a_value_past_the_limit_is_refused_with_its_size():
    with pytest.raises(TooLargeError, match=r"2\.09×10\^14 digits"):
        term(FIBONACCI, 10**15)
    with pytest.raises(TooLargeError, match="the limit is 10"):
        term(FIBONACCI, 1000, max_digits=10)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Recurrence.lagged([1]), "N is at least 2"),
        (lambda: term(Recurrence.lagged([0] * 10_001), 5), "at most 10,000$"),
        (lambda: Recurrence([1, 0], [0, 1]), "last coefficient is zero"),
        (lambda: Recurrence([1, 0, 1], [1, 2]), "three values needed for N = 3, two given"),
        (lambda: Recurrence.lagged([0.5, 1]), "not exact"),
        (lambda: term(FIBONACCI, 1.5), "whole number"),
        (lambda: term(FIBONACCI, 10**1000 + 1), "at most 10\\^1000"),
        (lambda: term(FIBONACCI, 5, modulus=0), "1 or more"),
        (lambda: term(FIBONACCI, 5, method="magic"), "no method 'magic'"),
    ],
)
def test_bad_arguments_name_their_cause(make, message):
    with pytest.raises(KappaError, match=message):
        make()


@pytest.mark.parametrize(
    "value", [mpz(10) ** 1_200_000, -(mpz(7) ** 2_000_000) + 1], ids=["ten", "seven"]
)
def test_long_numbers_are_converted_in_pieces(value):
    assert text_of(value) == value.digits()


def test_the_public_api_keeps_its_names():
    released = {"KappaError", "Recurrence", "Summary", "d_term", "kappa", "term", "term_summary"}
    assert released <= set(engine.__all__)


def test_a_term_within_the_limit_is_not_refused_on_its_estimate():
    assert term(FIBONACCI, 100, max_digits=21) == fib(100)
    assert term(Recurrence([0, 2], [0, 1]), 10**100) == 0
    with pytest.raises(TooLargeError):
        term(FIBONACCI, 100, max_digits=20)


def test_a_polynomial_of_high_degree_at_a_far_index():
    rule = [-((-1) ** u) * comb(41, u) for u in range(1, 42)]
    assert term(Recurrence(rule, [k**40 for k in range(41)]), 7 - 10**1000) == (7 - 10**1000) ** 40


@pytest.mark.parametrize("method", ["iteration", "floor", "roots"])
def test_a_method_that_cannot_finish_points_to_kappa(method):
    with pytest.raises(KappaError, match="use the kappa method"):
        term(FIBONACCI, 10**100, method=method, modulus=7)
