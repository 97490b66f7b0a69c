"""Sums along a line of Pascal's triangle have their terms, and obey their rules from the start."""

import pytest

from kappa_tui.engine.basics.numbers import from_polynomial
from kappa_tui.engine.basics.work_budget import work_budget
from kappa_tui.engine.direct.values import may_be_equal
from kappa_tui.reading.parsed_questions import ParsedQuestion
from tests.properties.direct import UNKNOWN, evaluated, unless_refused
from tests.properties.grammar import SCALE, draws
from tests.properties.pascal import GENERATORS

_CASES = 20
_BUDGET = 10**8
_WINDOWS = 14


@pytest.mark.parametrize("name", GENERATORS)
def test_a_sum_has_its_terms_and_obeys_its_rule(name):
    accepted = 0
    for draw in draws(name, _CASES):
        definition, text = draw.definition(), GENERATORS[name](draw)
        total = None
        with work_budget(_BUDGET), unless_refused(f"{text} in {definition}"):
            question = ParsedQuestion(definition, text)
            total = question.scope.sequence(question.items[0])
        if total is None:
            continue
        accepted += 1
        direct = evaluated(definition, text)
        for n in range(total.start - 2, total.start + 9):
            if (expected := direct(n)) is not UNKNOWN:
                assert total.is_defined(n) == (expected is not None), (text, n)
                assert expected is None or may_be_equal(total.term(n), expected), (text, n)
        weights = from_polynomial(total.annihilator)
        first = total.regular_from + len(weights) - 1
        for n in range(first, first + _WINDOWS):
            assert sum(w * total.term(n - lag) for lag, w in enumerate(weights)) == 0, (text, n)
    assert accepted >= _CASES * SCALE // 5
