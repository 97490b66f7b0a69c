"""The floor formulas that are evaluated for one term, with their numbers, ready to be shown.

`methods.floor` defines the formulas. There is one for the sequence itself or, under a product rule,
one for the exponent of each base. Those sequences are called its parts.

The notation is set out in `sequences/__init__.py`.
"""

from contextlib import suppress
from dataclasses import dataclass
from itertools import islice

from flint import acb, ctx

from kappa_tui.engine.arithmetic.rounding import rounded_complex
from kappa_tui.engine.arithmetic.summary import Summary, summarise
from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.basics.numbers import Number
from kappa_tui.engine.methods import floor
from kappa_tui.engine.methods.catalogue import FloorMethod
from kappa_tui.engine.questions.routes import Route

_MOST_PARTS, _MOST_TERMS, _MOST_ROOTS, _MOST_BITS = 2, 8, 64, 400
"""What is worth showing: the most formulas, weights, roots, and bits of precision.

A formula with more weights, roots or bits is shown without its numbers.
"""


@dataclass(frozen=True)
class FormulaValues:
    """The numbers in a floor formula at one n. The tuples are in the order of its weights."""

    unrounded: tuple[str, ...]
    """To two places."""
    rounded: tuple[Summary, ...]
    value: Summary


@dataclass(frozen=True)
class Working:
    """One floor formula, ready to be shown. `form`, `weights` and `divisor` are the formula's."""

    exponent_of: Summary | None
    """The base whose exponent the formula gives, or None if it gives the term itself."""
    form: floor.FloorForm
    weights: tuple[tuple[int, Number], ...]
    divisor: int
    base: str
    """φ or ε to four places, for the forms that raise one number to a power."""
    kept: int
    """How many of the rule's `order` roots the formula sums over, in the form ROOTS."""
    order: int
    reduced: bool
    """Whether the formula's value is then taken modulo M."""
    numbers: FormulaValues | None
    """The formula's numbers at this n, or None if they are too many or too long."""


def workings(route: Route) -> tuple[Working, ...]:
    """Return the formulas of the first few parts, or none if `route` is another method's."""
    parts = islice(zip(route.kind.parts(), route.parts, strict=True), _MOST_PARTS)
    return tuple(_working(base, part) for base, part in parts if isinstance(part, FloorMethod))


def _working(base: Number | None, part: FloorMethod) -> Working:
    formula = part.formula
    return Working(
        exponent_of=None if base is None else summarise(base),
        form=formula.form,
        weights=formula.weights,
        divisor=formula.divisor,
        base=_base(formula),
        kept=len(formula.kept),
        order=part.recurrence.order,
        reduced=part.modulus is not None and part.holds_from is None,
        numbers=_numbers(formula, part.n),
    )


def _base(formula: floor.FloorFormula) -> str:
    if formula.form is floor.FloorForm.ROOTS:
        return ""
    with ctx.workprec(64):
        return rounded_complex(formula.pairs()[0][1], 4).real


def _numbers(formula: floor.FloorFormula, n: int) -> FormulaValues | None:
    if len(formula.weights) > _MOST_TERMS or len(formula.kept) > _MOST_ROOTS:
        return None
    if (precision := formula.precision(n)) > _MOST_BITS:
        return None
    with suppress(KappaError, ArithmeticError):  # Below its range, it can land on a half.
        rounded = floor.rounded(formula, n)
        with ctx.workprec(2 * precision):
            near = tuple(rounded_complex(acb(x), 2).real for x in floor.unrounded(formula, n))
        value = summarise(floor.combined(formula, rounded))
        return FormulaValues(near, tuple(map(summarise, rounded)), value)
    return None
