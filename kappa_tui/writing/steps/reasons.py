"""The words around the steps: what each one is for, and how far the squaring has come."""

from kappa_tui.engine.arithmetic.summary import summarise
from kappa_tui.engine.reports.plans import Plan
from kappa_tui.engine.reports.steps import Assembly, Opening, Step
from kappa_tui.engine.sequences.residues import residue
from kappa_tui.engine.squaring.powering import Operation
from kappa_tui.notation.tree import Formula
from kappa_tui.writing.formats.charset import raised
from kappa_tui.writing.formats.lines import Line, Role, joined, note
from kappa_tui.writing.formats.maths.polynomials import polynomial, power_of
from kappa_tui.writing.formats.maths.symbols import monomial
from kappa_tui.writing.formats.numbers import index_text, subscripted, summary_text
from kappa_tui.writing.rules import equation
from kappa_tui.writing.steps.naming import steps_taken, symbol_of


def relation(plan: Plan, width: int) -> Formula:
    """Return the relation that reduces the N-th power of the plan's symbol."""
    name = symbol_of(plan)
    tail = polynomial(plan.frame.relation.tail, name)
    return equation(monomial(name, plan.recurrence.order), tail, width)


def comment(plan: Plan, step: Opening | Step | Assembly) -> str:
    """Say in words what a step is for."""
    name, order = symbol_of(plan), plan.recurrence.order
    if isinstance(step, Opening):
        if name == "ε":
            return "Modulo this number the rule cannot run backwards, so ε = 1/δ stands in for δ."
        if plan.exponent < 0:
            return "δ's law is the rule itself, and a power of δ is a jump back."
        return "δ's law is the rule itself, and a power of 1/δ is a jump forward."
    if isinstance(step, Assembly):
        what = "every start" if step.weights else "each exponent"
        return f"The same jump serves for {what}. Only the weights differ."
    source, exponent = index_text(step.source), index_text(step.exponent)
    match step.operation:
        case Operation.SQUARE:
            doubled = index_text(abs(step.exponent))
            return (
                f"Squaring doubles {steps_taken(step.source)} to {doubled}. "
                f"The law removes {power_of(name, order)} and above."
            )
        case Operation.PRODUCT:
            more = index_text(step.exponent - step.source)
            return f"Exponents add: a jump of {source} times one of {more} is a jump of {exponent}."
        case Operation.SHIFT if abs(step.exponent) < abs(step.source):
            return "One square too many and a step back is the shorter way here."
        case Operation.SHIFT:
            return "This power of two is part of the exponent, so one more step is taken."
    return "This jump needs no squaring."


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
