"""Expressions that have no rule, in each command and in the app. The values come from PARI/GP."""

import pytest

from tests.ui.driving import SMALL, opened, shown, until

PRODUCT = "--rule 'a(n) = a(n-1)*a(n-2), a(0) = -2, a(1) = 3'"
LONG_FIRST_TERM = "--rule 'a(0) = 2^1100000, a(1) = 1, a(n) = 1000a(n-1) for n >= 2'"


@pytest.mark.parametrize(
    ("arguments", "value"),
    [
        ("7 --of 'gcd(a(n), a(n+1))'", "5"),
        ("30 -N 2 --of 'a(n)/phi^n' --decimal 12", "0.447213595500"),
        ("100 --of 'log(a(n))/n' --decimal 8", "0.37870589"),
        ("7 --of 'a(n^2)'", "95638798"),
        ("5 --of 'sum(1/a(k), k = 1..n)'", "38/15"),
        ("5 --of 'sum(1/a(k), k = 1..n)' --mod 7", "3"),
        ("10 --of 'product(a(k), k = 1..n)'", "44352000"),
        ("55 --of 'isprime(a(n))'", "1"),
        ("5000 --of 'root(a(n), n)' --decimal 15", "1.465467496532548"),
        ("10^6 --of 'gcd(a(n), a(n+5) + 1)'", "3"),
        ("10^6 --of 'ln(a(n))/n' --decimal 40", "0.3822447319199619912154962277100184931326"),
        ("10^100 --of 'ln(a(n))/n' --decimal 20", "0.38224508584003564133"),
        ("10^50 --of 'a(n^2) + n' --mod 1000003", "789329"),
        ("3000 --of 'sum(1/a(k), k = 1..n)' --decimal 30", "2.986496583928193351260656104613"),
        ("2000 --of 'floor(phi^n) - Lucas(n)'", "-1"),
        (f"3 {PRODUCT} --of 'a(n) + 1'", "-17"),
        (f"100 {PRODUCT} --of 'ln(abs(a(n)))/phi^n' --decimal 6", "0.682896"),
        (f"0 {LONG_FIRST_TERM} --of 'ln(a(n))' --decimal 5", "762461.89862"),
        ("0 --of 'cos(n)*(-1/4)' --decimal 1", "-0.3"),
    ],
)
def test_a_value_is_computed_directly(run, arguments, value):
    result = run(f"term {arguments}")
    assert (result.status, result.out) == (0, value + "\n")
    assert "computed directly" in result.err


def test_an_irrational_value_is_rounded_and_says_so(run):
    result = run("term 2 --of 'exp(-10n)' --format json")
    assert result.json == {"n": "2", "value": "0.00000000206115362244", "rounded": True}
    assert "rounded to 20 places" in result.err


@pytest.mark.parametrize(
    ("arguments", "is_rounded"),
    [
        ("", False),
        ("--of 'log2(n)'", False),
        ("--of 'a(n+1)/a(n)'", False),
        ("--of 'a(n+1)/a(n)' --decimal 3", True),
        ("--of 'sum(1/k, k = 1..n)' --decimal 0", True),
        ("--rule 'a(0) = 2, a(n) = n*a(n-1) + 1'", False),
        ("--rule 'a(0) = 2, a(n) = a(n-1)/n + 1' --decimal 3", True),
        ("--rule 'a(0) = 1, a(n) = sqrt(a(n-1) + 1)'", True),
    ],
)
def test_json_says_whether_a_term_is_rounded(run, arguments, is_rounded):
    assert run(f"term 8 {arguments} --format json").json["rounded"] is is_rounded


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("10^100 --of 'gcd(a(n), a(n+1))'", "out of reach at n = 10^100"),
        ("10^100 --of 'sum(1/k, k = 1..n)'", "out of reach"),
        ("10^100 --of 'exp(n)'", "out of reach"),
        ("3 --of 'floor(sqrt(n)*sqrt(n))'", "undecided"),
        ("2 --of 'sqrt(n)^2/4' --decimal 0", "undecided"),
        ("7 --of 'isprime(10^999 + n)'", "probably prime"),
        ("1 --of 'sqrt(n - 2)'", "not real"),
        ("3 --of 'ln(n)' --mod 7", "no residue"),
        ("0 --of 'ln(n)'", "undefined"),
        ("100 --of 'n!' --max-digits 100", "158 digits"),
        ("3 --of 'ln(n) + foo(n)'", "foo has no rule here"),
        ("3 --of 'ln(n) + sum(k*x, k = 1..n)'", "'x' has no value"),
        ("3 --of 'ln(n) + lcm(n)'", "two or more arguments"),
        ("3 --of 'a(n)/0'", "divides by zero"),
    ],
)
def test_no_value_is_given_without_its_cause(run, arguments, cause):
    result = run(f"term {arguments}")
    assert (result.status, result.out) == (2, "")
    assert cause in result.err


