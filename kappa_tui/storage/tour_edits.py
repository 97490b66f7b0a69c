"""Edits a tour file, which its author may be editing by hand at the same time.

An edit is applied to the file as it is on disk at that moment. It names its beat by place and by
content, and is refused if that beat has changed since the user saw it.
"""

import codecs
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import asdict
from pathlib import Path
from typing import NamedTuple

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.reading.text import printable, quoted
from kappa_tui.storage import tours
from kappa_tui.storage.encodings import certain_text
from kappa_tui.storage.files import Draft, expanded, locked, open_stream
from kappa_tui.storage.tour_text import TourText
from kappa_tui.storage.tours import Entry

_MARKED_ENCODINGS = {
    codecs.BOM_UTF32_LE: "utf-32-le",  # This mark starts with that of UTF-16, so it comes first.
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
}


class ChangedError(KappaError):
    """An edit that was not made, as it would overwrite a change on disk."""


class Revision(NamedTuple):
    """A file's content before and after an edit, and the place of the beat that it was about."""

    before: bytes
    after: bytes
    place: int
    has_left_comments: bool = False
    """Whether the edit deleted a beat whose comments stay."""


def append(name: str, entry: Entry, after: int | None = None) -> Revision:
    """Add a beat to a file, which is made if need be: after the place `after`, or else last."""
    values = {key: printable(value) for key, value in asdict(entry).items()}

    def change(text: TourText, entries: list[Entry]) -> int:
        text.append(values)
        place = len(entries) if after is None else min(after + 1, len(entries))
        for index in range(len(entries), place, -1):
            text.swap(index, index - 1)
        entries.insert(place, Entry(**values))
        return place

    return _edit(name, change)


def update(name: str, place: int, old: Entry, new: Entry) -> Revision:
    """Replace the beat `old`, which was seen at `place`. Only the keys that differ are written."""
    values = {key: value for key, value in asdict(new).items() if value != getattr(old, key)}

    def change(text: TourText, entries: list[Entry]) -> int:
        index = _find(name, entries, place, old)
        text.update(index, values)
        entries[index] = new
        return index

    return _edit(name, change)


def move(name: str, place: int, entry: Entry, direction: int) -> Revision:
    """Move the beat `entry`, which was seen at `place`, one later (1) or one earlier (−1)."""

    def change(text: TourText, entries: list[Entry]) -> int:
        index = _find(name, entries, place, entry)
        other = index + direction
        if not 0 <= other < len(entries):
            raise KappaError(f"this beat is already the {'first' if other < 0 else 'last'}")
        text.swap(index, other)
        entries[index], entries[other] = entries[other], entries[index]
        return other

    return _edit(name, change)


def delete(name: str, place: int, entry: Entry) -> Revision:
    """Remove the beat `entry`, which was seen at `place`. Its comments stay in the file."""
    has_comments = False

    def change(text: TourText, entries: list[Entry]) -> int:
        nonlocal has_comments
        index = _find(name, entries, place, entry)
        words = quoted(entry.title or entry.caption or entry.screen, 50)
        has_comments = text.delete(index, f"From the deleted beat {words}:")
        del entries[index]
        return index

    revision = _edit(name, change)
    return revision._replace(has_left_comments=has_comments)


def undo(name: str, revision: Revision) -> Revision:
    """Take back an edit, unless the file has changed since. Return the edit that does so."""
    restored = revision.before or _new_text().encode()
    with _turn(name):
        _replace(name, revision.after, restored)
    return Revision(revision.after, restored, revision.place)


def create(name: str, data: bytes) -> None:
    """Write a new file. Refuse to replace one that has any content."""
    with _turn(name):
        if _content(name):
            raise KappaError(f"{name} exists already: choose another name")
        _replace(name, b"", data)


def _new_text() -> str:
    return f"version = {tours.VERSION}\n"


def _find(name: str, entries: list[Entry], place: int, entry: Entry) -> int:
    """Return where `entry` is now. Of several equal beats, take the nearest to `place`."""
    places = [index for index, each in enumerate(entries) if each == entry]
    if not places:
        raise ChangedError(f"this beat has changed in {name} meanwhile, so nothing was written")
    return min(places, key=lambda index: abs(index - place))


def _content(name: str) -> bytes:
    return tours.read(name) if expanded(name).exists() else b""


@contextmanager
def _turn(name: str) -> Iterator[None]:
    """Keep other copies of the program from changing the file meanwhile."""
    if open_stream(name):
        raise KappaError(f"cannot write {name}: it is not an ordinary file")
    Draft(name).discard()  # Fail on a name that cannot be written, before any lock is made.
    target = Path(os.path.realpath(expanded(name)))
    with locked(name, target.with_name(f".{target.name[:50]}.lock")):
        yield


def _edit(name: str, change: Callable[[TourText, list[Entry]], int]) -> Revision:
    """Apply `change`, which alters both a text and its beats, and returns a beat's place.

    The file keeps its encoding. It is written only if the new text reads back as the new beats.
    """
    with _turn(name):
        before = _content(name)
        old_text = certain_text(before, name).lstrip("\ufeff")
        old_text = old_text if old_text.strip() else _new_text()
        entries = tours.parse(old_text, name)
        text = TourText(old_text)
        place = change(text, entries)
        if tours.parse(str(text), name) != entries:
            raise KappaError(f"the layout of {name} does not allow this edit: make it by hand")
        mark = next((mark for mark in _MARKED_ENCODINGS if before.startswith(mark)), b"")
        after = mark + str(text).encode(_MARKED_ENCODINGS.get(mark, "utf-8"))
        _replace(name, before, after)
    return Revision(before, after, place)


def _replace(name: str, old: bytes, new: bytes) -> None:
    """Put `new` in the file, if it still holds `old`.

    A text editor takes no lock. So the file is compared at the last moment, after the slow writing.
    """
    draft = Draft(name)
    try:
        with draft.opened() as stream:
            stream.buffer.write(new)
        if _content(name) != old:
            raise ChangedError(f"{name} has changed on disk meanwhile, so nothing was written")
        draft.commit()
    finally:
        draft.discard()
