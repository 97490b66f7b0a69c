"""Claims in several variables: each verdict is as evaluated, on a box far larger than its grid."""

from itertools import product

import pytest

from kappa_tui.engine.basics.work_budget import work_budget
from kappa_tui.engine.direct.budget import Budget
from kappa_tui.engine.questions.proving.grids import GridResult
from kappa_tui.engine.questions.proving.verdicts import Status
from kappa_tui.reading.checking.evaluator import Evaluator
from kappa_tui.reading.checking.relations import Outcome, meets_conditions, observe
from kappa_tui.reading.claims.reader import read_claim
from kappa_tui.reading.proving import trials
from kappa_tui.reading.proving.judging import judge
from tests.properties.direct import unless_refused
from tests.properties.grammar import SCALE, draws

_CASES = 10
_BUDGET = 10**8
_VALUES = (-7, -3, -1, 0, 1, 2, 3, 5, 8, 12, 13)

IDENTITIES = {
    "addition law": ("F({x} + ({y}))", "F({x})*F({y} + 1) + F({x} - 1)*F({y})"),
    "exponents": ("(-2)^({x})*({s})/(-2)^({y})", "({s})*(-2)^({x} - ({y}))"),
    "square": ("(({s}) - ({t}))^2", "({s})^2 - 2*({s})*({t}) + ({t})^2"),
    "fractions": ("({s})/({t}) + 1", "(({s}) + ({t}))/({t})"),
    "halves": ("floor(({x})/2) + floor(({x} + 1)/2) + ({s})", "({s}) + {x}"),
    "window": ("sum(a(k + {x}), k = m..m+1)", "a(m + {x}) + a(m + 1 + {x})"),
    "telescope": ("sum(a(k + m + 1) - a(k + m), k = 0..n)", "a(n + m + 1) - a(m)"),
}


@pytest.fixture(autouse=True)
def _short_trials(monkeypatch):
    monkeypatch.setattr(trials, "TRIAL_STEPS", 2_000)


def linear(draw):
    n, m = draw.one_of(1, 1, 1, 2, -1), draw.one_of(1, 1, -1, 2, 0)
    return f"({n})*n + ({m})*m + ({draw.integer(-2, 3)})"


def factor(draw):
    return draw.one_of(
        lambda: f"{draw.one_of('a', 'a', 'kappa', 'F')}({linear(draw)})",
        lambda: f"a({linear(draw)})*{draw.over('m').one_of('m', '(-1)^m', 'floor(m/2)')}",
        lambda: linear(draw),
        lambda: f"abs({linear(draw)})",
        lambda: draw.over("m").summand(),
    )


def identity(draw, name):
    parts = {"x": linear(draw), "y": linear(draw), "s": factor(draw), "t": factor(draw)}
    return [side.format(**parts) for side in IDENTITIES[name]]


def alteration(draw):
    """Something that is 0 along both axes, or near the origin, or on one side of the diagonal."""
    p, q = draw.integer(2, 12), draw.integer(2, 12)
    return draw.one_of(
        "n*m*(n - m)",
        f"max(n - {p}, 0)*max(m - {q}, 0)",
        f"binomial(abs(n), {p})*F(m)",
        f"floor(abs(n + m)/{p + q})",
        "abs(n - m) - (n - m)",
        "min(n, 0)*m",
        f"0^((n - 5)^2)*0^((m - {draw.one_of(3, 8)})^2)",
    )


def condition(draw):
    return draw.one_of(
        "",
        "",
        " for m <= n",
        " for n < 2m",
        " for m = odd",
        f" for n >= {draw.integer(-3, 5)}, m >= {draw.integer(-3, 5)}",
        " for m = 1..3",
        " for n != 2",
        " for all integers n, m",
        " for m < -1",
    )


def assert_as_evaluated(definition, text, modulus, judgement):
    claim, question = read_claim(definition, text, modulus)
    evaluator = Evaluator(question.sequences, Budget(10**7))
    (link,) = claim.links
    domain = claim.domain.of(link)

    def fails_at(point):
        is_claimed = meets_conditions(point, domain, evaluator)
        return is_claimed and observe(link, point, evaluator).outcome is Outcome.FAILS

    if judgement.status is Status.REFUTED:
        assert fails_at(judgement.counterexample.at)
    elif judgement.status is Status.PROVED:
        points = ({"n": n, "m": m} for n, m in product(_VALUES, repeat=2))
        assert list(filter(fails_at, points)) == []


def status_on_grid(definition, text, modulus=None):
    """Return the status that a grid gives, once it is seen to match direct evaluation."""
    with work_budget(_BUDGET), unless_refused(f"{text} in {definition} modulo {modulus}"):
        judgement = judge(definition, text, modulus)
        assert_as_evaluated(definition, text, modulus, judgement)
        if isinstance(judgement.deciding.verdict.evidence, GridResult):
            return judgement.status
    return None


@pytest.mark.parametrize("name", IDENTITIES)
def test_an_identity_is_proved_and_a_false_neighbour_is_not(name):
    true, altered = [], []
    for draw in draws(name, _CASES):
        definition, (left, right), where = draw.definition(), identity(draw, name), condition(draw)
        true.append(status_on_grid(definition, f"{left} = {right}{where}"))
        altered.append(status_on_grid(definition, f"{left} = {right} + {alteration(draw)}{where}"))
    assert true.count(Status.PROVED) >= SCALE
    assert altered.count(Status.REFUTED) >= SCALE


def test_a_congruence_is_judged_as_it_evaluates():
    statuses = []
    for draw in draws("congruences on a grid", 24):
        modulus, left = draw.one_of(2, 3, 4, 6), f"({factor(draw)})*({factor(draw)})"
        change = draw.one_of(
            f"{modulus}*({factor(draw)})",
            f"{modulus}*2^({linear(draw)})",
            f"{modulus}*F(n + m)/2",
            alteration(draw),
        )
        text = f"{left} = {left} + {change} + 0{condition(draw)}"
        statuses.append(status_on_grid(draw.definition(), text, modulus))
    assert min(statuses.count(Status.PROVED), statuses.count(Status.REFUTED)) >= SCALE
