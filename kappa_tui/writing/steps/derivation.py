"""The squaring, written as the paper writes it.

Each step is a chain of equations. For N = 3, where δ³ = 1 − δ and 1/δ = δ² + 1, one of them is:

    (δ² + 1)²                     its label, which is the power that it reaches
    = (δ² + 1)²                   the operation on earlier results
    = δ⁴ + 2δ² + 1                that multiplied out
    = δ·(1 − δ) + 2δ² + 1         the reduction, which replaces δ³
    = δ² + δ + 1                  the result

A side that only repeats its neighbour, as the second does here, is left out. In the reduction, the
excess is what multiplies δ^N, and the rest is what needs no replacing. A shift is a step that
multiplies by δ or by 1/δ alone. The last step applies the last power to the first initial value,
which gives the term.
"""

from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

from kappa_tui.engine.arithmetic.summary import ZERO, Summary
from kappa_tui.engine.basics.numbers import Number
from kappa_tui.engine.reports.plans import Plan
from kappa_tui.engine.reports.steps import SHOWN_ORDER, Assembly, Excerpt, Step
from kappa_tui.engine.sequences.recurrence import is_lagged
from kappa_tui.engine.squaring.powering import Operation
from kappa_tui.notation.building import ONE, equal, power, terms_of, total
from kappa_tui.notation.tree import (
    Brackets,
    Formula,
    Joint,
    Name,
    Product,
    Ratio,
    Signed,
    Styled,
    Words,
)
from kappa_tui.writing.formats.charset import is_ascii_only
from kappa_tui.writing.formats.lines import Line, Role, columns, joined, note, wrapped
from kappa_tui.writing.formats.maths.polynomials import (
    COEFFICIENT_WIDTH,
    Abridger,
    LinearCombination,
    ScaledSymbol,
    fitted,
    from_excerpt,
    linear,
    polynomial,
    power_of,
)
from kappa_tui.writing.formats.maths.symbols import (
    general_term,
    monomial,
    number,
    operand,
    raised_to,
    term,
)
from kappa_tui.writing.formats.maths.terminal import line_of, unicode_text
from kappa_tui.writing.formats.numbers import index_text, summary_text
from kappa_tui.writing.rules import in_powers, inverse_sum, multiplied

NotedLine = tuple[Line, Line]
"""A line, and a note to set beside it, which may be empty."""
_LONGEST_BASE = 16
"""A longer polynomial for 1/δ is just called 1/δ."""
_PAGE_DIGITS = 60


class _Side(NamedTuple):
    """One side of a step's chain of equations."""

    abridge: Abridger
    """Makes the side's formula, at whatever length there is room for."""
    terms: int
    """The most terms that `abridge` can show."""
    note: Line = Line()


_UNKNOWN = _Side(lambda _keep, _digits: Styled(Words("?"), Role.HEADING), 1)


def symbol_of(plan: Plan) -> str:
    """Return the letter whose powers a plan takes: δ, or ε = 1/δ where δ does not exist."""
    return "δ" if plan.frame.direction < 0 else "ε"


def weight_term(plan: Plan, degree: int) -> Formula:
    """Return the term that a power of the plan's symbol leads to from the start: a₋₂ for δ².

    Before an irregular start, the rule run backwards need not give the sequence's own terms. The
    letter is then w, for weight.
    """
    steps_on = degree * plan.frame.direction
    letter = "w" if plan.has_irregular_start and steps_on < 0 else "a"
    return term(letter, plan.recurrence.offset + steps_on)


def steps_taken(exponent: int) -> str:
    """Say how far a power of 1/δ goes.

    >>> steps_taken(13), steps_taken(-1)
    ('13 steps forward', '1 step back')
    """
    noun = "step" if abs(exponent) == 1 else "steps"
    return f"{index_text(abs(exponent))} {noun} {'back' if exponent < 0 else 'forward'}"


def times_term(
    factor: Summary, value: Summary, digits: int, role: Role = Role.PLAIN
) -> ScaledSymbol:
    """Return a product such as 41·(−2), of a `factor` in `role` and the `value` of a term."""
    return ScaledSymbol(factor, Styled(operand(value, digits), Role.A), role, joint=Joint.DOT)


