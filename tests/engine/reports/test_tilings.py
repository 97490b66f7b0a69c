"""The tilings and their counts, against brute-force enumeration and plain iteration."""

import math
from collections import Counter
from fractions import Fraction

import pytest

from kappa_tui.engine.reports.tilings.report import NoTilings, tilings_of
from kappa_tui.engine.sequences.recurrence import Recurrence

RULES = [[1, 1], [1, 0, 1], [1, 0, 0, 0, 0, 0, 1], [1], [2], [2, 1], [0, 1, 1], [0, 2], [1, 2, 3]]


def rule(coefficients, **options):
    return Recurrence(coefficients, [2] * len(coefficients), **options)


def every_tiling(coefficients, length):
    """List the tilings as tuples of (length, kind), by trying each last tile."""
    if length <= 0:
        return [()] if length == 0 else []
    return [
        (*start, (size, kind))
        for size, kinds in enumerate(coefficients, 1)
        for kind in range(kinds)
        for start in every_tiling(coefficients, length - size)
    ]


def iterated(coefficients, n):
    lags = [(u, weight) for u, weight in enumerate(coefficients, 1) if weight]
    terms = [1]
    for k in range(1, n + 1):
        terms.append(sum(weight * terms[k - u] for u, weight in lags if u <= k))
    return terms


def as_pairs(tiling):
    return tuple((tile.length, tile.kind or 0) for tile in tiling)


def bars_in(pairs):
    return sum(size > 1 for size, _ in pairs)


def broken_by(pairs, cut):
    """Return the cells of the tile across `cut` on each side of it, or (0, 0)."""
    start = 0
    for size, _ in pairs:
        if start < cut < start + size:
            return cut - start, start + size - cut
        start += size
    return 0, 0


@pytest.mark.parametrize("coefficients", RULES)
def test_the_groups_hold_each_tiling_once(coefficients):
    for n in range(11):
        expected = every_tiling(coefficients, n)
        strip = tilings_of(rule(coefficients), n).strip
        assert strip.total.value == len(expected)
        counts = {group.bars: group.count.value for group in strip.groups}
        assert counts == Counter(map(bars_in, expected))
        listed = [as_pairs(tiling) for group in strip.groups for tiling in group.listed]
        assert len(set(listed)) == len(listed)
        assert set(listed) <= set(expected)
        assert strip.is_listed == (len(listed) == len(expected)) == (len(expected) <= 300)
        for group in strip.groups:
            assert {bars_in(as_pairs(tiling)) for tiling in group.listed} == {group.bars}


@pytest.mark.parametrize("coefficients", RULES)
def test_the_cut_sorts_the_tilings_by_the_bar_that_it_breaks(coefficients):
    for n in range(2, 11):
        tilings = every_tiling(coefficients, n)
        expected = Counter(broken_by(tiling, n // 2) for tiling in tilings)
        cut = tilings_of(rule(coefficients), n).cut
        for case in cut.cases:
            assert case.count.value == expected.pop(case.broken, 0)
            assert (case.example is None) == (case.count.value == 0)
            if case.example is not None:
                assert as_pairs(case.example) in tilings
                assert broken_by(as_pairs(case.example), n // 2) == case.broken
        assert (cut.omitted, cut.omitted_count.value) == (len(expected), expected.total())


@pytest.mark.parametrize("order", [2, 3, 7])
@pytest.mark.parametrize("n", [0, 1, 16, 60])
def test_the_groups_lie_on_a_diagonal_of_the_triangle(order, n):
    strip = tilings_of(Recurrence.lagged([0] * order), n).strip
    assert [group.row for group in strip.groups] == list(range(n, -1, 1 - order))[: n // order + 1]
    for group in strip.groups:
        assert strip.triangle[group.row][group.bars] == group.count.value


@pytest.mark.parametrize("coefficients", [*RULES, [30, 1], [1, *[0] * 9998, 1]])
@pytest.mark.parametrize("n", [60, 61, 1001, 20_003])
def test_long_strips_agree_with_iteration(coefficients, n):
    terms = iterated(coefficients, n)
    report = tilings_of(rule(coefficients), n, 1000)
    assert not report.is_unfinished
    assert report.residue[0].value == terms[n] % 1000
    counts = [(n, report.strip.total)]
    for case in report.cut.cases:
        counts += zip(case.lengths, case.factors, strict=True)
    for length, count in counts:
        assert int(count.trailing) == terms[length] % 10**18


def test_a_far_strip_has_its_first_groups_and_a_short_example():
    n = 10**100
    report = tilings_of(rule([1, 0, 1]), n)
    assert report.strip.total.certified
    assert report.strip.groups[1].count.value == n - 2
    assert report.strip.groups[2].count.leading == str(math.comb(n - 4, 2))[:18]
    assert (report.example.length, report.example.total.value, report.listed_to) == (9, 19, 16)


def test_a_negative_length_has_no_count():
    report = tilings_of(rule([1, 0, 1]), -10, 7)
    assert (report.strip.total, report.strip.groups, report.cut) == (None, (), None)


def test_a_product_rule_counts_for_its_exponents_and_ignores_the_modulus():
    report = tilings_of(rule([1, 1], product=True), 100, 7)
    assert (report.strip.total.value, report.residue) == (iterated([1, 1], 100)[100], None)


@pytest.mark.parametrize("coefficient", [-1, Fraction(1, 2)])
def test_a_coefficient_that_is_no_count_is_named(coefficient):
    report = tilings_of(rule([1, coefficient, 1]), 5)
    assert isinstance(report, NoTilings)
    assert (report.lag, report.coefficient.value) == (2, coefficient)
