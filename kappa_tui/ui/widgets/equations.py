"""The lines under the sequence's fields: its rule, and the equations that it comes to."""

from dataclasses import dataclass

from kappa_tui.engine.sequences.definitions import Definition
from kappa_tui.notation.tree import Formula
from kappa_tui.ui.state import Stage
from kappa_tui.writing.formats.lines import Line, joined
from kappa_tui.writing.rules import equations_line, legend, relation_line, rule_line, values_line

_EQUATION_GAP = 8
"""The columns between two equations on one line."""


@dataclass(frozen=True)
class Equations:
    """The equations of a definition, as far as the screen's settings show them."""

    definition: Definition
    is_derived: bool
    """Whether the recurrence was derived from another form, or has irregular first terms."""
    upto: Stage
    """The last idea of the method that a tour has introduced."""
    concealed: bool
    """Whether the answers are hidden."""
    plain: bool
    """Whether κ, D and δ are left out."""

    def _equations(self, width: int) -> list[Line]:
        """Return the line of equations, and the line that explains their symbols."""
        sequence = self.definition.recurrence
        if self.upto.has(Stage.WEIGHTS) and not self.concealed:
            return [equations_line(sequence, width), legend(sequence, width)]
        # The rule gets half of the line, and δ's law a third. The rest is for the gap.
        parts = [rule_line(sequence, width // 2)]
        if self.upto.has(Stage.DELTA):
            parts.append(relation_line(sequence, width // 3))
        return [joined(" " * _EQUATION_GAP, parts), legend(sequence, width)]

    def _plain_lines(self, stated: Formula | None, width: int) -> list[Line]:
        """Return the rule as the user gave it, and under it the initial values."""
        definition = self.definition
        rule, name = rule_line(self.definition.recurrence, width), "a"
        if self.is_derived:
            from kappa_tui.reading.definitions.display import shown_name
            from kappa_tui.writing.definitions import own_rule_line

            rule = own_rule_line(definition, stated, width)
            name = shown_name(definition)
        if not definition.alpha:
            return [rule]
        return [rule, values_line(definition.alpha, definition.offset, width, name)]

    def _full_lines(self, stated: Formula | None, width: int) -> list[Line]:
        """Return the equations, under the user's own definition if they are derived from that."""
        definition = self.definition
        equations, key = self._equations(width)
        lines = [equations, key] if self.upto is Stage.ALL else [equations]
        if self.is_derived:
            from kappa_tui.reading.definitions.display import shown_name
            from kappa_tui.writing.definitions import explanation, own_line

            lines = [
                own_line(definition, stated, shown_name(definition), width),
                explanation(definition, width) or Line(),
                equations
                if len(equations) <= width
                else rule_line(self.definition.recurrence, width),
            ]
        return lines

    def lines(self, width: int) -> list[Line]:
        """Return the lines of the present view, beside any matrix that they are derived from."""
        lines_of = self._plain_lines if self.plain else self._full_lines
        if not self.is_derived:
            return lines_of(None, width)
        from kappa_tui.reading.definitions.display import stated_rule
        from kappa_tui.writing.matrices import beside_matrix

        height = 2 if self.plain else 3
        return beside_matrix(stated_rule(self.definition), height, width, lines_of)
