"""Terms, columns and searches at the edges of the algebra: gaps, signs, names and long rules."""

import pytest

from kappa_tui.reading.definitions.initial_values import Given
from kappa_tui.reading.definitions.reader import read_definition

COUPLED = "--rule 'b(n) = a(n-1)+2b(n-1), a(n) = b(n-1), a(0)=0, b(0)=1'"
FIVE_PERIODS = "--rule 'a(n) = (n mod 5)+(n mod 7)+(n mod 11)+(n mod 13)+(n mod 17)'"
HALVING = "--rule 'a(n)=a(n-1)^2/a(n-2), a(0)=1024, a(1)=512' --mod 2"


@pytest.mark.parametrize(
    ("arguments", "value"),
    [
        ("5 --rule 'a(n) = binomial(n-1,n)'", "0"),
        ("0 --rule 'a(n) = binomial(n-1,n)'", "1"),
        ("7 --rule 'a(n) = irem((-1)^n, 2)'", "-1"),
        ("7 --of 'abs(n*(-1)^n)'", "7"),
        ("7 --of 'roundaway(1-n/2) + 10roundeven(1-n/2)'", "-23"),
        ("3 --of 'sum(sum(k, k=0..k), k=0..n)'", "10"),
        ("5 --of '0^(5-n)'", "1"),
        ("104 --of '(n mod 5)*(n mod 7)'", "24"),
        ("20 --of '((n mod 3) + 1)^floor(n/2)'", str(3**10)),
        ("50 --rule 'a(n+2) = a(n+1) + binomial(3, n), a(1) = 0'", "8"),
        ("101 --of '1/(n mod 2)'", "1"),
        ("-5 --of '(n^2-1)/(n-1)'", "-4"),
        ("1 --rule 'a(n) = (n^2-1)/(n-1)'", "2"),
        (f"5 {COUPLED} --of a", "29"),
        (f"5 {COUPLED}", "70"),
        (f"5 {COUPLED} --decimal 1", "70.0"),
        ("-10^50 -N 2 --of 'a(n+1)/a(n)' --decimal 10", "-0.6180339887"),
    ],
)
def test_a_term(run, arguments, value):
    assert run(f"term {arguments}").out == f"{value}\n"


@pytest.mark.parametrize(
    "arguments",
    [
        "0 -N 2 --of '1/(1+1/a(n))'",
        "0 -N 2 --of '1/(1+1/a(n))' --decimal 3",
        "0 -N 2 --of '(1/a(n))^0'",
        "100 --of '0^(5-n)'",
        "1 --of 'a((n^2-1)/(n-1))'",
        "10^50 --of '1/(n mod 2)'",
        "1 --of '(n^2-1)/(n-1)'",
        "1 --of '(n^2-1)/(n-1)' --mod 7",
        "10^30 --of '(n-10^30)^2/(n-10^30)'",
    ],
)
def test_a_term_is_undefined_where_a_part_is(run, arguments):
    result = run(f"term {arguments}")
    assert (result.status, result.out) == (2, "")
    assert "undefined" in result.err


def test_a_table_leaves_a_gap_empty(run):
    rows = run("table 0 2 --column '(n^2-1)/(n-1)' --format json").json
    assert [row["(n^2-1)/(n-1)"] for row in rows] == ["1", None, "3"]


def test_a_far_negative_quotient_is_shown_in_decimals(run):
    assert "0.618033" in run("table -10^50 -10^50 -N 2 --column 'a(n+1)/a(n)'").out


def test_a_definition_with_a_gap_gets_a_note_or_is_refused(run):
    assert "0/0 at n = 1" in run("term 3 --rule 'a(n) = (n^2-1)/(n-1)'").err
    assert "is cancelled" in run("term 1 --rule 'a(n) = a(n-1)^2/a(n-1), a(0) = 0'").err
    assert "divides by zero at n = 6" in run("term 3 --rule 'a(n) = 0^(5-n)'").err
    assert "divides by zero at n = 2" in run("term 3 --rule 'a(n) = 1/(n mod 2)' --offset 1").err


def test_a_formula_among_coupled_rules_is_given_no_start_values(run):
    assert run("term 3 --rule 'a(n) = a(n-1) + b(n-1), b(n) = 5n'").out == "16\n"
    assert run("term 5 --rule 'a(n) = b(n-2), b(n) = 2^n'").out == "8\n"


def test_the_name_a_is_the_users_own_in_every_command(run):
    assert run(f"formulas {COUPLED} --of a -n 5 --format json").json["summary"]["leading"] == "29"
    assert run(f"find 29 {COUPLED} --of a").out == "5\n"
    assert run(f"find 29 {COUPLED}").out == "4\n"


