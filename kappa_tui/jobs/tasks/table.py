"""The work behind the app's table, and the items that it yields."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from kappa_tui.engine.reports.table.results import ColumnCells, Remark
from kappa_tui.engine.sequences.definitions import Definition


@dataclass(frozen=True)
class NewCells:
    """The cells of some columns, which are to be drawn together."""

    columns: list[ColumnCells]


@dataclass(frozen=True)
class NewRemarks:
    """What is proved about the user's columns, by their text. None means that nothing was."""

    remarks: Mapping[str, Remark | None]


def table_page(
    definition: Definition,
    texts: tuple[str, ...],
    rows: range,
    modulus: int | None,
    with_built_in: bool,
    plain: bool,
) -> Iterator[NewCells | NewRemarks]:
    """Yield the cells of a, κ and D if they are wanted, then those of `texts`, then the remarks.

    So the quickest columns never wait for the user's, of which the newest comes first. If
    `plain`, no remark brings in κ or D.
    """
    if with_built_in:
        yield NewCells(built_in_cells(definition, rows, modulus))
    if not texts:
        return
    from kappa_tui.jobs.tasks.user_columns import remarks_on, user_cells  # This loads the reader.

    for text in reversed(texts):
        yield NewCells([user_cells(definition, text, rows, modulus)])
    yield NewRemarks(remarks_on(definition, texts, plain))


def built_in_cells(definition: Definition, rows: range, modulus: int | None) -> list[ColumnCells]:
    """Return the cells of a, κ and D in these rows."""
    from kappa_tui.engine.reports.table.columns import built_in_columns, page  # This loads FLINT.

    columns = built_in_columns(definition.recurrence)
    return [
        ColumnCells(column.name, dict(zip(rows, cells, strict=True)))
        for column, cells in zip(columns, page(columns, rows, modulus), strict=True)
    ]
