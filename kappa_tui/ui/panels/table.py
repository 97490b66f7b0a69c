"""The table: a window on rows that have no end, drawn line by line.

A worker computes the cells on screen first, and then those just beyond it. The panel keeps them by
column, and treats a, κ and D as it does the user's columns.
"""

from collections.abc import Sequence
from dataclasses import replace

from textual import events
from textual.app import ComposeResult
from textual.content import Content

from kappa_tui.engine.arithmetic.rounded import RationalInterval
from kappa_tui.engine.arithmetic.summary import Summary, summarise
from kappa_tui.engine.questions.direct_columns.outcomes import Obstacle
from kappa_tui.engine.reports.table.results import BuiltInColumn, ColumnCells, ColumnName
from kappa_tui.engine.reports.table.short import short_columns
from kappa_tui.jobs.events import End, Handlers, Job, Progress
from kappa_tui.jobs.tasks.loading import load_module
from kappa_tui.jobs.tasks.table import NewCells, NewRemarks, table_page
from kappa_tui.ui.keys import shown_key
from kappa_tui.ui.messages import MoveCursor
from kappa_tui.ui.state import Setup, Stage, State
from kappa_tui.ui.widgets.painter import Caption
from kappa_tui.ui.widgets.panel import Panel
from kappa_tui.ui.widgets.row_window import NEAR, RowWindow
from kappa_tui.writing.definitions import cut
from kappa_tui.writing.formats.lines import Line, Role, paragraph
from kappa_tui.writing.formats.notes import modular_division, sentence
from kappa_tui.writing.formats.numbers import has_more_digits, subscripted
from kappa_tui.writing.rules import operation_sign
from kappa_tui.writing.table.cursor_line import cursor_line, source_rows
from kappa_tui.writing.table.remarks import remark_wording
from kappa_tui.writing.table.screen import (
    Layout,
    ScreenColumn,
    built_in_shown,
    column_heading,
)
from kappa_tui.writing.table.widths import Need, ScreenCell, cells_need, greatest

_HEADER_LINES = 2
_FOOTER_LINES = 1
_OTHER_LINES = 12
"""How much of the screen is usually not rows of the table."""
_PREFETCH = 160
"""How many rows are fetched on each side of the screen, once fewer than half are there."""
_PREFETCH_DELAY_SECONDS = 0.2
"""How long a screen that needed no worker gets to appear, before one is started."""
_KEPT = 3 * _PREFETCH
"""Rows are forgotten this far from the screen, which bounds the memory."""
_LONG_TERM = 24
"""A term of more characters than this is likely to be shortened in its row."""
_PENDING, _CONCEALED = "·", "?"
_MARKER_WIDTH = 2
"""The columns before each index, where ▶ marks the cursor."""
_BORDER_ENDS = 4
"""The columns at the two ends of the border that its text cannot use."""


