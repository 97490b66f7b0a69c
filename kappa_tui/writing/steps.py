"""The squaring, written as the paper writes it."""

from collections.abc import Callable

from kappa_tui.engine.arithmetic.summary import summarise
from kappa_tui.engine.basics.numbers import exact
from kappa_tui.engine.reports.plans import Order, Plan
from kappa_tui.engine.reports.steps import Assembly, Excerpt, Step
from kappa_tui.engine.sequences.recurrence import is_lagged
from kappa_tui.engine.sequences.residues import residue
from kappa_tui.engine.squaring.powering import Operation
from kappa_tui.writing.formats.charset import lowered, raised
from kappa_tui.writing.formats.lines import Line, Role, annotated
from kappa_tui.writing.formats.numbers import index_text, subscripted, summary_text, superscripted
from kappa_tui.writing.formats.polynomials import (
    COEFFICIENT_WIDTH,
    Sum,
    Term,
    bracketed,
    filled_in,
    fitted,
    from_excerpt,
    linear,
    polynomial,
    power_of,
)
from kappa_tui.writing.rules import in_powers, inverse_sum

Writer = Callable[[int, int], list[Line]]
"""Gives the pieces of an expression, with a number of terms to keep and of digits to show."""


class Derivation:
    """Writes the steps of one plan at one width. A long expression takes up to `height` lines."""

    def __init__(self, plan: Plan, width: int, height: int = 2) -> None:
        self.plan, self.width, self.height = plan, width, height
        self._order = plan.recurrence.order
        self._symbol = "δ" if plan.frame.direction < 0 else "ε"
        # Short labels share a column. Long ones stand on a line of their own.
        labels = [self.power(move.target * plan.frame.direction) for move in plan.moves[-12:]]
        widest = max(len(label) for label in [*labels, self._term_label()])
        self._margin = widest if widest <= width // 3 else 0

    def power(self, exponent: int) -> Line:
        """Write (δ² + 1)¹⁶, or δ¹⁶ for a negative exponent."""
        if exponent < 0 or self._symbol == "ε":
            return Line((superscripted(self._symbol, abs(exponent)), Role.DELTA))
        base = inverse_sum(self.plan.recurrence).line()
        return Line("(", base if len(base) <= 16 else "1/δ", superscripted(")", exponent))

    def bits(self, index: int, width: int) -> Line:
        """Write the exponent in binary, with the bit that step `index` deals with in brackets."""
        size = abs(self.plan.exponent)
        digits, position = f"{size:b}", self._bit(index)
        digits = digits.zfill((position or 0) + 1)
        start = Line(f"{index_text(size)} = ")
        end = Line((" in binary" if len(digits) < 24 else f" ({len(digits):,} bits)", Role.NOTE))
        room = max(width - len(start) - len(end) - len(Line("……[]")), 4)
        at = len(digits) - 1 - (position or 0)
        first = max(min(at - room // 2, len(digits) - room), 0)
        last = first + room
        middle = Line(digits[first:last])
        if position is not None:
            middle = Line(digits[first:at], (f"[{digits[at]}]", Role.MARK), digits[at + 1 : last])
        return Line(start, "…" * (first > 0), middle, "…" * (last < len(digits)), end)

    def _bit(self, index: int) -> int | None:
        if index == self.plan.length - 1:
            return None
        move = self.plan.moves[index + self.plan.skipped]
        if self.plan.order is Order.LEFT_TO_RIGHT:
            return self.plan.exponent.bit_length() - move.target.bit_length()
        reached = move.target if move.operation is Operation.SQUARE else move.target - move.source
        return max(reached.bit_length() - 1, 0)

    def brief(self, step: Step | Assembly) -> Line:
        """Write a step's result on one line."""
        if isinstance(step, Assembly):
            start = Line(self._term_label().left(self._margin), f" {self._sign(step)} ")
            return Line(start, (summary_text(step.value, self.width - len(start)), Role.A))
        start = Line(self.power(step.exponent).left(self._margin), f" {self._sign(step)} ")
        result, note = self._sum(step.result, marked=True), self._kappa(step)
        if len(line := Line(start, result.line())) + 2 + len(note) <= self.width:
            return annotated([line], note, self.width)[0]
        return Line(start, result.line(self.width - len(start)))

    def full(self, step: Step | Assembly) -> list[Line]:
        """Write a step with its working."""
        label, rows = self._rows(step)
        lines = [] if self._margin else [label]
        indent = self._margin or 1
        room = self.width - indent - len(Line(f" {self._sign(step)} "))
        written = [(fitted(write, terms, room, self.height), note) for write, terms, note in rows]
        texts = [str(label), *(" ".join(map(str, block)) for block, _ in written)]
        for index, ((first, *rest), note) in enumerate(written, 1):
            # With small numbers a row can repeat the label or the next row, and says nothing.
            if index < len(written) and texts[index] in (texts[0], texts[index + 1]):
                continue
            if texts[index] == texts[0] and len(lines) == (not self._margin):
                return annotated([label], note, self.width)
            start = Line((Line() if lines else label).left(indent), f" {self._sign(step)} ")
            block = [Line(start, first), *(Line(" " * len(start), line) for line in rest)]
            lines += annotated(block, note, self.width)
        return lines

    def pieces(self, step: Step | Assembly) -> list[Line]:
        """Write a step as one chain of equations, for a page that breaks its own lines."""
        label, rows = self._rows(step)
        chain, previous = [label], str(label)
        for write, terms, _ in rows:
            first, *rest = write(terms, 60)
            if (text := " ".join(map(str, [first, *rest]))) not in (previous, str(label)):
                chain += [Line(f"{self._sign(step)} ", first), *rest]
            previous = text
        return chain

    def _rows(self, step: Step | Assembly) -> tuple[Line, list[tuple[Writer, int, Line]]]:
        if isinstance(step, Assembly):
            return self._term_label(), self._assembly(step)
        return self.power(step.exponent), self._working(step)

    def _sign(self, step: Step | Assembly) -> str:
        modulus = self.plan.modulus if isinstance(step, Assembly) else self.plan.ring_modulus
        return "=" if modulus is None else "≡"

    def comment(self, step: Step | Assembly) -> str:
        """Say in words what a step is for."""
        if isinstance(step, Assembly):
            return "The last power holds all that the term needs. The weights come from α."
        top = power_of(self._symbol, self._order - 1)
        picked = f" The coefficient of {top} gives a κ." if self._order > 1 else ""
        relation = f"{self._symbol}'s relation keeps the degree below {self._order}."
        match step.operation:
            case Operation.SQUARE:
                return f"Squaring doubles the exponent, and {relation}{picked}"
            case Operation.PRODUCT:
                return f"Each further 1 in the binary form multiplies in an earlier square.{picked}"
            case Operation.SHIFT if abs(step.exponent) < abs(step.source):
                return f"One square too many and a step back is the shorter way here.{picked}"
            case Operation.SHIFT:
                return f"This bit is 1, so the exponent grows by one: a mere shift.{picked}"
        return f"This power needs no squaring.{picked}"

    def _term_label(self) -> Line:
        return Line((subscripted("a", self.plan.n), Role.A))

    def _sum(self, excerpt: Excerpt, *, marked: bool = False) -> Sum:
        return from_excerpt(excerpt, self._symbol, self._order - 1 if marked else None)

    def _kappa(self, step: Step) -> Line:
        """Name the top coefficient: A_N κ_n of a power of 1/δ, and κ_{n−N+2} of a power of ε."""
        in_delta = self._symbol == "δ"
        name = subscripted("κ", step.exponent if in_delta else step.exponent - self._order + 2)
        factor = self.plan.recurrence.coefficients[-1] if in_delta else exact(1)
        named = linear([(factor, Line((name, Role.KAPPA)))]).line()
        value = summary_text(step.top, COEFFICIENT_WIDTH)
        return Line(named, (f" {self._sign(step)} {value}", Role.KAPPA))

    def _working(self, step: Step) -> list[tuple[Writer, int, Line]]:
        result = self._sum(step.result, marked=True)
        last = (result.pieces, len(result.terms), self._kappa(step))
        if step.operation is Operation.START:
            return [last]
        product = self._sum(step.product)
        rows = [self._operation(step), (product.pieces, len(product.terms), _note("multiply out"))]
        if not step.excess.count:
            return [rows[0], last]
        return [*rows, self._reduction(step), last]

    def _downward(self, step: Step) -> bool:
        """Tell whether the step multiplies by 1/x, so that the excess is below degree 0."""
        rises = (step.exponent - step.source) * self.plan.frame.direction > 0
        return step.operation is Operation.SHIFT and not rises

    def _operation(self, step: Step) -> tuple[Writer, int, Line]:
        sums = [self._sum(operand) for operand in step.operands]
        if step.operation is Operation.SQUARE:
            after, note = raised(2), "square"
        elif step.operation is Operation.PRODUCT:
            after, note = "", f"times power {index_text(step.exponent - step.source)}"
        else:
            factor = self._symbol + raised(-1) * self._downward(step)
            after, note = f"·{factor}", f"times {factor}"

        def write(keep: int, digits: int) -> list[Line]:
            first, *others = (bracketed(part.pieces(keep, digits), after) for part in sums)
            return first + [
                piece for other in others for piece in (Line("· ", other[0]), *other[1:])
            ]

        return write, max(len(part.terms) for part in sums), _note(note)

    def _reduction(self, step: Step) -> tuple[Writer, int, Line]:
        relation, downward = self.plan.frame.relation, self._downward(step)
        replaced = power_of(self._symbol, -1 if downward else self._order)
        substitute = polynomial(relation.inverse[::-1] if downward else relation.tail, self._symbol)
        excess, rest = self._sum(step.excess), self._sum(step.rest)

        def write(keep: int, digits: int) -> list[Line]:
            pieces = bracketed(excess.pieces(keep, digits), needed=excess.count > 1)
            factor = bracketed(substitute.pieces(max(keep, 2), digits))
            head = [] if [str(piece) for piece in pieces] == ["1"] else pieces
            pieces = [*head[:-1], Line(*head[-1:], "·" * bool(head), factor[0]), *factor[1:]]
            return pieces + (rest.pieces(keep, digits, continues=True) if rest.count else [])

        rule = Line(replaced, " = ", substitute.line(self.width // 2)).muted()
        return write, max(len(part.terms) for part in (excess, rest, substitute)), rule

    def _assembly(self, step: Assembly) -> list[tuple[Writer, int, Line]]:
        lagged = is_lagged(self.plan.recurrence)
        named = Sum(
            [Term(weight, self._coefficient_name(k)) for k, weight, _ in step.terms], step.count
        )

        def filled(keep: int, digits: int) -> list[Line]:
            pairs = [(weight, c) for _, weight, c in step.terms]
            return filled_in(pairs, digits, step.count).pieces(keep, digits)

        def value(_keep: int, _digits: int) -> list[Line]:
            return [Line((summary_text(step.value, self.width - (self._margin or 1) - 3), Role.A))]

        if powers := in_powers(self.plan.recurrence, self.plan.n):
            return [
                (
                    lambda keep, _: powers[:keep] + [Line("· ⋯")] * (keep < len(powers)),
                    len(powers),
                    Line(),
                ),
                (value, 1, Line()),
            ]
        source = "all in the last power" if lagged else f"cₖ: coefficient of {self._symbol}ᵏ"
        rows = [
            (named.pieces, len(named.terms), _note(source)),
            (filled, len(named.terms), _note(self._places(step) if lagged else "")),
            (value, 1, Line()),
        ]
        if step.count == 1 and step.terms[0][1].value in (1, -1):
            return [rows[0], (value, 1, rows[1][2])]  # Filled in, it is already the value.
        return rows if step.count else rows[2:]

    def _places(self, step: Assembly) -> str:
        names = [str(power_of("δ", k)) or "1" for k, _, _ in step.terms]
        return (
            f"coefficient{'s' * (len(names) > 1)} of {', '.join(names)}" if step.count <= 4 else ""
        )

    def _coefficient_name(self, degree: int) -> Line:
        if not is_lagged(self.plan.recurrence):
            return Line((f"c{lowered(degree)}", Role.KAPPA))
        index = self.plan.exponent + 1 - (-degree % self._order)
        return Line((subscripted("κ", index), Role.KAPPA))


def _note(text: str) -> Line:
    return Line((text, Role.NOTE))


def given_text(plan: Plan) -> str | None:
    """Say why there are no steps to an irregular term."""
    if plan.takeover is None:
        return None
    value = plan.recurrence.alpha[0]
    shown = summary_text(
        summarise(value if plan.modulus is None else residue(value, plan.modulus)), 40
    )
    return (
        f"{subscripted('a', plan.n)} = {shown} is given, and needs no squaring. "
        f"The rule takes over from the values at n = {index_text(plan.takeover)}."
    )
