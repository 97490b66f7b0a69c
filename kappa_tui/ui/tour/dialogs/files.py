"""The dialogs that ask for a file: a tour to open or to start, a copy of one, or its handout."""

import os
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from textual.app import ComposeResult
from textual.containers import Horizontal
from textual.widgets import Label

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.jobs.tasks.loading import call_by_name
from kappa_tui.reading.text import printable
from kappa_tui.storage import tours
from kappa_tui.storage.files import Draft, expanded
from kappa_tui.ui.tour.dialogs.rows import ListDialog, RowList
from kappa_tui.ui.tour.player import TourPlayer
from kappa_tui.ui.tour.source import HandoutChoice, TourSource
from kappa_tui.ui.widgets.dialog import StatusLine, frame
from kappa_tui.ui.widgets.field import Field
from kappa_tui.ui.widgets.runner import Runner
from kappa_tui.ui.widgets.saver import Saver, folder_note
from kappa_tui.writing.formats.charset import is_ascii_only
from kappa_tui.writing.formats.lines import Line, Role

_SAVING = "kappa_tui.ui.tour.handout.saving"
_MOST_LISTED = 100
"""The most TOML files of a folder that are read, to see whether they are tours."""
_MOST_ROWS = 6


class Choice(NamedTuple):
    """A row of the list, and the name that it puts in the field."""

    label: str
    file: str


class FileDialog(ListDialog[str]):
    """A field for a file's name, under `choices` that fill it. Its result says what was done.

    A subclass writes `use`. If that raises, the dialog stays open.
    """

    AUTO_FOCUS = "Field"

    def __init__(self, heading: str, verb: str, advice: str, choices: Sequence[Choice]) -> None:
        super().__init__()
        self._heading = heading
        self._verb = verb
        self._choices = choices
        self._field = Field("file")
        self.fields = [self._field]
        self.remark = StatusLine()
        self.remark.say(advice)
        labels = [Line(printable(choice.label)) for choice in choices]
        self.rows = RowList(lambda: labels, self.suggest)
        self.rows.styles.height = min(len(choices), _MOST_ROWS)
        self.rows.display = len(choices) > 1

    def compose(self) -> ComposeResult:
        fields = (Horizontal(Label(str(field.id)), field) for field in self.fields)
        hints = ["↑ ↓ choose"] if len(self._choices) > 1 else []
        hints += ["tab next field"] if len(self.fields) > 1 else []
        hint = ", ".join([*hints, f"enter {self._verb}", "escape closes"])
        yield frame(self._heading, hint, self.rows, *fields, self.remark)

    def on_mount(self) -> None:
        self.suggest()

    def suggest(self) -> None:
        """Put the chosen row's name in the field, where typing replaces it."""
        self._field.show(self.name_for(self._field.whole_text.strip()))
        self._field.select_all()

    def name_for(self, typed: str) -> str:
        """Return the name that suits the chosen row, given what is in the field."""
        return self._choices[self.rows.chosen].file

    def use(self, name: str) -> None:
        """Act on the file `name`, and close the dialog when that is done."""
        raise NotImplementedError

    def submit(self) -> None:
        try:
            if self.is_active:
                self.use(self._field.whole_text.strip())
        except KappaError as error:
            self.remark.say(error, Role.BAD)


def _with_ending(name: str, ending: str) -> str:
    """Add `ending` to a name that has none, unless it is that of a file or a folder already."""
    path = expanded(name)
    is_complete = path.suffix or os.path.exists(path) or name.endswith(("/", os.sep))
    return name if is_complete else name + ending


def _unused_name(stem: str) -> str:
    """Return STEM.toml, or else the first of STEM-2.toml, STEM-3.toml, … that is free."""
    name, number = f"{stem}.toml", 1
    while os.path.lexists(expanded(name)):
        number += 1
        name = f"{stem}-{number}.toml"
    return name


def tours_beside(name: str) -> list[Choice]:
    """Return the tours in the folder of the file `name`."""
    choices = []
    paths = []
    with suppress(OSError):
        paths = sorted(filter(os.path.isfile, expanded(name).parent.glob("*.toml")))
    for path in paths[:_MOST_LISTED]:
        with suppress(KappaError):
            count = len(tours.load(str(path)))
            choices.append(Choice(f"{path.name}, {count} beat{'s' * (count != 1)}", str(path)))
    return choices


