"""Columns in terms of a, held against the forms that textbooks give."""

import pytest
from gmpy2 import mpz

from kappa_tui.engine import Recurrence
from kappa_tui.engine.basics.errors import CheckFailedError
from kappa_tui.engine.questions.proving.verdicts import Status
from kappa_tui.engine.questions.short_forms.monomials import Factor, Monomial
from kappa_tui.engine.sequences.definitions import defined
from kappa_tui.jobs.tasks.user_columns import remark_on
from kappa_tui.reading.columns import short_forms
from kappa_tui.reading.definitions.initial_values import Given
from kappa_tui.reading.definitions.reader import read_definition
from kappa_tui.reading.proving.judging import judge
from kappa_tui.writing.formulas.short_form import short_form_text
from kappa_tui.writing.table.remarks import fitted_remark, remark_wording

FIBONACCI = defined(Recurrence([1, 1], [0, 1]))
PELL = defined(Recurrence([2, 1], [0, 1]))
NARAYANA = defined(Recurrence([1, 0, 1], [1, 1, 1]))
PADOVAN = defined(Recurrence([0, 1, 1], [1, 1, 1]))
TRIBONACCI = defined(Recurrence([1, 1, 1], [0, 1, 1]))
IRREGULAR = "u(n) = u(n-1) + u(n-2), u(0) = 7, u(1) = 1, u(2) = 1, u(3) = 2"


def total(summand):
    return f"sum({summand}, k = 0..n)"


def form_of(definition, text):
    if isinstance(definition, str):
        definition = read_definition(definition, Given()).definition
    short = short_forms.short_form(definition, text)
    return None if short is None else short_form_text(short)


@pytest.mark.parametrize(
    ("definition", "text", "published"),
    [
        (FIBONACCI, total("a(k)"), "a(n+2) - 1"),
        (FIBONACCI, total("a(k)^2"), "a(n)*a(n+1)"),
        (FIBONACCI, total("a(2k)"), "a(2*n+1) - 1"),
        (FIBONACCI, total("a(2k+1)"), "a(2*n+2)"),
        (FIBONACCI, total("a(3k)"), "(a(3*n+2) - 1)/2"),
        (FIBONACCI, total("k*a(k)"), "n*a(n+2) - a(n+3) + 2"),
        (FIBONACCI, total("(-1)^k*a(k)"), "(-1)^n*a(n-1) - 1"),
        (FIBONACCI, total("a(k)/2^k"), "2 - a(n+3)/2^n"),
        (FIBONACCI, total("binomial(n,k)*a(k)"), "a(2*n)"),
        (FIBONACCI, total("binomial(n,k)*2^k*a(k)"), "a(3*n)"),
        (FIBONACCI, total("a(k)*a(n-k)"), "(n*a(n+1) + n*a(n-1) - a(n))/5"),
        (FIBONACCI, "sum(a(k)*a(k+1), k = 0..2n-1)", "a(2*n)^2"),
        (FIBONACCI, "a(n)^2 + a(n+1)^2", "a(2*n+1)"),
        (FIBONACCI, "a(n+1)^3 + a(n)^3 - a(n-1)^3", "a(3*n)"),
        (FIBONACCI, "a(n-1)*a(n+1) - a(n)^2", "(-1)^n"),
        (FIBONACCI, "Lucas(n)", "a(n+1) + a(n-1)"),
        (FIBONACCI, "a(2n)/a(n)", "a(n+1) + a(n-1)"),
        (PELL, total("a(k)"), "(a(n+1) + a(n) - 1)/2"),
        (PELL, total("a(k)^2"), "a(n)*a(n+1)/2"),
        (PELL, total("a(2k)"), "(a(2*n+1) - 1)/2"),
        (NARAYANA, total("a(k)"), "a(n+3) - 1"),
        (NARAYANA, total("a(3k)"), "a(3*n+1)"),
        (PADOVAN, total("a(k)"), "a(n+5) - 2"),
        (PADOVAN, total("a(2k)"), "a(2*n+3) - 1"),
        (PADOVAN, total("a(3k)"), "a(3*n+2)"),
        (TRIBONACCI, total("a(k)"), "(a(n+2) + a(n) - 1)/2"),
        (TRIBONACCI, total("a(2k)"), "(a(2*n+1) + a(2*n) - 1)/2"),
    ],
)
def test_the_textbook_form_is_found(definition, text, published):
    assert form_of(definition, text) == published


