"""Scatter plots and tiled strips in LaTeX's own picture environment, which needs no package.

Every length is in points. The lower left corner of a plot's frame is at (0, 0).
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import cycle

from kappa_tui.engine.reports.tilings.short_strips import Tiling
from kappa_tui.writing.formats.blocks import Picture, Strips, coordinate_text
from kappa_tui.writing.formats.latex import text as latex
from kappa_tui.writing.formats.strips import kind_letter

_WIDTH, _HEIGHT = 300, 130
"""The most room that the points take."""
_PADDING = 6
"""The gap between the outermost points and the frame."""
_LEFT, _BELOW, _ABOVE = 40, 28, 16
"""The room around the frame, for the numbers and the names of the axes."""
_MARKERS = (
    r"\circle*{3}",
    r"\circle{4}",
    r"\makebox(0,0){$\scriptstyle+$}",
    r"\makebox(0,0){$\scriptstyle\times$}",
    r"\makebox(0,0){$\scriptscriptstyle\triangle$}",
    r"\makebox(0,0){$\scriptscriptstyle\square$}",
)
_GUIDE_MARKER = r"\circle*{1}"
_CELL = 8
"""The side of a strip's cell, in points. The longest strip then fits across the page."""


@dataclass(frozen=True)
class _Axis:
    """The range of one coordinate, and the length of its unit."""

    low: float
    high: float
    unit: float

    @classmethod
    def of(cls, values: Sequence[float], length: int) -> "_Axis":
        low, high = min(values), max(values)
        return cls(low, high, length / (high - low or 1))

    def place(self, value: float) -> float:
        return _PADDING + (value - self.low) * self.unit

    @property
    def length(self) -> float:
        return self.place(self.high) + _PADDING


def _put(x: float, y: float, source: str) -> str:
    return f"\\put({x:.1f},{y:.1f}){{{source}}}"


def _label(x: float, y: float, anchor: str, text: str) -> str:
    """Put small text with one side at (x, y). `anchor` is that side: l, r or t for the top."""
    return _put(x, y, f"\\makebox(0,0)[{anchor}]{{\\small {latex.quote(text)}}}")


def _frame(across: _Axis, up: _Axis, names: tuple[str, str]) -> Iterator[str]:
    """Draw the frame, with the name of each axis and a tick at each end of its range."""
    yield _put(0, 0, f"\\framebox({across.length:.1f},{up.length:.1f}){{}}")
    for x in dict.fromkeys((across.low, across.high)):
        yield _put(across.place(x), 0, r"\line(0,-1){3}")
        yield _label(across.place(x), -6, "t", coordinate_text(x))
    for y in dict.fromkeys((up.low, up.high)):
        yield _put(0, up.place(y), r"\line(-1,0){3}")
        yield _label(-6, up.place(y), "r", coordinate_text(y))
    yield _label(across.length / 2, -17, "t", names[0])
    yield _label(0, up.length + 8, "l", names[1])


def picture_source(picture: Picture) -> str:
    """Draw a picture in a frame, and under it say which marker belongs to which series."""
    points = [point for series in (picture.guide, *picture.series) for point in series]
    if not points:
        return "There is nothing to plot."
    xs, ys = zip(*points, strict=True)
    across, up = _Axis.of(xs, _WIDTH), _Axis.of(ys, _HEIGHT)
    if picture.one_scale:
        unit = min(across.unit, up.unit)
        across, up = _Axis(across.low, across.high, unit), _Axis(up.low, up.high, unit)
    size = f"{across.length + _LEFT:.0f},{up.length + _BELOW + _ABOVE:.0f}"
    lines = [f"\\begin{{picture}}({size})(-{_LEFT},-{_BELOW})", *_frame(across, up, picture.axes)]
    for series, marker in [(picture.guide, _GUIDE_MARKER), *zip(picture.series, cycle(_MARKERS))]:
        lines += [_put(across.place(x), up.place(y), marker) for x, y in series]
    lines.append(r"\end{picture}")
    if len(picture.names) > 1:
        lines.append(rf"\\* \hspace*{{{_LEFT}pt}}\small")
        for name, marker in zip(picture.names, cycle(_MARKERS)):
            sample = rf"\begin{{picture}}(9,5){_put(3, 2.5, marker)}\end{{picture}}"
            lines.append(rf"{sample}{latex.quote(name)}\qquad")
    return "\n".join(lines)


def strips_source(strips: Strips) -> str:
    """Draw strips side by side, under their caption."""
    rows = [latex.breakable(latex.prose(strips.caption))]
    if strips.tilings:
        rows.append("\\quad\n".join(_strip(tiling, strips.cut) for tiling in strips.tilings))
    return "\\\\*\n".join(rows)


def _strip(tiling: Tiling, cut: int | None) -> str:
    """Draw each tile as a box, with a gap after it, and the cut as a line through the strip."""
    parts, left = [], 0
    for tile in tiling:
        size = f"{tile.length * _CELL - 2},{_CELL - 2}"
        parts.append(f"\\put({left + 1},0){{\\framebox({size}){{\\tiny {kind_letter(tile)}}}}}")
        left += tile.length * _CELL
    if cut is not None:
        parts.append(f"\\put({cut * _CELL},-4){{\\thicklines\\line(0,1){{{_CELL + 6}}}}}")
    return f"\\begin{{picture}}({left},{_CELL + 2}){''.join(parts)}\\end{{picture}}"
