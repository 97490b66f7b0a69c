"""Expressions, columns, proofs and searches, as commands."""

import csv
import shutil
import subprocess
from fractions import Fraction

import pytest

A = [0, 1, 2]
while len(A) < 90:
    A.append(A[-1] + A[-3])
EXPRESSIONS = {
    "a(2n+1)": lambda n: A[2 * n + 1],
    "a^3 - n*a(n+1)": lambda n: A[n] ** 3 - n * A[n + 1],
    "sum(a(k), k = 0..n)": lambda n: sum(A[: n + 1]),
    "sum(a(k)*a(n-k), k=0..n)": lambda n: sum(A[k] * A[n - k] for k in range(n + 1)),
    "1 + a(n+1)/a(n)": lambda n: 1 + Fraction(A[n + 1], A[n]),
    "a^-2": lambda n: Fraction(1, A[n] ** 2),
    "-a/2^n": lambda n: Fraction(-A[n], 2**n),
}
COLUMNS = " ".join(f"--column '{text}'" for text in EXPRESSIONS)


def test_columns_have_their_text_for_a_key(run):
    rows = run(f"table 1 40 {COLUMNS} --format json").json
    lines = run(f"table 1 40 {COLUMNS} --format csv").out.replace(",'-a", ",-a").splitlines()
    assert list(csv.DictReader(lines)) == rows
    for n, row in enumerate(rows, 1):
        assert all(Fraction(row[text]) == value(n) for text, value in EXPRESSIONS.items())


def test_columns_take_a_modulus_at_any_index(run):
    (row,) = run(f"table 10^100 10^100 {COLUMNS} --mod 1000003 --format json").json
    a, after, double = (
        int(run(f"term {n} --mod 1000003").out) for n in ("10^100", "10^100+1", "2*10^100+1")
    )
    assert int(row["a(2n+1)"]) == double
    assert (int(row["1 + a(n+1)/a(n)"]) - 1) * a % 1000003 == after


def test_an_undefined_cell_is_not_a_number(run):
    assert run("table 0 0 --column 1/a --format json").json[0]["1/a"] is None
    assert run("table 0 0 --column 1/a").out.split()[-1] == "undefined"
    assert "its divisor is 0" in run("term 0 --of 1/a").err


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
@pytest.mark.parametrize(
    "command",
    [
        f"table 0 3 {COLUMNS}",
        "prove 'sum(a(k), k=0..n) = a(n+3) - 2'",
        "formulas --coeffs 2,-2,1,1,-1,1,-1",
    ],
)
def test_answers_compile_as_latex(run, tmp_path, command):
    assert run(f"{command} --format latex -o {tmp_path}/answer.tex").status == 0
    subprocess.run(
        ["pdflatex", "-halt-on-error", "answer.tex"], cwd=tmp_path, check=True, capture_output=True
    )


@pytest.mark.parametrize(
    ("arguments", "value"),
    [
        ("16 --of 'sum(a(k), k = 0..n)'", "999"),
        ("16 --of κ", "189"),
        ("4 --of 'a(n+1)/a(n)'", "5/3"),
        ("10^100 --of 'a(n+1)/a(n)' --decimal 12", "1.465571231877"),
        ("10^100 --of 'a(n+1)/a(n)' --decimal 5 --coeffs 3,-2", "2.00000"),
        ("10^100 --of '1/a' --decimal 3", "0.000"),
        ("10^100 --coeffs 1/2,1/2 --decimal 4", "0.6667"),
        ("10^6 --of 'a/(8a)' --decimal 2", "0.13"),
        ("3 --of b --rule 'a(n) = a(n-1) + b(n-1), b(n) = a(n-1), a(0) = 1, b(0) = 0'", "2"),
    ],
)
def test_a_term_of_an_expression(run, arguments, value):
    assert run(f"term {arguments}").out == f"{value}\n"


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("formulas --of 'a^100'", "order up to 5,151, and the limit is 2,000"),
        ("formulas --of 'a^50'", "a rule of order up to 1,326"),
        ("formulas --of 'a(n^2)'", "does not rise evenly"),
        ("formulas --of 'sum(a(k), k = 0..n^2)'", "do not move apart evenly"),
        ("formulas --of 'sum(a(k), k = 0..n*(-1)^n)'", "cross again and again"),
        ("term 1 --of 'b(n)'", "b has no rule here"),
        ("term 1 --of 'a/(a - a)'", "divides by zero"),
        ("formulas --of 'a + 1' --preset ex3", "multiplies"),
        ("formulas --of 'a(2n)/a(n)'", "a quotient"),
        ("formulas --of '0^((-1)^n)'", "undefined again and again"),
        ("formulas --of '1/(n mod 2)'", "undefined again and again"),
        ("prove 'a(n)'", "not an equation"),
        ("table 0 1 --column n --format bfile", "one sequence"),
    ],
)
def test_a_refusal_names_its_cause(run, command, cause):
    result = run(command)
    assert (result.status, cause in result.err) == (2, True)


