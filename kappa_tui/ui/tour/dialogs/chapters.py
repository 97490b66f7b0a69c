"""The list of the built-in tour's chapters."""

from textual.app import ComposeResult

from kappa_tui.ui.tour.caption import Tour
from kappa_tui.ui.tour.chapters import CHAPTERS, chapter_after
from kappa_tui.ui.tour.dialogs.rows import ListDialog, RowList
from kappa_tui.ui.widgets.dialog import frame
from kappa_tui.writing.formats.lines import Line, Role, columns


class ChaptersDialog(ListDialog[str]):
    """Its result is the name of a chapter. It opens on that of `tour` or, at its end, the next."""

    def __init__(self, tour: Tour, verb: str = "plays") -> None:
        super().__init__()
        self._hint = f"↑ ↓ choose, enter {verb}, escape closes"
        self.rows = RowList(self._rows)
        self.rows.styles.height = len(CHAPTERS)
        if (chapter := tour.chapter) is not None:
            following = chapter_after(chapter) if tour.has_ended else None
            self.rows.chosen = CHAPTERS.index(following or chapter)

    def compose(self) -> ComposeResult:
        yield frame("Chapters of the tour", self._hint, self.rows)

    def _rows(self) -> list[Line]:
        cells = [
            [Line((chapter.title, Role.HEADING)), Line((chapter.summary, Role.NOTE))]
            for chapter in CHAPTERS
        ]
        return columns(cells, "ll")

    def submit(self) -> None:
        if self.is_active:
            self.dismiss(CHAPTERS[self.rows.chosen].name)
