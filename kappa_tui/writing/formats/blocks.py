"""The blocks that a document is made of, and their layout in a terminal.

A report yields headings, prose and formulas as blocks, with no thought of the page's width.
`block_lines` lays them out for a terminal, and `latex.documents` does so for LaTeX.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import takewhile

from kappa_tui.engine.reports.tilings.short_strips import Tiling
from kappa_tui.notation.printer import Fragment
from kappa_tui.notation.tree import Formula, Listing, Styled, Words
from kappa_tui.writing.formats.lines import Line, Role, columns, joined, paragraph, wrapped
from kappa_tui.writing.formats.maths.terminal import fragments_of, line_of, unbreakable_runs
from kappa_tui.writing.formats.strips import strip_line

_MARGIN = 2
_INDENT = 4
"""How much further in than its first row a formula's later rows start."""
_SAMPLES = 6
"""How many points of each series stand in for a picture in a terminal."""


@dataclass(frozen=True)
class Title:
    """The title of a document, or of a part of it. It may be in the user's own words."""

    text: str


@dataclass(frozen=True)
class Heading:
    """The title of a section."""

    text: str


@dataclass(frozen=True)
class Prose:
    """A paragraph in the program's own words, which may have mathematical symbols in it."""

    text: str


@dataclass(frozen=True)
class Statement:
    """A sentence that is set apart like a formula, in a colour, such as a proof's verdict."""

    text: str
    role: Role = Role.PLAIN


@dataclass(frozen=True)
class Equation:
    """A formula that is displayed on lines of its own."""

    formula: Formula
    aligned: bool = False
    """Whether LaTeX starts a new row at each sign of a chain of equations after the first.

    A terminal starts one only at a side that would otherwise be broken.
    """


@dataclass(frozen=True)
class Grid:
    """A small table, given row by row. Every row has a cell for each column."""

    rows: Sequence[Sequence[Line]]
    alignment: str
    """An l or an r for each column, which aligns it on the left or the right."""
    headings: Sequence[Formula] = ()
    """A formula to set over each column, or none at all."""

    def lines(self) -> list[Line]:
        """Lay the table out for a terminal."""
        top = [list(map(line_of, self.headings))] if self.headings else []
        return columns([*top, *self.rows], self.alignment)


@dataclass(frozen=True)
class Quote:
    """A paragraph or a heading in the user's own words, which are never read as mathematics."""

    text: str
    heading: bool = False


