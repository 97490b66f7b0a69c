"""Claims that stay on screen."""

import json

import pytest

from kappa_tui.engine import Recurrence
from kappa_tui.engine.sequences.definitions import defined
from kappa_tui.storage import last_screen
from kappa_tui.ui.claims import verdict_marks
from kappa_tui.ui.resuming import Autosaver, resumed
from kappa_tui.ui.screens import read_screen
from kappa_tui.ui.state import Setup, State, command_line
from kappa_tui.writing.formats.lines import Role
from kappa_tui.writing.verdict_marks import VerdictMark, claim_line
from tests.ui.driving import SMALL, opened, sees, shown, until

SUM = "sum(a(k), k = 0..n) = a(n+N) - a(N-1)"
RULE = "a(n+3) = a(n+2) + a(n)"
FOURTH = Recurrence.lagged([0, 1, 2, 3])


async def test_claims_are_judged_again_when_n_changes():
    async with opened(SMALL, claims=(SUM, RULE)) as (pilot, explorer):
        claims = explorer.deck.claims
        await sees(pilot, claims, "✓ aₙ₊₃ = aₙ₊₂ + aₙ proved, n ≥ 0")
        await pilot.press("plus", "plus")
        await sees(pilot, claims, "✗ aₙ₊₃ = aₙ₊₂ + aₙ fails at n = 0")
        await sees(pilot, claims, "✓ sum(aₖ, k = 0..n) = a(n+N) − a(N−1) proved, N = 5, n ≥ 0")
        await pilot.press("asterisk")
        await sees(pilot, claims, "✗ aₙ₊₃ = aₙ₊₂ + aₙ fails at n = 1")


async def test_a_verdict_for_another_sequence_is_never_shown_as_current():
    async with opened(SMALL, claims=(RULE,)) as (pilot, explorer):
        await sees(pilot, explorer.deck.claims, "proved")
        explorer.action_change_order(1)
        assert "for N = 3: proved, n ≥ 0…" in shown(explorer.deck.claims)
        await sees(pilot, explorer.deck.claims, "fails")
        explorer.action_product()
        assert "· aₙ₊₃ = aₙ₊₂ + aₙ judging…" in shown(explorer.deck.claims)


@pytest.mark.parametrize(
    "change", [{"sequence": Recurrence.lagged([2, 1])}, {"sequence": FOURTH, "modulus": 7}]
)
async def test_an_earlier_verdict_stays_only_if_n_alone_has_changed(change):
    async with opened(SMALL, claims=(RULE,)) as (pilot, explorer):
        await sees(pilot, explorer.deck.claims, "proved")
        definition = defined(change["sequence"])
        explorer.commit(State(definition, modulus=change.get("modulus"), claims=(RULE,)))
        assert "✓" not in shown(explorer.deck.claims)


def test_a_congruence_is_not_shown_as_an_equation():
    ((_, statement, mark),) = verdict_marks(
        State().definition, ["a(n) + 3 = a(n) (mod 3)"], None, False
    )
    assert (statement, mark.sign) == ("aₙ + 3 ≡ aₙ (mod 3)", "✓")


def test_claims_that_are_not_proved_show_their_ranges():
    texts = ["F(n) > n for n >= 2", "F(n) > n for odd n >= 3", "gcd(F(n), F(n+1)) = 1 for n < 0"]
    marks = [mark for *_, mark in verdict_marks(State().definition, texts, None, False)]
    assert [mark.remark for mark in marks] == [
        "fails at n = 2 (of n ≥ 2)",
        "fails at n = 3 (of n odd, n ≥ 3)",
        "only tested, n = −1001 to −1 (of n ≤ −1)",
    ]
    assert str(claim_line("x" * 90, marks[1], 60)).endswith("n odd, n ≥ 3)")


def test_a_long_claim_gives_way_to_the_conditions_of_its_proof():
    conditions = "proved, mod 10, where invertible, n ≥ 5"
    assert str(claim_line("x" * 90, VerdictMark("✓", Role.GOOD, conditions), 60)).endswith(
        conditions
    )


async def test_a_claim_is_kept_opened_by_a_click_hidden_and_undone():
    async with opened(SMALL) as (pilot, explorer):
        await pilot.press("P", *"a=D(n-1)+D(n-2)", "enter")
        await until(pilot, lambda: explorer.deck.claims is not None)
        await sees(pilot, explorer.deck.claims, "proved")
        await pilot.click("#claims", offset=(8, 1))
        await sees(pilot, pilot.app.screen, "terms in a row fix all the later ones")
        await pilot.press("escape", "h")
        assert "✓" not in shown(explorer.deck.claims)
        await pilot.press("u")
        assert (explorer.state.claims, explorer.deck.claims.display) == ((), False)


async def test_claims_that_have_no_room_are_counted_with_their_marks():
    claims = tuple(f"a(n) + {k} = {k} + a(n)" for k in range(6))
    async with opened(SMALL, claims=(*claims, "a = n")) as (pilot, explorer):
        await sees(pilot, explorer.deck.claims, "and 3 more: ✓ ✓ ✗")
        explorer.action_change_order(1)
        assert "and 3 more: · · ·" in shown(explorer.deck.claims)


def test_claims_go_through_a_command_line_and_the_file_for_resuming():
    state = State(claims=(SUM, "-a = 0 - a"))
    assert read_screen(command_line(state, Setup()))[0] == state
    saver = Autosaver(print)
    saver.note(state, Setup())
    saver.save()
    assert resumed(print) == (state, Setup())
    assert json.loads(last_screen.path().read_text())["version"] == 2


def test_a_handout_proves_a_claim_unless_the_answers_are_hidden(run, tmp_path):
    for option, expected in (("", "With N = 3, it holds"), ("--hide-answers", "True or false")):
        beat = f"[[beat]]\ntitle = 'T'\ncaption = 'C'\nscreen = \"--claim '{SUM}' {option}\"\n"
        (tmp_path / "tour.toml").write_text(f"version = 1\n{beat}")
        run(f"tour {tmp_path}/tour.toml -o {tmp_path}/out.txt")
        text = (tmp_path / "out.txt").read_text()
        assert expected in text
        assert ("holds" in text) == (not option)


def test_a_claim_that_is_no_equation_is_refused_at_the_start(run):
    assert "is not an equation" in run("--claim 'a(n)'").err
