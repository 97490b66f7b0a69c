"""Typed arithmetic, such as 2^64 − 1, read exactly and in bounded time."""

import re
from collections.abc import Callable

from gmpy2 import mpq, mpz

from kappa_tui.engine.basics.errors import KappaError, LimitError
from kappa_tui.engine.basics.limits import MAX_INDEX, check_index, check_order
from kappa_tui.engine.basics.numbers import Number, bit_size, exact
from kappa_tui.engine.sequences.residues import check_modulus
from kappa_tui.reading.text import normalised, quoted

MAX_NESTING = 50
_MAX_BITS = 3_400_000
_TOKEN = re.compile(
    r"""\s*(?:
        (?P<number>(?:[1-9]\d{0,2}(?:,\d{3})+(?!\d)|\d+(?:_\d+)*|(?=\.\d))(?:\.\d*)?)
        (?:[eE](?P<exponent>[-+]?\d+))?
        |(?P<symbol>\*\*|[-+*/^()])
    )""",
    re.VERBOSE | re.ASCII,
)


class Allowance:
    """The bits of arithmetic left for one piece of input, however many expressions it holds."""

    def __init__(self, bits: int = 16 * _MAX_BITS) -> None:
        self._left = bits

    def spend(self, bits: int) -> None:
        self._left -= bits
        if bits > _MAX_BITS or self._left < 0:
            raise LimitError("a typed number has at most a million digits")


class _Parser:
    """Recursive descent over sums, products, signs and powers, in that order of binding."""

    def __init__(self, text: str, allowance: Allowance) -> None:
        self._text, self._allowance = text.rstrip(), allowance
        self._position = self._depth = 0

    def parse(self) -> Number:
        value = self._sum()
        if self._position < len(self._text):
            raise self._unexpected()
        return value

    def _take(self, *symbols: str) -> str | None:
        match = _TOKEN.match(self._text, self._position)
        if match is None or match["symbol"] not in symbols:
            return None
        self._position = match.end()
        return match["symbol"]

    def _unexpected(self) -> KappaError:
        rest = self._text[self._position :].strip()
        if rest:
            return KappaError(
                f"{quoted(rest)} is not expected" if self._position else "it is not a number"
            )
        return KappaError("it is unfinished")

    def _nested(self, parse: Callable[[], Number]) -> Number:
        self._depth += 1
        if self._depth > MAX_NESTING:
            raise KappaError(f"it nests more than {MAX_NESTING} deep")
        value = parse()
        self._depth -= 1
        return value

    def _sum(self) -> Number:
        value = self._product()
        while symbol := self._take("+", "-"):
            other = self._product()
            self._allowance.spend(bit_size(value) + bit_size(other))
            value = exact(value + other if symbol == "+" else value - other)
        return value

    def _product(self) -> Number:
        value = self._signed()
        while symbol := self._take("*", "/"):
            other = self._signed()
            self._allowance.spend(bit_size(value) + bit_size(other))
            value = exact(value * (other if symbol == "*" else self._power(other, mpz(-1))))
        return value

    def _signed(self) -> Number:
        if symbol := self._take("+", "-"):
            value = self._nested(self._signed)
            return -value if symbol == "-" else value
        base = self._atom()
        return self._power(base, self._nested(self._signed)) if self._take("^", "**") else base

    def _power(self, base: Number, exponent: Number) -> Number:
        if not isinstance(exponent, mpz):
            raise KappaError("an exponent is a whole number")
        if base == 0 and exponent < 0:
            raise KappaError("it divides by zero")
        if base in (-1, 0, 1):
            return base ** (2 + exponent % 2) if exponent else mpz(1)
        self._allowance.spend(max(bit_size(base) - 1, 1) * abs(exponent))
        return exact(mpq(base) ** exponent)

    def _atom(self) -> Number:
        if self._take("("):
            value = self._nested(self._sum)
            if not self._take(")"):
                raise self._unexpected()
            return value
        match = _TOKEN.match(self._text, self._position)
        if match is None or not match["number"]:
            raise self._unexpected()
        self._position = match.end()
        whole, _, decimals = re.sub("[,_]", "", match["number"]).partition(".")
        shift = mpz((match["exponent"] or "0").lstrip("+")) - len(decimals)
        return exact(mpz(whole + decimals) * self._power(mpz(10), shift))


def parse_number(text: str, allowance: Allowance | None = None) -> Number:
    """Read an integer, a fraction, a decimal or arithmetic on them. Errors speak of "it".

    >>> parse_number("2^64 − 1"), parse_number("0.5")
    (mpz(18446744073709551615), mpq(1,2))
    """
    return _Parser(normalised(text), allowance or Allowance()).parse()


def _parse_whole(text: str, noun: str, example: str) -> int:
    if not text.strip():
        raise KappaError(f"{noun} is needed, such as {example}")
    try:
        value = parse_number(re.sub(r"(?<=\d)\s(?=\d{3}(?!\d))", "_", text))
    except LimitError:
        raise
    except KappaError as error:
        cause = "" if "," in text else f": {error}"
        raise KappaError(f"{noun} is a whole number, and {quoted(text)} is not{cause}") from None
    if not isinstance(value, mpz):
        raise KappaError(f"{noun} is a whole number, and {quoted(text)} is not")
    return int(value)


def parse_index(text: str) -> int:
    """Read an index.

    >>> parse_index("1e23") == parse_index("10**23") == 10**23
    True
    """
    try:
        n = _parse_whole(text, "an index", "16 or 10^100")
    except LimitError:
        n = MAX_INDEX + 1
    check_index(n)
    return n


def parse_order(text: str) -> int:
    order = _parse_whole(text, "N", "3")
    check_order(order)
    return order


def parse_modulus(text: str) -> int:
    modulus = _parse_whole(text, "a modulus", "1000")
    check_modulus(modulus)
    return modulus


def parse_count(text: str, noun: str) -> int:
    count = _parse_whole(text, noun, "100")
    if count < 1:
        raise KappaError(f"{noun} is 1 or more")
    return count
