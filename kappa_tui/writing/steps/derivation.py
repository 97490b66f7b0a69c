"""Lays out the steps of the squaring at a given width, and names their coefficients as κs.

A step is a chain of equations. It starts with a label, which is the power that it reaches, and
`working` supplies the other sides.
"""

from collections.abc import Callable
from functools import lru_cache

from kappa_tui.engine.arithmetic.summary import ZERO
from kappa_tui.engine.basics.numbers import Number
from kappa_tui.engine.reports.plans import Plan
from kappa_tui.engine.reports.steps import SHOWN_ORDER, Assembly, Step
from kappa_tui.notation.building import ONE, equal
from kappa_tui.notation.tree import (
    Brackets,
    Formula,
    Name,
    Ratio,
    Styled,
)
from kappa_tui.writing.formats.charset import is_ascii_only
from kappa_tui.writing.formats.lines import Line, Role, columns, joined, note, wrapped
from kappa_tui.writing.formats.maths.polynomials import (
    COEFFICIENT_WIDTH,
    LinearCombination,
    ScaledSymbol,
    fitted,
    from_excerpt,
    linear,
    power_of,
)
from kappa_tui.writing.formats.maths.symbols import (
    general_term,
    monomial,
    number,
    raised_to,
    term,
)
from kappa_tui.writing.formats.maths.terminal import line_of, unicode_text
from kappa_tui.writing.formats.numbers import summary_text
from kappa_tui.writing.rules import inverse_sum
from kappa_tui.writing.steps.naming import symbol_of
from kappa_tui.writing.steps.working import Side, Working

NotedLine = tuple[Line, Line]
"""A line, and a note to set beside it, which may be empty."""
_LONGEST_BASE = 16
"""A longer polynomial for 1/δ is just called 1/δ."""
_PAGE_DIGITS = 60


@lru_cache(maxsize=1024)
def _in_kappas(pairs: tuple[tuple[Number, int], ...], is_general: bool, _in_ascii: bool) -> Line:
    """Write a sum of (weight, index) in κ. Every redraw needs the same ones, so they are cached."""
    kappa = general_term if is_general else term
    return linear((weight, kappa("κ", index)) for weight, index in pairs).line(30)


