"""The opening step, which derives δ's law and the base from the rule.

δ means one step back. For N = 3 the argument is:

    δ·aₙ = aₙ₋₁                        the meaning of δ
    aₙ = aₙ₋₁ + aₙ₋₃ = (δ + δ³)·aₙ     the rule, written with δ
    δ + δ³ = 1                         the law, since that holds at every n
    δ·(δ² + 1) = 1                     so the base δ² + 1 is one step forward

Where there is room, each claim is first tried on the sequence's own terms. A table of the first
powers of the base then shows that their coefficients are terms of κ.
"""

from collections.abc import Sequence
from typing import NamedTuple

from gmpy2 import mpz

from kappa_tui.engine.arithmetic.summary import Summary, summarise
from kappa_tui.engine.questions.kinds import kind_of
from kappa_tui.engine.reports.plans import Plan
from kappa_tui.engine.reports.steps import Opening, Step
from kappa_tui.engine.sequences.recurrence import count_word, is_lagged, lags
from kappa_tui.notation.building import ONE, N, equal
from kappa_tui.notation.tree import Brackets, Formula, Joint, Power, Product, Styled
from kappa_tui.writing.formats.blocks import Grid
from kappa_tui.writing.formats.lines import Line, Role, joined, note, with_notes
from kappa_tui.writing.formats.maths.polynomials import (
    LinearCombination,
    ScaledSymbol,
    filled_in,
    from_excerpt,
    indexed,
    linear,
    polynomial,
    power_of,
)
from kappa_tui.writing.formats.maths.symbols import general_term, monomial, number, term
from kappa_tui.writing.formats.maths.terminal import line_of
from kappa_tui.writing.formats.numbers import subscripted, summary_text
from kappa_tui.writing.rules import inverse_sum
from kappa_tui.writing.steps.derivation import Derivation
from kappa_tui.writing.steps.naming import symbol_of, times_term
from kappa_tui.writing.steps.reasons import relation

ALL_PARTS = 3
"""The number of parts in the argument."""
_CELL = 14
"""The width of a number."""
_SUM = 28
"""The width of a sum, of which an equation has up to three."""


class Reason(NamedTuple):
    """One equation of the argument, and the words that go beside it."""

    equation: Formula
    words: str


def argument(
    plan: Plan, terms: Sequence[Summary] = (), parts: int = ALL_PARTS
) -> list[list[Reason]]:
    """Return the argument in its three parts: the meaning of δ, its law, and the base.

    Given the Opening's `terms`, it starts from those numbers. Only the first `parts` are returned.
    """
    if symbol_of(plan) == "ε":
        return _argument_for_epsilon(plan)[:parts]
    return [_meaning(plan, terms), _law(plan, terms), _step_forward(plan, terms)][:parts]


def argument_lines(
    plan: Plan, terms: Sequence[Summary], width: int, room: int, parts: int = ALL_PARTS
) -> list[Line]:
    """Write the fullest form of the `argument` that fits in `room` lines, or else the shortest."""
    for shown_terms, is_spaced in ((terms, True), (terms, False), ((), True), ((), False)):
        rows: list[tuple[Line, Line]] = []
        for part in argument(plan, shown_terms, parts):
            if rows and is_spaced:
                rows.append((Line(), Line()))
            rows += [(line_of(reason.equation), note(reason.words)) for reason in part]
        lines = with_notes([row for row in rows if len(row[0]) <= width], width)
        if shown_terms and len(listed := _listed(plan, shown_terms)) <= width:
            lines = [listed, Line(), *lines] if is_spaced else [listed, *lines]
        if len(lines) <= room:
            break
    return lines


def _listed(plan: Plan, terms: Sequence[Summary]) -> Line:
    """Write a₀ = 4   a₁ = 9   …, for the terms that the argument uses."""
    indexed_terms = enumerate(terms, plan.recurrence.offset)
    return joined("   ", (line_of(equal(term("a", n), _value(each))) for n, each in indexed_terms))


