"""Asks for the words of a tour's slide, which is called a beat: a new one, or one to edit."""

from collections.abc import Sequence
from dataclasses import asdict, replace

from textual.app import ComposeResult
from textual.containers import Horizontal
from textual.widgets import Label

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.reading.text import printable
from kappa_tui.ui.tour.player import TourPlayer
from kappa_tui.ui.tour.source import TourSource
from kappa_tui.ui.widgets.dialog import Dialog, StatusLine, frame
from kappa_tui.ui.widgets.field import Field
from kappa_tui.ui.widgets.painter import Caption
from kappa_tui.writing.formats.lines import Line, Role, paragraph

_PLACEHOLDERS = {"caption": "what you will say or ask", "title": "none"}


class BeatDialog(Dialog[int]):
    """A field for each of `texts`, and under them the whole caption. Its result is a beat's place.

    A subclass writes `save`. If that raises, the dialog stays open with what was typed.
    """

    AUTO_FOCUS = "#caption"

    def __init__(self, heading: str, verb: str, texts: dict[str, str]) -> None:
        super().__init__()
        self._heading = heading
        self._hint = f"tab next field, enter {verb}, escape closes"
        self._texts = texts
        self._fields = {name: Field(name, _PLACEHOLDERS.get(name, "")) for name in texts}
        self._whole_caption = Caption(self._caption_lines, id="whole-caption")
        self._remark = StatusLine()

    def compose(self) -> ComposeResult:
        rows = (Horizontal(Label(name), field) for name, field in self._fields.items())
        yield frame(self._heading, self._hint, *rows, self._whole_caption, self._remark)

    def on_mount(self) -> None:
        for name, field in self._fields.items():
            field.show(self._texts[name])
        # One key must not wipe out a caption in which a typo is to be mended.
        self._fields["caption"].select_on_focus = False
        self._fields["caption"].action_end()

    def on_input_changed(self) -> None:
        self._whole_caption.redraw()

    def _caption_lines(self, width: int) -> Sequence[Line]:
        words = self._fields["caption"].whole_text.split()
        return paragraph(printable(" ".join(words)), width, Role.HEADING)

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
    """Adds the present screen to the tour in `file`. Without one, it also asks for the file."""

    def __init__(self, player: TourPlayer, file: str | None = None) -> None:
        texts = {"caption": "", "title": ""} | ({} if file else {"file": player.own_file})
        super().__init__("Add this screen to a tour", "adds", texts)
        self._player = player
        self._file = file

    def save(self, texts: dict[str, str]) -> int:
        lines = {name: text.replace("\n", " ").strip() for name, text in texts.items()}
        return self._player.add(self._file or lines["file"], lines["title"], lines["caption"])


class EditBeatDialog(BeatDialog):
    """Edits the beat at `place`: its caption, its title, and the options of its screen."""

    def __init__(self, source: TourSource, place: int) -> None:
        self._entry = entry = source.entry(place)
        texts = {"caption": entry.caption, "title": entry.title, "screen": entry.screen}
        super().__init__(f"Edit beat {place + 1}", "saves", texts)
        self._source = source
        self._place = place

    def save(self, texts: dict[str, str]) -> int:
        changes = {}
        for name, old in asdict(self._entry).items():
            if texts[name] != old.strip("\n"):  # A field drops the line breaks around its text.
                changes[name] = texts[name] + "\n" if old.endswith("\n") else texts[name]
        if not changes:
            return self._place
        return self._source.update(self._place, self._entry, replace(self._entry, **changes))
