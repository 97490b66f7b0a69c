"""Questions as people word them: one that cannot be read ends with something to try."""

import pytest

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.reading.definitions.initial_values import Given
from kappa_tui.reading.iteration.reader import read_linear


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("Find the first five terms of a_n = n a_{n-1}, a_1 = 1", "Leave out the question"),
        ("Each term is the sum of the previous two terms", "the one before it as a(n-1)"),
        ("An arithmetic sequence has first term 5 and common difference 3", "a(n-1) + 3"),
        ("geometric sequence with a = 2 and r = 3", "3a(n-1)"),
        ("a(n) = number of binary strings with no two consecutive zeros", "the command guess"),
        ("T(n) = 2T(n/2) + n", "as in T(1) = 1"),
        ("T(n) <= 2T(n/2) + n", "Write = in its place"),
        ("T(n) = T(n-1) + Theta(n)", "a definite cost"),
        ("T(n) = 2T(n/2) + n lg n, T(1) = 1", "as in lg(n)"),
        ("C(n,k) = C(n-1,k-1) + C(n-1,k)", "one index"),
        ("y' = 2y, y(0) = 1", "Euler's method"),
        ("Δy(n) = 2y(n), y(0) = 1", "as y(n+1) - y(n)"),
        ("u(n+1) = 2u(n) + 3, u(0) = £500", "currency"),
        ("a(n) = sigma(n) - n", "Add an equation for sigma(n)"),
        ("a(n) = n^2 if n is a square, else 0", "as a comparison"),
        ("def f(n): return 1 if n < 2 else n * f(n-1)", "Programs are not run"),
        ("=A1*2+1", "the cell above"),
        ("G.f.: 1/sqrt(1-4x)", "give a rule or a formula"),
        ("a(n) = sum(a(k)/2^k, k = n+1..oo)", "the command limit"),
        ("a(n) = 2a(n-1), a(0) = 1, a(0) = 2", "leave one out"),
        ("a(n) = 3a(n-1) +", "Write a rule and its start"),
    ],
)
def test_a_refusal_has_a_next_step(text, advice):
    with pytest.raises(KappaError) as caught:
        read_linear(text, Given())
    assert advice in str(caught.value)
