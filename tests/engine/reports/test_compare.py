from dataclasses import replace

import pytest
from gmpy2 import mpq

from kappa_tui.engine import Recurrence
from kappa_tui.engine.basics.limits import Limits
from kappa_tui.engine.reports.compare.attempts import (
    DEFAULT_METHODS,
    Status,
    attempt,
    contenders,
    judge,
    retimed,
    short_runs,
)
from kappa_tui.engine.reports.compare.timing import Timing

EXAMPLE_2 = Recurrence.lagged([0, 1, 2])


def attempts(recurrence, n, modulus=None):
    return {
        name: list(attempt(name, recurrence, n, modulus, 10, Limits()))[-1]
        for name in DEFAULT_METHODS
    }


def statuses(found):
    return [verdict.status for verdict in judge(found).values()]


def test_three_methods_agree_on_example_2():
    found = attempts(EXAMPLE_2, 16)
    assert statuses(found) == [Status.AGREES] * 3
    assert {claim.summary.value for claim in found.values()} == {318}


def test_below_its_range_the_floor_formula_claims_nothing():
    found = attempts(EXAMPLE_2, 7)
    assert statuses(found) == [Status.AGREES, Status.AGREES, Status.OUT_OF_RANGE]
    assert (found["floor"].summary.value, found["floor"].holds_from) == (mpq(319, 31), 8)


def test_the_odd_one_out_differs():
    found = attempts(EXAMPLE_2, 16)
    found["kappa"] = replace(found["kappa"], fingerprint=b"wrong")
    assert statuses(found) == [Status.AGREES, Status.DIFFERS, Status.AGREES]
    del found["floor"]
    assert statuses(found) == [Status.DIFFERS, Status.DIFFERS]


def test_far_out_two_methods_confirm_the_first_digits():
    found = attempts(EXAMPLE_2, 10**18)
    assert statuses(found) == [Status.STOPPED] * 3
    assert [verdict.witnesses for verdict in judge(found).values()] == [0, 1, 1]
    assert found["floor"].summary.leading == "130198270932697620"
    assert found["iteration"].estimate > found["kappa"].estimate > 10**6


def test_a_method_that_does_not_apply_says_why():
    found = attempts(Recurrence([2, -1], [0, 1]), 9)
    assert statuses(found)[2] is Status.NOT_APPLICABLE
    assert "a root repeats" in found["floor"].reason


@pytest.mark.parametrize(
    ("n", "counts"),
    [
        (16, {"squaring": 4}),
        (40, {"squaring": 5, "product": 1}),
        (15, {"squaring": 4, "shift": 1}),
    ],
)
def test_the_planned_counts_are_those_of_the_papers_order(n, counts):
    assert dict(attempts(EXAMPLE_2, n)["kappa"].planned) == counts


def test_the_floor_formula_shows_the_papers_numbers():
    (working,) = attempts(EXAMPLE_2, 16)["floor"].workings
    assert [each.value for each in working.numbers.rounded] == [211, 309, 453, 664]
    assert working.numbers.unrounded[0] == f"{1.4655712318767680**14:.2f}"
    assert (working.numbers.value.value, working.base) == (318, "1.4656")


def test_only_quick_methods_that_agree_are_timed_again():
    def lasting(n, *seconds):
        found = attempts(EXAMPLE_2, n).items()
        return {
            name: replace(claim, seconds=time)
            for (name, claim), time in zip(found, seconds, strict=True)
        }

    assert short_runs(lasting(16, 3, 0.01, 0.01)) == ["kappa", "floor"]
    assert short_runs(lasting(7, 0.01, 0.01, 0.01)) == ["iteration", "kappa"]
    assert short_runs(lasting(16, 3, 0.01, 3)) == []


def test_the_rematch_replaces_the_first_times():
    found = {name: replace(claim, seconds=8) for name, claim in attempts(EXAMPLE_2, 16).items()}
    found = retimed(found, {"kappa": Timing(2, 1, 3, 15)})
    assert [claim.seconds for claim in found.values()] == [8, 2, 8]
    assert list(contenders(found).values())[:2] == [Timing(8, 4, 8, 1), Timing(2, 1, 3, 15)]
