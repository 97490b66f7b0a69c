"""Whole documents, as the commands print them and as the app exports them."""

from collections.abc import Iterable, Iterator

from kappa_tui.engine.reports.formulas import formulas
from kappa_tui.engine.reports.plans import Plan
from kappa_tui.engine.reports.sharing import sharing
from kappa_tui.engine.reports.steps import steps
from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.writing.formats import latex
from kappa_tui.writing.formats.charset import ascii_only
from kappa_tui.writing.formats.lines import Line, paragraph
from kappa_tui.writing.formats.numbers import index_text
from kappa_tui.writing.formats.pages import Page, json_text
from kappa_tui.writing.formats.sheets import Block, Equation, Heading, Prose, sheet_lines
from kappa_tui.writing.formulas import formula_sheet, formulas_json
from kappa_tui.writing.rules import rule_line
from kappa_tui.writing.sharing import SHARED_FORMATS
from kappa_tui.writing.steps import Derivation, given_text

_TERMS_KEPT = 32


def _latex_text(blocks: Iterable[Block]) -> Iterator[str]:
    with ascii_only(False):  # The translation starts from Unicode, and ends in ASCII.
        yield from latex.document(latex.sheet(blocks))


def formulas_text(recurrence: Recurrence, n: int, form: str, page: Page) -> Iterable[str]:
    found = formulas(recurrence, n)
    if form == "json":
        return [json_text(formulas_json(found))]
    if form == "latex":
        return _latex_text(formula_sheet(found))
    return [page.text(sheet_lines(formula_sheet(found), page.width))]


def steps_text(plan: Plan, form: str, page: Page) -> Iterator[str]:
    if given := given_text(plan):
        yield from (
            _latex_text([Prose(given)])
            if form == "latex"
            else [page.text(paragraph(given, page.width))]
        )
        return
    if form == "latex":
        yield from _latex_text(_step_blocks(plan))
        return
    derivation = Derivation(plan, page.width, height=4)
    modulo = "" if plan.modulus is None else f", modulo {index_text(plan.modulus)}"
    rule = Line(rule_line(plan.recurrence, page.width), modulo)
    heading = [rule, derivation.bits(plan.length - 1, page.width)]
    for index, step in enumerate(steps(plan, 0, plan.length, _TERMS_KEPT)):
        yield page.text([*heading * (index == 0), Line(), *derivation.full(step)])


def _step_blocks(plan: Plan) -> Iterator[Block]:
    modulo = "" if plan.modulus is None else f", modulo {index_text(plan.modulus)}"
    yield Heading(f"Repeated squaring{modulo}")
    yield Equation([rule_line(plan.recurrence, 70)])
    derivation = Derivation(plan, 70)
    for step in steps(plan, 0, plan.length, _TERMS_KEPT):
        yield Equation(derivation.pieces(step), starts_rows="=≡")


def shared_text(recurrence: Recurrence, form: str) -> Iterator[str]:
    return SHARED_FORMATS[form](sharing(recurrence))
