"""A wrong limit is caught before it is shown."""

from dataclasses import replace

import pytest
from gmpy2 import mpq

from kappa_tui.engine.algebra.convergence import limits, telescoping
from kappa_tui.engine.basics.errors import CheckFailedError
from kappa_tui.engine.sequences.presets import DEFAULT
from kappa_tui.reading.convergence import expressions
from kappa_tui.reading.convergence.questions import limit_report

SLIP = mpq(1, 10**10)


def slightly_wrong(quotient):
    limit = limits.limit_of(quotient)
    if limit.value is None:
        return replace(limit, sign=-limit.sign)
    return replace(limit, value=limit.value + SLIP)


@pytest.mark.parametrize(
    "text",
    ["a(n+1)/a(n)", "n/(n + 10^50)", "(1 - 10^-30)^n", "F(-n-1)/F(-n)", "floor(n/3)/n", "9^9 - n"],
)
def test_a_wrong_limit_of_a_quotient_is_caught(monkeypatch, text):
    limit_report(DEFAULT.definition, text, None)
    monkeypatch.setattr(expressions, "limit_of", slightly_wrong)
    with pytest.raises(CheckFailedError):
        limit_report(DEFAULT.definition, text, None)


def test_a_wrong_telescoped_sum_is_caught(monkeypatch):
    monkeypatch.setattr(telescoping, "limit_of", slightly_wrong)
    with pytest.raises(CheckFailedError):
        limit_report(DEFAULT.definition, "sum(1/(k(k+1)), k = 1..n)", None)


def test_a_wrong_law_of_limits_is_caught(monkeypatch):
    monkeypatch.setattr(expressions, "positive_power", lambda base, _: base)
    with pytest.raises(CheckFailedError):
        limit_report(DEFAULT.definition, "sqrt(F(n+2)/F(n))", None)
