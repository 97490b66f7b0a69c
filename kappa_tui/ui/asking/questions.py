"""The offers that answer a question about the present sequence."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from kappa_tui.engine.algebra.convergence.results import Behaviour
from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.questions.columns import AnyColumn, Cell, Column, cells
from kappa_tui.engine.questions.direct_columns.outcomes import Obstacle
from kappa_tui.engine.questions.search.columns import search
from kappa_tui.engine.questions.search.occurrences import Target
from kappa_tui.engine.questions.small_terms import check_start
from kappa_tui.engine.sequences.definitions import defined
from kappa_tui.jobs.tasks.user_columns import remark_on
from kappa_tui.reading.columns.questions import read_any_column, read_column
from kappa_tui.reading.convergence.questions import known_limit, limit_report
from kappa_tui.reading.grammar.typesetting import formula_in
from kappa_tui.reading.proving.judging import judge
from kappa_tui.ui.asking.first_terms import sequence_lines, terms_line
from kappa_tui.ui.asking.offers import SHOW_TABLE, Intent, Offer, Question
from kappa_tui.ui.state import without
from kappa_tui.writing.convergence.limits import tendency
from kappa_tui.writing.convergence.sheet import limit_sheet
from kappa_tui.writing.formats.blocks import Prose, block_lines
from kappa_tui.writing.formats.lines import Line, Role, columns, paragraph
from kappa_tui.writing.formats.maths.terminal import line_of
from kappa_tui.writing.formats.notes import sentence
from kappa_tui.writing.formats.numbers import has_more_digits, index_text, subscripted
from kappa_tui.writing.proofs.headlines import headline, short_verdict
from kappa_tui.writing.proofs.sheet import proof_sheet
from kappa_tui.writing.rules import rule_line
from kappa_tui.writing.search import indices_text, reach_text
from kappa_tui.writing.table.cells import cell_text, obstacle_text
from kappa_tui.writing.table.remarks import remark_wording

_PREVIEWED_ROWS = 5
_SEARCH_SECONDS = 10
_SIZES = {
    (1, False): "larger",
    (1, True): "so large",
    (-1, False): "smaller",
    (-1, True): "so small",
}
"""What a search asks of a term, by the side of the value and whether the value itself counts."""


def _with(texts: tuple[str, ...], new: str, replaced: str | None) -> tuple[str, ...]:
    """Return the texts with `new` in place of `replaced` or else at the end, and no repeats."""
    if replaced not in texts:
        return tuple(dict.fromkeys([*texts, new]))
    return tuple(dict.fromkeys(new if text == replaced else text for text in texts))


def removal(question: Question) -> Iterator[Offer]:
    """Offer to remove the column or the claim that is in the line, or that is being edited."""
    state, text = question.state, question.replaces or question.text
    if text in (*state.columns, *state.claims):
        noun = "column" if text in state.columns else "claim"
        shown = Line((text, Role.NOTE))
        yield Offer(f"remove the {noun}", shown, state=without(state, text), shortcut="ctrl+d")


def column(question: Question, text: str) -> Iterator[Offer]:
    """Offer an expression as a column, as a plot, and as the sequence to explore.

    The first offer comes without its cells at first, so that it can be taken before they are ready.
    """
    state, width = question.state, question.width
    read = read_any_column(state.definition, text)
    added = replace(state, columns=_with(state.columns, text, question.replaces))
    action = "add the column"
    if text in state.columns or question.replaces in state.columns:
        action = "keep the column" if added == state else "replace the column"
    heading = Line((str(line_of(formula_in(read.formula))), Role.DELTA))
    offer = Offer(action, heading, state=added, command=SHOW_TABLE, notices=read.notes)
    yield offer
    values = cells(read, state.n, _PREVIEWED_ROWS, state.modulus)
    answer = Line((cell_text(values[0], 30), Role.DELTA), f" at n = {index_text(state.n)}")
    details = [*_grid(heading.shortened(width - 24), values, state.n), Line()]
    yield replace(offer, answer=answer, details=list(details))
    others = tuple(each for each in state.columns if each not in (text, question.replaces))
    if remark := remark_wording(remark_on(state.definition, text, others, question.is_plain)):
        details += paragraph(f"✓ {remark.sentence}. That is proved.", width, Role.GOOD)
        offer = replace(offer, notices=(*offer.notices, f"✓ {remark.sentence}"))
    may_settle = not remark and state.modulus is None
    if may_settle and (known := known_limit(state.definition, text)):
        details += paragraph(f"✓ As n grows, it {tendency(known)}.", width, Role.GOOD)
    for n, cell in enumerate(values, state.n):
        if isinstance(cell, Obstacle):
            details += paragraph(sentence(obstacle_text("it", n, cell)), width)
            break
    details += _column_notes(read, width)
    yield replace(offer, answer=answer, details=details)
    yield Offer("add and plot it", Line(), details, added, "plot('columns')", notices=read.notes)
    if not isinstance(read, Column):
        return
    with suppress(KappaError):  # A quotient is no sequence with a rule.
        check_start(read.sequence, state.modulus)
        chosen = replace(without(state, question.replaces), definition=defined(read.sequence))
        yield Offer(
            "open as the sequence",
            terms_line(chosen, width // 2),
            sequence_lines(chosen, width),
            chosen,
            notices=read.notes,
            shortcut="ctrl+o",
        )


def _grid(heading: Line, values: Sequence[Cell], first: int) -> list[Line]:
    rows = [[Line(("n", Role.NOTE)), heading]]
    for n, cell in enumerate(values, first):
        rows.append([Line((index_text(n), Role.NOTE)), Line(cell_text(cell, 36))])
    return [Line("  ", line) for line in columns(rows, "rr", 3)]


def _column_notes(read: AnyColumn, width: int) -> list[Line]:
    """Write the rule that the column obeys, if it has one, and what was assumed in reading it."""
    lines = []
    if isinstance(read, Column) and read.bottom is None:
        start = Line((f"As a sequence, it has order {read.top.order:,}:  ", Role.NOTE))
        lines.append(Line(start, rule_line(read.top, width - len(start))))
    return lines + [line for note in read.notes for line in paragraph(sentence(note), width)]


def claim(question: Question, text: str) -> tuple[list[Offer], bool]:
    """Return the offers for a claim, and whether it is refuted.

    It can be kept on screen, alone or opened to its proof. If it is false, the cursor can also go
    to its counter-example.
    """
    state = question.state
    judgement = judge(state.definition, text, state.modulus)
    kept = replace(state, claims=_with(state.claims, text, question.replaces))
    is_edit = question.replaces in state.claims and kept != state
    action = "replace the claim" if is_edit else "keep the claim"
    mark = short_verdict(judgement)
    blocks = [*proof_sheet(judgement), *(Prose(sentence(note)) for note in judgement.notes)]
    offer = Offer(
        action,
        Line((f"{mark.sign} {mark.remark}", mark.role)),
        list(block_lines(blocks, question.width)),
        kept,
        SHOW_TABLE,
        notices=judgement.notes,
    )
    opened = replace(offer, action="keep it, and show why", command=f"proof({text!r})")
    if (n := judgement.failing_index) is None or judgement.is_constant:
        return [offer, opened], n is not None
    visit = replace(
        offer,
        action="keep it, and go there",
        state=replace(kept, n=n),
        notices=(*judgement.notes, headline(judgement)),
    )
    # Someone who is working on the table's columns wants to see the row.
    leading = [visit, offer] if question.intent is Intent.COLUMN else [offer, visit]
    return [*leading, opened], True


def limit(question: Question, text: str) -> Iterator[Offer]:
    """Show the limit of an expression, and offer to plot the way there."""
    state = question.state
    report = limit_report(state.definition, text, state.modulus)
    is_known = report.limit.behaviour is not Behaviour.UNDECIDED
    blocks = [*limit_sheet(report), *(Prose(sentence(note)) for note in report.notes)]
    offer = Offer(
        "plot the limit",
        Line((f"it {tendency(report.limit)}", Role.GOOD if is_known else Role.HEADING)),
        list(block_lines(blocks, question.width)),
    )
    yield offer
    with suppress(KappaError):  # A sequence with irrational terms may have a limit, but no column.
        read_any_column(state.definition, report.text)
        plotted = replace(state, columns=_with(state.columns, report.text, None))
        yield replace(offer, state=plotted, command="plot('columns')", notices=report.notes)


def index(question: Question, n: int, name: str = "a") -> Iterator[Offer]:
    """Offer to go to the index n, and show the term that the sequence `name` has there."""
    state, width = question.state, question.width
    offer = Offer(f"go to n = {index_text(n)}", state=replace(state, n=n))
    yield offer
    (cell,) = cells(read_column(state.definition, name), n, 1, state.modulus)
    sign = "=" if state.modulus is None else "≡"
    term = Line((subscripted("κ" if name == "kappa" else name, n), Role.A), f" {sign} ")
    modulo = "" if state.modulus is None else f"  (mod {index_text(state.modulus)})"
    answer = Line(term, cell_text(cell, 28))
    whole = Line(term, cell_text(cell, width - len(term) - len(modulo)), modulo)
    offer = replace(offer, answer=answer, details=[whole])
    yield offer
    if name == "a" and has_more_digits(cell, width - len(term) - len(modulo)):
        yield replace(offer, action="show all its digits", command="digits")


def value(question: Question, target: Target) -> Iterator[Offer]:
    """Offer to go to an index at which a value occurs: the first or, from one, the next."""
    state, width = question.state, question.width
    occurrences = search(state.sequence, target, state.modulus, _SEARCH_SECONDS)
    reach = reach_text(occurrences, first_only=target.side != 0 or state.modulus is not None)
    where = indices_text(occurrences)
    details = [*paragraph(where, width, Role.HEADING), *paragraph(reach, width)]
    if not (listed := occurrences.listed):
        is_certain = occurrences.searched_to is None
        answer = Line(("no term has it" if is_certain else "none was found", Role.HEADING))
        if target.side and is_certain:
            size = _SIZES[target.side, target.or_equal]
            answer = Line((f"no term is {size}", Role.HEADING))
        yield Offer("find the value", answer, details)
        return
    later = [n for n in listed if n > state.n] if state.n in listed else []
    n = (later or listed)[0]
    offer = Offer(
        f"find it at n = {index_text(n)}",
        Line(),
        details,
        replace(state, n=n),
        SHOW_TABLE,
        notices=(f"found at {where}. {reach}",),
    )
    yield offer
    *_, term = index(question, n)
    yield replace(offer, answer=term.answer, details=[*term.details, Line(), *details])
