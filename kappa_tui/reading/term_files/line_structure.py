"""Examines single lines: whether one is data or prose, its cells, and any label before a list."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from gmpy2 import mpz

from kappa_tui.reading.term_files.cells import MISSING

INDEX_HEADINGS = {"n", "index", "indices", "i", "k"}
"""The headings that mark a column or row of indices, as `heading_key` gives them."""
TERM_HEADINGS = {"a", "an", "aₙ", "term", "terms", "value", "values"}
"""The headings that mark the terms. The key of "a(n)" is "an"."""
HEADINGS = INDEX_HEADINGS | TERM_HEADINGS
"""Every heading that is recognised."""
NO_DELIMITER = "\n"
"""The delimiter of lines that have only one cell. No line contains it."""
SAMPLE_CHARACTERS = 10_000
"""How much of a line is examined to decide what kind of line it is."""
END_CHARACTERS = 200
"""How much of a line's end is searched for a remark or brackets. A line may be the whole file."""

_WORD = re.compile(r'[^\s,;|&"]+')
"""A run of characters with no space, delimiter or quote."""
_NUMERIC = re.compile(r"[-+(\[{']*(?:\.?\d|#)")
"""The start of a number such as -3, [1 or .5, or of an error such as #DIV/0!."""
_LABEL_WITH_SIGN = re.compile(r"[^\n]{0,300}(?:[:=]|->|→)(?=.*[\d\[{(])")
"""A label that ends in a colon, an equals sign or an arrow, with a digit or bracket later on.

A label is at most a few lines of print, so the search stops after 300 characters.
"""
_LIST_START = re.compile(
    r"""(?<=[\s,;|&])["']?[-+]?\.?\d|[\[{(]+\s*(?:["']?[-+]?\d[^\])}]*[, ]|$)"""
)
"""A number after a separator, or a bracket that opens a list."""
_FIRST_CELL = re.compile(r"[\s,;|]*([^,;\t|]+)[,;\t|]+")
"""The first cell that is filled, with its delimiters: the "a," of "a,0,1"."""
_LAST_CELL = re.compile(r"(?<=[\s,;|])([^\s,;|]+)[,;\t|] *$")
"""A last word with its delimiter: the "NA," of "Lucas: NA,"."""
_REMARK = re.compile(r"\s+\([^\W\d][^()]*\)\W*$")
"""Brackets at the end of a line that start with a letter, unlike the pair "(3, 2)"."""


def is_numeric(word: str) -> bool:
    """Tell whether a word starts like a number, or like a spreadsheet's error in place of one."""
    return bool(_NUMERIC.match(word))


def is_data(line: str) -> bool:
    """Tell whether a line is a row of numbers, and not a title or a heading.

    It must start with a number, and either its second word or at least half of its words must be
    numbers too. That allows for a remark or a faulty cell. A mark such as NA may replace the first
    number, if nothing or a number comes next.
    """
    words = _WORD.findall(line[:SAMPLE_CHARACTERS])
    if not words or MISSING.fullmatch(words[0].lstrip("[{(")):
        return all(map(is_numeric, words[1:2]))
    # A bracket that stands alone is passed over. If it is the whole line, it opens a list.
    if not words[0].strip("[{("):
        words = words[1:] or ["0"]
    if not is_numeric(words[0]):
        return False
    return all(map(is_numeric, words[1:2])) or 2 * sum(map(is_numeric, words)) >= len(words)


def heading_key(heading: str) -> str:
    """Return a heading in lower case and without spaces or punctuation, for comparison.

    >>> heading_key('"A(n)"')
    'an'
    """
    return re.sub(r"""[\s_()\[\]{}"':=,;|&]""", "", heading.lower())


def delimiter_of(lines: Sequence[str]) -> str:
    """Return the mark between cells: a tab, one of ; | & and comma, a space, or `NO_DELIMITER`.

    Only the first two lines count, because early terms are the least likely to be long enough to
    have thousands separators. The marks are tried from the least to the most likely to stand inside
    a number, so the semicolon wins in "1;0,5". Far more of a line is examined than elsewhere, since
    its first term alone may be longer than the usual sample.
    """
    sample = [
        re.sub(r'"[^"]*"', "0", line[: 100 * SAMPLE_CHARACTERS].strip(" ")) for line in lines[:2]
    ]
    for delimiter in "\t;|&,":
        if all(delimiter in line for line in sample):
            return delimiter
    return " " if " " in sample[0] or "\t" in sample[0].strip() else NO_DELIMITER


