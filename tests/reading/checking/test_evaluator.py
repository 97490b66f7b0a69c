"""Direct evaluation, against values worked out with Python's own integers and fractions."""

import math
from fractions import Fraction

import pytest
from gmpy2 import mpz
from hypothesis import given
from hypothesis import strategies as st

from kappa_tui.engine import Recurrence
from kappa_tui.engine.basics.errors import UndefinedError
from kappa_tui.engine.basics.numbers import exact
from kappa_tui.engine.direct.budget import Budget, ImpreciseError, OutOfReachError
from kappa_tui.engine.direct.companion import far_ball, far_residue
from kappa_tui.engine.direct.terms import IteratedTerms
from kappa_tui.engine.direct.values import may_be_equal
from kappa_tui.engine.sequences.starts import started
from kappa_tui.reading.checking.evaluator import Evaluator
from kappa_tui.reading.grammar.parser import Parser
from tests import oracle

SEQUENCES = {
    "a": Recurrence.lagged([0, 1, 2]),
    "b": started([mpz(2)], [mpz(5), mpz(1)], 0),
    "p": Recurrence([1, 0, 1], [1, 2, 3], product=True),
}


def evaluate(text, n=0, steps=10**5):
    (tree,) = Parser(text, sequences=frozenset(SEQUENCES)).whole().parts
    return Evaluator(SEQUENCES, Budget(steps)).value(tree, {"n": mpz(n)})


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1.5e-2 + 0.25 - 3/4*2", Fraction(-247, 200)),
        ("a(16) + b(0) + b(4)", 318 + 5 + 8),
        ("p(16)", 2**60 * 3**129),
        ("p(-1)", Fraction(3, 2)),
        ("Fibonacci(-8) + L(5) + A000129(4)", -21 + 11 + 12),
        ("0^0 + 0^3 + (2/3)^(-2) + (4/9)^(3/2)", 1 + Fraction(9, 4) + Fraction(8, 27)),
        ("floor(-7/2) + 10ceiling(-7/2)", -4 - 30),
        ("round(5/2) + 10round(-5/2)", 3 - 20),
        ("roundeven(5/2) + 10Round[-7/2] + 100roundeven(13/5)", 2 - 40 + 300),
        ("roundaway(5/2) + 10roundaway(-5/2)", 3 - 30),
        ("mod(-7, 3) + 10*mod(7, -3) + mod(7/2, 2)", 2 - 20 + Fraction(3, 2)),
        ("irem(-7, 3) + 10irem(7, -3)", -1 + 10),
        ("iquo(-7, 2) + 10quotient(-7, 2)", -3 - 40),
        ("binomial(4, 5) + binomial(5, -1) + binomial(-2, 3) + C(1/2, 2)", -4 - Fraction(1, 8)),
        ("gcd(-12, 18) + 4! + abs(-2) + max(1, 2) + min(1, 2)", 6 + 24 + 2 + 2 + 1),
        ("sum(k^2, k = -1..3) + product(k, k = 2..4)", 15 + 24),
        ("sum(1/0, k = 1..0) + product(1/0, k = 1..0)", 1),
        ("sum(sum(k, k = 0..k), k = 0..3)", 10),
        ("floor(phi^10)", 122),
    ],
)
def test_an_exact_value(text, value):
    assert evaluate(text) == value


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("(phi^10 - (1 - phi)^10)/sqrt(5)", 55),
        ("(1 + i)^8", 16),
        ("cos(2pi/3) + sin(pi/6)", 0),
        ("sqrt(-4)*I", -2),
        ("((-1)^(1/3) - 1/2)^2", Fraction(-3, 4)),
    ],
)
def test_a_ball_encloses_its_value_and_not_a_neighbour(text, value):
    ball = evaluate(text)
    assert may_be_equal(ball, exact(value))
    assert not may_be_equal(ball, exact(value + Fraction(1, 10**9)))


@pytest.mark.parametrize(
    "text", ["1/a(0)", "0*(1/n)", "(1/n)^0", "0^(n-1)", "b(-1)", "n mod n", "(-1)!", "a(1/2)"]
)
def test_an_undefined_part_makes_the_whole_undefined(text):
    with pytest.raises(UndefinedError):
        evaluate(text)


@pytest.mark.parametrize(
    "text",
    [
        "a(10^100)",
        "9^9^9",
        "(10^9)!",
        "sum(k, k = 0..10^50)",
        "binomial(-1/2, 10^20)",
        "p(200)",
        "floor(sqrt(2)^2)",
        "1/(phi^2 - phi - 1)",
    ],
)
def test_too_much_work_or_too_little_precision_is_out_of_reach(text):
    with pytest.raises(OutOfReachError):
        evaluate(text)


@given(oracle.rules(), st.integers(-20, 40))
def test_iteration_and_the_companion_matrix_agree_with_the_schoolbook(recurrence, distance):
    n = recurrence.offset + distance
    term = exact(oracle.plain(recurrence, n))
    assert IteratedTerms(recurrence, Budget(10**4))(n) == term
    if distance >= 0:
        assert may_be_equal(far_ball(recurrence, n, Budget(10**4)), term)
        residue = far_residue(recurrence, n, 7 * 11, Budget(10**4))
        assert (residue * term.denominator - term.numerator) % (7 * 11) == 0


def test_a_higher_precision_decides_a_floor_that_a_lower_one_cannot():
    tree = Parser("round(phi^n/sqrt(5)) - F(n)").whole().parts[0]
    evaluator = Evaluator({}, Budget(10**5))
    with pytest.raises(ImpreciseError):
        evaluator.value(tree, {"n": mpz(1000)})
    assert evaluator.value(tree, {"n": mpz(1000)}, precision=1024) == 0


def test_a_binomial_of_whole_numbers_is_its_falling_product():
    for top in range(-6, 7):
        for count in range(8):
            falling = math.prod(range(top, top - count, -1))
            assert evaluate(f"binomial({top}, {count})") * math.factorial(count) == falling
    assert evaluate("binomial(10^30, 10^30 - 1)") == 10**30
