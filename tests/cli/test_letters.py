"""Definitions with letters, from the command line: solved for, or left open."""

import json
import shutil
import subprocess

import pytest

from kappa_tui.cli.dispatch import dispatch
from kappa_tui.engine.algebra.letters.fractions import ExpressionLimitError
from kappa_tui.engine.basics.work_budget import FULL_BUDGET, work_budget
from kappa_tui.reading.definitions.initial_values import Given
from kappa_tui.reading.definitions.reader import read_definition
from kappa_tui.reading.letters.errors import OpenLettersError
from kappa_tui.reading.letters.reader import read_with_letters

RULE = "u(1)=4, u(n+1)=k*u(n)-3"
LOAN = "B(n) = r*B(n-1) - p, B(0) = L"
needs_gp = pytest.mark.skipif(shutil.which("gp") is None, reason="PARI/GP is not installed")


@pytest.fixture
def ask(capsys):
    def run(command, rule):
        status = dispatch([*command.split(), "--no-ascii", "--rule", rule])
        out, err = capsys.readouterr()
        return status, out.strip(), err

    return run


def gp(script):
    done = subprocess.run(["gp", "-qf"], input=script, capture_output=True, text=True, check=True)
    return (done.stdout + done.stderr).strip()


@pytest.mark.parametrize(
    ("rule", "third", "note"),
    [
        (f"{RULE}, u(2)=9, u(3)=24", "24", "k = 3, to fit u(2) and u(3)"),
        (f"{RULE}, u(3)=7, k > 0", "7", "rule out that k is −5/4"),
        (f"{RULE}, u(3)=7, where k is a negative constant. Find k.", "7", "k = −5/4"),
        (f"{RULE}, u(3)=7, where k is an integer", "7", "k = 2"),
        (f"{RULE}, u(3)=7, k = 2, k > 0", "7", ""),
        ("u(1)=2, u(n+1)=pu(n)+q, u(2)=5, u(4)=23, p > 0", "11", "p = 2 and q = 1"),
        ("u(1)=k, u(n+1)=3u(n)+5, sum(u(r), r=1..4)=170", "38", "k = 2"),
        ("u(1)=k, u(n+1)=u(n)+5, u(3)=2u(1)", "20", "k = 10"),
        ("u(n)=a+(n-1)d, u(4)=7, u(7)=13", "5", "a = 1 and d = 2"),
        ("u(n)=a*r^(n-1), u(2)=6, u(5)=48", "12", "not real are left out"),
        ("a(0)=0, a(n)=a(n-1)+k*a(n-2), a(2)=1, a(4)=5", "3", "k = 2"),
        ("a(1)=2, a(n+1)=k(a(n)+2)/a(n), a(4)=2, k<0", "-1", "k = −2"),
        ("u(1)=1, u(n+1)=k*u(n), u(3)=2k^2-4, 0 < k < 3", "4", "k = 2"),
        # k = 0 solves the equation once that is multiplied out.
        ("u(1)=1, u(n+1)=k^2*u(n)/k, u(3)=3u(2)", "9", "k = 3"),
    ],
)
def test_values_fix_a_letter(ask, rule, third, note):
    status, out, err = ask("term 3", rule)
    assert (status, out) == (0, third)
    assert note in err


