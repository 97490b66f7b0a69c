"""One term, as a spreadsheet or a person wrote it. What could mean two numbers is refused."""

import re
from collections.abc import Sequence

from gmpy2 import mpq, mpz

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.basics.numbers import Number, exact
from kappa_tui.engine.basics.progress import report
from kappa_tui.reading.text import quoted

_PLAIN = re.compile(r"([-+]?)(\d+|(?=\.\d))(?:\.(\d*)| ?/ ?(\d+))?", re.ASCII)
_ROUNDED = re.compile(r"[-+]?\d+(?:[.,]\d*)?[eE][-+]?\d+", re.ASCII)
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([,. '’_])\d{3}((?:\1\d{3})*)", re.ASCII)


def is_wordy(line: str) -> bool:
    """Tell a title or a heading from a row of numbers, which may have a note or a bad cell."""
    words = re.findall(r'[^\s,;|"]+', line[:10_000])
    numeric = [bool(re.match(r"[-+(\[{]*[.\d#]", word)) for word in words]
    return not numeric or 2 * sum(numeric) + numeric[0] <= len(numeric)


def read_cell(text: str, place: str) -> Number:
    if match := _PLAIN.fullmatch(text):
        sign, whole, decimals, below = match.groups(default="")
        if below and not mpz(below):
            raise KappaError(f"{place}: {quoted(text)} divides by zero")
        value = mpz(whole + decimals, 10)
        if below or decimals:
            value = exact(mpq(value, mpz(below, 10) if below else mpz(10) ** len(decimals)))
        return -value if sign == "-" else value
    if _ROUNDED.fullmatch(text):
        raise KappaError(
            f"{place}: {quoted(text)} looks rounded by a spreadsheet; save it with every digit"
        )
    raise KappaError(
        f"{place}: {quoted(text)} is not a number" if text else f"{place} has no value"
    )


def read_column(cells: Sequence[tuple[str, str]]) -> list[Number]:
    """Read pairs (place, text). The column as a whole shows what its commas and points mean."""
    texts = [text for _, text in cells]
    groups = [match for text in texts if not text.isdigit() and (match := _GROUPED.fullmatch(text))]
    # A space, or a separator that comes twice in one number, can only part thousands.
    thousands = {match[1] for match in groups if match[2] or match[1] not in ",."}
    marks = {
        mark for text in texts for mark in ",." if mark in text and not _GROUPED.fullmatch(text)
    }
    values = []
    for position, (place, text) in enumerate(cells):
        report("reading", position / len(cells))
        if groups and (match := _GROUPED.fullmatch(text)):
            if match[1] in thousands:
                text = text.replace(match[1], "")
            elif match[1] not in marks:
                raise KappaError(
                    f"{place}: {quoted(text)} may have thousands or decimals; "
                    "remove the separator, or write a fraction"
                )
        values.append(
            read_cell(
                text.replace(",", ".") if re.fullmatch(r"[-+]?\d+,\d+", text) else text, place
            )
        )
    return values
