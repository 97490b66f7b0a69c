"""Dots up to n, and LaTeX's rarer word orders, held against plain Python."""

from fractions import Fraction
from math import comb, factorial, prod

import pytest
from gmpy2 import mpz

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.direct.budget import Budget
from kappa_tui.engine.sequences.presets import DEFAULT
from kappa_tui.reading.checking.evaluator import Evaluator
from kappa_tui.reading.columns.questions import read_column
from kappa_tui.reading.definitions.initial_values import Given
from kappa_tui.reading.definitions.reader import read_definition
from kappa_tui.reading.grammar.parser import Parser

F = [0, 1, 1, 2, 3, 5, 8, 13, 21, 34, 55]


@pytest.mark.parametrize(
    ("text", "at_five"),
    [
        ("1 + 2 + ... + n", 15),
        ("1 + ... + n", 15),
        ("n + (n-1) + ... + 1", 15),
        ("1 + 2 + ... + (n-1) + n + 7", 22),
        (r"1^2 + 2^2 + \cdots + n^2", 55),
        ("1^3 + ... + n^3", 225),
        ("1 + 4 + 9 + ... + n^2", 55),
        ("1 + 2 + ... + n^2", sum(range(26))),
        ("1 + 2 + 4 + ... + 2^n", 63),
        ("F(1) + F(3) + ... + F(2n-1)", sum(F[1::2])),
        ("F(1) + F(2) + ... + F(2n)", sum(F)),
        ("0*F(0) + 1*F(1) + ... + n*F(n)", sum(k * F[k] for k in range(6))),
        ("F(1)F(n) + F(2)F(n-1) + ... + F(n)F(1)", sum(F[k] * F[6 - k] for k in range(1, 6))),
        ("C(n,0) + C(n,1) + ... + C(n,n)", sum(comb(5, k) for k in range(6))),
        ("1 - 2 + 3 - ... + (-1)^(n+1) n", 3),
        ("1 - 2 + ... - 2n", -5),
        ("1 - 1/2 - 1/4 - ... - 1/2^n", Fraction(1, 32)),
        ("1/(1*2) + … + 1/(n(n+1))", Fraction(5, 6)),
        ("1*2*...*n", factorial(5)),
        ("1*3*...*(2n-1)", prod(range(1, 10, 2))),
        ("L^2_n - 5F^{2}_{n}", -4),
        (r"{L_{n-1} + L_{n+1} \over 5}^2", 25),
        (r"\lvert 1 - n \rvert", 4),
    ],
)
def test_a_form_has_the_value_of_its_terms(text, at_five):
    (tree,) = Parser(text).whole().parts
    assert Evaluator({}, Budget(10_000)).value(tree, {"n": mpz(5)}) == at_five


@pytest.mark.parametrize(
    "text",
    [
        "1 + 2 + ... + 2^n",
        "1 + 2 + 5 + ... + n",
        "1 + 3 + ... + n",
        "1 + 3 + ... + 2n",
        "1 + 2 + ... + F(n)",
        "F(2) + ... + F(2n)",
        "F(0) + F(1) + F(3) + ... + F(n)",
        "1 - 2 + 3 - ... + n",
        "1 - 2 + ... + 2n",
        "1 + 2 - ... + n",
        "1 + 2 + ... - n",
    ],
)
def test_dots_with_no_reading_or_two_are_refused(text):
    with pytest.raises(KappaError, match="what the dots stand for"):
        Parser(text).whole()


def test_dots_serve_in_columns_and_definitions():
    column = read_column(DEFAULT.definition, "1 + 2 + ... + n")
    assert "sum(k, k = 1..n)" in column.notes[0]
    squares = read_definition("a(n) = 1 + 3 + ... + (2n+1)", Given()).definition.recurrence
    assert (squares.coefficients, squares.alpha) == ((3, -3, 1), (1, 4, 9))
