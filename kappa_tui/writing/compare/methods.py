"""The names of the methods, and their comparison as JSON. For people, see `race`."""

from gmpy2 import mpfr

from kappa_tui.engine.reports.compare.attempts import Agreement, Attempt
from kappa_tui.writing.formats.summaries import summary_json

TITLES = {
    "iteration": "iteration",
    "kappa": "κ method",
    "floor": "floor formula",
    "matrix": "matrix power",
    "roots": "sum over roots",
    "chebyshev": "Chebyshev",
}
"""What each method is called on the screen, by its name on the command line."""


def attempt_json(
    name: str, attempt: Attempt, verdict: Agreement, value: str | None
) -> dict[str, object]:
    """Return one method's entry in `compare --format json`.

    `verdict` says how its result compares with the others', and `value` is the term in full, or
    None if only a summary is to be given.
    """
    fields: dict[str, object] = {
        "name": name,
        "status": verdict.status.value,
        "value": value,
        "seconds": attempt.seconds,
        "operations": {operation: str(count) for operation, count in attempt.operations},
    }
    if value is None and attempt.summary is not None:
        fields["summary"] = summary_json(attempt.summary)
    if attempt.estimate is not None:
        fields["estimated_seconds"] = f"{mpfr(attempt.estimate):.1e}"
    if attempt.holds_from is not None:
        fields["holds_from"] = str(attempt.holds_from)
    if attempt.reason:
        fields["reason"] = attempt.reason
    return fields
