"""A sequence as the user defined it, and why the κ method works with a derived rule instead.

The user's text is parsed by `reading.definitions.display`, and arrives here as a formula.
"""

from kappa_tui.engine.sequences.definitions import Definition, DefinitionForm
from kappa_tui.engine.sequences.starts import head_of
from kappa_tui.notation.tree import Formula
from kappa_tui.writing.formats.charset import in_output_charset
from kappa_tui.writing.formats.lines import Line, Role
from kappa_tui.writing.formats.maths.terminal import line_of
from kappa_tui.writing.formats.numbers import first_fitting, index_text
from kappa_tui.writing.rules import rule_line, values_line

_ROOM_FOR_VALUES = 14
_DERIVED_RULES = {
    DefinitionForm.ADDS: "the same terms, by a rule that adds nothing",
    DefinitionForm.FACTOR: "the same terms, by a product with no constant",
    DefinitionForm.COUPLED: "the same terms, by a rule for this sequence alone",
    DefinitionForm.DISGUISED: "the same terms, by a plain linear rule",
    DefinitionForm.FORMULA: "the same terms, by a linear rule",
    DefinitionForm.EXPONENTIAL: "the same terms, by the rule that the exponents give",
    DefinitionForm.SERIES: "the same terms, by the rule that the denominator gives",
}


def cut(text: str, width: int) -> str:
    """Shorten a text to `width`, ending in dots if anything is lost."""
    text, dots = in_output_charset(text), in_output_charset("…")
    return text if len(text) <= width else text[: max(width - len(dots), 0)] + dots


def own_rule_line(definition: Definition, stated: Formula | None, width: int) -> Line:
    """Write the `stated` rule within `width`, or the recurrence's own if that is None."""
    if stated is None:
        return rule_line(definition.recurrence, width)
    return Line((cut(str(line_of(stated)), width), Role.A))


def own_line(definition: Definition, stated: Formula | None, name: str, width: int) -> Line:
    """Write the `stated` rule, and as many initial values as fit, as terms of `name`."""
    if not definition.alpha:
        return own_rule_line(definition, stated, width)
    rule = own_rule_line(definition, stated, width - _ROOM_FOR_VALUES)
    start = values_line(definition.alpha, definition.offset, width - len(rule) - 3, name)
    return Line(rule, ",  ", start)


def explanation(definition: Definition, width: int) -> Line | None:
    """Say in one line how the sequence that κ works with differs from the user's, if it does."""
    sequence, derived = definition.recurrence, _DERIVED_RULES.get(definition.form)
    if head := head_of(sequence):
        first = "first term is" if len(head) == 1 else f"first {len(head):,} terms are"
        given = f"the {first} irregular; from n = {index_text(sequence.offset)} on, the terms obey:"
        brief = f"from n = {index_text(sequence.offset)} on, the terms obey:"
        both = f"{derived}; {given}" if derived else given
        return Line((first_fitting(width, both, given, brief), Role.NOTE))
    if derived is None:
        return None
    short = f"{derived}, of order {sequence.order:,}"
    whole = f"{short}, which is the form that κ uses:"
    shortest = f"the same terms, by a rule of order {sequence.order:,}:"
    return Line((first_fitting(width, whole, f"{short}:", shortest), Role.NOTE))
