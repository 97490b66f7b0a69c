import re

import pytest
from gmpy2 import mpq, mpz
from hypothesis import given, settings
from hypothesis import strategies as st

from kappa_tui.engine import Recurrence, term_summary
from kappa_tui.engine.arithmetic.summary import summarise
from kappa_tui.writing.formats.charset import ascii_only
from kappa_tui.writing.formats.numbers import index_text, summary_text
from kappa_tui.writing.rules import equations_line, kappa_form_line, legend, relation_line
from tests.oracle import families
from tests.writing.table_screens import laid_out

EXAMPLE_2 = Recurrence.lagged([0, 1, 2])


@pytest.mark.parametrize(
    ("alpha", "text"),
    [
        ([0, 1, 2, 3], "aₙ = κₙ + κₙ₋₁ + κₙ₋₂"),
        ([1, 1, 1, 1], "aₙ = κₙ₊₁"),
        ([0, 1, 2, 1, 1], "aₙ = κₙ + κₙ₋₁ − κₙ₋₂"),
        ([mpq(-1, 2), 2], "aₙ = −(1/2)κₙ₊₁ + (5/2)κₙ"),
        ([0, 0], "aₙ = 0"),
    ],
)
def test_a_in_kappa_as_in_the_paper(alpha, text):
    assert str(kappa_form_line(Recurrence.lagged(alpha))) == text


def test_the_relation_in_both_character_sets():
    assert str(relation_line(EXAMPLE_2)) == "δ³ = 1 − δ"
    with ascii_only():
        assert str(relation_line(EXAMPLE_2)) == "delta^3 = 1 - delta"


@pytest.mark.parametrize(
    ("n", "text"),
    [
        (-5, "−5"),
        (10**100 + 3, "10^100 + 3"),
        (-(10**100) - 1, "−10^100 − 1"),
        (25 * 10**40, "25*10^40"),
    ],
)
def test_long_indices(n, text):
    assert index_text(n) == text


@given(st.integers(-(10**300), 10**300), st.integers(1, 80))
def test_a_shortened_number_shows_true_ends_and_its_length(value, width):
    text, digits = summary_text(summarise(mpz(value)), width), str(abs(value))
    assert text.startswith("−") == (value < 0)
    if "…" not in text:
        assert text.lstrip("−") == digits
        return
    head, tail, length = re.findall(r"\d+", text)
    assert (digits[: len(head)], digits[-len(tail) :], len(digits)) == (head, tail, int(length))
    assert min(len(head), len(tail)) >= 5
    assert len(text) <= max(width, 17)


def test_an_uncertified_number_says_so():
    undecided = Recurrence([16, -69, 90], [10**n + (n - 10**20) * 3**n for n in range(3)])
    text = summary_text(term_summary(undecided, 10**20), 70)
    assert text.startswith("≈1.00×10^")
    assert "not certified" in text


@pytest.mark.parametrize("width", [66, 76, 136])
@pytest.mark.parametrize(
    "first",
    [0, 90, 10**4, 10**9, 10**18, 10**100, -(10**100), 10**1000 - 20, 3**200],
    ids=index_text,
)
def test_table_rows_fit_and_keep_five_digits_of_each_end(first, width):
    lines = laid_out(EXAMPLE_2, range(first, first + 12), width)
    assert max(map(len, lines)) <= width
    for line in lines:
        assert str(line).count("…") == len(re.findall(r"\d{5}…\d{5}", str(line)))


@settings(max_examples=30)
@given(
    families(orders=(2, 3, 11, 100)),
)
def test_equations_fit_their_panel(recurrence):
    assert max(len(equations_line(recurrence, 76)), len(legend(recurrence, 76))) <= 76


@pytest.mark.parametrize("first", [50, 10**9, 10**100, 10**1000 - 20], ids=index_text)
@pytest.mark.parametrize(
    "sequence",
    [
        Recurrence([mpq(1, 2), mpq(1, 3)], [0, -1]),
        Recurrence([11, -10], [0, 9]),
        Recurrence([1, 1], [2, -3], product=True),
    ],
    ids=["fraction", "boundary", "product"],
)
def test_columns_never_run_together(sequence, first):
    assert max(map(len, laid_out(sequence, range(first, first + 3), 66))) <= 66
