"""What a chart shows, as data."""

from dataclasses import dataclass, field

from kappa_tui.engine.reports.plots import Points
from kappa_tui.writing.formats.lines import Role


@dataclass(frozen=True)
class Series:
    points: Points
    role: Role
    marker: str = "*"
    """The character for each point, where it is not drawn in dots or as a line."""
    style: str = "line"
    """Either line, dots or markers."""


@dataclass(frozen=True)
class Figure:
    series: list[Series] = field(default_factory=list)
    mark: float | None = None
    logarithmic: str = ""
    """The axes, of "x" and "y", whose values are logarithms."""
    radius: float | None = None
    """If set, both axes have one scale, and reach at least this far from zero."""
