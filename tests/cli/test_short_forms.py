"""The commands say what an expression is in terms of a."""

import json

import pytest

SQUARES = "'sum(a(k)^2, k = 0..n)'"


def test_the_form_leads_the_formulas(run):
    heading, equation, *_ = run(f"formulas -N 2 --of {SQUARES}").out.splitlines()
    assert heading.startswith("In terms of a")
    assert equation.endswith("= aₙ·aₙ₊₁")


@pytest.mark.parametrize(
    ("options", "form"), [(f"--of {SQUARES}", "a(n)*a(n+1)"), ("--of 'a(2n)'", None), ("", None)]
)
def test_json_has_the_form_or_null(run, options, form):
    assert json.loads(run(f"formulas -N 2 {options} --format json").out)["in_terms_of_a"] == form


def test_a_table_notes_the_form_and_where_it_starts(run):
    rule = "'u(n) = u(n-1) + u(n-2), u(0) = 7, u(1) = 1, u(2) = 1, u(3) = 2'"
    notes = run(f"table 0 3 --rule {rule} --mod 10 --column {SQUARES}").err
    assert "is uₙ·uₙ₊₁ + 49 from n = 1 on" in notes
