"""With a bug planted in the algebra, each kind of answer is withheld as an internal error."""

from dataclasses import replace

import pytest
from flint import fmpq_poly
from gmpy2 import mpz

from kappa_tui.engine import Recurrence, term
from kappa_tui.engine.algebra import radicals, solving
from kappa_tui.engine.basics.errors import CheckFailedError
from kappa_tui.engine.questions import likeness
from kappa_tui.engine.questions.search import columns as searching
from kappa_tui.engine.questions.search.occurrences import Occurrences, Target
from kappa_tui.engine.reports import formulas
from kappa_tui.engine.sequences import annihilators
from kappa_tui.engine.sequences.presets import DEFAULT
from kappa_tui.jobs.tasks.formulas import formulas_of
from kappa_tui.notation.ascii import AsciiPrinter
from kappa_tui.notation.printer import Fragment
from kappa_tui.reading.columns import questions
from kappa_tui.reading.definitions.initial_values import Given
from kappa_tui.reading.definitions.reader import read_definition
from kappa_tui.reading.evaluators import sequences
from kappa_tui.reading.grammar.vocabulary import Function
from kappa_tui.reading.proving.judging import judge

EXAMPLE = DEFAULT.definition
read_column = questions.read_column.__wrapped__  # Past the cache, which must not keep a wrong one.


@pytest.fixture
def short_periods(monkeypatch):
    """Every periodic sequence is taken for a constant one."""
    monkeypatch.setattr(annihilators, "of_period", lambda _: annihilators.OF_CONSTANT)


@pytest.mark.usefixtures("short_periods")
@pytest.mark.parametrize(
    "command",
    [
        "term 9 --of '(n mod 3) + 17'",
        "term 9 --rule 'a(n) = a(n-1) + (n mod 3), a(0) = 17'",
        "term 9 --rule 'a(n) = b(n-1), b(n) = a(n-1) + (n mod 5), a(0) = 17, b(0) = 1'",
        "term 9 --rule 'a(n) = 17. a(n) = 17 + (n mod 3)'",
    ],
)
def test_a_wrong_rule_shows_no_term(run, command):
    result = run(command)
    assert (result.status, result.out) == (2, "")
    assert "internal error" in result.err


@pytest.mark.usefixtures("short_periods")
@pytest.mark.parametrize("claim", ["(n mod 3) = 0", "(n mod 3) = 0 (mod 7)", "(k mod 3)/a(k) = 0"])
def test_a_false_proof_is_withheld(claim):
    with pytest.raises(CheckFailedError, match="a proof"):
        judge(replace(EXAMPLE, recurrence=Recurrence([2, -1], [1, 1])), claim, None)


@pytest.mark.parametrize("claim", ["floor(n/2) = (n - (n mod 2))/2", "floor(n/2) = 7n"])
def test_a_false_counterexample_is_withheld(monkeypatch, claim):
    monkeypatch.setitem(
        sequences._OPERATIONS, Function.FLOOR, sequences._OPERATIONS[Function.CEILING]
    )
    with pytest.raises(CheckFailedError, match="a counter-example"):
        judge(EXAMPLE, claim, None)


def test_a_column_that_misses_a_gap_is_withheld(monkeypatch):
    derive = questions.derived_column
    monkeypatch.setattr(questions, "derived_column", lambda *x: replace(derive(*x), divisors=()))
    with pytest.raises(CheckFailedError):
        read_column(EXAMPLE, "1/(1 + 1/a(n))")


@pytest.mark.parametrize("offset", [None, 3])
def test_a_wrong_expansion_is_withheld(monkeypatch, offset):
    expand = annihilators.series_coefficients
    monkeypatch.setattr(
        annihilators, "series_coefficients", lambda *x: [*expand(*x)[:-1], 0 * x[0][0]]
    )
    with pytest.raises(CheckFailedError):
        read_definition("G.f.: 1/(1 - x - x^2)", Given(offset=offset))


FAR = 50_000


@pytest.mark.parametrize(
    ("n", "above", "wrong"),
    [
        (16, False, Occurrences.complete(17)),
        (16, False, Occurrences.complete()),
        (16, True, Occurrences.complete(18)),
        (FAR, False, Occurrences.complete(FAR + 5)),
        (FAR, True, Occurrences.complete(FAR - 1)),
        (FAR, True, Occurrences.complete(FAR + 3)),
    ],
)
def test_a_wrong_index_is_withheld(monkeypatch, n, above, wrong):
    monkeypatch.setattr(searching, "find", lambda *_: wrong)
    target = Target(term(EXAMPLE.recurrence, n), above)
    with pytest.raises(CheckFailedError):
        searching.search(EXAMPLE.recurrence, target, None, 1)


def test_a_wrong_index_of_a_residue_is_withheld(monkeypatch):
    monkeypatch.setattr(searching, "scan_residues", lambda *_: Occurrences.complete(10**7))
    with pytest.raises(CheckFailedError):
        searching.search(EXAMPLE.recurrence, Target(mpz(10**6)), 10**9 + 7, 1)


def test_a_wrongly_printed_closed_form_is_withheld(monkeypatch):
    monkeypatch.setattr(AsciiPrinter, "radical", lambda *_: [Fragment("sqrt(6)")])
    with pytest.raises(CheckFailedError, match="a closed form"):
        formulas_of(replace(EXAMPLE, recurrence=Recurrence([1, 1], [0, 1])), 5)


def test_a_wrong_sum_over_roots_is_withheld(monkeypatch):
    monkeypatch.setattr(solving, "partial_numerator", lambda *_: fmpq_poly([1]))
    monkeypatch.setattr(formulas, "closed_form", radicals.closed_form.__wrapped__)
    with pytest.raises(CheckFailedError, match="a closed form"):
        formulas_of(EXAMPLE, 5)


def test_a_wrong_remark_is_withheld(monkeypatch):
    monkeypatch.setattr(likeness, "_shift", lambda *_: likeness.Likeness(mpz(0), None, None, 2))
    with pytest.raises(CheckFailedError, match="a remark"):
        likeness.likeness(read_column(EXAMPLE, "a(n+1)"), [EXAMPLE.recurrence])
