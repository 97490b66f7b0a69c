"""Residues against n as a figure, with the period marked."""

from collections.abc import Iterator
from dataclasses import replace

from kappa_tui.engine.questions.period import Period
from kappa_tui.engine.reports import plots
from kappa_tui.engine.reports.plots import FIRST_RESIDUES, PLAIN_MODULUS, Points, ResiduePlot
from kappa_tui.jobs.events import Job
from kappa_tui.ui.plots.kind import PLAIN_START, Drawing, PlotKind, Viewport
from kappa_tui.ui.state import State
from kappa_tui.ui.widgets.figure import Figure, Label, Series
from kappa_tui.writing.formats.blocks import Block, Picture
from kappa_tui.writing.formats.charset import is_ascii_only
from kappa_tui.writing.formats.lines import Line, Role, joined, paragraph
from kappa_tui.writing.formats.notes import after_preperiod
from kappa_tui.writing.formats.numbers import count_text, index_text

_FRAME_COLUMNS = 10
_MOST_REPEATS = 4


class Residues(PlotKind[ResiduePlot]):
    """The first residues at once, and their period when it has been found."""

    SECONDS = 10

    def label(self, state: State) -> str:
        return "residues"

    def job(self, state: State) -> Job:
        return Job(plots.residues, (state.sequence, state.modulus))

    def drawing(self, result: ResiduePlot, viewport: Viewport) -> Drawing:
        return _drawing(result, viewport.state.n, viewport.width, concealed=viewport.concealed)

    def handout(self, state: State, *, plain: bool = False) -> Iterator[Block]:
        assert state.modulus is not None
        residues = next(plots.residues(state.sequence, state.modulus))
        height = "the residue" if state.modulus <= PLAIN_MODULUS else "the residue over the modulus"
        axes = ("distance from the start", height)
        yield Picture([list(enumerate(residues.values))], axes, ["aₙ"])

    def stopped(self, result: ResiduePlot, reason: str) -> ResiduePlot:
        return replace(result, period=reason) if result.period is None else result


def _drawing(residues: ResiduePlot, n: int, width: int, *, concealed: bool) -> Drawing:
    """Return the figure of the residues for a panel `width` columns wide, and its caption.

    If the answers are `concealed`, neither gives away the period, and the residue at `n` is left
    out.
    """
    columns = max(width - _FRAME_COLUMNS, 8)
    period = residues.period if isinstance(residues.period, Period) and not concealed else None
    count = _terms_to_draw(period, columns, len(residues.values)) if period else None
    drawn = period if count else None  # The period, if it is short enough to be marked.
    plain = residues.modulus <= PLAIN_MODULUS  # Otherwise the values are fractions of the modulus.
    # Under a large modulus, the terms take longer to wrap around.
    count = count or (min(columns, FIRST_RESIDUES) if plain else FIRST_RESIDUES)
    top, spare = (residues.modulus - 1, max(0.5, residues.modulus / 50)) if plain else (1, 0.02)
    origin = residues.start if abs(residues.start) < PLAIN_START else 0
    here = n - residues.start
    points: Points = [(origin + k, value) for k, value in enumerate(residues.values[:count])]
    marks = []
    labels = []
    if drawn:
        first = drawn.preperiod
        second = drawn.preperiod + drawn.period
        groups = [
            ("before the cycle", points[:first], Role.D, "■"),
            ("one period of the residues", points[first:second], Role.A, "●"),
            ("its repeats", points[second:], Role.NOTE, "○"),
        ]
        marks = [origin + k - 0.5 for k in range(first, count, drawn.period) if k]
        if first:
            labels.append(Label(f" first {first} ", Role.D, origin + first / 2 - 0.5))
        middle = origin + (first + second - 1) / 2
        labels.append(Label(f" period {drawn.period:,} ", Role.A, middle))
    else:
        if concealed and 0 <= here < count:
            del points[here]
            marks = [origin + here]
            labels = [Label("?", Role.HEADING, origin + here, top / 2)]
        groups = [(f"aₙ modulo {index_text(residues.modulus)}", points, Role.A, "●")]
    style = "markers" if count <= 2 * columns else "dots"
    if not plain:
        y_title = "residue/M"
    elif drawn:
        y_title = ""  # The labels of the period take its place.
    else:
        y_title = "residue"
    figure = Figure(
        [Series(each, role, symbol, style) for _, each, role, symbol in groups],
        marks,
        titles=(
            "n" if origin == residues.start else "distance from the start",
            y_title,
        ),
        labels=labels,
        x_range=(origin - 0.5, origin + count - 0.5),
        y_range=(-spare, top + spare),
        whole="xy" if plain else "x",
    )
    dot = "" if style == "markers" or is_ascii_only() else "•"
    key = (Line((f"{dot or symbol} {name}", role)) for name, each, role, symbol in groups if each)
    text = _explanation(residues, count, drawn=bool(drawn), concealed=concealed)
    return Drawing([figure], [joined("   ", key), *paragraph(text, width)])


def _terms_to_draw(period: Period, columns: int, known: int) -> int | None:
    """Return how many terms show the cycle and that it repeats, unless they are too many."""
    end = period.preperiod + period.period
    least = end + period.period // 4 + 1
    if least > min(known, columns * (3 if is_ascii_only() else 5)):
        return None
    repeats = min((columns - period.preperiod) // period.period, _MOST_REPEATS)
    twice = min(end + period.period, 2 * columns)
    return min(max(period.preperiod + repeats * period.period, twice, least), known)


def _explanation(residues: ResiduePlot, count: int, *, drawn: bool, concealed: bool) -> str:
    period = residues.period
    start = f"These are the first {count} residues."
    if period is None:
        return f"{start} Finding the period…"
    if isinstance(period, str):
        return f"{start} No period is marked: {period}."
    if concealed:
        return f"{start} They must repeat, with period ?"
    doubt = "" if period.proved else ", from probable primes"
    after = after_preperiod(period.preperiod)
    length = f"{count_text(period.period)}{after}{doubt}"
    if not drawn:
        return f"The cycle, of period {length}, is too long to draw. {start}"
    return (
        f"Modulo {index_text(residues.modulus)} the period is {length}: once N residues in a row "
        "come back, the rule repeats all that followed them."
    )
