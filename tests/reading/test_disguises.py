"""Linear rules in disguise, as people write them, and the near misses that are refused."""

import re
from itertools import islice

import pytest

from kappa_tui.engine import KappaError, term
from kappa_tui.engine.basics.errors import CheckFailedError
from kappa_tui.engine.questions.kinds import kind_of
from kappa_tui.engine.sequences import annihilators
from kappa_tui.reading.definitions.canonical_text import whole_text
from kappa_tui.reading.definitions.disguises import moduli
from kappa_tui.reading.definitions.initial_values import Given
from kappa_tui.reading.definitions.reader import named_sequences, read_definition
from kappa_tui.reading.evaluators import exponential_series

TERMS = {
    "a(0)=1, a(1)=2, a(n)=a(n-1)+2a(n-2) if n is even, else 3a(n-1)+a(n-2)": (
        "1 2 4 14 22 80 124 452 700 2552 3952 14408 22312"
    ),
    "a(n) = (n mod 3)*a(n-1) + 1, a(0) = 7": "7 8 17 1 2 5 1 2 5",
    "a(2n) = a(2n-1) + a(2n-2) for n >= 1, a(2n+1) = 2a(2n) for n >= 0, a(0) = 1": "1 2 3 6 9 18",
    "a(2n) = n, a(2n+1) = 1": "0 1 1 1 2 1 3",
    "a(n) = n if n mod 3 = 0, else 1": "0 1 1 3 1 1 6",
    "a(n) = 0 if n mod 3 = 0, 1; otherwise n": "0 0 2 0 0 5",
    "a(n) = 1 if n = 0; 2a(n-1) if n is even; otherwise a(n-1) + 1": "1 2 4 5 10 11 22",
    "a(n) = 2a(n-1) if n <= 4, else a(n-1) + 1, a(0) = 1": "1 2 4 8 16 17 18",
    "a(1)=2, a(n)=3+sum(a(k),k=1..n-1)": "2 5 10 20 40 80",
    "a(0) = 1, a(n) = Sum_{k=1..n} Fibonacci(k)*a(n-k)": "1 1 2 5 12 29 70 169",
    "sum(a(k), k = 1..n) = 2a(n) - 1": "1 2 4 8 16",
    "sum((n-k)*a(k), k = 0..n) = n^3": "1 6 12 18 24",
    "a(n) = 1 + S(n-1), S(n) = sum(a(k), k = 1..n), a(1) = 1": "1 2 4 8 16",
    "S(n) = sum(a(k), k = 1..n), S(n) = 3a(n) - 2": "1 3/2 9/4 27/8",
    "S(n) = sum(a(k), k = 1..n), S(n+1) = 2S(n) + 1, S(1) = 5": "5 6 12 24",
    "S(n) = sum(a(k), k = 1..n), S(n) = n^2, S(0) = 0": "1 3 5 7",
    "S_n = n^2 + n, where S_n = Sum_{k=1..n} a_k": "2 4 6 8",
    "a(n+1) = 2S(n) + 1, S(n) = sum(a(k), k = 1..n), a(1) = 1": "1 3 9 27",
    "E.g.f.: x*exp(3x)*cosh(x)": "0 1 6 30 144 680",
    "Expansion of e.g.f. e^x*sin(x).": "0 1 2 2 0 -4 -8 -8 0 16",
    "E.g.f.: A(x) = (exp(x) - 1)^3/3!": "0 0 0 1 6 25 90 301",
    "E.g.f.: 2*exp(x/2)*sinh(sqrt(5)*x/2)/sqrt(5)": "0 1 1 2 3 5 8 13",
    "egf: x^2 + (1 + x)/Exp[x], offset 1": "0 1 2 -3 4",
    "E.g.f.: exp(x)*Sum_{k=0..2} x^k/k!": "1 2 4 7 11 16",
    "E.g.f.: 1 + x^3": "1 0 0 6 0 0",
    "a(n) = m(n)^2, where m(n) = 2n-1": "1 1 9 25 49 81",
    "a(n) = a(n-1) + m(n-2), m(n) = abs(n), a(0) = 1": "1 2 2 3 5 8",
    "a(n) = a(n-1) + b(n)^2, b(n) = b(n-1) + b(n-2), a(0) = b(0) = 0, b(1) = 1": "0 1 2 6 15 40",
    "a(n) = b(n)*c(n), c(n) = b(2n) + r, b(n) = 2b(n-1), b(1) = 1, r = 2": "4 20 136",
    "a(n) = c(n)*a(n-1), c(n) = c(n-2), c(0) = 2, c(1) = 3, a(0) = 1": "1 3 6 18 36",
    "a(2n) = b(n), a(2n+1) = c(n), b(n) = 2^n, c(n) = n": "1 0 2 1 4 2 8 3",
    "y[n] = y[n-1] + u[n] - u[n-3], y[-1] = 0": "0 1 2 3 3 3",
    "y[n] - y[n-1] - y[n-2] = δ[n-1], y[n] = 0 for n < 0": "0 0 0 1 1 2 3 5",
    "y[n] = x[n] + x[n-2], x[n] = u[n]": "1 1 2 2 2",
    "a(n) = a(n-1) + u(n), u(n) = n, a(0) = 0": "0 1 3 6",
    "x(0)=3, x(n+1)=(7x(n)+5) mod 64": "3 26 59 34 51 42 43 50 35 58 27",
    "x(0) = 100, x(n+1) = 7x(n) + 5 (mod 64)": "100 1 12 25",
    "x(0) = 1/7, x(n+1) = 2x(n) mod 1": "1/7 2/7 4/7 1/7",
    "a(n) = floor(x(n)/8), x(n+1) = (7x(n) + 5) mod 64, x(0) = 3": "0 3 7 4 6 5",
}
REFUSALS = {
    "a(n) = b(n)^2, b(n) = a(n-1) + 1, a(0) = 1": "not linear",
    "S(n) = sum(a(k), k = 1..n), S(n) = 3a(n) - 2, a(1) = 1, S(2) = 7": "is a sum: give",
    "a(n) = a(n-1) + sum(a(k), k = 1..n-1) for n >= 3, a(2) = 1, a(3) = 5": "a(1) is needed",
    "a(n) = u(n-1) + u(n-2)": "u has no rule",
    "x(n+1) = (x(n)/2) mod 7, x(0) = 1": "fractions under its modulus",
    "x(n) = (x(n+1) + 1) mod 7, x(0) = 1": "must stand alone on the left",
    "x(n+1) = (2x(n)) mod 7, x(0) = 1, x(5) = 4": "only the values that it starts from",
    "a(n) = x(n)^2, x(n+1) = 16807x(n) mod (2^31 - 1), x(0) = 1": "too long a period",
    "E.g.f.: exp(exp(x) - 1)": "is not made of polynomials times exp",
    "E.g.f.: (exp(x) - 1)/x": "divides by more than an exponential",
    "E.g.f.: sin(sqrt(2)*x)": "not rational",
    "E.g.f.: exp(x), a(2) = 3": "contradicts the generating function",
    "E.g.f.: (1 + exp(x))^201": "an exponent above 200",
    "a(n) = a(n-1) if n mod 3 = 0; a(n) = 2a(n-1) if n mod 3 = 1": "a case for n mod 3 = 2",
    "a(n) = 1 if n mod 2 = 0; a(n) = 2 if n mod 3 = 0; else 3": "the same indices",
    "a(n) = 1 if n mod 3 = 0, else 2 if n < 5, else 3": "the first terms only",
    "(1 + (-1)^n)*a(n) = a(n-1), a(0) = 1": "latest term that is 0",
    "a(n) = (n mod 61)*a(n-1) + 1, a(0) = 1": "the limit is 60",
    "a(n) = sum(a(k), k = 0..n-1), a(1) = 1": "such as a(0)",
    "a(n) = sum(2^k*a(k), k = 0..n-1), a(0) = 1": "neither repeats",
    "a(n) = sum(a(k)*a(n-1-k), k = 0..n-1), a(0) = 1": "not linear",
    "a(n) = sum(binomial(n, k)*a(k), k = 0..n-1), a(0) = 1": "binomial weights",
}


