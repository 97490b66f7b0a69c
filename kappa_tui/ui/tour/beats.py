"""Loads a tour: a slide show whose slides, called beats, are screens of the app."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import PurePath

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.reading.grammar.notations.leniency import leniently
from kappa_tui.reading.grammar.tree import ReadError
from kappa_tui.reading.text import printable, quoted
from kappa_tui.storage import tours
from kappa_tui.ui.screens import read_screen, with_unambiguous_columns
from kappa_tui.ui.state import Setup, State, screen_words
from kappa_tui.ui.tour.chapters import CHAPTERS

_DEFAULT_NAME = "tour"
"""The name that the app suggests for a tour's file. It says nothing about the tour."""


@dataclass(frozen=True)
class Beat:
    """One slide of a tour: a title and a caption, and the screen that goes with them."""

    title: str
    caption: str
    state: State
    setup: Setup
    theme: str | None = None
    fault: str | None = None
    """Why the beat's options describe no screen, if they do not. It then has the default one."""
    is_stand_in: bool = False
    """Whether the default screen stands in for that of the options, for this or another reason."""


def load_tour(
    name: str | None = None, tell: Callable[[str], object] = lambda _: None
) -> list[Beat]:
    """Return the beats of the tour in the file `name`, or else those of the first chapter.

    `tell` is called with a note for the user on whatever had to be assumed, such as the encoding.
    """
    if name is None:
        return load_chapter(CHAPTERS[0].name)
    if not (entries := tours.load(name, tell)):
        raise KappaError(f"{name} has no beats: add one with W in the app")
    beats = beats_of(entries, name, tell)
    if fault := first_fault(entries, beats, name):
        raise KappaError(fault)
    return beats


def load_chapter(name: str) -> list[Beat]:
    """Return the beats of the built-in chapter `name`, which is the name of one of `CHAPTERS`."""
    (chapter,) = (each for each in CHAPTERS if each.name == name)
    return beats_of(tours.parse(chapter.text(), name), name, lambda _: None)


def title_of(file: str) -> str:
    """Return the title that a tour's file gives its handout, or "" if its name says nothing.

    >>> title_of("talks/week_3-squaring.toml"), title_of("tour.toml")
    ('Week 3-squaring', '')
    """
    name = " ".join(printable(PurePath(file).stem).replace("_", " ").split())
    if " " not in name:
        name = name.replace("-", " ").strip()
    return "" if name == _DEFAULT_NAME else name[:1].upper() + name[1:]


def screen_options(state: State, setup: Setup, theme: str | None = None) -> str:
    """Return the options that describe a screen in a tour's file."""
    return " ".join([*screen_words(state, setup), *(["--theme", theme] if theme else [])])


def beats_of(
    entries: list[tours.Entry],
    name: str,
    tell: Callable[[str], object],
    known: Mapping[tours.Entry, Beat] | None = None,
) -> list[Beat]:
    """Return the beats of a tour's entries. `name` is what errors and notes call the tour.

    The entries in `known` have been read before, and are not read again. A beat may have a `fault`.
    """
    known = known or {}
    tour = []
    for number, entry in enumerate(entries, 1):
        notes: list[str] = []
        tour.append(known.get(entry) or _beat(entry, notes.append))
        for note in notes:
            tell(f"{name}, {entry.place(number)}: {note}")
    return tour


def first_fault(entries: Sequence[tours.Entry], beats: Sequence[Beat], name: str) -> str | None:
    """Say which of the entries' beats is the first with a `fault`, and what that is."""
    for number, (entry, beat) in enumerate(zip(entries, beats, strict=False), 1):
        if beat.fault is not None:
            return f"{name}, {entry.place(number)}: {beat.fault}"
    return None


def _beat(entry: tours.Entry, tell: Callable[[str], object]) -> Beat:
    """Return the beat of a file's entry. `tell` gets a note on each doubtful part of its screen.

    An earlier release may have taken a definition that is now refused. That must not keep the other
    beats from playing, so this one then shows the default screen, and its caption says why.
    """
    title = printable(" ".join(entry.title.split()))
    caption = printable(" ".join(entry.caption.split()))
    try:
        with leniently() as notes:
            state, setup, theme = read_screen(entry.screen)
    except ReadError as error:
        tell(f"{error}. The default screen is shown instead")
        remark = f"(The default screen is shown in place of {quoted(error.text, 60)}: {error}.)"
        return Beat(title, f"{caption} {remark}".lstrip(), State(), Setup(), is_stand_in=True)
    except KappaError as error:
        return Beat(title, caption, State(), Setup(), fault=str(error), is_stand_in=True)
    for note in notes:
        tell(note)
    return Beat(title, caption, with_unambiguous_columns(state, tell), setup, theme)
