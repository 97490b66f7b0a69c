"""What the κ method saves over the companion matrix as N grows, as a sentence and as a table."""

from collections.abc import Sequence

from kappa_tui.engine.reports.compare.scaling import RIVALS, Costs
from kappa_tui.writing.compare.outcome import times_text
from kappa_tui.writing.formats.lines import Line, Role, note
from kappa_tui.writing.formats.numbers import duration_text, first_fitting

_ORDER_WIDTH, _CELL_WIDTH = 3, 9
_GROUP_WIDTH = 2 * _CELL_WIDTH
_GAP = " " * 2


def savings_text(width: int) -> str:
    """Compare one squaring in the two methods."""
    return first_fitting(
        width,
        "By the schoolbook, squaring the matrix takes N³ multiplications, and κ's squaring N².",
        "A schoolbook squaring: N³ multiplications for the matrix, N² for κ.",
        "Schoolbook squaring: matrix N³, κ N².",
    )


def lead_text(rows: Sequence[Costs], width: int) -> str:
    """Give the ratio of times at the least and the greatest N, for where the table has no room."""
    first, last = (
        f"{times_text(row.timings['matrix'].seconds / row.timings['kappa'].seconds)} "
        f"at N = {row.order}"
        for row in (rows[0], rows[-1])
    )
    n = f"n = {rows[0].n:,}"
    return first_fitting(
        width,
        f"At {n}, the matrix's time over κ's is {first}, {last}.",
        f"Matrix/κ time at {n}: {first}, {last}.",
    )


def savings_lines(rows: Sequence[Costs], width: int) -> list[Line]:
    """Tabulate both methods' multiplications and times against N. Return nothing if too narrow."""
    names = _cells("matrix", "κ")
    lines = [
        Line((f"The paper's rule at n = {rows[0].n:,}, as N grows", Role.HEADING)),
        note(f"{'schoolbook products':>{_ORDER_WIDTH + _GROUP_WIDTH}}{'measured':>{_GROUP_WIDTH}}"),
        Line(note("N").right(_ORDER_WIDTH), names.muted(), names.muted()),
    ]
    for row in rows:
        counts = _cells(*(f"{row.multiplications[name]:,}" for name in RIVALS))
        times = _cells(*(duration_text(row.timings[name].seconds) for name in RIVALS))
        lines.append(
            Line(Line(str(row.order)).right(_ORDER_WIDTH), counts, times, _GAP, _lead(row))
        )
    return lines if all(len(line) <= width for line in lines) else []


def _cells(*texts: str) -> Line:
    return Line(*(Line(text).right(_CELL_WIDTH) for text in texts))


def _lead(row: Costs) -> Line:
    """Say which method was faster, and by how much."""
    matrix, kappa = row.timings["matrix"], row.timings["kappa"]
    if kappa.beats(matrix):
        return Line((f"κ {times_text(matrix.seconds / kappa.seconds)} faster", Role.KAPPA))
    if matrix.beats(kappa):
        return Line(f"matrix {times_text(kappa.seconds / matrix.seconds)} faster")
    return note("a draw")
