"""Why the method works, in the current numbers: the opening step, and the weights of the last.

The last step writes the sequence as a weighted sum of shifted copies of κ, which the screen calls
stairs. Stair k starts with k zeros and then a 1. For N = 3 and the initial values 0, 1, 2:

    weight 0 × stair 0    1  1  1
    weight 1 × stair 1    0  1  1
    weight 1 × stair 2    0  0  1
    added                 0  1  2

The stairs form a triangle, so exactly one weighted sum of them has the initial values. That sum
obeys the rule too, and so it is the sequence. The weights are the coefficients of the numerator P
of the generating function.
"""

from itertools import islice
from typing import NamedTuple

from gmpy2 import mpz

from kappa_tui.engine.arithmetic.summary import ZERO, Summary, summarise
from kappa_tui.engine.basics.numbers import Number
from kappa_tui.engine.questions.kinds import kind_of
from kappa_tui.engine.reports.plans import Plan
from kappa_tui.engine.reports.steps import Assembly, Opening, Step
from kappa_tui.engine.sequences.generating import numerator
from kappa_tui.engine.sequences.recurrence import Recurrence, count_word, is_lagged, lags
from kappa_tui.engine.sequences.residues import residue
from kappa_tui.engine.squaring.powering import Operation
from kappa_tui.notation.building import ONE, N, equal, product, total
from kappa_tui.notation.tree import Brackets, Formula, Joint, Power, Product, Styled
from kappa_tui.writing.formats.blocks import Grid
from kappa_tui.writing.formats.charset import raised
from kappa_tui.writing.formats.lines import Line, Role, joined, note, paragraph
from kappa_tui.writing.formats.maths.polynomials import filled_in, linear, polynomial, power_of
from kappa_tui.writing.formats.maths.symbols import monomial, term
from kappa_tui.writing.formats.maths.terminal import line_of
from kappa_tui.writing.formats.numbers import index_text, subscripted, summary_text
from kappa_tui.writing.rules import equation, inverse_sum, symbol
from kappa_tui.writing.steps.derivation import Derivation, NotedLine, symbol_of

_CELL = 14
"""The width of a number in a grid."""
_LARGEST_WRITTEN_OUT = 5
"""Up to this order, the opening multiplies out a general polynomial."""


def _number(value: Summary, role: Role = Role.KAPPA) -> Line:
    return Line((summary_text(value, _CELL), role))


def relation(plan: Plan, width: int) -> Formula:
    """Return the relation that reduces the N-th power of the plan's symbol."""
    name = symbol_of(plan)
    tail = polynomial(plan.frame.relation.tail, name)
    return equation(monomial(name, plan.recurrence.order), tail, width)


def _base(plan: Plan) -> Formula:
    """Return 1/δ, whose powers the plan takes: a polynomial in δ, or ε."""
    if symbol_of(plan) == "ε":
        return monomial("ε")
    return Brackets(inverse_sum(plan.recurrence).within(28))


def _inverse_identity(plan: Plan, width: int) -> Formula:
    """Return the equation which shows that δ times the base is 1, shortened to fit `width`."""
    times_delta = Product((monomial("δ"), _base(plan)), Joint.DOT)
    room = width - len(line_of(times_delta)) - len(" =  = 1")
    expanded = polynomial(reversed(lags(plan.recurrence)), "δ").within(min(room, 28))
    return equal(times_delta, expanded, ONE)


class _GeneralStep(NamedTuple):
    """A polynomial with any coefficients c, times 1/δ, in three equal forms."""

    asked: Formula
    expanded: Formula
    collected: Formula


def _general_step(plan: Plan) -> _GeneralStep:
    sequence = plan.recurrence
    c = [Styled(term("c", k), Role.KAPPA) for k in range(sequence.order)]
    degrees = range(sequence.order - 1, -1, -1)

    def at(coefficient: Formula, degree: int) -> Formula:
        return product(coefficient, monomial("δ", degree), joint=Joint.NONE)

    def new_coefficient(k: int) -> Formula:
        pairs: list[tuple[Number, Formula]] = [(sequence.coefficients[k], c[0])]
        if k + 1 < sequence.order:
            pairs.append((mpz(1), c[k + 1]))
        parts = linear(pairs)
        needs_brackets = parts.count > 1 or sequence.coefficients[k] < 0
        return Brackets(parts.formula()) if needs_brackets else parts.formula()

    general = Brackets(total(at(c[k], k) for k in degrees))
    lowered_terms = [at(c[k], k - 1) for k in degrees[:-1]]
    return _GeneralStep(
        asked=Product((general, _base(plan)), Joint.DOT),
        expanded=total([*lowered_terms, Product((c[0], _base(plan)), Joint.DOT)]),
        collected=total(at(new_coefficient(k), k) for k in degrees),
    )


