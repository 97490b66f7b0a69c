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
_NEAR = 10**7
"""From this index on, terms are named relative to n, as aₙ₋₁."""
_OPERAND_WIDTH = 12


def source_rows(definition: Definition, n: int) -> list[int]:
    """Return the rows that the user's own rule makes row n from, if they are few."""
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
    start = Line((subscripted("a", n) if abs(n) < _NEAR else "aₙ", Role.A), sign)
    is_initial = 0 <= n - definition.offset < len(definition.alpha)
    end = Line(
        ("" if modulus is None else f" (mod {index_text(modulus)})", Role.NOTE),
        (", an initial value" if is_initial else "", Role.NOTE),
    )
    room = width - len(start) - len(end)
    result = Line((term if isinstance(term, str) else summary_text(term, room), Role.A))
    steps = [step for step in _steps(definition, n, terms) if str(step) != str(result)]
    while steps and len(joined(sign, [*steps, result])) > room:
        steps.pop()
    return Line(start, joined(sign, [*steps, result]), end)


def _why_undefined(sequence: Recurrence, n: int) -> str:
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
        return Line((subscripted("a", n + shift), Role.A)) if abs(n) < _NEAR else symbol("a", shift)

    steps = [right_side(definition.recurrence, named)]
    operands = {}
    for row in sources:
        term = terms.get(row)
        if not isinstance(term, Summary) or is_shortened(term, _OPERAND_WIDTH):
            return steps
        operands[row - n] = Line((operand_text(term), Role.A))
    return [*steps, right_side(definition.recurrence, operands.__getitem__, dotted=True)]