@pytest.mark.parametrize(
    ("text", "remark"),
    [
        ("sum(a(k), k=0..n)", "is aₙ₊₃ − 2"),
        ("a - kappa", "is κₙ₋₁"),
        ("a(n+3) - a(n+2) - a(n) + 7", "is always 7"),
        ("(a(n+3) - a(n+2))/a(n)", "is always 1"),
    ],
)
def test_a_constant_or_a_shift_is_noticed(run, text, remark):
    assert remark in run(f"table 0 1 --column '{text}'").err
    assert run("table 0 1 --column 'a(n+3)' --column 'a(2n)'").err == ""


@pytest.mark.parametrize(
    ("left", "right", "options"),
    [
        ("sum(a(k), k = 0..n)", "a(n+3) - 2", ""),
        ("a(n-1)a(n+1) - a(n)^2", "(-1)^n", "-N 2"),
        ("a", "kappa(n) + kappa(n-1)", ""),
        ("sum(binomial(n,k)*a(k), k=0..n)", "a(2n)", "-N 2"),
        ("a(3n)", "5a(n)^3 + 3(-1)^n a(n)", "-N 2"),
        ("a(2n+2)/a(n+1)", "Lucas(n+1)", "-N 2"),
        ("phi^n", "a(n)*phi + a(n-1)", "-N 2"),
        ("a(n+7)", "a(n)", "--mod 2"),
    ],
)
def test_an_identity_holds_and_no_slight_change_of_it_does(run, left, right, options):
    def verdict(change):
        result = run(f"prove '{left} = {right}{change}' {options} --format json")
        return result.status, *map(result.json.get, ("holds", "holds_from", "counterexample"))

    assert verdict("") == (0, True, "0", None)
    assert verdict(" + binomial(n, 9)") == (1, False, None, "9")


@pytest.mark.parametrize(
    ("equation", "holds_from", "counterexample"),
    [
        ("a(n) = n", None, "3"),
        ("a(n) = n for n <= 2", "0", None),
        ("a(n) = a(n) + 0^abs(n - 1000)", "1001", "1000"),
        ("a(n) = a(n) + floor(n/1000)", None, "1000"),
        ("abs(n - 5) = n - 5 for n >= 5", "5", None),
        ("a(n+7) = a(n) (mod 2)", "0", None),
        ("a(n+7) ≡ a(n) mod 2", "0", None),
        ("a(n+7) = a(n) mod 2", None, "0"),
        ("a(n+1)/a(n) = 2", None, "2"),
    ],
)
def test_from_which_n_it_holds(run, equation, holds_from, counterexample):
    found = run(f"prove '{equation}' --format json").json
    assert (found["holds_from"], found["counterexample"]) == (holds_from, counterexample)


@pytest.mark.parametrize(
    ("arguments", "holds_from", "counterexample"),
    [
        ("'a(n+1)/a(n) = 3' --alpha 1,3 --mod 5", "0", None),
        ("'a(n+1)/a(n) = 2' --alpha 1,3 --mod 5", None, "0"),
        ("'a(2n)/a(n) ≡ L(n) + 5 (mod 5)' -N 2", "1", None),
        ("'a(n+1)/a(n) = 1' -N 2 --mod 2", None, "2"),
        ("'a(n) = a(n-1) + a(n-2) for all n' -N 2", "0", None),
    ],
)
def test_a_claim_is_judged_where_it_is_defined(run, arguments, holds_from, counterexample):
    found = run(f"prove {arguments} --format json").json
    assert (found["holds_from"], found["counterexample"]) == (holds_from, counterexample)


def test_nothing_is_said_to_hold_where_a_side_is_undefined(run):
    assert "holds" not in run("prove 'a(n+1)/a(n) = 2' -N 2").out
    assert "It holds for n = 1," in run("prove 'a(n+1)/a(n) = 1' -N 2").out


def test_a_proof_shows_its_rule_and_its_terms(run):
    text = " ".join(run("prove 'sum(a(k), k = 0..n) = a(n+3) - 2'").out.split())
    assert "one rule of order 4" in text
    assert text.endswith("n left right 0 0 0 1 1 1 2 3 3 3 5 5")


@pytest.mark.parametrize(
    ("arguments", "indices", "complete"),
    [
        ("2", ["2", "3"], True),
        ("319", [], True),
        ("--above 10^100", ["604"], True),
        ("999 --of 'sum(a(k), k = 0..n)'", ["16"], True),
        ("0 -N 2 --offset 1 --alpha 1,1 --mod 1009", ["126"], True),
        ("4 -N 2 --mod 8", [], True),
        ("0 --coeffs 0,2", [str(2 * k) for k in range(10)], False),
    ],
)
def test_find(run, arguments, indices, complete):
    result = run(f"find {arguments} --format json")
    assert (result.json["indices"], result.json["complete"]) == (indices, complete)
    assert (run(f"find {arguments}").out.split(), result.status) == (indices, int(not indices))