def opening_formulas(plan: Plan, width: int) -> list[Formula]:
    """Show that multiplying by 1/δ is a step of the rule, first for δ and then for any power."""
    if symbol_of(plan) == "ε":
        return [relation(plan, width)]
    if plan.recurrence.order > _LARGEST_WRITTEN_OUT:
        return [_inverse_identity(plan, width)]
    step = _general_step(plan)
    return [_inverse_identity(plan, width), equal(step.asked, step.collected)]


def opening_equations(plan: Plan, width: int, *, slowly: bool = False) -> list[NotedLine]:
    """Write as much of `opening_formulas` as fits, with notes. `slowly` adds a middle row."""
    if symbol_of(plan) == "ε":
        return [(line_of(relation(plan, width)), note("the rule itself, with ε for one step"))]
    first = line_of(_inverse_identity(plan, width)), note(f"since {line_of(relation(plan, 40))}")
    order = plan.recurrence.order
    if order > _LARGEST_WRITTEN_OUT:
        return [first]
    asked, expanded, collected = map(line_of, _general_step(plan))
    middle, last = Line("  = ", expanded), Line("  = ", collected)
    if slowly and order > 1 and max(len(asked), len(middle), len(last)) <= width:
        return [
            first,
            (Line(), Line()),
            (asked, note("the cs are any numbers")),
            (middle, note(f"each δ·{line_of(_base(plan))} is 1")),
            (last, note("sort by powers of δ")),
        ]
    why = note("each δ drops a power")
    if len(whole := Line(asked, " = ", collected)) <= width:
        return [first, (whole, why)]
    if max(len(asked), len(last)) <= width:
        return [first, (asked, why), (last, Line())]
    return [first]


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


def _weight(sequence: Recurrence, k: int, with_values: bool) -> list[Line]:
    """Write the weight P_k = α_k − Σ A_u α_{k−u} as three cells: in symbols, in numbers, its value.

    It is what the stairs before the k-th leave to be made up. Without `with_values`, the middle
    cell is empty.
    """
    pairs = [(mpz(1), k), *((-weight, k - u) for u, weight in lags(sequence) if u <= k)]
    named = linear((weight, term("α", j)) for weight, j in pairs).line(26)
    values = Line()
    if k and with_values:
        numbers = [(summarise(weight), summarise(sequence.alpha[j])) for weight, j in pairs]
        values = Line(note("= "), filled_in(numbers, _CELL).line(26).muted())
    result = _number(summarise(numerator(sequence)[k]), Role.HEADING)
    return [named, values, Line(note("= "), result)]


def stairs_grid(derivation: Derivation, step: Assembly, *, with_values: bool = True) -> Grid | None:
    """Build α from the stairs, with a row for each: its weight, its start, and its value at n.

    Return None if N is too large for such a table, or the term is no sum of κs.
    """
    plan, sequence = derivation.plan, derivation.plan.recurrence
    if not step.stairs or not step.terms:
        return None
    order, blank = sequence.order, Line()
    starts = [note(index_text(sequence.offset + k)) for k in range(order)]
    at_n = note(f" n = {index_text(plan.n)}")
    rows = [[note("weight"), blank, blank, note("   stair"), note("at n ="), *starts, at_n]]
    for k in range(order):
        name = Line(note("of "), symbol("κ", 1 - k - sequence.offset))
        stair = [*[_number(ZERO, Role.NOTE)] * k, *map(_number, step.stairs[: order - k])]
        kappa = line_of(term("κ", plan.exponent + 1 - k))
        here = Line(" ", kappa, f" {derivation.sign(step)} ", _number(step.kappas[k]))
        rows.append([*_weight(sequence, k, with_values), name, blank, *stair, here])
    alpha = [_number(summarise(value), Role.A) for value in sequence.alpha]
    rows.append([note("added"), blank, blank, Line("   ", symbol("a")), blank, *alpha, blank])
    return Grid(rows, "lllll" + "r" * order + "l")


def _first_five(values: tuple[Number, ...]) -> str:
    listed = ", ".join(summary_text(summarise(value), _CELL) for value in values[:5])
    return f"{listed}, …" if len(values) > 5 else listed


