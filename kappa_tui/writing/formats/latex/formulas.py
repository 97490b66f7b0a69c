"""Formulas in LaTeX, with real fractions, radicals and brackets of the right height."""

from collections.abc import Sequence

from kappa_tui.notation import tree
from kappa_tui.notation.printer import Fragment, text_of
from kappa_tui.notation.tree import Formula, Joint
from kappa_tui.writing.formats.latex import text as latex
from kappa_tui.writing.formats.maths.terminal import readable_digits, unicode_text
from kappa_tui.writing.formats.maths.unicode import TextbookPrinter

_WIDEST_BOX = 64
"""TeX breaks no line inside a fraction or tall brackets, so those hold at most these characters."""
_DELIMITERS = {"{": r"\{", "}": r"\}", "⌊": r"\lfloor ", "⌋": r"\rfloor "}


def _fits_a_box(formula: Formula) -> bool:
    return len(unicode_text(formula)) <= _WIDEST_BOX


class LatexPrinter(TextbookPrinter):
    """Writes the source of a formula, for LaTeX's math mode."""

    def spelled(self, text: str) -> str:
        return _DELIMITERS.get(text) or latex.math(text)

    def words(self, text: str) -> str:
        return rf"\text{{{latex.quote(text)}}}"

    def name(self, formula: tree.Name) -> str:
        if formula.text.isascii() and len(formula.text) > 1:
            letters = rf"\mathrm{{{latex.quote(formula.text)}}}"
        else:
            letters = "".join(map(latex.math_character, formula.text))
        return f"{letters}_{{{formula.label}}}" if formula.label else letters

    def subscript(self, formula: tree.Subscript) -> str:
        return f"{self.name(formula.name)}_{{{self.script.text(formula.index)}}}"

    def exponent(self, formula: tree.Power) -> list[Fragment]:
        return [Fragment(f"^{{{self.script.text(formula.exponent)}}}")]

    def stacks(self, formula: tree.Ratio) -> bool:
        return not self.tight and _fits_a_box(formula.top) and _fits_a_box(formula.bottom)

    def stack(self, formula: tree.Ratio) -> list[Fragment]:
        return [Fragment(rf"\frac{{{self.text(formula.top)}}}{{{self.text(formula.bottom)}}}")]

    def root_sign(self, formula: tree.Radical) -> list[Fragment]:
        degree = "" if formula.degree == 2 else f"[{formula.degree}]"
        return [Fragment(rf"\sqrt{degree}{{{self.text(formula.radicand)}}}")]

    def enclosed(
        self, opening: str, inside: Formula, closing: str, *, keep_together: bool = False
    ) -> list[Fragment]:
        source = self.text(inside)
        left, right = self.spelled(opening), self.spelled(closing)
        is_tall = r"\frac" in source or r"\sum" in source
        if is_tall and _fits_a_box(inside):
            left, right = rf"\left{left}", rf"\right{right}"
        return [Fragment(left + source + right)]

    def call(self, formula: tree.Call) -> list[Fragment]:
        # The arguments are never tight, since that would keep their fractions on one level.
        arguments = self.enclosed("(", tree.Listing(formula.arguments, ","), ")")
        return [*self.write(formula.function), *arguments]

    def matrix(self, formula: tree.Matrix) -> list[Fragment]:
        # An array, since amsmath's own matrices have at most ten columns.
        rows = r" \\ ".join(" & ".join(map(self.text, row)) for row in formula.rows)
        columns = "c" * len(formula.rows[0])
        return [Fragment(rf"\left[\begin{{array}}{{{columns}}} {rows} \end{{array}}\right]")]

    def entry(self, formula: tree.Entry) -> list[Fragment]:
        indices = ",".join(map(self.script.text, formula.indices))
        is_plain = isinstance(formula.matrix, tree.Name | tree.Matrix)
        matrix = self.write(formula.matrix if is_plain else tree.Brackets(formula.matrix))
        return [*matrix, Fragment(f"_{{{indices}}}")]

    def joint(self, joint: Joint, left: Formula, right: Formula) -> Sequence[Fragment]:
        if joint is Joint.SPACE:
            return [Fragment(r"\,\allowbreak ")]
        return super().joint(joint, left, right)

    def separator(self, mark: str) -> list[Fragment]:
        return [Fragment(mark + r"\ \allowbreak ")]

    def sigma(self, label: str) -> str:
        return rf"\sum_{{{label}}} " if label else r"\sum "


_PRINTER = LatexPrinter(readable_digits)


def latex_source(formula: Formula) -> str:
    r"""Write a formula for LaTeX's math mode.

    >>> print(latex_source(tree.Ratio(tree.Name("φ"), tree.Radical(tree.Integer(5)))))
    \frac{\varphi }{\sqrt{5}}
    """
    return text_of(_PRINTER.write(formula))
