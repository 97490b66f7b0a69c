"""Sums along a line of Pascal's triangle: published ones, their false neighbours, and refusals."""

import json
from math import comb

import pytest

from kappa_tui.engine import Recurrence
from kappa_tui.engine.sequences.definitions import defined
from kappa_tui.reading.grammar.infinity import is_infinite_sum
from kappa_tui.reading.grammar.tree import NoLinearRuleError
from kappa_tui.reading.parsed_questions import ParsedQuestion

COWS = defined(Recurrence.lagged([0, 1, 2]))
FIBONACCI = "sum(binomial(n-k, k), k = 0..floor(n/2))"


def verdict(run, claim):
    """Return the exit status of `prove`, and the n of its counter-example if there is one."""
    result = run(f"prove '{claim}' --format json")
    assert result.out, result.err
    counterexample = json.loads(result.out)["counterexample"]
    return result.status, counterexample and int(counterexample)


@pytest.mark.parametrize(
    "claim",
    [
        "D(n) = sum(binomial(n-2k, k), k = 0..floor(n/3))",
        "A000930(n) = sum(binomial(floor((n+2k-2)/3), k), k = 0..n)",
        "F(n+1) = sum(binomial(n-k, k), k = 0..n)",
        "F(n+1) = sum(binomial(k, n-k), k = 0..n)",
        "F(n+1) = sum(binomial(k, n-k), k = ceiling(n/2)..n)",
        "F(n+1) = sum(binomial(floor((n+k)/2), k), k = 0..n) - F(n)",
        "F(n+1) = sum(binomial((n+k)/2, k)*(1 + (-1)^(n-k))/2, k = 0..n)",
        "F(2n+1) = sum(binomial(n+k, 2k), k = 0..n)",
        "F(2n+1) = sum(binomial(2n-k, k), k = 0..n)",
        "F(n+1) = sum(binomial(n+1, 2k+1)*5^k, k = 0..n)/2^n",
        "F(n+1) - n = sum(binomial(n-k, k), k = 2..floor(n/2)) for n >= 1",
        "F(n+2) = sum(binomial(n-k, k) + binomial(n-k, k-1), k = 0..n) for n >= 2",
        "F(3n) = sum(binomial(n, k)*F(n+k), k = 0..n)",
        "2^(n-1) = sum(binomial(n, 2k), k = 0..n) for n >= 1",
        "2^n = sum(binomial(n, k)*cos(2*pi*(n-k)), k = 0..n)",
        "2^n - n - 1 = sum(binomial(n, k), k = 2..n)",
        "2^(n+1) - 1 = (n+1)*sum(binomial(n, k)/(k+1), k = 0..n)",
        "2^(n-1) = sum(k/n*binomial(n, k), k = 0..n) for n >= 1",
        "n + 1 = sum((-1)^k*binomial(n-k, k)*2^(n-2k), k = 0..floor(n/2))",
        "pell(n+1) = sum(binomial(n-k, k)*2^(n-2k), k = 0..floor(n/2))",
        "(n*Lucas(n) - F(n))/5 = sum(k*binomial(n-k, k), k = 0..n)",
        "Lucas(n) = sum(n/(n-k)*binomial(n-k, k), k = 0..floor(n/2)) for n >= 1",
        "Lucas(n) = n*sum(binomial(n-k, k)/(n-k), k = 0..floor(n/2)) for n >= 1",
        "Lucas(2n+1) = sum((2n+1)/(2k+1)*binomial(n+k, 2k), k = 0..n)",
        "perrin(n) = n*sum(binomial(k, n-2k)/k, k = 1..floor(n/2)) for n >= 1",
    ],
)
def test_a_published_sum_is_proved_and_its_neighbour_refuted(run, claim):
    assert verdict(run, claim) == (0, None)
    # The added binomial is 0 before n = 30, which is far beyond the order of these rules.
    assert verdict(run, f"binomial(n, 30) + {claim}") == (1, 30)


