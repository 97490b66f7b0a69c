"""The user's columns against n. Columns that would flatten one another get a figure each."""

import math
from collections.abc import Iterator, Mapping, Sequence

from kappa_tui.engine.algebra.convergence.results import ShownLimit
from kappa_tui.engine.arithmetic.summary import Summary
from kappa_tui.engine.reports.column_plots import ColumnCurve, ColumnPlot, SharedAxes
from kappa_tui.engine.reports.plots import PLAIN_MODULUS, Points
from kappa_tui.jobs.events import Job
from kappa_tui.jobs.tasks.column_plots import plot_of_columns
from kappa_tui.ui.plots.kind import PLAIN_START, Drawing, PlotKind, Viewport
from kappa_tui.ui.state import State
from kappa_tui.ui.widgets.figure import Figure, Series
from kappa_tui.writing.convergence.limits import tendency
from kappa_tui.writing.definitions import cut
from kappa_tui.writing.formats.blocks import Block, Picture, Quote
from kappa_tui.writing.formats.lines import Line, Role, paragraph, wrapped
from kappa_tui.writing.formats.numbers import index_text
from kappa_tui.writing.table.cells import cell_text
from kappa_tui.writing.table.screen import column_heading

_Pen = tuple[str, Role]
"""A curve's marker and its colour."""
_PENS: tuple[_Pen, ...] = (
    ("●", Role.DELTA),
    ("■", Role.A),
    ("○", Role.LINK),
    ("▲", Role.D),
    ("x", Role.PLAIN),
    ("+", Role.KAPPA),
)
_Limits = Mapping[str, ShownLimit]
_MARKERS_PER_CURVE = 4
_LEVEL_REACH = 2
"""A limit is drawn if it is within this many times the curves' range of them."""
_LEAST_WIDTH, _LEAST_HEIGHT = 25, 7
"""The smallest figure that can be read."""
_ROOMY_HEIGHT = 14
"""In fewer rows than this, the explanation is kept brief, to leave more of them to the figure."""
_EXPLANATION_LINES = 2
"""How long the text under the legend usually is."""
_VALUE_WIDTH, _POWERS_WIDTH = 10, 32
"""The room for a last value, and for one that is a product of powers."""


