"""What describes a plot: its job, its figures, its caption, and its place in a handout."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import ClassVar, Generic, TypeVar

from kappa_tui.engine.reports.plots import Curves
from kappa_tui.jobs.events import Job
from kappa_tui.ui.state import State
from kappa_tui.ui.widgets.figure import Figure, Series
from kappa_tui.writing.formats.blocks import Block
from kappa_tui.writing.formats.charset import is_ascii_only
from kappa_tui.writing.formats.lines import Line, Role, joined

ResultT = TypeVar("ResultT")

PLAIN_START = 10**5
"""From this start index on, ticks show the distance from the start, as n is too long."""
_MARKERS = "*+x"


@dataclass(frozen=True)
class Viewport:
    """Where and how a result is shown. A change in this needs no new job."""

    state: State
    width: int
    height: int
    """The rows that the figures and the caption share."""
    concealed: bool
    """Whether the answers are hidden."""
    key: Callable[[str], str]
    """Gives the key that runs an action, from the action's name."""
    plain: bool = False
    """Whether κ, D and δ are left out."""


@dataclass(frozen=True)
class Drawing:
    """What a plot puts on screen."""

    figures: Sequence[Figure] = ()
    caption: Sequence[Line] = ()
    across: int = 1
    """How many figures stand side by side."""
    page: Callable[[int], Sequence[Line]] | None = None
    """If given, this writes text for a width, which scrolls in place of figures and caption."""
    pads_caption: bool = True
    """Whether a short caption gets blank lines, so that the figures stay put when it changes."""


class PlotKind(ABC, Generic[ResultT]):
    """One plot. `ResultT` is the type of what its job produces."""

    SECONDS: ClassVar[float | None] = None
    """How long the job may run, if there is a limit."""

    @abstractmethod
    def label(self, state: State) -> str:
        """Return the plot's name in the row of plots."""

    @abstractmethod
    def job(self, state: State) -> Job:
        """Return the work for `state`. It is done again only when its arguments change."""

    @abstractmethod
    def drawing(self, result: ResultT, viewport: Viewport) -> Drawing:
        """Return the figures and the caption of a result."""

    @abstractmethod
    def handout(self, state: State, *, plain: bool = False) -> Iterator[Block]:
        """Compute the plot, and yield it as part of a document. `plain` leaves out κ, D and δ."""

    def stopped(self, result: ResultT, reason: str) -> ResultT:
        """Return what to show once the job has stopped. `reason` says why no more will come."""
        return result


def series_of(curves: Curves, roles: Mapping[str, Role], style: str = "line") -> dict[str, Series]:
    """Give each of up to three curves its marker and its role, by the curve's name."""
    return {
        name: Series(points, roles[name], marker, style)
        for (name, points), marker in zip(curves.points.items(), _MARKERS, strict=False)
    }


def legend(series: Mapping[str, Series], titles: Mapping[str, str]) -> Line:
    """Name each series in its colour, by its entry in `titles` if it has one."""
    entries = (
        Line((f"{each.marker if is_ascii_only() else '━'} {titles.get(name, name)}", each.role))
        for name, each in series.items()
    )
    return joined("   ", entries)
