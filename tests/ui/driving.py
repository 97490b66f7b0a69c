"""Helpers for driving the app with Pilot."""

import asyncio
from contextlib import asynccontextmanager
from time import monotonic

from textual._context import active_app

from kappa_tui.engine.sequences.definitions import defined
from kappa_tui.ui.app import KappaApp
from kappa_tui.ui.state import Setup, State, View
from kappa_tui.ui.tour.beats import load_tour
from kappa_tui.ui.widgets.painter import Painter
from kappa_tui.writing.formats.notes import sentence

SMALL, WIDE = (80, 24), (140, 42)
PATIENCE_SECONDS = 30


async def settle(_least_seconds=0):
    """Wait until the app has handled every message and drawn the result.

    This does not wait for timers or for workers. Use `until`, `sees` or `at_rest` for those.
    """
    app = active_app.get()
    await _run_ready_tasks()
    while app.is_running and _is_due_to_draw(app.screen):
        app.screen._on_timer_update()
        await _run_ready_tasks()


async def _run_ready_tasks():
    loop = asyncio.get_running_loop()
    await asyncio.sleep(0)
    while loop._ready:
        await asyncio.sleep(0)


def _is_due_to_draw(screen):
    """A screen lets its frame timer run only while it has something to lay out or to paint."""
    return screen._update_timer._active.is_set()


@asynccontextmanager
async def opened(size=WIDE, view=View.TABLE, tour=False, **state):
    if "sequence" in state:
        state["definition"] = defined(state.pop("sequence"))
    app = KappaApp(State(**state), Setup(view), tour=load_tour() if tour else ())
    async with app.run_test(size=size) as pilot:
        await pilot.pause()
        yield pilot, app.explorer


def shown(node):
    """Return what a panel or a screen shows, with each run of spaces as one."""
    text = "\n".join(painter.text for painter in node.query(Painter))
    return "\n".join(" ".join(line.split()) for line in text.splitlines())


async def until(pilot, condition):
    """Let the app run until `condition()` holds."""
    deadline = monotonic() + PATIENCE_SECONDS
    while not condition():
        assert monotonic() < deadline, f"gave up waiting, with\n{shown(pilot.app.screen)}"
        await asyncio.sleep(0.01)
        await settle()


async def sees(pilot, node, text):
    await until(pilot, lambda: text in shown(node))


async def at_rest(pilot):
    await pilot.pause()
    await until(pilot, lambda: not any(panel.busy for panel in pilot.app.explorer.deck.all_panels))


def notices(pilot):
    return "\n".join(sentence(notice.text) for notice in pilot.app.explorer.banner.notices)
