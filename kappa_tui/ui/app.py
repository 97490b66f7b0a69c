"""The app: its styles, themes and command palette, around the explorer screen."""

import gc
from collections.abc import Iterable
from functools import partial
from pathlib import Path
from typing import Any, ClassVar

from textual.app import App, SystemCommand
from textual.binding import Binding, BindingType
from textual.screen import Screen

from kappa_tui.engine.limits import MAX_DIGITS
from kappa_tui.jobs import forkserver
from kappa_tui.notation.charset import spelled
from kappa_tui.ui.explorer import Explorer
from kappa_tui.ui.keys import KEYS, shown_key
from kappa_tui.ui.state import State, View
from kappa_tui.ui.themes import DARK, THEMES


class KappaApp(App[None]):
    TITLE = "kappa-tui"
    CSS_PATH: ClassVar = sorted(Path(__file__).parent.rglob("*.tcss"))
    BINDINGS: ClassVar[list[BindingType]] = [Binding("ctrl+c", "quit", show=False, priority=True)]

    def __init__(
        self, state: State | None = None, view: View = View.TABLE, max_digits: int = MAX_DIGITS
    ) -> None:
        super().__init__()
        forkserver.start()
        self.animation_level = "none"
        self._first = (state or State(), view, max_digits)
        self.explorer: Explorer
        built_in = list(self.available_themes)
        for theme in THEMES.values():
            self.register_theme(theme)
        self.theme = DARK.name
        for name in built_in:
            self.unregister_theme(name)

    def get_theme_variable_defaults(self) -> dict[str, str]:
        return DARK.variables

    def get_default_screen(self) -> Screen[None]:
        self.explorer = Explorer(*self._first)
        return self.explorer

    def on_ready(self) -> None:
        # What start-up made lives for good. Sweeping it again and again would drop frames.
        gc.freeze()

    def get_system_commands(self, screen: Screen[Any]) -> Iterable[SystemCommand]:
        if screen is self.explorer:
            for key in KEYS:
                if key.tooltip:
                    run = partial(self._run_command, key.action)
                    yield SystemCommand(
                        spelled(key.tooltip), f"key: {shown_key(self, str(key.id))}", run
                    )

    async def _run_command(self, action: str) -> None:
        self.explorer.set_focus(self.explorer.panels[self.explorer.view])
        await self.run_action(action, self.explorer)
