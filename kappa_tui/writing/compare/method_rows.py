"""What is shown of one method: its value, a bar for its time, and what it did."""

from dataclasses import dataclass, field

from gmpy2 import mpq

from kappa_tui.engine.methods.matrix import SCHOOLBOOK
from kappa_tui.engine.reports.compare.attempts import Agreement, Attempt, Status
from kappa_tui.writing.formats.lines import Line, Role, note
from kappa_tui.writing.formats.numbers import (
    count_text,
    counted,
    duration_text,
    first_fitting,
    index_text,
    summary_text,
)

ROLES = {"iteration": Role.A, "kappa": Role.KAPPA, "floor": Role.D}
"""The colour of each method's bar."""
ABOUT = {
    "iteration": "Applies the rule term by term: twice as far is twice the steps.",
    "kappa": "A squaring doubles the distance: twice as far is one squaring more.",
    "floor": "Rounds powers of real numbers, which need more bits the larger n is.",
    "matrix": "Squares the N by N companion matrix, as often as κ squares.",
    "roots": "Adds a power of every root, in complex numbers.",
    "chebyshev": "The same sum in real numbers, by the polynomial for cos nt in cos t.",
}
"""One sentence on how each method works."""
_REARRANGED = "timed: a quicker arrangement of the same squaring"
"""Says that the κ method's time is not that of the very operations in Steps."""


@dataclass(frozen=True)
class MethodRow:
    """What stands under a method's value: a time to draw as a bar, a label for it, and notes."""

    label: Line
    """What stands after the bar or, if there is no time to draw, in its place."""
    seconds: mpq | None = None
    """The time that the whole bar stands for: measured, or else estimated."""
    done: float = 1
    """The share of that time which was really spent."""
    notes: list[str] = field(default_factory=list)
    asides: list[str] = field(default_factory=list)
    """Notes that are left out when room is short."""


def operations_text(operations: tuple[tuple[str, int], ...]) -> str:
    """Write counts of operations.

    >>> operations_text((("squaring", 4), ("shift", 1)))
    '4 squarings, 1 shift'
    """
    counts = [f"{count_text(count)} {counted(count, name)}" for name, count in operations if count]
    return ", ".join(counts) or "no operations"


def value_of(attempt: Attempt, width: int, *, concealed: bool) -> Line:
    """Write the term that a method gave, or "?" if it is `concealed`.

    It is muted if the method proves nothing at this n, as the floor formula does for a small n.
    """
    if attempt.summary is None:
        return Line(("—", Role.NOTE))
    role = Role.A if attempt.holds_from is None else Role.NOTE
    return Line(("?" if concealed else summary_text(attempt.summary, width), role))


def status_of(attempt: Attempt, verdict: Agreement, *, waiting: bool) -> Line:
    """Say whether a method's value agrees with the others'. With `waiting`, some are still at work.

    A method that did not finish can only agree on the length and the leading digits.
    """
    if verdict.status is Status.DIFFERS:
        return Line(("✗ differs", Role.BAD))
    if verdict.witnesses:
        others = f"{verdict.witnesses} {counted(verdict.witnesses, 'other')}"
        text = f"✓ agrees with {others}" if attempt.fingerprint else "✓ first digits agree"
        return Line((text, Role.GOOD))
    if verdict.status is Status.AGREES:
        return Line(("done" if waiting else "done, unconfirmed", Role.NOTE))
    return Line((verdict.status.value, Role.NOTE))


def running_row(attempt: Attempt, fraction: float) -> MethodRow:
    """Describe a method that has done a fraction of its work."""
    if attempt.estimate is None:
        return MethodRow(Line())
    if attempt.ends_only:
        return MethodRow(note(f"{fraction:.0%} of the way to its ends"))
    label = note(f"{fraction:.1%} of ≈{duration_text(attempt.estimate)} (estimate)")
    return MethodRow(label, attempt.estimate, fraction)


def ended_row(attempt: Attempt, width: int) -> MethodRow:
    """Describe a method that finished, was stopped, or does not apply."""
    if attempt.holds_from is not None:
        start = index_text(attempt.holds_from)
        texts = (
            f"proves nothing: what it rounds away is only sure to be below ½ from n = {start}",
            f"proves nothing: rounding is only sure from n = {start}",
        )
        return MethodRow(note(first_fitting(width, *texts)))
    if attempt.fingerprint and attempt.seconds is not None:
        return _finished(attempt, attempt.seconds)
    needs = ""
    if attempt.estimate is not None:
        needs = f"would take ≈{duration_text(attempt.estimate)} (estimate)"
    reasons = [attempt.reason] if attempt.reason else []
    if attempt.ends_seconds is not None and attempt.summary is not None:
        part = "first and last digits" if attempt.summary.trailing else "first digits"
        label = _timed(attempt.ends_seconds, f"{part} only")
        asides = []
        if attempt.planned:
            asides.append(_REARRANGED)
        if needs:
            asides.append(f"all digits {needs}")
        return MethodRow(label, mpq(attempt.ends_seconds), notes=reasons, asides=asides)
    if attempt.estimate is not None:
        spent = float(mpq(attempt.seconds or 0) / attempt.estimate) if attempt.estimate else 0
        return MethodRow(note(needs), attempt.estimate, spent, reasons)
    seconds = None if attempt.seconds is None else mpq(attempt.seconds)
    return MethodRow(note(attempt.reason or "out of time"), seconds)


def _finished(attempt: Attempt, seconds: float) -> MethodRow:
    """Describe a method that gave the whole term, and say if it ran other steps than planned."""
    operations = dict(attempt.operations)
    schoolbook = operations.pop(SCHOOLBOOK, 0)
    ran = operations_text(tuple(operations.items()))
    if attempt.planned is None:
        products = f"{count_text(schoolbook)} {counted(schoolbook, 'multiplication')}"
        notes = [f"by the schoolbook, that is {products}"] if schoolbook else []
        return MethodRow(_timed(seconds, ran), mpq(seconds), notes=notes)
    if dict(attempt.planned) == {name: count for name, count in attempt.operations if count}:
        return MethodRow(_timed(seconds, f"{ran}, as in Steps"), mpq(seconds))
    exponents = "" if attempt.parts == 1 else f", for {attempt.parts:,} exponents"
    label = _timed(seconds, f"Steps: {operations_text(attempt.planned)}")
    return MethodRow(
        label, mpq(seconds), notes=[_REARRANGED], asides=[f"which takes {ran}{exponents}"]
    )


def _timed(seconds: float, text: str) -> Line:
    return Line(f"{duration_text(seconds)}  ", note(text))


def bar_of(row: MethodRow, longest: mpq, width: int, fill: tuple[str, Role]) -> Line:
    """Draw a row's time as a bar, on a scale where `longest` seconds take the whole `width`.

    `fill` is the bar's character and its colour. Time that was estimated and not spent is dotted,
    and even the shortest time gets one character.
    """
    cells = max(round(width * float((row.seconds or 0) / (longest or 1))), 1)
    spent = round(cells * min(row.done, 1))
    return Line((fill[0] * spent, fill[1]), ("┈" * (cells - spent), Role.NOTE))
