"""Why the method works, in the current numbers: the opening step, and the weights of the last."""

from itertools import islice

from gmpy2 import mpz

from kappa_tui.engine.arithmetic.summary import ZERO, Summary, summarise
from kappa_tui.engine.questions.kinds import kind_of
from kappa_tui.engine.reports.plans import Plan
from kappa_tui.engine.reports.steps import Assembly, Opening, Step
from kappa_tui.engine.sequences.generating import numerator
from kappa_tui.engine.sequences.recurrence import Recurrence, count_word, is_lagged, lags
from kappa_tui.engine.sequences.residues import residue
from kappa_tui.engine.squaring.powering import Operation
from kappa_tui.writing.formats.charset import lowered, raised
from kappa_tui.writing.formats.lines import Line, Role, joined, paragraph
from kappa_tui.writing.formats.numbers import index_text, subscripted, summary_text
from kappa_tui.writing.formats.polynomials import (
    bracketed,
    filled_in,
    linear,
    polynomial,
    power_of,
)
from kappa_tui.writing.formats.sheets import Grid
from kappa_tui.writing.rules import equation, inverse_sum, symbol
from kappa_tui.writing.steps.derivation import Derivation, symbol_of

_CELL = 14


def _note(text: str) -> Line:
    return Line((text, Role.NOTE))


def _number(value: Summary, role: Role = Role.KAPPA) -> Line:
    return Line((summary_text(value, _CELL), role))


def relation(plan: Plan, width: int) -> Line:
    name = symbol_of(plan)
    tail = polynomial(plan.frame.relation.tail, name)
    return equation(power_of(name, plan.recurrence.order), tail, width)


def _base(plan: Plan) -> Line:
    return (
        power_of("ε", 1)
        if symbol_of(plan) == "ε"
        else Line("(", inverse_sum(plan.recurrence).line(28), ")")
    )


def opening_equations(plan: Plan, width: int, *, slowly: bool = False) -> list[tuple[Line, Line]]:
    """Show that multiplying by 1/δ is a step of the rule, first for δ and then for any power."""
    sequence, name = plan.recurrence, symbol_of(plan)
    if name == "ε":
        return [(relation(plan, width), _note("the rule itself, with ε for one step"))]
    raised_once = polynomial(reversed(lags(sequence)), "δ").line(28)
    first = (
        Line(power_of("δ", 1), "·", _base(plan), " = ", raised_once, " = 1"),
        Line(_note("since "), relation(plan, 40).muted()),
    )
    c = [Line((f"c{lowered(k)}", Role.KAPPA)) for k in range(min(sequence.order, 6))]
    if sequence.order > 5:
        return [first]

    def moved(k: int) -> Line:
        parts = linear(
            [(sequence.coefficients[k], c[0]), *[(mpz(1), each) for each in c[k + 1 : k + 2]]]
        )
        return joined(
            " ", bracketed(parts.pieces(), needed=parts.count > 1 or str(parts.line())[0] == "−")
        )

    falling = range(sequence.order - 1, -1, -1)
    before = joined(" + ", (Line(c[k], power_of("δ", k)) for k in falling))
    after = joined(" + ", (Line(moved(k), power_of("δ", k)) for k in falling))
    left = Line("(", before, ")·", _base(plan))
    dropped = joined(" + ", (Line(c[k], power_of("δ", k - 1)) for k in falling[:-1]))
    middle = Line("  = ", dropped, " + ", c[0], "·", _base(plan))
    if slowly and sequence.order > 1 and max(len(left), len(middle), len(after) + 4) <= width:
        return [
            first,
            (Line(), Line()),
            (left, _note("the cs are any numbers")),
            (middle, _note(f"each δ·{_base(plan)} is 1")),
            (Line("  = ", after), _note("sort by powers of δ")),
        ]
    if len(whole := Line(left, " = ", after)) <= width:
        return [first, (whole, _note("each δ drops a power"))]
    fits = max(len(left), len(after) + 4) <= width
    return [first, *[(left, _note("each δ drops a power")), (Line("  = ", after), Line())] * fits]


def opening_grid(derivation: Derivation, step: Opening, count: int) -> Grid:
    """Set `count` of the first powers under their κs, each beside the step of the rule it made."""
    plan, name = derivation.plan, symbol_of(derivation.plan)
    gap = len(step.degrees) // 2 if len(step.degrees) < plan.recurrence.order else None

    def row(label: Line, cells: list[Line], note: Line) -> list[Line]:
        return [
            label,
            *cells[:gap],
            *[Line(("⋯", Role.NOTE)), *cells[gap or 0 :]] * (gap is not None),
            note,
        ]

    def head(k: int) -> Line:
        named = derivation.coefficient_name(k, None)
        return Line(named, _note(" at " if k else " alone"), power_of(name, k))

    heads = list(map(head, step.degrees))
    rows = [row(Line(_base(plan), "ⁿ"), heads, Line())]
    first = min(
        max(plan.recurrence.order + 2 - count - step.rows[0][0], 0), max(len(step.rows) - count, 0)
    )
    for at in range(first, min(first + count, len(step.rows))):
        exponent, values = step.rows[at]
        made = _rule_at(plan, step, at) if at else Line()
        rows.append(row(_note(f"n = {exponent}"), list(map(_number, values)), made))
    return Grid(rows, "l" + "r" * (len(rows[0]) - 2) + "l")


