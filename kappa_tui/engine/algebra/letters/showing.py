"""Rational functions and solved letters as formulas, and as text that PARI/GP reads."""

import unicodedata
from collections.abc import Iterable

from flint import arb, fmpz_mpoly
from gmpy2 import mpq, mpz

from kappa_tui.engine.algebra.letters.equations import RealRoot
from kappa_tui.engine.algebra.letters.fractions import RationalFunction, all_letters
from kappa_tui.engine.algebra.radicals import surds_of
from kappa_tui.engine.algebra.solving import Part
from kappa_tui.notation.ascii import ascii_text
from kappa_tui.notation.building import ONE, multiple, power, product, renamed, total
from kappa_tui.notation.tree import Formula, Name, Ratio, Signed

_RESERVED_IN_GP = ("I", "O")


def _polynomial(polynomial: fmpz_mpoly, divisor: int = 1, factor: Formula = ONE) -> Formula:
    """Return a polynomial over a number, with `factor` in each of its terms."""
    names = list(map(Name, all_letters(polynomial)))
    return total(
        multiple(
            mpq(int(coefficient), divisor),
            product(*map(power, names, map(int, powers)), factor),
        )
        for powers, coefficient in polynomial.terms()
    )


def formula_of(value: RationalFunction) -> Formula:
    """Return a rational function as a formula. A polynomial is written term by term."""
    if value.bottom.is_constant():
        return _polynomial(value.top, int(value.bottom.leading_coefficient()))
    return times(value, ONE)


def times(value: RationalFunction, factor: Formula) -> Formula:
    """Return value·factor over one bar. If every term is negative, the sign stands in front."""
    if not value or (factor == ONE and value.bottom.is_constant()):
        return formula_of(value)
    if all(coefficient < 0 for coefficient in value.top.coeffs()):
        return Signed(times(-value, factor))
    if len(value.top) == 1:
        top = _polynomial(value.top, factor=factor)
    else:
        top = product(_polynomial(value.top), factor)
    return top if value.bottom.is_one() else Ratio(top, _polynomial(value.bottom))


def gp_names(letters: Iterable[str]) -> dict[str, str]:
    """Return another name for each letter that cannot be a variable in PARI/GP.

    >>> gp_names(["k", "I", "λ"])
    {'I': 'I_', 'λ': 'lamda_'}
    """
    names = {}
    for letter in letters:
        if letter in _RESERVED_IN_GP:
            names[letter] = f"{letter}_"
        elif not letter.isascii():
            word = unicodedata.name(letter).split()[-1]
            names[letter] = f"{word if letter.isupper() else word.lower()}_"
    return names


def gp_text(formula: Formula, letters: Iterable[str]) -> str:
    """Write a formula in these letters so that PARI/GP reads it."""
    names = gp_names(letters)
    return ascii_text(renamed(formula, names) if names else formula)


def about(ball: arb) -> str:
    """Write a real number to six digits, marked as approximate."""
    return f"about {ball.str(6, radius=False)}"


def root_text(root: RealRoot) -> str:
    """Write an irrational value: in surds if it is quadratic, and else by its polynomial."""
    coefficients = [mpz(int(each)) for each in root.polynomial.coeffs()]
    rounded = about(root.ball())
    if len(coefficients) == 3:
        monic = tuple(mpq(each, coefficients[-1]) for each in coefficients)
        surds = surds_of(Part(monic, 1, ()))
        middle = [multiple(surds.middle)] if surds.middle else []
        scale = surds.scale if root.place else -surds.scale
        return f"{ascii_text(total([*middle, multiple(scale, surds.radical)]))} ({rounded})"
    if len(coefficients) > 7:
        return f"{rounded} (a root of a polynomial of degree {len(coefficients) - 1})"
    letter = Name(root.letter)
    terms = [multiple(each, power(letter, k)) for k, each in enumerate(coefficients) if each]
    return f"{rounded} (a root of {ascii_text(total(reversed(terms)))})"