def first_terms(definition, count):
    terms = kind_of(definition.recurrence).terms_from(definition.offset, None)
    return " ".join(map(str, islice(terms, count)))


@pytest.mark.parametrize("text", TERMS)
def test_it_has_its_terms_and_its_text_reads_back(text):
    definition = read_definition(text, Given()).definition
    assert first_terms(definition, len(TERMS[text].split())) == TERMS[text]
    assert read_definition(whole_text(definition), Given()).definition == definition


@pytest.mark.parametrize("text", REFUSALS)
def test_a_near_miss_is_refused(text):
    with pytest.raises(KappaError, match=re.escape(REFUSALS[text])):
        read_definition(text, Given())


def test_a_rule_that_yields_to_a_case_without_saying_so_gets_a_note():
    text = "a(n) = a(n-1) + 1, a(n) = 0 for n mod 3 = 0"
    (note,) = read_definition(text, Given()).notes
    assert "only for the indices that have no other case" in note


def test_every_sequence_of_a_text_keeps_its_name():
    text = "a(n) = a(n-1) + m(n)^2, m(n) = 2n - 1, b(n) = a(n)^2, a(0) = 0"
    sequences = named_sequences(read_definition(text, Given()).definition)
    assert {name: term(each, 3) for name, each in sequences.items()} == {"a": 35, "m": 5, "b": 1225}