@pytest.mark.parametrize(
    ("arguments", "indices", "complete"),
    [
        (f"1 {HALVING}", ["10"], True),
        ("2 --rule 'a(n)=a(n-1)^2/a(n-2), a(0)=81, a(1)=27' --mod 3", [], False),
        ("0 --rule 'a(n)=a(n-1)/a(n-2), a(0)=2, a(1)=3' --mod 7", [], True),
        ("1 --rule 'a(n)=a(n-1)^2/a(n-2), a(0)=1024, a(1)=512'", ["10"], False),
        ("1/16 --rule 'a(n)=a(n-1)^2, a(0)=1/2'", ["2"], False),
        ("2 --coeffs 1 --alpha 1,1,1,2 --mod 5", ["3"], True),
        ("0 --coeffs 1/2 --alpha 1024", [], True),
        ("--above 0 --of 'n^4*(9/10)^n/10^4 - 1'", ["15"], True),
        ("3 --rule 'a(n)=2a(n-1)^2, a(0)=1' --mod 4", [], True),
        ("5 --rule 'a(n)=3a(n-1)a(n-2), a(0)=1, a(1)=2' --mod 6", [], True),
        ("0 --of 'n^2/n'", [], True),
        ("2 --of '(n^2-1)/(n-1)'", [], True),
        ("--above 1 --of '(n^2-1)/(n-1)'", ["2"], True),
        ("2 --of '(n^2-1)/(n-1)' --mod 5", ["6"], True),
        ("-2 --of D --offset -9 --above", ["-9"], True),
        ("1 --of D --offset 2", ["2"], True),
        ("10^400 --of 'n^2'", [str(10**200)], True),
    ],
)
def test_a_search(run, arguments, indices, complete):
    answer = run(f"find {arguments} --format json").json
    assert (answer["indices"], answer["complete"]) == (indices, complete)


def test_a_progression_passes_over_a_gap(run):
    assert run("find 1 --of '(n-2)/(n-2)'").out.split()[:4] == ["0", "1", "3", "4"]


def test_a_long_period_is_scanned_to_its_end(run):
    assert run(f"find 48 {FIVE_PERIODS} --format json").json["indices"][0] == "85084"


def test_a_scan_that_is_cut_short_is_not_complete(run, monkeypatch):
    monkeypatch.setattr("kappa_tui.engine.questions.search.scans.MAX_PRODUCTS", 10_000)
    answer = run(f"find 48 {FIVE_PERIODS} --format json").json
    assert (answer["indices"], answer["complete"]) == ([], False)


@pytest.mark.parametrize(
    ("options", "shown"),
    [("--coeffs 0,-2 --alpha 1,3", "(i√2)ⁿ"), ("--coeffs 0,-13 --alpha 1,3", "i√13·C₁")],
)
def test_a_radical_does_not_swallow_what_follows_it(run, options, shown):
    assert shown in run(f"formulas {options}").out


def test_an_option_that_may_be_meant_otherwise_is_refused_or_noted(run):
    rule = "--rule 'a(n) = 2a(n-1)'"
    assert "may be '1500' or '1.500', or separate" in run(f"term 3 {rule} --alpha 1,500").err
    assert "not for 0.5" in run(f"term 3 {rule} --alpha 0,5").err
    assert run(f"term 3 {rule} --alpha '1, 500'").out == "2000\n"
    assert run("term 3 -N 2 --coeffs 1,1 --alpha 1,500").out == "1001\n"
    assert "may be '1500'" in run("term 3 --coeffs 1,1 --alpha '1,500, 2,500'").err
    assert run("term 3 --coeffs 1,1 --alpha 100,200,300").out == "500\n"
    assert run("term 3 --rule 'a(n)=2a(n-1) for n>1, starting 1,3'").out == "12\n"
    assert "replaces the one" in run("term 3 --rule 'a(n) = n, offset 1' --offset 2").err


@pytest.mark.parametrize("order", [700, 10_000])
@pytest.mark.parametrize("style", ["dots", "written out"])
def test_a_long_rule_is_read_up_to_the_limit_on_n(order, style):
    weights = [1 if style == "dots" else 2 + lag % 7 for lag in range(1, order + 1)]
    text = f"a(n) = a(n-1) + ... + a(n-{order})"
    if style != "dots":
        text = "a(n) = " + " + ".join(f"{w}*a(n-{lag})" for lag, w in enumerate(weights, 1))
    sequence = read_definition(text, Given()).definition.recurrence
    assert sequence.coefficients == tuple(weights)
