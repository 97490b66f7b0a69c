"""The formulas of a definition, with the closed form checked before anyone sees it."""

from dataclasses import replace

from kappa_tui.engine.questions.kinds import kind_of
from kappa_tui.engine.reports.formulas import Formulas, formulas
from kappa_tui.engine.sequences.definitions import Definition, defined
from kappa_tui.reading.checking.closed_forms import check_closed_form
from kappa_tui.reading.convergence.questions import known_limit
from kappa_tui.reading.definitions.reader import own_coefficients
from kappa_tui.reading.grammar.typesetting import formula_in


def formulas_of(definition: Definition, n: int) -> Formulas:
    """Return the report on a definition. Raise CheckFailedError if its closed form is wrong."""
    letter, _ = kind_of(definition.recurrence).linear()
    own_rule = own_coefficients(definition) if letter == "a" else None
    report = formulas(definition.recurrence, n, own_rule)
    if report.closed_form is not None:
        check_closed_form(report.closed_form, report.linear)
    report = replace(report, limit=known_limit(defined(definition.recurrence), "a"))
    if definition.text is None:
        return report
    return replace(report, stated=formula_in(definition.text))


def formulas_with_columns(definition: Definition, n: int, columns: tuple[str, ...]) -> Formulas:
    """Return `formulas_of` a definition, with the short form of each column that has one."""
    report = formulas_of(definition, n)
    if not columns:
        return report
    from kappa_tui.reading.columns.short_forms import short_form  # This loads the prover.

    forms = (short_form(definition, text) for text in columns)
    return replace(report, column_forms=tuple(form for form in forms if form is not None))
