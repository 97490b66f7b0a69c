"""Linear combinations, such as 2δ² + δ + 3, shortened to fit the room that there is.

A sum may have thousands of terms, and each coefficient millions of digits. So it is kept as a
`LinearCombination` until its room is known, and then becomes a formula that lacks its middle terms,
or the middle digits of its coefficients.
"""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, TypeVar

from kappa_tui.engine.arithmetic.summary import Summary, summarise
from kappa_tui.engine.basics.numbers import Number
from kappa_tui.notation.building import ONE, power, total
from kappa_tui.notation.tree import Binding, Formula, Joint, NumberText, Product, Signed, Styled
from kappa_tui.writing.formats.lines import Line, Role, joined
from kappa_tui.writing.formats.maths.symbols import monomial, number, operand, remark
from kappa_tui.writing.formats.maths.terminal import line_of, pieces_of, wrapped_lines

if TYPE_CHECKING:
    from kappa_tui.engine.reports.steps import Excerpt

COEFFICIENT_WIDTH = 20
"""A wider coefficient is shortened, unless there is room to spare."""
_WHOLE_TERMS, _END_TERMS = 32, 5
"""A sum of more terms than the first number keeps only the second number of them at each end."""

_KeyT = TypeVar("_KeyT")
Abridger = Callable[[int, int], Formula]
"""Makes a version of a formula from (how many terms to keep, the width for each coefficient)."""


@dataclass(frozen=True)
class ScaledSymbol:
    """A coefficient times a symbol. The symbol of a constant is `ONE`."""

    coefficient: Summary
    symbol: Formula
    role: Role = Role.PLAIN
    """The colour of the coefficient."""
    joint: Joint = Joint.NONE
    """What stands between the two. A symbol that is a number needs a dot."""

    def formula(self, digits: int) -> Formula:
        """Return the product, with the coefficient shortened to a width of `digits`."""
        size = self.coefficient
        is_negative = size.sign == -1
        if is_negative:
            size = replace(size, sign=1, value=size.value and -size.value)
        coefficient = number(size, digits)
        result: Formula = Styled(coefficient, self.role)
        if self.symbol is not ONE:
            # A symbol straight after "×10^30" or "(84 digits)" would seem to be part of it.
            is_phrase = isinstance(coefficient, NumberText) and coefficient.binding < Binding.ATOM
            multiple = Product((result, self.symbol), Joint.DOT if is_phrase else self.joint)
            result = self.symbol if size.value == 1 else multiple
        return Signed(result) if is_negative else result


@dataclass(frozen=True)
class LinearCombination:
    """A sum of multiples of symbols, which can be written at any length.

    >>> from gmpy2 import mpz
    >>> print(polynomial([(k, mpz(k + 1)) for k in range(20)], "x").line(40))
    1 + 2x + ⋯ 16 more ⋯ + 19x¹⁸ + 20x¹⁹
    """

    terms: Sequence[ScaledSymbol]
    count: int
    """How many terms the sum has. Those that `terms` lacks are from its middle."""

    def formula(self, keep: int | None = None, digits: int = COEFFICIENT_WIDTH) -> Formula:
        """Return the sum with up to `keep` terms from its ends, and a count of those between.

        None keeps all that it has. `digits` is the width for each coefficient.
        """
        keep = len(self.terms) if keep is None else min(keep, len(self.terms))
        head = (keep + 1) // 2
        shown = [*self.terms[:head], *self.terms[len(self.terms) - keep + head :]]
        terms = [summand.formula(digits) for summand in shown]
        if keep < self.count:
            terms.insert(head, remark("⋯" if keep < 3 else f"⋯ {self.count - keep:,} more ⋯"))
        return total(terms)

    def pieces(self) -> list[Line]:
        """Write each term by itself, with its sign in front."""
        return pieces_of(self.formula())

    def within(self, width: int | None) -> Formula:
        """Return as much of the sum as fits on a line of that width, or all of it for None."""
        if width is None:
            return self.formula()
        return _longest_fit(self.formula, len(self.terms), width, 1)[0]

    def line(self, width: int | None = None) -> Line:
        """Write the sum on one line, which is shortened to `width` if that is given."""
        if width is None:
            return line_of(self.formula())
        return joined(" ", fitted(self.formula, len(self.terms), width, 1))


