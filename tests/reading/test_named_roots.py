"""Roots that are named by their polynomials, in claims and in direct evaluation."""

import pytest
from flint import arb

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.questions.proving.verdicts import Status
from kappa_tui.engine.sequences.presets import DEFAULT
from kappa_tui.reading.grammar.parser import Parser
from kappa_tui.reading.grammar.printing import printed
from kappa_tui.reading.grammar.substitution import substituted
from kappa_tui.reading.proving.judging import judge
from tests.reading.checking.test_evaluator import evaluate

C = "rootof(x^3-x^2-1)"


def tree(text):
    return Parser(text).whole().parts[0]


@pytest.mark.parametrize("text", [C, "RootOf(x^3-x^2-1, x)", "rootof(x^3-x^2-1, real)"])
def test_each_spelling_has_one_tree(text):
    assert printed(tree(text)) == "rootof(x^3-x^2-1, x, real)"
    assert not tree(text).names


def test_substitution_captures_no_variable():
    result = substituted(tree("rootof(x^2 - n, x, largest)"), {"n": tree("x"), "x": tree("7")})
    assert printed(result) == "rootof(j^2-x, j, largest)"


@pytest.mark.parametrize(
    ("text", "digits"),
    [
        (C, "1.46557123187676802665"),
        ("rootof(x^3 = 3x - 1, smallest)", "-1.87938524157181676810"),
        ("rootof((x^2 - n)^2/3, x, negative)", "-1.73205080756887729352"),
    ],
)
def test_direct_evaluation_encloses_the_root(text, digits):
    assert evaluate(text, n=3).real.overlaps(arb(digits, "1e-15"))


def test_a_rational_root_is_exact():
    assert 3 * evaluate("rootof((3x - 7)(x^2 - 2), largest)") == 7


@pytest.mark.parametrize(
    "claim",
    [
        f"{C}^(n+3) = {C}^(n+2) + {C}^n",
        f"rootof(31x^3-31x^2+9x-1) = {C}^3/({C}^3 + 2)",
        f"rootof(x^3+x-1)^n * {C}^n = 1",
        "rootof(x^5-x^4-1) = rootof(x^3-x-1)",
        "rootof(x^2-x-1, positive)^n = phi*F(n) + F(n-1)",
        "rootof(x^6-2, positive)^3 = sqrt(2)",
        "rootof(x^3-2) * sqrt(2) = rootof(x^6-32, largest)",
        "rootof(x^3-3x+1, largest) = 2cos(2pi/9)",
        f"({C} + rootof(x^5-2))*(rootof(x^5-2) - {C}) = rootof(x^5-2)^2 - {C}^2",
        "rootof(x^11-2) + sqrt(2) - rootof(x^11-2) = sqrt(2)",  # Degrees 22 and 11 need no join.
        f"({C} + I)({C} - I) = {C}^2 + 1",
    ],
)
def test_identities_in_roots_are_exact(claim):
    assert judge(DEFAULT.definition, claim, None).status is Status.PROVED
    assert judge(DEFAULT.definition, claim + " + 10^-200", None).status is Status.REFUTED


@pytest.mark.parametrize(
    ("root", "cause"),
    [
        ("rootof(x^2-2)", "any of 2 real roots"),
        ("rootof(x^2+1, largest)", "no real one"),
        ("rootof(x^3-2, negative)", "no negative one"),
        ("rootof(2^x-3)", "needs a polynomial"),
        ("rootof(x^2-sqrt(2)x)", "rational coefficients"),
        ("rootof(x-x)", "not constant"),
        ("rootof(x^2-2, x, best)", "choices are"),
        ("rootof(x^101-2)", "degree above 100"),
    ],
)
def test_a_description_that_fits_no_single_root_is_refused(root, cause):
    with pytest.raises(KappaError, match=cause):
        judge(DEFAULT.definition, f"a(n) < {root}", None)