def cells(line: str, delimiter: str) -> list[str]:
    """Split a line into cells without quotes. Lines with no quotes or formulas take a fast path."""
    if '"' in line or "'" in line or "^" in line or " /" in line:
        return list(each_cell(line, delimiter))
    return line.split() if delimiter == " " else [cell.strip() for cell in line.split(delimiter)]


def each_cell(line: str, delimiter: str) -> Iterator[str]:
    """Yield a line's cells without their quotes, one by one, as a line may be the whole file.

    Spaces inside a fraction, such as 1 / 2, do not separate cells.
    """
    if "^" in line:  # As in the index 10^20 + 1.
        line = re.sub(r"(?<=[\d)]) ([-+*]) (?=\d)", r"\1", line)
    if delimiter == " ":
        for match in re.finditer(r'"([^"]*)"|((?:\S| (?=/)|(?<=/) )+)', line):
            yield (match[2] or match[1]).strip("' ")
        return
    mark = re.escape(delimiter)
    for match in re.finditer(rf'(?: *"((?:[^"]|"")*+)" *|([^{mark}]*))({mark}|$)', line):
        yield (match[2] or match[1] or "").strip().strip("\"'")
        if not match[3]:
            return


def differences(texts: Sequence[str]) -> list[int | None]:
    """Return each text's value minus the one before, or None where either is not an integer."""
    numbers = [mpz(text) if re.fullmatch(r"-?[0-9]+", text) else None for text in texts]
    return [None if a is None or b is None else int(b - a) for a, b in pairwise(numbers)]


def are_consecutive(texts: Sequence[str]) -> bool:
    """Tell whether there are two or more texts, and they rise or fall by 1 as indices do."""
    return set(differences(texts)) in ({1}, {-1})


def without_remark(line: str) -> str:
    """Remove a remark in brackets, such as "(from the OEIS)", from the end of a line."""
    match = _REMARK.search(line, max(len(line) - END_CHARACTERS, 0))
    return line[: match.start()] if match else line


@dataclass(frozen=True)
class LabelledList:
    """A line split into a label and a list, such as `F = {0, 1,` or `a,0,1`."""

    number: int
    """The number of the line."""
    label: str
    """The text before the list, which may be empty."""
    rest: str
    """The text of the list."""
    items: list[str]
    """The items of the list that lie in the line's first `SAMPLE_CHARACTERS` characters."""

    @property
    def is_marked(self) -> bool:
        """Tell whether a sign shows where the label ends."""
        return self.label.endswith((":", "=", ">", "→")) or self.rest.startswith(("[", "{", "("))


def split_label(number: int, line: str) -> LabelledList | None:
    """Split the line with this `number` into a label and a list.

    Return None if there is no list, or if no more than half of its items are numbers.

    >>> split_label(1, "Fibonacci (OEIS A000045): 0, 1,").items, split_label(1, "2 short lists")
    (['0', '1'], None)
    """
    sample = without_remark(line[:SAMPLE_CHARACTERS])
    start = _list_start(sample)
    if start is None:
        return None
    items = re.findall(r"""[^\s,;|&"'\[\]{}()]+""", sample[start:])
    items = [item for item in items if item.strip(".:")]
    if items and 2 * sum(map(is_numeric, items)) <= len(items):
        return None
    label = line[:start].rstrip(" ")
    # Empty cells after a label are missing terms, so only one separator goes with it.
    gap = re.search(r"[^,;\t]([,;\t])([,;\t]+)$", label)
    rest = line[start:].strip(" ")
    if label:
        rest = rest.lstrip("\t")
    if gap:
        rest = gap[2] + rest
    return LabelledList(number, label.strip(' \t,;|&"'), rest, items)


def _list_start(line: str) -> int | None:
    """Return the position at which a line's label ends and its list starts, if it has a list."""
    signed_label = _LABEL_WITH_SIGN.match(line)
    start = signed_label.end() if signed_label else 0
    if is_data(line[start:]) and line[start:].strip():
        return start
    first_number = _LIST_START.search(line, start)
    if not first_number:
        return None
    first_cell = None if signed_label else _FIRST_CELL.match(line)
    if first_cell and heading_key(first_cell[1]) in HEADINGS:
        return first_cell.end()
    start = first_number.start()
    # A mark for a missing value is short, so 40 characters are enough to hold it.
    cell_before = _LAST_CELL.search(line[:start][-40:])
    if cell_before and MISSING.fullmatch(cell_before[1]):
        return start - len(cell_before[0])  # A word such as NA is a term, and not the label.
    return start
