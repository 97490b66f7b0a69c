"""Decides what a comma between digits means: thousands, a decimal comma, or two numbers."""

import re
from collections.abc import Sequence

from kappa_tui.reading.grammar.lexing.keywords import (
    CONNECTIVES,
    INDEX_LETTERS,
    MARKS,
    OPENERS,
    word_at,
)
from kappa_tui.reading.grammar.lexing.tokens import Token
from kappa_tui.reading.grammar.notations.leniency import is_lenient, note_reading
from kappa_tui.reading.grammar.tree import ReadError, Span

_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}(?:,[0-9]{3})+(?:\.[0-9]+)?")
_DECIMAL = re.compile(r"[0-9]+,[0-9]+")
_DIGITS_AND_COMMAS = re.compile(r"[0-9]+(?:[.,][0-9]+)*")
_COMPARISONS = ("=", "<", "<=", ">", ">=", "!=")


def with_thousands(tokens: Sequence[Token]) -> tuple[list[Token], list[Span]]:
    """Join each run such as 1,500,000 into one number, if it can have no other meaning.

    Return the new tokens, and the spans of the numbers that were joined.

    A run is not a list if only one number can stand there, or if a group starts with 0. It is not a
    decimal if it has two commas, if it ends in 000, or if the text has a decimal point anywhere.
    Inside brackets, a comma always separates two items. In a stored file, a run that cannot be a
    list is joined even if it may be a decimal.
    """
    has_point = any(token.kind == "number" and "." in token.word for token in tokens)
    result: list[Token] = []
    joined: list[Span] = []
    context = _Context()
    at = 0
    while at < len(tokens):
        token, end = tokens[at], _end_of_groups(tokens, at)
        written = "".join(each.word for each in tokens[at:end])
        if not context.depth and _THOUSANDS.fullmatch(written):
            cannot_be_list = context.takes_one_number or ",0" in written
            cannot_be_decimal = has_point or written.count(",") > 1 or written.endswith(",000")
            if cannot_be_list and (cannot_be_decimal or is_lenient()):
                span = token.span.to(tokens[end - 1].span)
                if not cannot_be_decimal:
                    note_reading(span, written.replace(",", ""))
                result.append(token._replace(word=written.replace(",", ""), span=span))
                joined.append(span)
                at = end
                continue
        for each in range(at, end):
            context.advance(tokens, each)
        result += tokens[at:end]
        at = end
    return result, joined


def _end_of_groups(tokens: Sequence[Token], at: int) -> int:
    """Return the position after the token at `at`, or after all of a run such as 1,500,000."""
    end = at + 1
    while (
        tokens[end - 1].kind == "number"
        and tokens[end].word == ","
        and tokens[end + 1].kind == "number"
        and not (tokens[end].spaced or tokens[end + 1].spaced)
    ):
        end += 2
    return end


class _Context:
    """Follows a text token by token, to tell where one number is expected and where a list."""

    def __init__(self) -> None:
        self.depth = 0
        """How many brackets are open."""
        self.takes_one_number = False
        """True on the right of a(0) =, but not on that of a(0), a(1) = or a(0..1) = or n =."""
        self._names_several = False
        """Whether the left side so far names several terms."""
        self._has_term = False
        """Whether a name has come since the last separator or comparison."""

    def advance(self, tokens: Sequence[Token], at: int) -> None:
        """Update the context with the token at `at`."""
        kind = tokens[at].kind
        if kind in OPENERS:
            self.depth += 1
        elif kind in OPENERS.values():
            self.depth -= 1
        elif kind == "..":
            self._names_several = True
        elif self.depth:
            return
        elif kind in _COMPARISONS:
            is_index = tokens[at - 1].word in tuple(INDEX_LETTERS) and tokens[at - 2].kind != "_"
            self.takes_one_number = not self._names_several and not (is_index and kind == "=")
            self._names_several = self._has_term = False
        elif kind in MARKS or word_at(tokens, at) in CONNECTIVES:
            is_label = kind == "gf" or (kind == ":" and tokens[at - 1].kind == "gf")
            if self._has_term and not self.takes_one_number:
                self._names_several = True
            self.takes_one_number = is_label
            self._has_term = False
        elif kind == "name":
            self._has_term = True


def digits_around(span: Span) -> Span | None:
    """Return the span of a whole run such as 1,500, if `span` starts just after one of its commas.

    Return None if there is no digit and comma directly before `span`. This shows whether an item of
    a list may be only the end of a number.

    >>> print(digits_around(Span("x = 1,500", 6, 9)), digits_around(Span("1, 500", 3, 6)))
    '1,500' None
    """
    around_start = span.text[span.start - 2 : span.start + 1]
    if span.start < 2 or not re.fullmatch("[0-9],[0-9]", around_start):
        return None
    start = len(span.text[: span.start].rstrip("0123456789,."))
    digits = _DIGITS_AND_COMMAS.search(span.text, start)
    return Span(span.text, *digits.span()) if digits else None


def may_be_thousands(text: str) -> bool:
    """Tell whether all of `text` may be one number with commas between its thousands."""
    return bool(_THOUSANDS.fullmatch(text))


def readings_as_one_number(digits: Span) -> list[str]:
    """Return what digits with commas may mean, if they are not a list.

    >>> readings_as_one_number(Span("1,500", 0, 5)), readings_as_one_number(Span("1,1,2", 0, 5))
    (['1500', '1.500'], [])
    """
    written = digits.text[digits.start : digits.end]
    readings = []
    if _THOUSANDS.fullmatch(written):
        readings.append(written.replace(",", ""))
    if _DECIMAL.fullmatch(written):
        readings.append(written.replace(",", "."))
    return readings


def ambiguous_comma(digits: Span) -> ReadError:
    """Return the error that gives each reading of digits with commas."""
    numbers = [str(Span(each, 0, len(each))) for each in readings_as_one_number(digits)]
    return digits.error(
        f"{digits} may be {' or '.join(numbers)}, or separate numbers: "
        "write a number without commas, and a list with a space after each"
    )
