"""Numbers for people to read. Whatever is shortened or rounded says so.

Most functions take a `Summary`, which holds what is certain about a number of any size: its sign,
its length in digits, and its ends, which are its first and last 18 digits. What does not fit the
width takes one of these forms:

    462068072…275437143 (84 digits)    an integer, by its ends and its length
    46206…37143‹84›                    the same, where there is less room
    1.2345…×10^99                      a fraction, by digits that are cut and not rounded
    2^60 · 3^129                       a term of a product rule, exactly
    ≈1.66×10^99                        a rounded number
"""

from dataclasses import replace

from gmpy2 import mpfr, mpq, mpz

from kappa_tui.engine.arithmetic.conversion import text_of
from kappa_tui.engine.arithmetic.rounded import RationalInterval, RoundedComplex
from kappa_tui.engine.arithmetic.summary import END_DIGITS, Summary, summarise
from kappa_tui.engine.basics.limits import MAX_DIGITS
from kappa_tui.engine.basics.numbers import Number
from kappa_tui.notation.round_numbers import round_form
from kappa_tui.writing.formats.charset import in_output_charset, lowered

MIN_END = 5
"""The fewest digits that are shown at each end of a shortened number."""
SHORTEST_ENDS = 2 * MIN_END + 5
"""The width of the shortest such form. A number that is no wider is never shortened."""
LONG_SCRIPT = 10**7
"""An index or an exponent from this size on is too long to be set low or high."""
_MOST_PLACES = 18
_TIME_UNITS = (
    ("years", 31_557_600), ("days", 86_400), ("hours", 3600), ("min", 60), ("s", 1),
    ("ms", mpq(1, 1000)), ("µs", mpq(1, 10**6)),
)  # fmt: skip


def signed(value: int | Number) -> str:
    """Write a number in full, with a true minus sign."""
    return in_output_charset(str(value + mpz(0)).replace("-", "−"))


def first_fitting(width: int, *choices: str) -> str:
    """Return the first choice that fits, or else the last."""
    texts = [in_output_charset(choice) for choice in choices]
    return next((text for text in texts if len(text) <= width), texts[-1])


def index_text(n: int) -> str:
    """Write an index in full, or by a nearby round number, or by its two ends.

    >>> index_text(10**100 + 3), index_text(2**200 - 1), index_text(3**99)
    ('10^100 + 3', '2^200 − 1', '17179…40667‹48›')
    """
    text = _round_text(n)
    if text is None:
        text = mpz(abs(n)).digits()
        if len(text) > 20:
            text = f"{text[:MIN_END]}…{text[-MIN_END:]}‹{len(text)}›"
        if n < 0:
            text = "-" + text
    return in_output_charset(text.replace("-", "−"))


def index_expression(n: int) -> str:
    """Write an index so that it reads back exactly."""
    return _round_text(n) or mpz(n).digits()


def _round_text(n: int) -> str | None:
    """Write `n` in ASCII in a form such as 3*10^100 + 7, or return None if it has none."""
    if (form := round_form(n)) is None:
        return None
    factor = {1: "", -1: "-"}.get(form.factor, f"{form.factor}*")
    leading = f"{factor}{form.base}^{form.exponent}"
    return f"{leading} {'+' if form.rest > 0 else '-'} {abs(form.rest)}" if form.rest else leading


def _minus_of(summary: Summary) -> str:
    return "−" if summary.sign == -1 else ""


def counted(count: int, noun: str) -> str:
    """Return a noun in the singular or the plural, as goes with a count."""
    return noun if count == 1 else f"{noun}s"


def subscripted(symbol: str, n: int) -> str:
    """Return a₁₆, or a(10^100) where the index is too long to be set low."""
    return symbol + (lowered(n) if abs(n) < LONG_SCRIPT else f"({index_text(n)})")


def rough(count: int | Number, digits: int = 3, times: str = "×10^") -> str:
    """Write a count in scientific notation, rounded to `digits` significant digits.

    >>> rough(166 * 10**97), rough(166 * 10**97, 2, times="e")
    ('≈1.66×10^99', '≈1.7e99')
    """
    mantissa, exponent = f"{mpfr(count):.{max(digits - 1, 1)}e}".split("e")
    return f"≈{mantissa}{times}{int(exponent)}"