class Derivation:
    """Writes the steps of one plan at one width. A long expression takes up to `height` lines.

    Without `with_kappa` nothing is named by κ, for an audience that has not met it yet.
    """

    def __init__(self, plan: Plan, width: int, height: int = 2, *, with_kappa: bool = True) -> None:
        self.plan, self.width, self.height = plan, width, height
        self.with_kappa = with_kappa
        self._order = plan.recurrence.order
        self._symbol = symbol_of(plan)
        inverse = inverse_sum(plan.recurrence).formula()
        is_short = len(line_of(inverse)) <= _LONGEST_BASE
        self._base = Brackets(inverse if is_short else Ratio(ONE, Name("δ")))
        # Short labels share a column, whose width is the margin. Long ones stand on a line of
        # their own, and the margin is then 0.
        labels = [self._power(move.target * plan.frame.direction) for move in plan.moves[-12:]]
        widest = max(len(line_of(label)) for label in [*labels, term("a", plan.n)])
        self._margin = widest if widest <= width // 3 else 0
        room = width - (self._margin or 1) - len(" = ")
        self._working = Working(plan, width, room, with_kappa=with_kappa)

    def sign(self, step: Step | Assembly) -> str:
        """Return the sign of a step's equations, which is ≡ under a modulus."""
        modulus = self.plan.modulus if isinstance(step, Assembly) else self.plan.ring_modulus
        return "=" if modulus is None else "≡"

    def chain(self, step: Step | Assembly, *, hidden: bool = False) -> Formula:
        """Return a step as one chain of equations, or with `hidden` as a question."""
        label = self._label(step)
        sides, texts = [label], [unicode_text(label)]
        for side in self._working.asked(step) if hidden else self._working.sides(step):
            formula = side.abridge(side.terms, _PAGE_DIGITS)
            text = unicode_text(formula)
            if text not in (texts[0], texts[-1]):
                sides.append(formula)
            texts.append(text)
        return equal(*sides, sign=self.sign(step))

    def result(self, step: Step | Assembly) -> Formula:
        """Return a step without its working, as an equation that fits on one line."""
        return equal(self._label(step), self._outcome(step), sign=self.sign(step))

    def brief(self, step: Step | Assembly, *, hidden: bool = False) -> NotedLine:
        """Write a step's result on one line, and a note that names its coefficients."""
        start = self._start(step)
        if hidden:
            return Line(start, "?"), Line()
        if isinstance(step, Assembly) or not self.with_kappa:
            return Line(start, line_of(self._outcome(step))), Line()
        if self._order <= SHOWN_ORDER:
            names = (self.coefficient_name(k, step.exponent) for k in reversed(range(self._order)))
            listed = joined((", ", Role.NOTE), names)
            whole = Line(start, self._every_term(step).line())
            if len(whole) + 2 + len(listed) <= self.width:
                return whole, listed
        return Line(start, line_of(self._outcome(step))), self._named(step, self._order - 1)

    def question(self, step: Step | Assembly) -> list[NotedLine]:
        """Write what a step has to work out, and none of its working."""
        return self._laid_out(step, self._working.asked(step))

    def full(self, step: Step | Assembly, *, slowly: bool = False) -> list[NotedLine]:
        """Write a step with its working.

        `slowly` adds a row that takes out δ^N or, in the last step, one that applies the power.
        """
        rows = self._laid_out(step, self._working.sides(step, slowly=slowly))
        return self._with_kappas(step, rows) if self.with_kappa and isinstance(step, Step) else rows

    def _key(self, step: Step, width: int) -> list[Line]:
        """Say which κ stands at each power of δ, as in "κ₄ at δ², κ₃ at δ, κ₅ alone".

        The middle of a long list is left out. If even that does not fit, there are no lines.
        """
        top = self._order - 1
        choices: list[list[int | None]] = [[top, top - 1, None, 0], [top, None, 0]]
        if self._order <= SHOWN_ORDER:
            choices.insert(0, list(range(top, -1, -1)))
        for degrees in choices:
            lines = wrapped((self._key_entry(step, degree) for degree in degrees), width)
            if len(lines) <= max(self.height - 1, 1) and max(map(len, lines)) <= width:
                return lines
        return []

    def coefficient_name(self, degree: int, exponent: int | None) -> Line:
        """Write the coefficient of δ^degree in κ, for one power or, with None, for the n-th."""
        pairs = tuple(self.plan.kappas_in(degree, exponent or 0))
        return _in_kappas(pairs, exponent is None, is_ascii_only())

    def _key_entry(self, step: Step, degree: int | None) -> Line:
        if degree is None or degree < 0:
            return note("…,")
        name = self.coefficient_name(degree, step.exponent)
        if degree == 0:
            return Line(name, note(" alone"))
        return Line(name, note(" at "), power_of(self._symbol, degree), note(","))

    def _power(self, exponent: int) -> Formula:
        """Return (δ² + 1)¹⁶, or δ¹⁶ for a negative exponent."""
        if exponent < 0 or self._symbol == "ε":
            return Styled(raised_to(Name(self._symbol), abs(exponent)), Role.DELTA)
        return raised_to(self._base, exponent)

    def _label(self, step: Step | Assembly) -> Formula:
        return term("a", self.plan.n) if isinstance(step, Assembly) else self._power(step.exponent)

    def _start(self, step: Step | Assembly) -> Line:
        """Write a step's label, padded to the common margin, and the sign after it."""
        return Line(line_of(self._label(step)).left(self._margin), f" {self.sign(step)} ")

    def _outcome(self, step: Step | Assembly) -> Formula:
        """Return what a step comes to, shortened to fit after its label."""
        room = self.width - len(self._start(step))
        if isinstance(step, Assembly):
            return Styled(number(step.value, room), Role.A)
        return from_excerpt(step.result, self._symbol, Role.KAPPA).within(room)

    def _every_term(self, step: Step) -> LinearCombination:
        """Return a step's result with the terms that are 0 too, so that each κ has its place."""
        values = dict(step.result.terms)
        terms = [
            ScaledSymbol(values.get(k, ZERO), monomial(self._symbol, k), Role.KAPPA)
            for k in reversed(range(self._order))
        ]
        return LinearCombination(terms, len(terms))

    def _named(self, step: Step, degree: int) -> Line:
        """Write one coefficient in κ, with its value."""
        value = step.top if degree == self._order - 1 else dict(step.result.terms).get(degree, ZERO)
        text = f" {self.sign(step)} {summary_text(value, COEFFICIENT_WIDTH)}"
        return Line(self.coefficient_name(degree, step.exponent), (text, Role.KAPPA))

    def _laid_out(self, step: Step | Assembly, sides: list[Side]) -> list[NotedLine]:
        """Set the sides of a chain under one another, each after its sign."""
        label, sign = line_of(self._label(step)), Line(f" {self.sign(step)} ")
        indent = self._margin or 1
        room = self.width - indent - len(sign)
        blocks = [fitted(side.abridge, side.terms, room, self.height) for side in sides]
        texts = [" ".join(map(str, block)) for block in blocks]
        heading = [] if self._margin else [(label, Line())]
        rows: list[NotedLine] = []
        for k, (side, (first, *rest)) in enumerate(zip(sides, blocks, strict=True)):
            # With small numbers a side can repeat the label or the next side, and says nothing.
            if k + 1 < len(sides) and texts[k] in (str(label), texts[k + 1]):
                continue
            if texts[k] == str(label) and not rows:
                return [(label, side.note)]
            start = Line((Line() if heading or rows else label).left(indent), sign)
            *lines, last = [Line(start, first), *(Line(" " * len(start), line) for line in rest)]
            rows += [*((line, Line()) for line in lines), (last, side.note)]
        return heading + rows

    def _with_kappas(self, step: Step, rows: list[NotedLine]) -> list[NotedLine]:
        """Set each coefficient's κ under it or, where that is too wide, say which is which."""
        start = (self._margin or 1) + len(Line(f" {self.sign(step)} "))
        last_line = rows[-1][0]
        if self._order <= SHOWN_ORDER and str(last_line)[start:] == str(
            from_excerpt(step.result, self._symbol, Role.PLAIN).line()
        ):
            pieces = self._every_term(step).pieces()
            namers: list[Callable[[int], Line]] = [
                lambda k: self._named(step, k),
                lambda k: self.coefficient_name(k, step.exponent),
            ]
            for name in namers:
                first, *others = map(name, reversed(range(self._order)))
                labels = [first, *(Line("  ", label) for label in others)]  # Past each sign.
                above, below = columns([pieces, labels], "l" * self._order, 1)
                if start + max(len(above), len(below)) <= self.width:
                    pair = Line(last_line.cut(start), above), Line(" " * start, below)
                    return [*rows[:-1], *((line, Line()) for line in pair)]
        key = self._key(step, self.width - start)
        return [*rows, *((Line(" " * start, line), Line()) for line in key)]
