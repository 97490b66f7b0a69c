"""The comparison of methods, for people and as JSON."""

import math
from collections.abc import Mapping

from gmpy2 import mpfr

from kappa_tui.engine.reports.compare import Attempt, Status, Verdict, judge
from kappa_tui.writing.formats.lines import Line, Role, bar, paragraph
from kappa_tui.writing.formats.numbers import duration_text, index_text, summary_text
from kappa_tui.writing.formats.summaries import summary_json

TITLES = {
    "iteration": "iteration",
    "kappa": "κ method",
    "floor": "floor formula",
    "roots": "sum over roots",
    "chebyshev": "Chebyshev",
}
_TITLE_WIDTH = 16
_STATUS_WIDTH = 17
_BAR_WIDTH = 10


def comparison_lines(
    attempts: Mapping[str, Attempt], running: Mapping[str, float], width: int
) -> list[list[Line]]:
    """Write one block for each method. `running` gives the progress of those still at work."""
    verdicts = judge(attempts)
    slowest = max(
        (claim.seconds or 0 for claim in attempts.values() if claim.fingerprint), default=0
    )
    blocks = []
    for name, claim in attempts.items():
        room = width - _TITLE_WIDTH
        if name in running:
            lines = _running(claim, running[name], room)
        else:
            waiting = bool(running) and not verdicts[name].witnesses
            lines = [
                _headline(claim, _status(claim, verdicts[name], waiting), room),
                *_details(claim, slowest, room),
            ]
        title = Line((TITLES[name], Role.HEADING))
        blocks.append(
            [
                Line((Line() if k else title).left(_TITLE_WIDTH), line)
                for k, line in enumerate(lines)
            ]
        )
    return blocks


def _running(claim: Attempt, fraction: float, width: int) -> list[Line]:
    headline = _headline(claim, Line(("working…", Role.NOTE)), width)
    if claim.estimate is None:
        return [headline, Line()]
    needs = f"  {fraction:.1%} of ≈{duration_text(claim.estimate)} (estimate)"
    if claim.ends_only:
        needs = f"  {fraction:.0%} of the way to its ends"
    return [headline, Line(bar(fraction, _BAR_WIDTH), (needs, Role.NOTE))]


def _headline(claim: Attempt, status: Line, width: int) -> Line:
    room = width - _STATUS_WIDTH - 1
    role = Role.A if claim.holds_from is None else Role.NOTE
    value = Line((summary_text(claim.summary, room), role) if claim.summary else ("—", Role.NOTE))
    return Line(value.left(width - len(status) - 1), " ", status)


def _status(claim: Attempt, verdict: Verdict, waiting: bool) -> Line:
    if verdict.status is Status.DIFFERS:
        return Line(("✗ differs", Role.BAD))
    if verdict.witnesses:
        return Line(("✓ agrees" if claim.fingerprint else "✓ front agrees", Role.GOOD))
    if verdict.status is Status.AGREES:
        return Line(("done" if waiting else "done, unconfirmed", Role.NOTE))
    return Line((verdict.status.value, Role.NOTE))


def _details(claim: Attempt, slowest: float, width: int) -> list[Line]:
    if claim.holds_from is not None:
        reason = "proves nothing: the error that it rounds away is only sure to be below ½ from"
        return paragraph(f"{reason} n = {index_text(claim.holds_from)}", width)
    if claim.fingerprint and claim.seconds is not None:
        # Times differ by powers of ten, so the bars are logarithmic: two cells to each.
        share = max(1 + math.log10(max(claim.seconds / slowest, 1e-9)) / 5, 0.1)
        start = Line(bar(share, _BAR_WIDTH), f"{duration_text(claim.seconds):>8}  ")
        first, *rest = paragraph(operations_text(claim.operations), width - len(start))
        return [Line(start, first), *(Line(" " * len(start), line) for line in rest)]
    notes = [claim.reason] if claim.reason else []
    if claim.estimate is not None:
        what = "all digits " if claim.summary else ""
        notes.append(f"{what}would take ≈{duration_text(claim.estimate)} (estimate)")
    return paragraph("; ".join(notes) or "out of time", width)


def operations_text(operations: tuple[tuple[str, int], ...]) -> str:
    """Write counts of operations.

    >>> operations_text((("squaring", 4), ("shift", 1)))
    '4 squarings, 1 shift'
    """
    counts = [f"{count:,} {name}{'s' * (count != 1)}" for name, count in operations if count]
    return ", ".join(counts) or "no operations"


def attempt_json(
    name: str, claim: Attempt, verdict: Verdict, value: str | None
) -> dict[str, object]:
    fields: dict[str, object] = {
        "name": name,
        "status": verdict.status.value,
        "value": value,
        "seconds": claim.seconds,
        "operations": {operation: str(count) for operation, count in claim.operations},
    }
    if value is None and claim.summary is not None:
        fields["summary"] = summary_json(claim.summary)
    if claim.estimate is not None:
        fields["estimated_seconds"] = f"{mpfr(claim.estimate):.1e}"
    if claim.holds_from is not None:
        fields["holds_from"] = str(claim.holds_from)
    if claim.reason:
        fields["reason"] = claim.reason
    return fields
