"""The handout as a whole: its title, a section for each beat, and the answer key."""

from collections.abc import Iterator, Sequence

from kappa_tui.engine.basics.progress import report
from kappa_tui.reading.text import printable
from kappa_tui.ui.tour.beats import Beat
from kappa_tui.ui.tour.handout.sections import Section, section_of
from kappa_tui.ui.tour.handout.spoilers import spoiler_notes
from kappa_tui.writing.formats.blocks import Block, PageBreak, Prose, Quote, Title
from kappa_tui.writing.formats.charset import ascii_only, is_ascii_only
from kappa_tui.writing.formats.documents import document_text
from kappa_tui.writing.formats.notes import Note
from kappa_tui.writing.formats.pages import Page

_UNTITLED = "Worksheet"
_TEXT_WIDTH = 80


def handout(
    beats: Sequence[Beat], as_latex: bool, with_answers: bool = False, title: str = ""
) -> Iterator[str | Note]:
    """Yield the document in pieces, as LaTeX or as plain text, and then any notes for its author.

    `with_answers` adds a key to the questions, which are the beats whose answers are hidden.
    Without a `title`, that of the first beat is used.
    """
    sections = []
    with ascii_only(is_ascii_only() and not as_latex):  # LaTeX is made from Unicode.
        for number, beat in enumerate(beats, 1):
            report("writing", (number - 1) / len(beats))
            sections.append(section_of(number, beat))
        notes = [*_caption_notes(sections), *spoiler_notes(sections)]
    title = printable(" ".join(title.split()))
    title = title or (beats[0].title if beats else "") or _UNTITLED
    blocks = list(_worksheet(sections, title))
    if with_answers:
        questions = [section for section in sections if section.is_question]
        blocks += _key(questions, title)
        notes += _missing_answers(questions)
    yield from document_text(blocks, "latex" if as_latex else "text", Page(_TEXT_WIDTH))
    yield from notes


def _heading(section: Section, *, is_first: bool) -> Iterator[Block]:
    if not is_first:
        yield PageBreak(forced=False)
    title = section.beat.title or ("Question" if section.is_question else "")
    yield Quote(f"{section.number}. {title}".rstrip(), heading=True)


def _worksheet(sections: Sequence[Section], title: str) -> Iterator[Block]:
    """Yield the sections. Only a question repeats a screen, and a proof also its sequence."""
    yield Title(title)
    for before, section in zip([None, *sections], sections, strict=False):
        yield from _heading(section, is_first=before is None)
        if section.caption:
            yield Quote(section.caption)
        if before is None or section.is_question or section.sequence != before.sequence:
            yield from section.sequence
        elif section.caption and section.screen.looks_like(before.screen):
            continue
        elif section.beat.setup.proof is not None:
            yield from section.sequence
        yield from section.screen.blocks


def _caption_notes(sections: Sequence[Section]) -> Iterator[Note]:
    for section in sections:
        if section.caption != section.beat.caption:
            reason = "a sentence that starts with Press, Type or Scroll is left out on paper"
            yield Note(f"beat {section.number}: {reason}")
        if section.beat.caption.endswith("?") and not section.is_question:
            reason = "its caption ends in a question, but the beat hides no answer"
            yield Note(f"beat {section.number}: {reason}")


def _key(questions: Sequence[Section], title: str) -> Iterator[Block]:
    if not questions:
        return
    yield PageBreak()
    yield Title(f"Answers: {title}")
    for question in questions:
        yield from _heading(question, is_first=question is questions[0])
        yield from question.key.blocks or [Prose("The answer is to be read from the sheet.")]


def _missing_answers(questions: Sequence[Section]) -> Iterator[Note]:
    if not questions:
        yield Note("no beat hides its answers, so the handout has no answer key")
    for question in questions:
        if not question.key.blocks:
            yield Note(f"the screen of beat {question.number} hides nothing to put in the key")
