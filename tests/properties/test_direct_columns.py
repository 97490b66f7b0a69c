"""A column that is computed directly has the values of plain evaluation, by each of its routes."""

import math

from gmpy2 import gcd, mpq, mpz

from kappa_tui.engine.direct.values import ball, is_rational
from kappa_tui.engine.questions.direct_columns.column import ColumnValues, DirectColumn
from kappa_tui.engine.questions.direct_columns.outcomes import Obstacle, Rounded
from kappa_tui.engine.questions.direct_columns.reach import Reach
from kappa_tui.engine.sequences.presets import DEFAULT
from kappa_tui.reading.columns.questions import read_any_column
from tests.properties.direct import UNKNOWN, evaluated, unless_refused
from tests.properties.grammar import SCALE, draws

_MODULUS = 35


def without_rule(draw):
    x, y, k = draw.summand(), draw.simple(), draw.over("k").summand()
    return draw.one_of(
        f"gcd(numerator({x}), denominator({y}), {draw.term()})",
        f"log(abs({x}) + 1)/({y})",
        f"cbrt({x}) + arctan({y})",
        f"isprime(floor({x})) * sign({y})",
        f"a(n^2 - 9)^2/({y}) - n!",
        f"sum(1/(1 + ({k})^2), k = {draw.integer(-1, 2)}..{draw.index()})",
        f"product(n + ({k}), k = {draw.index()}..n)",
        f"sum(sum(lcm(j, k)/({k}), j = 1..k), k = 1..n)",
    )


def test_each_route_agrees_with_plain_evaluation():
    compared = 0
    for draw in draws("direct columns", 60):
        definition, text = draw.definition(), without_rule(draw)
        with unless_refused(f"{text} in {definition}"):
            column, plain = read_any_column(definition, text), evaluated(definition, text)
            if not isinstance(column, DirectColumn):
                continue
            source = ColumnValues(column)
            for n in [*range(-2, 9), 4, 12, 3]:
                if (expected := plain(n)) is not UNKNOWN:
                    assert_agrees(source, n, expected)
                    compared += 1
    assert compared >= 500 * SCALE


def assert_agrees(source, n, expected):
    whole, residue = source.whole(n, None), source.whole(n, _MODULUS)
    if expected is None:
        assert whole is residue is source.cell(n, None) is None, n
    elif not ball(expected).imag.contains(0):
        assert whole is residue is Obstacle.NOT_REAL, n
    elif not is_rational(expected):
        assert isinstance(whole, Rounded), n
        assert abs(ball(whole.number) - expected) < 1e-12 * (1 + abs(expected)), n
        assert residue is Obstacle.NO_RESIDUE, n
    else:
        assert whole == expected, n
        if gcd(expected.denominator, _MODULUS) == 1:
            assert (expected - residue).numerator % _MODULUS == 0, n
        else:
            assert residue is None, n


def test_a_running_sum_takes_the_same_few_steps_in_each_row():
    column = read_any_column(DEFAULT.definition, "sum(1/k, k = 1..n)")
    source, total = ColumnValues(column, Reach(steps=100, bits=10**4)), mpq(0)
    for n in range(1, 500):
        total += mpq(1, n)
        assert source.whole(n, None) == total
    assert ColumnValues(column, Reach(100, 10**4)).whole(500, None) is Obstacle.TOO_MUCH_WORK


def test_far_terms_are_those_of_iteration():
    terms = [0, 1, 2]
    while len(terms) < 4030:
        terms.append(terms[-1] + terms[-3])
    source = ColumnValues(read_any_column(DEFAULT.definition, "lcm(a(n), a(n-2))"))
    for n in range(3995, 4030):
        assert source.whole(n, None) == mpz(math.lcm(terms[n], terms[n - 2]))
