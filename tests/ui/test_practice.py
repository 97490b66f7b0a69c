"""Practice: the answers that it reads, those that it cannot, and its hints."""

import re

import pytest

from kappa_tui.engine import KappaError, Recurrence
from kappa_tui.engine.reports.plans import plan
from kappa_tui.engine.reports.steps import steps
from kappa_tui.engine.squaring.powering import PoweringOrder
from kappa_tui.ui.panels.practice import check
from kappa_tui.writing.steps.practice import WrongAnswerError
from tests.ui.driving import SMALL, at_rest, opened, sees, shown

SQUARE, TERM = 1, 4


def judge(text, index=SQUARE, misses=0):
    """In the paper's Example 2, this square is 2δ² + δ + 3, and the term is 318."""
    planned = plan(Recurrence.lagged([0, 1, 2]), 16, None, PoweringOrder.PAPER)
    return check(planned, next(steps(planned, index, 1, 16)), text, misses)


@pytest.mark.parametrize(
    ("text", "index", "reason"),
    [
        ("hello", SQUARE, "'hello' is neither a number nor δ"),
        ("dunno ^^", SQUARE, "'dunno' is neither"),
        ("dunno ^^", TERM, "'dunno' is not"),
        ("delta ^", SQUARE, "must follow the last"),
        ("2d^2 + dd + 3", SQUARE, "'dd' is neither"),
        ("2, one, 3", SQUARE, "'one' is neither"),
        ("q", SQUARE, "'q' is neither"),
        ("1/d", SQUARE, "is not a polynomial"),
        ("2, 1", SQUARE, "is not a list of three"),
        ("2d^2 + d +", SQUARE, "must follow the last"),
        ("2 d 2 + d + 3", SQUARE, "'d 2' lacks a sign"),
        ("2d^+d+3", SQUARE, "is not a polynomial"),
        ("k(4)d^2 + d + 3", SQUARE, "is neither a number nor δ"),
        ("1, 2, 3, 4", TERM, "give the three weights in order"),
        ("a(-1) = 1, 1", TERM, "or name each"),
        ("129 +", TERM, "must follow the last"),
        ("hello", TERM, "the term is a number"),
        ("a(16) != 318", TERM, "is not an equation"),
        ("d < 2d^2 + d + 3", SQUARE, "is not an equation"),
        ("318 (mod 7)", TERM, "not taken modulo that number"),
    ],
)
def test_text_that_is_no_answer_is_not_called_wrong(text, index, reason):
    with pytest.raises(KappaError, match=reason) as caught:
        judge(text, index)
    assert not isinstance(caught.value, WrongAnswerError)


@pytest.mark.parametrize(
    ("text", "index"),
    [("d", SQUARE), ("d^4", SQUARE), ("(d^2 + 1)^4 = (d + 5)^2", SQUARE), ("317", TERM)],
)
def test_a_wrong_answer_is_called_wrong(text, index):
    with pytest.raises(WrongAnswerError):
        judge(text, index)


@pytest.mark.parametrize(
    "text",
    ["3 + d + 2 d ^ 2", "d^2 + d + 2 + d^2 + 1", "2x^2 + δ + 3", "2D2+D+3", "2∂² + ∂ + 3",
     "２d＾２＋d＋３", "2dˆ2 + d + 3", "2d^2 + d + 3 =", "2d^2 + d + 3 = (d^2 + 1)^4"],
)  # fmt: skip
def test_a_power_is_taken_as_learners_type_it(text):
    assert judge(text) is None


@pytest.mark.parametrize(
    "text",
    [
        "129 + 189",
        "129 + 189 = ?",
        "0x277 + 1 x 129 + 1×189",
        "318 = a16",
        "1,318 − 1 000",
        "３１８",
    ],
)
def test_a_term_is_taken_as_learners_type_it(text):
    assert judge(text, TERM) is None


@pytest.mark.parametrize("text", ["3", "318", "3 mod 7", "a16 ≡ 3 (mod 7)", "-4 (modulo 7)"])
def test_a_residue_may_name_its_modulus(text):
    planned = plan(Recurrence.lagged([0, 1, 2]), 16, 7, PoweringOrder.PAPER)
    assert check(planned, next(steps(planned, TERM, 1, 16)), text) is None


def test_a_fraction_with_no_residue_is_refused_without_a_clue_to_the_term():
    planned = plan(Recurrence.lagged([0, 1, 2]), 16, 8, PoweringOrder.PAPER)
    with pytest.raises(KappaError, match=r"^3/2 has no value"):
        check(planned, next(steps(planned, TERM, 1, 16)), "3/2")