def fitted(abridge: Abridger, terms: int, width: int, height: int) -> list[Line]:
    """Return the fullest version of a formula that fits in `height` lines of `width`.

    `abridge` makes the versions, and `terms` is the most terms that it can show.
    """
    return _longest_fit(abridge, terms, width, height)[1]


def _longest_fit(
    abridge: Abridger, terms: int, width: int, height: int
) -> tuple[Formula, list[Line]]:
    """Return the fullest version of a formula that fits, or else the shortest, and its lines."""

    def attempt(keep: int, digits: int = COEFFICIENT_WIDTH) -> tuple[Formula, list[Line]]:
        formula = abridge(keep, digits)
        return formula, wrapped_lines(formula, width)

    def overflows(lines: list[Line]) -> bool:
        return len(lines) > height or any(len(line) > width for line in lines)

    most = min(terms, max(width * height // 4, 1))  # A term takes at least four columns.
    for digits in (min(width - 12, 60), COEFFICIENT_WIDTH):
        formula, lines = attempt(most, digits)
        if not overflows(lines):
            return formula, lines
    fitting = bisect_left(range(2, most), True, key=lambda keep: overflows(attempt(keep)[1]))
    return attempt(1 + fitting)


def linear(terms: Iterable[tuple[Number, Formula]]) -> LinearCombination:
    """Return the sum of the terms (coefficient, symbol) whose coefficient is not zero."""
    used = [(value, symbol) for value, symbol in terms if value]
    return _combination(used, lambda symbol: symbol)


def indexed(
    terms: Iterable[tuple[int, Number]], symbol_at: Callable[[int], Formula]
) -> LinearCombination:
    """Return Σ coefficient·symbol_at(k) over the pairs (k, coefficient), without those that are 0.

    Only the terms that are shown get a symbol, so a very long sum is cheap.
    """
    return _combination([(value, k) for k, value in terms if value], symbol_at)


def _combination(
    terms: list[tuple[Number, _KeyT]], symbol_of: Callable[[_KeyT], Formula]
) -> LinearCombination:
    shown = terms if len(terms) <= _WHOLE_TERMS else terms[:_END_TERMS] + terms[-_END_TERMS:]
    summands = [ScaledSymbol(summarise(value), symbol_of(key)) for value, key in shown]
    return LinearCombination(summands, len(terms))


def polynomial(terms: Iterable[tuple[int, Number]], variable: str | Formula) -> LinearCombination:
    """Return the polynomial with the terms (degree, coefficient), in the order given.

    >>> from gmpy2 import mpz
    >>> print(polynomial([(2, mpz(2)), (1, mpz(-1)), (0, mpz(3))], "δ").line())
    2δ² − δ + 3
    """
    if isinstance(variable, str):
        return indexed(terms, lambda degree: monomial(variable, degree))
    return indexed(terms, lambda degree: power(variable, degree))


def power_of(letter: str, degree: int) -> Line:
    """Write a power of a variable, which is nothing at all for degree 0."""
    return line_of(monomial(letter, degree)) if degree else Line()


def from_excerpt(excerpt: "Excerpt", letter: str, role: Role) -> LinearCombination:
    """Return a polynomial of a step of the squaring, with its coefficients in one colour."""
    terms = [ScaledSymbol(value, monomial(letter, degree), role) for degree, value in excerpt.terms]
    return LinearCombination(terms, excerpt.count)


def filled_in(
    pairs: Sequence[tuple[Summary, Summary]],
    digits: int = COEFFICIENT_WIDTH,
    count: int | None = None,
) -> LinearCombination:
    """Return a sum of products (weight, value), such as 6·664 + 4·453.

    `count` is the number of terms, if `pairs` are only those at the two ends.
    """
    terms = [
        ScaledSymbol(weight, Styled(operand(value, digits), Role.KAPPA), joint=Joint.DOT)
        for weight, value in pairs
    ]
    return LinearCombination(terms, len(terms) if count is None else count)


def is_its_own_value(weights: Sequence[Number]) -> bool:
    """Tell whether a sum with these weights is at most one term, with a weight of 0 or ±1.

    Filling numbers into such a sum would only repeat its value, so that step is left out.
    """
    return len(weights) <= 1 and all(abs(weight) <= 1 for weight in weights)
