"""The working of a step, as the paper writes it.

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

from typing import NamedTuple

from kappa_tui.engine.reports.plans import Plan
from kappa_tui.engine.reports.steps import Assembly, Excerpt, Step
from kappa_tui.engine.sequences.recurrence import is_lagged
from kappa_tui.engine.squaring.powering import Operation
from kappa_tui.notation.building import power, terms_of, total
from kappa_tui.notation.tree import (
    Brackets,
    Formula,
    Joint,
    Name,
    Product,
    Signed,
    Styled,
    Words,
)
from kappa_tui.writing.formats.lines import Line, Role, note
from kappa_tui.writing.formats.maths.polynomials import (
    Abridger,
    LinearCombination,
    ScaledSymbol,
    from_excerpt,
    polynomial,
)
from kappa_tui.writing.formats.maths.symbols import (
    monomial,
    number,
    term,
)
from kappa_tui.writing.formats.maths.terminal import line_of, unicode_text
from kappa_tui.writing.formats.numbers import index_text
from kappa_tui.writing.rules import in_powers, multiplied
from kappa_tui.writing.steps.naming import steps_taken, symbol_of, times_term, weight_term


class Side(NamedTuple):
    """One side of a step's chain of equations."""

    abridge: Abridger
    """Makes the side's formula, at whatever length there is room for."""
    terms: int
    """The most terms that `abridge` can show."""
    note: Line = Line()


_UNKNOWN = Side(lambda _keep, _digits: Styled(Words("?"), Role.HEADING), 1)


def _enclosed(formula: Formula) -> Formula:
    """Put a factor in brackets, unless it is a single letter."""
    is_letter = isinstance(formula, Styled) and isinstance(formula.inside, Name)
    return formula if is_letter else Brackets(formula)


def _whole(combination: LinearCombination, remark: str = "") -> Side:
    """Return a side that is just one linear combination, with a remark to set beside it."""
    return Side(combination.formula, len(combination.terms), note(remark))