def test_a_table_tells_exact_from_rounded_undefined_and_missing(run):
    result = run("table -1 2 --column 'ln(n)' --format json")
    assert [row["ln(n)"] for row in result.json] == ["not real", None, "0", "0.693147180560"]
    assert "values with a point are rounded" in result.err
    assert run("table 2 2 --column 'ln(n)'").out.split()[-1] == "≈0.693147180560"
    assert run("table 2 2 --column 'ln(n)' --format csv --decimal 3").out.endswith(",0.693\n")
    assert "not real" in run("table -1 2 --column 'ln(n)' --format latex").out


def test_far_rows_are_out_of_reach_with_one_explanation(run):
    result = run("table 10^100 10^100+99 --column 'gcd(a(n), a(n+1))'")
    assert result.out.count("out of reach") == 100
    assert result.err.count("out of reach") == 1


def test_a_search_says_how_far_it_went(run):
    result = run("find 5 --of 'gcd(a(n), a(n+1))' --format json")
    assert result.json["indices"][:4] == ["7", "38", "69", "131"]
    assert result.json["searched_to"] == result.json["indices"][-1]
    assert not result.json["complete"]
    assert run("find --above 3 --of 'ln(n)'").out == "21\n"


def test_a_search_stops_before_a_value_that_it_cannot_judge(run):
    assert run("find 2 --of 'sqrt(n)^2' --format json").json["searched_to"] == "1"


def test_formulas_says_what_works_without_a_rule(run):
    result = run("formulas --of 'gcd(a(n), a(n+1))'")
    assert result.status == 2
    assert "not known to obey a linear rule" in result.err
    assert "term --of" in result.err


async def test_the_app_says_why_the_cell_at_the_cursor_has_no_value():
    async with opened(SMALL, columns=("gcd(a(n), a(n+1))",), n=10**100) as (pilot, explorer):
        await until(
            pilot, lambda: "out of reach: it has no known rule" in shown(explorer.deck.table)
        )


@pytest.mark.parametrize("name", ["log", "sign", "exp", "root", "e"])
def test_a_sequence_with_the_name_of_a_function_stays_the_users(run, name):
    rule = f"--rule '{name}(n) = 2*{name}(n-1) + 1, {name}(0) = 1'"
    assert run(f"term 4 {rule} --of '{name}(2n)'").out == "511\n"
    direct = run(f"term 4 {rule} --of '{name}(n^2) + isprime({name}(n))' --mod 1000")
    assert (direct.out, "logarithm" in direct.err) == ("72\n", False)
    assert run(f"prove '{name}(m+n) + 1 = 2^m*({name}(n) + 1)' {rule}").status == 0


def test_a_constant_called_e_stays_the_users(run):
    rule = "--rule 'a(n) = e*a(n-1), a(0) = 1, e = 3'"
    assert run(f"term 4 {rule} --of 'e^n - a(n) + e'").out == "3\n"
    assert run(f"term 4 {rule} --of 'ln(e^n)' --decimal 4").out == "4.3944\n"


def test_a_note_that_columns_share_is_given_once(run):
    result = run("table 1 2 --column 'log(n)' --column 'log(a(n))/log(2)'")
    assert result.err.count("natural logarithm") == 1
