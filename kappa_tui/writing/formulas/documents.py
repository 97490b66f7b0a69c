"""The formulas as a whole document: text, LaTeX or JSON."""

from collections.abc import Iterable

from kappa_tui.engine.algebra.radicals import ClosedForm
from kappa_tui.engine.reports.formulas import Floor, Formulas, trimmed
from kappa_tui.engine.sequences.forms import lowest_terms
from kappa_tui.engine.sequences.generating import denominator
from kappa_tui.engine.sequences.partial_fractions import PolynomialCoefficients
from kappa_tui.engine.sequences.starts import head_of, numerator_with_head, regular, shortest
from kappa_tui.notation.ascii import ascii_text
from kappa_tui.writing.convergence.limits import limit_json
from kappa_tui.writing.formats.documents import document_text
from kappa_tui.writing.formats.maths.factors import factors_json
from kappa_tui.writing.formats.notes import Note
from kappa_tui.writing.formats.pages import Page, json_text
from kappa_tui.writing.formats.summaries import summary_json
from kappa_tui.writing.formulas.sections import formula_blocks
from kappa_tui.writing.formulas.short_form import short_form_text


def formulas_text(report: Formulas, form: str, page: Page) -> Iterable[str | Note]:
    """Write the report in the form "json", "latex" or "text"."""
    if form == "json":
        return [json_text(formulas_json(report))]
    return document_text(formula_blocks(report), form, page)


def solution_json(closed: ClosedForm | None) -> dict[str, str | None]:
    """Return the two solutions in ASCII. One that needs a sum over roots is None."""
    fields: dict[str, str | None] = {"closed_form": None, "general_solution": None}
    if closed is None:
        return fields
    if not any(any(part.weights) for part in closed.root_sums):
        fields["closed_form"] = ascii_text(closed.explicit)
    if not closed.root_sums:
        fields["general_solution"] = ascii_text(closed.general)
    return fields


def _texts(coefficients: PolynomialCoefficients) -> list[str]:
    return list(map(str, trimmed(coefficients)))


def formulas_json(report: Formulas) -> dict[str, object]:
    """Return the fields of `formulas --format json`."""
    n, value, whole = report.n, report.value, report.linear
    if report.letter == "a":
        whole = report.recurrence
        n, value = report.irregular or (n, value)
    fields: dict[str, object] = {
        "of": report.letter,
        "numerator": _texts(numerator_with_head(whole)),
        "denominator": _texts(denominator(report.linear)),
        "n": str(n),
        "summary": summary_json(value),
        "lowest_terms": None,
        "factors": None,
        "floor": None,
        "limit": report.limit and limit_json(report.limit),
        "coeffs": list(map(str, lowest_terms(regular(report.linear)).coefficients)),
        **solution_json(report.closed_form),
        "holds_from": str(report.recurrence.offset),
        "in_terms_of_a": None if report.short_form is None else short_form_text(report.short_form),
    }
    if algebra := report.algebra:
        top = numerator_with_head(shortest(whole)) if head_of(whole) else algebra.top
        fields["lowest_terms"] = {"numerator": _texts(top), "denominator": _texts(algebra.bottom)}
        fields["factors"] = factors_json(algebra.bottom_factors)
    if isinstance(floor := report.floor, Floor):
        fields["floor"] = {
            "weights": [
                {"shift": str(shift), "weight": str(weight)}
                for shift, weight in reversed(floor.weights)
            ],
            "divisor": str(floor.divisor),
            "holds_from": str(floor.holds_from),
        }
    return fields
