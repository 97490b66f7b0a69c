"""A line of text whose pieces know what they stand for, so that each keeps one colour."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable, Iterator
from enum import Enum

from kappa_tui.writing.formats.charset import spelled


class Role(Enum):
    PLAIN = "plain"
    A = "a"
    KAPPA = "kappa"
    D = "d"
    DELTA = "delta"
    NOTE = "note"
    FAINT = "faint"
    LINK = "link"
    MARK = "mark"
    HEADING = "heading"
    GOOD = "good"
    BAD = "bad"


Span = tuple[str, Role]


class Line:
    """Text is spelled for the output as it enters, so a line's length is its width on screen."""

    __slots__ = ("spans",)

    def __init__(self, *pieces: str | Span | Line) -> None:
        self.spans: list[Span] = []
        for piece in pieces:
            if isinstance(piece, Line):
                self.spans += piece.spans
            else:
                text, role = (piece, Role.PLAIN) if isinstance(piece, str) else piece
                self.spans.append((spelled(text), role))

    def __len__(self) -> int:
        return sum(len(text) for text, _ in self.spans)

    def __str__(self) -> str:
        return "".join(text for text, _ in self.spans)

    def __iter__(self) -> Iterator[Span]:
        return iter(self.spans)

    def left(self, width: int) -> Line:
        return Line(self, " " * (width - len(self)))

    def right(self, width: int) -> Line:
        return Line(" " * (width - len(self)), self)

    def muted(self) -> Line:
        return Line((str(self), Role.NOTE))


def joined(separator: str | Span, pieces: Iterable[Line]) -> Line:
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
    parts = textwrap.wrap(
        spelled(text).replace(" = ", "\0=\0"), max(width, 10), break_on_hyphens=False
    )
    return [Line((part.replace("\0", " "), role)) for part in parts]


def annotated(lines: list[Line], note: Line, width: int) -> list[Line]:
    """Set `note` against the right margin, beside the last line if there is room, or below it."""
    if len(lines[-1]) + 2 + len(note) <= width:
        return [*lines[:-1], Line(lines[-1].left(width - len(note)), note)]
    return [*lines, note.right(width)]


def bar(fraction: float, width: int) -> Line:
    filled = round(width * min(max(fraction, 0), 1))
    return Line(("━" * filled, Role.LINK), ("┈" * (width - filled), Role.NOTE))
