"""`kappa-tui TEXT`."""

import shlex

import pytest

from kappa_tui.cli import dispatch
from kappa_tui.cli.commands.explore import first_screen
from kappa_tui.engine import Recurrence

PELL = Recurrence([2, 1], [0, 1])


def screen(line):
    return first_screen(dispatch._parse(shlex.split(line)))


@pytest.mark.parametrize(
    "line",
    [
        "pell",
        "Pell numbers --view table",
        "-n 5 A000129",
        "0,1,2,5,12,29",
        "0 1 2 5 12 29",
        "'a(n) = 2a(n-1) + a(n-2)'",
        "'x/(1 - 2x - x^2)'",
    ],
)
def test_a_name_terms_or_a_definition_opens_the_app(line):
    assert screen(line)[0].sequence == PELL


def test_guessed_terms_open_after_the_last_and_say_that_they_are_a_guess():
    state, _, notes = screen("1,3,7,17,41,99 --offset 1")
    assert (state.n, state.sequence) == (7, Recurrence([2, 1], [1, 3], 1))
    assert "a guess. The rule was found from 4 terms, and gets the next 2 right" in notes[0]


def test_too_few_terms_open_their_simplest_fit_and_say_that_it_is_unconfirmed():
    state, _, notes = screen("2,7,22,67")
    assert (state.n, state.definition.text) == (4, "a(n) = 3*a(n-1) + 1")
    assert notes[0].startswith("Unconfirmed")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("tabel 0 20 --format csv", "Did you mean 'table'?"),
        ("prov 'a(n) = D(n)'", "Did you mean 'prove'?"),
        ("term40", "Did you mean 'term'?"),
        ("pell term 5", "the command 'term' goes first"),
        ("lucs", "Did you mean 'lucas'?"),
        ("xyzzy", "Commands: term, table"),
        ("pell --rule n", "both give a rule"),
    ],
)
def test_a_mistyped_word_gets_a_suggestion(run, line, message):
    result = run(line)
    assert result.status == 2
    assert message in result.err
