"""The line under the app's table, which shows how the cursor's term comes from earlier rows."""

from collections.abc import Mapping

from kappa_tui.engine.arithmetic.summary import Summary
from kappa_tui.engine.sequences.definitions import Definition, DefinitionForm
from kappa_tui.engine.sequences.recurrence import Recurrence, lags
from kappa_tui.engine.sequences.starts import first_index
from kappa_tui.writing.formats.lines import Line, Role, joined
from kappa_tui.writing.formats.numbers import (
    index_text,
    is_shortened,
    operand_text,
    subscripted,
    summary_text,
)
from kappa_tui.writing.rules import right_side, symbol

ShownTerms = Mapping[int, Summary | str | None]
"""Terms by their index: a value, or text that stands in for one, or None if it is undefined."""

_MOST_SOURCES = 6
"""A rule that uses more earlier terms than this is too long to write out on one line."""
_LONG_INDEX = 10**7
"""An index of this size or more is too long for a subscript. Terms are then named aₙ, aₙ₋₁, …."""
_OPERAND_WIDTH = 12
"""The rule is written in numbers only if each fits in this many characters."""


def source_rows(definition: Definition, n: int) -> list[int]:
    """Return the rows that the user's own rule makes row n from, if they are few.

    An equation is shown only where there are such rows, and it is then true. `sequence.offset` is
    where the regular part starts, after any first terms that break the rule. So from that offset
    plus the order on, row n and all its sources lie in the part that obeys the rule.
    """
    sequence = definition.recurrence
    if definition.form is not DefinitionForm.RULE or len(lags(sequence)) > _MOST_SOURCES:
        return []
    if n < sequence.offset + sequence.order:
        return []
    return [n - lag for lag, _ in lags(sequence)]


def cursor_line(
    definition: Definition, n: int, modulus: int | None, terms: ShownTerms, width: int
) -> Line:
    """Write a₁₆ = a₁₅ + a₁₃ = 217 + 101 = 318, or as much of it as fits in `width`.

    `terms` must have row n. The numbers are filled in only if it has the `source_rows` too.
    """
    term = terms[n]
    if term is None:
        return Line((_why_undefined(definition.recurrence, n), Role.NOTE))
    sign = " = " if modulus is None else " ≡ "
    start = Line((subscripted("a", n) if abs(n) < _LONG_INDEX else "aₙ", Role.A), sign)
    # This asks whether the user gave the term, and not whether it obeys the rule. Someone who gives
    # more values than the rule needs can get both this remark and an equation.
    is_initial = 0 <= n - definition.offset < len(definition.alpha)
    end = Line(
        ("" if modulus is None else f" (mod {index_text(modulus)})", Role.NOTE),
        (", an initial value" if is_initial else "", Role.NOTE),
    )
    room = width - len(start) - len(end)
    result = Line((term if isinstance(term, str) else summary_text(term, room), Role.A))
    # A step that reads as the result does is left out: a₅ = a₄ = 7, and not a₅ = a₄ = 7 = 7.
    steps = [step for step in _steps(definition, n, terms) if str(step) != str(result)]
    while steps and len(joined(sign, [*steps, result])) > room:
        steps.pop()
    return Line(start, joined(sign, [*steps, result]), end)


def _why_undefined(sequence: Recurrence, n: int) -> str:
    """Say why row n has no term.

    It may lie before an irregular start. Otherwise the rule would divide by a number that has no
    inverse, or take a root, as the product rule aₙ = aₙ₋₁·aₙ₋₂² does when it is run backwards.
    """
    first = first_index(sequence)
    if first is not None and n < first:
        return f"the sequence starts at n = {index_text(first)}"
    return "this term needs a division or a root that does not exist"


def _steps(definition: Definition, n: int, terms: ShownTerms) -> list[Line]:
    """Write the rule at n in symbols, and then in numbers if all of those are known and short."""
    sources = source_rows(definition, n)
    if not sources:
        return []

    def named(shift: int) -> Line:
        if abs(n) < _LONG_INDEX:
            return Line((subscripted("a", n + shift), Role.A))
        return symbol("a", shift)

    steps = [right_side(definition.recurrence, named)]
    operands = {}
    for row in sources:
        term = terms.get(row)
        if not isinstance(term, Summary) or is_shortened(term, _OPERAND_WIDTH):
            return steps
        operands[row - n] = Line((operand_text(term), Role.A))
    # `dotted` puts a dot after each coefficient, so that 2·8 is not read as 28.
    return [*steps, right_side(definition.recurrence, operands.__getitem__, dotted=True)]
