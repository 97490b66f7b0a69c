"""`guess`."""

import json
import subprocess
import sys

import pytest

from tests.terminal import APP


def test_guess_reads_terms_and_the_products_own_files(run, tmp_path):
    assert run("guess -1 -1 -2 -3 -5 -8 --offset 1 --format json").json == {
        "coeffs": ["1", "1"], "alpha": ["-1", "-1"], "offset": "1", "confirmed_by": 2, "skipped": 0,
        "terms_read": 6, "skipped_lines": [], "unconfirmed": None, "terms_needed": 0,
        "definition": "a(n) = a(n-1) + a(n-2), a(1) = -1, a(2) = -1",
    }  # fmt: skip
    for form, alpha in (
        ("csv", "1/2,-3,7"),
        ("text", "1/2,-3,7"),
        ("json", "1/2,-3,7"),
        ("sheet", "1/2,-3,7"),
        ("bfile", "1,-3,7"),
    ):
        run(f"table -5 60 --alpha {alpha} --offset -5 --format {form} -o {tmp_path}/terms")
        assert f"kappa-tui --alpha {alpha} --offset -5\n" in run(f"guess {tmp_path}/terms").out


def test_guess_reads_standard_input():
    done = subprocess.run(
        [*APP, "guess", "-"], input="1\n2\n4\n8\n".encode("utf-16"), capture_output=True
    )
    assert "aₙ = 2aₙ₋₁" in done.stdout.decode()


@pytest.mark.parametrize(
    ("terms", "status", "message"),
    [
        ("2,3,5,7,11,13,17,19,23,29", 1, "no linear rule"),
        ("1,2", 1, "too few"),
        ("3,4,6,10,18,36 --mod 998244353", 1, "the shortest fit has order 4,"),
        ("1,2,4,8,16 --mod 1000", 2, "not prime"),
        ("1/7,1,1,1,1 --mod 7", 2, "no inverse"),
        ("'Primes\n2\n5\n7'", 1, "Read 3 terms, taken to start at n = 0. Skipped line 1."),
        ("missing.txt", 2, "no file"),
    ],
)
def test_guess_without_a_finding(run, terms, status, message):
    for form in ("text", "json"):
        result = run(f"guess {terms} --format {form}")
        assert (result.status, result.out, message in result.err) == (status, "", True)


def test_a_fit_that_too_few_terms_confirm_is_offered_with_status_1(run, tmp_path):
    result = run("guess 2,7,22,67")
    assert (result.status, result.out.splitlines()[0]) == (1, "aₙ = 3aₙ₋₁ + 1")
    assert "Unconfirmed" in result.out
    assert "a₄ = 202, a₅ = 607" in result.out
    (tmp_path / "terms").write_text("1 2\n2 7\n3 22\n4 67\n")
    result = run(f"guess {tmp_path}/terms --format json")
    fields = json.loads(result.out)
    assert (result.status, fields["definition"], fields["terms_needed"]) == (1, None, 2)
    assert run(f"term 6 --rule '{fields['unconfirmed']}'").out == "607\n"
    assert fields.keys() == run("guess 2,7,22,67,202,607 --format json").json.keys()


def test_an_unconfirmed_fit_modulo_a_prime(run):
    result = run("guess 3,4,6,10 --mod 101")
    assert (result.status, result.out.splitlines()[0]) == (1, "aₙ = 2aₙ₋₁ − 2")
    assert result.out.endswith("--mod 101\n")


def test_terms_with_no_fit_leave_an_output_file_alone(run, tmp_path):
    (tmp_path / "rule.json").write_text("kept")
    result = run(f"guess 314,159,265,358 --format json -o {tmp_path}/rule.json")
    assert "needs 2 more terms" in result.err
    assert (tmp_path / "rule.json").read_text() == "kept"


def test_a_confirmed_rule_is_also_shown_in_its_shorter_form(run):
    assert "More simply, aₙ = 3aₙ₋₁ + 1\n" in run("guess 2,7,22,67,202,607").out
    assert "More simply" not in run("guess 1,1,2,3,5,8").out


def test_guess_says_what_it_read_and_skipped(run):
    text = "'Powers\n# of two\n5 1\n6 2\n7 4\n8 8\nThe end'"
    receipt = "Read 4 terms, from n = 5. Skipped lines 1 to 2 and 7."
    assert receipt in run(f"guess {text}").out
    result = run(f"guess {text} --format json")
    assert (result.json["terms_read"], result.json["skipped_lines"]) == (4, [1, 2, 7])
    assert (receipt in result.err, result.json["skipped"]) == (True, 0)
    assert run("guess 1,2,4,8 --format json").err == ""


def test_guess_modulo_a_prime(run):
    found = run("guess 3,4,6,10,18,34 --mod 998244353 --format json").json
    assert found["coeffs"] == ["3", "998244351"]
    text = run("guess 1,3,2,6 --mod 7").out
    assert "--coeffs 3 --alpha 1 --mod 7\n" in text
    assert "once in 49" in " ".join(text.split())


@pytest.mark.parametrize(
    "table",
    [
        "300 310 --summary",
        "300 310 --summary --ascii",
        "300 310 --summary --alpha 1/3,2,4",
        "300 310 --summary --format json",
        "200 260 --summary",
        "10^20 10^20+9",
        "10^20 10^20+9 --ascii",
        "20 30 --product --summary",
    ],
)
def test_a_table_of_summaries_is_refused(run, tmp_path, table):
    run(f"table {table} -o {tmp_path}/terms")
    result = run(f"guess {tmp_path}/terms")
    assert (result.status, "is a summary" in result.err) == (2, True), result.err


@pytest.mark.parametrize("options", ["--summary", "--ascii", "--format csv", "--format json"])
def test_whole_values_at_far_indices_read_back(run, tmp_path, options):
    run(f"table 10^30 10^30+9 --coeffs 1,-1 {options} -o {tmp_path}/terms")
    result = run(f"guess {tmp_path}/terms --format json")
    assert (result.json["coeffs"], result.json["offset"]) == (["1", "-1"], str(10**30))


def test_a_closed_standard_input(run, monkeypatch):
    monkeypatch.setattr(sys, "stdin", None)
    assert "standard input is closed" in run("guess -").err
