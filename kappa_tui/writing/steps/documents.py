"""The steps as a document that stands alone, for someone who has never seen the app."""

from collections.abc import Iterable, Iterator
from itertools import chain

from kappa_tui.engine.questions.kinds import kind_of
from kappa_tui.engine.reports.plans import Plan
from kappa_tui.engine.reports.steps import Assembly, Opening, Step, opening, steps
from kappa_tui.engine.sequences.recurrence import auxiliary
from kappa_tui.writing.formats.lines import Line, columns, paragraph
from kappa_tui.writing.formats.numbers import index_text, subscripted, summary_text
from kappa_tui.writing.formats.sheets import Block, Equation, Heading, Prose, sheet_lines
from kappa_tui.writing.rules import rule_line, start_line
from kappa_tui.writing.steps import reasons
from kappa_tui.writing.steps.board import AnyStep, unfolded
from kappa_tui.writing.steps.derivation import Derivation, symbol_of

_TERMS_KEPT = 32
_WIDTH = 70
_EXPLAINED = 12
"""Beyond this many steps, a sentence for each would only repeat itself."""


def _introduction(plan: Plan) -> Iterator[Block]:
    sequence, name = plan.recurrence, symbol_of(plan)
    modulo = "" if plan.modulus is None else f", modulo {index_text(plan.modulus)}"
    yield Heading(f"{subscripted('a', plan.n)} by repeated squaring{modulo}")
    yield Equation([rule_line(sequence, _WIDTH), Line(" with ", start_line(sequence, 56))])
    summed = "" if kind_of(sequence).linear()[0] == "a" else " for the exponents"
    first = ", ".join(
        summary_text(cell, 20)
        for cell in kind_of(auxiliary(sequence)).cells(1, min(sequence.order + 3, 8), None)
        if cell
    )
    yield Prose(
        f"κ is a helper with the same rule{summed}. After zeros it runs {first}, … from κ₁ on. "
        f"Its terms are coefficients in the powers of a symbol {name}, which has one relation:"
    )
    yield Equation([reasons.relation(plan, _WIDTH)])


def step_blocks(derivation: Derivation, step: AnyStep, *, hidden: bool = False) -> Iterator[Block]:
    """Write one step for a page that breaks its own lines."""
    plan = derivation.plan
    if isinstance(step, Opening):
        yield from (Equation([line]) for line, _ in reasons.opening_equations(plan, _WIDTH))
        grid = (
            reasons.opening_grid(derivation, step, plan.recurrence.order + 3) if step.rows else None
        )
    elif hidden:
        yield Equation([Line(" ".join(str(line).split())) for line, _ in derivation.question(step)])
        return
    else:
        grid = reasons.stairs_grid(derivation, step) if isinstance(step, Assembly) else None
    if grid and max(map(len, columns(grid.rows, grid.alignment))) <= 90:
        yield grid
    elif isinstance(step, Assembly):
        yield from (Prose(str(line)) for line in reasons.weights_lines(plan, 999))
    if not isinstance(step, Opening):
        yield Equation(derivation.pieces(step), starts_rows="=≡")
    if isinstance(step, Step) and (key := derivation.key(step, 999)):
        yield Prose(f"Its coefficients are {key[0]}.")


def _all_steps(plan: Plan) -> Iterator[AnyStep]:
    found = steps(plan, 0, plan.length, _TERMS_KEPT)
    first = next(found)  # Any refusal comes before the first line.
    return chain([opening(plan), first], found)


def _is_explained(plan: Plan, step: AnyStep) -> bool:
    return plan.length <= _EXPLAINED or not isinstance(step, Step)


def steps_sheet(plan: Plan) -> Iterator[Block]:
    if given := reasons.given_text(plan):
        yield Prose(given)
        return
    derivation, found = Derivation(plan, _WIDTH), _all_steps(plan)
    yield from _introduction(plan)
    for step in found:
        yield from [Prose(reasons.comment(plan, step))] * _is_explained(plan, step)
        yield from step_blocks(derivation, step)
        if isinstance(step, Opening):
            yield Equation([reasons.progress(plan, -1, _WIDTH)])


def steps_lines(plan: Plan, width: int) -> Iterator[Iterable[Line]]:
    """Yield the lines of one step at a time."""
    if given := reasons.given_text(plan):
        yield paragraph(given, width)
        return
    derivation, found = Derivation(plan, width), _all_steps(plan)
    yield sheet_lines(_introduction(plan), width)
    for step in found:
        words = paragraph(reasons.comment(plan, step), width) * (not isinstance(step, Step))
        yield [Line(), *words, *[Line()] * bool(words), *unfolded(derivation, step)]
        if isinstance(step, Opening):
            yield [Line(), reasons.progress(plan, -1, width)]
