"""The caption of a tour, and the place in it, which is kept while the presenter steps off."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from textual.geometry import Size

from kappa_tui.ui.state import Setup, State
from kappa_tui.ui.widgets.painter import Painter
from kappa_tui.writing.formats.lines import Line, Role, paragraph

if TYPE_CHECKING:
    from kappa_tui.ui.tour.beats import Beat

_WIDEST = 110


class Tour(Painter):
    SHADED = True

    def __init__(self, beats: Sequence["Beat"] = ()) -> None:
        super().__init__()
        self.beats, self.index = beats, 0
        self.own: tuple[State, Setup] | None = None
        """The user's own screen, which a running tour has put aside."""

    @property
    def active(self) -> bool:
        return self.own is not None

    @property
    def at_end(self) -> bool:
        return self.index == len(self.beats) - 1

    def go(self, change: int, own: tuple[State, Setup]) -> "Beat":
        """Move on or back. After the last beat comes the first."""
        from kappa_tui.ui.tour.beats import beats

        self.beats, self.own = self.beats or beats(), self.own or own
        self.index = max(self.index + change, 0) % len(self.beats)
        self.display = True
        self.redraw()
        self.refresh(layout=True)
        return self.beats[self.index]

    def leave(self) -> None:
        self.index, self.own, self.display = 0 if self.at_end else self.index, None, False

    def get_content_height(self, container: Size, viewport: Size, width: int) -> int:
        return max(len(self.lines(width, 0)), 3)

    def lines(self, width: int, height: int) -> Sequence[Line]:
        if not self.active:
            return []
        beat, width = self.beats[self.index], min(width, _WIDEST)
        place = Line((f"{self.index + 1} of {len(self.beats)}   ", Role.NOTE))
        caption, most = (
            paragraph(beat.caption, width, Role.HEADING),
            max(self.app.size.height // 4, 3),
        )
        if len(caption) > most:
            caption[most - 1 :] = [Line(caption[most - 1].cut(width - 4), (" …", Role.NOTE))]
        return [Line(place, (beat.title, Role.LINK)), *caption]
