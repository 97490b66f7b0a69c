import pytest
from gmpy2 import next_prime
from hypothesis import given, settings
from hypothesis import strategies as st

from kappa_tui.engine import KappaError, Recurrence
from kappa_tui.engine.arithmetic.primes import is_proved_prime, prime_factors
from kappa_tui.engine.questions.period import Period, period
from tests.oracle import rules, whole

FIBONACCI = Recurrence.lagged([0, 1])


def stepped(recurrence, modulus):
    weights = list(map(int, reversed(recurrence.coefficients)))
    state, seen = tuple(int(value) % modulus for value in recurrence.alpha), {}
    while state not in seen:
        seen[state] = len(seen)
        state = (*state[1:], sum(w * v for w, v in zip(weights, state, strict=True)) % modulus)
    return Period(len(seen) - seen[state], seen[state])


@settings(max_examples=250)
@given(rules(whole, whole, max_order=4), st.integers(1, 18) | st.sampled_from([27, 32, 36, 64]))
def test_the_algebra_matches_stepping(recurrence, modulus):
    assert period(recurrence, modulus) == stepped(recurrence, modulus)


@pytest.mark.parametrize(
    ("modulus", "length"),
    [(10, 60), (1000, 1500), (10**9, 15 * 10**8), (10**9 + 7, 2 * 10**9 + 16)],
)
def test_pisano_periods(modulus, length):
    assert period(FIBONACCI, modulus) == Period(length, 0)


def test_a_modulus_that_cannot_be_factored_is_admitted():
    with pytest.raises(KappaError, match="out of reach"):
        period(FIBONACCI, int(next_prime(10**200) * next_prime(10**201)))


def test_a_period_says_whether_its_primes_are_proved(run):
    negation = Recurrence([-1], [1])
    assert period(negation, 2**127 - 1) == Period(2, 0, proved=True)
    probable = 3 * 2**2208 + 1
    assert period(negation, probable) == Period(2, 0, proved=False)
    result = run("period --coeffs -1 --alpha 1 --mod 3*2^2208+1 --format json")
    assert result.json == {"period": "2", "preperiod": "0"}
    assert "probable primes" in result.err


def test_mersenne_numbers_are_proved_at_any_length():
    assert [is_proved_prime(2**k - 1) for k in (1277, 1279)] == [False, True]


def test_factoring_with_nowhere_to_keep_the_sieves_file(monkeypatch):
    monkeypatch.setattr("os.access", lambda *_: False)
    monkeypatch.setattr("kappa_tui.engine.arithmetic.primes._SMOOTH_BITS", 15)
    assert prime_factors((2**61 - 1) * (2**31 - 1)) == {2**31 - 1: 1, 2**61 - 1: 1}
