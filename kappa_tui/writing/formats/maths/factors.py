"""Whole polynomials and their factors, for the formulas and the roots of a rule.

A polynomial is given by its coefficients from x⁰ up, so (1, −1, −2) is 1 − x − 2x².
"""

from collections.abc import Sequence

from kappa_tui.engine.basics.numbers import Number
from kappa_tui.engine.sequences.partial_fractions import Factor
from kappa_tui.notation.building import power, product
from kappa_tui.notation.tree import Formula, Joint
from kappa_tui.writing.formats.maths.polynomials import polynomial
from kappa_tui.writing.formats.maths.symbols import exact_number

_CONSTANT_WIDTH = 30


def rising(coefficients: Sequence[Number], variable: str | Formula = "x") -> Formula:
    """Return a polynomial in rising powers, as in 1 − x − 2x²."""
    return polynomial(enumerate(coefficients), variable).formula()


def falling(coefficients: Sequence[Number], variable: str = "x") -> Formula:
    """Return a polynomial in falling powers, as in −2x² − x + 1."""
    return polynomial(reversed(list(enumerate(coefficients))), variable).formula()


def factored(
    factors: Sequence[Factor], constant: Number = 1, *, highest_first: bool = False
) -> Formula:
    """Return a constant times a product of polynomials in x."""
    write = falling if highest_first else rising
    powers = [power(write(factor.coefficients), factor.multiplicity) for factor in factors]
    if constant != 1:
        powers.insert(0, exact_number(constant, _CONSTANT_WIDTH))
    return product(*powers, joint=Joint.SPACE)


def factors_json(factors: Sequence[Factor]) -> list[dict[str, object]]:
    """Return factors as the JSON of `formulas` and `roots` has them."""
    return [
        {"coefficients": list(map(str, factor.coefficients)), "multiplicity": factor.multiplicity}
        for factor in factors
    ]
