"""What N means where it could be the order, the index or the natural numbers."""

import pytest

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.sequences.presets import DEFAULT
from kappa_tui.reading.proving.judging import judge
from kappa_tui.writing.proofs.headlines import headline


def verdict(text):
    return headline(judge(DEFAULT.definition, text, None))


@pytest.mark.parametrize("indices", ["for all n in N", ", n ∈ N", r", n \in N"])
def test_n_after_the_word_in_is_the_natural_numbers(indices):
    assert verdict(f"a(n) = 2 {indices}").startswith("✗ It fails at n = 0")  # Though a(3) is 2.


def test_the_natural_numbers_may_end_a_chain():
    assert verdict("a(n) = 2, 0 < n in N").startswith("✗ It fails at n = 1")


@pytest.mark.parametrize("indices", ["2N", "N+1", "N^2", "2Z"])
def test_a_set_that_is_made_from_n_is_refused(indices):
    with pytest.raises(KappaError, match="is not a set"):
        verdict(f"a(n) = 7 for all n in {indices}")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a(N+3) = a(N+2) + a(N) for all N in Z", "✓ It holds for every integer N."),
        ("a(k+3) = a(k+2) + a(k) for all k in Z", "✓ It holds for every integer k."),
        ("sum(a, k = 0..N) = a(N+3) - 2", "✓ It holds for every N ≥ 0."),
        ("i^(4N) = 1", "✓ It holds for every N ≥ 0."),
        ("a(i+N) = a(i+3)", "✓ With N = 3, it holds for every i ≥ 0."),
        ("a(n+N) = a(n+3) for all n in N", "✓ With N = 3, it holds for every n ≥ 0."),
    ],
)
def test_n_is_the_index_unless_another_letter_is(text, expected):
    assert verdict(text) == expected


def test_n_beside_an_implied_index_is_the_order_with_a_note():
    judgement = judge(DEFAULT.definition, "N*a = 3a", None)
    assert judgement.status == "proved"
    assert judgement.notes == ("N is taken for the order, 3, and n for the index",)


def test_a_constant_that_is_taken_for_the_index_gets_a_note(run):
    result = run("prove 'a(c) = 3^c' --rule 'a(n) = c*a(n-1), c = 3, a(0) = 1'")
    assert "not for its value in the definition" in result.out + result.err