def test_the_direct_check_catches_a_wrong_remainder(monkeypatch):
    monkeypatch.setattr(moduli, "reduced", lambda sequences, *_: sequences)
    with pytest.raises(CheckFailedError):
        read_definition("x(0) = 3, x(n+1) = (7x(n) + 5) mod 64", Given())


def test_the_direct_check_catches_a_wrong_exponential_series(monkeypatch):
    monkeypatch.setattr(exponential_series, "factorial", lambda _: 1)
    with pytest.raises(CheckFailedError):
        read_definition("E.g.f.: x^3 + exp(x)", Given())


@pytest.mark.parametrize(
    "text", ["a(n) = (n mod 9)*a(n-1) + 1, a(0) = 1", "a(n) = n + sum(a(k), k = 0..n-1), a(0) = 1"]
)
def test_the_direct_check_catches_a_wrong_lemma(text, monkeypatch):
    monkeypatch.setattr(annihilators, "of_interleaving", lambda *_: annihilators.OF_CONSTANT)
    with pytest.raises(CheckFailedError):
        read_definition(text, Given())


@pytest.mark.parametrize(
    "text",
    [
        "a(n) = if(n < -1, 5, 2)*a(n-1), a(0) = 1",
        "a(n) = 1 + sum(a(k), k = 0..n-1), a(0) = 1",
        "a(n) = (a(n-1) + 2^n) mod 2, a(4) = 1",
    ],
)
def test_no_terms_are_made_up_before_the_start(text):
    with pytest.raises(KappaError, match="no terms before"):
        term(read_definition(text, Given()).definition.recurrence, -3)


@pytest.mark.parametrize(
    ("text", "value"),
    [("a(n) = (-1)^n*a(n-1) + 1, a(0) = 2", 1), ("x(n+1) = (7x(n) + 5) mod 64, x(0) = 3", 18)],
)
def test_a_rule_that_repeats_everywhere_runs_backwards(text, value):
    assert term(read_definition(text, Given()).definition.recurrence, -1) == value


def test_a_limit_on_one_case_that_is_taken_for_all_gets_a_note():
    notes = read_definition("a(n) = n if n mod 3 = 0 and n > 4, else 1", Given()).notes
    assert notes == ("all the cases are taken from n = 5 on",)


def test_no_value_is_assumed_for_a_named_sum():
    reading = read_definition("S(n) = sum(a(k), k = 1..n), S(n) = n^2 + 1", Given())
    assert term(named_sequences(reading.definition)["S"], 1) == 2
