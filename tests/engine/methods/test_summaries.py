from fractions import Fraction

import pytest
from flint import arb
from gmpy2 import mpq, mpz
from hypothesis import given, settings
from hypothesis import strategies as st

from kappa_tui.engine import Recurrence, term, term_summary
from kappa_tui.engine.arithmetic.summary import summarise
from kappa_tui.engine.methods import far_terms
from kappa_tui.engine.methods.enclosures import by_powering
from tests.engine.table_rows import page, stream
from tests.oracle import ends, families, fields, plain, sequences

FIBONACCI = Recurrence.lagged([0, 1])
EXAMPLE_2 = Recurrence.lagged([0, 1, 2])


@pytest.mark.parametrize(
    ("recurrence", "n", "digits", "leading", "trailing"),
    [
        (EXAMPLE_2, 10**5, 16601, "346294792842191149", "593329721732160669"),
        (FIBONACCI, 10**9, 208987640, "795231787455468346", "172326981560546875"),
        (EXAMPLE_2, 10**18, 166006931514962301, "130198270932697620", "112297887033111215"),
    ],
)
def test_known_far_terms(recurrence, n, digits, leading, trailing):
    summary = term_summary(recurrence, n)
    assert (summary.digits, summary.leading, summary.trailing) == (digits, leading, trailing)


@given(sequences, st.integers(-200, 200) | st.integers(-40_000, 40_000))
def test_a_summary_matches_the_exact_value(recurrence, n):
    summary, expected = term_summary(recurrence, n), ends(term(recurrence, n))
    assert fields(summary)[:2] == expected[:2]
    assert summary.leading.rstrip("0") == expected[2].rstrip("0")
    assert summary.trailing == expected[3] or not summary.integer


@given(families(), st.integers(-300_000, 300_000))
def test_balls_and_residues_alone_get_the_family_right(recurrence, n):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(far_terms, "_LAST_RESORT_BITS", 0)
        assert fields(term_summary(recurrence, n)) == ends(term(recurrence, n))


@settings(max_examples=40)
@given(sequences, st.sampled_from([1, -1]), st.integers(2**65, 10**40))
def test_the_dominant_roots_agree_with_the_power_in_the_ring(recurrence, sign, size):
    by_roots = far_terms.summaries(recurrence, sign * size, 3)
    in_the_ring = far_terms.summaries(recurrence, sign * size, 3, by_powering)
    for one, other in zip(by_roots, in_the_ring, strict=True):
        assert one == other or not (one.certified and other.certified)


@pytest.mark.parametrize("order", [2, 3, 5, 10, 11, 101])
@pytest.mark.parametrize(
    "n", [10**100, -(10**100), 10**1000, -(10**1000)], ids=["e100", "-e100", "e1000", "-e1000"]
)
def test_the_family_is_certified_at_any_index(order, n):
    summary = term_summary(Recurrence.lagged(range(order)), n)
    assert summary.certified
    assert summary.digits > 10**90
    assert len(summary.leading) == len(summary.trailing) == 18


def test_fibonacci_is_symmetric_up_to_sign():
    ahead, behind = (term_summary(FIBONACCI, n) for n in (10**100, -(10**100)))
    assert fields(behind) == (-1, *fields(ahead)[1:])


def test_alpha_can_cancel_the_dominant_root():
    periodic = Recurrence.lagged([1, 1, 0, -1, -1])
    found = far_terms.summaries(periodic, 6 * 10**500, 6)
    assert [summary.value for summary in found] == [1, 1, 0, -1, -1, 0]
    powers_of_two = Recurrence([5, -6], [1, 2])
    assert term_summary(powers_of_two, 10**30) == term_summary(Recurrence([2], [1]), 10**30)


@pytest.mark.parametrize(
    ("recurrence", "n"),
    [
        (Recurrence([0, 4], [2, 0]), 10**50 + 1),
        (Recurrence([2, -2], [0, 1]), 10**50),
        (Recurrence([3, -3], [0, 1]), 6 * 10**50),
    ],
)
def test_a_far_zero_is_proved(recurrence, n):
    assert term_summary(recurrence, n).value == 0


def test_a_digit_boundary_is_certified_near_and_far():
    nines = Recurrence([11, -10], [0, 9])
    assert fields(term_summary(nines, 50_000)) == (1, 49_999, "9" * 18, "9" * 18)
    assert fields(term_summary(nines, 10**30)) == (1, 10**30 - 1, "9" * 18, "9" * 18)


def test_a_far_fraction_has_a_front_and_no_back():
    halves = Recurrence.lagged([0, Fraction(1, 2)])
    assert fields(term_summary(halves, 10**9)) == (1, 208987639, "397615893727734173", None)
    assert term_summary(halves, 3 * 10**20).integer


@given(st.integers(0, 3000), st.integers(-2, 2), st.sampled_from([1, 3, 10**25, 7**900]))
def test_exact_numbers_next_to_a_power_of_ten(exponent, nudge, divisor):
    value = mpq(mpz(10) ** exponent + nudge, divisor)
    value = value.numerator if value.denominator == 1 else value
    assert fields(summarise(value)) == ends(value)


@given(sequences, st.integers(-40, 40))
def test_pages_and_streams_hold_the_same_rows(recurrence, first):
    unit = Recurrence(
        recurrence.coefficients, [0] * (recurrence.order - 1) + [1], 1 - recurrence.order
    )
    rows = zip(page(recurrence, first, 4), stream(recurrence, first, first + 3), strict=True)
    for n, (summarised, row) in enumerate(rows, first):
        assert (row.n, *row.cells) == (n, plain(recurrence, n), plain(unit, n - 1), plain(unit, n))
        assert summarised.cells == tuple(map(summarise, row.cells))


def test_a_page_marks_terms_that_have_no_residue():
    rows = page(Recurrence([1, 2], [0, 1]), -1, 5, modulus=4)
    assert [row.a and row.a.value for row in rows] == [None, 0, 1, 1, 3]


@pytest.mark.parametrize("rule", [(2, 1, -2, -1), (3, 0, -4), (5, -6, -4, 8), (5, -8, 4)], ids=str)
def test_a_repeated_dominant_root_is_certified_far_out(rule):
    recurrence = Recurrence(rule, [0] * (len(rule) - 1) + [1])
    by_roots = far_terms.summaries(recurrence, 10**60, 2)
    assert by_roots == far_terms.summaries(recurrence, 10**60, 2, by_powering)
    assert all(summary.certified for summary in [*by_roots, term_summary(recurrence, 10**1000)])


def test_a_far_term_beside_twice_a_power_of_ten_has_its_digits():
    summary = term_summary(Recurrence([11, -10], [1, 19]), 10**30)  # 2·10^n − 1
    assert (summary.exponent, summary.leading) == (10**30, "1" + "9" * 17)


def test_a_needlessly_long_rule_loses_no_digits(monkeypatch):
    monkeypatch.setattr(far_terms, "_LAST_RESORT_BITS", 0)
    weights = [11, -10, *[0] * 997, 1, -11, 10]  # The rule of 10^n − 1, times 1 − x^1000.
    padded = Recurrence(weights, [mpz(10) ** n - 1 for n in range(len(weights))])
    (summary,) = far_terms.summaries(padded, 15_000, 1)
    assert (summary.digits, summary.leading) == (15_000, "9" * 18)


def test_a_retry_with_a_worse_ball_keeps_the_sign():
    def worsening(_sequence, _first, _count, effort):
        return [arb(100, 50 * effort)]

    (summary,) = far_terms.summaries(FIBONACCI, 10**30, 1, worsening)
    assert (summary.sign, summary.certified) == (1, False)
