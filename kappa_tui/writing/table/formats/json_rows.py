"""A table as JSON: a list with an object for each row.

Numbers are strings, because most readers of JSON would round them. Digits need no escapes, so they
are put between quotation marks as they are.
"""

import json
from collections.abc import Iterator, Mapping

from kappa_tui.engine.reports.table.results import BuiltInColumn, ColumnName
from kappa_tui.writing.table.text import TableText, TextColumns, column_key, joined_rows

_FIXED_KEYS = {"n", *map(column_key, BuiltInColumn)}


def write_json(table: TableText) -> Iterator[str]:
    """Yield the list. An undefined value is null, and a summary is an object."""
    # An object has each key once, so a column that was asked for twice is written once.
    places = {key: place for place, key in enumerate(["n", *map(_key, table.names)])}
    yield "["
    for number, block in enumerate(table.blocks):
        objects = _objects(block, places, table.is_summary)
        yield objects if number else objects.removeprefix(",")
    yield "\n]\n"


def _key(name: ColumnName) -> str:
    """Return a column's key. A user's column that has the name of a fixed field gets brackets.

    It must not replace that field, since the two can differ: the column n is reduced by a modulus,
    and the index is not.
    """
    return f"({name})" if name in _FIXED_KEYS else column_key(name)


def _objects(block: TextColumns, places: Mapping[str, int], is_summary: bool) -> str:
    """Write a block with a comma before each row. `places` gives the column for each key."""
    columns, literals = [], []
    before_key, quote = ",\n  {", ""
    for key, place in places.items():
        cells = block[place]
        if is_summary and place > 0:  # These cells are JSON already.
            quote = ""
        elif all(cells):  # No cell is undefined, so the quotation marks can go into the literals.
            quote = '"'
        else:
            cells, quote = [f'"{cell}"' if cell else "null" for cell in cells], ""
        columns.append(cells)
        literals.append(f"{before_key}{json.dumps(key)}: {quote}")
        before_key = f"{quote}, "
    return joined_rows(columns, [*literals, quote + "}"])
