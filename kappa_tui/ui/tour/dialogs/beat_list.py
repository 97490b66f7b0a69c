"""The list of a tour's slides, called beats, in which the tour is put together and edited."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.content import Content

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.reading.text import printable
from kappa_tui.ui.explorer import Explorer
from kappa_tui.ui.tour.beats import Beat, screen_options
from kappa_tui.ui.tour.caption import at_most
from kappa_tui.ui.tour.capture import retake_in_words, retaken, stale_words_warning
from kappa_tui.ui.tour.descriptions import screen_in_words
from kappa_tui.ui.tour.dialogs.beat import EditBeatDialog, NewBeatDialog
from kappa_tui.ui.tour.dialogs.chapters import ChaptersDialog
from kappa_tui.ui.tour.dialogs.files import (
    CopyDialog,
    FileDialog,
    HandoutDialog,
    OpenDialog,
    tours_beside,
)
from kappa_tui.ui.tour.dialogs.rows import ListDialog, RowList
from kappa_tui.ui.tour.player import POLLING_SECONDS
from kappa_tui.ui.tour.source import TourSource, same_place
from kappa_tui.ui.widgets.dialog import StatusLine, frame
from kappa_tui.ui.widgets.key_bar import Footer, Hint, KeyBar
from kappa_tui.ui.widgets.painter import Caption
from kappa_tui.writing.formats.charset import in_output_charset
from kappa_tui.writing.formats.lines import Line, Role, paragraph
from kappa_tui.writing.formats.notes import sentence

_EDITING_KEYS: Sequence[Hint] = (
    ("a", "add a beat", "add"),
    ("e", "edit the chosen one", "edit"),
    ("r", "retake its screen", "retake"),
)
_ARRANGING_KEYS: Sequence[Hint] = (
    ("K", "move up", "move(-1)"),
    ("J", "move down", "move(1)"),
    ("d", "delete", "delete"),
    ("u", "undo", "undo"),
)
_TOUR_KEYS: Sequence[Hint] = (
    ("h", "handout", "handout"),
    ("o", "open or start a tour", "open"),
    ("s", "save a copy", "copy"),
    ("c", "chapters", "chapters"),
)
"""The three rows of keys, each with what it does and its action. A chapter has only the last."""
_INVITATION = (
    "This tour has no beats yet. A beat is a screen of the app with a caption. Press a to add the "
    "screen behind this list. Then close the list, set up the next screen, and come back. For a "
    "proof, ask a claim and choose 'show why'."
)
_HOW_TO_RETAKE = (
    "each change is saved at once. To retake a beat, close this list, set up the screen, come "
    "back and press r"
)
_PARAGRAPH_LINES = 2
_WIDEST_TITLE = 28
"""The most columns that are kept for the titles, so that the captions line up."""


def _footer(keys: Sequence[Hint]) -> Footer:
    return Footer([(key, label, f"screen.{action}") for key, label, action in keys])


class BeatListDialog(ListDialog[None]):
    """Lists the beats of the open tour. Each edit is written to its file at once."""

    BINDINGS: ClassVar[list[BindingType]] = [
        *(
            Binding(key, action, priority=True)
            for key, _, action in (*_EDITING_KEYS, *_ARRANGING_KEYS, *_TOUR_KEYS)
        ),
        Binding("shift+up,ctrl+up", "move(-1)", priority=True),
        Binding("shift+down,ctrl+down", "move(1)", priority=True),
        Binding("delete", "delete", priority=True),
        Binding("k", "choose(-1)", priority=True),
        Binding("j", "choose(1)", priority=True),
    ]

    def __init__(self, explorer: Explorer) -> None:
        super().__init__()
        self._explorer = explorer
        self._player = explorer.player
        self._listed: TourSource | None = None
        self._beats: Sequence[Beat] = ()
        self._warning = ""
        self._other_tours: list[str] = []
        """The tours in the folder, if the open one had no beats when it was listed."""
        self._details = Caption(self._detail_lines, id="details")
        self._remark = StatusLine()
        self._bars = [KeyBar(), KeyBar(), KeyBar()]
        for bar, keys in zip(self._bars, (_EDITING_KEYS, _ARRANGING_KEYS, _TOUR_KEYS), strict=True):
            bar.offer(_footer(keys))
        self.rows = RowList(self._rows, self._on_choose)
        hint = "↑ ↓ choose, enter plays from there, escape closes"
        self._frame = frame("", hint, self.rows, self._details, self._remark, *self._bars)

    def compose(self) -> ComposeResult:
        yield self._frame

    def on_mount(self) -> None:
        self._reload()
        self.set_interval(POLLING_SECONDS, self._reload)

    @property
    def _source(self) -> TourSource:
        assert self._player.source is not None  # A tour is opened before this dialog is.
        return self._player.source

    def _on_choose(self) -> None:
        self._source.chosen = self.rows.chosen
        self._details.redraw()

    # Drawing

    def _reload(self) -> None:
        """Follow the file, unless another dialog is over this one."""
        if self.is_active:
            self._player.reload(to_edit=True)
            self._update()

    def _update(self, place: int | None = None, done: str = "") -> None:
        """Show the source's beats, and choose the one at `place` or else the same as before.

        `done` tells the user what has just been done.
        """
        self._player.follow()
        source = self._source
        if source is not self._listed:
            self._show_heading_and_keys()
            place = source.chosen
            beside = [] if source.beats else tours_beside(source.name)
            self._other_tours = [each.label for each in beside if not source.is_in(each.file)]
        elif place is None and source.beats is not self._beats:
            place = same_place(self._beats, source.beats, self.rows.chosen)
        self._listed, self._beats = source, source.beats
        if place is not None:
            self.rows.choose(place)
        if source.warning != self._warning:
            self._warning = source.warning
            self._remark.say(source.warning, Role.BAD)
        if done:
            self._remark.say(done, Role.HEADING)

    def _show_heading_and_keys(self) -> None:
        source = self._source
        heading = f"Beats of {printable(source.title)}"
        if source.chapter is None:
            self._remark.say(_HOW_TO_RETAKE if source.beats else "each change is saved at once")
        else:
            heading = f"Beats of the chapter '{source.title}'"
            self._remark.say("a built-in chapter is read-only. Press s for a copy to edit")
        self._frame.border_title = Content(in_output_charset(heading))
        for bar in self._bars[:-1]:
            bar.display = source.chapter is None

    def _rows(self) -> list[Line]:
        digits = len(str(len(self._beats)))
        width = min(max((len(Line(beat.title)) for beat in self._beats), default=0), _WIDEST_TITLE)
        rows = []
        for number, beat in enumerate(self._beats, 1):
            title = Line((beat.title, Role.HEADING))
            title = Line(title.shortened(width).left(width), "  ") if width else title
            words = beat.caption or ("" if beat.title else "(no words)")
            mark = ("✗ " if beat.fault else "", Role.BAD)
            rows.append(Line((f"{number:>{digits}}  ", Role.NOTE), mark, title, words))
        return rows

    def _detail_lines(self, width: int) -> Sequence[Line]:
        """Write the chosen beat's caption and screen, and the screen that a new beat would get."""
        if not self._beats:
            return [] if self._warning else self._invitation(width)
        beat = self._beats[self.rows.chosen]
        shown = f"Shows {screen_in_words(beat.state, beat.setup)}.", Role.NOTE
        if beat.fault is not None:
            shown = (
                "Its screen is invalid. Press e to mend its options, or r to retake it.",
                Role.BAD,
            )

        def brief(text: str, role: Role) -> list[Line]:
            return at_most(_PARAGRAPH_LINES, paragraph(text, width, role), width)

        lines = [*brief(beat.caption, Role.HEADING), *brief(*shown)]
        if self._source.chapter is None:
            behind = f"Behind this list is {screen_in_words(*self._player.screen)}."
            lines += [Line(), *brief(behind, Role.NOTE)]
        return lines

    def _invitation(self, width: int) -> list[Line]:
        """Say how to begin a tour, after naming any others, which may be what the user is after."""
        lines = []
        if self._other_tours:
            text = f"Press o to open a tour in this folder: {'; '.join(self._other_tours)}."
            lines = at_most(_PARAGRAPH_LINES, paragraph(text, width, Role.LINK), width)
        return [*lines, *paragraph(_INVITATION, width, Role.HEADING)]

    @contextmanager
    def _reporting(self) -> Iterator[None]:
        """Show why the block's action was refused, if it is."""
        try:
            yield
        except KappaError as error:
            self._update()
            self._remark.say(error, Role.BAD)

    # The beats

    def submit(self) -> None:
        if self._beats and self.is_active:
            self.dismiss(None)
            self._player.play(self.rows.chosen)

    async def action_add(self) -> None:
        """Ask for the words, and add the screen behind this dialog after the chosen beat."""

        def show(place: int | None) -> None:
            self._update(place, "" if place is None else f"added as beat {place + 1}")

        with self._reporting():
            self._source.check_editable()
            after = self.rows.chosen if self._beats else None
            await self.app.push_screen(NewBeatDialog(self._player, self._source.name, after), show)

    async def action_edit(self) -> None:
        """Edit the chosen beat's words and screen."""

        def show(place: int | None) -> None:
            if place is None or self._source.entry(place) == before:
                self._update(place)
            else:
                self._update(place, f"beat {place + 1} is changed; u undoes")

        with self._reporting():
            before = self._source.entry(self.rows.chosen)
            await self.app.push_screen(EditBeatDialog(self._source, self.rows.chosen), show)

    def action_retake(self) -> None:
        """Give the chosen beat the screen behind this dialog, as `retaken` fits it."""
        with self._reporting():
            place = self.rows.chosen
            entry, old = self._source.entry(place), self._beats[place]
            state, setup = self._player.screen
            new = retaken(old, state, setup, [beat for beat in self._beats if beat is not old])
            options = screen_options(new.state, new.setup, self.app.theme if old.theme else None)
            place = self._source.update(place, entry, replace(entry, screen=options))
            done = f"beat {place + 1} is retaken; u undoes. {retake_in_words(old, new, state)}"
            self._update(place, done)
            if warning := stale_words_warning(old, new):
                self._remark.say(f"{warning} {sentence(done)}", Role.BAD)

    def action_move(self, direction: int) -> None:
        """Move the chosen beat one later (1) or one earlier (−1)."""
        with self._reporting():
            old = self.rows.chosen
            place = self._source.move(old, self._source.entry(old), direction)
            self._update(place, f"beat {old + 1} is now beat {place + 1}")

    def action_delete(self) -> None:
        """Delete the chosen beat."""
        with self._reporting():
            place = self._source.delete(self.rows.chosen, self._source.entry(self.rows.chosen))
            remark = ". Its comments stay in the file" if self._source.has_left_comments else ""
            self._update(place, f"beat {place + 1} is deleted; u undoes{remark}")

    def action_undo(self) -> None:
        """Take back the last edit of this tour."""
        with self._reporting():
            self._update(self._source.undo(), "the last change is undone")

    # The whole tour

    async def _ask_for_file(self, dialog: FileDialog) -> None:
        async def show(done: str | None) -> None:
            self._update(done=done or "")
            # The other dialog's warnings would be gone with it before they could be read.
            for notice in self._explorer.banner.notices:
                if notice.severity != "information":
                    await self.show_notice(notice)

        await self.app.push_screen(dialog, show)

    async def action_open(self) -> None:
        """Open another tour's file, or start a new one."""
        await self._ask_for_file(OpenDialog(self._player))

    async def action_copy(self) -> None:
        """Save a copy of the tour, and go on with that."""
        await self._ask_for_file(CopyDialog(self._player, self._source))

    async def action_handout(self) -> None:
        """Write the tour as a document."""
        if fault := self._source.fault:
            self._remark.say(f"before a handout, mend {fault}", Role.BAD)
        elif self._beats:
            await self._ask_for_file(HandoutDialog(self._source))
        else:
            self._remark.say("a handout needs a beat: press a to add one", Role.BAD)

    async def action_chapters(self) -> None:
        """Choose a built-in chapter, and list its beats."""

        def show(name: str | None) -> None:
            if name is not None:
                self._player.open(TourSource.of_chapter(name))
                self._update()

        await self.app.push_screen(ChaptersDialog(self._explorer.tour, "lists its beats"), show)