def enclosed(formula: Formula) -> Formula:
    """Put a factor in brackets, unless it is a single letter."""
    is_letter = isinstance(formula, Styled) and isinstance(formula.inside, Name)
    return formula if is_letter else Brackets(formula)


def _whole(combination: LinearCombination, remark: str = "") -> _Side:
    """Return a side that is just one linear combination, with a remark to set beside it."""
    return _Side(combination.formula, len(combination.terms), note(remark))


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

    def sign(self, step: Step | Assembly) -> str:
        """Return the sign of a step's equations, which is ≡ under a modulus."""
        modulus = self.plan.modulus if isinstance(step, Assembly) else self.plan.ring_modulus
        return "=" if modulus is None else "≡"

    def chain(self, step: Step | Assembly, *, hidden: bool = False) -> Formula:
        """Return a step as one chain of equations, or with `hidden` as a question."""
        label = self._label(step)
        sides, texts = [label], [unicode_text(label)]
        for side in self._asked(step) if hidden else self._sides(step):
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
        return self._laid_out(step, self._asked(step))

    def full(self, step: Step | Assembly, *, slowly: bool = False) -> list[NotedLine]:
        """Write a step with its working.

        `slowly` adds a row that takes out δ^N or, in the last step, one that applies the power.
        """
        sides = self._sides(step)
        if isinstance(step, Assembly):
            if slowly and step.weights and step.power.count:
                sides.insert(0, self._applied(step))
            return self._laid_out(step, sides)
        if slowly and step.excess.count and step.operation is not Operation.START:
            sides.insert(2, self._reduction(step, substituted=False))
        rows = self._laid_out(step, sides)
        return self._with_kappas(step, rows) if self.with_kappa else rows

    def key(self, step: Step, width: int) -> list[Line]:
        """Say which κ stands at each power of δ, as in "κ₄ at δ², κ₃ at δ, κ₅ alone".

        The middle of a long list is left out. If even that does not fit, there are no lines.
        """
        if not self.with_kappa:
            return []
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
        return self._polynomial(step.result, Role.KAPPA).within(room)

    def _polynomial(self, excerpt: Excerpt, role: Role = Role.PLAIN) -> LinearCombination:
        return from_excerpt(excerpt, self._symbol, role)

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

    def _laid_out(self, step: Step | Assembly, sides: list[_Side]) -> list[NotedLine]:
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
            self._polynomial(step.result).line()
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
        key = self.key(step, self.width - start)
        return [*rows, *((Line(" " * start, line), Line()) for line in key)]

    def _asked(self, step: Step | Assembly) -> list[_Side]:
        """Return the sides of a step that is put as a question: its operation, and "?"."""
        if isinstance(step, Assembly) or step.operation is Operation.START:
            return [_UNKNOWN]
        return [self._operation(step), _UNKNOWN]

    def _sides(self, step: Step | Assembly) -> list[_Side]:
        """Return all the sides of a step's chain that follow its label."""
        if isinstance(step, Assembly):
            return self._assembly(step)
        result = _whole(self._polynomial(step.result, Role.KAPPA))
        if step.operation is Operation.START:
            return [result]
        if not step.excess.count:
            return [self._operation(step), result]
        expanded = _whole(self._polynomial(step.product), "multiply out")
        return [self._operation(step), expanded, self._reduction(step), result]

    def _is_downward(self, step: Step) -> bool:
        """Tell whether the step divides by the symbol, so that the excess is below degree 0."""
        rises = (step.exponent - step.source) * self.plan.frame.direction > 0
        return step.operation is Operation.SHIFT and not rises

    def _operation(self, step: Step) -> _Side:
        """Return the square, the product or the shift that a step carries out."""
        operands = [self._polynomial(each) for each in step.operands]
        shift = power(Name(self._symbol), -1 if self._is_downward(step) else 1)
        source = index_text(step.source)
        if step.operation is Operation.SQUARE:
            remark = f"square power {source}"
        elif step.operation is Operation.PRODUCT:
            remark = f"powers {source} + {index_text(step.exponent - step.source)}"
        else:
            remark = f"times {line_of(shift)}"

        def abridge(keep: int, digits: int) -> Formula:
            factors = [enclosed(each.formula(keep, digits)) for each in operands]
            if step.operation is Operation.SQUARE:
                return power(factors[0], 2)
            if step.operation is Operation.PRODUCT:
                return Product(factors, Joint.SPACED_DOT)
            return Product((factors[0], shift), Joint.DOT)

        return _Side(abridge, max(len(each.terms) for each in operands), note(remark))

    def _reduction(self, step: Step, *, substituted: bool = True) -> _Side:
        """Return the product with δ^N (or 1/δ) taken out, and then replaced if `substituted`."""
        relation, is_downward = self.plan.frame.relation, self._is_downward(step)
        replaced = monomial(self._symbol, -1 if is_downward else self._order)
        terms = relation.inverse[::-1] if is_downward else relation.tail
        substitute = polynomial(terms, self._symbol)
        excess, rest = self._polynomial(step.excess), self._polynomial(step.rest)

        def abridge(keep: int, digits: int) -> Formula:
            factor = enclosed(substitute.formula(max(keep, 2), digits)) if substituted else replaced
            multiplier = excess.formula(keep, digits)
            if excess.count > 1:
                factor = Product((Brackets(multiplier), factor), Joint.DOT)
            elif isinstance(multiplier, Signed):
                factor = Signed(Product((multiplier.operand, factor), Joint.DOT))
            elif unicode_text(multiplier) != "1":
                factor = Product((multiplier, factor), Joint.DOT)
            return total([factor, *terms_of(rest.formula(keep, digits))])

        if substituted:
            remark = f"{line_of(replaced)} = {substitute.line(self.width // 2)}"
        else:
            remark = f"take out {line_of(replaced)}"
        most = max(len(part.terms) for part in (excess, rest, substitute))
        return _Side(abridge, most, note(remark))

    def _applied(self, step: Assembly) -> _Side:
        """Return the last power times the first initial value."""
        last_power, start = self._polynomial(step.power, Role.KAPPA), weight_term(self.plan, 0)

        def abridge(keep: int, digits: int) -> Formula:
            return Product((Brackets(last_power.formula(keep, digits)), start), Joint.DOT)

        remark = f"{steps_taken(self.plan.exponent)} from {line_of(start)}"
        return _Side(abridge, len(last_power.terms), note(remark))

    def _assembly(self, step: Assembly) -> list[_Side]:
        """Return the term as a sum over the weights, then in numbers, in κs, and as one number."""
        room = self.width - (self._margin or 1) - len(" = ")
        value = _Side(lambda _keep, _digits: Styled(number(step.value, room), Role.A), 1)
        if not step.weights:  # The rule multiplies.
            powers = in_powers(self.plan.recurrence, self.plan.n) if self.with_kappa else ()
            if not powers:
                return [value]
            return [_Side(lambda keep, _digits: multiplied(powers, keep), len(powers)), value]
        sides = self._weighted(step) if step.power.count else []
        if self.with_kappa and step.count:
            sides.append(self._sorted_by_kappa(step))
        return [*sides, value]

    def _weighted(self, step: Assembly) -> list[_Side]:
        """Return the sum of each coefficient times its weight, by name and then in numbers."""
        weights, count = dict(step.weights), step.power.count
        named = [
            ScaledSymbol(coefficient, weight_term(self.plan, k), Role.KAPPA)
            for k, coefficient in step.power.terms
        ]

        def filled(keep: int, digits: int) -> Formula:
            products = [times_term(c, weights[k], digits, Role.KAPPA) for k, c in step.power.terms]
            return LinearCombination(products, count).formula(keep, digits)

        remark = "each δ is a step back" if self._symbol == "δ" else "each ε is a step forward"
        sides = [_whole(LinearCombination(named, count), remark)]
        if count > 1 or named[0].coefficient.value != 1:  # Otherwise that is already the value.
            sides.append(_Side(filled, len(named), note("put in the weights")))
        return sides

    def _sorted_by_kappa(self, step: Assembly) -> _Side:
        """Return the term as a sum of multiples of κs, which is how the paper has it."""
        kappas = [
            ScaledSymbol(multiple, term("κ", self.plan.exponent + 1 - k))
            for k, multiple, _ in step.terms
        ]
        remark = "the paper's formula" if is_lagged(self.plan.recurrence) else "sorted by κ"
        return _whole(LinearCombination(kappas, step.count), remark)
