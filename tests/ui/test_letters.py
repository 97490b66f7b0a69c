"""The controls for the letters and named constants of a rule."""

from kappa_tui.engine import term
from kappa_tui.reading.letters.constants import constants_of
from kappa_tui.ui.asking.meanings import offers
from kappa_tui.ui.asking.offers import Question
from kappa_tui.ui.editing import Editor
from kappa_tui.ui.screens import read_screen
from kappa_tui.ui.state import Setup, State, command_line
from tests.ui.driving import SMALL, notices, opened, sees, shown, until

LOAN = "B(n) = r*B(n-1) - p, B(0) = L"
SOLVED = "u(1)=4, u(n+1)=k*u(n)-3, u(2)=9, u(3)=24"


def typed(rule):
    return Editor(State()).typed("rule", rule, final=True)


def values(state):
    return dict(constants_of(state.definition))


def test_open_letters_start_at_stated_values_that_meet_their_conditions():
    loan = typed(LOAN)
    assert values(loan.state) == {"L": "3", "p": "2", "r": "2"}
    assert "starts with L = 3, p = 2 and r = 2" in loan.notes[0]
    assert values(typed("a(n) = r*a(n-1), a(0) = 1, 1 < r < 2").state) == {"r": "3/2"}
    assert values(typed("a(n) = 2a(n-1) - k, a(0) = 2").state) == {"k": "3"}  # 2 gives 2, 2, 2, …
    assert values(typed("E.g.f.: x*exp(k*x)").state) == {"k": "2"}
    assert values(typed("a(n) = trace([k,1;1,0]^n)").state) == {"k": "2"}


def test_a_letter_in_the_start_follows_its_control_also_from_a_command_line():
    state = Editor(typed(LOAN).state).with_constant("L", "1000").state
    assert read_screen(command_line(state, Setup()))[0] == state
    state = Editor(state).with_constant("r", "1.5").state
    assert term(Editor(state).nudged("r", -5).state.sequence, 2) == 996
    assert Editor(state).typed("alpha", "7", final=True).state.definition.alpha == (7,)


def test_changing_a_solved_letter_drops_only_the_values_that_fixed_it():
    edit = Editor(typed("u(1)=4, u(n+1)=k*u(n)-3, u(3)=7, k > 0").state).with_constant("k", "5")
    assert edit.notes == ("u(3) = 7 is dropped, as it does not fit k = 5",)
    assert term(edit.state.sequence, 3) == 82
    line = Editor(typed("u(n) = a + (n-1)d, u(3) = 5, u(7) = 13").state).nudged("d", 1)
    assert term(line.state.sequence, 3) == 7
    irregular = Editor(typed("a(n) = k*a(n-1), k = 2, starting 1, 5").state).nudged("k", 1)
    assert (irregular.state.definition.alpha, irregular.notes) == ((1, 5), ())


def test_a_letter_that_a_series_or_another_sequence_fixed_can_be_changed():
    series = Editor(typed("G.f.: 1/(1-k*x), a(1)=3").state).nudged("k", 1)
    assert term(series.state.sequence, 2) == 16
    pair = typed("a(n)=k*a(n-1)+b(n-1), b(n)=a(n-1), a(0)=1, b(0)=1, b(2)=3")
    edit = Editor(pair.state).nudged("k", 1)
    assert edit.notes == ("b(2) = 3 is dropped, as it does not fit k = 3",)
    assert term(edit.state.sequence, 2) == 13


def test_a_letter_passes_through_zero_and_keeps_the_start():
    for rule in ("a(n) = 2a(n-1) + k*a(n-2), starting 1, 2", "a(n) = k*a(n-1) + 1, a(0) = 1"):
        state = start = typed(f"{rule}, k = 1").state
        for steps in (-1, -1, 1, 1):
            state = Editor(state).nudged("k", steps).state
        assert state == start


def test_the_ask_line_sets_a_letter_and_offers_a_rule_with_letters():
    def first(state, text):
        return [*offers(Question(state, text))][-1][0]

    loan = first(State(), LOAN).state
    assert values(first(loan, "r = 1.05").state)["r"] == "1.05"
    assert not first(loan, "k = 3").action.startswith("set")


async def test_keys_and_clicks_nudge_a_letter_and_undo_takes_it_back():
    async with opened(SMALL, definition=typed(SOLVED).state.definition, n=3) as (pilot, explorer):
        await pilot.press("]", "]")
        await sees(pilot, explorer.deck.table, "▶ 3 82")
        assert "u(2) = 9 and u(3) = 24 are dropped" in notices(pilot)
        arrow = explorer.sequence.letters.children[0]
        await pilot.click(arrow, offset=(2, 0))
        await sees(pilot, explorer.deck.table, "▶ 3 49")
        await pilot.press("u", "u", "u")
        await sees(pilot, explorer.deck.table, "a₃ = 24")
        assert explorer.state.definition.alpha == (4, 9, 24)


async def test_the_panels_follow_a_letter_as_it_is_typed():
    async with opened(SMALL, n=1) as (pilot, explorer):
        assert not explorer.sequence.letters.display
        await pilot.press("r", *LOAN)
        await sees(pilot, explorer.sequence, "enter makes a control for L, p and r")
        await pilot.press("enter", "l", *"500")
        await sees(pilot, explorer.deck.table, "▶ 1 998")
        await pilot.press("/", "enter")
        await until(pilot, lambda: values(explorer.state)["L"] == "3")
        assert "↑" in shown(explorer.sequence)
        await pilot.press("escape", ";", "l", *"1", "enter", "[")
        await sees(pilot, explorer.deck.table, "▶ 1 6")
