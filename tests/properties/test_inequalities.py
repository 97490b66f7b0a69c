"""Inequalities and rounded powers are decided as direct evaluation has them, even far out."""

from contextlib import suppress

import pytest
from gmpy2 import mpq, mpz

from kappa_tui.engine import Recurrence
from kappa_tui.engine.direct.budget import Budget, OutOfReachError
from kappa_tui.engine.questions.proving.trials import Trial
from kappa_tui.engine.questions.proving.verdicts import Status
from kappa_tui.engine.sequences.definitions import defined
from kappa_tui.engine.sequences.presets import DEFAULT
from kappa_tui.reading.checking.evaluator import Evaluator
from kappa_tui.reading.checking.relations import Outcome, observe
from kappa_tui.reading.claims.reader import read_claim
from kappa_tui.reading.proving.judging import judge
from kappa_tui.writing.formats.blocks import block_lines
from kappa_tui.writing.proofs.sheet import proof_sheet
from tests.properties.direct import unless_refused
from tests.properties.grammar import draws

_REACH = 60
_CASES = 10
_PISOT = {  # Each number, and the coefficients of the rule of its powers.
    "phi": (1, 1),
    "(1 + sqrt(2))": (2, 1),
    "(2 + sqrt(3))": (4, -1),
    "(-phi)": (-1, 1),
    "rootof(x^3-x^2-1)": (1, 0, 1),
    "rootof(x^3-x-1)": (0, 1, 1),
    "rootof(x^3-2x^2-x+1, largest)": (2, 1, -1),
    "rootof(x^4-x^3-1, positive)": (1, 0, 0, 1),
}


def irrational(draw):
    base = draw.one_of("(1 - phi)", "sqrt(2)", "(sqrt(3) - 1)", "rootof(x^3+x-1)", *_PISOT)
    return f"({draw.nonzero()})*{base}^(n + ({draw.integer()}))"


def tied(draw):
    """Roots of one modulus, which cancel on some residue classes."""
    base = draw.one_of(2, 3, "3/2", "1/2")
    wave = draw.one_of(f"({base})^n*cos(pi*n/{draw.integer(1, 4)})", f"n*(-{base})^n")
    return f"({draw.integer(0, 2)})*({base})^n + ({draw.nonzero()})*{wave}"


def rounding(draw):
    c = draw.one_of(*_PISOT)
    factor = draw.one_of("1", f"1/({c} + {draw.integer(2, 3)})", f"{c}/{draw.integer(1, 4)}")
    rest = draw.one_of("0", "1/2", "n/3", "F(n)/2", "sqrt(2)", "(-1/2)^n", draw.number)
    function = draw.one_of("floor", "ceiling", "round", "roundeven", "roundaway", "frac")
    return f"{function}({factor}*{c}^n + {rest})"


SIDES = {
    "sequences": lambda draw: f"{draw.simple()} + {draw.simple()}",
    "products": lambda draw: f"({draw.simple()})*({draw.simple()})",
    "irrational": lambda draw: f"{irrational(draw)} + {draw.simple()}",
    "tied roots": lambda draw: f"{tied(draw)} + {draw.simple()}",
    "quotients": lambda draw: f"({draw.simple()})/({draw.simple()})",
    "gaps": lambda draw: f"{draw.with_gaps()} + {draw.simple()}",
    "bars": lambda draw: f"abs({draw.simple()} - {draw.one_of(draw.simple, irrational(draw))})",
    "inner bars": lambda draw: f"1 + abs(({draw.simple()})/({draw.term()}) - 1)",
    "extremes": lambda draw: f"{draw.one_of('max', 'min')}({draw.term()}, {irrational(draw)}, n)",
    "roots": lambda draw: f"(({draw.simple()} + {draw.simple()})^2)^(1/2)",
    "rounded roots": lambda draw: (
        f"{draw.one_of('floor', 'round')}(sqrt(({draw.simple()})^2 + {draw.integer(0, 30)}))"
    ),
    "rounding": rounding,
}


def domain(draw):
    low = draw.integer(-5, 30)
    return draw.one_of(
        "",
        "",
        f" for n >= {low}",
        f" for n = {low}..{low + draw.integer(0, 40)}",
        f" for n != {draw.integer(0, 8)}",
        f" for n <= {draw.integer(-9, -3)}",
        " for all integers n",
        " for n odd",
    )


