"""Reads a typed number, which may be arithmetic such as 2^64 − 1, exactly and in bounded time."""

import re

from gmpy2 import mpz

from kappa_tui.engine.basics.errors import KappaError, LimitError
from kappa_tui.engine.basics.limits import MAX_MODULAR_INDEX, check_index, check_order
from kappa_tui.engine.basics.numbers import Number
from kappa_tui.engine.basics.work_budget import BudgetExceededError, work_budget
from kappa_tui.engine.sequences.residues import check_modulus
from kappa_tui.reading.text import quoted

_PLAIN = re.compile("-?[0-9]{1,100}")
_DOTTED_THOUSANDS = re.compile(r"(?<![\d.])([1-9]\d{0,2})\.000(?![\deE.])")
"""A number such as 2.000, which is whole whether its point marks decimals or thousands."""


class NotANumberError(KappaError):
    """Text that does not even start like a number."""


def parse_number(text: str) -> Number:
    """Read an integer, a fraction, a decimal or arithmetic on them.

    An error's message may call the text "it", so the caller should say which text is meant.

    >>> parse_number("2^64 − 1"), parse_number("0.5")
    (mpz(18446744073709551615), mpq(1,2))
    """
    if _PLAIN.fullmatch(text):
        return mpz(text, 10)
    # These are imported here, so that a start with only plain numbers loads no grammar.
    from kappa_tui.reading.evaluators.numbers import arithmetic
    from kappa_tui.reading.grammar.parser import Parser

    with work_budget():
        parser = Parser(text, alone=True)
        if not parser.starts_number:
            raise NotANumberError("it is not a number")
        return arithmetic(parser.number())


def _parse_whole(text: str, noun: str, example: str) -> int:
    """Read an integer, in which spaces may mark thousands.

    Errors call it `noun`, and suggest `example` if the text is empty.
    """
    if not text.strip():
        raise KappaError(f"{noun} is needed, such as {example}")
    if dotted := _DOTTED_THOUSANDS.search(text):
        raise KappaError(
            f"in {noun}, {quoted(dotted[0])} may be {dotted[1]} or {dotted[1]}000: "
            "write it without the point"
        )
    try:
        value = parse_number(re.sub(r"(?<=\d)\s(?=\d{3}(?!\d))", "_", text))
    except LimitError:
        raise
    except KappaError as error:
        cause = "" if "," in text or isinstance(error, NotANumberError) else f": {error}"
        raise KappaError(f"{noun} is a whole number, and {quoted(text)} is not{cause}") from None
    if not isinstance(value, mpz):
        raise KappaError(f"{noun} is a whole number, and {quoted(text)} is not")
    return int(value)


def parse_index(text: str, *, modular: bool = False) -> int:
    """Read the index of a term. `modular` selects the limit for terms that have a modulus.

    >>> parse_index("1e23") == parse_index("10**23") == 10**23
    True
    """
    try:
        n = _parse_whole(text, "an index", "16 or 10^100")
    except BudgetExceededError:
        raise
    except LimitError:
        n = MAX_MODULAR_INDEX + 1  # So that the error is the one about the largest index.
    check_index(n, modular=modular)
    return n


def parse_order(text: str, *, modular: bool = False) -> int:
    """Read the order N of a recurrence. `modular` selects the limit for use with a modulus."""
    order = _parse_whole(text, "N", "3")
    check_order(order, modular=modular)
    return order


def parse_modulus(text: str) -> int:
    """Read a modulus, and check that it is within the limits."""
    modulus = _parse_whole(text, "a modulus", "1000")
    check_modulus(modulus)
    return modulus


def parse_count(text: str, noun: str) -> int:
    """Read a positive integer. Errors call it `noun`, such as "a count"."""
    count = _parse_whole(text, noun, "100")
    if count < 1:
        raise KappaError(f"{noun} is 1 or more")
    return count
