"""Reading rules that are iterated: cases that overlap, solving, and what is not a label."""

from math import comb

import pytest

from kappa_tui.engine import term
from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.questions.direct_columns.iterated import IteratedValues
from kappa_tui.jobs.memory import current_limits
from kappa_tui.reading.definitions.initial_values import Given
from kappa_tui.reading.iteration.columns import expression_column, rule_column
from kappa_tui.reading.iteration.reader import read_linear
from kappa_tui.reading.iteration.refusal import OnlyIteratedError

FACTORIAL = "a(0) = 1, a(n) = n*a(n-1)"


def rule_of(text):
    with pytest.raises(OnlyIteratedError) as caught:
        read_linear(text, Given())
    return caught.value.rule


def terms(text, indices, modulus=None):
    values = IteratedValues(rule_column(rule_of(text), text), current_limits(None), modulus)
    return [values.in_full(n, None) for n in indices]


@pytest.mark.parametrize(
    ("rest", "reason"),
    [
        (" for n >= 1, a(n) = n + a(n-1) for n >= 50", r"contradicts .* at a\(50\)"),
        (" for n >= 1, a(n) = n*a(n-1) + 1 for n >= 50000", r"overlaps .* at a\(50000\)"),
        (" for 1 <= n <= 5, a(n) = a(n-1)^2 for 5 <= n <= 90", r"contradicts .* at a\(5\)"),
        (", a(50n) = 3", r"contradicts .* at a\(50\)"),
        (" for n >= 1, a(50) = 3", r"contradicts the value of a\(50\)"),
    ],
)
def test_neither_of_two_statements_for_a_term_is_preferred(rest, reason):
    with pytest.raises(KappaError, match=reason):
        read_linear(FACTORIAL + rest, Given())


@pytest.mark.parametrize("n", [50, 50000])
def test_a_late_value_that_replaces_the_rule_is_noted(n):
    (note,) = rule_of(f"{FACTORIAL}, a({n}) = 3").notes
    assert f"the given values stand, though a({n})" in note


def test_a_term_that_divides_is_not_solved_as_zero():
    assert terms("a(0) = 1, (n-3)/a(n) = a(n-1)", [1, 3]) == [-2, None]


def test_an_operand_in_brackets_is_no_label():
    assert terms("a(n) = n*a(n-1), a(2) = (1)", [4]) == [12]
    assert terms("a(0) = 1, a(n) = n*a(n-1) + (1)", [3]) == [16]


def test_an_endless_binomial_sum_ends_at_the_edge_of_the_triangle():
    reading = read_linear("a(n) = Sum_{k>=0} binomial(n-k,k)", Given())
    assert term(reading.definition.recurrence, 9) == sum(comb(9 - k, k) for k in range(10))
    assert "Pascal's triangle" in reading.notes[0]
    assert terms("a(n) = Sum_{k>=0} binomial(n,k)^3", range(5)) == [1, 2, 10, 56, 346]


@pytest.mark.parametrize("text", ["a(n) = F(n^2)", "F(n^2)"])
def test_a_published_sequence_at_any_index_is_a_formula(text):
    assert terms(text, range(5)) == [0, 1, 3, 34, 987]


@pytest.mark.parametrize(
    ("text", "expression", "value"),
    [
        ("M = [1,2;3,4], a(n) = n!*(M^n)[1,1]", "(M^n)[1,2]", 54),
        ("v(n+1) = v(n)*[n,2;3,4], v(0) = [1,1]", "v(n)*[1,2;0,1]*[0;1]", 2 * 132 + 162),
    ],
)
def test_an_expression_knows_the_matrices_and_the_rows_of_its_rule(text, expression, value):
    column = expression_column(rule_of(text), expression)
    assert IteratedValues(column, current_limits(None), None).in_full(3, None) == value


def test_a_matrix_power_that_cannot_be_held_is_refused_early():
    assert terms("a(n) = ([1,1;0,1]^(2^n))[1,2]", [200]) == [2**200]
    with pytest.raises(KappaError, match="too long"):
        terms("a(n) = ([1,2;3,4]^(2^n))[1,1]", [200])


@pytest.mark.parametrize(
    ("text", "ending"),
    [
        ("a(n) = Sum_{k>=0} k^n/2^k", "as in Sum_{k=0..n}"),
        ("M = [1,2;3,4], a(n) = (M^n .* M)[1,1]", "as in M[1,2]^n"),
        ("A = np.array([[1,2],[3,4]]), a(n) = trace(A**n)", "MatrixPower[M, n]"),
        ("a(n) = MatrixPower[{{1,2},{3,4}}, n]*{{1,0},{0,1}}", "a dot in Mathematica"),
    ],
)
def test_a_refusal_ends_with_a_step_that_fits(text, ending):
    with pytest.raises(KappaError) as caught:
        read_linear(text, Given())
    assert str(caught.value).endswith(ending)
