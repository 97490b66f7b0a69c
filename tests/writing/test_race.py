"""The race as text, with times that are made up so that they repeat."""

from dataclasses import replace

import pytest

from kappa_tui.engine.reports.compare.attempts import retimed, stopped
from kappa_tui.engine.reports.compare.ladder import DISTANCES, Ladder, Rung
from kappa_tui.engine.reports.compare.timing import Timing
from kappa_tui.engine.sequences.starts import started
from kappa_tui.writing.compare.race import Race, race_lines
from kappa_tui.writing.formats.charset import ascii_only
from tests.engine.reports.test_compare import EXAMPLE_2, attempts

SECONDS = {"iteration": 0.4, "kappa": 0.001, "floor": 0.1}


def steady(**seconds):
    return {name: Timing(time, 0.98 * time, 1.02 * time, 15) for name, time in seconds.items()}


LADDER = Ladder(
    "a", 0, tuple(Rung(n, steady(iteration=n / 1e6, kappa=9e-5)) for n in DISTANCES[:30])
)


def raced(n, recurrence=EXAMPLE_2, **more):
    found = {
        name: replace(claim, seconds=claim.seconds and SECONDS[name])
        for name, claim in attempts(recurrence, n).items()
    }
    return Race(n, found, ladder=LADDER, **more)


def text(race, width=76, height=11):
    return "\n".join(map(str, race_lines(race, width, height)))


def test_a_small_room_holds_the_formula_the_winner_and_the_overtaking():
    shown = text(raced(16), height=12)
    assert "aₙ = (6⌊εⁿ⁺¹ + ½⌋ + 4⌊εⁿ + ½⌋ + 7⌊εⁿ⁻¹ + ½⌋ + 9⌊εⁿ⁻² + ½⌋)/31" in shown
    assert "(6·664 + 4·453 + 7·309 + 9·211)/31 = 318" in shown
    assert "κ method wins: 400× faster than iteration, 100× faster than floor formula." in shown
    assert "κ overtakes iteration between n = 50 and 150, as measured here." in shown
    assert "4 squarings, as in Steps" in shown


def rematched(n, **seconds):
    race = raced(n)
    return replace(race, attempts=retimed(race.attempts, steady(**seconds)))


def row_of_this_n(shown):
    (row,) = (" ".join(line.split()) for line in shown.split("\n") if "▶" in line)
    return row


def test_close_times_are_a_draw_above_and_in_the_ladder():
    shown = text(rematched(16, iteration=11e-6, kappa=10e-6, floor=50e-6), 88, 36)
    assert "A draw: iteration and κ method are too close to call." in shown
    assert "Timed 15 times; another run may show a narrow win." in shown
    assert row_of_this_n(shown) == "▶ 16 11 µs 10 µs │ draw"


@pytest.mark.parametrize(
    ("n", "kappa", "verdict", "crossover"),
    [
        (100, 1, "κ method wins", "between n = 50 and 100"),
        (500, 4, "Iteration wins", "between n = 500 and 700"),
        (500, 2, "A draw", "between n = 50 and 700"),
        (10**5, 2, "A draw", "Iteration and κ draw at n = 100,000"),
        (10**5, 4, "Iteration wins", "Iteration still leads κ at n = 100,000"),
    ],
)
def test_the_crossover_follows_the_verdict(n, kappa, verdict, crossover):
    race = rematched(n, iteration=2, kappa=kappa, floor=9)
    shorter = replace(LADDER, rungs=LADDER.rungs[:20])
    shown = text(replace(race, ladder=shorter), 88, 36)
    assert verdict in shown
    assert crossover in shown
    assert row_of_this_n(shown).startswith(f"▶ {n:,} 2.0 s {kappa}.0 s")


def test_nobody_wins_before_the_rematch():
    shown = text(raced(16, retiming=True))
    assert "Still timing…" in shown
    assert "wins" not in shown


def test_finishing_just_inside_the_budget_is_no_win():
    race = rematched(16, kappa=4.5)
    late = stopped(replace(race.attempts["iteration"], fingerprint=None), None, 5)
    shown = text(replace(race, attempts={"iteration": late, "kappa": race.attempts["kappa"]}))
    assert "No clear winner: iteration was stopped too soon to tell." in shown


def test_bars_are_to_scale():
    slow, quick, middle = (line.count("━") for line in text(raced(16)).split("\n") if "━" in line)
    assert (quick, middle) == (1, round(slow / 4))


def test_a_quicker_way_is_told_apart_from_the_steps():
    shown = text(raced(40))
    assert "Steps: 5 squarings, 1 product" in shown
    assert "timed: a quicker arrangement of the same squaring" in shown
    assert "which takes 5 squarings, 1 shift" in text(raced(40), 88, 36)


def test_an_irregular_term_is_given():
    shown = text(raced(0, started([2, 0], [5, 1, 2], 0)))
    assert "a₀ is given: the rule only takes over at n = 1." in shown
    assert "wins" not in shown


def test_concealing_hides_the_term_and_what_adds_up_to_it():
    shown = text(raced(16, concealed=True), 136, 32)
    assert shown.count("?") == 3
    assert not any(number in shown for number in ("318", "664", "453"))


@pytest.mark.parametrize("plain", [False, True])
@pytest.mark.parametrize("n", [7, 16, 5000, 10**100])
def test_the_race_fits_every_room(n, plain):
    race = raced(n)
    for width, height in [(60, 9), (76, 11), (76, 14), (88, 36), (136, 32), (216, 50)]:
        with ascii_only(plain):
            lines = race_lines(race, width, height)
        assert max(map(len, lines)) <= width
        assert height * 2 // 3 <= len(lines) <= height


@pytest.mark.parametrize(("width", "height", "brief"), [(66, 9, True), (76, 11, False)])
@pytest.mark.parametrize(
    ("kappa", "trust"),
    [
        (11e-6, "another run may show a narrow win"),
        (14e-6, "it is close, and may change from run to run"),
        (40e-6, "the lead is too large to be chance"),
    ],
)
def test_every_size_says_how_far_to_trust_the_verdict(kappa, trust, width, height, brief):
    race = replace(rematched(20, iteration=10e-6, kappa=kappa, floor=50e-6), brief=brief)
    shown = text(race, width, height)
    assert f"Timed 15 times; {trust}." in shown
    assert shown.count("✓ agrees with 2 others") == 3
    assert "× than" not in shown


def test_a_single_timing_is_owned_up_to():
    assert "Timed only once; the lead is too large to be chance." in text(raced(16))
