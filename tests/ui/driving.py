"""Helpers for driving the app with Pilot."""

from contextlib import asynccontextmanager

from kappa_tui.engine.sequences.definitions import defined
from kappa_tui.ui.app import KappaApp
from kappa_tui.ui.state import Setup, State, View
from kappa_tui.ui.tour.beats import beats
from kappa_tui.ui.widgets.painter import Painter

SMALL, WIDE = (80, 24), (140, 42)


@asynccontextmanager
async def opened(size=WIDE, view=View.TABLE, tour=False, **state):
    if "sequence" in state:
        state["definition"] = defined(state.pop("sequence"))
    app = KappaApp(State(**state), Setup(view), tour=beats() if tour else ())
    async with app.run_test(size=size) as pilot:
        await pilot.pause()
        yield pilot, app.explorer


def shown(node):
    """Return what a panel or a screen shows, with each run of spaces as one."""
    text = "\n".join(painter.text for painter in node.query(Painter))
    return "\n".join(" ".join(line.split()) for line in text.splitlines())


async def until(pilot, condition):
    for _ in range(1500):
        if condition():
            return
        await pilot.pause(0.02)
    raise AssertionError(f"gave up waiting, with\n{shown(pilot.app.screen)}")


async def sees(pilot, node, text):
    await until(pilot, lambda: text in shown(node))


async def at_rest(pilot):
    await pilot.pause()
    await until(
        pilot, lambda: not any(panel.busy for panel in pilot.app.explorer.deck.panels.values())
    )


def notices(pilot):
    return "\n".join(notice.message for notice in pilot.app._notifications)
