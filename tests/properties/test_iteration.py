"""An iterated rule has the terms of a plain loop and, if it is linear, those of the κ method."""

from fractions import Fraction
from functools import cache
from math import ceil, floor, gcd

from gmpy2 import mpq, mpz

from kappa_tui.engine import term
from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.questions.direct_columns.column import ColumnValues
from kappa_tui.engine.questions.direct_columns.outcomes import Obstacle, Rounded
from kappa_tui.reading.definitions.initial_values import Given
from kappa_tui.reading.definitions.reader import read_definition
from kappa_tui.reading.iteration.columns import rule_column
from kappa_tui.reading.iteration.reader import read_iterated
from tests.properties.grammar import SCALE, draws

_MODULUS = 1009 * 4


def iterated(text):
    rule = read_iterated(text, Given(), None, KappaError("this is a test"), {})
    return ColumnValues(rule_column(rule, text))


def formula(draw, first, depth=2):
    """Return a text for a(n) in earlier terms, and the same as a function of `a` and n."""
    c, lag = draw.nonzero(), draw.integer(1, 2)
    if depth == 0:
        return draw.one_of(
            (f"a(n-{lag})", lambda a, n: a[n - lag]),
            (f"a(n-{lag})", lambda a, n: a[n - lag]),
            (f"(n + ({c}))", lambda a, n: Fraction(n + c)),
            (f"a(floor((n + ({first}))/2))", lambda a, n: a[(n + first) // 2]),
            (f"sum(k*a(k), k = {first}..n-1)", lambda a, n: sum(k * a[k] for k in range(first, n))),
        )
    (x, f), (y, g) = formula(draw, first, depth - 1), formula(draw, first, depth - 1)
    return draw.one_of(
        (f"({x} + ({c})*{y})", lambda a, n: f(a, n) + c * g(a, n)),
        (f"({x}*{y})", lambda a, n: f(a, n) * g(a, n)),
        (f"({x}/{y})", lambda a, n: f(a, n) / g(a, n)),
        (f"floor({x}/3)", lambda a, n: Fraction(floor(f(a, n) / 3))),
        (f"max({x}, {y})", lambda a, n: max(f(a, n), g(a, n))),
        (f"if(a(n-1) > {c}, {x}, {y})", lambda a, n: f(a, n) if a[n - 1] > c else g(a, n)),
    )


def plain_loop(function, values, first, count):
    """Return the terms by index. One that is undefined is left out."""
    terms = dict(enumerate(map(Fraction, values), first))
    for n in range(first + len(values), first + count):
        try:
            terms[n] = function(terms, n)
        except (KeyError, ZeroDivisionError):
            continue
    return terms


def test_each_route_agrees_with_a_plain_loop():
    compared = 0
    for draw in draws("iteration", 60):
        first, values = draw.one_of(0, 0, 1, 3), [draw.nonzero(), draw.integer()]
        right, function = formula(draw, first)
        text = f"a({first}) = {values[0]}, a({first + 1}) = {values[1]}, a(n) = {right}"
        expected, source = plain_loop(function, values, first, 8), iterated(text)
        for n in draw.random.sample(range(first - 1, first + 8), 9):
            value = expected.get(n)
            assert source.exact(n, None) == (None if value is None else mpq(value)), (text, n)
            if value is None:
                assert source.residue(n, _MODULUS) is None, (text, n)
                continue
            compared += 1
            rounded = source.rounded(n, 6)
            number = rounded.number if isinstance(rounded, Rounded) else rounded
            assert abs(number - mpq(value)) <= mpq(1, 2 * 10**6), (text, n)
            if gcd(value.denominator, _MODULUS) == 1:
                residue = value.numerator * pow(value.denominator, -1, _MODULUS) % _MODULUS
                assert source.residue(n, _MODULUS) == residue, (text, n)
    assert compared > 350 * SCALE


def test_divide_and_conquer_agrees_with_plain_recursion():
    for draw in draws("divide and conquer", 15):
        p, q, parts, start = draw.nonzero(), draw.nonzero(), draw.integer(2, 5), draw.integer()

        @cache
        def plain(n, p=p, q=q, parts=parts, start=start):
            if n <= 1:
                return start
            share = Fraction(n, parts)
            return p * plain(floor(share)) + q * plain(ceil(share)) + n

        right = f"({p})*T(floor(n/{parts})) + ({q})*T(ceil(n/{parts})) + n"
        source = iterated(f"T(n) = {start} if n <= 1, else {right}")
        for n in (*range(12), draw.integer(0, 10**30)):
            assert source.exact(n, None) == plain(n), (right, n)


def test_a_linear_rule_has_the_same_terms_by_both_engines():
    compared = 0
    for draw in draws("iterated linear rules", 30):
        order, lead, first = draw.integer(1, 3), draw.integer(0, 3), draw.integer(-2, 3)
        earlier = [f"({draw.nonzero()})*a(n + ({lead - u}))" for u in range(1, order + 1)]
        added = draw.without_own_sequences().one_of("0", draw.polynomial, "F(n)", "2^n")
        values = ", ".join(f"a({first + k}) = {draw.integer()}/2" for k in range(order))
        text = f"({draw.nonzero()})*a(n + {lead}) - {' - '.join(earlier)} = {added}, {values}"
        sequence, source = read_definition(text, Given()).definition.recurrence, iterated(text)
        for n in (first + 60, first, first + order, first + 9):
            value = source.exact(n, None)
            assert not isinstance(value, Obstacle), (text, n)
            assert value == term(sequence, n), (text, n)
            compared += value != mpz(0)
    assert compared > 90 * SCALE
