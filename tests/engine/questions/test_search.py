"""Searches, against looking at every term."""

from itertools import islice

import pytest
from flint import fmpq, fmpq_poly
from gmpy2 import mpq, mpz
from hypothesis import given
from hypothesis import strategies as st

from kappa_tui.engine import Recurrence, term
from kappa_tui.engine.methods.dominance import eventual_sign
from kappa_tui.engine.questions.search import scans, values
from kappa_tui.engine.questions.search.columns import search
from kappa_tui.engine.questions.search.occurrences import Occurrences, Target, merged
from kappa_tui.engine.sequences.annihilators import rule_coefficients
from kappa_tui.engine.sequences.starts import started

NARAYANA = Recurrence.lagged([0, 1, 2])
small = st.integers(-3, 3)
sequences = st.integers(1, 4).flatmap(
    lambda order: st.builds(
        Recurrence,
        st.lists(small | st.just(mpq(1, 2)), min_size=order, max_size=order).filter(
            lambda c: c[-1]
        ),
        st.lists(st.integers(-9, 9), min_size=order, max_size=order),
        small,
    )
)


def find(sequence, value, above=False):
    return search(sequence, Target(value, above), None, 0)


def find_residue(sequence, value, modulus, seconds):
    return search(sequence, Target(value), modulus, seconds)


def iterated(sequence):
    recent = list(sequence.alpha)
    while True:
        yield recent[0]
        recent = [*recent[1:], sum(map(lambda w, x: w * x, sequence.coefficients, recent[::-1]))]


@pytest.fixture(autouse=True, scope="module")
def _short_scans():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(values, "MAX_SCANNED", 2000)
        yield


@given(sequences, st.integers(0, 60), st.sampled_from([0, 0, 1]))
def test_a_search_finds_what_iteration_finds(sequence, place, miss):
    terms = dict(enumerate(islice(iterated(sequence), 150), sequence.offset))
    value = terms[sequence.offset + place] + miss
    found = find(sequence, value)
    endless = (n for first, step in found.progressions for n in range(first, max(terms) + 1, step))
    claimed = {n for n in (*found.indices, *endless) if n in terms}
    assert claimed == {n for n in terms if terms[n] == value}
    first = find(sequence, value, above=True).indices
    assert [n for n in first if n in terms] == [n for n in terms if terms[n] > value][:1]


@given(sequences, st.integers(0, 10), st.sampled_from([3, 9, 11]))
def test_a_residue_is_found_first_or_never(sequence, value, modulus):
    found = find_residue(sequence, mpz(value), modulus, 100)
    if found.indices:
        (n,) = found.indices
        residues = [term(sequence, k, modulus=modulus) for k in range(sequence.offset, n + 1)[-50:]]
        assert residues.index(value % modulus) == len(residues) - 1
    else:
        indices = range(sequence.offset, sequence.offset + 50)
        assert all(term(sequence, n, modulus=modulus) != value % modulus for n in indices)
    assert found.searched_to is None


@pytest.mark.parametrize(
    ("sequence", "n"),
    [
        (NARAYANA, 60_000),
        (Recurrence.lagged(range(40)), 30_000),
        (Recurrence([3, -3, 1], [0, 1, 4]), 10**200),
        (Recurrence([-1, 1], [0, 1]), 5001),
        (Recurrence([2, -2], [1, 3]), 4003),
        (Recurrence([mpq(3, 2), mpq(-1, 2)], [0, 1]), 9000),
        (Recurrence([1, 1], [2, 3], product=True), 12),
    ],
)
def test_a_far_value_is_found_and_the_answer_is_complete(sequence, n):
    value = term(sequence, n)
    found, missed = find(sequence, value), find(sequence, value + mpq(1, 3))
    assert (found.indices[-1], found.searched_to) == (n, None)
    assert (missed.listed, missed.searched_to) == ([], None)


def test_with_a_complex_pair_in_the_lead_the_answer_says_how_far_it_looked():
    found = find(Recurrence([2, -4, 4], [0, 0, 1]), mpz(0))  # Berstel's sequence.
    assert (found.listed, found.searched_to) == ([0, 1, 4, 6, 13, 52], 2000)


def test_irregular_terms_are_searched_too():
    assert find(started([mpz(2)], list(map(mpz, (8, 5, 1))), 0), mpz(8)).listed == [0, 5]


def test_a_search_modulo_a_number_stops_at_its_budget():
    found = find_residue(NARAYANA, mpz(-1), 10**30 + 57, 1e-9)
    assert (found.listed, found.searched_to) == ([], 1023)


@pytest.mark.parametrize(
    "sequence",
    [
        Recurrence([3, -3, 1], [300**2, 299**2, 298**2]),  # (n − 300)², which later only rises.
        Recurrence([2, mpq(-19, 10), mpq(9, 10)], [1000001, 1, -899999]),  # It swings towards 1.
    ],
)
def test_an_answer_is_not_complete_if_the_scan_of_its_early_terms_was_cut(sequence, monkeypatch):
    assert find(sequence, mpz(0)).searched_to is None
    monkeypatch.setattr(scans, "MAX_PRODUCTS", 90)
    assert find(sequence, mpz(0)).searched_to == 29


def test_merged_parts_were_searched_only_as_far_as_each_of_them():
    parts = [Occurrences((), 50), Occurrences((), 90), Occurrences.complete(70)]
    for target in (Target(mpz(0)), Target(mpz(0), above=True)):
        assert merged(parts, target) == Occurrences((70,), 50)
    assert merged(parts[1:], Target(mpz(0), above=True)) == Occurrences.complete(70)


def test_a_sign_is_not_certified_while_a_smaller_root_still_gains():
    """1 − n⁴·(9/10)ⁿ/10⁴ starts near 1, is negative for a while, and then returns."""
    terms = [1 - n**4 * mpq(9, 10) ** n / 10**4 for n in range(200)]
    rule = fmpq_poly([1, -1]) * fmpq_poly([1, fmpq(-9, 10)]) ** 5
    certified = eventual_sign(Recurrence(rule_coefficients(rule), terms[:6]))
    assert certified.sign == 1
    assert certified.since > max(n for n, term in enumerate(terms) if term <= 0)


def test_terms_that_circle_their_limit_are_searched_completely_except_for_that_limit():
    terms, real, imaginary = [], mpq(1), mpq(0)
    for _ in range(200):  # 1 + Re(((3 + 4i)/10)^n), which never becomes monotone.
        terms.append(1 + real)
        real, imaginary = (3 * real - 4 * imaginary) / 10, (4 * real + 3 * imaginary) / 10
    sequence = Recurrence([mpq(8, 5), mpq(-17, 20), mpq(1, 4)], terms[:3])
    for n in (0, 7, 60, 199):
        assert find(sequence, terms[n]) == Occurrences.complete(n)
        first_above = [k for k, each in enumerate(terms) if each > terms[n]][:1]
        assert find(sequence, terms[n], above=True) == Occurrences.complete(*first_above)
    assert find(sequence, mpz(1)).searched_to is not None
