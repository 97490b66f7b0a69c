"""`guess`."""

import subprocess

import pytest

from tests.terminal import APP


def test_guess_reads_terms_and_the_products_own_files(run, tmp_path):
    assert run("guess -1 -1 -2 -3 -5 -8 --offset 1 --format json").json == {
        "coeffs": ["1", "1"], "alpha": ["-1", "-1"], "offset": "1", "confirmed_by": 2, "skipped": 0,
    }  # fmt: skip
    for form, alpha in (("csv", "1/2,-3,7"), ("text", "1/2,-3,7"), ("bfile", "1,-3,7")):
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
        ("missing.txt", 2, "no file"),
    ],
)
def test_guess_without_a_finding(run, terms, status, message):
    result = run(f"guess {terms} --format json")
    assert (result.status, result.out, message in result.err) == (status, "", True)
