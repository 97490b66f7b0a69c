"""The actions that open a dialog. Each dialog is imported when it is first needed."""

import os
from dataclasses import replace
from typing import TYPE_CHECKING

from kappa_tui.jobs.events import Handlers, Job
from kappa_tui.storage.files import expanded
from kappa_tui.ui.explorer import Explorer
from kappa_tui.ui.keys import way_to
from kappa_tui.ui.state import State, command_line, without
from kappa_tui.ui.terminal.clipboard import MAX_CHARACTERS, copy_text
from kappa_tui.ui.widgets.notices import tell
from kappa_tui.writing.definitions import cut
from kappa_tui.writing.formats.numbers import subscripted

if TYPE_CHECKING:
    from kappa_tui.ui.asking.offers import Offer


class DialogActions:
    """Opens each dialog over the explorer, and applies the result when it closes."""

    def __init__(self, explorer: Explorer) -> None:
        self._explorer = explorer
        self._app = explorer.app

    async def take(self, offer: "Offer | None") -> None:
        """Do what the user chose in the ask line or the palette, if anything."""
        if offer is None:
            return
        explorer = self._explorer
        explorer.set_focus(explorer.deck.current)
        if offer.state is not None:
            self._confirm_removal(explorer.state, offer.state)
            explorer.commit(offer.state)
        if offer.command:
            await self._app.run_action(offer.command, explorer)
        for notice in offer.notices:
            tell(self._app, notice, subject=explorer.state.subject)

    def _confirm_removal(self, before: State, after: State) -> None:
        """Say how to get a column or a claim back, if removing it is the whole change."""
        for noun, texts in (("column", before.columns), ("claim", before.claims)):
            for text in texts:
                if after == without(before, text):
                    way = way_to(self._explorer, "undo")
                    tell(self._app, f"removed the {noun} {cut(text, 30)}. {way} undoes that")

    async def ask(self, text: str = "", intent: str = "anything") -> None:
        """Open the ask line with `text` in it. `intent` names a member of `Intent`."""
        from kappa_tui.ui.asking.dialog import AskDialog
        from kappa_tui.ui.asking.offers import Intent
        from kappa_tui.ui.asking.recall import EarlierLines
        from kappa_tui.ui.commands import commands

        explorer = self._explorer
        if explorer.earlier_lines is None:
            explorer.earlier_lines = EarlierLines(lambda text: tell(self._app, text, "warning"))
        dialog = AskDialog(
            explorer.state,
            Intent[intent.upper()],
            text,
            commands=commands(explorer),
            earlier=explorer.earlier_lines,
            runner=explorer.asker,
            plain=explorer.deck.plain,
        )
        await self._app.push_screen(dialog, self.take)
        if intent in ("anything", "column"):
            explorer.deck.table.expect_columns()

    async def save(self) -> None:
        """Open the dialog that saves the sequence as a preset."""
        from kappa_tui.ui.dialogs.saving import SaveDialog

        def rename(_: object) -> None:
            self._explorer.sequence.reload_names()

        await self._app.push_screen(SaveDialog(self._explorer.state), rename)

    async def beat(self) -> None:
        """Open the dialog that adds this screen to a tour, as a new slide (a beat)."""
        from kappa_tui.ui.tour.dialogs.beat import NewBeatDialog

        player = self._explorer.player

        def announce(place: int | None) -> None:
            if place is not None:
                path = os.path.abspath(expanded(player.own_file))
                way = way_to(self._explorer, "beats")
                is_open = player.source is not None and player.source.is_in(path)
                advice = f"{way} lists the beats" + (
                    "" if is_open else "; there, o opens that file"
                )
                tell(self._app, f"added as beat {place + 1} of {path}. {advice}")

        await self._app.push_screen(NewBeatDialog(player), announce)

    async def beats(self) -> None:
        """Open the list of the open tour's beats. If no tour is open, that is the user's own."""
        from kappa_tui.ui.tour.dialogs.beat_list import BeatListDialog

        self._explorer.player.open_any()
        await self._app.push_screen(BeatListDialog(self._explorer))

    async def chapters(self) -> None:
        """Open the list of the built-in tour's chapters."""
        from kappa_tui.ui.tour.dialogs.chapters import ChaptersDialog

        def play(name: str | None) -> None:
            if name is not None:
                self._explorer.player.play_chapter(name)

        await self._app.push_screen(ChaptersDialog(self._explorer.tour), play)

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

    async def export_value(self, reason: str = "") -> None:
        """Open the export dialog at the term. A `reason` says why it has opened unasked."""
        await self.export("value", reason)

    async def export(self, subject: str = "", reason: str = "") -> None:
        """Open the export dialog at `subject`, or else at what the chosen panel shows."""
        from kappa_tui.ui.dialogs.export import ExportDialog

        explorer = self._explorer
        picture = self._app.export_screenshot()
        rows = explorer.deck.table.on_screen or range(explorer.state.n, explorer.state.n + 1)
        # `explorer.setup` omits the settings of the Steps panel while that panel is hidden.
        setup = replace(explorer.setup, order=explorer.deck.steps.order)
        dialog = ExportDialog(
            explorer.state,
            setup,
            rows,
            picture,
            explorer.max_digits,
            subject or setup.view.value,
            reason,
        )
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
                self._app.call_later(self.export_value, reason)

        term = (state.sequence, state.n, state.modulus, self._explorer.max_digits)
        handlers = Handlers(
            on_item=copy_or_offer_file, on_error=lambda error: tell(self._app, error, "error")
        )
        self._explorer.copier.start(Job(short_text, (*term, MAX_CHARACTERS)), handlers)
