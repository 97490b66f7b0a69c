"""Asks for the words of a tour's slide, which is called a beat: a new one, or one to edit."""

from collections.abc import Sequence
from dataclasses import asdict, replace
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal
from textual.widgets import Input, Label

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.basics.work_budget import INTERACTIVE_BUDGET, work_budget
from kappa_tui.reading.text import printable
from kappa_tui.storage.tours import Entry
from kappa_tui.ui.screens import read_screen
from kappa_tui.ui.tour.beats import screen_options
from kappa_tui.ui.tour.caption import at_most
from kappa_tui.ui.tour.capture import has_leftover_claims, has_leftover_columns
from kappa_tui.ui.tour.descriptions import question_in_words, screen_in_words
from kappa_tui.ui.tour.dialogs.switches import Switches
from kappa_tui.ui.tour.player import TourPlayer
from kappa_tui.ui.tour.source import TourSource
from kappa_tui.ui.widgets.dialog import Dialog, StatusLine, frame
from kappa_tui.ui.widgets.field import Field
from kappa_tui.ui.widgets.painter import Caption
from kappa_tui.writing.formats.lines import Line, Role, paragraph

_PLACEHOLDERS = {"caption": "what you will say or ask", "title": "none"}
_CAPTION_LINES, _SUMMARY_LINES = 3, 2


class BeatDialog(Dialog[int]):
    """A field for each of `texts`, the `switches`, and a preview. Its result is a beat's place.

    A subclass writes `save`. If that raises, the dialog stays open with what was typed.
    """

    AUTO_FOCUS = "#title"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("tab,down", "app.focus_next", priority=True),
        Binding("shift+tab,up", "app.focus_previous", priority=True),
    ]

    def __init__(self, heading: str, verb: str, texts: dict[str, str]) -> None:
        super().__init__()
        self._heading = heading
        self._hint = f"tab next field, space ticks, enter {verb}, escape closes"
        self._texts = texts
        self._fields = {name: Field(name, _PLACEHOLDERS.get(name, "")) for name in texts}
        self.switches = Switches(self.follow_switches)
        self._preview = Caption(self._preview_lines, id="preview")
        self._remark = StatusLine()

    def compose(self) -> ComposeResult:
        rows = (Horizontal(Label(name), field) for name, field in self._fields.items())
        yield frame(
            self._heading, self._hint, *rows, *self.switches.boxes, self._preview, self._remark
        )

    def on_mount(self) -> None:
        for name, field in self._fields.items():
            field.show(self._texts[name])
        for name in ("title", "caption"):  # One key must not wipe out words that have a typo.
            self._fields[name].select_on_focus = False
            self._fields[name].action_end()

    def on_input_changed(self, _event: Input.Changed) -> None:
        self._preview.redraw()

    def follow_switches(self) -> None:
        """Show the effect of a box that has been ticked or cleared."""
        self._preview.redraw()

    def _preview_lines(self, width: int) -> Sequence[Line]:
        """Write the caption, or the end of a long one, and what the screen shows and asks for."""
        caption = printable(" ".join(self._fields["caption"].whole_text.split()))
        lines = paragraph(caption, width, Role.HEADING)[-_CAPTION_LINES:]
        if (screen := self.switches.adjusted) is None:
            return lines
        asked = "Nothing is hidden."
        if self.switches.question.is_ticked:
            asked = question_in_words(*screen)
        elif caption.endswith("?"):
            asked = "The caption asks a question, but nothing is hidden."
        for text, role in ((f"Shows {screen_in_words(*screen)}.", Role.NOTE), (asked, Role.PLAIN)):
            lines += at_most(_SUMMARY_LINES, paragraph(text, width, role), width)
        return lines

    def save(self, texts: dict[str, str]) -> int:
        """Write the beat with the texts of the fields, and return its place."""
        raise NotImplementedError

    def submit(self) -> None:
        if not self.is_active:
            return
        try:
            place = self.save({name: field.whole_text for name, field in self._fields.items()})
        except KappaError as error:
            self._remark.say(error, Role.BAD)
        else:
            self.dismiss(place)


class NewBeatDialog(BeatDialog):
    """Adds the present screen to the tour in `file`, after the beat at `after` or else last.

    Without a `file`, it asks for one.
    """

    def __init__(
        self, player: TourPlayer, file: str | None = None, after: int | None = None
    ) -> None:
        texts = {"title": "", "caption": ""} | ({} if file else {"file": player.own_file})
        place = "to a tour" if after is None else f"after beat {after + 1}"
        super().__init__(f"Add this screen {place}", "adds", texts)
        self._player = player
        self._file, self._after = file, after
        state, setup = player.screen
        self.switches.start_from((state, setup))
        beats = player.source.beats if player.source else ()
        self.switches.no_claims.is_ticked = has_leftover_claims(state, setup, beats)
        self.switches.no_columns.is_ticked = has_leftover_columns(state, setup, beats)

    def save(self, texts: dict[str, str]) -> int:
        lines = {name: text.replace("\n", " ").strip() for name, text in texts.items()}
        screen = self.switches.adjusted or self._player.screen
        entry = Entry(lines["title"], lines["caption"], screen_options(*screen))
        return self._player.add(self._file or lines["file"], entry, self._after)


class EditBeatDialog(BeatDialog):
    """Edits the beat at `place`: its title, its caption, and the options of its screen.

    The options and the boxes follow each other.
    """

    def __init__(self, source: TourSource, place: int) -> None:
        self._entry = entry = source.entry(place)
        super().__init__(f"Edit beat {place + 1}", "saves", asdict(entry))
        self._source = source
        self._place = place
        beat = source.beats[place]
        self._typed, self._theme = entry.screen, beat.theme
        """The options as they were last typed, and the theme that they name."""
        self.switches.start_from(None if beat.is_stand_in else (beat.state, beat.setup))

    def on_input_changed(self, event: Input.Changed) -> None:
        if event.input is not self._fields["screen"]:
            return
        self._typed = self._fields["screen"].whole_text
        try:
            with work_budget(INTERACTIVE_BUDGET):
                state, setup, self._theme = read_screen(self._typed)
        except KappaError:  # Saving says why.
            self.switches.start_from(None)
        else:
            self.switches.start_from((state, setup))

    def follow_switches(self) -> None:
        super().follow_switches()
        options, screen = self._typed, self.switches.adjusted
        if screen is not None and screen != self.switches.original:
            options = screen_options(*screen, self._theme)
        self._fields["screen"].show(options)

    def save(self, texts: dict[str, str]) -> int:
        changes = {}
        for name, old in asdict(self._entry).items():
            if texts[name] != old.strip("\n"):  # A field drops the line breaks around its text.
                changes[name] = texts[name] + "\n" if old.endswith("\n") else texts[name]
        if not changes:
            return self._place
        return self._source.update(self._place, self._entry, replace(self._entry, **changes))
