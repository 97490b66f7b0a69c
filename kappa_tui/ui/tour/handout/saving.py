"""Writes a tour's handout to a file for the app. This runs in a worker."""

from collections.abc import Iterator, Sequence

from kappa_tui.jobs.text_output import fill_draft
from kappa_tui.storage.files import Draft
from kappa_tui.ui.tour.beats import Beat
from kappa_tui.ui.tour.handout.document import handout
from kappa_tui.writing.formats.charset import ascii_only
from kappa_tui.writing.formats.notes import Note


def write_handout(
    beats: Sequence[Beat],
    title: str,
    as_latex: bool,
    with_answers: bool,
    is_ascii: bool,
    draft: Draft,
) -> Iterator[Note]:
    """Fill the draft with `handout`, and yield any notes for the tour's author."""
    with ascii_only(is_ascii):
        yield from fill_draft(draft, handout(beats, as_latex, with_answers, title))
