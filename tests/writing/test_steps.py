"""The steps as a lesson."""

import re

import pytest
from gmpy2 import mpq
from hypothesis import example, given, settings
from hypothesis import strategies as st

from kappa_tui.engine import KappaError, Recurrence, kappa
from kappa_tui.engine.reports.plans import exact_powers, plan
from kappa_tui.engine.reports.steps import opening, step_page, steps
from kappa_tui.engine.sequences.generating import numerator
from kappa_tui.engine.sequences.residues import residue
from kappa_tui.engine.squaring.powering import PoweringOrder
from kappa_tui.ui.panels.practice import check
from kappa_tui.writing.steps.derivation import Derivation
from kappa_tui.writing.steps.reasons import progress
from kappa_tui.writing.steps.screen import StepList, unfolded
from tests.oracle import families, plain, rules, sequences, whole

EXAMPLE_2, FOUR = Recurrence.lagged([0, 1, 2]), Recurrence.lagged([2, 3, 5, 9])
NEGATIVE_WEIGHT = Recurrence.lagged([4, 9, 7])


def written(sequence, n, index):
    (step,) = step_page(sequence, n, None, PoweringOrder.PAPER, range(index, index + 1))[:1]
    lines = unfolded(Derivation(plan(sequence, n, None, PoweringOrder.PAPER), 76), step)
    return [" ".join(str(line).split()) for line in lines]


def test_a_step_shows_the_square_the_reduction_and_each_kappa():
    assert written(EXAMPLE_2, 16, 1) == [
        "(δ² + 1)⁴ = (δ² + δ + 1)² square the jump of 2",
        "= δ⁴ + 2δ³ + 3δ² + 2δ + 1 multiply out",
        "= (δ + 2)·δ³ + 3δ² + 2δ + 1 factor out δ³",
        "= (δ + 2)·(1 − δ) + 3δ² + 2δ + 1 δ³ = 1 − δ",
        "= 2δ² + δ + 3",
        "κ₄ = 2 κ₃ = 1 κ₅ = 3",
    ]


def test_a_row_that_only_multiplies_out_says_so():
    assert written(Recurrence.lagged([0, 1]), 4, 1)[1:3] == [
        "= δ² + 4δ + 4 multiply out",
        "= (1 − δ) + 4δ + 4 δ² = 1 − δ",
    ]


def test_the_opening_derives_the_law_and_the_base_in_numbers():
    lines = [line for line in written(NEGATIVE_WEIGHT, 13, -1) if line]
    assert lines[:8] == [
        "a₀ = 4 a₁ = 9 a₂ = 7 a₃ = 11 a₄ = 20",
        "δ·a₃ = a₂ = 7 δ means one step back",
        "δ³·a₃ = a₀ = 4 δ³ means three steps back",
        "a₃ = a₂ + a₀ = (δ + δ³)·a₃ the rule, written with δ",
        "1 = δ + δ³ as it holds for any term",
        "δ³ = 1 − δ rearranged: δ's law",
        "δ·(δ² + 1) = δ + δ³ = 1 δ² + 1 undoes a step back",
        "(δ² + 1)·a₃ = a₁ + a₃ = 9 + 11 = a₄ one step forward",
    ]
    assert lines[-1] == "n = 4 2 1 3 κ₅ = κ₄ + κ₂ = 2 + 1"


def test_the_last_step_runs_the_rule_backwards_for_the_weights():
    assert written(NEGATIVE_WEIGHT, 13, 5)[1:] == [
        "a₀ = α₀ = 4",
        "a₋₁ = α₂ − α₁ = 7 − 9 = −2 since a₂ = a₁ + a₋₁",
        "a₋₂ = α₁ − α₀ = 9 − 4 = 5 since a₁ = a₀ + a₋₂",
        "",
        "a₁₃ = (60δ² + 41δ + 88)·a₀ 13 steps forward from a₀",
        "= 60a₋₂ + 41a₋₁ + 88a₀ each δ is a step back",
        "= 60·5 + 41·(−2) + 88·4 put in the weights",
        "= 4κ₁₄ + 5κ₁₃ − 2κ₁₂ the paper's formula",
        "= 570",
    ]


def test_any_rule_is_solved_for_its_oldest_term():
    lines = written(Recurrence([1, 2], [1, 4]), 2, 1)
    assert lines[2].startswith("a₋₁ = (1/2)a₁ − (1/2)a₀ = (1/2)·4 − (1/2)·1 = 3/2")


def test_a_weight_is_not_called_a_term_before_an_irregular_start(run):
    text = run(
        "steps 9 --rule 'a(n) = a(n-1) + a(n-2), a(0) = 7, a(1) = 1, a(2) = 1, a(3) = 2'"
    ).out
    assert ("21w₀ + 34a₁" in text, "a₀" in text) == (True, False)


def test_the_first_power_is_only_written_down():
    assert written(EXAMPLE_2, 1, 0) == ["(δ² + 1)¹ = δ² + 0δ + 1", "κ₁ = 1 κ₀ = 0 κ₂ = 1"]