class Columns(PlotKind[ColumnPlot]):
    """A curve for each column, with its limit or else its last value in the legend."""

    def label(self, state: State) -> str:
        return f"your columns ({len(state.columns)})" if state.columns else "columns"

    def job(self, state: State) -> Job:
        return Job(plot_of_columns, (state.definition, _plotted(state), state.modulus))

    def drawing(self, result: ColumnPlot, viewport: Viewport) -> Drawing:
        state, width = viewport.state, viewport.width
        if not state.columns:
            text = (
                f"You have no columns yet. Press {viewport.key('column')} to add one, such as "
                "a(n+1)/a(n), and it is drawn here against n."
            )
            return Drawing(caption=paragraph(text, width))
        if viewport.concealed:
            text = (
                "The curves would give the answers away. "
                f"Press {viewport.key('hide-answers')} to show them."
            )
            return Drawing(caption=paragraph(text, width))
        reasons = [f"✗ {text}: {reason}" for text, reason in result.failures.items()]
        if result.axes:
            failures = [Line((cut(reason, width), Role.BAD)) for reason in reasons]
        else:
            failures = [line for reason in reasons for line in paragraph(reason, width, Role.BAD)]
        is_short = viewport.height < _ROOMY_HEIGHT
        pens = dict(zip(_plotted(state), _PENS, strict=False))
        legend_lines = len(_legend(result.axes, result.limits, pens, width)) + len(failures)
        rows = max((viewport.height - legend_lines - _EXPLANATION_LINES) // _LEAST_HEIGHT, 1)
        shown = _newest(result.axes, state.columns, rows * max(width // _LEAST_WIDTH, 1))
        caption = [*_legend(shown, result.limits, pens, width), *failures]
        if shown:
            caption += paragraph(_explanation(shown, result, state, is_brief=is_short), width)
        left_out = [text for text in state.columns if text not in pens]
        left_out += [
            _name(each) for axes in result.axes if axes not in shown for each in axes.curves
        ]
        if left_out:
            caption.append(Line((cut(f"No room for {', '.join(left_out)}.", width), Role.NOTE)))
        is_marked = _has_several_curves(shown)
        figures = [_figure(axes, pens, result, state, is_marked=is_marked) for axes in shown]
        across = max(math.ceil(len(figures) / rows), 1)
        return Drawing(figures, caption, across=across, pads_caption=not is_short)

    def handout(self, state: State, *, plain: bool = False) -> Iterator[Block]:
        plot = plot_of_columns(state.definition, _plotted(state), state.modulus)
        origin, across = _x_axis(plot.start)
        for axes in plot.axes:
            height = "log₁₀ of the size" if axes.logarithmic else _y_title(axes, state.modulus)
            series = [_moved(_points(curve), origin) for curve in axes.curves]
            yield Picture(series, (across, height), list(map(_name, axes.curves)))
            for each in axes.curves:
                yield Quote(f"{_name(each)} {_ending(each, plot.limits)}.")
        yield from (Quote(f"({text}: {reason})") for text, reason in plot.failures.items())


def _plotted(state: State) -> tuple[str, ...]:
    """Return the newest columns, as many as can be told apart on screen."""
    return tuple(dict.fromkeys(state.columns))[-len(_PENS) :]


def _newest(all_axes: list[SharedAxes], texts: Sequence[str], room: int) -> list[SharedAxes]:
    """Keep the `room` figures that have the most recently added columns, in their order."""

    def recency(axes: SharedAxes) -> int:
        return max(texts.index(curve.text) for curve in axes.curves)

    kept = sorted(all_axes, key=recency)[-room:]
    return [axes for axes in all_axes if axes in kept]


# The caption


def _name(curve: ColumnCurve) -> str:
    return column_heading(curve.text, curve.formula)[0]


def _ending(curve: ColumnCurve, limits: _Limits) -> str:
    """Say what a curve tends to, or else its last value, which is written as in the table."""
    if curve.text in limits:
        return tendency(limits[curve.text])
    has_powers = isinstance(curve.last, Summary) and curve.last.powers
    value = cell_text(curve.last, _POWERS_WIDTH if has_powers else _VALUE_WIDTH)
    return f"is {value} at n = {index_text(curve.last_n)}"


def _legend(
    shown: Sequence[SharedAxes], limits: _Limits, pens: dict[str, _Pen], width: int
) -> list[Line]:
    entries = []
    for curve in (curve for axes in shown for curve in axes.curves):
        marker, role = pens[curve.text]
        value = Line(" ", _ending(curve, limits))
        name = cut(f"{marker} {_name(curve)}", max(width - len(value), _VALUE_WIDTH))
        entries.append(Line((name, role), value))
    return wrapped(entries, width, "   ")


def _has_several_curves(shown: Sequence[SharedAxes]) -> bool:
    return sum(len(axes.curves) for axes in shown) > 1


def _explanation(
    shown: Sequence[SharedAxes], plot: ColumnPlot, state: State, *, is_brief: bool
) -> str:
    sentences = []
    if state.modulus is not None:
        sentences.append(f"Residues modulo {index_text(state.modulus)}.")
    if len(shown) > 1:
        sentences.append("One scale would flatten some columns, so the plots have their own.")
    elif shown[0].logarithmic:
        sentences.append("On this log scale, a straight line is growth by a fixed factor.")
    elif state.modulus is None and not is_brief:
        sentences.append("Values against n, on a linear scale.")
    if state.modulus is None and _has_several_curves(shown):
        sentences.append("Markers only name the curves.")
    if any(curve.has_negatives for axes in shown if axes.logarithmic for curve in axes.curves):
        sentences.append("A log scale drops signs.")
    if any(_levels(axes, plot.limits) for axes in shown):
        sentences.append("A level line is a proved limit.")
    if any(0 <= state.n - plot.start < axes.terms for axes in shown):
        sentences.append("The upright line is the cursor.")
    else:
        sentences.append(f"The cursor, n = {index_text(state.n)}, is off the plot.")
    return " ".join(sentences)


# The figures


def _x_axis(start: int) -> tuple[int, str]:
    """Return the x of the first index, and the title of the axis."""
    return (start, "n") if abs(start) < PLAIN_START else (0, "distance from the start")


def _y_title(axes: SharedAxes, modulus: int | None) -> str:
    if modulus is not None:
        return "residue" if modulus <= PLAIN_MODULUS else "residue/M"
    return "log scale" if axes.logarithmic else "value"


def _points(curve: ColumnCurve) -> Points:
    return [point for run in curve.runs for point in run]


def _moved(points: Points, origin: int) -> Points:
    return [(origin + x, y) for x, y in points]


def _figure(
    axes: SharedAxes, pens: dict[str, _Pen], plot: ColumnPlot, state: State, *, is_marked: bool
) -> Figure:
    """Draw the curves of one pair of axes. `is_marked` puts a few markers on each, to name it."""
    origin, across = _x_axis(plot.start)
    lines, markers = [], []
    for place, curve in enumerate(axes.curves):
        marker, role = pens[curve.text]
        points = _moved(_points(curve), origin)
        if state.modulus is not None:  # A line between residues would mean nothing.
            markers.append(Series(points, role, marker, "markers"))
            continue
        lines += [Series(_moved(run, origin), role, marker) for run in curve.runs if len(run) > 1]
        # Each curve has its markers at other n, so that curves that coincide can both be seen.
        stride = max(len(points) // _MARKERS_PER_CURVE, 1)
        marked = points[stride * (2 * place + 1) // (2 * len(axes.curves)) :: stride]
        lone = _moved([run[0] for run in curve.runs if len(run) == 1], origin)
        markers.append(Series(marked + lone if is_marked else lone, role, marker, "markers"))
    here = state.n - plot.start
    levels = _levels(axes, plot.limits)
    return Figure(
        lines + markers,
        marks=[origin + here] if 0 <= here < axes.terms else [],
        levels=levels,
        logarithmic="y" if axes.logarithmic else "",
        titles=(across, _y_title(axes, state.modulus)),
        x_range=(origin - 0.5, origin + axes.terms - 0.5),
        y_range=_y_range(axes, levels),
        whole="xy" if state.modulus is not None and state.modulus <= PLAIN_MODULUS else "x",
    )


def _levels(axes: SharedAxes, limits: _Limits) -> list[float]:
    """Return the limits to draw. One so far off that it would flatten the curves is left out."""
    if axes.logarithmic:
        return []
    heights = [y for curve in axes.curves for _, y in _points(curve)]
    low, high = min(heights), max(heights)
    reach = _LEVEL_REACH * (high - low)
    numbers = (limits[curve.text].value for curve in axes.curves if curve.text in limits)
    levels = [float(each.decimal.real) for each in numbers if each and each.decimal.imag == "0"]
    return [level for level in levels if reach and low - reach <= level <= high + reach]


def _y_range(axes: SharedAxes, levels: list[float]) -> tuple[float, float]:
    """Return a range with a margin around the curves. It is never too narrow for its ticks."""
    heights = [y for curve in axes.curves for _, y in _points(curve)] + levels
    low, high = min(heights), max(heights)
    if axes.logarithmic:
        margin = max((high - low) / 30, 1 - (high - low) / 2)
    elif low == high:
        # In the very middle, a constant would lie on the border between two rows.
        margin = abs(high) / 2 or 1
        return low - margin, high + 1.15 * margin
    else:
        margin = max((high - low) / 30, abs(high) * 1e-9)
    return low - margin, high + margin
