"""The steps as a document that stands alone, for someone who has never seen the app."""

from collections.abc import Iterable, Iterator
from itertools import chain

from kappa_tui.engine.reports.plans import Plan
from kappa_tui.engine.reports.steps import SHOWN_ORDER, Assembly, Opening, Step, opening, steps
from kappa_tui.writing.formats.blocks import (
    Block,
    Equation,
    Grid,
    Heading,
    Prose,
    Statement,
    block_lines,
)
from kappa_tui.writing.formats.latex.documents import latex_text
from kappa_tui.writing.formats.lines import Line, note, paragraph
from kappa_tui.writing.formats.maths.polynomials import power_of
from kappa_tui.writing.formats.maths.terminal import line_of
from kappa_tui.writing.formats.notes import listed
from kappa_tui.writing.formats.numbers import index_text, subscripted
from kappa_tui.writing.formats.pages import Page
from kappa_tui.writing.rules import rule_with_start
from kappa_tui.writing.steps import reasons
from kappa_tui.writing.steps.derivation import Derivation
from kappa_tui.writing.steps.naming import symbol_of
from kappa_tui.writing.steps.opening import ALL_PARTS, argument, kappa_text, opening_grid
from kappa_tui.writing.steps.screen import AnyStep, unfolded
from kappa_tui.writing.steps.weights import weights_grid, weights_heading, weights_lines

_TERMS_KEPT = 32
_WIDTH = 70
_WIDEST_GRID = 90
_UNWRAPPED = 999
"""A width at which a sentence stays on one line."""
_EXPLAINED = 12
"""Beyond this many steps, a sentence for each would only repeat itself."""


def _introduction(plan: Plan) -> Iterator[Block]:
    modulo = "" if plan.modulus is None else f", modulo {index_text(plan.modulus)}"
    yield Heading(f"{subscripted('a', plan.n)} by repeated squaring{modulo}")
    yield Equation(rule_with_start(plan.recurrence, _WIDTH, 56))


def step_blocks(derivation: Derivation, step: AnyStep) -> Iterator[Block]:
    """Yield the blocks of one step, with its working."""
    plan = derivation.plan
    if isinstance(step, Opening):
        yield from opening_blocks(derivation, step)
    elif isinstance(step, Assembly):
        weights = weights_grid(derivation, step)
        if weights is not None and _fits_the_page(weights):
            yield Prose(weights_heading(plan))
            yield weights
        else:
            yield from (Prose(str(line)) for line in weights_lines(plan, _UNWRAPPED))
        yield Equation(derivation.chain(step), aligned=True)
    else:
        yield Equation(derivation.chain(step), aligned=True)
        if derivation.with_kappa:
            yield Prose(_coefficients_text(derivation, step))


def _coefficients_text(derivation: Derivation, step: Step) -> str:
    """Say which κ each coefficient of a step's result is. A long list loses its middle."""
    top = derivation.plan.recurrence.order - 1
    degrees = range(top, -1, -1) if top < SHOWN_ORDER else (top, top - 1, 0)
    names = [str(derivation.coefficient_name(degree, step.exponent)) for degree in degrees]
    *others, constant = names
    if not others:
        return f"This number is {constant}."
    if top >= SHOWN_ORDER:
        others.append("so on")
    symbol = symbol_of(derivation.plan)
    if top == 1:
        return f"The coefficient of {symbol} is {others[0]}, and the constant is {constant}."
    highest = power_of(symbol, top)
    return (
        f"From {highest} down to {symbol}, the coefficients are {listed(others)}. "
        f"The constant is {constant}."
    )


def opening_blocks(
    derivation: Derivation, step: Opening, *, hidden: bool = False, parts: int = ALL_PARTS
) -> Iterator[Block]:
    """Yield the argument for δ's law, and the first powers.

    `hidden` leaves out every number. Only the first `parts` of the argument are given.
    """
    plan = derivation.plan
    shown = argument(plan, () if hidden else step.terms, parts)
    rows = [[line_of(each.equation), note(each.words)] for part in shown for each in part]
    if _fits_the_page(table := Grid(rows, "ll")):
        yield table
    else:
        for reason in chain.from_iterable(shown):
            yield Equation(reason.equation)
            yield Prose(f"({reason.words})")
    if derivation.with_kappa and not hidden:
        yield Prose(kappa_text(plan))
        if step.rows:
            powers = opening_grid(derivation, step, plan.recurrence.order + 3)
            if _fits_the_page(powers):
                yield powers


def _fits_the_page(grid: Grid) -> bool:
    return max(map(len, grid.lines())) <= _WIDEST_GRID


def _all_steps(plan: Plan) -> Iterator[AnyStep]:
    remaining = steps(plan, 0, plan.length, _TERMS_KEPT)
    first = next(remaining)  # Any refusal comes before the first line.
    return chain([opening(plan), first], remaining)


def _is_explained(plan: Plan, step: AnyStep) -> bool:
    return plan.length <= _EXPLAINED or not isinstance(step, Step)


def document_blocks(plan: Plan) -> Iterator[Block]:
    """Yield the introduction and all the steps as blocks, for LaTeX to lay out."""
    if given := reasons.given_text(plan):
        yield Prose(given)
        return
    derivation, all_steps = Derivation(plan, _WIDTH), _all_steps(plan)
    yield from _introduction(plan)
    for step in all_steps:
        if _is_explained(plan, step):
            yield Prose(reasons.comment(plan, step))
        yield from step_blocks(derivation, step)
        if isinstance(step, Opening):
            yield Statement(str(reasons.progress(plan, -1, _WIDTH)))


def steps_lines(plan: Plan, width: int) -> Iterator[Iterable[Line]]:
    """Yield the lines of one step at a time."""
    if given := reasons.given_text(plan):
        yield paragraph(given, width)
        return
    derivation, all_steps = Derivation(plan, width), _all_steps(plan)
    yield block_lines(_introduction(plan), width)
    for step in all_steps:
        lines = [Line()]
        if not isinstance(step, Step):
            lines += [*paragraph(reasons.comment(plan, step), width), Line()]
        yield lines + unfolded(derivation, step)
        if isinstance(step, Opening):
            yield [Line(), reasons.progress(plan, -1, width)]


def steps_text(plan: Plan, form: str, page: Page) -> Iterator[str]:
    """Write all the steps in the form "latex" or "text"."""
    if form == "latex":
        return latex_text(document_blocks(plan))
    return map(page.text, steps_lines(plan, page.width))