def test_a_power_of_delta_after_the_answer_is_only_its_label():
    planned = plan(Recurrence.lagged([0, 1, 2]), -4, None, PoweringOrder.PAPER)
    step = next(steps(planned, planned.length - 2, 1, 16))
    assert check(planned, step, "d - d^2 = d^4") is None
    with pytest.raises(WrongAnswerError):
        check(planned, step, "d + d^2 = d^4")


@pytest.mark.parametrize(
    "text",
    ["2, 4, -3, 5", "4, -3, 5", "4 -3 5", "8-4; 4−7; 7-2,", "a(-2) = -3", "a₋₁ = 4, a_-3=7-2=5"],
)
def test_the_weights_may_be_checked_before_the_term(text):
    """Run backwards, the start 2, 7, 4, 8 gives 8 − 4, 4 − 7 and 7 − 2."""
    planned = plan(Recurrence.lagged([2, 7, 4, 8]), 10, None, PoweringOrder.PAPER)
    step = next(steps(planned, planned.length - 1, 1, 16))
    assert check(planned, step, text) == "use the weights for a₁₀"


def test_a_term_that_is_also_a_weight_is_taken_as_the_term():
    planned = plan(Recurrence.lagged([4, 9, 7]), -2, None, PoweringOrder.PAPER)
    assert check(planned, next(steps(planned, planned.length - 1, 1, 16)), "a(-2) = 5") is None


async def test_the_accepted_line_stays_in_view_after_a_wrong_one():
    async with opened(SMALL) as (pilot, explorer):
        await pilot.press("i")
        await at_rest(pilot)
        await pilot.press(*"d^4+2d^2+1", "enter", "7", "enter")
        await sees(pilot, explorer, "✓ accepted d^4+2d^2+1\nThe number in front of δ² is not 0")
        assert "enter alone show the step" in shown(explorer)
        await pilot.press("right", "1")
        assert explorer.focused.value == "71"


def hint(sequence, misses):
    planned = plan(sequence, 16, None, PoweringOrder.PAPER)
    with pytest.raises(WrongAnswerError) as caught:
        check(planned, next(steps(planned, planned.length - 1, 1, 16)), "7", misses)
    return str(caught.value)


@pytest.mark.parametrize(
    ("sequence", "equation"),
    [
        (Recurrence.lagged([40, 90, 70]), "a₂ = a₁ + a₋₁"),
        (Recurrence([2, 0, 0, -1], [40, 90, 70, 10], 5), "a₈ = 2a₇ − a₄"),
    ],
)
def test_hints_for_the_term_give_the_way_and_no_weight(sequence, equation):
    first, second = hint(sequence, 0), hint(sequence, 1)
    assert "Run the rule backwards" in first
    assert equation in second
    assert not re.search("[0-9]{2}", first + second)  # Every weight has two digits or more.


async def test_only_a_wrong_answer_counts_towards_the_next_hint():
    async with opened(SMALL) as (pilot, explorer):
        await pilot.press("2")
        await at_rest(pilot)
        explorer.deck.steps.go_to(TERM - 1)
        await pilot.press("i")
        await sees(pilot, explorer.deck.steps, "▶ a₁₆")
        await pilot.press("q", "enter", "ctrl+u", "7", "enter")
        await sees(pilot, explorer, "p·δ² + q·δ + r, then\na₁₆ = p·a₋₂ + q·a₋₁ + r·a₀")
        await pilot.press("enter")
        await sees(pilot, explorer, "The rule says")


def test_any_letter_will_do_in_a_right_answer():
    assert judge("2t^2 + t + 3") is None


async def test_only_a_wrong_answer_is_marked():
    async with opened(SMALL) as (pilot, explorer):
        await pilot.press("i")
        await at_rest(pilot)
        await pilot.press(*"hello", "enter")
        await sees(pilot, explorer, "The answer cannot be read: 'hello' is neither")
        assert not explorer.focused.has_class("bad")
        await pilot.press("ctrl+u", "7", "enter")
        await sees(pilot, explorer, "is not 0")
        assert explorer.focused.has_class("bad")


async def test_the_task_and_the_way_to_type_stay_in_view():
    async with opened(SMALL, tour=True) as (pilot, explorer):
        explorer.player.play(len(explorer.tour.beats) - 1)
        await at_rest(pilot)
        await pilot.press("i")
        await sees(pilot, explorer, "with no δ⁴ or higher left")
        await pilot.press("?", "enter")
        await sees(pilot, explorer, "cannot be read")
        assert "5d^2 - d + 7" in " ".join(shown(explorer).split())
        assert explorer.tour.display
        await pilot.press("escape", "left", "i")  # This caption sets no task.
        assert not explorer.tour.display
