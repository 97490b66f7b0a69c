"""A rule that is not linear becomes a column, however it is given."""

import csv

import pytest

from kappa_tui.cli.commands.explore import first_screen
from kappa_tui.cli.dispatch import build_parser
from kappa_tui.engine.sequences.presets import preset_named
from kappa_tui.jobs.tasks.column_plots import plot_of_columns
from kappa_tui.jobs.tasks.user_columns import user_cells
from kappa_tui.ui.asking.offers import Intent
from kappa_tui.ui.state import State
from tests.ui.driving import SMALL, at_rest, opened, sees, until
from tests.ui.test_meanings import offered

RULE = "b(0)=2, b(n)=n*b(n-1)+1"


@pytest.mark.parametrize("intent", [Intent.ANYTHING, Intent.COLUMN])
@pytest.mark.parametrize("text", [RULE, "a(n) = n!", "a(0) = 1, a(n) = a(n-1)^2 + 1"])
def test_the_ask_line_offers_a_column_and_keeps_the_sequence(text, intent):
    pell = preset_named("pell").definition
    first = offered(text, intent, definition=pell)[0]
    assert (first.action, first.state) == ("add the column", State(pell, columns=(text,)))


def test_pasted_lines_stay_separate_statements():
    assert offered(RULE.replace(", ", "\n"))[0].state == State(columns=(RULE,))


def test_a_linear_rule_is_a_column_only_on_request():
    text = "b(0) = 1, b(n) = 2b(n-1)"
    assert offered(text)[0].action == "open this sequence"
    assert offered(text, Intent.COLUMN)[0].state == State(columns=(text,))


def test_no_start_is_assumed():
    first = offered("b(n) = n*b(n-1)")[0]
    assert not first.can_be_taken
    assert "needs a start value" in str(first.error)


def test_the_options_open_the_app_with_the_column():
    words = ["--rule", "a(n) = n*a(n-1)", "--alpha", "3", "--offset", "1"]
    state, _, notes = first_screen(build_parser([]).parse_args(words))
    assert (state.definition, state.n) == (State().definition, 1)
    assert "shown as a column" in notes[0]
    (text,) = state.columns
    assert user_cells(state.definition, text, range(4, 5), None).cells[4].value == 72


def test_the_column_is_plotted():
    plot = plot_of_columns(State().definition, (RULE,), None)
    assert (plot.failures, plot.axes[0].logarithmic) == ({}, True)


async def test_the_rule_field_adds_the_column_on_enter():
    async with opened(SMALL, n=8) as (pilot, explorer):
        await pilot.press("r", "ctrl+u", *RULE, "enter")
        await sees(pilot, explorer.deck.table, "149921")
        assert explorer.state == State(n=8, columns=(RULE,))


async def test_the_column_is_exported_with_its_undefined_terms(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    async with opened(SMALL, n=0, columns=(RULE,)) as (pilot, _):
        await at_rest(pilot)
        await pilot.press("e", "enter")
        await until(pilot, lambda: (tmp_path / "table.csv").exists())
    with (tmp_path / "table.csv").open(encoding="utf-8") as file:
        column = {row[0]: row[-1] for row in csv.reader(file)}
    assert (column["n"], column["-1"], column["3"]) == (RULE, "", "22")
