"""N, and the constants of a definition, in expressions."""

import pytest


@pytest.mark.parametrize("order", [2, 3, 7])
def test_n_is_the_order_and_the_verdict_says_which(run, order):
    result = run(f"prove 'sum(a(k), k = 0..n) = a(n+N) - a(N-1)' -N {order}")
    assert result.status == 0
    assert f"With N = {order}, it holds" in result.out
    assert "a(N−1)" in result.out


@pytest.mark.parametrize(
    ("options", "value"),
    [
        ("--of 'N*a'", "15"),
        ("--of 'sum(N, N = 0..n) + N'", "18"),
        ("--of 'N + n' --rule 'a(n) = N*a(n-1), N = 2r, r = 7/2, a(0) = 1'", "12"),
        ("--of 'r*a(n)' --rule 'a(n) = r*a(n-1), r = 2, a(0) = 1'", "64"),
        ("--of 'N(n+1)' --rule 'N(n) = 2N(n-1), N(0) = 1'", "64"),
    ],
)
def test_a_letter_has_the_meaning_that_the_definition_gives_it(run, options, value):
    assert run(f"term 5 {options}").out == f"{value}\n"


def test_n_stays_the_index_if_there_is_no_other(run):
    result = run("term 5 --of 'a(2N)'")
    assert result.out == "32\n"
    assert "taken for the index" in result.err
