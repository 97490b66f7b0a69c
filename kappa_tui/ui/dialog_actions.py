"""The actions that open a dialog. Each dialog is imported when it is first needed."""

from dataclasses import replace

from kappa_tui.jobs.events import Handlers, Job
from kappa_tui.ui.explorer import Explorer
from kappa_tui.ui.state import State, View, command_line, screen_words
from kappa_tui.ui.terminal.clipboard import MAX_CHARACTERS, copy_text
from kappa_tui.ui.widgets.notices import tell
from kappa_tui.writing.formats.numbers import subscripted


class DialogActions:
    """Opens each dialog over the explorer, and applies the result when it closes."""

    def __init__(self, explorer: Explorer) -> None:
        self._explorer = explorer
        self._app = explorer.app

    def _open_sequence(self, chosen: State | None) -> None:
        """Switch to the sequence that a dialog chose, if any. The user's columns stay."""
        self._explorer.sequence.reload_names()
        if chosen is not None:
            self._explorer.commit(replace(chosen, columns=self._explorer.state.columns))

    def _show_in_table(self, state: State | None) -> None:
        if state is not None:
            self._explorer.commit(state)
            self._explorer.deck.ensure_shown(View.TABLE)

    async def column(self) -> None:
        """Open the dialog that edits columns and proves equations."""
        from kappa_tui.ui.dialogs.asking.columns import ColumnDialog

        await self._app.push_screen(ColumnDialog(self._explorer.state), self._show_in_table)
        self._explorer.deck.table.expect_columns()

    async def prove(self) -> None:
        """Open the dialog that proves equations."""
        await self.column()

    async def find(self) -> None:
        """Open the dialog that finds where a value occurs."""
        from kappa_tui.ui.dialogs.asking.values import FindDialog

        await self._app.push_screen(FindDialog(self._explorer.state), self._show_in_table)

    async def presets(self) -> None:
        """Open the list of presets."""
        from kappa_tui.ui.dialogs.presets import PresetsDialog

        await self._app.push_screen(PresetsDialog(), self._open_sequence)

    async def save(self) -> None:
        """Open the dialog that saves the sequence as a preset."""
        from kappa_tui.ui.dialogs.saving import SaveDialog

        await self._app.push_screen(SaveDialog(self._explorer.state), self._open_sequence)

    async def guess(self, text: str = "") -> None:
        """Open the dialog that guesses a rule, with `text` already in its field."""
        from kappa_tui.ui.dialogs.guess import GuessDialog

        await self._app.push_screen(GuessDialog(text), self._open_sequence)

    async def beat(self) -> None:
        """Open the dialog that adds this screen to a tour, as a new slide (a beat)."""
        from kappa_tui.ui.dialogs.beat import BeatDialog

        explorer = self._explorer

        def remember(file: str | None) -> None:
            explorer.tour_file = file or explorer.tour_file

        options = " ".join(screen_words(explorer.state, explorer.setup))
        await self._app.push_screen(BeatDialog(options, explorer.tour_file), remember)

    async def help(self) -> None:
        """Open the manual."""
        from kappa_tui.ui.dialogs.help import HelpDialog

        await self._app.push_screen(HelpDialog())

    async def command(self) -> None:
        """Show the command line that opens the app on this screen."""
        from kappa_tui.ui.dialogs.command import CommandDialog

        explorer = self._explorer
        await self._app.push_screen(
            CommandDialog(command_line(explorer.state, explorer.setup, self._app.theme))
        )

    async def export(self, reason: str = "") -> None:
        """Open the export dialog. A `reason` tells the user why it has opened unasked."""
        from kappa_tui.ui.dialogs.export import ExportDialog

        explorer = self._explorer
        picture = self._app.export_screenshot()
        rows = explorer.deck.table.on_screen or range(explorer.state.n, explorer.state.n + 1)
        # `explorer.setup` omits the settings of the Steps panel while that panel is hidden.
        setup = replace(explorer.setup, order=explorer.deck.steps.order)
        dialog = ExportDialog(explorer.state, setup, rows, picture, explorer.max_digits, reason)
        await self._app.push_screen(dialog)

    async def copy(self) -> None:
        """Copy the term. If it is too long for the clipboard, offer to export it."""
        from kappa_tui.jobs.tasks.values import short_text

        state = self._explorer.state

        def copy_or_offer_file(text: str | None) -> None:
            if text is not None:
                copy_text(self._app, text, subscripted("a", state.n))
            elif self._explorer.is_active and state == self._explorer.state:
                reason = "This value is too long for the clipboard. Save it to a file?"
                self._app.call_later(self.export, reason)

        term = (state.sequence, state.n, state.modulus, self._explorer.max_digits)
        handlers = Handlers(
            on_item=copy_or_offer_file, on_error=lambda error: tell(self._app, error, "error")
        )
        self._explorer.copier.start(Job(short_text, (*term, MAX_CHARACTERS)), handlers)
