"""Published inequalities and rounded powers, their false neighbours, and the printed proofs."""

import pytest
from gmpy2 import mpq

from kappa_tui.engine import Recurrence
from kappa_tui.engine.questions.proving.verdicts import OnlyWhere, Status
from kappa_tui.engine.sequences.definitions import defined
from kappa_tui.reading.proving.judging import judge
from kappa_tui.writing.formats.blocks import block_lines
from kappa_tui.writing.proofs.sheet import proof_sheet

C = "rootof(x^3-x^2-1)"
D = "rootof(31x^3-31x^2+9x-1)"
COWS = (1, 1, 1)


def judged(claim, alpha=(0, 1, 2)):
    return judge(defined(Recurrence.lagged(list(alpha))), claim, None)


def page(claim, alpha=(0, 1, 2)):
    lines = block_lines(proof_sheet(judged(claim, alpha)), 200)
    return " ".join(" ".join(map(str, lines)).split())


@pytest.mark.parametrize(
    "claim",
    [
        "F(n) <= phi^(n-1)",
        "L(n) < 2^n for n >= 1",
        "F(n) < F(n+1) for n != 1",
        "F(n) != n for n > 5",
        "F(n) > 5 for n >= 10^30",
        "F(n)^2 >= 0 for all integers n",
        "n^2 > 5 for n < -2",
        "n^2 + 1 > n for n >= -10^6",
        "2^n + (-2)^n >= 0",
        "2^n*(1 + cos(2pi*n/5)) > 0",
        "phi^n <= phi*F(n) + F(n-1)",
        "phi^2 <= phi + 1",
        "(phi - 1)^n < (2/3)^n for n > 0",
        "a(n+1)/a(n) < 2 for n > 2",
        "|F(n+1)/F(n) - phi| < 1/F(n)^2",
        f"|a(n) - {D}*{C}^n| < 1/2",
        "|L(n) - sqrt(5)F(n)| = 2/phi^n",
        "max(F(n), n^2) = F(n) for n >= 12",
        "F(n) = round(phi^n/sqrt(5))",
        "L(n) = round(sqrt(L(2n-1) + L(2n-2))) for n > 1",
        "floor(sqrt(n^2 + 2n)) = n",
        "F(n+1) = (F(n) + sqrt(5F(n)^2 + 4(-1)^n))/2",
        "F(n) = (F(3n) - F(n+1)^3 + F(n-1)^3)^(1/3)",
        "L(n) = floor(phi^n) + ((-1)^n+1)/2",
        "L(n) = Round[phi^n] for n > 1",
        "L(n) = round(1/min(frac(phi^n), 1 - frac(phi^n))) for n > 1",
        "pell(n) = round(pell(n-1)/(sqrt(2)-1)) for n > 1",
        "sum(round(phi^k/sqrt(5)), k = 0..n) = F(n+2) - 1",
        f"a(n) = floor({D}*{C}^n + 1/2)",
    ],
)
def test_a_true_claim_is_proved(claim):
    assert judged(claim, COWS).status is Status.PROVED


@pytest.mark.parametrize(
    ("claim", "alpha", "failure", "holds_from"),
    [
        ("F(n) < (8/5)^n", COWS, 72, None),
        ("F(n) < 10^1000", COWS, 4787, None),
        ("a(n) > n^3", (0, 1, 2), 0, 27),
        ("F(n) != 144", COWS, 12, 13),
        ("F(n) < phi^(n-1)", COWS, 1, 2),
        ("phi^n < phi*F(n) + F(n-1) + 10^-300 - (-1)^n*10^-300", COWS, 0, None),
        ("n < 10^9", COWS, 10**9, None),
        ("(1 + 10^-9)^n < 2", COWS, 693_147_181, None),  # log 2/log(1 + 10⁻⁹) is 693147180.9.
        ("n^2 > 10^9*n", COWS, 0, 10**9 + 1),
        ("(n - 5000)^2 > 0", COWS, 5000, 5001),
        ("2^n + (-2)^n > 0", COWS, 1, None),
        ("F(n) <= L(n) for all integers n", COWS, -1, 0),
        ("n^2 < 10^8 for n <= 0", COWS, -10_000, -9_999),
        ("(phi - 1)^n + phi^(n - 6000) < 1 for n > 0", COWS, 6000, None),
        (f"a(n) = round({C}^n)", (3, 1, 1), 0, 6),
        ("L(n) = round(phi^n + 2^(n - 1200)) for n > 1", COWS, 1199, None),
        ("sqrt((F(n) - 100)^2) = F(n) - 100", COWS, 0, 12),
        ("sqrt((n - 900)^2) = 900 - n", COWS, 901, None),
        ("floor(sqrt(4^n + 100)) = 2^n", COWS, 0, 6),
        ("F(n) = floor(phi^n/sqrt(5))", COWS, 1, None),
    ],
)
def test_a_false_claim_has_its_first_failure(claim, alpha, failure, holds_from):
    judgement = judged(claim, alpha)
    assert (judgement.failing_index, judgement.holds_from) == (failure, holds_from)


def test_a_reducible_polynomial_names_its_root():
    """For N = 5 the rule also has two roots of unity, whose part never dies out."""
    power = "rootof(161x^3-23x^2-12x-1)*rootof(x^5-x^4-1, positive)^(n+1)"
    assert judged(f"a(n) = round({power})", [1] * 5).holds_from == 5
    assert judged(f"|a(n) - {power}| < 1/4 for n > 99", [1] * 5).status is Status.REFUTED
    assert judged(f"|a(n) - {power}| < 1", [1] * 5).status is Status.PROVED


def test_a_gap_is_named():
    assert judged("1/(n - 5) < 2").only_where is OnlyWhere.DEFINED
    assert judged("1/F(n) <= 1").first == 1


@pytest.mark.parametrize(
    ("claim", "cause"),
    [
        (f"a(n) != {D}*{C}^n", "complex roots among its largest"),
        (f"floor({C}^n) >= 1", "complex roots among its largest"),
        ("floor(n*phi) >= n", "come ever closer"),
    ],
)
def test_a_claim_beyond_the_method_is_tested_with_the_cause(claim, cause):
    assert judged(claim, COWS).status is Status.TESTED
    assert cause in page(claim, COWS)


def test_the_printed_bound_can_be_checked():
    text = page("a(n) > n^3")
    assert "But it holds for every n ≥ 27." in text
    assert "about 0.7019311 · 1.465571ⁿ" in text
    assert "1.425 · n³ · 0.6824ⁿ + 1.058 · 0.5637ⁿ" in text
    assert "below 1 at n = 27" in text
    assert mpq("1.425") * 27**3 * mpq("0.6824") ** 27 + mpq("1.058") * mpq("0.5637") ** 27 < 1


def test_the_proof_of_a_rounded_power_shows_its_lemma():
    text = page("F(n) = round(phi^n/sqrt(5))")
    assert "φⁿ/√5 = tₙ + eₙ" in text
    assert "0.4473 · 0.6181ⁿ" in text
