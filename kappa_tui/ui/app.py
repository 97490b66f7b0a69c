"""The app: its styles, themes, keys and command palette, around the explorer screen."""

import gc
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, ClassVar

from textual.app import App
from textual.binding import Binding, BindingType
from textual.driver import Driver
from textual.filter import LineFilter
from textual.screen import Screen

from kappa_tui.engine.basics.limits import MAX_DIGITS
from kappa_tui.storage import config
from kappa_tui.ui import keys
from kappa_tui.ui.dialog_actions import DialogActions
from kappa_tui.ui.explorer import Explorer
from kappa_tui.ui.messages import Ask
from kappa_tui.ui.resuming import Autosaver
from kappa_tui.ui.state import THEME_NAMES, Setup, State
from kappa_tui.ui.terminal.filters import AlwaysStyled
from kappa_tui.ui.themes import DARK, THEMES
from kappa_tui.ui.tour.player import LoadedTour
from kappa_tui.ui.widgets.dialog import Dialog
from kappa_tui.ui.widgets.notices import Notice, clear_notices, tell
from kappa_tui.writing.formats.charset import is_ascii_only

if TYPE_CHECKING:
    from textual.command import Provider

    from kappa_tui.ui.tour.beats import Beat

_ALWAYS_STYLED = AlwaysStyled()


def _palette() -> "type[Provider]":
    """Return the provider of the palette's commands, which is imported only when it opens."""
    from kappa_tui.ui.dialogs.palette import Commands

    return Commands


class KappaApp(App[None]):
    """The application, which opens on `state` with the display settings `setup`.

    If `tour` has slides, the app opens on the first of those instead. They are from the file
    `tour_file`, or else from the built-in `chapter`. `warnings` are shown once the first screen is
    drawn, with any mistakes in the settings file.
    """

    TITLE = "kappa-tui"
    COMMANDS: ClassVar = {_palette}
    CSS_PATH: ClassVar = sorted(Path(__file__).parent.rglob("*.tcss"))
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("ctrl+c", "quit", show=False, priority=True),
        Binding("ctrl+z", "suspend_process", show=False, priority=True),
    ]

    def __init__(
        self,
        state: State | None = None,
        setup: Setup | None = None,
        *,
        theme: str | None = None,
        tour: Sequence["Beat"] = (),
        tour_file: str | None = None,
        chapter: str | None = None,
        max_digits: int = MAX_DIGITS,
        warnings: Sequence[str] = (),
    ) -> None:
        super().__init__()
        self.animation_level = "none"
        loaded = LoadedTour(tour, tour_file, chapter)
        self._explorer_arguments = (state or State(), setup or Setup(), loaded, max_digits)
        self._autosaver: Autosaver | None = None
        self.explorer: Explorer
        settings = config.load(THEME_NAMES, keys.REMAPPABLE, keys.key_named)
        self._warnings = [*warnings, *settings.mistakes, *keys.unreachable(settings.keys)]
        self._overrides = settings.keys
        self._remapped = keys.remapped(settings.keys)
        built_in = list(self.available_themes)
        for each in THEMES.values():
            self.register_theme(each)
        self.theme = theme or settings.theme or DARK.name
        for name in built_in:
            self.unregister_theme(name)
        self.stylesheet.set_variables(self.get_css_variables())
        self._styled_as = self.theme

    def refresh_css(self, animate: bool = True) -> None:
        """Restyle only if the theme changed. Textual would parse every style twice as it starts."""
        if self.theme != self._styled_as:
            self._styled_as = self.theme
            super().refresh_css(animate)

    def get_driver_class(self) -> type[Driver]:
        if sys.platform == "win32":
            return super().get_driver_class()
        from kappa_tui.ui.terminal.driver import AsciiDriver, RemoteDriver

        return AsciiDriver if is_ascii_only() else RemoteDriver

    def get_line_filters(self) -> Sequence[LineFilter]:
        filters = super().get_line_filters()
        return [_ALWAYS_STYLED, *filters] if self.no_color else filters

    def get_theme_variable_defaults(self) -> dict[str, str]:
        return DARK.variables

    def get_default_screen(self) -> Screen[None]:
        self.explorer = Explorer(*self._explorer_arguments, self._remapped)
        self.explorer.autosaver = self._autosaver
        return self.explorer

    def on_mount(self) -> None:
        self.set_keymap(self._overrides)
        self.set_class(self.console.color_system == "standard", "few-colours")

    def on_ready(self) -> None:
        self.explorer.call_after_refresh(self.explorer.deck.add_deferred_panels)
        for warning in self._warnings:
            tell(self, warning, "warning")
        # The objects made so far last until the app ends. Freezing keeps the garbage collector from
        # scanning them, which would slow the start and drop frames.
        gc.freeze()
        gc.enable()

    async def on_notice(self, notice: Notice) -> None:
        """Show a notice on the main screen, and on a dialog that covers it."""
        if not self.screen_stack:  # The app is closing.
            return
        self.explorer.banner.add(notice)
        self.explorer.banner.keep_only(self.explorer.state.subject)
        if isinstance(dialog := self.screen, Dialog):
            await dialog.show_notice(notice)

    def start_autosaving(self) -> Autosaver:
        """Have each screen saved for `--resume`. Call this before the app runs."""
        self._autosaver = Autosaver(lambda text: tell(self, text, "warning"))
        return self._autosaver

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action != "command_palette" or self.explorer.is_active

    def action_suspend_process(self) -> None:
        if suspend := getattr(self._driver, "suspend", None):  # Windows has no job control.
            suspend()

    def action_next_theme(self) -> None:
        """Switch to the next theme, and from the last to the first."""
        self.theme = THEME_NAMES[(THEME_NAMES.index(self.theme) + 1) % len(THEME_NAMES)]

    async def action_dialog(self, name: str) -> None:
        """Run the method of `DialogActions` that is called `name`."""
        clear_notices(self)
        await getattr(DialogActions(self.explorer), name)()

    async def action_ask(self, intent: str, text: str = "") -> None:
        """Open the ask line. `intent` says what it is expected to be used for."""
        clear_notices(self)
        await DialogActions(self.explorer).ask(text, intent)

    async def on_ask(self, message: Ask) -> None:
        """Open the ask line for a widget."""
        await self.action_ask(message.intent, message.text)
