"""Coloured lines of text for a terminal, and ways to wrap and align them.

Text carries a `Role`, such as "a term of κ" or "a note", and never a colour or any markup. The app
and the commands each give the roles their colours.
"""

from __future__ import annotations

import re
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from kappa_tui.notation.roles import Role as Role
from kappa_tui.reading.text import LOWERED, RAISED
from kappa_tui.writing.formats.charset import in_output_charset

StyledText = tuple[str, Role]
"""A text and the role that colours it."""


class Line:
    """A line of text, made of spans that each have a role.

    It is built from strings, (text, role) pairs and other lines, and is never changed. Under
    `ascii_only` its text is spelled in ASCII as it is built, so `len` is always its width on
    screen.

    >>> line = Line(("aₙ", Role.A), " = 5")
    >>> str(line), len(line)
    ('aₙ = 5', 6)
    """

    __slots__ = ("_width", "spans")

    def __init__(self, *pieces: str | StyledText | Line) -> None:
        self.spans: list[StyledText] = []
        self._width = 0
        for piece in pieces:
            if isinstance(piece, Line):
                self.spans += piece.spans
                self._width += piece._width
            else:
                text, role = (piece, Role.PLAIN) if isinstance(piece, str) else piece
                text = in_output_charset(text)
                self.spans.append((text, role))
                self._width += len(text)

    def __len__(self) -> int:
        return self._width

    def __str__(self) -> str:
        return "".join([text for text, _ in self.spans])

    def __iter__(self) -> Iterator[StyledText]:
        return iter(self.spans)

    def left(self, width: int) -> Line:
        """Pad to `width`, with the text on the left."""
        return Line(self, " " * (width - len(self)))

    def right(self, width: int) -> Line:
        """Pad to `width`, with the text on the right."""
        return Line(" " * (width - len(self)), self)

    def trimmed(self) -> Line:
        """Drop the blank pieces at the end."""
        spans = list(self.spans)
        while spans and not spans[-1][0].strip():
            spans.pop()
        return Line(*spans)

    def cut(self, width: int) -> Line:
        """Keep the first `width` characters."""
        spans, room = [], width
        for text, role in self.spans:
            spans.append((text[: max(room, 0)], role))
            room -= len(text)
        return Line(*spans)

    def shortened(self, width: int) -> Line:
        """Fit the line into `width`, ending in dots if anything is lost."""
        if len(self) <= width:
            return self
        dots = Line(("…", Role.NOTE))
        return Line(self.cut(width - len(dots)), dots)

    def muted(self) -> Line:
        """Return the same text, all in the colour of a note."""
        return Line((str(self), Role.NOTE))


def note(text: str) -> Line:
    """Return text in the colour of a note."""
    return Line((text, Role.NOTE))


def joined(separator: str | StyledText, pieces: Iterable[Line]) -> Line:
    """Join lines into one, with a separator between each two."""
    return Line(*[part for piece in pieces for part in (separator, piece)][1:])


def wrapped(pieces: Iterable[Line], width: int, separator: str = " ") -> list[Line]:
    """Fill lines with `pieces`, breaking only between them."""
    lines: list[Line] = []
    for piece in pieces:
        if lines and len(lines[-1]) + len(separator) + len(piece) <= width:
            lines[-1] = Line(lines[-1], separator, piece)
        else:
            lines.append(piece)
    return lines


def paragraph(text: str, width: int, role: Role = Role.NOTE) -> list[Line]:
    """Wrap prose, keeping a short equation such as n = 8 on one line."""
    # While the text is wrapped, a null stands for each space at which it must not break.
    glued = re.sub(" ([-=+−]) (?=\\S{1,12}( |$))", "\0\\1\0", in_output_charset(text))
    parts = textwrap.wrap(glued, max(width, 10), break_on_hyphens=False)
    return [Line((part.replace("\0", " "), role)) for part in parts]


def with_notes(rows: Sequence[tuple[Line, Line]], width: int, *, drop: bool = False) -> list[Line]:
    """Lay out pairs (line, note), with the notes beside their lines and aligned where they fit.

    A note that does not fit there goes below its line. It is left out with `drop`, or if it is too
    wide even for a line of its own.
    """

    def fits_beside(line: Line, remark: Line) -> bool:
        return len(remark) > 0 and len(line) + 2 + len(remark) <= width

    column = max((len(line) + 3 for line, remark in rows if fits_beside(line, remark)), default=0)
    lines = []
    for line, remark in rows:
        if fits_beside(line, remark):
            lines.append(Line(line.left(min(column, width - len(remark))), remark))
            continue
        lines.append(line)
        if not drop and 0 < len(remark) <= width:
            lines.append(remark.right(min(len(line), width)))
    return lines


def columns(rows: Sequence[Sequence[Line]], alignment: str, gap: int = 2) -> list[Line]:
    """Align rows of cells in columns, with `gap` spaces between them.

    `alignment` has a letter for each column: l for the left, or r for the right.

    >>> [str(line) for line in columns([[Line("a"), Line("1")], [Line("bc"), Line("23")]], "lr")]
    ['a    1', 'bc  23']
    """
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [
        joined(
            " " * gap,
            (
                cell.left(w) if side == "l" else cell.right(w)
                for cell, w, side in zip(row, widths, alignment, strict=True)
            ),
        ).trimmed()
        for row in rows
    ]


def highlighted(line: Line, phrases: Sequence[str]) -> Line:
    """Return the line with each of the phrases in the role MARK, as a tour's caption asks.

    A phrase matches however it is spaced, but not as part of a longer number or name.
    """
    patterns = []
    for phrase in phrases:
        if words := in_output_charset(phrase.replace("-", "−")).split():
            patterns.append(" *".join(map(re.escape, words)))
    if not patterns:
        return line
    text, marked = str(line), set[int]()
    for match in re.finditer(rf"(?<!\d)(?:{'|'.join(patterns)})(?![\da-z{LOWERED}{RAISED}])", text):
        marked.update(range(*match.span()))
    if not marked:
        return line
    roles = (role for piece, role in line for _ in piece)
    cells = [
        (c, Role.MARK if at in marked else role)
        for at, (c, role) in enumerate(zip(text, roles, strict=True))
    ]
    return Line(
        *(
            ("".join(c for c, _ in run), role)
            for role, run in groupby(cells, key=lambda cell: cell[1])
        )
    )


def bar(fraction: float, width: int) -> Line:
    """Draw a progress bar that is filled to a fraction of its width."""
    filled = round(width * min(max(fraction, 0), 1))
    return Line(("━" * filled, Role.LINK), ("┈" * (width - filled), Role.NOTE))
