"""True claims are proved, slightly altered ones are refuted, and each verdict is as evaluated."""

import pytest
from gmpy2 import gcd, mpz

from kappa_tui.engine.direct.values import is_rational, may_be_equal
from kappa_tui.engine.questions.proving.identity_results import Clearing
from kappa_tui.reading.claims.reader import read_claim
from kappa_tui.reading.proving.identities import identity_result
from tests.properties.direct import UNKNOWN, evaluated, unless_refused
from tests.properties.grammar import SCALE, draws

_REACH = 45
_CASES = 8

IDENTITIES = {
    "distributive": ("({x})*(({y}) + 2)", "2*({x}) + ({y})*({x})"),
    "square": ("(({s}) - ({t}))^2", "({s})^2 - 2*({s})*({t}) + ({t})^2"),
    "division": ("3*quotient({s}, 3) + (mod({s}, 3))", "{s}"),
    "truncation": ("(-3)*iquo({p}, -3) + irem({p}, -3)", "{p}"),
    "halves": ("floor(({p})/2) + ceiling(-({p})/2)", "0"),
    "extremes": ("max({p}, {q}) + min({p}, {q})", "({p}) + ({q})"),
    "size": ("abs({p})^2", "({p})^2"),
    "pascal": ("binomial(({s}) + 1, 3)", "binomial({s}, 3) + binomial({s}, 2)"),
    "fractions": ("({y})/({t}) + 1", "1 - ({y})/(-{t})"),
    "reciprocal": ("1/(1/({t}))", "{t}"),
    "waves": ("cos(pi*({p})/3)^2 + sin(pi*({p})/3)^2", "1"),
    "split sum": ("sum({k}, k = 0..n) + sum(2*({k}), k = 0..n)", "3*sum({k}, k = 0..n)"),
}


def identity(draw, name):
    parts = {
        "x": draw.expression(1),
        "y": draw.summand(),
        "s": draw.simple(),
        "t": draw.term(),
        "p": draw.polynomial(),
        "q": draw.polynomial(),
        "k": draw.over("k").simple(),
    }
    return [side.format(**parts) for side in IDENTITIES[name]]


def alteration(draw):
    """Something that is 0 at most small n: it differs at one n, from some n on, or periodically."""
    place = draw.integer(4, 30)
    return draw.one_of(
        f"0^((n - {place})^2)",
        f"floor(abs(n)/{place})",
        f"max(n - {place}, 0)",
        f"0^((n + 1) mod {place})",
        f"binomial(n + 3, {min(place, 12)})",
    )


def stated_range(draw, start):
    """Return the text of a range, and the indices near the start that are in it."""
    low, high, hole = draw.integer(-6, 6), draw.integer(7, 40), draw.integer(4, 12)
    return draw.one_of(
        ("", range(start, _REACH)),
        ("", range(start, _REACH)),
        (f" for n >= {low}", range(low, _REACH)),
        (f" for n = {low}..{high}", range(low, high + 1)),
        (f" for n != {hole}", [n for n in range(start, _REACH) if n != hole]),
        (" for all integers n", range(-20, _REACH)),
        (" for n < -3", range(-25, -3)),
    )


def outcomes(definition, left, right, indices, modulus):
    """Return, for each n that evaluation decides, whether the two sides agree there."""
    sides = evaluated(definition, left), evaluated(definition, right)
    agrees = {}
    for n in indices:
        pair = [side(n) for side in sides]
        if any(value is None or value is UNKNOWN for value in pair):
            continue
        if modulus is None:
            agrees[n] = may_be_equal(*pair)
        elif all(map(is_rational, pair)):
            difference = pair[0] - pair[1]
            if gcd(difference.denominator, modulus) == 1:
                agrees[n] = difference.numerator % modulus == 0
    return agrees


def assert_as_evaluated(verdict, agrees):
    failures = [n for n, agree in agrees.items() if not agree]
    failure = verdict.counterexample
    if failure is None:
        assert failures == []
        return
    assert failure.n in verdict.indices
    assert not failure.is_rational or not agrees.get(failure.n)
    assert [n for n in failures if verdict.indices.first <= n < failure.n] == []
    if verdict.holds_from is not None:
        assert [n for n in failures if n >= verdict.holds_from] == []
        assert verdict.holds_from > failure.n