def _value(summary: Summary) -> Formula:
    return Styled(number(summary, _CELL), Role.A)


def _times(left: Formula, right: Formula) -> Formula:
    return Product((left, right), Joint.DOT)


def _letter(plan: Plan) -> str:
    """Return the name of what obeys the rule by adding: a, or under a product rule an exponent."""
    return "a" if kind_of(plan.recurrence).is_c_finite else "b"


def _meaning_words(plan: Plan, words: str) -> str:
    return words if _letter(plan) == "a" else f"{words}, in any exponent b"


def _base(plan: Plan) -> Formula:
    """Return 1/δ, whose powers the plan takes: a polynomial in δ, or ε."""
    if symbol_of(plan) == "ε":
        return monomial("ε")
    return Brackets(inverse_sum(plan.recurrence).within(_SUM))


def _meaning(plan: Plan, terms: Sequence[Summary]) -> list[Reason]:
    """Say what δ does: to the first term that the rule gives, or without `terms` to any term."""
    order, offset, letter = plan.recurrence.order, plan.recurrence.offset, _letter(plan)
    if not terms:
        moved = equal(_times(monomial("δ"), general_term(letter)), general_term(letter, -1))
        return [Reason(moved, _meaning_words(plan, "δ means one step back"))]

    def back(count: int) -> Formula:
        start = _times(monomial("δ", count), term("a", offset + order))
        return equal(start, term("a", offset + order - count), _value(terms[order - count]))

    reasons = [Reason(back(1), "δ means one step back")]
    if order > 1:
        words = f"{power_of('δ', order)} means {count_word(order)} steps back"
        reasons.append(Reason(back(order), words))
    return reasons


def _law(plan: Plan, terms: Sequence[Summary]) -> list[Reason]:
    """Write the rule with δ, and read the law off it."""
    sequence, letter = plan.recurrence, _letter(plan)
    in_delta = polynomial(lags(sequence), "δ").within(_SUM)
    if terms:
        n = sequence.offset + sequence.order
        made = term("a", n)
        sources = indexed(lags(sequence), lambda lag: term("a", n - lag))
    else:
        made = general_term(letter)
        sources = indexed(lags(sequence), lambda lag: general_term(letter, -lag))
    rule = equal(made, sources.within(_SUM), _times(Brackets(in_delta), made))
    return [
        Reason(rule, "the rule, written with δ"),
        Reason(equal(ONE, in_delta), "as it holds for any term"),
        Reason(relation(plan, 2 * _SUM), "rearranged: δ's law"),
    ]


def _step_forward(plan: Plan, terms: Sequence[Summary]) -> list[Reason]:
    """Show that the base undoes δ and, given `terms`, that it leads from one to the next."""
    sequence, base = plan.recurrence, _base(plan)
    in_delta = polynomial(lags(sequence), "δ").within(_SUM)
    undone = equal(_times(monomial("δ"), base), in_delta, ONE)
    name = inverse_sum(sequence).line(_SUM)
    if not terms:
        return [Reason(undone, f"so {name} is one step forward")]
    order, n = sequence.order, sequence.offset + sequence.order
    furthest_first = lags(sequence)[::-1]
    named = indexed(furthest_first, lambda lag: term("a", n + 1 - lag))
    products = [
        times_term(summarise(factor), terms[order + 1 - lag], _CELL)
        for lag, factor in furthest_first
    ]
    forward = equal(
        _times(base, term("a", n)),
        named.within(_SUM),
        LinearCombination(products, len(products)).within(_SUM),
        term("a", n + 1),
    )
    return [Reason(undone, f"{name} undoes a step back"), Reason(forward, "one step forward")]


