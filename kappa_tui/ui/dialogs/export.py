"""Writes a table, a derivation, a value or a picture to a file, whole or not at all."""

from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal
from textual.widgets import Label, OptionList

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.reading.expressions import parse_index
from kappa_tui.ui.dialogs.export_kinds import KINDS, Export, ExportKind
from kappa_tui.ui.state import Setup, State
from kappa_tui.ui.widgets.dialog import Dialog, StatusLine, frame
from kappa_tui.ui.widgets.field import Field
from kappa_tui.ui.widgets.notices import tell
from kappa_tui.ui.widgets.runner import Runner
from kappa_tui.ui.widgets.saver import Saver, folder_note
from kappa_tui.writing.formats.charset import is_ascii_only
from kappa_tui.writing.formats.lines import Role
from kappa_tui.writing.formats.numbers import index_expression


class ExportDialog(Dialog[None]):
    """Asks what to write and where, and has a worker write it.

    `rows` are the rows that a table starts with, and `picture` is the screen as SVG. The menu
    opens at `subject`. A `reason` says why the dialog opened by itself, which it does for a value
    that is too long to copy.
    """

    AUTO_FOCUS = "#file"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("down", "choose(1)", priority=True),
        Binding("up", "choose(-1)", priority=True),
        Binding("pagedown", "page(1)", priority=True),
        Binding("pageup", "page(-1)", priority=True),
        Binding("end", "end(1)", priority=True),
        Binding("home", "end(-1)", priority=True),
    ]

    def __init__(
        self,
        state: State,
        setup: Setup,
        rows: range,
        picture: str,
        max_digits: int,
        subject: str,
        reason: str,
    ) -> None:
        super().__init__()
        self._state, self._setup = state, setup
        self._picture, self._max_digits = picture, max_digits
        self._runner, self._remark = Runner(self), StatusLine()
        self._menu = OptionList(*(kind.label for kind in KINDS), compact=True)
        self._menu.can_focus = False
        self._file, self._from, self._to = Field("file"), Field("first"), Field("last")
        self._range = Horizontal(Label("rows"), self._from, Label("to"), self._to)
        self._opening = (rows, subject, reason)
        self._suggested = ""
        """The file name that was last offered."""
        self._saver = Saver(self._runner, self._remark, self._on_saved)

    def compose(self) -> ComposeResult:
        hint = "↑ ↓ choose, tab next field, enter saves, escape cancels"
        file = Horizontal(Label("file"), self._file)
        yield frame("Export", hint, self._menu, file, self._range, self._remark)

    def on_mount(self) -> None:
        rows, subject, reason = self._opening
        self._from.show(index_expression(rows[0]))
        self._to.show(index_expression(rows[-1]))
        self._remark.say(f"{reason} {folder_note()}".strip(), Role.HEADING if reason else Role.NOTE)
        fitting = [place for place, kind in enumerate(KINDS) if kind.subject == subject]
        self._menu.highlighted = fitting[0] if fitting else len(KINDS) - 1  # Or else the picture.
        self._suggest()

    def on_unmount(self) -> None:
        self._runner.close()
        self._saver.discard()

    @property
    def _kind(self) -> ExportKind:
        return KINDS[self._menu.highlighted or 0]

    def action_choose(self, change: int) -> None:
        """Move the highlight through the menu, round from its end to its start."""
        self._menu.highlighted = ((self._menu.highlighted or 0) + change) % len(KINDS)
        self._suggest()

    def action_page(self, direction: int) -> None:
        """Move the highlight by a page, but not beyond the menu's ends."""
        self._highlight((self._menu.highlighted or 0) + direction * self._menu.size.height)

    def action_end(self, direction: int) -> None:
        """Highlight the last entry for 1, or the first for −1."""
        self._highlight(direction * len(KINDS))

    def _highlight(self, place: int) -> None:
        self._menu.highlighted = min(max(place, 0), len(KINDS) - 1)
        self._suggest()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        """Leave home and end to a field once the user is editing it."""
        is_untouched = self._file.selected_text == self._suggested
        return action != "end" or (self.focused is self._file and is_untouched)

    def on_option_list_option_selected(self) -> None:
        self._suggest()

    def _suggest(self) -> None:
        """Offer a name that fits the choice, unless the user has typed one."""
        self._range.visible = self._kind.subject == "table"
        if self._file.value == self._suggested:
            self._suggested = f"{self._kind.subject}.{self._kind.suffix}"
            self._file.show(self._suggested)
            self._file.select_all()

    def submit(self) -> None:
        if self._saver.busy:
            return
        try:
            self._start(self._file.value.strip())
        except KappaError as error:
            self._remark.say(error, Role.BAD)

    def _start(self, name: str) -> None:
        """Start writing the file `name`. Raise if a field is wrong."""
        rows = (0, 0)
        if self._kind.subject == "table":
            rows = parse_index(self._from.value), parse_index(self._to.value)
        export = Export(
            self._kind,
            self._state,
            self._setup.order,
            rows,
            self._picture,
            self._max_digits,
            is_ascii_only(),
            self._setup.plain,
        )
        self._saver.save(name, export.write)

    def _on_saved(self, path: str) -> None:
        tell(self.app, f"saved {path}")
        self.action_close()