def assert_valid_as_printed(verdict, definition, left, right):
    """The rows are a whole window in which the sides agree, and the rule goes on from there."""
    proof = verdict.proof
    if proof is None:
        return
    assert all(row.left == row.right for row in proof.rows if proof.window_start is not None)
    if proof.window_start is None or proof.row_count > len(proof.rows):
        return
    order = len(verdict.rule)
    window = range(proof.window_start, proof.window_start + max(order, 1))
    assert [row.n for row in proof.rows] == list(window)
    assert all(n in verdict.indices for n in window)
    if proof.clearing is not Clearing.NONE or proof.cancels or proof.fills_gaps:
        return
    for text in [f"({left}) - ({right})"] if proof.of_difference else [left, right]:
        terms = list(map(evaluated(definition, text), range(window.start, window.stop + 3)))
        assert None not in terms
        if all(term is not UNKNOWN and is_rational(term) for term in terms):
            for k in range(order, len(terms)):
                weighted = (w * terms[k - lag] for lag, w in enumerate(verdict.rule, 1))
                assert terms[k] == sum(weighted, mpz(0))


def judged(draw, definition, left, right, modulus=None):
    """Return the verdict in some range and the evaluated outcomes, once they are seen to match."""
    condition, indices = stated_range(draw, definition.offset)
    text = f"{left} = {right} + 0{condition}"
    with unless_refused(f"{text} in {definition} modulo {modulus}"):
        claim, question = read_claim(definition, text, modulus)
        verdict = identity_result(*claim.links, *claim.domain.variables, question)
        agrees = outcomes(definition, left, right, indices, modulus)
        assert_as_evaluated(verdict, agrees)
        assert_valid_as_printed(verdict, definition, left, right)
        return verdict, agrees
    return None, None


@pytest.mark.parametrize("name", IDENTITIES)
def test_an_identity_is_proved_and_a_slight_change_of_it_is_refuted(name):
    proved = refuted = 0
    for draw in draws(name, _CASES):
        definition, (left, right) = draw.definition(), identity(draw, name)
        verdict, _ = judged(draw, definition, left, right)
        if verdict is not None:
            assert verdict.counterexample is None, (left, right, definition)
            proved += 1
        verdict, agrees = judged(draw, definition, left, f"{right} + {alteration(draw)}")
        if verdict is not None and not all(agrees.values()):
            assert verdict.counterexample is not None
            refuted += 1
    assert min(proved, refuted) >= _CASES * SCALE // 8


def test_a_congruence_is_judged_as_it_evaluates():
    decided = {True: 0, False: 0}
    for draw in draws("congruences", 100):
        definition, modulus = draw.definition(), draw.one_of(2, 3, 4, 8, 9, 12)
        left = draw.expression(1)
        change = draw.one_of(
            f"{modulus}*({draw.simple()})",
            f"{modulus}^abs(n - 2)",
            f"6^floor(abs(n)/2)*({draw.polynomial()})",
            alteration(draw),
        )
        verdict, _ = judged(draw, definition, left, f"{left} + {change}", modulus)
        if verdict is not None:
            decided[verdict.counterexample is None] += 1
    assert min(decided.values()) >= 8 * SCALE


def test_a_congruence_with_a_quotient_is_judged_by_its_exact_values():
    decided = 0
    for draw in draws("quotients", 30):
        top = draw.one_of(draw.term, draw.geometric, draw.polynomial)
        bottom = draw.one_of(draw.term, f"n + {draw.integer(1, 9)}")
        left, right = f"({top})/({bottom})", str(draw.integer(0, 2))
        verdict, _ = judged(draw, draw.definition(), left, right, draw.one_of(2, 4, 6, 30))
        decided += verdict is not None
    assert decided >= 10 * SCALE


def test_two_unrelated_expressions_are_judged_as_they_evaluate():
    verdicts = [
        judged(draw, draw.definition(), draw.expression(1), draw.one_of("0", "1", draw.summand))[0]
        for draw in draws("unrelated", 80)
    ]
    assert sum(verdict is not None for verdict in verdicts) >= 30 * SCALE
