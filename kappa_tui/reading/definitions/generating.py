"""Derives and checks the sequence of a definition that gives a generating function."""

from collections.abc import Mapping

from kappa_tui.engine.algebra.cfinite import from_recurrence
from kappa_tui.engine.algebra.systems import TermKey, term_text
from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.basics.numbers import Number
from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.engine.sequences.starts import start_of
from kappa_tui.reading.checking.definitions import DefinitionCheck
from kappa_tui.reading.definitions.statements import SERIES_VARIABLES, Statements
from kappa_tui.reading.evaluators.exponential_series import exponentially_generated
from kappa_tui.reading.evaluators.series import generated_sequence


def expanded(stated: Statements, given: Mapping[TermKey, Number], first: int | None) -> Recurrence:
    """Return the sequence of the generating function, from `first` on if that is not None.

    The `given` values must agree with it.
    """
    series = stated.series
    assert series is not None
    free = sorted(series.names - stated.scope.constants.keys())
    variable = next((name for name in SERIES_VARIABLES if name in free), [*free, "x"][0])
    scope = stated.scope.over(variable, 0)
    generated = exponentially_generated if stated.is_exponential else generated_sequence
    sequence = whole = generated(series, scope, None)
    if first not in (None, start_of(whole)):
        sequence = generated(series, scope, first)
    check = DefinitionCheck({"part": sequence, "whole": whole}, stated.constants)
    if stated.is_exponential:
        check.exponential_function(series, variable, "whole")
    else:
        check.generating_function(series, variable, whole)
    check.same_terms("part", "whole", start_of(sequence))
    coefficients = from_recurrence(sequence)
    for term, value in given.items():
        if coefficients.term(term[1]) != value:
            raise KappaError(f"{term_text(term)} contradicts the generating function: leave it out")
    return sequence
