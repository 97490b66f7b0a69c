"""Reads terms that each come with their index: `a(0) = 0`, `F₁ = 1`, `2: 1` or `(3, 2)`."""

import re
from collections.abc import Iterable, Iterator

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.reading.term_files.line_reader import LineReader, NumberedLine
from kappa_tui.reading.term_files.line_structure import SAMPLE_CHARACTERS, is_data
from kappa_tui.reading.term_files.results import Terms
from kappa_tui.reading.term_files.tables import IndexedCell, read_indexed
from kappa_tui.reading.text import LEVEL, quoted

_INDEX = r"\s*+(-?[0-9]{1,1001})\s*"
"""An index. The largest, 10^1000, has 1,001 digits."""
_VALUE = r"\s*((?:[^\s,;(){}\[\]]| / |,(?=\d{3}(?!\d)(?!\s*[-:=]))| (?=\d{3}(?![\d:=])))*)"
"""A term, up to the next space, comma, semicolon or bracket.

It goes on through the spaces of 1 / 2, and through a comma or a space before exactly three digits,
as in 1,597. Those digits must not be the next index, as they are in "99: 5,100: 8".
"""
_FORMS = [
    re.compile(rf"\s*+[,;\[{{]?[\s\[{{]{{0,9}}(?:and )?{form}[\s,;\]}}]*(?:\.\.\.)?[\s\]}}]*")
    for form in (
        # a(0) = 1, or F1 = 1
        rf"([^\W\d_]{{1,20}})_?[(\[{{]?{_INDEX}[)\]}}]?\s*(?::?=|->|→){_VALUE}",
        # a(0): 1, or a(0) 1, but not the labelled list a(0): 1, 2, 3
        rf"([^\W\d_]{{1,20}})_?[(\[{{]{_INDEX}[)\]}}]\s*[:,;\t ](?!\s*-?\d+[,; ]+-?\d){_VALUE}",
        # 0: 1, or n = 0: a(n) = 1
        rf"(n ?=|){_INDEX}(?::|->|=>|→|=|\)(?= ))(?:\s*\w+\(\w+\) ?=)?{_VALUE}",
        # (0, 1)
        rf"()[(\[{{]{_INDEX},\s*([^\s,;(){{}}\[\]]+)\s*[)\]}}]",
    )
]
"""The ways to write a pair. Each captures the sequence's name (or ""), the index and the term.

Around a pair there may be brackets, separators, an "and" and dots. The bounds of 20 letters in a
name and 9 opening brackets are generous, and keep a failing match short.
"""


def _pairs(line: str) -> Iterator[re.Match[str] | None]:
    """Yield the pairs that the line starts with, and then None if anything else follows."""
    if not line.isascii():
        line = line.translate(LEVEL).replace("−", "-")
    form = next((form for form in _FORMS if form.match(line)), _FORMS[0])
    position = 0
    while position < len(line):
        match = form.match(line, position)
        yield match
        if match is None:
            return
        position = match.end()


def pair_count(line: str) -> int:
    """Count the pairs in the sampled start of a line. Return 0 if anything else is among them."""
    pairs = list(_pairs(line[:SAMPLE_CHARACTERS]))
    if len(line) > SAMPLE_CHARACTERS and len(pairs) > 2:
        del pairs[-2:]  # The end of the sample may have cut a pair in two.
    return len(pairs) if all(pairs) else 0


def read_pairs(reader: LineReader, lines: Iterable[NumberedLine]) -> Terms:
    """Read lines of pairs, which must be of one sequence and have consecutive indices."""
    reader.check_memory_for("=")
    return read_indexed(reader, _entries(reader, lines), reader.unit)


def _entries(reader: LineReader, lines: Iterable[NumberedLine]) -> Iterator[IndexedCell]:
    """Yield each pair. Skip a line of prose, but refuse one with numbers that are not pairs."""
    sequence = None
    for number, line in lines:
        for position, pair in enumerate(_pairs(line)):
            if pair is None:
                if position or (is_data(line) and re.search(r"\d", line)):
                    raise KappaError(
                        f"{reader.place(number)}: {quoted(line)} "
                        "is not just indices with their terms"
                    )
                if line.strip(".[]{} "):
                    reader.skipped.append(number)
                continue
            name, index, term = pair.groups()
            if sequence is None:
                sequence = name
            if name != sequence:
                raise KappaError(
                    f"{reader.place(number)} has a term of {quoted(name)}, "
                    f"after terms of {quoted(sequence)}: give one sequence"
                )
            if ".." not in term:
                term = term.removesuffix(".")  # A full stop may end the sentence.
            yield number, index, term