@pytest.mark.parametrize(
    ("rule", "reason"),
    [
        (f"{RULE}, u(3)=7", "k is 2 or −5/4. To choose, add ', k = 2'"),
        (f"{RULE}, u(3)=8", "3/8 + sqrt(185)/8 (about 2.07518). That is irrational"),
        (f"{RULE}, u(2)=9, u(3)=25", "no value of k fits"),
        (f"{RULE}, u(3)=7, k > 5", "the conditions rule that out"),
        (f"{RULE}, k = 2, k < 0", "'k < 0' does not hold"),
        (f"{RULE}, k = 2, u(3) = 2u(1)", "does not hold"),
        ("u(1)=1, u(n+1)=k*u(n), u(3)=-8", "no real value of k"),
        ("u(1)=1, u(n+1)=k*u(n), u(4)=2u(2), k != 0", "sqrt(2)"),
        ("u(1)=1, u(n+1)=k*u(n), u(4)=2u(2)", "k is 0 or"),
        ("a(0)=0, a(1)=1, a(n)=p*a(n-1)+q*a(n-2), a(5)=5, a(6)=8", "p = 1 and q = 1, or p ≈"),
        ("a(n)=p*a(n-1), a(0)=c, a(2)=4, c<0", "the conditions rule that out"),
        ("a(n)=p*a(n-1)+q, a(0)=1, a(1)=3, p>2, q>=1", "the conditions rule that out"),
        ("a(n)=p*a(n-1), a(0)=1, p>2, p<1", "the conditions do not hold"),
        ("a(n)=k*a(n-1)+a(n-2), a(0)=1, a(2)=1, a(4)=1", "one more value is needed"),
        ("a(n)=rate*a(n-1), a(0)=1", "'rate' has no value"),
        ("a(n)=a(n-1)+a(n-k)", "'k' has no value"),
        ("a(n)=a(n-1)+N", "'N' has no value"),
        ("a(n)=e*a(n-1)", "is not algebraic"),
        ("a(n)=2^k*a(n-1), a(0)=1", "'2^k' needs numbers"),
        ("a(n)=a(n-1)+b+c+d+f+g+h+j+k+m", "at most 8 letters"),
        (f"{RULE}, u(300)=7", "up to degree 200"),
    ],
)
def test_a_refusal_names_its_cause(ask, rule, reason):
    status, out, err = ask("term 3", rule)
    assert (status, out) == (2, "")
    assert reason in err


@pytest.mark.parametrize(
    ("n", "rule", "expected"),
    [
        (3, RULE, "4*k^2 - 3*k - 3"),
        (0, RULE, "7/k"),
        (3, "a(1)=a, a(n+1)=a(n)+d", "a + 2*d"),
        (3, "u(1)=2, u(n+1)=pu(n)+q, u(2)=5", "3*p + 5"),
        (10, "a(n)=a(n-1)+a(n-2), starting x, y", "34*x + 55*y"),
        (3, "a(n)=k+sum(a(j), j=0..n-1), a(0)=c", "4*c + 4*k"),
        (5, "G.f.: x/(1-k*x-x^2)", "k^4 + 3*k^2 + 1"),
        (3, "a(1)=2, a(n+1)=a(n)^2-k", "k^2 - 9*k + 16"),
        (2, "v(n+1) = [p,1;0,2] v(n), v(0) = [1,1]", "p^2 + p + 2"),
        (2, "P = [1-p, p; q, 1-q]", "p^2 + p*q - 2*p + 1"),
        (3, "a(n) = trace([k,1;1,0]^n)", "k^3 + 3*k"),
        (3, "a(n)=k*a(n-1)+a(n-2)*q, q=0, a(0)=1", "k^3"),
        # These vanish at values that the reader tries for the letters.
        (2, "a(n)=a(n-1)+(p-q+2)*a(n-2), a(0)=1, a(1)=2", "p - q + 4"),
        (1, "a(n)=a(n-1)/(k-11), a(0)=1", "1/(k - 11)"),
        (1, "a(n)=a(n-1)/(k-53), a(0)=1", "1/(k - 53)"),
        ("10^30", "a(n)=a(n-1)+k, a(0)=c", f"c + {10**30}*k"),
    ],
)
def test_open_letters_stay_in_a_term(ask, n, rule, expected):
    status, out, err = ask(f"term {n}", rule)
    assert (status, out) == (0, expected)
    assert "no value, so" in err


@pytest.mark.parametrize(
    ("command", "rule", "reason"),
    [
        ("term 10^30", RULE, "2,000 places"),
        ("term 10^30", "a(n)=2a(n-1)+k, a(0)=1", "2,000,000 digits"),
        ("term 100", "a(n)=(p+q+r+s+t+u)*a(n-1), a(0)=1", "20,000 terms"),
        ("term 3", "a(n)=k^20000*a(n-1), a(0)=1", "degree 10,000"),
        ("table 0 10^9", RULE, "2,000 rows"),
        ("term 3 --mod 7", RULE, "--mod needs numbers"),
        ("table 1 3 --format bfile", RULE, "needs numbers"),
        ("roots", RULE, "as in ', k = 2'"),
        ("formulas", "a(n)=p*a(n-1)+a(n-2), starting 0, 1", "term and table still work"),
    ],
)
def test_what_letters_cannot_do_is_refused(ask, command, rule, reason):
    status, out, err = ask(command, rule)
    assert (status, out) == (2, "")
    assert reason in err


