"""The offers that open another sequence, or change a field of this one."""

from collections.abc import Iterator
from dataclasses import replace

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.questions.columns import cells
from kappa_tui.engine.questions.guess import Guess
from kappa_tui.engine.questions.kinds import kind_of
from kappa_tui.engine.sequences.presets import DEFAULT
from kappa_tui.engine.sequences.starts import head_of
from kappa_tui.jobs.tasks.formulas import formulas_of
from kappa_tui.jobs.tasks.guessing import guess_from_source
from kappa_tui.notation.building import equal
from kappa_tui.reading.columns.questions import read_column
from kappa_tui.reading.letters.constants import constants_of
from kappa_tui.reading.proposals import Proposal
from kappa_tui.reading.term_files.results import Receipt
from kappa_tui.ui.asking import questions
from kappa_tui.ui.asking.first_terms import sequence_lines, terms_line
from kappa_tui.ui.asking.offers import Offer, Question
from kappa_tui.ui.editing import Editor, EditResult
from kappa_tui.ui.state import State, opened
from kappa_tui.writing.definitions import cut
from kappa_tui.writing.formats.lines import Line, Role, paragraph
from kappa_tui.writing.formats.maths.symbols import general_term
from kappa_tui.writing.formats.maths.terminal import line_of
from kappa_tui.writing.formats.notes import after_preperiod, sentence
from kappa_tui.writing.formats.numbers import count_text, index_text, subscripted
from kappa_tui.writing.guess import (
    fit_line,
    guess_lines,
    omissions_text,
    proposal_lines,
    receipt_text,
    unconfirmed_text,
)
from kappa_tui.writing.rules import rule_line
from kappa_tui.writing.table.cells import cell_text

_OPEN = "open this sequence"
_LONGEST_VALUE = 12
_HIGHEST_QUICK_ORDER = 8
"""A guessed rule of a higher order is offered before its next term is known, and is not solved."""


