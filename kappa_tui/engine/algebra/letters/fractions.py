"""Rational functions of some letters, in lowest terms, with limits on their size."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from flint import fmpz, fmpz_mpoly, fmpz_mpoly_ctx
from gmpy2 import mpq

from kappa_tui.engine.basics.errors import DivisionByZeroError, LimitError
from kappa_tui.engine.basics.numbers import Number, exact
from kappa_tui.engine.basics.work_budget import STEP, spend

MAX_MONOMIALS = 20_000
"""The most monomials in a numerator or a denominator."""
MAX_DEGREE = 10_000
"""The highest total degree of either."""
MAX_DIGITS = 2_000_000
"""The most digits that the coefficients of either have between them."""
_MOST_PRODUCTS = 50 * MAX_MONOMIALS
"""The most pairs of monomials in one multiplication. This bounds the memory that it can need."""


class ExpressionLimitError(LimitError):
    """An expression in letters that would be too large."""

    def __str__(self) -> str:
        return (
            f"an expression in letters has at most {MAX_MONOMIALS:,} terms, degree "
            f"{MAX_DEGREE:,} and {MAX_DIGITS:,} digits: give the letters values to go further"
        )


def _checked_bits(polynomial: fmpz_mpoly) -> int:
    """Return the bits of all the coefficients together. Raise if the polynomial is too large."""
    spend(STEP + 30 * len(polynomial))
    if len(polynomial) > MAX_MONOMIALS or polynomial.total_degree() > MAX_DEGREE:
        raise ExpressionLimitError
    bits = sum(map(fmpz.bit_length, polynomial.coeffs()))
    if bits * 3 > MAX_DIGITS * 10:
        raise ExpressionLimitError
    return bits


def _multiplied(left: fmpz_mpoly, right: fmpz_mpoly) -> fmpz_mpoly:
    """Return a product, which is paid for before it is computed."""
    if left.is_one() or right.is_one():
        return right if left.is_one() else left
    pairs = len(left) * len(right)
    bits = _checked_bits(left) * len(right) + _checked_bits(right) * len(left)
    if pairs > _MOST_PRODUCTS or bits > 400 * MAX_DIGITS:
        raise ExpressionLimitError
    spend(10 * pairs + bits // 8)
    return left * right


def _escaped(letter: str) -> str:
    """Return the name of a letter for FLINT, which takes only ASCII."""
    return letter.encode("unicode_escape").decode("ascii")


def all_letters(polynomial: fmpz_mpoly) -> list[str]:
    """Return the letter for each place in the exponents of a polynomial's terms."""
    return [name.encode("ascii").decode("unicode_escape") for name in polynomial.context().names()]


def letters_of(polynomial: fmpz_mpoly) -> list[str]:
    """Return the letters that occur in a polynomial."""
    degrees = zip(all_letters(polynomial), polynomial.degrees(), strict=True)
    return [name for name, degree in degrees if degree > 0]


def degree_in(polynomial: fmpz_mpoly, letter: str) -> int:
    """Return the highest power of one letter in a polynomial, or −1 for the polynomial 0."""
    return int(polynomial.degrees()[polynomial.context().variable_to_index(_escaped(letter))])


def coefficients_in(polynomial: fmpz_mpoly, letter: str) -> list[fmpz_mpoly]:
    """Return the coefficient of each power of one letter, from the power 0 on."""
    context = polynomial.context()
    place = context.variable_to_index(_escaped(letter))
    by_power: list[dict[tuple[int, ...], fmpz]] = [
        {} for _ in range(degree_in(polynomial, letter) + 1)
    ]
    spend(STEP * (len(polynomial) + len(by_power)))
    for powers, coefficient in polynomial.terms():
        by_power[powers[place]][(*powers[:place], 0, *powers[place + 1 :])] = coefficient
    return list(map(context.from_dict, by_power))


