"""Pictures of the panels. After a deliberate change, run `pytest -n0 --snapshot-update`."""

from dataclasses import replace

import pytest

from kappa_tui.engine import Recurrence
from kappa_tui.engine.sequences.definitions import defined
from kappa_tui.ui.app import KappaApp
from kappa_tui.ui.state import State
from tests.ui.driving import SMALL, WIDE, at_rest

SCENES = {
    "wide": (WIDE, State(), ["space", "space"]),
    "table": (SMALL, State(), []),
    "far": (SMALL, State(n=10**100), []),
    "steps": (SMALL, State(defined(Recurrence.lagged([0, 1])), 40), ["end", "backspace"]),
    "compare": (SMALL, State(n=7), ["3"]),
    "mistake": (SMALL, State(), ["a", "1", "comma", "x"]),
    "formulas": (WIDE, State(), ["4"]),
    "product": (SMALL, State(defined(Recurrence([1, 0, 1], [1, 2, 3], product=True))), []),
}


@pytest.mark.parametrize("name", SCENES)
def test_scene(snap_compare, name):
    size, state, keys = SCENES[name]

    async def prepare(pilot):
        await at_rest(pilot)
        await pilot.press(*keys)
        await at_rest(pilot)
        panel = pilot.app.explorer.deck.compare
        # Measured times never repeat.
        panel.attempts = {
            key: replace(claim, seconds=1e-5, repeated=None)
            for key, claim in panel.attempts.items()
        }
        panel.ladder = ""
        panel.redraw()

    assert snap_compare(KappaApp(state), terminal_size=size, run_before=prepare)
