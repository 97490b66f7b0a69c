"""A rule whose own modulus gives it too long a period is worked out as with --mod."""

import pytest

from kappa_tui.ui.claims import verdict_marks
from kappa_tui.ui.editing import Editor
from kappa_tui.ui.state import State

RULE = "x(0) = 3000000000, x(n+1) = (1103515245x(n) + 12345) mod 2^31"


def stepped(count):
    x = 3000000000
    for _ in range(count):
        x = (1103515245 * x + 12345) % 2**31
    return x


def test_a_far_term_is_that_of_its_place_in_the_period(run):
    result = run(f"term 2^100+20000 --rule '{RULE}'")
    assert result.out == f"{stepped(20000)}\n"
    assert "as by --mod 2147483648" in result.err
    assert "x(0) = 3000000000 is shown as its remainder" in result.err


def test_a_divisor_of_the_modulus_may_be_asked_for(run):
    assert run(f"term 9 --mod 256 --rule '{RULE}'").out == f"{stepped(9) % 256}\n"


def test_the_period_needs_no_other_modulus(run):
    assert str(2**31) in run(f"period --rule '{RULE}'").out


@pytest.mark.parametrize(
    "command",
    ["term 9 --mod 10", "term 9 --of 'x(n) mod 6'", "term 9 --decimal 2", "prove 'x(n) < x(n+1)'"],
)
def test_what_would_use_the_unreduced_terms_is_refused(run, command):
    result = run(f"{command} --rule '{RULE}'")
    assert (result.status, result.out) == (2, "")
    assert "worked out as with --mod 2^31" in result.err


def test_the_app_moves_the_modulus_into_its_own_field():
    state = Editor(State()).typed("rule", RULE, True).state
    assert (state.definition.text, state.modulus) == ("x(n+1) = 1103515245*x(n) + 12345", 2**31)


@pytest.mark.parametrize(
    ("claim", "start"),
    [
        ("x(n) < x(n+1)", "unreduced terms: proved"),
        ("y(n) < y(n+1)", "unreduced terms: proved"),
        ("x(n) < 2^31", "unreduced terms: fails"),
        ("3 | x(n)", "unreduced terms: proved"),
        ("x(n) = 0 (mod 3)", "unreduced terms: proved"),
        ("mod(x(n), 3) = 0", "unreduced terms: proved"),
        ("x(n+1) = 1103515245x(n) + 12345", "proved, mod 2"),
        ("x(n+2)^2 = x(n)^2 (mod 2)", "proved, mod 2"),
        ("n < n + 1", "proved"),
    ],
)
def test_a_verdict_in_the_app_says_if_it_is_for_the_unreduced_terms(claim, start):
    state = Editor(State()).typed("rule", RULE, True).state
    ((_, _, mark),) = verdict_marks(state.definition, [claim], state.modulus, False)
    assert mark.remark.startswith(start)


def test_so_does_one_on_a_saved_preset(run):
    run(f"presets --save lcg --rule '{RULE}'")
    assert "With the unreduced terms, it holds" in run("prove 'x(n) < x(n+1)' --preset lcg").out