@pytest.mark.parametrize(
    "conditions", ["p>=2, q>=1", "p>1, p<1.0001", "p>=q^2, p<=q^2", "q<-100", "a(2)<0", "p!=q"]
)
def test_conditions_that_some_value_meets_leave_a_letter_open(ask, conditions):
    assert ask("term 2", f"a(n)=p*a(n-1)+q, a(0)=1, a(1)=3, {conditions}")[:2] == (0, "2*p + 3")


def test_a_condition_that_is_not_checked_gets_a_note(ask):
    assert "is not checked" in ask("term 2", "a(n)=p*a(n-1)+q, a(0)=1, p>q")[2]


def test_growth_past_the_limit_is_refused_within_a_small_budget():
    with pytest.raises(OpenLettersError) as raised:
        read_with_letters(read_definition, "a(n)=(k+1)*a(n-1)+p*a(n-2), starting 0, 1", Given())
    with work_budget(FULL_BUDGET // 10), pytest.raises(ExpressionLimitError):
        raised.value.definition.term(1999)
    assert raised.value.definition.term(70).top(1, 0, 0) == 2**69


def test_a_table_in_each_format(ask):
    assert ask("table 1 2 --format csv", RULE)[1] == "n,a\n1,4\n2,4*k - 3"
    assert json.loads(ask("table 2 2 --format json", RULE)[1]) == [{"n": "2", "a": "4*k - 3"}]
    assert "| 2 | `4*k - 3` |" in ask("table 1 2 --format markdown", RULE)[1]
    assert '="4*k - 3"' in ask("table 1 2 --format sheet", RULE)[1]
    assert "4k - 3" in ask("table 1 2 --format latex", RULE)[1]


def test_a_row_that_divides_by_zero_is_undefined(ask):
    assert ask("table 0 2 --format csv", "a(n) = k/(n-1)")[1] == "n,a\n0,-k\n1,\n2,k"


def test_an_error_shows_no_value_that_was_not_typed(ask):
    status, _, err = ask("term 3", "a(n) = k*a(n-1) + foo, a(0) = 1")
    assert status == 2
    assert "k = " not in err


def test_formulas_in_letters(ask):
    assert "uₙ = (c − 2)·5ⁿ⁻¹ + 2" in ask("formulas", "u(1)=c, u(n+1)=5u(n)-8")[1]
    assert "aₙ = n + 1, if k = 1" in ask("formulas", "a(n)=k^2*a(n-1)+k^n, a(0)=1")[1]
    assert "a·rⁿ⁻¹" in ask("formulas", "u(n) = a*r^(n-1)")[1]
    loan = ask("formulas", LOAN)[1]
    assert "Bₙ = L·rⁿ − p·(rⁿ − 1)/(r − 1), if r ≠ 1" in loan
    assert "Bₙ = −p·n + L, if r = 1" in loan
    assert r"\ne" in ask("formulas --format latex", LOAN)[1]
    assert "runs over the roots" in ask("formulas", "a(n)=a(n-1)+a(n-3), starting x, y, r")[1]


@needs_gp
def test_gp_reads_terms_and_closed_forms(ask):
    term = ask("term 6", "a(n) = a(n-1)/O + I*n - λ, a(0) = 1/2")[1]
    assert gp(f"a = 1/2; for(n = 1, 6, a = a/O_ + I_*n - lamda_); a == {term}") == "1"
    fields = json.loads(ask("formulas --format json", LOAN)[1])
    assert gp(f"B = L; for(k = 1, 9, B = r*B - p); n = 9; B == {fields['closed_form']}") == "1"
    assert fields["conditions"] == ["r != 1"]
    assert fields["special_cases"] == [{"conditions": ["r = 1"], "closed_form": "-p*n + L"}]
