"""The floor formula as the comparison evaluates it.

A `Working` is one such formula, Σ weight·R(n + shift) over a divisor, with its numbers at this n.
Each R is a real number rounded to the nearest integer. An additive rule has one working, and a
product rule has one for the exponent of each base.
"""

from functools import partial

from kappa_tui.engine.arithmetic.summary import summarise
from kappa_tui.engine.methods.floor import FloorForm
from kappa_tui.engine.reports.compare.workings import Working
from kappa_tui.notation.building import equal
from kappa_tui.writing.formats.lines import Line, Role, joined, paragraph, wrapped
from kappa_tui.writing.formats.maths.polynomials import (
    LinearCombination,
    filled_in,
    is_its_own_value,
    linear,
)
from kappa_tui.writing.formats.maths.symbols import general_term, raised_to
from kappa_tui.writing.formats.maths.terminal import line_of
from kappa_tui.writing.formats.numbers import subscripted, summary_text
from kappa_tui.writing.formulas.root_formulas import real_power, rounded_power, rounded_sum
from kappa_tui.writing.rules import symbol


def _over(total: LinearCombination, divisor: int, width: int | None = None) -> Line:
    if divisor == 1:
        return total.line(width)
    return Line("(", total.line(width and width - 5), f")/{divisor}")


def _name(working: Working) -> Line:
    if working.exponent_of is None:
        return symbol("a")
    return Line((f"exponent of {summary_text(working.exponent_of, 16)}", Role.A))


def statement(workings: tuple[Working, ...], width: int) -> tuple[list[Line], Line]:
    """Return a line for each working's formula, and one line that explains their letters.

    The roundings are written out if that fits, and are otherwise called R.
    """
    first = workings[0]

    def written(working: Working, *, short: bool) -> Line:
        left = Line(_name(working), " = ")
        terms = linear(
            (weight, general_term("R", j) if short else rounded_power(working.form, j))
            for j, weight in reversed(working.weights)
        )
        return Line(left, _over(terms, working.divisor, width - len(left) if short else None))

    if first.form is FloorForm.ROOTS:
        definition = line_of(rounded_sum(""))
        kept = f"over the {first.kept} of {first.order} roots with |xₖ| ≤ 1"
        legend = Line(definition, ", ", (kept, Role.NOTE))
        if len(legend) > width:
            legend = Line(definition, ", ", (f"{first.kept} roots xₖ", Role.NOTE))
        return [written(each, short=True) for each in workings], legend
    letter = "φ" if first.form is FloorForm.BINET else "ε"
    legend = Line((f"{letter} = 1/δ ≈ {first.base}", Role.NOTE))
    lines = [written(each, short=False) for each in workings]
    if all(len(line) <= width for line in lines):
        return lines, legend
    rounding = Line(line_of(equal(general_term("R"), rounded_power(first.form, 0))), ", ")
    if len(legend := Line(rounding, legend)) > width:
        legend = Line(rounding, (f"{letter} ≈ {first.base}", Role.NOTE))
    return [written(each, short=True) for each in workings], legend


def substituted(working: Working, width: int) -> list[Line]:
    """Write the formula with this n's roundings in it, under its equals sign if there is room.

    The list has that one line, or none if the numbers are unknown or too wide.
    """
    if (numbers := working.numbers) is None:
        return []
    weights = [weight for _, weight in working.weights]
    pieces = [Line("= ", (summary_text(numbers.value, 40), Role.A))]
    if working.divisor != 1 or not is_its_own_value(weights):
        pairs = list(zip(map(summarise, weights), numbers.rounded, strict=True))
        total = _over(filled_in(pairs[::-1]), working.divisor)
        pieces.insert(0, Line(f"= {total}"))  # Plain, for these numbers are no κs.
    line = joined(" ", pieces)
    if working.reduced:
        line = Line(line, (", then reduced", Role.NOTE))
    indented = Line(" " * (len(_name(working)) + 1), line)
    return [each for each in (indented, line) if len(each) <= width][:1]


def roundings(working: Working, n: int, width: int) -> list[Line]:
    """Show each real number, and the integer that it is rounded to."""
    if (numbers := working.numbers) is None:
        return []
    pieces = []
    for (j, _), near, whole in zip(
        working.weights, numbers.unrounded, numbers.rounded, strict=True
    ):
        name = f"the sum in {subscripted('R', n + j)}"
        if working.form is not FloorForm.ROOTS:
            name = str(line_of(real_power(working.form, partial(raised_to, exponent=n + j))))
        start = f"{name} ≈ {near.replace('-', '−')} → "
        pieces.append(Line((start, Role.NOTE), summary_text(whole, 130)))
    if any(len(piece) > min(width, 72) for piece in pieces):
        return []
    return wrapped(pieces[::-1], width, "    ")


def meaning(width: int) -> list[Line]:
    """Explain the notation for rounding."""
    return paragraph("⌊x + ½⌋ is x rounded to the nearest integer.", width)
