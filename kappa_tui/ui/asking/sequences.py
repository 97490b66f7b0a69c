"""The offers that open another sequence, or change a field of this one."""

from collections.abc import Iterator
from dataclasses import replace

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.questions.guess import Guess
from kappa_tui.engine.questions.kinds import kind_of
from kappa_tui.engine.sequences.presets import DEFAULT
from kappa_tui.jobs.tasks.guessing import guess_from_source
from kappa_tui.reading.term_files.results import Receipt
from kappa_tui.ui.asking.first_terms import sequence_lines, terms_line
from kappa_tui.ui.asking.offers import Offer, Question
from kappa_tui.ui.editing import Editor, EditResult
from kappa_tui.ui.state import opened
from kappa_tui.writing.formats.lines import Line, Role, paragraph
from kappa_tui.writing.formats.notes import sentence
from kappa_tui.writing.formats.numbers import count_text, index_text
from kappa_tui.writing.guess import guess_lines, omissions_text, receipt_text
from kappa_tui.writing.rules import rule_line

_OPEN = "open this sequence"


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
    assert isinstance(guess, Guess)
    sequence = guess.recurrence
    state = opened(question.state, guess.definition, guess.next_index)
    yield Offer(
        _OPEN,
        rule_line(sequence, width // 2),
        [*guess_lines(guess, width), *read, Line(), terms_line(state, width)],
        state,
        must_be_seen=bool(omissions_text(receipt.omissions)),
    )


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
    """Offer the sequence that a rule, a formula or a generating function defines."""
    # An editor for the default sequence carries nothing over from this one. It takes the usual
    # initial values where the text gives none, and says so.
    blank = Editor(replace(question.state, definition=DEFAULT.definition))
    yield _offer(question, _OPEN, blank.typed("rule", question.whole_text, final=True))


def as_coefficients(question: Question) -> Iterator[Offer]:
    """Offer a list of numbers as the coefficients of the rule."""
    edit = _edited(question, "rule", question.whole_text)
    offer = _offer(question, "use as coefficients", edit)
    yield replace(offer, answer=rule_line(edit.state.sequence, question.width // 2))


def as_initial_values(question: Question, text: str) -> Iterator[Offer]:
    """Offer the present rule with other initial values."""
    yield _offer(question, "use as initial values", _edited(question, "alpha", text))


def as_order(question: Question, text: str) -> Iterator[Offer]:
    """Offer the present kind of rule with another order N."""
    edit = _edited(question, "order", text)
    yield _offer(question, f"set N to {edit.state.sequence.order:,}", edit)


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
        start = f", after the first {period.preperiod:,}." if period.preperiod else "."
        sentence_lines = paragraph(cycle + start, question.width, Role.GOOD)
        yield replace(offer, details=[*offer.details, Line(), *sentence_lines])