class TablePanel(Panel):
    """Shows the rows around the cursor, with a line under them about the cursor's term."""

    TITLE = "Table"
    SETTINGS = ("upto",)

    def __init__(self, state: State) -> None:
        super().__init__(state, id="table")
        self._sheet = Caption(self._lines)
        self.columns: dict[ColumnName, ColumnCells] = {}
        """The cells that have arrived so far."""
        self.upto = Stage.ALL
        """How much of the method has been introduced, which decides whether κ and D are shown."""
        self._remarks: dict[ColumnName, str] = {}
        """What stands under the heading of each column about which something was proved."""
        self._needs: dict[ColumnName, Need] = {}
        """The room that the cells of each column needed when they were last drawn."""
        self._asked = range(0)
        """The rows that the worker was last asked for."""
        self._window = RowWindow(state.n)
        """The rows on screen. There are none before the panel is laid out."""
        self._reopens = False
        """Whether the next state chooses its first rows afresh, in place of scrolling to them."""
        self._hidden_note = ""

    def compose(self) -> ComposeResult:
        yield self._sheet

    def configure(self, setup: Setup) -> None:
        super().configure(setup)
        self._reopens, self._up_to_date = True, False

    def set_plain(self, plain: bool) -> None:
        if plain != self.plain:
            # The remarks depend on the view, and they come with the cells of the user's columns.
            self.runner.cancel()
            self._remarks = {}
            for text in self.state.columns:
                self.columns.pop(text, None)
        super().set_plain(plain)

    def recompute(self, previous: State) -> None:
        state = self.state
        if (previous.sequence, previous.modulus) != (state.sequence, state.modulus):
            self.columns = {}
            self._reopens |= abs(state.n - state.definition.offset) < NEAR
        if replace(previous, n=state.n) != state:
            # A user's column may refer to anything in the definition, so it outlasts less.
            only_columns_changed = replace(previous, n=state.n, columns=state.columns) == state
            kept = self._names if only_columns_changed else list(BuiltInColumn)
            self.columns = {name: self.columns[name] for name in kept if name in self.columns}
            self._remarks = {}
            self.runner.cancel()
        if self._window.height and self._reopens:
            self._open(self._window.height)
        self._reopens = False
        self._fit_rows()
        self._scroll_to_cursor()

    # Which rows are on screen

    @property
    def on_screen(self) -> range:
        """The indices of the rows in view. Pinned initial values cover the first of them."""
        return self._window.rows

    def on_resize(self) -> None:
        if self._fit_rows():
            self._scroll_to_cursor()

    def _fit_rows(self) -> bool:
        """Give the rows the lines that the header leaves, and tell whether their number changed."""
        height = max(self.content_size.height - self._header_lines - _FOOTER_LINES, 1)
        if not self.content_size.width or height == self._window.height:
            return False
        self._open(height)
        return True

    def _open(self, height: int) -> None:
        definition = self.state.definition
        initial = range(definition.offset, definition.offset + len(definition.alpha))
        self._window = RowWindow.opened(self.state.n, height, initial)

    def _scroll_to_cursor(self) -> None:
        """Bring the cursor into view, and fill in the rows around it."""
        if not self._window.height:  # Not laid out yet. A guess lets the worker start meanwhile.
            self._open(max(self.app.size.height - _OTHER_LINES, 1))
        n = self.state.n
        self._window = self._window.following(n)
        if self._fill_without_worker():
            self.set_timer(_PREFETCH_DELAY_SECONDS, self._fetch)
        else:
            self._fetch()
        if self._has_cell(BuiltInColumn.A, n):
            self.redraw()
        else:
            self.redraw_soon()

    def on_click(self, event: events.Click) -> None:
        line = event.screen_y - self.content_region.y - self._header_lines
        if 0 <= line < self._window.height and (n := self._window.lines[line]) is not None:
            self.post_message(MoveCursor(n))

    async def on_mouse_scroll_down(self) -> None:
        await self.run_action("screen.move(3)")

    async def on_mouse_scroll_up(self) -> None:
        await self.run_action("screen.move(-3)")

    # Getting the cells

    @property
    def _names(self) -> list[ColumnName]:
        """All the columns whose cells are fetched."""
        return [*BuiltInColumn, *self.state.columns]

    def _has_cell(self, name: ColumnName, n: int) -> bool:
        """Tell whether a cell has arrived, or never will because its column has an error."""
        column = self.columns.get(name)
        return column is not None and (n in column.cells or bool(column.error))

    def _missing(self, rows: range) -> list[int]:
        """Return those of `rows` in which some cell has yet to arrive."""
        columns = [self.columns.get(name) for name in self._names]
        if None in columns:
            return list(rows)
        complete = set(rows).intersection(*(c.cells for c in columns if c and not c.error))
        return [n for n in rows if n not in complete]

    def _fill_without_worker(self) -> bool:
        """Compute the screen here if it is short and no worker runs yet, and tell if that was so.

        The first screen then need not wait for a worker to start, nor share the cores with that.
        """
        state, rows = self.state, self._window.around(0)
        if self.runner.pid is not None or state.modulus is not None or state.columns:
            return False
        values = short_columns(state.sequence, rows)
        if values is None:
            return False
        for name, column in values.items():
            cells = dict(zip(rows, map(summarise, column), strict=True))
            self.columns[name] = ColumnCells(name, cells)
        return True

    def expect_columns(self) -> None:
        """Have the worker load what columns need, while the user types one."""
        if self.display and not self.runner.busy:
            self._asked = range(0)
            job = Job(load_module, ("kappa_tui.jobs.tasks.user_columns",))
            self.runner.start(job, Handlers(on_end=lambda _: self._fetch()))

    def _fetch(self) -> None:
        """Ask for the missing rows on screen first, and for those just beyond it after that."""
        if not self.display:  # A timer may outlast the time on screen.
            return
        if missing := self._missing(self._window.around(0)):
            is_coming = missing[0] in self._asked and missing[-1] in self._asked
            if not (self.runner.busy and is_coming):
                self._ask_for(missing)
        elif not self.runner.busy and self._missing(self._window.around(_PREFETCH // 2)):
            self._ask_for(self._missing(self._window.around(_PREFETCH)))

    def _ask_for(self, missing: list[int]) -> None:
        state, rows = self.state, range(missing[0], missing[-1] + 1)
        with_built_in = not all(self._has_cell(BuiltInColumn.A, n) for n in rows)
        page = (state.definition, state.columns, rows, state.modulus)
        job = Job(table_page, (*page, with_built_in, self.plain))
        handlers = Handlers(
            on_item=self._on_news, on_progress=self._on_progress, on_end=self._on_end
        )
        self._asked = rows
        self.runner.start(job, handlers)

    @property
    def _is_waiting(self) -> bool:
        """Whether a cell on screen is missing. Work on the rows beyond it goes on unseen."""
        return bool(self._missing(self.on_screen))

    def _on_news(self, news: NewCells | NewRemarks) -> None:
        if isinstance(news, NewCells):
            is_visible = self._is_waiting
            self._keep_cells(news.columns)
        else:
            remarks_before = self._remarks
            wordings = {text: remark_wording(remark) for text, remark in news.remarks.items()}
            self._remarks = {text: wording.short for text, wording in wordings.items() if wording}
            is_visible = self._is_waiting or self._remarks != remarks_before
        if is_visible:
            self.status = Line()
            self.redraw()

    def _keep_cells(self, columns: list[ColumnCells]) -> None:
        """Add new cells to those that are still near the screen."""
        near = self._window.around(_KEPT)
        for column in columns:
            known = self.columns.get(column.name, column).cells
            cells = {n: cell for n, cell in known.items() if n in near}
            cells.update(column.cells)
            self.columns[column.name] = replace(column, cells=cells)
        # The note on a quotient modulo M takes lines from the rows.
        if any(column.is_quotient for column in columns) and self._fit_rows():
            self._scroll_to_cursor()

    def _on_progress(self, progress: Progress) -> None:
        if self._is_waiting:
            self.on_job_progress(progress)

    def _on_end(self, end: End) -> None:
        if self._is_waiting:
            self.on_job_end(end)
        if end.error is None:
            self._fetch()

    # Drawing

    def redraw(self) -> None:
        self._sheet.current_line = self._header_lines + self.state.n - self._window.top
        self._sheet.redraw()

    @property
    def _header_lines(self) -> int:
        return _HEADER_LINES + len(self._division_note(self.content_size.width))

    def _division_note(self, width: int) -> list[Line]:
        """Return the lines under the headings that explain a quotient modulo M, if there is one."""
        modulus = self.state.modulus
        has_quotient = any(column.is_quotient for column in self.columns.values())
        if modulus is None or not width or not has_quotient:
            return []
        return paragraph(sentence(modular_division(modulus)), width, Role.NOTE)

    def _lines(self, width: int) -> Sequence[Line]:
        state = self.state
        indices = [n for n in self._window.lines if n is not None]
        upto = Stage.RULE if self.plain else self.upto
        built_in = built_in_shown(with_kappa=upto.has(Stage.KAPPA), with_d=upto is Stage.ALL)
        names: list[ColumnName] = [*built_in, *state.columns]
        columns = [self._screen_column(name, indices) for name in names]
        self._needs = {column.name: column.need for column in columns}
        fitted = Layout(indices, columns, width)
        self._name_hidden(fitted.hidden)
        markers = dict.fromkeys(
            source_rows(state.definition, state.n), operation_sign(state.sequence)
        )
        markers[state.n] = "▶"
        lines = [*fitted.headings(), *self._division_note(width)]
        for n in self._window.lines:
            if n is None:
                lines.append(Line(("⋯", Role.NOTE)).right(fitted.index_width + _MARKER_WIDTH))
            else:
                lines.append(fitted.row(n, markers.get(n, " "), self._tag(n)))
        return [*lines, self._footer(width)]

    def _screen_column(self, name: ColumnName, indices: list[int]) -> ScreenColumn:
        """Gather what a column shows. While cells are pending, it gives up none of its room."""
        cells = {n: self._cell(name, n) for n in indices}
        need = cells_need(list(cells.values()))
        if name in self._needs and not all(self._has_cell(name, n) for n in indices):
            need = greatest([need, self._needs[name]])
        heading = column_heading(name, self.columns[name].formula if name in self.columns else None)
        remark = "" if self.concealed else self._remarks.get(name, "")
        return ScreenColumn(name, heading, cells, need, remark)

    def _cell(self, name: ColumnName, n: int) -> ScreenCell:
        """Return a cell, or what stands in for it while it is pending or concealed."""
        if self.concealed and name is not BuiltInColumn.A:
            return _CONCEALED
        if not self._has_cell(name, n):
            return _PENDING
        if self.concealed and n >= self.state.n and not self._is_initial(n):
            return _CONCEALED
        column = self.columns[name]
        cell = "" if column.error else column.cells[n]
        return cell.label if isinstance(cell, Obstacle) else cell

    def _term(self, n: int) -> Summary | str | None:
        term = self._cell(BuiltInColumn.A, n)
        assert not isinstance(term, RationalInterval)  # Only a quotient has such cells.
        return term

    def _is_initial(self, n: int) -> bool:
        return 0 <= n - self.state.definition.offset < len(self.state.definition.alpha)

    def _tag(self, n: int) -> str:
        """Return the name of the initial value in row n, if it has one. The plain view has none."""
        if self.plain or not self._is_initial(n):
            return ""
        if not self.upto.has(Stage.POWERS):  # Only the paper's formula needs another letter.
            return subscripted("a", n)
        return subscripted("α", n - self.state.definition.offset)

    def _footer(self, width: int) -> Line:
        """Write the status, or why a cell is missing, or else how the cursor's term arises."""
        state = self.state
        if len(self.status):
            return self.status
        for name, column in self.columns.items():
            if column.error:
                return Line((cut(f"{name}: {column.error}", width), Role.BAD))
            if isinstance(cell := column.cells.get(state.n), Obstacle):
                return Line((cut(f"{cell.label}: {cell.reason}", width), Role.NOTE))
        if not self._has_cell(BuiltInColumn.A, state.n):
            return Line()
        terms = {n: self._term(n) for n in (state.n, *source_rows(state.definition, state.n))}
        if not self.offers_digits:
            return cursor_line(state.definition, state.n, state.modulus, terms, width)
        pointer = Line(
            "  ", (shown_key(self.screen, "digits"), Role.LINK), (" all digits", Role.NOTE)
        )
        room = width - len(pointer)
        return Line(cursor_line(state.definition, state.n, state.modulus, terms, room), pointer)

    @property
    def offers_digits(self) -> bool:
        """Whether the cursor's term is long, and yet short enough to be computed whole."""
        return has_more_digits(self._term(self.state.n), _LONG_TERM)

    def _name_hidden(self, columns: list[ScreenColumn]) -> None:
        """Say on the border which columns have no room."""
        headings = ", ".join(column.heading[0] for column in columns)
        text = cut(f"no room for {headings}", self.size.width - _BORDER_ENDS) if columns else ""
        if text != self._hidden_note:
            self._hidden_note, self.border_subtitle = text, Content(text)
