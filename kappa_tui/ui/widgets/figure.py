"""What a chart shows, as data."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from kappa_tui.engine.reports.plots import Points
from kappa_tui.writing.formats.lines import Line, Role


@dataclass(frozen=True)
class Series:
    """Points that are drawn in one colour and one style."""

    points: Points
    role: Role
    marker: str = "*"
    """The character for each point, where it is not drawn in dots or as a line."""
    style: str = "line"
    """Either line, dots or markers."""


@dataclass(frozen=True)
class Label:
    """Text at a point of a figure, in the figure's own coordinates."""

    text: str
    role: Role
    x: float
    y: float | None = None
    """If this is None, the label stands on the top of the frame."""
    side: int = 0
    """−1 to end before the point, 1 to start after it, and 0 to be centred on it."""
    rise: int = 0
    """How many rows above the point the label stands."""

    @property
    def line(self) -> Line:
        """The text in its role."""
        return Line((self.text, self.role))


@dataclass(frozen=True)
class Figure:
    """Everything that one chart shows. A range that is None is fitted to the points."""

    series: list[Series] = field(default_factory=list)
    marks: Sequence[float] = ()
    """The x of each upright line."""
    logarithmic: str = ""
    """The axes, of "x" and "y", whose values are logarithms."""
    radius: float | None = None
    """If set, both axes have one scale, reach at least this far from zero, and are drawn."""
    titles: tuple[str, str] = ("", "")
    """The titles of the x axis and the y axis."""
    labels: Sequence[Label] = ()
    x_range: tuple[float, float] | None = None
    y_range: tuple[float, float] | None = None
    x_ticks: Mapping[float, str] = field(default_factory=dict)
    """The place and the label of each tick on the x axis. If empty, ticks are chosen."""
    baseline: bool = False
    """Whether to draw the line y = 0, which `y_range` must span."""
    whole: str = ""
    """The axes, of "x" and "y", on which only whole numbers make sense as ticks."""
    levels: Sequence[float] = ()
    """The y of each level line."""
