"""`kappa-tui tour`: plays a tour in the app, or writes its handout.

A tour is a slide show. Each slide, called a beat, is a screen of the app with a caption. The
handout is a worksheet with the caption and the content of every beat.
"""

import os
from argparse import SUPPRESS, ArgumentParser, Namespace
from collections.abc import Callable

from kappa_tui.cli.commands import explore
from kappa_tui.cli.output import note
from kappa_tui.cli.running import print_from
from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.options.choosing import sequence_flags
from kappa_tui.storage.files import expanded
from kappa_tui.ui.screens import add_presentation_options
from kappa_tui.ui.tour.beats import Beat, load_chapter, load_tour, title_of
from kappa_tui.ui.tour.chapters import CHAPTERS, chapter_named

ABOUT = "play a lesson on the method, or a tour of your own, or write its handout"
EXAMPLES = """\
kappa-tui tour
kappa-tui tour roots
kappa-tui tour --theme light --present
kappa-tui tour lecture.toml
kappa-tui tour lecture.toml -o handout.tex --answers"""


def configure(parser: ArgumentParser) -> None:
    """Add the tour's file, and the options for presenting it."""
    first, *others = (chapter.name for chapter in CHAPTERS)
    parser.add_argument(
        "tour",
        metavar="NAME|FILE",
        nargs="?",
        help=f"a built-in chapter: {first} (the default), {', '.join(others)}; or a tour file",
    )
    parser.add_argument(
        "--answers", action="store_true", help="end the handout with a key to its questions"
    )
    parser.add_argument("--title", metavar="TEXT", help="the handout's title")
    # The main parser has these options too. With SUPPRESS they have no default here, which would
    # overwrite a value given before the command, as in `kappa-tui --theme light tour`.
    add_presentation_options(parser, default=SUPPRESS)


def run(options: Namespace) -> int:
    """Play the tour in the app or, with `-o FILE`, write a file. Return the exit status.

    The ending of FILE decides what is written: `.svg` gives a picture of the first beat, `.tex` the
    handout in LaTeX, and any other ending the handout in plain text.
    """
    is_handout = bool(options.output) and not options.output.lower().endswith(".svg")
    if options.answers and not is_handout:
        raise KappaError("--answers adds a key to the handout: give -o FILE.tex or -o FILE.txt too")
    if options.title is not None and not is_handout:
        raise KappaError("--title names the handout: give -o FILE.tex or -o FILE.txt too")
    notes = [
        f"each beat of a tour has its own sequence, so {flag} does not choose what it shows"
        for flag in sequence_flags(options)
    ]
    if not options.output:  # The app would cover a note on standard error, so it shows them itself.
        tour, file = _chosen_tour(options.tour, tell=notes.append)
        return explore.run(options, tour, tour_file=file, notes=notes, chapter=options.tour)
    for text in notes:
        note(text)
    tour, file = _chosen_tour(options.tour, tell=note)
    if not is_handout:
        return explore.run(options, tour, tour_file=file, chapter=options.tour)
    if file and _real_path(options.output) == _real_path(file):
        raise KappaError("the handout would replace the tour itself: choose another name")
    from kappa_tui.ui.tour.handout import handout

    as_latex = options.output.lower().endswith(".tex")
    usual_title = title_of(file) if file else chapter_named(options.tour).title
    title = options.title or usual_title
    print_from(options, handout, tour, as_latex, options.answers, title)
    return 0


def _chosen_tour(name: str | None, tell: Callable[[str], object]) -> tuple[list[Beat], str | None]:
    """Return the beats that `name` stands for, and their file, which is None for a chapter.

    A file wins over the built-in chapter of the same name. A folder does not.
    """
    is_chapter = any(chapter.name == name for chapter in CHAPTERS)
    if name and is_chapter and not os.path.isfile(name):
        return load_chapter(name), None
    if name and name.isalpha() and not os.path.lexists(name):
        chapters = ", ".join(chapter.name for chapter in CHAPTERS)
        raise KappaError(
            f"there is no file {name}, and no such chapter. The chapters are {chapters}"
        )
    return load_tour(name, tell), name


def _real_path(name: str) -> str:
    """Return the path with `~` and links resolved, so that two names of one file are equal."""
    return os.path.realpath(expanded(name))
