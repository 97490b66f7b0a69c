"""The power of the companion matrix, against plain iteration."""

from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st

from kappa_tui.engine import Recurrence, term
from kappa_tui.engine.basics.errors import KappaError, LimitError, NotApplicableError
from kappa_tui.engine.basics.limits import Limits
from kappa_tui.engine.methods.matrix import by_matrix
from kappa_tui.engine.questions.routes import Route
from kappa_tui.engine.reports.compare.attempts import attempt
from kappa_tui.engine.reports.compare.scaling import scaling
from kappa_tui.engine.sequences.starts import Irregular
from kappa_tui.writing.compare.savings import savings_lines
from tests.oracle import plain, rules

FIBONACCI = Recurrence.lagged([0, 1])


@given(rules(), st.integers(-40, 80))
def test_any_rule_at_any_index(recurrence, n):
    assert term(recurrence, n, method="matrix") == plain(recurrence, n)


@given(rules(), st.integers(-40, 80), st.sampled_from([1, 2, 77, 2**63 - 25, 2**63, 91**20]))
def test_a_residue_is_given_or_refused_as_by_iteration(recurrence, n, modulus):
    try:
        expected = term(recurrence, n, method="iteration", modulus=modulus)
    except KappaError:
        with pytest.raises(KappaError):
            term(recurrence, n, method="matrix", modulus=modulus)
    else:
        assert term(recurrence, n, method="matrix", modulus=modulus) == expected


def test_a_far_residue_needs_no_whole_term():
    # The last digits of the Fibonacci numbers have the period 60, and 10^2000 leaves 40.
    assert term(FIBONACCI, 10**2000, method="matrix", modulus=10) == plain(FIBONACCI, 40) % 10


def test_an_irregular_start():
    sequence = Irregular(Recurrence([2], [1], 1), [5])
    assert [term(sequence, n, method="matrix") for n in range(4)] == [5, 1, 2, 4]


@pytest.mark.parametrize("modulus", [None, 1000, 10**9 + 7])
def test_a_product_rule(modulus):
    terms = [2, 3]
    while len(terms) < 15:
        terms.append(terms[-1] * terms[-2])
    value = term(Recurrence([1, 1], [2, 3], product=True), 14, method="matrix", modulus=modulus)
    assert value == (terms[14] % modulus if modulus else terms[14])


def test_a_cancelled_root_does_not_make_the_entries_grow():
    assert term(Recurrence([3, -2], [1, 1]), 10**100, method="matrix") == 1


def test_the_operations_are_counted():
    tally = Counter()
    by_matrix(Recurrence.lagged([0, 1, 2]), 0b10110, tally=tally)
    assert tally == {
        "squaring": 4,
        "vector product": 3,
        "schoolbook product": 4 * 27 + 3 * 9,
    }


def test_too_high_an_order_is_refused():
    with pytest.raises(NotApplicableError, match="at most 1,000"):
        term(Recurrence.lagged([1] * 1001), 5, method="matrix", modulus=7)


@pytest.mark.parametrize("modulus", [None, 10**3000])
def test_matrices_that_would_not_fit_are_refused_though_the_term_would(modulus):
    request, limits = (Recurrence.lagged([1] * 300), 10**6, modulus), Limits(memory=10**8)
    Route("kappa", *request).check(limits)
    with pytest.raises(LimitError, match="300 by 300 matrix need about"):
        Route("matrix", *request).value(limits)
    *_, last = attempt("matrix", *request, 5, limits)
    assert (last.fingerprint, "of memory" in last.reason) == (None, True)


def test_the_savings_are_tabulated_for_each_order():
    lines = savings_lines(scaling([2, 10], 16, patience=0), 80)
    assert [str(line).split()[:3] for line in lines[-2:]] == [
        ["2", "36", "18"],
        ["10", "4,100", "410"],
    ]
