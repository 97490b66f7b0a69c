import pytest
from gmpy2 import fib, mpq, mpz, next_prime, prev_prime
from hypothesis import given
from hypothesis import strategies as st

from kappa_tui.engine import Recurrence
from kappa_tui.engine.basics.errors import NoRuleError
from kappa_tui.engine.basics.numbers import exact
from kappa_tui.engine.questions.guess import guess
from kappa_tui.engine.sequences.forms import lowest_terms
from tests.oracle import plain, rules


def terms(values):
    return [exact(value) for value in values]


@given(rules(), st.integers(2, 6))
def test_the_shortest_rule_is_found(recurrence, spare):
    count = 2 * recurrence.order + spare
    found = guess(
        terms(plain(recurrence, recurrence.offset + k) for k in range(count)), recurrence.offset
    )
    assert found.recurrence == lowest_terms(recurrence)
    assert found.confirmed_by == count - 2 * found.recurrence.order


def test_irregular_first_terms_and_leading_zeros():
    found = guess(terms([9, -4, 100, *map(fib, range(12))]), 5)
    assert (found.recurrence, found.skipped, found.confirmed_by) == (
        Recurrence([1, 1], [0, 1], 8),
        3,
        8,
    )
    assert guess(terms([0, 0, 1, 1, 2, 4, 7, 13])).recurrence == Recurrence([1, 1, 1], [0, 0, 1])
    assert guess(terms([0] * 5)).recurrence == Recurrence([1], [0])


def test_long_and_fractional_coefficients():
    ratio = mpq(-(10**80) - 1, 3**90)
    assert guess(terms(ratio**k for k in range(5))).recurrence.coefficients == (ratio,)


def test_a_prime_that_hides_part_of_the_rule_does_no_harm():
    prime = prev_prime(2**62)
    assert guess([1 + prime * 2**k for k in range(8)]).recurrence.coefficients == (3, -2)


def test_the_primes_have_no_rule_however_many_are_given():
    primes = [mpz(2)]
    while len(primes) < 120:
        with pytest.raises(NoRuleError):
            guess(primes)
        primes.append(next_prime(primes[-1]))


@pytest.mark.parametrize(
    "values", [[1, 2, 4], [1, 2, 3, 5], [*map(fib, range(30)), 1], [0, 0, 0, 0, 0, 1]]
)
def test_an_unconfirmed_fit_is_no_finding(values):
    with pytest.raises(NoRuleError):
        guess(terms(values))
