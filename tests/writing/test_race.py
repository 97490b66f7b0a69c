"""The race as text, with times that are made up so that they repeat."""

from dataclasses import replace

import pytest

from kappa_tui.engine.reports.ladder import DISTANCES, Ladder, Rung
from kappa_tui.engine.sequences.starts import started
from kappa_tui.writing.compare.race import Race, race_lines
from kappa_tui.writing.formats.charset import ascii_only
from tests.engine.reports.test_compare import EXAMPLE_2, attempts

SECONDS = {"iteration": 0.4, "kappa": 0.001, "floor": 0.1}
LADDER = Ladder(
    "a", 0, tuple(Rung(n, {"iteration": n / 1e6, "kappa": 9e-5}) for n in DISTANCES[:30])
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
    shown = text(raced(16))
    assert "aₙ = (6⌊εⁿ⁺¹ + ½⌋ + 4⌊εⁿ + ½⌋ + 7⌊εⁿ⁻¹ + ½⌋ + 9⌊εⁿ⁻² + ½⌋)/31" in shown
    assert "(6·664 + 4·453 + 7·309 + 9·211)/31 = 318" in shown
    assert "κ method wins: 400× faster than iteration, 100× faster than floor formula." in shown
    assert "κ overtakes iteration near n = 100, as measured here." in shown
    assert "4 squarings, as in Steps" in shown


def test_bars_are_to_scale():
    slow, quick, middle = (line.count("━") for line in text(raced(16)).split("\n") if "━" in line)
    assert (quick, middle) == (1, round(slow / 4))


def test_a_tuned_path_is_told_apart_from_the_steps():
    shown = text(raced(40))
    assert "Steps: 5 squarings, 1 product" in shown
    assert "in their place: 5 squarings, 1 shift" in shown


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
