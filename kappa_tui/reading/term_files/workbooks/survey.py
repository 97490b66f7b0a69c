"""The extent of a sheet and its error cells, which must be known before its values are read."""

from dataclasses import dataclass, field

from kappa_tui.engine.basics.errors import LimitError

MAX_EMPTY_CELLS = 4_000_000
"""The most empty cells within a sheet's rectangle. Calamine keeps up to 3 × 32 bytes for each."""

_BINARY_ERRORS = {
    0x00: "#NULL!",
    0x07: "#DIV/0!",
    0x0F: "#VALUE!",
    0x17: "#REF!",
    0x1D: "#NAME?",
    0x24: "#NUM!",
}


@dataclass
class Survey:
    """The rectangle around the filled cells of one sheet. Rows and columns count from 0."""

    rows: range = range(0)
    columns: range = range(0)
    stored_cells: int = 0
    """The cells that the file spells out. One that is marked as repeated counts once."""
    errors: dict[tuple[int, int], str] = field(default_factory=dict)
    """The text of each error, such as #DIV/0!, by its row and column."""
    uncomputed: set[tuple[int, int]] = field(default_factory=set)
    """The row and column of each formula with no stored value, as a script may write them."""

    @property
    def area(self) -> int:
        """The number of cells in the rectangle, filled or not."""
        return len(self.rows) * len(self.columns)

    def add(self, row: int, column: int, error: str | None = None) -> None:
        """Record a filled cell, and its error if it holds one."""
        self.stored_cells += 1
        if row not in self.rows:
            self.rows = _including(self.rows, row)
        if column not in self.columns:
            self.columns = _including(self.columns, column)
        if error is not None:
            self.errors[row, column] = error

    def check_extent(self) -> None:
        """Refuse a sheet whose cells lie so far apart that the gaps would fill the memory."""
        if self.area - self.stored_cells > MAX_EMPTY_CELLS:
            first = cell_name(self.rows[0], self.columns[0])
            last = cell_name(self.rows[-1], self.columns[-1])
            raise LimitError(
                f"a sheet stretches from {first} to {last}, over {self.area:,} cells: "
                "delete the far cells, or copy the terms to a workbook of their own"
            )


def _including(span: range, position: int) -> range:
    """Return the shortest range that covers `span` and `position`."""
    if not span:
        return range(position, position + 1)
    return range(min(span.start, position), max(span.stop, position + 1))


def cell_name(row: int, column: int) -> str:
    """Name a cell as a spreadsheet does.

    >>> cell_name(0, 0), cell_name(9, 26), cell_name(1048575, 16383)
    ('A1', 'AA10', 'XFD1048576')
    """
    letters = ""
    while column >= 0:
        column, letter = divmod(column, 26)
        letters = chr(ord("A") + letter) + letters
        column -= 1
    return f"{letters}{row + 1}"


def error_text(code: int) -> str:
    """Spell the one-byte code by which xls and xlsb store an error."""
    return _BINARY_ERRORS.get(code, "#N/A")


def local_name(name: str) -> str:
    """Return the name of an XML tag or attribute without its namespace prefix."""
    return name.rpartition(":")[2]
