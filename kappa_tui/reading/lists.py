"""Reads and writes a typed list of numbers, such as coefficients or initial values."""

import re
from collections.abc import Iterable, Sequence

from gmpy2 import mpz

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.basics.numbers import Number
from kappa_tui.engine.basics.work_budget import BudgetExceededError, spend, work_budget
from kappa_tui.reading.expressions import parse_number
from kappa_tui.reading.grammar.lexing.commas import may_be_thousands
from kappa_tui.reading.text import normalised, quoted

_CLOSERS = {"[": "]", "{": "}", "(": ")"}
_WHOLE = rb"(?:0|-?[1-9][0-9]{0,99}+)"
_PLAIN_INTEGERS = rb"%b(\r?\n|, ?| )%b(?:\1%b){100,}+(?:\r?\n)?" % (_WHOLE, _WHOLE, _WHOLE)


def parse_plain_integers(content: bytes) -> list[Number] | None:
    """Read a file of over 100 plain integers with one kind of separator, or else return None.

    This is a fast path. Such a file has only one reading, so `term_files` need not examine it.
    """
    if not re.fullmatch(_PLAIN_INTEGERS, content):
        return None
    return list(map(mpz, map(int, content.replace(b",", b" ").split())))


@work_budget()
def parse_list(text: str) -> list[Number]:
    """Read numbers that commas, semicolons or spaces separate.

    >>> parse_list("[0, −1, 0.5, ...]")
    [mpz(0), mpz(-1), mpq(1,2)]
    """
    spend(100 * len(text))
    values = []
    for position, item in enumerate(split_list(text), 1):
        if not item:
            raise KappaError(f"value {position} is empty")
        check_ungrouped(item, f"value {position}")
        try:
            values.append(parse_number(item))
        except BudgetExceededError:
            raise
        except KappaError as error:
            raise KappaError(f"value {position}, {quoted(item)}: {error}") from None
    return values


def check_ungrouped(item: str, place: str) -> None:
    """Refuse an item such as 050, which is probably the end of 1,050. `place` names it."""
    if re.fullmatch(r"0\d\d", item):
        raise KappaError(f"{place} is {quoted(item)}: leave out thousands separators")


def split_list(text: str) -> list[str]:
    """Return the texts of a list's items, without any brackets around it or dots at its end.

    Spaces separate items only if there is no comma or semicolon, and not beside *, / or ^.

    >>> split_list("{1 -2 3 / 4}"), split_list("1 -2, 3, ...")
    (['1', '-2', '3/4'], ['1 -2', '3'])
    """
    text = _unwrapped(normalised(text).strip())
    if re.search(r"\.[0-9]+\.\.\.$", text[-100:]):
        raise KappaError("dots hide the rest of a decimal: give all its digits, or a fraction")
    text = text.removesuffix("...").rstrip()
    if text.endswith((",", ";")):
        text = text[:-1]
    if not text:
        raise KappaError("at least one value is needed")
    if "," in text and ";" in text:
        raise KappaError("commas and semicolons are mixed: use one, and a point for decimals")
    if "," in text or ";" in text:
        return [item.strip() for item in re.split("[,;]", text)]
    return re.sub(r" ?([*/^]) ?", r"\1", " ".join(text.split())).split()


def _unwrapped(text: str) -> str:
    """Remove a pair of brackets that encloses the whole text."""
    inner = text[1:-1]
    if len(text) < 2 or _CLOSERS.get(text[0]) != text[-1]:
        return text
    # In "(1/2), (3/4)" the outer brackets belong to different values.
    closes_before_opening = -1 < inner.find(")") < inner.find("(")
    return text if closes_before_opening else inner.strip()


def list_text(values: Iterable[Number], separator: str = ", ") -> str:
    """Write numbers in full, with `separator` between them."""
    return separator.join(map(str, values))


def list_argument(values: Sequence[Number]) -> str:
    """Write numbers for an option such as `--alpha`, with spaces only where they prevent doubt.

    >>> list_argument([0, 1, 2]), list_argument([1, 500])
    ('0,1,2', '1, 500')
    """
    text = list_text(values, ",")
    return list_text(values) if may_be_thousands(text) else text


def is_labelled(text: str) -> bool:
    """Tell whether a text gives values with their indices, as {y(0): 1} and a(0) = 1 do."""
    return any(sign in text for sign in ("=", ":", "->"))