def _rule_at(plan: Plan, step: Opening, at: int) -> Line:
    """Write the constant of a row as the rule makes it from the row above."""
    sequence, exponent, above = plan.recurrence, step.rows[at][0], step.rows[at - 1][1]
    if symbol_of(plan) == "ε":
        return Line()
    named = linear((w, Line(subscripted("κ", exponent + 1 - u))) for u, w in lags(sequence)).line(
        26
    )
    pairs = [
        (summarise(sequence.coefficients[0]), above[-1]),
        *((summarise(mpz(1)), value) for value in above[-2:-1]),
    ]
    filled = filled_in([pair for pair in pairs if pair[0].sign], _CELL).line()
    sign = "=" if plan.ring_modulus is None else "≡"
    rule = f" = {named}" * is_lagged(sequence)
    return _note(f"{subscripted('κ', exponent + 1)}{rule} {sign} {filled}")


def _weight(sequence: Recurrence, k: int, with_values: bool) -> list[Line]:
    """Write P_k = α_k − Σ A_u α_{k−u}: what the stairs before it leave to be made up."""
    pairs = [(mpz(1), k), *((-weight, k - u) for u, weight in lags(sequence) if u <= k)]
    named = linear((w, Line((f"α{lowered(j)}", Role.A))) for w, j in pairs).line(26)
    filled = filled_in([(summarise(w), summarise(sequence.alpha[j])) for w, j in pairs], _CELL)
    values = Line(("= ", Role.NOTE), _note(str(filled.line(26)))) if k and with_values else Line()
    return [
        named,
        values,
        Line(("= ", Role.NOTE), _number(summarise(numerator(sequence)[k]), Role.HEADING)),
    ]


def stairs_grid(derivation: Derivation, step: Assembly, *, with_values: bool = True) -> Grid | None:
    """Build α from the shifted κs. Each row ends in that κ at this n, and where it was found."""
    plan, sequence = derivation.plan, derivation.plan.recurrence
    if not step.stairs or not step.terms:
        return None
    order, blank = sequence.order, Line()
    starts = [_note(index_text(sequence.offset + k)) for k in range(order)]
    at_n = _note(f" n = {index_text(plan.n)}")
    rows = [[_note("weight"), blank, blank, _note("   stair"), _note("at n ="), *starts, at_n]]
    for k in range(order):
        stair = [*[_number(ZERO, Role.NOTE)] * k, *map(_number, step.stairs[: order - k])]
        here = Line(
            " ",
            (subscripted("κ", plan.exponent + 1 - k), Role.KAPPA),
            f" {derivation.sign(step)} ",
            _number(step.kappas[k]),
        )
        rows.append(
            [
                *_weight(sequence, k, with_values),
                Line(_note("of "), symbol("κ", 1 - k - sequence.offset)),
                blank,
                *stair,
                here,
            ]
        )
    alpha = [_number(summarise(value), Role.A) for value in sequence.alpha]
    rows.append([_note("added"), blank, blank, Line("   ", symbol("a")), blank, *alpha, blank])
    return Grid(rows, "lllll" + "r" * order + "l")


def weights_lines(plan: Plan, width: int) -> list[Line]:
    """Say where the weights come from, where there is no room to show it."""
    lines = []
    for base, part in islice(kind_of(plan.recurrence).parts().items(), 3):
        first, weights = (
            ", ".join(summary_text(summarise(v), _CELL) for v in values[:5])
            + ", …" * (part.order > 5)
            for values in (part.alpha, numerator(part))
        )
        whose = (
            "α is"
            if base is None
            else f"The exponent of {summary_text(summarise(base), _CELL)} starts"
        )
        how = (
            "its first value and its rises"
            if is_lagged(part)
            else "what the rule leaves of each value"
        )
        kappas = ", ".join(subscripted("κ", plan.exponent + 1 - k) for k in range(2))
        whom = f", for {kappas}{' and so on' * (part.order > 2)}" * (part.order > 1)
        lines += paragraph(f"{whose} {first}. The weights are {how}: {weights}{whom}.", width)
    return lines


def comment(plan: Plan, step: Opening | Step | Assembly) -> str:
    """Say in words what a step is for."""
    name, order = symbol_of(plan), plan.recurrence.order
    neighbours = f"{count_word(order)} neighbouring κs" if order > 1 else "κ"
    if isinstance(step, Opening):
        back = " Multiplying by δ is a step back." * (plan.exponent < 0)
        lacking = "Modulo this number δ does not exist, so ε = 1/δ stands in. " * (name == "ε")
        return (
            f"{lacking}One multiplication is one step of the rule, on {neighbours}.{back} "
            "A squaring doubles the number of steps taken."
        )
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
    """Write the exponent as a sum of powers of two, and tick those that step `index` has used."""
    parts, used, before = plan.summands, plan.used(index), plan.used(index - 1)

    def piece(k: int) -> Line:
        size = abs(parts[k])
        text = str(size) if size < 2**20 and len(parts) > 1 else f"2{raised(size.bit_length() - 1)}"
        role = Role.MARK if before <= k < used else Role.GOOD if k < used else Role.PLAIN
        return Line(
            ("− " if parts[k] < 0 else "+ ") * (k > 0),
            (text + " ✓" * (k < (used if done else before)), role),
        )

    distance = index_text(abs(plan.exponent))
    offset = plan.recurrence.offset
    start = Line(
        f"{distance} {'back' if plan.exponent < 0 else 'on'} from n = {index_text(offset)}: "
        if offset or plan.exponent < 0
        else "",
        f"{distance} = ",
    )
    start = start if len(start) < width // 2 else Line(f"{distance} = ")
    for count in range(min(len(parts), width // 4), 0, -1):
        first = min(max(used - 1 - count // 2, 0), len(parts) - count)
        shown = [*[_note("⋯")] * (first > 0), *map(piece, range(first, first + count))]
        more = [_note(f"+ ⋯ ({used:,} of {len(parts):,} used)")] * (first + count < len(parts))
        if len(line := Line(start, joined(" ", shown + more))) <= width:
            return line
    return Line(start, _note(f"{len(parts):,} powers of two" if parts else "0"))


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