@dataclass(frozen=True)
class Picture:
    """A scatter plot of some series of points (x, y), with a name for each axis. LaTeX draws it."""

    series: Sequence[Sequence[tuple[float, float]]]
    axes: tuple[str, str]
    names: Sequence[str] = ()
    """A name for each series. A picture without names only illustrates a table that is near it."""
    guide: Sequence[tuple[float, float]] = ()
    """The points of a faint curve to compare the series with, such as the unit circle."""
    one_scale: bool = False
    """Whether a unit is as long on one axis as on the other."""

    def in_words(self) -> Iterator[Prose | Grid]:
        """Yield what stands in for the picture in plain text: a few points of each named series."""
        across, up = self.axes
        for name, points in zip(self.names, self.series, strict=False):
            if not points:
                continue
            places = {k * (len(points) - 1) // (_SAMPLES - 1) for k in range(_SAMPLES)}
            xs, ys = zip(*(points[place] for place in sorted(places)), strict=True)
            rows = [[Line(across), *map(_coordinate, xs)], [Line(up), *map(_coordinate, ys)]]
            yield Prose(f"Some points on the plot of {name}, rounded:")
            yield Grid(rows, "l" + "r" * len(xs))


def _coordinate(value: float) -> Line:
    return Line(coordinate_text(value))


def coordinate_text(value: float) -> str:
    """Round a point's coordinate to four digits. A whole number of up to seven is kept whole."""
    is_whole = abs(value) < 10**7 and value == int(value)
    return (str(int(value)) if is_whole else f"{value:.4g}").replace("-", "−")


@dataclass(frozen=True)
class Strips:
    """Drawings of tiled strips, under a caption in the program's own words."""

    caption: str
    tilings: Sequence[Tiling]
    cut: int | None = None
    """If given, each strip has a mark after this many cells."""


@dataclass(frozen=True)
class Room:
    """Empty space, for a reader to write in."""

    lines: int


@dataclass(frozen=True)
class PageBreak:
    """The start of a new page. Unless `forced`, only if what follows would not fit on this one."""

    forced: bool = True


Block = (
    Title
    | Heading
    | Prose
    | Statement
    | Equation
    | Grid
    | Quote
    | Picture
    | Strips
    | Room
    | PageBreak
)
"""Any part of a page."""


def _for_terminal(blocks: Iterable[Block]) -> Iterator[Block]:
    """Put pictures into words, and leave out the page breaks that depend on a page's height."""
    for block in blocks:
        if isinstance(block, Picture):
            yield from block.in_words()
        elif block != PageBreak(forced=False):
            yield block


def block_lines(blocks: Iterable[Block], width: int) -> Iterator[Line]:
    """Lay out a page for a terminal or a text file. A new page starts with a form feed."""
    previous: Block | None = None
    for block in _for_terminal(blocks):
        if isinstance(block, Quote):
            block = Heading(block.text) if block.heading else Prose(block.text)
        continues_prose = isinstance(block, Prose) and isinstance(previous, Prose)
        if previous is not None and not isinstance(previous, Heading) and not continues_prose:
            yield Line()
        previous = block
        if isinstance(block, Heading):
            title = Line((block.text, Role.HEADING), " ")
            yield Line(title, ("─" * (width - len(title)), Role.FAINT))
        elif isinstance(block, Prose):
            yield from paragraph(block.text, width)
        elif isinstance(block, Grid):
            yield from (Line(" " * _MARGIN, line) for line in block.lines())
        elif isinstance(block, Strips):
            yield from paragraph(block.caption, width)
            drawings = (strip_line(tiling, block.cut) for tiling in block.tilings)
            yield from (
                Line(" " * _MARGIN, row) for row in wrapped(drawings, width - _MARGIN, "  ")
            )
        elif isinstance(block, Statement):
            words = Listing([Styled(Words(word), block.role) for word in block.text.split()])
            yield from _equation_lines(words, width - _MARGIN)
        elif isinstance(block, Title):
            lines = paragraph(block.text, width, Role.HEADING)
            yield from (*lines, Line(("=" * max(map(len, lines), default=0), Role.FAINT)))
        elif isinstance(block, Room):
            yield from [Line()] * block.lines
        elif isinstance(block, PageBreak):
            yield Line("\f")
        elif isinstance(block, Equation):
            yield from _equation_lines(block.formula, width - _MARGIN, by_sides=block.aligned)


@dataclass(frozen=True)
class _Box:
    """An unbreakable part of a formula, as three equally long lines that stand over one another."""

    above: Line
    middle: Line
    below: Line
    has_fraction: bool


def _box(run: list[Fragment]) -> _Box:
    """Set a run of fragments side by side, with each stacked fraction centred on its bar."""
    above, middle, below = Line(), Line(), Line()
    for fragment in run:
        if fragment.below is None:
            middle = Line(middle, (fragment.text, fragment.role))
            continue
        top, bottom = Line(fragment.text), Line(fragment.below)
        span = max(len(top), len(bottom))
        above = Line(above.left(len(middle)), top.right((span + len(top)) // 2))
        below = Line(below.left(len(middle)), bottom.right((span + len(bottom)) // 2))
        middle = Line(middle, "─" * span)
    has_fraction = len(above) > 0
    return _Box(above.left(len(middle)), middle, below.left(len(middle)), has_fraction)


def _starts_side(box: _Box) -> bool:
    return str(box.middle).startswith(("=", str(Line("≡"))))


def _side_width(boxes: Sequence[_Box]) -> int:
    """Return the width of the side of an equation that starts with the first of `boxes`."""
    others = takewhile(lambda box: not _starts_side(box), boxes[1:])
    return len(boxes[0].middle) + sum(len(box.middle) + 1 for box in others)


def _equation_lines(formula: Formula, width: int, *, by_sides: bool = False) -> Iterator[Line]:
    """Break a formula into rows. A row with a stacked fraction takes three lines.

    With `by_sides`, a side of an equation starts a new row rather than be broken.
    """
    widest_fraction = width - _INDENT - len("= Σₖ ")
    rows: list[list[_Box]] = []
    free = 0
    boxes = list(map(_box, unbreakable_runs(fragments_of(formula, widest_fraction))))
    for at, box in enumerate(boxes):
        needed = _side_width(boxes[at:]) if by_sides and _starts_side(box) else len(box.middle)
        if not rows or needed > free:
            free = width - _INDENT if rows else width
            rows.append([])
        rows[-1].append(box)
        free -= len(box.middle) + 1
    for row in rows:
        margin = " " * (_MARGIN if row is rows[0] else _MARGIN + _INDENT)
        middle = Line(margin, joined(" ", (box.middle for box in row)))
        if any(box.has_fraction for box in row):
            yield Line(margin, joined(" ", (box.above for box in row)))
            yield middle
            yield Line(margin, joined(" ", (box.below for box in row)))
        else:
            yield middle