class RationalFunction:
    """A quotient of two coprime polynomials over the integers. The bottom's leading sign is +.

    >>> k = LetterField(["k"]).letter("k")
    >>> ((k * k - 1) / (k - 1)).top
    k + 1
    """

    def __init__(self, top: fmpz_mpoly, bottom: fmpz_mpoly | None = None) -> None:
        bits = _checked_bits(top)
        if bottom is None:
            bottom = top.context().constant(1)
        elif bottom.is_zero():
            raise DivisionByZeroError
        elif not bottom.is_one():
            bits += _checked_bits(bottom)
            degree = min(max(top.total_degree(), 0), bottom.total_degree())
            spend(int(4 * bits + 20 * degree * (len(top) + len(bottom))))
            common = top.gcd(bottom)
            if bottom.leading_coefficient() < 0:
                common = -common
            top, bottom = top / common, bottom / common
        self.top: fmpz_mpoly = top
        self.bottom: fmpz_mpoly = bottom

    @property
    def letters(self) -> set[str]:
        """The letters that it depends on."""
        return {*letters_of(self.top), *letters_of(self.bottom)}

    @property
    def number(self) -> Number | None:
        """Its value, if it depends on no letter."""
        if not (self.top.is_constant() and self.bottom.is_constant()):
            return None
        top, bottom = (int(sum(each.coeffs())) for each in (self.top, self.bottom))
        return exact(mpq(top, bottom))

    def letter_beside(self, name: str) -> RationalFunction:
        """Return a letter of the field that this belongs to."""
        return _letter(self.top.context(), name)

    def _coerced(self, other: Operand) -> RationalFunction:
        return (
            other if isinstance(other, RationalFunction) else _constant(self.top.context(), other)
        )

    def __bool__(self) -> bool:
        return not self.top.is_zero()

    def __eq__(self, other: object) -> bool:
        is_alike = isinstance(other, RationalFunction)
        return is_alike and vars(self) == vars(other)

    def __hash__(self) -> int:
        return hash((len(self.top), self.top.leading_coefficient(), self.top.degrees()))

    def __neg__(self) -> RationalFunction:
        return RationalFunction(-self.top, self.bottom)

    def __add__(self, other: Operand) -> RationalFunction:
        other = self._coerced(other)
        if not self or not other:
            return self or other
        if self.bottom == other.bottom:
            return RationalFunction(self.top + other.top, self.bottom)
        top = _multiplied(self.top, other.bottom) + _multiplied(other.top, self.bottom)
        return RationalFunction(top, _multiplied(self.bottom, other.bottom))

    def __sub__(self, other: Operand) -> RationalFunction:
        return self + -other

    def __mul__(self, other: Operand) -> RationalFunction:
        other = self._coerced(other)
        if self.top == self.bottom:  # It is 1.
            return other
        top = _multiplied(self.top, other.top)
        return RationalFunction(top, _multiplied(self.bottom, other.bottom))

    def __truediv__(self, other: Operand) -> RationalFunction:
        other = self._coerced(other)
        return self * RationalFunction(other.bottom, other.top)

    def __pow__(self, exponent: int) -> RationalFunction:
        result = self._coerced(1)
        base = self if exponent >= 0 else result / self
        for bit in f"{abs(exponent):b}":
            result *= result
            if bit == "1":
                result *= base
        return result

    def substituted(self, values: Mapping[str, RationalFunction]) -> RationalFunction:
        """Put values in place of letters. No value may have any of those letters in it."""
        result = self
        for letter, value in values.items():
            if letter in result.letters:
                result = _at(result.top, letter, value) / _at(result.bottom, letter, value)
        return result


Operand = RationalFunction | Number | int
"""What may stand on the right of an operator."""


def _at(polynomial: fmpz_mpoly, letter: str, value: RationalFunction) -> RationalFunction:
    """Evaluate a polynomial at a value of one letter, by Horner's rule."""
    result = value * 0
    for coefficient in reversed(coefficients_in(polynomial, letter)):
        result = result * value + RationalFunction(coefficient)
    return result


def _letter(context: fmpz_mpoly_ctx, name: str) -> RationalFunction:
    return RationalFunction(context.gen(context.variable_to_index(_escaped(name))))


def _constant(context: fmpz_mpoly_ctx, value: Number | int) -> RationalFunction:
    top, bottom = (context.constant(int(each)) for each in (value.numerator, value.denominator))
    return RationalFunction(top, bottom)


def check_growth(values: Sequence[RationalFunction], taken: int, needed: int) -> None:
    """Raise if growth that has not slowed so far would pass a limit within `needed` steps.

    The three `values` are those after a quarter, a half and all of the steps `taken`.
    """
    for parts in zip(*((each.top, each.bottom) for each in values), strict=True):
        for size, limit in ((len, MAX_MONOMIALS), (_checked_bits, MAX_DIGITS * 10 // 3)):
            quarter, half, whole = map(size, parts)
            is_steady = whole - half >= 2 * (half - quarter) > 0
            if is_steady and whole + 2 * (whole - half) * (needed - taken) // taken > limit:
                raise ExpressionLimitError


class LetterField:
    """The rational functions of some letters."""

    def __init__(self, letters: Sequence[str]) -> None:
        self._context = fmpz_mpoly_ctx.get(tuple(map(_escaped, letters)), "lex")

    def letter(self, name: str) -> RationalFunction:
        """Return one of the letters."""
        return _letter(self._context, name)

    def constant(self, value: Number | int) -> RationalFunction:
        """Return a number."""
        return _constant(self._context, value)
