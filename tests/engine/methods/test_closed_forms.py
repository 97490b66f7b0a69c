from fractions import Fraction

import pytest
from gmpy2 import mpq
from hypothesis import given
from hypothesis import strategies as st

from kappa_tui.engine import KappaError, Recurrence, term
from kappa_tui.engine.arithmetic.rounded import RoundedComplex
from kappa_tui.engine.basics.numbers import to_polynomial
from kappa_tui.engine.reports.formulas import formulas
from kappa_tui.engine.reports.plots import growth, race, rounding_error
from kappa_tui.engine.reports.roots import root_report
from kappa_tui.engine.sequences.generating import denominator, numerator
from kappa_tui.engine.sequences.partial_fractions import partial_fractions
from tests.oracle import families, plain, sequences

REPEATED = st.sampled_from(
    [(2, -1), (4, -4), (4, -5, 2), (0, -2, 0, -1), (2, 1, -2, -1), (3, -3, 1)]
)
with_repeated_roots = REPEATED.flatmap(
    lambda rule: st.lists(st.integers(-9, 9), min_size=len(rule), max_size=len(rule)).map(
        lambda alpha: Recurrence(rule, alpha)
    )
)


@given(sequences | with_repeated_roots, st.integers(-150, 150))
def test_the_sum_over_the_roots_is_exact(recurrence, n):
    assert term(recurrence, n, method="roots") == plain(recurrence, n)


@given(families(orders=[3]), st.integers(-400, 400))
def test_the_chebyshev_form_is_exact(recurrence, n):
    assert term(recurrence, n, method="chebyshev") == plain(recurrence, n)


def test_the_chebyshev_form_is_for_n_3():
    with pytest.raises(KappaError, match="N = 3 alone"):
        term(Recurrence.lagged([0, 1]), 5, method="chebyshev")


@given(sequences | with_repeated_roots)
def test_partial_fractions_add_up(recurrence):
    top, bottom, x = numerator(recurrence), denominator(recurrence), 10**6 + 3
    parts = [
        to_polynomial(above)(x) / to_polynomial(below.coefficients)(x) ** below.multiplicity
        for above, below in partial_fractions(top, bottom)
    ]
    assert sum(parts) == to_polynomial(top)(x) / to_polynomial(bottom)(x)


def as_complex(value):
    return (
        complex(float(value.real), float(value.imag))
        if isinstance(value, RoundedComplex)
        else float(value)
    )


@given(families(orders=[2, 3, 5]) | with_repeated_roots, st.integers(0, 8))
def test_the_explicit_terms_on_the_sheet_give_the_sequence(recurrence, n):
    total = sum(
        (1 + each.paired) * (as_complex(c) * n**k * as_complex(each.base) ** n).real
        for each in formulas(recurrence, n).algebra.terms
        for k, c in enumerate(each.factor)
    )
    assert total == pytest.approx(float(plain(recurrence, n)), rel=1e-5, abs=1e-3)


def test_a_rational_root_gives_exact_terms():
    (only,) = formulas(Recurrence([4, -4], [1, 6]), 0).algebra.terms
    assert (only.root, only.base, only.factor) == (mpq(1, 2), 2, (1, 2))


def test_the_root_report_for_n_3():
    report = root_report(Recurrence.lagged([0, 1, 2]), 19)
    assert (report.roots[0].value, report.growth) == (
        RoundedComplex("0.6823278038280193274", "0"),
        "1.4655712318767680267",
    )
    assert [(root.is_delta, root.needed) for root in report.roots] == [
        (True, True),
        (False, False),
        (False, False),
    ]
    assert (
        root_report(Recurrence.lagged([0, 1, 2]), 19, reciprocal=True).roots[0].value.real
        == report.growth
    )


def test_a_tiny_root_keeps_its_digits():
    (root,) = root_report(Recurrence([3 * 10**40], [1]), 5).roots
    assert Fraction(root.value.real) == Fraction(33333, 10**45)


@pytest.mark.parametrize(
    ("order", "low", "high"), [(2, -99, -20), (4, -9, -3), (5, -1, 0), (6, 2, 4)]
)
def test_the_error_of_delta_alone_dies_out_lingers_or_grows(order, low, high):
    points = rounding_error(Recurrence.lagged(range(order))).points["exact"]
    assert low < max(error for _, error in points[-12:]) < high


def test_doubles_first_fail_at_f_71():
    assert rounding_error(Recurrence.lagged([0, 1])).mark == 71


def test_growth_is_plotted_beyond_the_range_of_floats():
    n, size = growth(Recurrence.lagged([0, 1]), 4096).points["a"][-1]
    assert size == pytest.approx(n * 0.20898764 - 0.34948500)


def test_the_race_times_each_method():
    rounds = race(Recurrence.lagged([0, 1, 2]), None)
    for _ in range(5):
        found = next(rounds).curves
    assert {name: len(points) for name, points in found.points.items()} == {
        "iteration": 5,
        "kappa": 5,
        "floor": 1,  # It holds from n = 8.
    }