def guessed(question: Question) -> Iterator[Offer]:
    """Offer the rule behind a list of terms, or behind a file of them."""
    width = question.width
    results = guess_from_source(question.whole_text)
    receipt = next(results)
    assert isinstance(receipt, Receipt)
    read = paragraph(receipt_text(receipt), width)
    try:
        guess = next(results)
    except KappaError as error:
        reason = paragraph(sentence(error), width, Role.BAD)
        yield Offer("find the rule", Line(("none was found", Role.BAD)), [*reason, *read])
        return
    if isinstance(guess, Proposal):
        yield _unconfirmed(question, guess, read)
        return
    assert isinstance(guess, Guess)
    sequence = guess.recurrence
    state = opened(question.state, guess.definition, guess.next_index)
    details = [*guess_lines(guess, width), *read, Line(), terms_line(state, width)]
    offer = Offer(
        _OPEN,
        rule_line(sequence, width // 2),
        details,
        state,
        must_be_seen=bool(omissions_text(receipt.omissions)),
    )
    if sequence.order > _HIGHEST_QUICK_ORDER:
        yield offer
    yield replace(
        offer, details=[*_next_term(state, width), *_closed_form(state, width), Line(), *details]
    )


def _next_term(state: State, width: int) -> list[Line]:
    """Write the term at the cursor, which a guess puts just after the given terms."""
    (cell,) = cells(read_column(state.definition, "a"), state.n, 1, None)
    start = Line(("By this rule the next term is ", Role.HEADING), subscripted("a", state.n), " = ")
    return [Line(start, (cell_text(cell, width - len(start)), Role.A))]


def _closed_form(state: State, width: int) -> list[Line]:
    """Write the closed form, if it is quick to find, holds for every term and fits on a line."""
    if state.sequence.order > _HIGHEST_QUICK_ORDER or head_of(state.sequence):
        return []
    closed = formulas_of(state.definition, state.sequence.offset).closed_form
    if closed is None or closed.root_sums:
        return []
    line = Line(
        ("As a formula, ", Role.HEADING), line_of(equal(general_term("a"), closed.explicit))
    )
    return [line] if len(line) <= width else []


def _unconfirmed(question: Question, proposal: Proposal, read: list[Line]) -> Offer:
    """Offer a rule that fits the terms, although they are too few to confirm it."""
    return Offer(
        "open this unconfirmed fit",
        fit_line(proposal.fit, question.width // 2),
        [*proposal_lines(proposal, question.width), *read],
        opened(question.state, proposal.definition, proposal.next_index),
        notices=(unconfirmed_text(proposal),),
        must_be_seen=True,
    )


def is_confirmed(offer: Offer) -> bool:
    """Tell whether an offer from `guessed` is of a rule that the terms confirm."""
    return offer.action == _OPEN


def _edited(question: Question, field: str, text: str) -> EditResult:
    """Return what `text` would do if it were typed into that field of the Sequence panel."""
    return Editor(question.state).for_state(question.state).typed(field, text, final=True)


def _offer(question: Question, action: str, edit: EditResult) -> Offer:
    width = question.width
    notes = [line for note in edit.notes for line in paragraph(sentence(note), width)]
    details = [*sequence_lines(edit.state, width), *notes]
    answer = terms_line(edit.state, width // 2)
    return Offer(action, answer, details, edit.state, notices=edit.notes)


def defined(question: Question) -> Iterator[Offer]:
    """Offer the sequence that a rule, a formula or a generating function defines.

    One that has no linear rule is offered as a column.
    """
    # An editor for the default sequence carries nothing over from this one. It takes the usual
    # initial values where the text gives none, and says so.
    blank = Editor(replace(question.state, definition=DEFAULT.definition))
    edit = blank.typed("rule", question.whole_text, final=True)
    if edit.column is None:
        yield _offer(question, _OPEN, edit)
    else:
        offers = {each.action: each for each in questions.column(question, edit.column)}
        yield next(iter(offers.values()))


def as_coefficients(question: Question) -> Iterator[Offer]:
    """Offer a list of numbers as the coefficients of the rule."""
    edit = _edited(question, "rule", question.whole_text)
    offer = _offer(question, "use as coefficients", edit)
    yield replace(offer, answer=rule_line(edit.state.sequence, question.width // 2))


def as_initial_values(question: Question, text: str) -> Iterator[Offer]:
    """Offer the present rule with other initial values.

    The row names the rule. Its terms would read as another answer to what comes next in the list.
    """
    edit = _edited(question, "alpha", text)
    offer = _offer(question, "use as initial values", edit)
    yield replace(offer, answer=Line("of ", rule_line(edit.state.sequence, question.width // 2)))


def as_order(question: Question, text: str) -> Iterator[Offer]:
    """Offer the present kind of rule with another order N."""
    edit = _edited(question, "order", text)
    yield _offer(question, f"set N to {edit.state.sequence.order:,}", edit)


def as_constant(question: Question, name: str, text: str) -> Iterator[Offer]:
    """Offer the present definition with another value for one of its letters."""
    edit = Editor(question.state).with_constant(name, text)
    value = dict(constants_of(edit.state.definition)).get(name, text)
    yield _offer(question, f"set {name} to {cut(value, _LONGEST_VALUE)}", edit)


def as_modulus(question: Question, text: str) -> Iterator[Offer]:
    """Offer the present sequence modulo a number or, for an empty text, with no modulus."""
    edit = _edited(question, "modulus", text)
    if (modulus := edit.state.modulus) is None:
        yield _offer(question, "drop the modulus", edit)
        return
    offer = _offer(question, f"work modulo {index_text(modulus)}", edit)
    yield offer
    period = kind_of(edit.state.sequence).period(modulus)
    if period.proved:
        cycle = f"The remainders repeat with period {count_text(period.period)}"
        start = f"{after_preperiod(period.preperiod)}."
        sentence_lines = paragraph(cycle + start, question.width, Role.GOOD)
        yield replace(offer, details=[*offer.details, Line(), *sentence_lines])
