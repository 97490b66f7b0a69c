"""The elementary and number-theoretic functions in each spelling, against values from PARI/GP."""

import pytest
from flint import acb, arb
from gmpy2 import mpq, mpz

from kappa_tui.engine.basics.errors import KappaError, UndefinedError
from kappa_tui.engine.direct.budget import ProbablePrimeError
from kappa_tui.engine.sequences.presets import DEFAULT
from kappa_tui.reading.columns.questions import read_column
from kappa_tui.reading.grammar.parser import Parser
from tests.reading.checking.test_evaluator import evaluate

EXACT = {
    "gcd(12, 18, -8)": 2,
    r"\gcd(12, 18)": 6,
    "GCD[12, 18]": 6,
    "gcd([12, 18, 27])": 3,
    "ilcm(4, -6, 10)": 60,
    r"\operatorname{lcm}(4, 0)": 0,
    "max(1, 7, 3) - min(4, 2, 3)": 5,
    "log2(8)": 3,
    "log10(1/1000)": -3,
    "Log2[1024]": 10,
    r"\log_{4} 8": mpq(3, 2),
    r"\log_2 n": 2,
    "log[3](81)": 4,
    "math.log(81, 3)": 4,
    "Log[3, 81]": 4,
    "log(27/8, 4/9)": mpq(-3, 2),
    "log(1, 7) + ln(1) + exp(0) + tan(0) + atan(0)": 1,
    "floor(log2(2^300 - 2^100))": 299,
    "cbrt(-27/8)": mpq(-3, 2),
    r"\sqrt[3]{-8}": -2,
    "Surd[-32, 5]": -2,
    "root(81, 4) + sqrtn(64, 3)": 7,
    "sqrtint(10^40 - 1)": 10**20 - 1,
    "isqrt(17/2)": 2,
    "isprime(2) + isprime(1) + isprime(-7) + isprime(561)": 1,
    "PrimeQ[-7]": 1,
    "isprime(2^127 - 1)": 1,
    "isprime(2^128 + 1)": 0,
    "isprime(3317044064679887385961981)": 0,
    "frac(-7/3)": mpq(2, 3),
    "FractionalPart[-7/3]": mpq(-1, 3),
    "sgn(1 - sqrt(2))": -1,
    "numerator(-6/4)": -3,
    "denom(-6/4)": 2,
}


@pytest.mark.parametrize("text", EXACT)
def test_a_rational_value_is_exact(text):
    value = evaluate(text, n=4)
    assert isinstance(value, mpz | mpq)
    assert value == EXACT[text]


@pytest.mark.parametrize(
    ("text", "digits"),
    [
        ("log(10)", "2.3025850929940456840"),
        (r"\ln 10", "2.3025850929940456840"),
        ("log2(10)", "3.3219280948873623479"),
        ("log(12, 6)", "1.3868528072345415869"),
        (r"\log^2 n", "1.9218120556728056987"),
        ("e^2", "7.3890560989306502272"),
        ("Exp[2]", "7.3890560989306502272"),
        (r"\tan 1", "1.5574077246549022305"),
        (r"\tan^{-1}(2)", "1.1071487177940905030"),
        ("cbrt(-2)", "-1.2599210498948731648"),
        ("frac(-pi)", "0.85840734641020676154"),
    ],
)
def test_an_irrational_value_is_enclosed(text, digits):
    assert acb(arb(digits, "1e-15")).contains(evaluate(text, n=4))


def test_sqrtn_gives_the_principal_root():
    assert evaluate("sqrtn(-8, 3)").imag > 1


@pytest.mark.parametrize(
    "text", ["log(0)", "log(2, 1)", "log(2, 0)", "root(2, 0)", "isqrt(-1)", "isprime(1/2)"]
)
def test_a_function_may_have_no_value(text):
    with pytest.raises(UndefinedError):
        evaluate(text)


def test_a_probable_prime_is_not_called_prime():
    with pytest.raises(ProbablePrimeError):
        evaluate("isprime(10^999 + 7)")


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("log(n) + log(2)", "natural"),
        ("log(2, n)", "the base is taken to be"),
        ("cbrt(n - 9)", "real"),
        ("ln n/2", "argument of ln"),
    ],
)
def test_an_assumed_meaning_is_noted_once(text, note):
    parser = Parser(text)
    parser.whole()
    assert [note in each for each in parser.notes] == [True]


@pytest.mark.parametrize(
    ("text", "count"),
    [("lcm(n)", "two or more"), ("log(n, 2, 3)", "one or two"), ("exp(n, 2)", "one")],
)
def test_a_wrong_number_of_arguments_is_refused(text, count):
    with pytest.raises(KappaError, match=f"needs {count} argument"):
        read_column(DEFAULT.definition, text)