def weights_lines(plan: Plan, width: int) -> list[Line]:
    """Say where the weights come from, where there is no room to show it."""
    lines = []
    for base, part in islice(kind_of(plan.recurrence).parts().items(), 3):
        subject = "α is"
        if base is not None:
            subject = f"The exponent of {summary_text(summarise(base), _CELL)} starts"
        how = "what the rule leaves of each value"
        if is_lagged(part):
            how = "its first value and its rises"
        weights = _first_five(numerator(part))
        if part.order > 1:
            weights += ", for " + ", ".join(subscripted("κ", plan.exponent + k) for k in (1, 0))
        if part.order > 2:
            weights += " and so on"
        text = f"{subject} {_first_five(part.alpha)}. The weights are {how}: {weights}."
        lines += paragraph(text, width)
    return lines


def comment(plan: Plan, step: Opening | Step | Assembly) -> str:
    """Say in words what a step is for."""
    name, order = symbol_of(plan), plan.recurrence.order
    neighbours = f"{count_word(order)} neighbouring κs" if order > 1 else "κ"
    if isinstance(step, Opening):
        text = f"One multiplication is one step of the rule, on {neighbours}."
        if name == "ε":
            text = f"Modulo this number δ does not exist, so ε = 1/δ stands in. {text}"
        if plan.exponent < 0:
            text += " Multiplying by δ is a step back."
        return f"{text} A squaring doubles the number of steps taken."
    if isinstance(step, Assembly):
        what = "the sequence" if step.terms else "each exponent"
        return (
            "A sum of multiples of κs obeys the rule too. With these weights it starts as "
            f"{what} does, so the two agree for ever."
        )
    source, exponent = index_text(step.source), index_text(step.exponent)
    match step.operation:
        case Operation.SQUARE:
            return (
                f"Squaring goes from {source} to {exponent} steps of the rule at once. "
                f"Bringing {power_of(name, order)} down leaves {neighbours} again."
            )
        case Operation.PRODUCT:
            more = index_text(step.exponent - step.source)
            return (
                f"Exponents add: power {source} times the earlier power {more} is power {exponent}."
            )
        case Operation.SHIFT if abs(step.exponent) < abs(step.source):
            return "One square too many and a step back is the shorter way here."
        case Operation.SHIFT:
            return "This power of two is part of the exponent, so one more step is taken."
    return "This power needs no squaring."


def progress(plan: Plan, index: int, width: int, *, done: bool = True) -> Line:
    """Write the exponent as a sum of powers of two, and tick those that step `index` has used.

    An example is "13 = 8 ✓ + 4 ✓ + 1". Until that step is `done`, its own powers are marked and not
    ticked. A sum that is too wide shows only the powers around the current one.
    """
    parts, used, before = plan.summands, plan.used(index), plan.used(index - 1)
    ticked = used if done else before

    def piece(k: int) -> Line:
        size = abs(parts[k])
        text = str(size) if size < 2**20 and len(parts) > 1 else f"2{raised(size.bit_length() - 1)}"
        if k < ticked:
            text += " ✓"
        role = Role.PLAIN
        if k < used:
            role = Role.MARK if k >= before else Role.GOOD
        sign = "− " if parts[k] < 0 else "+ "
        return Line(sign if k else "", (text, role))

    distance, offset = index_text(abs(plan.exponent)), plan.recurrence.offset
    start = Line(f"{distance} = ")
    if offset or plan.exponent < 0:
        direction = "back" if plan.exponent < 0 else "on"
        longer = Line(f"{distance} {direction} from n = {index_text(offset)}: ", start)
        start = longer if len(longer) < width // 2 else start
    for count in range(min(len(parts), width // 4), 0, -1):
        first = min(max(used - 1 - count // 2, 0), len(parts) - count)
        shown = list(map(piece, range(first, first + count)))
        if first > 0:
            shown.insert(0, note("⋯"))
        if first + count < len(parts):
            shown.append(note(f"+ ⋯ ({used:,} of {len(parts):,} used)"))
        if len(line := Line(start, joined(" ", shown))) <= width:
            return line
    return Line(start, note(f"{len(parts):,} powers of two" if parts else "0"))


def given_text(plan: Plan) -> str | None:
    """Say why there are no steps to an irregular term. Return None for any other term."""
    if plan.takeover is None:
        return None
    value = plan.recurrence.alpha[0]
    if plan.modulus is not None:
        value = residue(value, plan.modulus)
    return (
        f"{subscripted('a', plan.n)} = {summary_text(summarise(value), 40)} is given, and needs no "
        f"squaring. The rule takes over from the values at n = {index_text(plan.takeover)}."
    )
