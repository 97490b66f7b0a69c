"""A tour that is open in the app: its last good beats, kept in step with its file."""

import os
from collections.abc import Callable, Sequence
from time import monotonic
from typing import TYPE_CHECKING, NamedTuple, Self

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.storage import tours
from kappa_tui.storage.files import expanded
from kappa_tui.storage.tours import Entry
from kappa_tui.ui.screens import read_screen
from kappa_tui.ui.tour.beats import Beat, beats_of, first_fault, load_chapter, title_of
from kappa_tui.ui.tour.chapters import Chapter, chapter_named

if TYPE_CHECKING:
    from kappa_tui.storage.tour_edits import Revision

SAVING_SECONDS = 3.0
"""How long another program is given to finish saving the file."""


def same_place(old: Sequence[Beat], new: Sequence[Beat], index: int) -> int:
    """Return the place in `new` of the beat `old[index]`, which may have been moved or edited.

    If that beat is gone, the place is the one after the last earlier beat that is left.
    """
    if not old or not new:
        return 0
    beat = old[index]

    def likeness(place: int) -> int:
        """Count what a beat shares with the wanted one. Another of the old beats shares nothing."""
        other = new[place]
        if other != beat and other in old:
            return 0
        return sum(
            (
                other == beat,
                other.title == beat.title != "",
                other.caption == beat.caption != "",
                (other.state, other.setup) == (beat.state, beat.setup),
            )
        )

    best = max(range(len(new)), key=lambda place: (likeness(place), -abs(place - index)))
    if likeness(best):
        return best
    left = [earlier for earlier in old[:index] if earlier in new]
    return min(new.index(left[-1]) + 1 if left else 0, len(new) - 1)


class HandoutChoice(NamedTuple):
    """What was last entered in the dialog that makes a tour's handout."""

    row: int = 0
    file: str = ""
    title: str = ""