def assert_as_evaluated(definition, text):
    """Hold a verdict against each index nearby, and tell whether an argument gave it."""
    judgement = judge(definition, text, None)
    (judged,) = judgement.links
    if isinstance(judged.verdict.evidence, Trial) or judgement.is_constant:
        return False
    assert list(block_lines(proof_sheet(judgement), 80))
    claim, question = read_claim(definition, text, None)
    (variable,) = claim.domain.variables
    evaluator = Evaluator(question.sequences, Budget(10**6))
    failure, holds_from = judgement.failing_index, judgement.holds_from
    outcomes = {}
    with suppress(OutOfReachError):
        for n in sorted(range(-_REACH, _REACH), key=abs):
            if n in variable:
                outcomes[n] = observe(claim.links[0], {"n": n}, evaluator).outcome
    failures = sorted(n for n, outcome in outcomes.items() if outcome is Outcome.FAILS)
    assert outcomes.get(failure) not in (Outcome.HOLDS, Outcome.UNDEFINED), text
    if failure is None:
        assert not failures, text
        gaps = [n for n, outcome in outcomes.items() if outcome is Outcome.UNDEFINED]
        starts_late = judgement.first is not None and max(gaps, default=0) < judgement.first
        assert not gaps or starts_late or judgement.only_where, text
    elif failures and variable.first is not None:
        assert failure <= failures[0], text
    if failures and holds_from is not None:
        assert holds_from > failures[-1], text
    return True


@pytest.mark.parametrize("kind", SIDES)
def test_an_inequality_is_decided_as_evaluated(kind):
    decided = 0
    for draw in draws(f"inequality {kind}", _CASES):
        own = SIDES[kind](draw)
        other = draw.one_of(draw.simple, draw.simple, "0", f"{own} + {draw.simple()}")
        sides = draw.one_of((own, other), (other, own))
        text = f" {draw.one_of('<', '<=', '>', '>=', '!=')} ".join(sides) + domain(draw)
        with unless_refused(text):
            decided += assert_as_evaluated(draw.definition(), text)
    assert decided >= 2


@pytest.mark.parametrize("kind", ["rounding", "roots", "rounded roots", "bars", "extremes"])
def test_an_equation_with_a_lemma_is_decided_as_evaluated(kind):
    decided = 0
    for draw in draws(f"equation {kind}", _CASES):
        own = SIDES[kind](draw)
        other = draw.one_of(draw.simple, f"abs({own})", f"max({own}, {draw.integer(0, 999)})")
        text = f"{own} = {other}{domain(draw)}"
        with unless_refused(text):
            decided += assert_as_evaluated(draw.definition(), text)
    assert decided >= 2


def test_a_rounded_power_equals_the_sequence_of_its_values_and_no_neighbour():
    """From n = 100 on, the powers are so near their sum with the conjugates as to round to it."""
    for draw in draws("rounded powers", _CASES):
        c = draw.one_of(*_PISOT)
        rule = _PISOT[c]
        power = f"({draw.nonzero()} + {draw.integer(0, 3)}*{c})*{c}^n"
        claim, question = read_claim(DEFAULT.definition, f"round({power}) = 0", None)
        evaluator = Evaluator(question.sequences, Budget(10**6), precision=1000)
        values = [
            evaluator.value(claim.links[0].left, {"n": mpz(100 + k)}) for k in range(len(rule))
        ]
        definition = defined(Recurrence(rule, values, 100))
        assert judge(definition, f"a(n) = round({power})", None).status is Status.PROVED, power
        place = draw.integer(200, 400)
        neighbour = f"a(n) = round({power} + 0^abs(n - {place}))"
        assert judge(definition, neighbour, None).failing_index == place, neighbour


def test_a_bound_that_is_slightly_too_low_first_fails_far_out():
    for draw in draws("far failures", _CASES):
        weights = draw.integer(1, 3), draw.integer(1, 3)
        terms = [mpz(draw.integer(1, 5)), mpz(draw.integer(1, 5))]
        definition = defined(Recurrence(weights, terms))
        root = (weights[0] + (weights[0] ** 2 + 4 * weights[1]) ** 0.5) / 2
        low, scale = mpq(int(root * 1000) - 1, 1000), draw.integer(6, 20)
        n, bound = 0, mpq(scale)
        while terms[0] < bound:
            terms = [terms[1], weights[0] * terms[1] + weights[1] * terms[0]]
            n, bound = n + 1, bound * low
        assert n > 100
        assert judge(definition, f"a(n) < {scale}*({low})^n", None).failing_index == n
        high = judge(definition, f"a(n) < {scale}*({low} + 3/1000)^n", None)
        assert high.status is Status.PROVED