@pytest.mark.parametrize(
    ("definition", "text", "published"),
    [
        (FIBONACCI, total("a(k)^3"), "(a(3*n+2) + 6*(-1)^(n+1)*a(n-1) + 5)/10"),
        (PADOVAN, total("a(k)^2"), "a(n+2)^2 - a(n-1)^2 - a(n-3)^2"),
        (TRIBONACCI, total("a(k)^2"), "(1 + 4*a(n)*a(n+1) - (a(n+1) - a(n-1))^2)/4"),
    ],
)
def test_another_form_equals_the_textbooks_and_is_about_as_short(definition, text, published):
    form = form_of(definition, text)
    assert judge(definition, f"{form} = {published}", None).status is Status.PROVED
    assert len(form) <= len(published) + 5


@pytest.mark.parametrize(
    "text", ["a(n+1)*a(n)", "a(2n)", "a(n)*2", "(a(n) + 1)^2", "floor(n/2)", "a(n+1)/a(n)", "5^n"]
)
def test_no_form_is_offered_that_is_no_shorter(text):
    assert form_of(FIBONACCI, text) is None


@pytest.mark.parametrize(
    ("definition", "text", "form"),
    [
        (IRREGULAR, total("u(k)"), "u(n+2) + 6"),
        (IRREGULAR, total("u(k)^2"), "u(n)*u(n+1) + 49 for n >= 1"),
        (IRREGULAR, "Lucas(n)", "2*u(n+1) - u(n) for n >= 1"),
        ("b(n) = b(n-1) + b(n-2), b(5) = 1, b(6) = 1", "sum(b(k)^2, k = 5..m)", "b(m)*b(m+1)"),
        ("a(n) = a(n-1)*a(n-2), a(0) = 1, a(1) = 2", total("D(k)^2"), None),
    ],
)
def test_a_form_follows_the_users_name_and_start(definition, text, form):
    assert form_of(definition, text) == form


def test_a_high_order_has_its_form_and_a_higher_one_has_none():
    def ones(order):
        return defined(Recurrence.lagged([1] * order))

    assert form_of(ones(20), total("k*a(k)")) == "n*a(n+20) - a(n+39) + 21"
    assert form_of(ones(60), total("k*a(k)")) is None


def test_a_wrong_candidate_is_withheld(monkeypatch):
    wrong = {Monomial((Factor(1, 0), Factor(1, 2))): mpz(1)}
    monkeypatch.setattr(short_forms, "candidate_form", lambda *_: wrong)
    assert short_forms.short_form.__wrapped__(FIBONACCI, total("a(k)^2")) is None


def test_a_form_that_fails_its_check_is_withheld(monkeypatch):
    def fail(*_):
        raise CheckFailedError("a proof")

    monkeypatch.setattr(short_forms, "check_identity", fail)
    assert short_forms.short_form.__wrapped__(FIBONACCI, total("a(k)^2")) is None


def test_a_form_comes_before_a_shift_of_another_column():
    remark = remark_on(FIBONACCI, total("a(k)^2"), ("sum(a(k)^2, k = 0..n-1)",))
    assert remark_wording(remark).short == "= aₙ·aₙ₊₁"


def test_a_remark_is_cut_only_between_terms():
    fitted = {fitted_remark("→ aₙ·aₙ₊₁ − aₙ + 49 for n ≥ 10", width) for width in range(40)}
    assert fitted == {
        "→ aₙ·aₙ₊₁ − aₙ + 49 for n ≥ 10",
        "→aₙ·aₙ₊₁−aₙ+49 for n≥10",
        "→ aₙ·aₙ₊₁ − aₙ + 49",
        "→aₙ·aₙ₊₁−aₙ+49",
        "→ aₙ·aₙ₊₁ − …",
        "→ …",
        "",
    }