def tried_on_terms(plan: Plan, step: Step, terms: Sequence[Summary]) -> Formula | None:
    """Apply the jump of two steps to the last initial value, given the Opening's `terms`.

    Return None for any other step, or if there are no terms.
    """
    if step.exponent != 2 or not terms or not step.result.count or symbol_of(plan) == "ε":
        return None
    last, offset = plan.recurrence.order - 1, plan.recurrence.offset
    jump = from_excerpt(step.result, "δ", Role.KAPPA).within(_SUM)
    named = [ScaledSymbol(factor, term("a", offset + last - k)) for k, factor in step.result.terms]
    products = [times_term(factor, terms[last - k], _CELL) for k, factor in step.result.terms]
    return equal(
        _times(Brackets(jump), term("a", offset + last)),
        LinearCombination(named, step.result.count).within(_SUM),
        LinearCombination(products, step.result.count).within(_SUM),
        _value(terms[last + 2]),
        term("a", offset + last + 2),
    )


def _argument_for_epsilon(plan: Plan) -> list[list[Reason]]:
    """Return the argument where δ does not exist. ε is the base, so it has only two parts."""
    letter = _letter(plan)
    moved = equal(_times(monomial("ε"), general_term(letter)), general_term(letter, 1))
    return [
        [Reason(moved, _meaning_words(plan, "ε means one step forward"))],
        [Reason(relation(plan, 2 * _SUM), "the rule, written with ε")],
    ]


def kappa_text(plan: Plan) -> str:
    """Say which sequence κ is, and where it turns up in the powers."""
    if is_lagged(plan.recurrence) and symbol_of(plan) == "δ":
        order = plan.recurrence.order
        first, top = subscripted("κ", 1 - order), power_of("δ", order - 1)
        return f"κ obeys the rule from {first} = 1, then zeros. So κₙ is the {top} part."
    return "κ obeys the rule from zeros, then κ₁ = 1. Each part is a sum of κs."


def _number(value: Summary) -> Line:
    return Line((summary_text(value, _CELL), Role.KAPPA))


def opening_grid(derivation: Derivation, step: Opening, count: int) -> Grid:
    """Tabulate `count` of the first powers of 1/δ, with a row for each.

    A row has the exponent, the coefficients under the κs that they are, and a last cell that shows
    how the rule made the constant from the row above.
    """
    plan = derivation.plan
    order = plan.recurrence.order

    def row(label: Line, cells: list[Line], remark: Line) -> list[Line]:
        if len(step.degrees) < order:  # The middle degrees are left out.
            cells.insert(len(cells) // 2, note("⋯"))
        return [label, *cells, remark]

    def heading(k: int) -> Line:
        where = Line(note(" at "), power_of(symbol_of(plan), k)) if k else note(" alone")
        return Line(derivation.coefficient_name(k, None), where)

    rows = [row(line_of(Power(_base(plan), N)), list(map(heading, step.degrees)), Line())]
    # The rows should end at power N + 1, by when the rule has really added something.
    wanted = order + 2 - count - step.rows[0][0]
    first = max(min(wanted, len(step.rows) - count), 0)
    for at in range(first, min(first + count, len(step.rows))):
        exponent, values = step.rows[at]
        made = _rule_at(plan, step, at) if at else Line()
        rows.append(row(note(f"n = {exponent}"), list(map(_number, values)), made))
    return Grid(rows, "l" + "r" * (len(rows[0]) - 2) + "l")


def _rule_at(plan: Plan, step: Opening, at: int) -> Line:
    """Write how the constant in row `at` of the opening comes from the row above it.

    Multiplying by 1/δ makes the new constant A₁ times the old one, plus the old coefficient of δ.
    """
    if symbol_of(plan) == "ε":
        return Line()
    sequence, exponent, above = plan.recurrence, step.rows[at][0], step.rows[at - 1][1]
    pairs = [(summarise(sequence.coefficients[0]), above[-1])]
    if len(above) > 1:
        pairs.append((summarise(mpz(1)), above[-2]))
    filled = filled_in([pair for pair in pairs if pair[0].sign], _CELL).line()
    text = subscripted("κ", exponent + 1)
    if is_lagged(sequence):
        named = linear((weight, term("κ", exponent + 1 - lag)) for lag, weight in lags(sequence))
        text += f" = {named.line(26)}"
    return note(f"{text} {'=' if plan.ring_modulus is None else '≡'} {filled}")
