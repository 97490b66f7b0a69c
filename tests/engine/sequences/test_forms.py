from fractions import Fraction

import pytest

from kappa_tui.engine import Recurrence, term
from kappa_tui.engine.sequences import forms
from tests.oracle import plain


@pytest.mark.parametrize("n", [3001, -3001])
def test_one_term_derives_each_form_once(monkeypatch, n):
    # 2^100 is a root of the rule, but not of the sequence, which is Fibonacci's in thirds.
    big, calls = 2**100, []
    alpha = [Fraction(value, 3) for value in (1, 1, 2)]
    recurrence = Recurrence([big + 1, 1 - big, -big], alpha, n // 1000)
    for name in ("denominator", "Cleared"):
        real = getattr(forms, name)
        monkeypatch.setattr(forms, name, lambda *a, real=real: calls.append(a) or real(*a))
    assert term(recurrence, n) == plain(recurrence, n)
    assert [len(arguments) for arguments in calls].count(1) == 1
    assert len(calls) == len(set(calls)) > 1
