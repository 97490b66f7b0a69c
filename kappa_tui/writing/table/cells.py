"""A summarised cell of a table, as text for people and as JSON."""

import json
from typing import TYPE_CHECKING

from kappa_tui.engine.arithmetic.summary import Summary
from kappa_tui.engine.questions.direct_columns.outcomes import Obstacle
from kappa_tui.writing.formats.numbers import index_text, quotient_text, summary_text
from kappa_tui.writing.formats.summaries import summary_json

if TYPE_CHECKING:
    from kappa_tui.engine.questions.columns import Cell

UNDEFINED = "undefined"
"""What people read where a column has no value."""
SUMMARY_WIDTH = 36
"""The characters that a summary gets in a printed table."""
_JSON_QUOTIENT_WIDTH = 30


def cell_text(cell: "Cell", width: int = SUMMARY_WIDTH) -> str:
    """Write a cell in about `width` characters: a long number by its ends, a quotient rounded."""
    if cell is None:
        return UNDEFINED
    if isinstance(cell, Obstacle):
        return cell.label
    if isinstance(cell, Summary):
        return summary_text(cell, width)
    return quotient_text(cell, width)


def obstacle_text(name: str, n: int, obstacle: Obstacle) -> str:
    """Say why the column called `name` shows no value at n."""
    verb = "has" if obstacle is Obstacle.NO_RESIDUE else "is"
    return f"{name} {verb} {obstacle.label} at n = {index_text(n)}: {obstacle.reason}"


def cell_json(cell: "Cell") -> str:
    """Write a cell as a JSON object, or as null if it is undefined."""
    if cell is None:
        return "null"
    if isinstance(cell, Obstacle):
        return json.dumps(cell.label)
    if isinstance(cell, Summary):
        return json.dumps(summary_json(cell))
    rounded = quotient_text(cell, _JSON_QUOTIENT_WIDTH).lstrip("≈~").replace("−", "-")
    return json.dumps({"rounded": rounded})
