"""What all printers share: the order of the parts, the brackets, and the places to break a line.

A part is put in brackets when it binds less tightly than its place requires. Each printer says how
tightly its own form of a node binds: a/b needs brackets as a factor, and a fraction over a bar
does not.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple, Self

from gmpy2 import mpz

from kappa_tui.notation import tree
from kappa_tui.notation.roles import Role
from kappa_tui.notation.tree import Binding, Formula, Joint


class Fragment(NamedTuple):
    """A run of printed text in one colour."""

    text: str
    role: Role = Role.PLAIN
    """What the text stands for, which decides its colour."""
    is_break: bool = False
    """Whether it is a space at which a line may break."""
    below: str | None = None
    """If this is given, `text` is a numerator and this is the denominator to set under it."""


BREAK = Fragment(" ", is_break=True)
"""A space at which a line may break."""
_UNBROKEN = 28
"""A part in brackets, or an item of a listing, stays on one line if it is no longer than this."""
_BINDINGS: dict[type, Binding] = {
    tree.Listing: Binding.LIST,
    tree.Chain: Binding.RELATION,
    tree.Sum: Binding.SUM,
    tree.Signed: Binding.SUM,
    tree.Summation: Binding.RATIO,
    tree.Product: Binding.PRODUCT,
    tree.Power: Binding.POWER,
}


def text_of(fragments: Iterable[Fragment]) -> str:
    """Join fragments, without their colours."""
    return "".join([fragment.text for fragment in fragments])


def _kept_together(fragments: list[Fragment]) -> list[Fragment]:
    """Remove the breaks from a short run of fragments."""
    if len(text_of(fragments)) > _UNBROKEN:
        return fragments
    return [Fragment(" ") if fragment.is_break else fragment for fragment in fragments]


@dataclass(frozen=True)
class Printer(ABC):
    """Writes formulas in one notation, as a list of fragments.

    `write` is the way in, and passes each kind of node to a method that is named after it. A
    subclass supplies the abstract methods, and overrides those nodes that its notation sets
    differently. To stack a fraction is to set it over a bar, rather than with a slash.
    """

    digits: Callable[[mpz], str] = str
    """Writes the value of an `Integer`: in full, or shortened for a reader."""
    room: int = 0
    """The width of the widest fraction that may be stacked, or 0 to keep to one level."""
    tight: bool = False
    """Whether sums are written without spaces, as they are in an index."""

    @cached_property
    def level(self) -> Self:
        """This printer, for a place where no fraction can be stacked."""
        return replace(self, room=0)

    @cached_property
    def script(self) -> Self:
        """This printer, for an index or an exponent."""
        return replace(self, room=0, tight=True)

    def text(self, formula: Formula) -> str:
        """Write a formula on one line."""
        return text_of(self.level.write(formula))

    def write(self, formula: Formula) -> list[Fragment]:
        """Write a formula, with its colours and the places where it may be broken."""
        match formula:
            case tree.Styled():
                return self.styled(formula)
            case tree.NumberText():
                return [Fragment(self.spelled(formula.text))]
            case tree.Name():
                return [Fragment(self.name(formula))]
            case tree.Integer(value):
                return [Fragment(self.spelled(self.digits(mpz(value))))]
            case tree.Product():
                return self.product(formula)
            case tree.Power():
                return self.power(formula)
            case tree.Subscript():
                return [Fragment(self.subscript(formula))]
            case tree.Signed(operand, sign):
                return [Fragment(self.spelled(sign)), *self.operand(operand, Binding.RATIO)]
            case tree.Sum():
                return self.sum(formula)
            case tree.Ratio():
                return self.ratio(formula)
            case tree.Radical():
                return self.radical(formula)
            case tree.RoundedDown(operand):
                return self.enclosed("⌊", operand, "⌋", keep_together=True)
            case tree.Brackets(inside, curly):
                opening, closing = "{}" if curly else "()"
                return self.enclosed(opening, inside, closing)
            case tree.Call():
                return self.call(formula)
            case tree.Summation(body, label):
                return [Fragment(self.sigma(label)), *self.operand(body, Binding.RATIO)]
            case tree.Matrix():
                return self.matrix(formula)
            case tree.Entry():
                return self.entry(formula)
            case tree.Chain():
                return self.chain(formula)
            case tree.Listing():
                return self.listing(formula)
            case tree.Words(text):
                return [Fragment(self.words(text))]

    def styled(self, formula: tree.Styled) -> list[Fragment]:
        """Write a formula in a colour."""
        inside, role = formula.inside, formula.role
        if isinstance(inside, tree.NumberText):  # A short cut, since every coefficient is one.
            return [Fragment(self.spelled(inside.text), role)]
        return [
            Fragment(each.text, role, each.is_break, each.below)
            if each.role is Role.PLAIN
            else each
            for each in self.write(inside)
        ]

    def binding(self, formula: Formula) -> Binding:
        """Tell how tightly a formula holds together as this printer writes it.

        A sum binds loosely, so it gets brackets as a factor. A name is an atom, and never does.
        """
        if isinstance(formula, tree.Styled):
            return self.binding(formula.inside)
        if isinstance(formula, tree.NumberText):
            return formula.binding
        if isinstance(formula, tree.Ratio):
            return Binding.PRODUCT if self.stacks(formula) else Binding.RATIO
        return _BINDINGS.get(type(formula), Binding.ATOM)

    def operand(self, formula: Formula, needed: Binding) -> list[Fragment]:
        """Write a part of a formula, in brackets if it binds less tightly than is `needed`."""
        if self.binding(formula) >= needed:
            return self.write(formula)
        return self.enclosed("(", formula, ")", keep_together=True)

    def enclosed(
        self, opening: str, inside: Formula, closing: str, *, keep_together: bool = False
    ) -> list[Fragment]:
        """Write a formula between two brackets. With `keep_together`, a short one is not broken."""
        fragments = self.level.write(inside)
        if keep_together:
            fragments = _kept_together(fragments)
        return [Fragment(self.spelled(opening)), *fragments, Fragment(self.spelled(closing))]

    def infix(self, sign: str) -> list[Fragment]:
        """Write a sign with a space on each side. A line may break before it."""
        return [BREAK, Fragment(self.spelled(sign) + " ")]

    def sum(self, formula: tree.Sum) -> list[Fragment]:
        """Write terms with their signs."""
        fragments: list[Fragment] = []
        for term in formula.terms:
            sign = "+"
            if isinstance(term, tree.Signed):
                sign, term = term.sign, term.operand
            if fragments and not self.tight:
                fragments += self.infix(sign)
            elif fragments or sign != "+":
                fragments.append(Fragment(self.spelled(sign)))
            fragments += self.operand(term, Binding.RATIO)
        return fragments

    def product(self, formula: tree.Product) -> list[Fragment]:
        """Write factors with what joins them."""
        fragments = self.operand(formula.factors[0], Binding.PRODUCT)
        for left, right in pairwise(formula.factors):
            fragments += self.joint(formula.joint, left, right)
            fragments += self.operand(right, Binding.PRODUCT)
        return fragments

    def stacks(self, formula: tree.Ratio) -> bool:
        """Tell whether a fraction is set over a bar."""
        if not (formula.stacked and self.room):
            return False
        return max(len(self.text(formula.top)), len(self.text(formula.bottom))) <= self.room

    def ratio(self, formula: tree.Ratio) -> list[Fragment]:
        """Write a fraction over a bar, or with a slash."""
        if self.stacks(formula):
            return self.stack(formula)
        top = self.level.operand(formula.top, Binding.RATIO)
        bottom = self.level.operand(formula.bottom, Binding.POWER)
        was_too_wide = formula.stacked and self.room
        slash = self.infix("/") if was_too_wide else [Fragment("/")]
        return [*top, *slash, *bottom]

    def stack(self, formula: tree.Ratio) -> list[Fragment]:
        """Write a fraction over a bar."""
        return [Fragment(self.text(formula.top), below=self.text(formula.bottom))]

    def power(self, formula: tree.Power) -> list[Fragment]:
        """Write a base and its exponent."""
        return [*self.level.operand(formula.base, Binding.ATOM), *self.exponent(formula)]

    def exponent(self, formula: tree.Power) -> list[Fragment]:
        """Write the exponent of a power after a caret."""
        if not formula.caret:
            fragments = self.script.operand(formula.exponent, Binding.ATOM)
        elif self.text(formula.exponent).isdigit():
            fragments = self.write(formula.exponent)
        else:
            fragments = self.enclosed("(", formula.exponent, ")")
        unbroken = (Fragment(each.text, each.role) for each in fragments)
        return [Fragment("^"), *unbroken]

    def subscript(self, formula: tree.Subscript) -> str:
        """Write a term of a sequence, with its index in brackets."""
        return f"{self.name(formula.name)}({self.script.text(formula.index)})"

    def call(self, formula: tree.Call) -> list[Fragment]:
        """Write a function and its arguments."""
        printer = self if formula.spaced else self.script
        arguments = tree.Listing(formula.arguments, ",")
        enclosed = printer.enclosed("(", arguments, ")", keep_together=True)
        return [*self.write(formula.function), *enclosed]

    def matrix(self, formula: tree.Matrix) -> list[Fragment]:
        """Write a matrix on one line, with semicolons between its rows."""
        rows = tree.Listing([tree.Listing(row, ",") for row in formula.rows], ";")
        return self.enclosed("[", rows, "]", keep_together=True)

    def entry(self, formula: tree.Entry) -> list[Fragment]:
        """Write an entry of a matrix, with its indices in square brackets."""
        indices = ",".join(map(self.script.text, formula.indices))
        return [*self.level.operand(formula.matrix, Binding.ATOM), Fragment(f"[{indices}]")]

    def chain(self, formula: tree.Chain) -> list[Fragment]:
        """Write an equation or an inequality of any number of sides, as in a = b ≈ c."""
        fragments = self.operand(formula.sides[0], Binding.RELATION)
        for k, (sign, side) in enumerate(zip(formula.signs, formula.sides[1:], strict=True)):
            if sign == "..":
                fragments.append(Fragment(sign))
            elif k == 0 and self.binding(formula.sides[0]) is Binding.ATOM:
                fragments.append(Fragment(f" {self.spelled(sign)} "))  # No name ends a line alone.
            else:
                fragments += self.infix(sign)
            fragments += self.operand(side, Binding.RELATION)
        return fragments

    def listing(self, formula: tree.Listing) -> list[Fragment]:
        """Write items one after another."""
        fragments: list[Fragment] = []
        for item in formula.items:
            if fragments:
                fragments += self.separator(formula.separator)
            fragments += _kept_together(self.write(item))
        return fragments

    def separator(self, mark: str) -> list[Fragment]:
        """Write what stands between two items of a listing."""
        return [Fragment(mark), BREAK]

    def words(self, text: str) -> str:
        """Write words that stand within a formula."""
        return self.spelled(text)

    @abstractmethod
    def spelled(self, text: str) -> str:
        """Write a sign, a bracket or a numeral that is given in Unicode."""

    @abstractmethod
    def name(self, formula: tree.Name) -> str:
        """Write a name with its label."""

    @abstractmethod
    def joint(self, joint: Joint, left: Formula, right: Formula) -> Sequence[Fragment]:
        """Write what stands between two neighbouring factors."""

    @abstractmethod
    def radical(self, formula: tree.Radical) -> list[Fragment]:
        """Write a square root or a cube root."""

    @abstractmethod
    def sigma(self, label: str) -> str:
        """Write the sign of a summation, with its label and the space after it."""
