"""What people copy along with a definition: a title, an exercise's number, a remark."""

import re

from kappa_tui.reading.text import quoted

_TITLE = re.compile(r"\A\s*[^\W\d_][^=:<>()\[\]{}]{2,200}:(?=\s)")
_NO_TITLE = re.compile(
    r"(?i)g\.? ?f|generating|transform|expansion|initial|start|signature|coeff|\bfor\b"
)
_INDEX_ENTRY = re.compile(r"\AIndex entries for [a-z ]+,(?= signature)")
_EXERCISE = re.compile(r"\A\s*(?:\(?[a-z]\)|\(?\d{1,3}[.)])(?= +[^\W\d]| +[$\\])")
_NUMBER = re.compile(r"(?m)(?<=\S)[ \t]+(?:\(\d{1,3}(?:\.\d+)?\)|\[\d{1,3}\])(?=[.,]?\s*$)")
_HAS_VALUES = re.compile(r"[a-zA-Z](?:_\{?|[(\[])\d+[)\]}]?\s*=")
_REMARK = re.compile(r"\((?![^)]*\b(?:n|k|even|odd)\b)[A-Za-z]{2,}(?: [A-Za-z',.-]+){2,30}\)")


def without_prose(text: str) -> tuple[str, list[str]]:
    """Blank out what is no part of the mathematics, and say what it was taken for."""
    notes = []
    kinds = [
        (_EXERCISE, "a label"),
        (_TITLE, "a title"),
        (_INDEX_ENTRY, "a title"),
        (_REMARK, "a remark"),
    ]
    # After a rule alone, a number in brackets is a factor.
    for pattern, kind in kinds + [(_NUMBER, "a label")] * bool(_HAS_VALUES.search(text)):
        for match in pattern.finditer(text):
            if pattern is not _TITLE or not _NO_TITLE.search(match[0]):
                notes.append(f"{quoted(match[0], 60)} is taken for {kind}")
                text = text[: match.start()] + " " * len(match[0]) + text[match.end() :]
    return text, notes
