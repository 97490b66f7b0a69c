"""A table of a few short rows, written at once with neither a worker nor FLINT."""

from kappa_tui.engine.questions.small_terms import SHORT_BITS
from kappa_tui.engine.reports.table.short import short_columns
from kappa_tui.writing.formats.notes import Note
from kappa_tui.writing.formats.numbers import exact_or_rounded
from kappa_tui.writing.table.request import TableRequest
from kappa_tui.writing.table.text import TableText, index_digits


def short_table_text(request: TableRequest, max_digits: int) -> list[str | Note] | None:
    """Return the text that `export.table_text` would yield, or None if that might take time."""
    if request.user_columns or request.is_summary or request.modulus is not None:
        return None
    if max_digits < SHORT_BITS or (request.places or 0) > SHORT_BITS:
        return None
    values = short_columns(request.recurrence, request.rows)
    if values is None:
        return None
    names = request.built_in
    block = [index_digits(request.rows)]
    for name in names:
        block.append([exact_or_rounded(value, request.places) for value in values[name]])
    return list(request.format.write(TableText(names, [block])))
