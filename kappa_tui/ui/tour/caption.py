"""The widget that shows the caption of a tour's current slide, which is called a beat."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from textual.geometry import Size

from kappa_tui.ui.keys import way_to
from kappa_tui.ui.state import Setup, State
from kappa_tui.ui.tour.chapters import Chapter, chapter_after
from kappa_tui.ui.widgets.painter import Painter
from kappa_tui.writing.formats.lines import Line, Role, paragraph
from kappa_tui.writing.formats.notes import sentence

if TYPE_CHECKING:
    from kappa_tui.ui.tour.beats import Beat

_WIDEST = 110
"""The most columns that a caption takes, since longer lines are hard to read."""
_WARNING_LINES, _BRIEF_LINES = 2, 2


def at_most(count: int, lines: list[Line], width: int) -> list[Line]:
    """Keep the first `count` lines of a paragraph, and end in dots if any are lost."""
    if len(lines) <= count:
        return lines
    return [*lines[: count - 1], Line(lines[count - 1].cut(width - 4), (" …", Role.NOTE))]


class Tour(Painter):
    """Holds the place that a tour has reached, and shows its caption. `TourPlayer` moves it."""

    SHADED = True

    def __init__(self) -> None:
        super().__init__()
        self.beats: Sequence[Beat] = ()
        self.chapter: Chapter | None = None
        """The built-in chapter that the beats are from, if they are."""
        self.index = 0
        self.has_ended = False
        """Whether the user has gone on from the last beat, whose screen stays."""
        self.warning = ""
        """Why the beats are not those of their file as it is now, if they are not."""
        self.saved_screen: tuple[State, Setup] | None = None
        """The screen to return to when the tour is left. None while no tour is running."""
        self._is_brief = False

    @property
    def active(self) -> bool:
        """Whether the tour is running."""
        return self.saved_screen is not None

    @property
    def beat(self) -> "Beat | None":
        """The current beat, if the tour is running."""
        return self.beats[self.index] if self.active else None

    @property
    def at_last_beat(self) -> bool:
        """Whether the current beat is the last."""
        return self.index == len(self.beats) - 1

    def update(self) -> None:
        """Show the present place, or nothing if the tour is not running."""
        self.display = self.active
        self.redraw()
        self.refresh(layout=True)

    def make_room(self, *, keep_brief: bool) -> None:
        """Hide the caption until `restore`, or with `keep_brief` cut it to a few lines."""
        self._is_brief = keep_brief
        self.update()
        self.display = self.active and keep_brief and not self.has_ended

    def restore(self) -> None:
        """Show the caption in full again."""
        self._is_brief = False
        self.update()

    def get_content_height(self, container: Size, viewport: Size, width: int) -> int:
        return max(len(self.lines(width, 0)), 3)

    def lines(self, width: int, height: int) -> Sequence[Line]:
        if (beat := self.beat) is None:
            return []
        width = min(width, _WIDEST)
        place = Line((f"{self.index + 1} of {len(self.beats)}   ", Role.NOTE))
        heading, words = Line(place, (beat.title, Role.LINK)), beat.caption
        if self.has_ended:
            ended = f"the chapter '{self.chapter.title}'" if self.chapter else "the tour"
            heading, words = Line((f"The end of {ended}", Role.LINK)), self._what_next()
        most = _BRIEF_LINES if self._is_brief else max(self.app.size.height // 4, 3)
        lines = [heading, *at_most(most, paragraph(words, width, Role.HEADING), width)]
        if self.warning:
            warning = paragraph(sentence(self.warning), width, Role.BAD)
            lines += at_most(_WARNING_LINES, warning, width)
        return lines

    def _what_next(self) -> str:
        leaving = f"{way_to(self.screen, 'tour')} returns to your own screen."
        if self.chapter is None:
            return f"{leaving} {way_to(self.screen, 'beats')} lists the beats, to play or edit."
        following = chapter_after(self.chapter)
        advice = f"; the next is '{following.title}'" if following else ""
        return f"→ lists the chapters{advice}. {leaving}"