class TourSource:
    """A built-in `chapter`, or else the tour file `name`, which need not exist yet.

    The edits write the file at once, and return the place of the beat that they were about. An edit
    of a beat takes its `entry` as the user saw it, and is refused if the file no longer has that.
    """

    def __init__(
        self, name: str, beats: Sequence[Beat] = (), chapter: Chapter | None = None
    ) -> None:
        self.name = name
        self.chapter = chapter
        self.beats = beats
        self.chosen = 0
        """The place of the beat that was last played, added, or chosen in the list."""
        self.handout = HandoutChoice(title=chapter.title if chapter else title_of(name))
        self.problem: str | None = None
        """Why `beats` are not those of the file as it is now."""
        self._entries: list[Entry] = []
        self._data: bytes | None = None
        """The content that `beats` came from. None until this object has read the file."""
        self._refused: bytes | None = None
        """The content that `problem` is about, if reading it again cannot help."""
        self._problem_since = 0.0
        self._revisions: list[Revision] = []
        path = expanded(name)
        # A pipe can be read only once.
        self._is_file = chapter is None and (os.path.isfile(path) or not os.path.exists(path))

    @classmethod
    def of_chapter(cls, name: str | None, beats: Sequence[Beat] = ()) -> Self:
        """Return the built-in chapter `name`, or else the first. It may be loaded already."""
        chapter = chapter_named(name)
        return cls(chapter.name, beats or load_chapter(chapter.name), chapter)

    @classmethod
    def of_file(cls, name: str, tell: Callable[[str], object]) -> Self:
        """Return the tour in a file, or a new one if there is no file. Raise if it is no tour."""
        source = cls(name)
        if not source._is_file:
            raise KappaError(f"{name} is not an ordinary file")
        source.reload(tell, to_edit=True)
        if source.problem is not None:
            raise KappaError(source.problem)
        return source

    @property
    def title(self) -> str:
        """What the screen calls this tour."""
        return self.chapter.title if self.chapter else os.path.basename(self.name)

    def is_in(self, name: str) -> bool:
        """Tell whether `name` is a name of this tour's file."""
        own, other = (os.path.realpath(expanded(each)) for each in (self.name, name))
        return self.chapter is None and own == other

    @property
    def warning(self) -> str:
        """What to tell the user of the `problem`, or else the `fault`. It may be empty."""
        if self.problem is not None and self.beats:
            return f"this is the last good version, since {self.problem}"
        if self.problem is None and (fault := self.fault):
            return f"the default screen stands in for {fault}"
        return self.problem or ""

    @property
    def fault(self) -> str | None:
        """Which beat describes no screen, and why. The tour can still be edited, to mend that."""
        return first_fault(self._entries, self.beats, self.title)

    @property
    def has_lasting_problem(self) -> bool:
        """Whether the file has been unfit to play for longer than saving it would take."""
        return self.problem is not None and monotonic() - self._problem_since >= SAVING_SECONDS

    # Following the file

    def reload(
        self, tell: Callable[[str], object] = lambda _: None, *, to_edit: bool = False
    ) -> None:
        """Take the file's beats if it has changed. If it may be half-saved, only set `problem`.

        `tell` gets a note on whatever had to be assumed. A beat with a new fault may be half-typed,
        so it is taken only `to_edit` the tour.
        """
        if not self._is_file:
            return
        is_new = not self.beats and not os.path.exists(expanded(self.name))
        data = None
        try:
            data = b"" if is_new else tours.read(self.name)
            if data == self._refused and not to_edit:
                return
            if data != self._data:
                was_told = self._data is None and bool(self.beats)
                self._consider(data, (lambda _: None) if was_told else tell, to_edit=to_edit)
            else:
                self.problem = self._refused = None
        except KappaError as error:
            self._refused = data
            self._set_problem(str(error))

    def _consider(self, data: bytes, tell: Callable[[str], object], *, to_edit: bool) -> None:
        """Take `data` as the tour, or raise with the reason not to."""
        entries = tours.decode(data, self.name, tell) if data.strip() else []
        if self.beats and not entries:
            raise KappaError(f"{self.name} has no beats now")
        if self._data and self._data.startswith(data) and entries != self._entries:
            # The end is missing. If it stays so, its author has removed it.
            reason = f"{self.name} seems to be cut short"
            if self.problem != reason or not self.has_lasting_problem:
                self._refused = None
                self._set_problem(reason)
                return
        beats = self._beats_of(entries, tell)
        has_new_fault = any(beat.fault and beat not in self.beats for beat in beats)
        if has_new_fault and self.beats and not to_edit:
            raise KappaError(first_fault(entries, beats, self.name))
        self._take(data, entries, beats)

    def _set_problem(self, problem: str) -> None:
        if problem != self.problem:
            self.problem = problem
            self._problem_since = monotonic()

    def _beats_of(self, entries: list[Entry], tell: Callable[[str], object]) -> list[Beat]:
        known = dict(zip(self._entries, self.beats, strict=False))
        return beats_of(entries, self.name, tell, known)

    def _take(self, data: bytes, entries: list[Entry], beats: list[Beat]) -> None:
        if self.chosen < len(self.beats):
            self.chosen = same_place(self.beats, beats, self.chosen)
        self._data, self._entries, self.beats = data, entries, beats
        self.problem = self._refused = None

    # Editing

    def entry(self, place: int) -> Entry:
        """Return a beat as the file has it, for an edit. Raise if it cannot be edited."""
        self.check_editable()
        if not self._entries:
            raise KappaError("this tour has no beats yet")
        return self._entries[place]

    def check_editable(self) -> None:
        """Raise if this is no file, or if the file was unfit to play when it was last read."""
        if not self._is_file:
            kind = "a built-in chapter" if self.chapter else self.name
            raise KappaError(f"{kind} is read-only: save a copy, and edit that")
        if self.problem is not None:
            advice = "Mend it, open it again, or save a copy"
            raise KappaError(f"nothing was changed, since {self.problem}. {advice}")

    def add(self, entry: Entry, after: int | None = None) -> int:
        """Add a beat after the one at the place `after`, or else at the end."""
        from kappa_tui.storage.tour_edits import append

        read_screen(entry.screen)
        return self._edit(lambda: append(self.name, entry, after))

    def update(self, place: int, entry: Entry, new: Entry) -> int:
        """Replace a beat by `new`. Raise if that has another screen, which cannot be shown."""
        from kappa_tui.storage.tour_edits import update

        if new.screen != entry.screen:
            read_screen(new.screen)
        return self._edit(lambda: update(self.name, place, entry, new))

    def move(self, place: int, entry: Entry, direction: int) -> int:
        """Move a beat one later (1) or one earlier (−1)."""
        from kappa_tui.storage.tour_edits import move

        return self._edit(lambda: move(self.name, place, entry, direction))

    def delete(self, place: int, entry: Entry) -> int:
        """Remove a beat."""
        from kappa_tui.storage.tour_edits import delete

        return self._edit(lambda: delete(self.name, place, entry))

    @property
    def has_left_comments(self) -> bool:
        """Whether the last edit deleted a beat, and left comments of that beat in the file."""
        return bool(self._revisions) and self._revisions[-1].has_left_comments

    def undo(self) -> int:
        """Take back the last edit that has not been taken back."""
        from kappa_tui.storage.tour_edits import undo

        if not self._revisions:
            raise KappaError("there is nothing to undo")
        place = self._show(undo(self.name, self._revisions[-1]))
        self._revisions.pop()
        return place

    def save_copy(self, name: str) -> None:
        """Write these beats, with the comments that came with them, to the new file `name`."""
        from kappa_tui.storage.tour_edits import create

        data = self.chapter.text().encode() if self.chapter else self._data
        if not data:
            raise KappaError("there is no file to copy")
        create(name, data)

    def _edit(self, write: Callable[[], "Revision"]) -> int:
        self.reload(to_edit=True)
        self.check_editable()
        self._revisions.append(write())
        return self._show(self._revisions[-1])

    def _show(self, revision: "Revision") -> int:
        entries = tours.decode(revision.after, self.name)
        self._take(revision.after, entries, self._beats_of(entries, lambda _: None))
        return revision.place
