"""Timing and the ladder, on a clock that only the computations move."""

from itertools import count, cycle
from random import Random

import pytest

from kappa_tui.engine import Recurrence
from kappa_tui.engine.reports.compare.ladder import Crossover, Ladder, Rung, crossover, ladder
from kappa_tui.engine.reports.compare.timing import Stopwatch, Timing, in_turns, unbeaten

TURN = 2e-3
"""A cost at which a turn is a single run."""


def simulated(costs, slowdowns, patience=10):
    """Time runs that take their cost times the next slowdown. Also return the order they ran in."""
    now, order = 0, []

    def run(name):
        nonlocal now
        now += costs[name] * next(slowdowns)
        order.append(name)

    runs = {name: lambda name=name: run(name) for name in costs}
    return in_turns(runs, patience, [lambda: now]), "".join(order)


def test_runs_take_turns_and_each_goes_first_in_turn():
    timings, order = simulated(dict.fromkeys("abc", TURN), cycle([1]))
    assert order == "abcbcacab" * 5
    assert timings["a"].seconds == pytest.approx(TURN)


def test_a_machine_that_slows_down_favours_nobody():
    timings, _ = simulated(dict.fromkeys("ab", TURN), count(1, 0.5))
    assert unbeaten(timings) == ["a", "b"]


def test_a_change_of_speed_hides_no_lead():
    timings, _ = simulated({"a": TURN, "b": 1.4 * TURN}, cycle([1, 1, 2, 2]))
    assert unbeaten(timings) == ["a"]
    assert timings["b"].seconds == pytest.approx(1.4 * timings["a"].seconds)


@pytest.mark.parametrize(("cost", "best"), [(1, ["a", "b"]), (1.1, ["a", "b"]), (1.6, ["a"])])
def test_jitter_and_interruptions_do_not_change_the_verdict(cost, best):
    def noise(random):
        while True:
            yield 200 if random.random() < 0.03 else random.uniform(1, 1.15)

    for seed in range(100):
        timings, _ = simulated({"a": 2e-5, "b": cost * 2e-5}, noise(Random(seed)))
        assert unbeaten(timings) == best


def test_slow_runs_stop_once_settled_or_out_of_patience():
    assert simulated({"a": 0.01, "b": 0.1}, cycle([1]))[1] == "abba"
    assert simulated({"a": 1, "b": 1}, cycle([1]), patience=1)[1] == "ab"


def test_a_clock_that_stands_still_gives_a_draw():
    assert unbeaten(simulated({"a": 0, "b": 0}, cycle([1]))[0]) == ["a", "b"]


@pytest.mark.parametrize(("processor", "wall", "seconds"), [(2, 9, 2), (8, 3, 3), (0, 4, 4)])
def test_a_stopwatch_counts_neither_waiting_nor_threads_twice(processor, wall, seconds):
    clocks = [count(100, step).__next__ for step in (processor, wall)]
    assert Stopwatch(clocks).seconds() == seconds


def test_a_win_needs_a_margin_between_the_spreads():
    quick = Timing(9, 8, 10, 15)
    assert quick.beats(Timing(14, 13.1, 15, 15))
    assert not quick.beats(Timing(30, 12.9, 40, 15))
    assert Timing.of([1]).beats(Timing.of([2.7]))
    assert not Timing.of([1]).beats(Timing.of([2.5]))


def rungs(*kappa):
    return tuple(
        Rung(10**k, {"iteration": Timing.of([10] * 5), "kappa": Timing.of([time] * 5)})
        for k, time in enumerate(kappa)
    )


def test_the_crossover_spans_the_draws_and_the_passing_leads():
    assert crossover(rungs(20, 11, 9, 5, 5)) == Crossover(1, 1000)
    assert crossover(rungs(20, 5, 20, 5, 9, 5)) == Crossover(100, 100_000)
    assert crossover(rungs(10, 5)) == Crossover(None, 10)
    assert crossover(rungs(5, 5, 9)) is None


def test_a_busy_machine_gets_a_shorter_ladder():
    found = ladder(Recurrence.lagged([0, 1]), None, count(0, 3).__next__)
    assert [rung.distance for rung in found.rungs] == [2, 3]


def test_a_term_joins_only_a_ladder_that_it_belongs_to():
    base, timings = Ladder("a", 5, rungs(20, 20, 5)), rungs(5)[0].timings
    assert [rung.leader for rung in base.including(15, timings).rungs][1:] == ["kappa"] * 2
    assert [rung.distance for rung in base.including(55, timings).rungs] == [1, 10, 50, 100]
    assert base.including(4, timings) == base
    assert base.including(15, {"kappa": timings["kappa"]}) == base
    of_exponents = Ladder("D", 5, base.rungs)
    assert of_exponents.including(15, timings) == of_exponents
