"""The small formulas that all reports share: numbers, indices, terms and powers of a variable."""

from functools import lru_cache

from gmpy2 import mpz

from kappa_tui.engine.arithmetic.rounded import RoundedComplex
from kappa_tui.engine.arithmetic.summary import Summary, summarise
from kappa_tui.engine.basics.numbers import Number
from kappa_tui.notation.building import ONE, N, multiple, power, product
from kappa_tui.notation.round_numbers import round_form
from kappa_tui.notation.tree import (
    Binding,
    Brackets,
    Call,
    Formula,
    Joint,
    Name,
    NumberText,
    Power,
    Product,
    Ratio,
    Signed,
    Styled,
    Subscript,
    Sum,
    Words,
)
from kappa_tui.writing.formats.charset import in_output_charset
from kappa_tui.writing.formats.lines import Role
from kappa_tui.writing.formats.numbers import (
    LONG_SCRIPT,
    SHORTEST_ENDS,
    exponent_width,
    index_text,
    is_shortened,
    summary_text,
)

ROLES = {"a": Role.A, "α": Role.A, "κ": Role.KAPPA, "D": Role.D, "δ": Role.DELTA, "ε": Role.DELTA}
"""The colour of each letter that has one."""
_NEVER_SHORTENED = mpz(10) ** SHORTEST_ENDS
HALF = NumberText("½")
"""One half, as a single character."""


def _coloured(formula: Formula, letter: str) -> Formula:
    return Styled(formula, ROLES[letter]) if letter in ROLES else formula


def remark(text: str) -> Formula:
    """Return words within a formula, in the colour of a note."""
    return Styled(Words(text), Role.NOTE)


def number(summary: Summary, width: int) -> Formula:
    """Return a number, shortened if it is wider than `width`."""
    value = summary.value
    if isinstance(value, mpz) and 0 <= value < _NEVER_SHORTENED:
        return NumberText(str(value))
    if value is None or is_shortened(summary, max(width, SHORTEST_ENDS)):
        text = summary_text(summary, width)
        unsigned = text.removeprefix(in_output_charset("−"))
        is_one_word = "^" not in text and " " not in text
        numeral = NumberText(unsigned, Binding.ATOM if is_one_word else Binding.PRODUCT)
        return numeral if unsigned == text else Signed(numeral)
    size: Formula = NumberText(str(abs(value.numerator)))
    if value.denominator != 1:
        size = Ratio(size, NumberText(str(value.denominator)))
    return Signed(size) if value < 0 else size


def exact_number(value: Number, width: int) -> Formula:
    """Return a rational number, shortened if it is wider than `width`."""
    return number(summarise(value), width)


def operand(summary: Summary, width: int) -> Formula:
    """Return a number that is to follow a sign, in brackets if it is negative or a fraction."""
    value = number(summary, width)
    return Brackets(value) if isinstance(value, Signed | Ratio) else value


def as_powers(summary: Summary, width: int) -> Formula:
    """Return a term of a product rule as 2^60 · 3^129. It may come out wider than `width`."""
    room = exponent_width(summary, width)
    factors = []
    for base, exponent in summary.powers or ():
        factor = exact_number(base, 20)
        if exponent.value != 1:
            factor = Power(factor, number(exponent, room), caret=True)
        factors.append(factor)
    size = product(*factors, joint=Joint.SPACED_DOT)
    return Signed(size) if summary.sign == -1 else size


def decimal(value: RoundedComplex, *, pair: bool = False) -> Formula:
    """Return a rounded complex number or, with `pair`, both it and its conjugate."""
    real: Formula = NumberText(value.real.lstrip("-"))
    if value.real.startswith("-"):
        real = Signed(real)
    if value.imag == "0":
        return real
    imaginary: Formula = Product((NumberText(value.imag.lstrip("-")), Name("i")), Joint.NONE)
    if pair:
        imaginary = Signed(imaginary, "±")
    elif value.imag.startswith("-"):
        imaginary = Signed(imaginary)
    return Sum((real, imaginary))


def index(n: int) -> Formula:
    """Return an index in full, by a nearby round number, or by its two ends."""
    if abs(n) < LONG_SCRIPT:
        return multiple(n)
    text = index_text(n)
    if text.isdigit():
        return NumberText(text)
    form = round_form(n)
    has_sign = n < 0 or (form is not None and form.rest != 0)
    return NumberText(text, Binding.SUM if has_sign else Binding.PRODUCT)


def _shifted(variable: Formula, shift: int) -> Formula:
    if shift == 0:
        return variable
    distance = index(abs(shift))
    return Sum((variable, distance if shift > 0 else Signed(distance)))


def shifted_n(shift: int) -> Formula:
    """Return n + shift."""
    return _shifted(N, shift)


def general_term(letter: str, shift: int = 0, variable: str = "n") -> Formula:
    """Return the term that is `shift` places after the n-th, such as κₙ₋₁."""
    place = _shifted(Name(variable), shift)
    if abs(shift) < LONG_SCRIPT:
        return _coloured(Subscript(Name(letter), place), letter)
    return _coloured(Call(Name(letter), [place], spaced=True), letter)


def term(letter: str, n: int) -> Formula:
    """Return the term of the sequence `letter` at index `n`: a₁₆, or a(10^100) for a long index."""
    if abs(n) < LONG_SCRIPT:
        return _coloured(Subscript(Name(letter), index(n)), letter)
    return _coloured(Call(Name(letter), [index(n)]), letter)


def raised_to(base: Formula, exponent: int) -> Formula:
    """Return a power whose exponent is shown even if it is 0 or 1, and may be very long."""
    return Power(base, index(exponent), caret=abs(exponent) >= LONG_SCRIPT)


def raised_to_n(base: Formula, shift: int = 0) -> Formula:
    """Return base^(n + shift)."""
    return Power(base, shifted_n(shift), caret=abs(shift) >= LONG_SCRIPT)


@lru_cache(maxsize=256)
def monomial(letter: str, degree: int = 1) -> Formula:
    """Return a power of a variable, in the variable's colour."""
    return _coloured(power(Name(letter), degree), letter) if degree else ONE