@pytest.mark.parametrize(
    ("claim", "failure"),
    [
        ("F(n+1) = sum(binomial(n-k, k), k = 0..30) for n >= 30", 62),
        ("0 = sum(binomial(n-k, k), k = 25..n)", 50),
        ("1 = sum(binomial(n-39k, k), k = 0..floor(n/40))", 40),
        ("2^n = sum(binomial(n, k), k = 0..n-1) + binomial(n-1, n-1)", 0),
        ("F(n+1) = sum(binomial(n-k, k), k = 0..floor((n-1)/2)) for n >= 1", 2),
        (f"{FIBONACCI} = sum(binomial(n-k, k)*(1 + binomial(k, 20)), k = 0..n)", 40),
    ],
)
def test_a_false_sum_is_refuted_where_it_first_fails(run, claim, failure):
    assert verdict(run, claim) == (1, failure)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("sum(binomial(n-2k, k), k = 0..n)", "negative upper argument"),
        ("sum(binomial(n-k+40, k), k = 0..n+41)", "negative upper argument"),
        ("sum(binomial(k-1, n-k), k = 0..n)", "negative upper argument"),
        ("sum(binomial(n, k), k = 0..floor(n/2))", "stops short"),
        ("sum(binomial(n-k, k), k = 0..floor(n/3) + 100)", "stops short"),
        ("sum(binomial(n-k, k), k = floor(n/50)..n)", "stops short"),
        ("sum(binomial(n-k, k)/(n-k), k = 0..floor(n/2))", "does not cancel"),
        ("sum(n/(n-k)*binomial(n-k, k), k = 0..n)", "reaches 0"),
        ("sum(binomial((n+k)/2, k), k = 0..n)", "not always whole"),
        ("sum(binomial(n-k, k)*2^(n*k), k = 0..n)", "mixes n and k"),
        ("sum(binomial(n-k, k)*binomial(n, k), k = 0..n)", "mixes n and k"),
        ("sum(binomial(n+k, k), k = 0..n)", "has both n and k"),
        ("sum(sum(binomial(n-k-j, j), j = 0..n-k), k = 0..n)", "has both n and k"),
    ],
)
def test_a_sum_with_no_known_rule_gets_none(text, cause):
    question = ParsedQuestion(COWS, text)
    with pytest.raises(NoLinearRuleError, match=cause):
        question.scope.sequence(question.items[0])


def test_a_definition_by_a_sum_reaches_far_terms(run):
    result = run("term 300 --rule 'a(n) = Sum_{k=0..floor(n/4)} binomial(n-2k,2k)'")
    assert int(result.out) == sum(comb(300 - 2 * k, 2 * k) for k in range(76))


@pytest.mark.parametrize(
    ("formula", "limit", "value"),
    [
        ("Sum_{j=0..(n-1)/3} binomial(n-1-3*j, j)", "(n-1)/3", 10),
        ("sum(k, k = 0..n/3)", "n/3", 6),
        ("n + product(k, k = 1..3.5)", "3.5", 16),
    ],
)
def test_an_upper_limit_that_is_a_fraction_is_rounded_down_with_a_note(run, formula, limit, value):
    result = run(f"term 10 --rule 'a(n) = {formula}'")
    assert int(result.out) == value
    assert f"the upper limit '{limit}' is rounded down" in result.err


@pytest.mark.parametrize(
    ("claim", "place", "binomial"),
    [
        ("D(n) = sum(binomial(n-2k, k), k = 0..n)", "n = 1", "binomial(-1, 1)"),
        ("binomial(n-3, 2) = 0", "n = 0", "binomial(-3, 2)"),
        ("D(n) = sum(binomial(n-k, k), k = 0..n)", "n = 2", None),
        ("n + 1 = n*binomial(n-3, 2)", "n = 0", None),
    ],
)
def test_a_refutation_says_if_a_negative_upper_argument_took_part(run, claim, place, binomial):
    result = run(f"prove '{claim}' --ascii")
    text = " ".join(result.out.split())
    assert result.status == 1
    assert f"fails at {place}:" in text
    assert ("negative upper argument" in text) == (binomial is not None)
    assert binomial is None or f"took part: {binomial}." in text


def test_a_true_claim_about_half_a_row_is_only_tested(run):
    result = run("prove '4^n = sum(binomial(2n+1, k), k = 0..n)'")
    assert result.status == 3
    assert "stops short" in " ".join(result.out.split())


@pytest.mark.parametrize(
    ("claim", "last"),
    [
        ("Sum_{k>=0} binomial(n-k, k) = F(n+1)", "floor(n/2)"),
        ("Sum_{k>=0} binomial(k, n-k) = F(n+1)", "n"),
        ("Sum_{k>=0} binomial(n-(N-1)k, k) = D(n)", "floor(n/3)"),
        ("Sum_{j>=0} 2^(n-1-2j)*binomial(n-1-j, j) = Pell(n)", "floor((n-1)/2)"),
        ("Sum_{k>=0} binomial(n+k, 2k) = F(2n+1)", "n"),
        ("Sum_{k>=0} 2^k*binomial(n, 2k+1) = Pell(n)", "floor((n-1)/2)"),
    ],
)
def test_an_endless_sum_ends_at_the_edge_of_the_triangle(run, claim, last):
    result = run(f"prove '{claim}'")
    assert result.status == 0
    assert "edge of Pascal's triangle" in result.err
    assert result.err.split("\n")[0].endswith(f" = {last}")


def test_such_a_sum_is_a_column(run):
    expected = sum(comb(20 - k, k) * 3**k for k in range(11))
    assert run("term 20 --of 'Sum_{k>=0} 3^k*binomial(n-k, k)'").out == f"{expected}\n"


@pytest.mark.parametrize("binomial", ["binomial(n, k)", "binomial(-k-1, k)", "binomial(n/2-k, k)"])
def test_a_binomial_series_stays_endless(binomial):
    question = ParsedQuestion(defined(Recurrence([1], [1])), f"Sum_{{k>=0}} {binomial}/9^k")
    assert is_infinite_sum(question.items[0])