class OpenDialog(FileDialog):
    """Opens a tour, or starts one. It lists the tours beside the user's last file."""

    def __init__(self, player: TourPlayer) -> None:
        new = _unused_name(os.path.join(os.path.dirname(player.own_file), "tour"))
        super().__init__(
            "Open or start a tour",
            "opens",
            "type the name of a tour's file. A new name starts a new tour",
            [*tours_beside(player.own_file), Choice("a new tour", new)],
        )
        self._player = player

    def use(self, name: str) -> None:
        name = _with_ending(name, ".toml")
        is_new = not os.path.exists(expanded(name))
        if is_new:
            Draft(name).discard()  # Refuse a name that cannot be written before any beat is typed.
        self._player.open(self._player.source_of(name))
        path = os.path.abspath(expanded(name))
        self.dismiss(f"the first beat will make {path}" if is_new else f"opened {path}")


class CopyDialog(FileDialog):
    """Saves the open tour under a new name, and opens the copy in its place."""

    def __init__(self, player: TourPlayer, source: TourSource) -> None:
        choice = Choice("", _unused_name(os.path.splitext(source.name)[0]))
        advice = "the copy is opened, and can be edited"
        super().__init__("Save a copy of this tour", "saves", advice, [choice])
        self._player = player
        self._source = source

    def use(self, name: str) -> None:
        name = _with_ending(name, ".toml")
        self._source.save_copy(name)
        copy = self._player.source_of(name)
        copy.chosen = self._source.chosen
        self._player.open(copy, keep_playing=True)
        self.dismiss(f"this is now the copy, {os.path.abspath(expanded(name))}")


class _Handout(NamedTuple):
    label: str
    ending: str
    with_answers: bool


_HANDOUTS = (
    _Handout("LaTeX, for the class", ".tex", False),
    _Handout("LaTeX, with the answer key", ".tex", True),
    _Handout("Plain text, for the class", ".txt", False),
    _Handout("Plain text, with the answer key", ".txt", True),
)


class HandoutDialog(FileDialog):
    """Has a worker write the handout. As on the command line, the ending .tex chooses LaTeX."""

    def __init__(self, source: TourSource) -> None:
        stem = os.path.splitext(source.name)[0]
        choices = [
            Choice(kind.label, f"{stem}{'-answers' if kind.with_answers else ''}{kind.ending}")
            for kind in _HANDOUTS
        ]
        advice = "A beat with hidden answers becomes a question. Only LaTeX draws graphs."
        super().__init__("Make the handout", "saves", f"{advice} {folder_note()}", choices)
        self._source = source
        self._title = Field("title", "that of the first beat")
        self.fields.append(self._title)
        self.rows.chosen = source.handout.row
        self._runner = Runner(self)
        self._saver = Saver(self._runner, self.remark, self._on_saved)

    def on_mount(self) -> None:
        self._title.show(self._source.handout.title)
        self._field.show(self._source.handout.file)

    def _on_saved(self, path: str) -> None:
        if self.is_active:
            self.dismiss(f"saved {path}")

    def on_unmount(self) -> None:
        self._runner.close()
        self._saver.discard()

    def name_for(self, typed: str) -> str:
        """Keep a name that the user typed, with the ending of the chosen row."""
        if not typed or any(typed == choice.file for choice in self._choices):
            return super().name_for(typed)
        return os.path.splitext(typed)[0] + _HANDOUTS[self.rows.chosen].ending

    def use(self, name: str) -> None:
        source, kind = self._source, _HANDOUTS[self.rows.chosen]
        name = _with_ending(name, kind.ending)
        if source.is_in(name):
            raise KappaError("the handout would replace the tour itself: choose another name")
        if name.lower().endswith((".pdf", ".svg")):
            raise KappaError("end the name in .txt, or in .tex, of which pdflatex makes a PDF")
        title = self._title.whole_text
        source.handout = HandoutChoice(self.rows.chosen, name, title)
        as_latex = name.lower().endswith(".tex")
        arguments = (source.beats, title, as_latex, kind.with_answers, is_ascii_only())
        write = partial(call_by_name, _SAVING, "write_handout", *arguments)
        if not self._saver.busy:
            self._saver.save(name, write)
