"""A page of blocks as a whole document, in plain text or in LaTeX."""

from collections.abc import Iterable, Iterator

from kappa_tui.writing.formats.blocks import Block, block_lines
from kappa_tui.writing.formats.latex.characters import with_note
from kappa_tui.writing.formats.latex.documents import latex_text
from kappa_tui.writing.formats.notes import Note
from kappa_tui.writing.formats.pages import Page


def document_text(blocks: Iterable[Block], form: str, page: Page) -> Iterator[str | Note]:
    """Yield the document in pieces, in the form "latex" or "text", with any note for the user."""
    if form == "latex":
        return with_note(latex_text(blocks))
    return (page.text([line]) for line in block_lines(blocks, page.width))
