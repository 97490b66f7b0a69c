"""Answers that owe nothing to the engine, and strategies for asking."""

from fractions import Fraction

from gmpy2 import mpq, mpz
from hypothesis import strategies as st

from kappa_tui.engine import Recurrence


def plain(recurrence, n):
    """Return a_n by the schoolbook loop, in Python's own fractions."""
    weights = [fraction(value) for value in recurrence.coefficients]
    recent = [fraction(value) for value in recurrence.alpha]
    for _ in range(n - recurrence.offset):
        following = sum(w * v for w, v in zip(weights, reversed(recent), strict=True) if w)
        recent = [*recent[1:], following]
    for _ in range(recurrence.offset - n):
        known = sum(w * v for w, v in zip(weights[:-1], reversed(recent[:-1]), strict=True) if w)
        recent = [fraction(Fraction(recent[-1] - known) / weights[-1]), *recent[:-1]]
    return recent[0]


def fraction(value):
    top, bottom = int(value.numerator), int(value.denominator)
    return top if bottom == 1 else Fraction(top, bottom)


def ends(value):
    """Return the sign, exponent, first 18 and last 18 digits, from all of a number's digits."""
    value = mpq(value)
    sign = (value > 0) - (value < 0)
    if value.denominator == 1:
        text = abs(value.numerator).digits()
        return sign, len(text) - 1, text[:18], text[-18:]
    shift = value.denominator.num_digits() + 20
    text = (abs(value.numerator) * mpz(10) ** shift // value.denominator).digits()
    return sign, len(text) - 1 - shift, text[:18], None


def fields(summary):
    return summary.sign, summary.exponent, summary.leading, summary.trailing


whole = st.integers(-9, 9)
rational = whole | st.fractions(-9, 9, max_denominator=6)


@st.composite
def families(draw, values=rational, orders=(2, 3, 4, 5, 6, 7, 11, 12, 30)):
    order = draw(st.sampled_from(orders))
    return Recurrence.lagged(draw(st.lists(values, min_size=order, max_size=order)))


@st.composite
def rules(draw, values=rational, weights=rational, max_order=5):
    rest = draw(st.lists(weights, max_size=max_order - 1))
    coefficients = [*rest, draw(weights.filter(bool))]
    alpha = draw(st.lists(values, min_size=len(coefficients), max_size=len(coefficients)))
    return Recurrence(coefficients, alpha, draw(st.integers(-5, 5)))


sequences = families() | rules() | rules(whole, st.integers(-2, 2))