@given(sequences | rules(whole, whole), st.integers(-40, 90), st.sampled_from([None, None, 8, 101]))
def test_labels_and_weights_are_true_for_any_rule(recurrence, n, modulus):
    try:
        planned = plan(recurrence, n, modulus, PoweringOrder.PAPER)
    except KappaError:
        return

    def reduced(value):
        return value if modulus is None else residue(value, modulus)

    start, (*_, last) = opening(planned), exact_powers(planned)
    rows = [
        (m, dict(zip(start.degrees, (v.value for v in row), strict=True))) for m, row in start.rows
    ]
    for exponent, coefficients in [*rows[-1:], (last[0], dict(enumerate(last[1])))]:
        for degree, value in coefficients.items():
            pairs = planned.kappas_in(degree, exponent)
            assert value == reduced(sum(w * kappa(recurrence, j) for w, j in pairs))
    (assembly,) = steps(planned, planned.length - 1, 1, 99)
    for back, weight, value in assembly.terms:
        assert weight.value == numerator(recurrence)[back]
        assert value.value in (None, reduced(kappa(recurrence, planned.exponent + 1 - back)))
    for degree, weight in assembly.weights:
        place = recurrence.offset + degree * planned.frame.direction
        assert weight.value in (None, plain(recurrence, place))
    assert assembly.value.value in (None, reduced(plain(recurrence, n)))


@pytest.mark.parametrize(
    ("n", "order", "ticks"),
    [
        (40, PoweringOrder.PAPER, [0, 0, 0, 0, 0, 1, 2, 2]),
        (40, PoweringOrder.LEFT_TO_RIGHT, [0, 1, 1, 2, 2, 2, 2, 2]),
        (15, PoweringOrder.PAPER, [0, 0, 0, 0, 1, 2, 2]),
    ],
)
def test_powers_of_two_are_ticked_off_as_they_are_used(n, order, ticks):
    planned = plan(EXAMPLE_2, n, None, order)
    lines = [str(progress(planned, index, 70)) for index in range(-1, planned.length)]
    assert [line.count("✓") for line in lines] == ticks
    assert lines[0] == {40: "40 = 32 + 8", 15: "15 = 16 − 1"}[n]


@settings(max_examples=40)
@given(
    families(orders=(2, 3, 7, 11, 100)) | rules(),
    st.integers(-999, 999) | st.integers(-(10**40), 10**40),
    st.sampled_from([(64, 18), (76, 7), (76, 12), (216, 47)]),
    st.booleans(),
)
@example(Recurrence([1, 1, 2, mpq(1, 2), 1], [0] * 5), 0, (64, 18), False)
def test_the_steps_fit_their_room(recurrence, n, room, concealed):
    planned = plan(recurrence, n, None, PoweringOrder.PAPER)
    for indices in (range(-1, 1), range(max(planned.length - 3, 0), planned.length)):
        known = dict(
            zip(indices, step_page(recurrence, n, None, PoweringOrder.PAPER, indices), strict=True)
        )
        for index in indices:
            lines = [line for _, line in StepList(planned, known, index, concealed).lines(*room)]
            assert len(lines) <= room[1]
            assert max(map(len, [*lines, progress(planned, index, room[0])])) <= room[0]


def judge(text, index=1, modulus=None):
    planned = plan(EXAMPLE_2, 16, modulus, PoweringOrder.PAPER)
    return check(planned, next(steps(planned, index, 1, 16)), text)


@pytest.mark.parametrize(
    "text",
    ["2d^2+d+3", "3 + δ + 2δ²", "2*x**2 + x + 3", r"2\delta^{2} + \delta + 3",
     "= 2 delta^2 + delta + 3", "(δ²+1)^4 = 2δ²+δ+3", "2, 1, 3", "2 1 3", "2d2 + d + 3"],
)  # fmt: skip
def test_a_step_may_be_typed_in_any_usual_notation(text):
    assert judge(text) is None


@pytest.mark.parametrize(
    ("text", "index", "part", "verdict"),
    [
        ("2d^2 + 4d + 3", 1, "4d", "the number in front of δ is not 4. The rest is right"),
        ("2d^2 + d", 1, "2d^2 + d", "the constant is not 0"),
        ("3, 1, 2", 1, "3", "δ² is not 3, and one other number is wrong too"),
        ("317 = 318", 4, "317", "'317' is not equal to it"),
        ("d^4 + 1 = 2d^2 + d + 3", 1, "d^4 + 1", "is not equal to it"),
        ("1, 2", 4, "2", "the weight a₋₂ is wrong. The rule says a₁ = a₀ + a₋₂"),
        ("0, 5, 5", 4, "5", "the weights a₋₁ and a₋₂ are wrong"),
        ("a(-1) = 2 - 1 = 3", 4, "3", "the weight a₋₁ is wrong"),
        ("d^4 + 1", 1, "d^4 + 1", "a slip"),
        ("a(16) = 189 + 277", 4, "189 + 277", "backwards"),
    ],
)
def test_a_wrong_answer_is_pointed_at(text, index, part, verdict):
    with pytest.raises(KappaError, match=re.escape(verdict)) as caught:
        judge(text, index)
    assert text[caught.value.start : caught.value.end] == part


def test_a_square_that_is_only_multiplied_out_is_half_way():
    assert judge("d^4 + 2d^3 + 3d^2 + 2d + 1") == "bring δ⁴ down, with δ³ = 1 − δ"


def test_modulo_a_number_any_equal_coefficient_will_do():
    assert judge("2d^2 - d + 1", modulus=2) is judge("18", 4, 100) is None


@pytest.mark.parametrize("form", ["text", "latex"])
def test_exported_steps_stand_alone(run, form):
    text = " ".join(run(f"steps 11 --alpha 2,3,5,9 --format {form}").out.split())
    relation = {"text": "δ⁴ = 1 − δ", "latex": r"\delta ^{4} = 1 - \delta"}[form]
    assert all(part in text for part in (relation, "one step back", "= 9", "weights", "= 100"))
