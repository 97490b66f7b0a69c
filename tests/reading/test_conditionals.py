"""Conditionals in each notation, in definitions, columns and claims."""

import pytest
from gmpy2 import mpq

from kappa_tui.engine import KappaError, term
from kappa_tui.engine.sequences.presets import DEFAULT
from kappa_tui.reading.columns.questions import read_column
from kappa_tui.reading.definitions.initial_values import Given
from kappa_tui.reading.definitions.reader import read_definition
from tests.properties.direct import evaluated


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("n[n > 2]", lambda n: n * (n > 2)),
        ("(n == 0) + 2*(1 < n <= 4)", lambda n: (n == 0) + 2 * (1 < n <= 4)),
        ("1 + [n even]", lambda n: 1 + (n % 2 == 0)),
        ("if(n%3, n, -1)", lambda n: n if n % 3 else -1),
        ("if(n = 1 (mod 3), n, 0)", lambda n: n if n % 3 == 1 else 0),
        ("If[OddQ[n], 2^n, UnitStep[n - 4]]", lambda n: 2**n if n % 2 else n >= 4),
        ("Boole[n^2 < 30] + KroneckerDelta[n, 2]", lambda n: (n * n < 30) + (n == 2)),
        ("1 + (n if n < 3 else 7 if n < 6 else 0)", lambda n: 1 + (n if n < 3 else 7 * (n < 6))),
        ("n if n > 4 else 1", lambda n: n if n > 4 else 1),
        (
            r"2*\begin{cases} 1 & n < 3 \\ n & \text{otherwise} \end{cases}",
            lambda n: 2 * n ** (n > 2),
        ),
        ("1 + if(n = 0, 5, 0^(n-1))", lambda n: {0: 6, 1: 2}.get(n, 1)),
    ],
)
def test_a_conditional_has_its_values_in_a_definition_and_in_a_column(formula, expected):
    sequence = read_definition(f"a(n) = {formula}", Given()).definition.recurrence
    column = read_column(DEFAULT.definition, formula).top
    direct = evaluated(DEFAULT.definition, formula)
    for n in range(20):
        assert term(sequence, n) == term(column, n) == direct(n) == expected(n), n


def test_a_step_input_may_stand_alone_on_the_right():
    text = "y[n] - 0.5y[n-1] = if(n >= 0, 1, 0), y[-1] = 4"
    assert term(read_definition(text, Given()).definition.recurrence, 3) == mpq(17, 8)


@pytest.mark.parametrize(
    "text", ["a(n) = 2a(n-1) [n > 0]", "a(n) = 1 + if(n > 0 && n < 5, 1, 0)", "a(n) = 1 + if(n, 1)"]
)
def test_what_may_be_a_range_or_lacks_a_branch_is_refused(text):
    with pytest.raises(KappaError):
        read_definition(text, Given())