def count_text(count: int, width: int = 25) -> str:
    """Write a length in full if it fits, and rounded if it does not.

    >>> count_text(16601), count_text(166 * 10**97)
    ('16,601', '≈1.66×10^99')
    """
    if abs(count) < 10**5:
        return first_fitting(width, f"{count:,}", str(count))
    whole = [f"{count:,}", str(count)] if abs(count) < 10**30 else []
    return first_fitting(width, *whole, rough(count), rough(count, 2, "e"))


def length_text(summary: Summary, width: int = 40) -> str:
    """Say how many digits an integer has."""
    digits = summary.digits or 0
    return f"{count_text(digits, width - 7)} {counted(digits, 'digit')}"


def is_shortened(summary: Summary, width: int) -> bool:
    """Tell whether a number cannot be written in full within `width`."""
    return summary.value is None or len(signed(summary.value)) > width


def has_more_digits(cell: object, width: int) -> bool:
    """Tell whether a cell is an integer that is too long for `width`, but not for computing."""
    if not isinstance(cell, Summary) or cell.digits is None:
        return False
    return cell.digits <= MAX_DIGITS and is_shortened(cell, width)


def ends_text(summary: Summary, width: int, fewest: int = MIN_END) -> str:
    """Write as much of an integer's two ends as fits, and at least `fewest` digits of each."""
    sign, dots = in_output_charset(_minus_of(summary)), in_output_charset("…")
    room = width - len(sign) - len(dots)
    if summary.trailing is None:
        return f"{sign}{(summary.leading or '')[: max(room, fewest)]}{dots}"
    each = min(max(room // 2, fewest), END_DIGITS, ((summary.digits or 99) - 1) // 2)
    return f"{sign}{(summary.leading or '?')[:each]}{dots}{summary.trailing[-each:]}"


def summary_text(summary: Summary, width: int) -> str:
    """Write a number within `width`, or as near to that as five digits of each end allow.

    >>> [summary_text(summarise(mpz(7) ** 99), width) for width in (16, 32)]
    ['46206…37143‹84›', '462068072…275437143 (84 digits)']
    """
    if not is_shortened(summary, max(width, SHORTEST_ENDS)):
        return signed(summary.value)
    if summary.powers:
        return _product_text(summary, width)
    if summary.digits is None:
        return _scientific(summary, width)
    room = width - 2 * MIN_END - len(in_output_charset("…")) - len(_minus_of(summary))
    length = first_fitting(
        room,
        f" ({length_text(summary, max(room - 15, 18))})",
        f"‹{count_text(summary.digits, max(room - 2, 7))}›",
    )
    return ends_text(summary, width - len(length)) + length


def exponent_width(summary: Summary, width: int) -> int:
    """Return the width for each exponent, when the powers of a term share `width`."""
    return width // max(len(summary.powers or ()), 1) - 7


def powers_text(summary: Summary, width: int) -> str:
    """Write a term of a product rule as 2^60 · 3^129. It may come out wider than `width`."""
    powers = summary.powers or ()
    room = exponent_width(summary, width)

    def factor(base: mpz, exponent: Summary) -> str:
        text = summary_text(exponent, room)
        base_text = summary_text(summarise(base), 20)
        if text == "1":
            return base_text
        return f"{base_text}^{text}" if text.isdigit() else f"{base_text}^({text})"

    if not powers:
        return ""
    return in_output_charset(_minus_of(summary) + " · ".join(factor(*power) for power in powers))


def _product_text(summary: Summary, width: int) -> str:
    """Prefer the powers, which are exact, and add the ends of the value where there is room."""
    powers, plain = powers_text(summary, width), replace(summary, powers=None)
    choices = [powers, powers.replace(" · ", "·")]
    if summary.certified:
        both = f"{powers} = {summary_text(plain, width - len(powers) - 3)}"
        choices = [both, *choices, summary_text(plain, width)]
    bases = (f"{summary_text(summarise(base), 20)}^…" for base, _ in summary.powers or ())
    outline = _minus_of(summary) + "·".join(bases)
    if summary.trailing:
        room = max(width - len(in_output_charset(f"{outline} = …")), MIN_END)
        choices.append(f"{outline} = …{summary.trailing[-room:]}")
    return first_fitting(width, *choices, outline, "too long")


def decimal_text(value: RoundedComplex, *, pair: bool = False, pad: bool = False) -> str:
    """Write a complex number or, with `pair`, both it and its conjugate, as in 0.5 ± 1.2i.

    `pad` puts a space where a minus would be, so that a list of them lines up.
    """
    real = value.real
    if pad and not real.startswith("-"):
        real = " " + real  # It then lines up with the negative ones.
    sign = "−" if value.imag.startswith("-") else "+"
    if pair:
        sign = "±"
    imaginary = "" if value.imag == "0" else f" {sign} {value.imag.lstrip('-')}i"
    return in_output_charset(real.replace("-", "−") + imaginary)


def _scientific(summary: Summary, width: int) -> str:
    """Write a number whose length is unknown, or that is no integer, with a power of ten."""
    sign = _minus_of(summary)
    if summary.leading is not None and summary.exponent is not None:
        for scale, least in zip(_scales(summary.exponent, width), (4, 4, 1), strict=True):
            room = width - len(in_output_charset(f"{sign}…{scale}")) - 2
            if room >= least:
                break
        digits = summary.leading[: 1 + max(room, 1)]
        return in_output_charset(f"{sign}{digits[0]}.{digits[1:]}…{scale}")
    if summary.approximation is None:
        return first_fitting(width, "not certified", "?")
    digits, exponent = summary.approximation
    texts = [f"≈{sign}{digits[0]}.{digits[1:3]}{scale}" for scale in _scales(exponent, width)]
    return first_fitting(width, f"{texts[0]} (not certified)", *texts, "not certified")


def _scales(exponent: int, width: int) -> list[str]:
    """Return the factor 10^exponent in three forms, for less and less room.

    >>> _scales(-12, 40)
    ['×10^−12', 'e−12', 'e−12']
    """
    texts = (
        count_text(exponent, room).replace(",", "").replace("-", "−")
        for room in (max(min(width - 14, 25), 7), 10, 7)
    )
    first, *others = texts
    scales = [
        f"×10^{first}" if first.lstrip("−").isdigit() else f"×10^({first})",
        *(f"e{text}" for text in others),
    ]
    return scales if exponent else [""] * 3


def duration_text(seconds: float | Number) -> str:
    """Write a time in its natural unit.

    >>> duration_text(0.0000123), duration_text(5400), duration_text(mpq(10**100))
    ('12 µs', '1.5 hours', '3.2×10^92 years')
    """
    name, unit = next((pair for pair in _TIME_UNITS if seconds >= pair[1]), _TIME_UNITS[-1])
    amount = mpq(seconds) / unit
    if amount >= 10**6:
        return f"{rough(amount, 2)[1:]} {name}"
    return in_output_charset(f"{float(amount):,.{1 if amount < 9.95 else 0}f} {name}")


def places_text(value: Number, places: int) -> str:
    """Round to decimal places, with halves going away from zero as money does.

    >>> places_text(mpq(-5, 8), 2), places_text(mpq(-1, 300), 2), places_text(mpq(5, 2), 0)
    ('-0.63', '0.00', '3')
    """
    scaled = (2 * abs(value.numerator) * mpz(10) ** places + value.denominator) // (
        2 * value.denominator
    )
    digits = text_of(scaled).zfill(places + 1)
    sign = "-" if value < 0 and scaled > 0 else ""
    return f"{sign}{digits[:-places]}.{digits[-places:]}" if places else sign + digits


def quotient_text(cell: RationalInterval, width: int) -> str:
    """Write a number that is known to lie in an interval, to the places that fit and are certain.

    A decimal that ends within those places is exact, and has no ≈.

    >>> [quotient_text(RationalInterval(x, x), 8) for x in (mpq(3, 2), mpq(2, 3), mpz(2))]
    ['1.5', '≈0.66667', '2']
    """
    room = width - len(places_text(cell.low, 1)) + 1
    return interval_text(cell, room - 1)


def interval_text(cell: RationalInterval, places: int) -> str:
    """Write a number as `quotient_text` does, to this many places, but from 2 to 18."""
    places = min(max(places, 2), _MOST_PLACES)
    if cell.low == cell.high and (cell.low * mpz(10) ** places).denominator == 1:
        return in_output_charset(
            places_text(cell.low, places).rstrip("0").rstrip(".").replace("-", "−")
        )
    while places and places_text(cell.low, places) != places_text(cell.high, places):
        places -= 1
    return in_output_charset("≈" + places_text(cell.low, places).replace("-", "−"))


def exact_or_rounded(value: Number, places: int | None) -> str:
    """Write a number in full, or rounded if a number of decimal places is given."""
    return text_of(value) if places is None else places_text(value, places)


def operand_text(value: Summary, width: int = 20) -> str:
    """Write a number that stands beside a sign, in brackets if it needs them."""
    text = summary_text(value, width)
    return f"({text})" if value.sign == -1 or "/" in text else text
