"""Bindings, links and palette entries name their actions in strings, which no type checker sees."""

import inspect
import re

import pytest
from textual.actions import parse
from textual.binding import Binding

from kappa_tui.ui import keys
from kappa_tui.ui.commands import commands
from kappa_tui.ui.dialog_actions import DialogActions
from kappa_tui.ui.state import View
from kappa_tui.ui.widgets.dialog import Dialog
from kappa_tui.ui.widgets.painter import Links
from tests.ui.driving import WIDE, opened, until


def check_leads_somewhere(action, screen):
    """Fail unless `action` names a method that takes its arguments."""
    namespace, name, arguments = parse(action)
    target = {"": screen, "screen": screen, "app": screen.app}[namespace]
    inspect.signature(getattr(target, f"action_{name}")).bind(*arguments)
    if name == "dialog":
        assert inspect.iscoroutinefunction(getattr(DialogActions, arguments[0]))


def link_actions(screen):
    return [action for links in screen.query(Links) for _, action in links._items() if action]


def bound_actions(screen):
    """Return the actions that the screen's class and its bases bind, apart from Textual's own."""
    classes = [each for each in type(screen).__mro__ if each.__module__.startswith("kappa_tui")]
    bindings = [binding for each in classes for binding in vars(each).get("BINDINGS", ())]
    return [binding.action for binding in Binding.make_bindings(bindings)]


async def test_every_key_hint_and_link_of_the_main_screen_has_an_action():
    async with opened(WIDE) as (pilot, explorer):
        for view in View:
            explorer.action_view(view.value)
            await pilot.pause()
        actions = bound_actions(explorer) + link_actions(explorer)
        for mode in (
            "usual",
            "edit",
            "practice",
            "exercise",
            "tour",
            "last",
            "chapter ended",
            "own",
        ):
            footer = keys.footer_hints(explorer, mode)
            hints = [*footer.leading, *footer.optional, *footer.trailing]
            actions += [action for _, _, action in hints if action]
        assert {"screen.plot('time')", "screen.change_order(1)", "beat(1)"} <= set(actions)
        for action in actions:
            check_leads_somewhere(action, explorer)


async def test_the_palette_offers_each_key_once():
    async with opened(WIDE) as (_, explorer):
        offered = [command.title for command in commands(explorer) if command.key]
        assert sorted(offered) == sorted(binding.tooltip for binding in keys.KEYS)
        for command in commands(explorer):
            check_leads_somewhere(command.action, explorer)


@pytest.mark.parametrize(
    "key", ["colon", "P", "p", "w", "W", "f", "C", "slash", "e", "$", "?", "x", "E", "L"]
)
async def test_every_key_and_link_of_a_dialog_has_an_action(key):
    async with opened(WIDE, columns=("a(n)^2",)) as (pilot, _):
        await pilot.press(key)
        await until(pilot, lambda: isinstance(pilot.app.screen, Dialog))
        await pilot.pause()
        dialog = pilot.app.screen
        hints = re.findall(r"@click=([\w.]+)", dialog.query_one(".frame").border_subtitle)
        assert hints
        for action in bound_actions(dialog) + link_actions(dialog) + hints:
            check_leads_somewhere(action, dialog)


async def test_the_key_for_the_next_variant_leaves_steps_and_compare_alone():
    async with opened(WIDE, view=View.COMPARE) as (pilot, explorer):
        before = explorer.setup
        await pilot.press("v")
        assert explorer.setup == before
        await pilot.press("c")
        assert explorer.setup.all_methods
