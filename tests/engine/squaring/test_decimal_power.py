"""Decimal digits by the transform, against GMP's conversion of the binary term."""

import random
import subprocess
import sys

import numpy as np
import pytest
from gmpy2 import mpq, mpz

from kappa_tui.engine import Recurrence, term
from kappa_tui.engine.arithmetic import limbs, numerals
from kappa_tui.engine.basics.errors import TooLargeError
from kappa_tui.engine.basics.limits import Limits
from kappa_tui.engine.basics.progress import listening
from kappa_tui.engine.questions.routes import Route
from kappa_tui.engine.squaring import decimal_power as planning
from kappa_tui.engine.squaring.decimal_power import decimal_power

COWS = Recurrence.lagged([0, 1, 2])


@pytest.fixture
def eager(monkeypatch):
    """Send short terms the way of long ones."""
    monkeypatch.setattr(planning, "LEAST_WORK", 0)
    monkeypatch.setattr(planning, "SHORT_BITS", 2**11)


def text(recurrence, n, limits=None):
    return "".join(Route("kappa", recurrence, n, None).text(limits or Limits()))


@pytest.mark.parametrize("order", [2, 3, 4, 5, 10, 16, 17, 40])
@pytest.mark.parametrize("sign", [1, -1])
def test_the_family_both_ways(eager, order, sign):
    numbers = random.Random(order * sign)
    sequence = Recurrence.lagged([numbers.randint(-99, 99) for _ in range(order)])
    for n in (sign * 60_000 * order + k for k in (0, 1)):
        assert "".join(decimal_power(sequence, n).pieces()) == term(sequence, n).digits()


def test_general_rules_with_every_size_of_limb(eager):
    numbers, sizes = random.Random(1), set()
    for _ in range(60):
        order, largest = numbers.randint(1, 6), 10 ** numbers.randint(0, 10)
        rule = [numbers.randint(-5, 5) for _ in range(order - 1)] + [numbers.choice([-3, -1, 1, 2])]
        sequence = Recurrence(rule, [numbers.randint(-largest, largest) for _ in rule], 7)
        n = numbers.randint(-10_000, 40_000)
        assert text(sequence, n) == str(term(sequence, n))
        if (plan := decimal_power(sequence, n)) and plan.pieces():
            sizes.add(plan.limb_digits)
    assert sizes == {2, 3, 4, 5, 6}


def test_a_long_term_takes_the_transform_as_it_is():
    plan = decimal_power(COWS, 9_000_001)
    assert "".join(plan.pieces()) == term(COWS, 9_000_001).digits()


@pytest.mark.parametrize(
    ("rule", "alpha", "expected"),
    [
        ([11, -10], [4, 49], lambda n: "4" + "9" * n),
        ([11, -10], [-6, -51], lambda n: "-5" + "0" * (n - 1) + "1"),
        ([11, -10], [0, 9], lambda n: "9" * n),
        ([11, -10], [0, 4], lambda n: "4" * n),
        ([11, -10], [0, 5], lambda n: "5" * n),
        ([100_001, -100_000], [0, 49_999], lambda n: "49999" * n),
        ([10], [1], lambda n: "1" + "0" * n),
    ],
)
def test_patterned_digits(eager, rule, alpha, expected):
    assert text(Recurrence(rule, alpha), 150_001) == expected(150_001)


def test_the_watch_sees_limbs_that_are_too_large():
    worst = limbs.Limbs([mpz("499999" * 50_000)], 6, 600_000)
    with pytest.raises(limbs.RoundingError):
        list(worst.read_off([1]))


@pytest.mark.parametrize("error", [0.45, 1.0, float("nan")])
def test_a_planted_error_is_caught_and_gmp_takes_over(eager, monkeypatch, error):
    def faulty(*arguments, **options):
        block = inverse(*arguments, **options)
        block[0, 3, 0] += error
        return block

    inverse = np.fft.irfft
    monkeypatch.setattr(np.fft, "irfft", faulty)
    assert decimal_power(COWS, 100_000).pieces() is None
    assert text(COWS, 100_000) == term(COWS, 100_000).digits()


def test_the_check_reads_the_characters_themselves(eager, monkeypatch):
    unsigned = numerals._unsigned
    monkeypatch.setattr(numerals, "_unsigned", lambda *given: unsigned(*given) ^ 1)
    assert decimal_power(COWS, 100_000).pieces() is None


@pytest.mark.parametrize("density", [0, 0.001, 0.05, 1])
def test_borrows_cross_zeros_and_stretches(monkeypatch, density):
    monkeypatch.setattr(numerals, "_LIMBS", 1)
    numbers = np.random.default_rng(5)
    for _ in range(8):
        flat = numbers.integers(-99, 100, 3200) * (numbers.random(3200) < density)
        value = sum(int(limb) * mpz(100) ** k for k, limb in enumerate(flat))
        numeral = numerals.Numeral(flat.astype(np.int32).reshape(-1, 32).T, 2)
        assert "".join(numeral.pieces()) == value.digits()
        assert numeral.residue(2**62 - 57) == value % (2**62 - 57)


def test_what_is_left_to_gmp():
    assert decimal_power(COWS, 10**5) is None
    assert decimal_power(Recurrence.lagged([mpq(1, 2), 1, 2]), 10**8) is None
    assert decimal_power(Recurrence.lagged([10**30, 1, 2]), 10**8) is None
    assert decimal_power(Recurrence([1, 2], [0, 1]), -(10**8)) is None
    assert decimal_power(Recurrence([0, 4], [2, 0]), 10**8 + 1) is None


def test_memory_chooses_the_route(eager):
    stages = set()
    with listening(lambda stage, _: stages.add(stage)):
        tight = text(COWS, 10**6, Limits(memory=10**7))
        assert "checking the digits" not in stages
        assert text(COWS, 10**6) == tight
        assert "checking the digits" in stages
    for limits in (Limits(memory=10**8), Limits(10**6)):
        with pytest.raises(TooLargeError):
            text(COWS, 10**9, limits)


def test_a_listener_cancels_between_blocks(eager):
    def cancel(stage, fraction):
        if stage == "squaring" and 0.7 < fraction < 1:
            raise InterruptedError

    with listening(cancel), pytest.raises(InterruptedError):
        text(COWS, 10**6)


def test_small_jobs_never_load_numpy():
    program = """
import sys
import kappa_tui.cli.dispatch, kappa_tui.cli.commands.term, kappa_tui.cli.commands.table
from kappa_tui.engine import Recurrence, term
from kappa_tui.engine.basics.limits import Limits
from kappa_tui.jobs.tasks.values import term_text
from kappa_tui.writing.table.export import TableRequest, table_text
cows = Recurrence.lagged([0, 1, 2])
term_text(cows, 16, None), term_text(cows, 10**6, None), term(cows, 10**7)
term_text(Recurrence.lagged(range(100)), 10**100, 10**9 + 7)
list(table_text(TableRequest(cows, 0, 1000, "csv", 97), Limits()))
list(table_text(TableRequest(Recurrence([1] * 50, range(50)), 0, 200, "csv", 97), Limits()))
sys.exit("numpy" in sys.modules)
"""
    subprocess.run([sys.executable, "-c", program], check=True)
