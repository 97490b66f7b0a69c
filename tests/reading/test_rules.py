import re
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from kappa_tui.engine import KappaError, term
from kappa_tui.reading.rules import parse_rule, rule_text
from tests.oracle import rules, whole


@pytest.mark.parametrize(
    ("text", "coefficients"),
    [
        ("a(n)=a(n-1)+a(n-3)", (1, 0, 1)),
        ("a[n] = a[n-1] + a[n-3]", (1, 0, 1)),
        ("a_n = a_{n-1} + a_{n-3}", (1, 0, 1)),
        ("aₙ = aₙ₋₁ + aₙ₋₃", (1, 0, 1)),
        ("a(n) = a(n−1) + a(n−3).", (1, 0, 1)),
        ("F(n+2) = F(n+1) + F(n)", (1, 1)),
        ("a(n) = 2a(n-1)", (2,)),
        ("a(n) = 2*a(n-1)", (2,)),
        ("fib(k) - fib(k-1) = fib(k-2)", (1, 1)),
        ("2x_n = -(x_(n-1) + 3x_(n-2))/2", (Fraction(-1, 4), Fraction(-3, 4))),
        ("a(n) = 0.5 a(n-1) + 2^3 a(n-2)", (Fraction(1, 2), 8)),
        ("1, 0, 1", (1, 0, 1)),
    ],
)
def test_rules_as_people_write_them(text, coefficients):
    rule = parse_rule(text)
    assert (rule.coefficients, rule.forcing) == (coefficients, ())


@pytest.mark.parametrize("offset", [0, 1, -7])
def test_a_polynomial_in_n_raises_the_order(offset):
    sequence = parse_rule("a(n+1) = 2a(n) + 3n² - (n+1)(n-2)/2").sequence([5], offset)
    value = 5
    for n in range(offset, 30):
        assert term(sequence, n) == value
        value = 2 * value + 3 * n**2 - (n + 1) * (n - 2) // 2


def test_a_polynomial_alone_needs_no_initial_value():
    assert term(parse_rule("a(n) = n^2").sequence([]), 12) == 144


@pytest.mark.parametrize(
    ("text", "part"),
    [
        ("a(n) = a(n-3) + a(n-1)*a(n-2)", "'a(n-1)*a(n-2)' multiplies terms"),
        ("a(n) = 1 + n*a(n-1)", "'n*a(n-1)' has a coefficient that depends on n"),
        ("a(n) = a(n-1)^2 + 1", "'a(n-1)^2' is a power of a term"),
        ("a(n) = a(n-1) + 2^n", "'2^n' is not a polynomial"),
        ("a(n) = 1/a(n-1)", "'1/a(n-1)' divides"),
        ("a(n) = a(n/2) + 1", "'a(n/2)' needs an index"),
        ("a(n) = a(n-1) + b(n-2)", "'b' is neither"),
        ("a(n) = a(n-1) + sqrt(n)", "'sqrt' is neither"),
        ("a_n = a_n-1 + a_n-3", "'a_n' is ambiguous"),
        ("a(n) = a(n-1), a(0) = 1", "initial values"),
        ("a(n) = a(n-1) +", "unfinished"),
        ("a(n-1) + a(n-2)", "an equation"),
        ("a(n) = a(n)", "cancel out"),
        ("a(n) = a(n-10^9)", "at most 10,000"),
        ("a(n) = 9^9^9^9 a(n-1)", "million digits"),
        ("a(n) = " + "(" * 60 + "a(n-1)" + ")" * 60, "50 deep"),
    ],
    ids=lambda text: text[:30],
)
def test_a_message_points_at_the_offending_part(text, part):
    with pytest.raises(KappaError, match=re.escape(part)):
        parse_rule(text)


@given(rules())
def test_a_written_rule_reads_back(recurrence):
    assert parse_rule(rule_text(recurrence.coefficients)).coefficients == recurrence.coefficients


@given(rules(weights=whole))
def test_a_written_product_rule_reads_back(recurrence):
    text = rule_text(recurrence.coefficients, product=True)
    assert parse_rule(text, product=True).coefficients == recurrence.coefficients
    assert parse_rule("aₙ = aₙ₋₁² / aₙ₋₂", product=True).coefficients == (2, -1)


PIECES = ["a(n)", "a(n-1)", "a_{n+2}", "a", "n", *"=+-*/^()[]_.,²ₙ½ 0129", "99", "e"]


@settings(max_examples=400)
@given(st.lists(st.sampled_from(PIECES), max_size=12).map("".join) | st.text(max_size=8))
def test_any_rule_gives_a_value_or_a_clean_error(text):
    try:
        assert parse_rule("a(n) = " + text).order >= 0
    except KappaError as error:
        assert str(error).isprintable()  # noqa: PT017
