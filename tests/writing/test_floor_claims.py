"""The floor formulas for N = 2 and N = 3 are proved when they are copied from the page."""

from dataclasses import replace

import pytest
from gmpy2 import mpq

from kappa_tui.engine import Recurrence
from kappa_tui.engine.questions.proving.verdicts import Status
from kappa_tui.engine.reports.formulas import formulas
from kappa_tui.engine.sequences.definitions import defined
from kappa_tui.reading.proving.judging import judge
from kappa_tui.writing.formats.blocks import block_lines
from kappa_tui.writing.formats.charset import ascii_only
from kappa_tui.writing.formulas.root_formulas import floor_section

STARTS = [
    ([0, 1], 0),
    ([2, 1], 100),
    ([mpq(1, 2), -7], -3),
    ([0, 1, 2], 0),
    ([1, 1, 1], 1),
    ([3, 1, 4], -20),
    ([mpq(1, 3), 0, -2], 500),
]


@pytest.mark.parametrize(("alpha", "offset"), STARTS)
@pytest.mark.parametrize(("width", "is_ascii"), [(40, False), (80, False), (48, True), (80, True)])
def test_a_copied_floor_formula_is_proved(alpha, offset, width, is_ascii):
    sequence = Recurrence(Recurrence.lagged(alpha).coefficients, alpha, offset)
    report = formulas(sequence, offset)
    without_example = replace(report, floor=replace(report.floor, rounded=None))
    with ascii_only(is_ascii):
        _, *blocks = floor_section(without_example)
        text = "\n".join(map(str, block_lines(blocks, width)))
    judgement = judge(defined(sequence), text, None)
    assert (judgement.status, judgement.first) == (Status.PROVED, report.floor.holds_from), text
