"""Formulas as lines for a terminal, in Unicode or in ASCII as the output requires."""

from collections.abc import Iterable
from functools import cache
from itertools import groupby
from operator import attrgetter

from gmpy2 import mpz

from kappa_tui.engine.arithmetic.summary import summarise
from kappa_tui.notation.ascii import AsciiPrinter
from kappa_tui.notation.printer import Fragment, Printer
from kappa_tui.notation.tree import Formula
from kappa_tui.writing.formats.charset import is_ascii_only
from kappa_tui.writing.formats.lines import Line, StyledText, wrapped
from kappa_tui.writing.formats.maths.unicode import UnicodePrinter
from kappa_tui.writing.formats.numbers import summary_text

_SHORTENED_FROM = mpz(10) ** 40
_SHORTENED_WIDTH = 24


def readable_digits(value: mpz) -> str:
    """Write an integer in full or, if it has over 40 digits, by its ends and its length."""
    if value < _SHORTENED_FROM:
        return str(value)
    return summary_text(summarise(value), _SHORTENED_WIDTH)


@cache
def _printer(in_ascii: bool, room: int) -> Printer:
    notation = AsciiPrinter if in_ascii else UnicodePrinter
    return notation(readable_digits, room)


def unicode_text(formula: Formula) -> str:
    """Write a formula on one line in Unicode, whatever the output's character set."""
    return _printer(False, 0).text(formula)


def fragments_of(formula: Formula, room: int = 0) -> list[Fragment]:
    """Print a formula in the output's character set.

    A fraction may be set over a bar if it is at most `room` wide. With 0, all stays on one line.
    """
    return _printer(is_ascii_only(), room).write(formula)


def unbreakable_runs(fragments: Iterable[Fragment]) -> list[list[Fragment]]:
    """Split a printed formula at each place where a line may break."""
    runs = groupby(fragments, key=attrgetter("is_break"))
    return [list(run) for is_break, run in runs if not is_break]


def _as_line(fragments: Iterable[Fragment]) -> Line:
    """Join fragments, with one span for each run in the same colour."""
    spans: list[StyledText] = []
    for text, role, _, _ in fragments:
        if spans and spans[-1][1] is role:
            text = spans.pop()[0] + text
        spans.append((text, role))
    return Line(*spans)


def line_of(formula: Formula) -> Line:
    """Write a formula on one line."""
    return _as_line(fragments_of(formula))


def pieces_of(formula: Formula) -> list[Line]:
    """Write a formula in pieces, between which a line may break. Spaces go between them."""
    return [_as_line(run) for run in unbreakable_runs(fragments_of(formula))]


def wrapped_lines(formula: Formula, width: int) -> list[Line]:
    """Write a formula on as many lines of `width` as it needs."""
    fragments = fragments_of(formula)
    if len(line := _as_line(fragments)) <= width:
        return [line]
    return wrapped(map(_as_line, unbreakable_runs(fragments)), width)
