"""The searchable list of presets."""

from typing import ClassVar

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.widgets import Input, OptionList
from textual.widgets.option_list import Option

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.sequences.presets import PRESETS, Preset
from kappa_tui.reading.definitions.display import stated_rule
from kappa_tui.storage import saved_presets
from kappa_tui.ui.state import State
from kappa_tui.ui.widgets.dialog import Dialog, StatusLine, frame
from kappa_tui.ui.widgets.field import Field
from kappa_tui.writing.formats.lines import Role
from kappa_tui.writing.presets import preset_line

_WIDTH = 75


class PresetsDialog(Dialog[State]):
    """Filters the presets as the user types. Its result is the state of the chosen one."""

    AUTO_FOCUS = "Field"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding(key, f"menu('{action}')", priority=True)
        for key, action in (
            ("down", "cursor_down"),
            ("up", "cursor_up"),
            ("pagedown", "page_down"),
            ("pageup", "page_up"),
        )
    ]

    def __init__(self) -> None:
        super().__init__()
        self._menu = OptionList(compact=True)
        self._remark = StatusLine()
        self._menu.can_focus = False
        self._presets = list(PRESETS)
        self.matches: list[Preset] = []

    def compose(self) -> ComposeResult:
        search = Field("search", "type a name or an A-number")
        yield frame(
            "Presets", "↑ ↓ choose, enter opens, escape closes", search, self._menu, self._remark
        )

    def on_mount(self) -> None:
        try:
            self._presets += saved_presets.load()
            self._remark.display = False
        except KappaError as error:
            self._remark.say(error, Role.BAD)
        self._filter("")

    def _filter(self, words: str) -> None:
        """List the presets that match `words`, with any that has exactly that name first."""
        matching = [preset for preset in self._presets if preset.matches(words)]
        self.matches = sorted(matching, key=lambda preset: not preset.is_called(words))
        lines = (preset_line(each, stated_rule(each.definition), _WIDTH) for each in self.matches)
        rows = (Text(str(line), no_wrap=True) for line in lines)
        self._menu.set_options(rows if matching else [Option("no preset matches", disabled=True)])
        self._menu.highlighted = 0 if matching else None

    def on_input_changed(self, event: Input.Changed) -> None:
        self._filter(event.value)

    async def action_menu(self, action: str) -> None:
        """Pass a cursor action to the list, since the focus stays in the field."""
        await self._menu.run_action(action)

    def submit(self) -> None:
        if self._menu.highlighted is not None and self.is_active:
            preset = self.matches[self._menu.highlighted]
            self.dismiss(State(preset.definition, preset.n, preset.modulus))

    def on_option_list_option_selected(self) -> None:
        self.submit()