class Working:
    """Makes the sides of one plan's steps. The term itself is shortened to `room` characters.

    Without `with_kappa` nothing is named by κ. A law in a note takes up to half of `width`.
    """

    def __init__(self, plan: Plan, width: int, room: int, *, with_kappa: bool) -> None:
        self._plan, self._width, self._room = plan, width, room
        self._with_kappa = with_kappa
        self._order = plan.recurrence.order
        self._symbol = symbol_of(plan)

    def asked(self, step: Step | Assembly) -> list[Side]:
        """Return the sides of a step that is put as a question: its operation, and "?"."""
        if isinstance(step, Assembly) or step.operation is Operation.START:
            return [_UNKNOWN]
        return [self._operation(step), _UNKNOWN]

    def sides(self, step: Step | Assembly, *, slowly: bool = False) -> list[Side]:
        """Return all the sides of a step's chain that follow its label.

        `slowly` adds one that factors out δ^N or, in the last step, one that applies the power.
        """
        if isinstance(step, Assembly):
            is_applied = slowly and step.weights and step.power.count
            return (
                [self._applied(step), *self._assembly(step)] if is_applied else self._assembly(step)
            )
        result = _whole(self._polynomial(step.result, Role.KAPPA))
        if step.operation is Operation.START:
            return [result]
        if not step.excess.count:
            return [self._operation(step), result]
        expanded = _whole(self._polynomial(step.product), "multiply out")
        # If δ^N has only a number before it, factoring it out would repeat the row above.
        has_factor = step.excess.count > 1 or step.excess.terms[0][0] > 0
        factored = [self._reduction(step, substituted=False)] if slowly and has_factor else []
        return [self._operation(step), expanded, *factored, self._reduction(step), result]

    def _polynomial(self, excerpt: Excerpt, role: Role = Role.PLAIN) -> LinearCombination:
        return from_excerpt(excerpt, self._symbol, role)

    def _is_downward(self, step: Step) -> bool:
        """Tell whether the step divides by the symbol, so that the excess is below degree 0."""
        rises = (step.exponent - step.source) * self._plan.frame.direction > 0
        return step.operation is Operation.SHIFT and not rises

    def _operation(self, step: Step) -> Side:
        """Return the square, the product or the shift that a step carries out."""
        operands = [self._polynomial(each) for each in step.operands]
        shift = power(Name(self._symbol), -1 if self._is_downward(step) else 1)
        source = index_text(step.source)
        if step.operation is Operation.SQUARE:
            remark = f"square the jump of {source}"
        elif step.operation is Operation.PRODUCT:
            remark = f"jumps of {source} and {index_text(step.exponent - step.source)}"
        else:
            remark = f"times {line_of(shift)}"

        def abridge(keep: int, digits: int) -> Formula:
            factors = [_enclosed(each.formula(keep, digits)) for each in operands]
            if step.operation is Operation.SQUARE:
                return power(factors[0], 2)
            if step.operation is Operation.PRODUCT:
                return Product(factors, Joint.SPACED_DOT)
            return Product((factors[0], shift), Joint.DOT)

        return Side(abridge, max(len(each.terms) for each in operands), note(remark))

    def _reduction(self, step: Step, *, substituted: bool = True) -> Side:
        """Return the product with δ^N (or 1/δ) taken out, and then replaced if `substituted`."""
        relation, is_downward = self._plan.frame.relation, self._is_downward(step)
        replaced = monomial(self._symbol, -1 if is_downward else self._order)
        terms = relation.inverse[::-1] if is_downward else relation.tail
        substitute = polynomial(terms, self._symbol)
        excess, rest = self._polynomial(step.excess), self._polynomial(step.rest)

        def abridge(keep: int, digits: int) -> Formula:
            factor = (
                _enclosed(substitute.formula(max(keep, 2), digits)) if substituted else replaced
            )
            multiplier = excess.formula(keep, digits)
            if excess.count > 1:
                factor = Product((Brackets(multiplier), factor), Joint.DOT)
            elif isinstance(multiplier, Signed):
                factor = Signed(Product((multiplier.operand, factor), Joint.DOT))
            elif unicode_text(multiplier) != "1":
                factor = Product((multiplier, factor), Joint.DOT)
            return total([factor, *terms_of(rest.formula(keep, digits))])

        if substituted:
            remark = f"{line_of(replaced)} = {substitute.line(self._width // 2)}"
        else:
            remark = f"factor out {line_of(replaced)}"
        most = max(len(part.terms) for part in (excess, rest, substitute))
        return Side(abridge, most, note(remark))

    def _applied(self, step: Assembly) -> Side:
        """Return the last power times the first initial value."""
        last_power, start = self._polynomial(step.power, Role.KAPPA), weight_term(self._plan, 0)

        def abridge(keep: int, digits: int) -> Formula:
            return Product((Brackets(last_power.formula(keep, digits)), start), Joint.DOT)

        remark = f"{steps_taken(self._plan.exponent)} from {line_of(start)}"
        return Side(abridge, len(last_power.terms), note(remark))

    def _assembly(self, step: Assembly) -> list[Side]:
        """Return the term as a sum over the weights, then in numbers, in κs, and as one number."""
        value = Side(lambda _keep, _digits: Styled(number(step.value, self._room), Role.A), 1)
        if not step.weights:  # The rule multiplies.
            powers = in_powers(self._plan.recurrence, self._plan.n) if self._with_kappa else ()
            if not powers:
                return [value]
            return [Side(lambda keep, _digits: multiplied(powers, keep), len(powers)), value]
        sides = self._weighted(step) if step.power.count else []
        if self._with_kappa and step.count:
            sides.append(self._sorted_by_kappa(step))
        return [*sides, value]

    def _weighted(self, step: Assembly) -> list[Side]:
        """Return the sum of each coefficient times its weight, by name and then in numbers."""
        weights, count = dict(step.weights), step.power.count
        named = [
            ScaledSymbol(coefficient, weight_term(self._plan, k), Role.KAPPA)
            for k, coefficient in step.power.terms
        ]

        def filled(keep: int, digits: int) -> Formula:
            products = [times_term(c, weights[k], digits, Role.KAPPA) for k, c in step.power.terms]
            return LinearCombination(products, count).formula(keep, digits)

        remark = "each δ is a step back" if self._symbol == "δ" else "each ε is a step forward"
        sides = [_whole(LinearCombination(named, count), remark)]
        if count > 1 or named[0].coefficient.value != 1:  # Otherwise that is already the value.
            sides.append(Side(filled, len(named), note("put in the weights")))
        return sides

    def _sorted_by_kappa(self, step: Assembly) -> Side:
        """Return the term as a sum of multiples of κs, which is how the paper has it."""
        kappas = [
            ScaledSymbol(multiple, term("κ", self._plan.exponent + 1 - k))
            for k, multiple, _ in step.terms
        ]
        remark = "the paper's formula" if is_lagged(self._plan.recurrence) else "sorted by κ"
        return _whole(LinearCombination(kappas, step.count), remark)
