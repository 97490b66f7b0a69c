"""Formulas in Unicode, with raised exponents, lowered indices and the sign √."""

from abc import abstractmethod
from collections.abc import Sequence

from gmpy2 import mpz

from kappa_tui.notation import tree
from kappa_tui.notation.building import ONE, PI, product
from kappa_tui.notation.printer import BREAK, Fragment, Printer
from kappa_tui.notation.tree import Binding, Formula, Joint
from kappa_tui.writing.formats.charset import can_lower, can_raise, lowered, raised

_IMAGINARY_UNIT = tree.Name("i")


class TextbookPrinter(Printer):
    """The habits that Unicode and LaTeX share: 2n for 2·n, and i√3 for the square root of −3."""

    def radical(self, formula: tree.Radical) -> list[Fragment]:
        rewritten = _with_imaginary_unit(formula)
        return self.root_sign(formula) if rewritten is formula else self.write(rewritten)

    @abstractmethod
    def root_sign(self, formula: tree.Radical) -> list[Fragment]:
        """Write a radicand with the sign of its root."""

    def binding(self, formula: Formula) -> Binding:
        if self._is_phrase(formula):
            return Binding.PRODUCT
        if not isinstance(formula, tree.Radical):
            return super().binding(formula)
        rewritten = _with_imaginary_unit(formula)
        # An exponent after √2 would seem to be under the root, so the root gets brackets there.
        return Binding.POWER if rewritten is formula else super().binding(rewritten)

    def _is_phrase(self, formula: Formula) -> bool:
        """Tell whether this is an integer that is shortened to a form like "12…89 (60 digits)".

        An exponent or a symbol straight after that would seem to belong to the word in brackets.
        """
        return isinstance(formula, tree.Integer) and " " in self.digits(mpz(formula.value))

    def joint(self, joint: Joint, left: Formula, right: Formula) -> Sequence[Fragment]:
        if joint is Joint.SPACED_DOT:
            return self.infix("·")
        if joint is Joint.SPACE:
            return [BREAK]
        if joint is Joint.NONE or (joint is Joint.USUAL and self._needs_no_dot(left, right)):
            return []
        return [Fragment(self.spelled("·"))]

    def _needs_no_dot(self, left: Formula, right: Formula) -> bool:
        """Tell whether two factors are read as a product when they stand side by side."""
        before, after = self._end_factor(left, -1), self._end_factor(right, 0)
        if self._is_phrase(before):
            return False
        if isinstance(after, tree.Power):
            is_enclosed = self.binding(after.base) < Binding.ATOM
            after = tree.Brackets(after.base) if is_enclosed else self._end_factor(after.base, 0)
        if isinstance(before, tree.Integer | tree.NumberText | tree.Brackets | tree.Ratio):
            if isinstance(after, tree.Call):
                return isinstance(after.function, tree.Name) and len(after.function.text) == 1
            return not isinstance(after, tree.Integer | tree.NumberText | tree.Ratio)
        if before == _IMAGINARY_UNIT:  # Before n, it would spell a word.
            return isinstance(after, tree.Radical)
        if before == PI:
            return isinstance(after, tree.Name | tree.Radical)
        is_labelled = isinstance(before, tree.Name) and bool(before.label)
        return is_labelled and isinstance(after, tree.Brackets)

    def _end_factor(self, formula: Formula, end: int) -> Formula:
        """Return the first (`end` is 0) or last (−1) factor as it is printed, brackets and all."""
        formula = _with_imaginary_unit(formula)
        if self.binding(formula) < Binding.PRODUCT:
            return tree.Brackets(formula)
        if isinstance(formula, tree.Styled):
            return self._end_factor(formula.inside, end)
        if isinstance(formula, tree.Product):
            return self._end_factor(formula.factors[end], end)
        return formula


def _with_imaginary_unit(formula: Formula) -> Formula:
    """Turn the square root of a negative integer into i times a real root."""
    match formula:
        case tree.Radical(tree.Signed(tree.Integer() as size, "−"), 2):
            return product(_IMAGINARY_UNIT, ONE if size == ONE else tree.Radical(size))
    return formula


class UnicodePrinter(TextbookPrinter):
    """Writes 2aₙ₋₁, √5 and x². An index that Unicode cannot set low goes in brackets."""

    def spelled(self, text: str) -> str:
        return text

    def name(self, formula: tree.Name) -> str:
        return formula.text + lowered(formula.label) if formula.label else formula.text

    def subscript(self, formula: tree.Subscript) -> str:
        name = self.name(formula.name)
        if isinstance(formula.index, tree.Integer):
            return name + lowered(formula.index.value)
        index = self.script.text(formula.index)
        return name + lowered(index) if can_lower(index) else f"{name}({index})"

    def power(self, formula: tree.Power) -> list[Fragment]:
        variable, degree = formula.base, formula.exponent
        if type(variable) is tree.Name and type(degree) is tree.Integer and not formula.caret:
            # Polynomials consist of these powers, so they take a short cut.
            return [Fragment(self.name(variable) + raised(degree.value))]
        base = self.level.operand(formula.base, Binding.ATOM)
        if formula.caret:
            return [*base, *self.exponent(formula)]
        exponent = self.script.text(degree)
        if can_raise(exponent):
            return [*base, Fragment(raised(exponent))]
        is_atom = self.binding(degree) is Binding.ATOM
        return [*base, Fragment(f"^{exponent}" if is_atom else f"^({exponent})")]

    def root_sign(self, formula: tree.Radical) -> list[Fragment]:
        sign = "√" if formula.degree == 2 else "∛"
        return [Fragment(sign), *self.level.operand(formula.radicand, Binding.ATOM)]

    def sigma(self, label: str) -> str:
        return f"Σ{lowered(label)} "
