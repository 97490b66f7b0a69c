"""Removes the prose that is copied along with a definition: titles, labels and remarks."""

import re
from collections.abc import Callable, Iterator

from kappa_tui.reading.definitions.remarks import (
    bracketed_remarks,
    check_title,
    remarks,
    signatures,
)
from kappa_tui.reading.text import quoted

_LONGEST_QUOTE = 200
_TITLE = re.compile(r"\A\s*[^\W\d_][^=:<>()\[\]{}]{2,200}:(?=\s)")
"""Words and a colon at the start of the text."""
_MEANINGFUL_LABEL = re.compile(
    r"(?i)g\.? ?f|generating|transform|expansion|initial|start|signature|coeff|\bfor\b"
)
"""Words that say what follows, as in "G.f.:", so that they are not a mere title."""
_INDEX_ENTRY = re.compile(r"\AIndex entries for [a-z ]+,(?= signature)")
"""The start of the link that the OEIS gives to the signature of a recurrence."""
_EXERCISE = re.compile(r"\A\s*(?:\(?[a-z]\)|\(?\d{1,3}[.)])(?= +[^\W\d]| +[$\\])")
"""An exercise's label at the start of the text, such as (a) or 12."""
_EQUATION_NUMBER = re.compile(
    r"(?m)(?<=[^\s=+*/^<>≤≥≡·×⋅÷−%@-])(?<!\bmod)(?<!\\cdot)(?<!\\times)"
    r"[ \t]+(?:\(\d{1,3}(?:\.\d+)?\)|\[\d{1,3}\])(?=[.,]?\s*$)"
)
"""An equation's number or a citation at the end of a line, such as (2.1) or [3].

After an operator, it is an operand instead.
"""
_HAS_VALUES = re.compile(r"[a-zA-Z](?:_\{?|[(\[])\d+[)\]}]?\s*=")
_START_LABEL = re.compile(r"(?i)\b(?:base|basis|boundary) (?:case|step|condition|value)s?\b")
"""Other words for "initial values". A single one of them may be a constant's name."""
_RULE_LABEL = re.compile(r"(?i)\b(?:recursive|inductive|induction|general) (?:case|step|rule)\b:?")


def without_prose(text: str) -> tuple[str, list[str]]:
    """Return the text with its prose blanked out, and a note on each piece that was removed.

    Spaces take the place of the prose, so that errors still point at the right characters.

    >>> without_prose("(b) a(n) = n")
    ('    a(n) = n', ["'(b)' is taken for a label"])
    """
    notes = []
    kinds: list[tuple[Callable[[str], Iterator[re.Match[str]]], str]] = [
        (_EXERCISE.finditer, "a label"),
        (_titles, "a title"),
        (_INDEX_ENTRY.finditer, "a title"),
        (bracketed_remarks, "a remark"),
    ]
    # After a rule alone, a number in brackets is a factor.
    if _HAS_VALUES.search(text):
        kinds.append((_EQUATION_NUMBER.finditer, "a label"))
    for find, kind in kinds:
        for match in find(text):
            notes.append(f"{quoted(match[0], 60)} is taken for {kind}")
            text = _replaced(text, match)
    for match in _START_LABEL.finditer(text):
        notes.append(f"{quoted(match[0], 60)} is taken for a label")
        text = _replaced(text, match, "initial")
    for find, kind in (
        (_RULE_LABEL.finditer, "a label"),
        (signatures, "a signature"),
        (remarks, "a remark"),
    ):
        for match in find(text):
            notes.append(f"{quoted(match[0], _LONGEST_QUOTE)} is taken for {kind}, and left out")
            text = _replaced(text, match)
    return text, notes


def _titles(text: str) -> Iterator[re.Match[str]]:
    """Yield the title of a text, if it has one that only names the sequence."""
    for match in _TITLE.finditer(text):
        if not _MEANINGFUL_LABEL.search(match[0]):
            check_title(match)
            yield match


def _replaced(text: str, match: re.Match[str], word: str = "") -> str:
    """Return the text with `word` in place of a match, padded with spaces to the same length."""
    return text[: match.start()] + word.ljust(len(match[0])) + text[match.end() :]
