"""Random limits and infinite sums, built from terms whose answer is known by construction."""

import os
from fractions import Fraction
from random import Random

import pytest

from kappa_tui.engine.algebra.convergence.results import Behaviour
from kappa_tui.engine.questions.proving.verdicts import Status
from kappa_tui.engine.sequences.presets import DEFAULT
from kappa_tui.reading.convergence.questions import limit_report
from kappa_tui.reading.proving.judging import judge

SEEDS = range(25 * int(os.environ.get("KAPPA_TEST_SCALE", "1")))
BASES = [Fraction(p, q) for p, q in [(1, 2), (1, 1), (3, 2), (2, 1), (3, 1)]]
Terms = dict[tuple[Fraction, int], int]
"""The c of each term c·n^d·b^n, by (b, d)."""


def random_terms(random: Random) -> Terms:
    sizes = random.sample(BASES, 2)
    keys = [
        (random.choice(sizes) * random.choice([1, 1, -1]), random.choice([0, 0, 1, 2]))
        for _ in range(random.randint(1, 3))
    ]
    return {key: random.choice([-2, -1, 1, 1, 3]) for key in keys}


def text_of(terms: Terms, n: str = "n") -> str:
    return " + ".join(f"({c})*{n}^{d}*({b})^{n}" for (b, d), c in terms.items())


def leading(terms: Terms, parity: int) -> tuple[tuple[Fraction, int], int] | None:
    """Return the largest (|b|, d) on the even or the odd n, with its coefficient."""
    merged: Terms = {}
    for (b, d), c in terms.items():
        merged[abs(b), d] = merged.get((abs(b), d), 0) + (-c if b < 0 and parity else c)
    return max(((key, c) for key, c in merged.items() if c), default=None)


def expected(top: Terms, bottom: Terms, parity: int) -> Fraction | str:
    upper, lower = leading(top, parity), leading(bottom, parity)
    if lower is None:
        return "undefined"
    if upper is None or upper[0] < lower[0]:
        return Fraction(0)
    ratio = Fraction(upper[1], lower[1])
    return ratio if upper[0] == lower[0] else "oo" if ratio > 0 else "-oo"


def status(claim: str) -> Status:
    return judge(DEFAULT.definition, claim, None).status


@pytest.mark.parametrize("seed", SEEDS)
def test_a_quotient_has_the_limit_of_its_leading_terms(seed: int) -> None:
    random = Random(seed)
    top, bottom = random_terms(random), random_terms(random)
    if seed % 2:  # Terms in common make finite limits likely.
        top = {key: 2 * c for key, c in bottom.items()} | dict(list(top.items())[:1])
    text = f"({text_of(top)})/({text_of(bottom)})"
    even, odd = (expected(top, bottom, parity) for parity in (0, 1))
    limit = limit_report(DEFAULT.definition, text, None).limit
    if even != odd or even == "undefined":
        assert limit.behaviour is Behaviour.DIVERGES, text
        assert status(f"{text} -> {0 if even == 'undefined' else even}") is Status.REFUTED
        return
    assert limit.behaviour is (Behaviour.INFINITE if isinstance(even, str) else Behaviour.CONVERGES)
    assert status(f"{text} -> {even}") is Status.PROVED
    neighbour = f"-({even})" if isinstance(even, str) else f"{even} + 10^-80"
    assert status(f"{text} -> {neighbour}") is Status.REFUTED


@pytest.mark.parametrize("seed", SEEDS)
def test_an_infinite_sum_has_the_value_of_its_geometric_series(seed: int) -> None:
    random = Random(seed)
    scale, first = random.choice([2, 4, 5]), random.randint(0, 3)
    terms = {(b / scale, d): c for (b, d), c in random_terms(random).items()}
    text = f"sum({text_of(terms, 'k')}, k = {first}..oo)"
    if any(abs(b) >= 1 for b, _ in terms):
        assert status(f"{text} = 0") is Status.REFUTED
        return
    total = Fraction(0)
    for (b, d), c in terms.items():
        from_zero = [1, b / (1 - b), b * (1 + b) / (1 - b) ** 2][d] / (1 - b)
        total += c * (from_zero - sum(k**d * b**k for k in range(first)))
    assert status(f"{text} = {total}") is Status.PROVED
    assert status(f"{text} = {total} + 10^-80") is Status.REFUTED
    tail = f"sum({text_of(terms, 'k')}, k = n + {first}..oo)"
    head = f"sum({text_of(terms, 'k')}, k = {first}..n + {first} - 1)"
    assert status(f"{head} + {tail} = {total}") is Status.PROVED
