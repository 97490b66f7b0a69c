from collections import Counter

from hypothesis import given
from hypothesis import strategies as st

from kappa_tui.engine.squaring import algorithm
from tests.oracle import families, plain


def test_the_squares_of_example_2():
    squares = [[1, 0, 1]]
    for _ in range(4):
        squares.append(algorithm.times(squares[-1], squares[-1]))
    assert squares[1:] == [[1, 1, 1], [3, 1, 2], [13, 6, 9], [277, 129, 189]]


@given(families(), st.integers(1, 300))
def test_it_matches_the_plain_loop_for_every_n(recurrence, n):
    tally = Counter()
    assert algorithm.term(recurrence.alpha, n, tally) == plain(recurrence, n)
    assert (tally["squaring"], tally["shift"]) == (n.bit_length() - 1, n.bit_count() - 1)
