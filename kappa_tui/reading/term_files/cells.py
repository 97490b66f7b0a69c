"""Converts the text of a cell to an exact number, and refuses one that is rounded or ambiguous."""

import re

from gmpy2 import mpq, mpz

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.basics.numbers import Number, bit_size, exact
from kappa_tui.reading.expressions import parse_number
from kappa_tui.reading.text import quoted

MISSING = re.compile(
    r"#?n[/.]?a\.?|nan|null|none|nil|missing|undefined|unknown|tbd|-?inf(?:inity)?|∞|--?|—|\?+",
    re.I,
)
"""What people and programs write in place of a value that they do not have."""
SHEET_ERROR = re.compile(r"#(?:[¡¿]?[A-ZÀ-ÞА-Я/0]{3,}[!?]|[A-ZА-Я]/[A-ZА-Я]|NV\b)")
"""A spreadsheet's error, such as #DIV/0!, #N/A, or the German #WERT! and #NV."""
SHORTENED = re.compile(r"[\d?^]\.\.\.[\d*e]|\d\.\.\. ?[(‹<]|\d digits?\)|[≈~]-?\d|not certified")
"""The signs of a number that is shown with digits left out, such as 123...789 (50 digits)."""
_PLAIN = re.compile(r"([-+]?)(\d+|(?=\.\d))(?:\.(\d*)| ?/ ?(\d+))?", re.ASCII)
"""An integer, a decimal or a fraction."""
_TYPED = re.compile(r"[-+]?\d+(?:E|(?:\.\d\d?)?e-?)(?!0\d)\d+|-?[\d*]+\^[-+*^()\d]+", re.ASCII)
"""An exact number as a person types it, such as 1e4 or 2^64-1.

A program that rounds gives its exponent a plus sign, a leading zero or a long mantissa, and those
forms do not match.
"""
_ROUNDED = re.compile(r"[-+]?\d+(?:[.,]\d*)?[eE][-+]?\d+", re.ASCII)
"""A number with an exponent. If it is not `_TYPED`, a program has probably rounded it."""
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([,. '’_])\d{3}((?:\1\d{3})*)", re.ASCII)
"""Digits in groups of three. It captures the separator, and any groups after the second."""
_DATE = re.compile(r"\d+([-/.])\d+\1\d+(?:[ T].*)?|\d+[- ][A-Z][a-z]{2}|[A-Z][a-z]{2}-\d+")
"""A date, such as 1/2/2024, 02-Jan or Jan-02. Spreadsheets turn fractions into these."""
_MAX_EXPANDED_BITS = 10**8
"""How far a file's values may outgrow their texts: 30 million digits, from powers as 10^999999."""


def summary_error(place: str) -> KappaError:
    """Return the error for a number at `place` that has digits left out."""
    return KappaError(
        f"{place} is a summary, with digits left out: export whole values, as csv or a b-file"
    )


def is_grouped(text: str) -> bool:
    """Tell whether a text may be an integer with thousands separators, as 1,234 or 1 234 may."""
    return bool(_GROUPED.fullmatch(text))


def read_cell(text: str, place: str) -> Number:
    """Return the value of a cell that has no thousands separators.

    An error's message starts with `place`, such as "line 3".

    >>> read_cell("-2.50", "line 3"), read_cell("2^10-1", "line 4")
    (mpq(-5,2), mpz(1023))
    """
    if match := _PLAIN.fullmatch(text):
        sign, whole, decimals, denominator = match.groups(default="")
        if denominator and not mpz(denominator):
            raise KappaError(f"{place}: {quoted(text)} divides by zero")
        value = mpz(whole + decimals, 10)
        if denominator:
            value = exact(mpq(value, mpz(denominator, 10)))
        elif decimals:
            value = exact(mpq(value, mpz(10) ** len(decimals)))
        return -value if sign == "-" else value
    if _TYPED.fullmatch(text):
        try:
            return parse_number(text)
        except KappaError as error:
            raise KappaError(f"{place}, {quoted(text)}: {error}") from None
    if not text:
        raise KappaError(f"{place} has no value")
    if SHORTENED.search(text):
        raise summary_error(place)
    raise KappaError(f"{place}: {quoted(text)} {_refusal_reason(text)}")


def _refusal_reason(text: str) -> str:
    """Say why a cell is not read, as the end of a sentence about it."""
    if _ROUNDED.fullmatch(text):
        return "looks rounded, as spreadsheets keep 15 digits; save it as text, with every digit"
    if MISSING.fullmatch(text):
        return "is a missing value: fill it in, or remove it and start after it"
    if SHEET_ERROR.fullmatch(text):
        return "is a spreadsheet's error: mend its formula, or remove it and start after it"
    if text.startswith("..."):
        return "leaves a gap in the terms"
    return "looks like a date, not a number" if _DATE.fullmatch(text) else "is not a number"


class TermColumn:
    """Collects terms cell by cell, and infers from all of them what commas and points mean.

    Alone, 1,234 may be an integer or a decimal. Another cell, such as 1,234,567 or 0,5, decides
    which. If none does, or if two cells disagree, the column is refused.
    """

    def __init__(self, unit: str, *, grouped: bool = True) -> None:
        """Start a column whose errors name a cell by `unit`, such as "line".

        `grouped` allows thousands separators and decimal commas.
        """
        self.values: list[int | Number] = []
        self._unit = unit
        self._grouped = grouped
        self._marks_thousands: dict[str, bool] = {}
        """For each mark whose meaning is known: True for thousands, and False for decimals."""
        self._undecided: list[tuple[int, str, str, str]] = []
        """The position, text, place and mark of each cell whose mark had no known meaning."""
        self._expanded_bits = 0
        """How far the values exceed their texts in size, as that of 10^999999 does."""

    def add(self, text: str, number: int) -> None:
        """Append the term in `text`. `number` is that of its line or other unit, for errors."""
        # The usual case, a short integer, skips the patterns. Up to 18 digits fit a machine word.
        if len(text) < 19 and text.isascii() and text.removeprefix("-").isdigit():
            self.values.append(int(text))
        else:
            self.values.append(self._read(text, f"{self._unit} {number}"))

    def _read(self, text: str, place: str) -> Number:
        """Return a cell's value, and learn what it shows about the meaning of its marks."""
        if self._grouped and (match := _GROUPED.fullmatch(text)):
            mark = match[1]
            # A space, or a separator that comes twice in one number, can only mark thousands.
            if match[2] or mark not in ",.":
                self._learn(mark, place, marks_thousands=True)
            if mark not in self._marks_thousands:
                self._undecided.append((len(self.values), text, place, mark))
                return mpz(0)  # `finished` replaces it.
            text = text.replace(mark, "" if self._marks_thousands[mark] else ".")
        elif self._grouped and (match := re.fullmatch(r"[-+]?\d*([.,])\d+", text)):
            self._learn(match[1], place, marks_thousands=False)
            text = text.replace(",", ".")
        value = read_cell(text, place)
        self._expanded_bits += max(bit_size(value) - 8 * len(text), 0)
        if self._expanded_bits > _MAX_EXPANDED_BITS:
            raise KappaError(f"{place}: the powers so far come to over 30 million digits")
        return value

    def _learn(self, mark: str, place: str, *, marks_thousands: bool) -> None:
        """Record what the cell at `place` shows a mark to mean, unless another showed otherwise."""
        if self._marks_thousands.setdefault(mark, marks_thousands) != marks_thousands:
            raise KappaError(
                f"{place}: {quoted(mark)} marks thousands in one term and decimals in another; "
                "remove the thousands separators"
            )

    def finished(self) -> list[int | Number]:
        """Read the cells that were ambiguous when they were added, and return all the terms."""
        for position, text, place, mark in self._undecided:
            if mark not in self._marks_thousands:
                raise KappaError(
                    f"{place}: {quoted(text)} may have thousands or decimals; "
                    "remove the separator, or write a fraction"
                )
            self.values[position] = self._read(text, place)
        return self.values
