"""The built-in tour, which is in chapters. Each is an ordinary tour file in this folder."""

from importlib.resources import files
from typing import NamedTuple


class Chapter(NamedTuple):
    """One chapter of the built-in tour."""

    name: str
    """The word that chooses it on the command line. Its file is NAME.toml."""
    title: str
    summary: str

    def text(self) -> str:
        """Return the content of the chapter's file."""
        return (files(__name__) / f"{self.name}.toml").read_text("utf-8")


CHAPTERS = (
    Chapter("method", "The method", "jump to a far term by hand, with school algebra"),
    Chapter("paper", "The paper's formula", "what κ and D are, and the worked examples"),
    Chapter("tilings", "What the numbers count", "tilings of a strip, and Pascal's triangle"),
    Chapter("products", "Products", "a rule that multiplies adds exponents"),
    Chapter("far", "Far terms", "how far squaring reaches, and how fast"),
    Chapter("floor", "The floor formula", "a term by rounding, and where that fails"),
    Chapter("roots", "The roots", "the numbers that obey δ's law, and their sizes"),
    Chapter("questions", "Asking questions", "columns of your own, and proofs"),
)
"""The chapters, in the order in which they are offered. Each later one builds on the first."""


def chapter_named(name: str | None) -> Chapter:
    """Return the chapter `name`, or else the first."""
    return next((chapter for chapter in CHAPTERS if chapter.name == name), CHAPTERS[0])


def chapter_after(chapter: Chapter) -> Chapter | None:
    """Return the chapter that follows `chapter`, unless that is the last."""
    return next(iter(CHAPTERS[CHAPTERS.index(chapter) + 1 :]), None)
