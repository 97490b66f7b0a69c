"""Rules that fit too few terms to be confirmed, and the shorter forms of confirmed ones."""

import random

import pytest
from gmpy2 import mpq

from kappa_tui.engine import term
from kappa_tui.engine.basics.errors import NoRuleError
from kappa_tui.engine.questions.guess import guess
from kappa_tui.engine.questions.short_fits import shorter_form
from kappa_tui.reading.definitions.canonical_text import whole_text
from kappa_tui.reading.definitions.reader import Given, read_definition
from kappa_tui.reading.proposals import propose


@pytest.mark.parametrize(
    ("terms", "text", "needed"),
    [
        ([2, 7, 22, 67], "a(n) = 3*a(n-1) + 1, a(0) = 2", 2),
        ([2, 7, 22, 67, 202], "a(n) = 3*a(n-1) + 1, a(0) = 2", 1),
        ([1, 3, 7], "a(n) = 2*a(n-1) + 1, a(0) = 1", 3),
        ([1, 1, 2, 3], "a(n) = a(n-1) + a(n-2), a(0) = 1, a(1) = 1", 2),
        ([16, 8, 4], "a(n) = 1/2*a(n-1), a(0) = 16", 1),
        ([5, 8, 11, 14], "a(n) = 3*n + 5", 2),
        ([0, 1, 4, 9, 16], "a(n) = n^2", 3),
        ([1, 3, 8, 19, 42], "a(n) = 2*a(n-1) + n, a(0) = 1", 3),
        ([7, 1, 2, 4, 8], "a(n) = 2*a(n-1), a(0) = 7, a(1) = 1", 1),
    ],
)
def test_the_rule_with_the_fewest_unknowns_is_offered(terms, text, needed):
    proposal = propose(terms)
    assert (whole_text(proposal.definition), proposal.terms_needed) == (text, needed)


@pytest.mark.parametrize("terms", [[1, 2], [2, 3, 5, 7, 11, 13, 17, 19], [314, 159, 265, 358]])
def test_a_fit_that_any_terms_would_have_is_not_offered(terms):
    assert propose(terms) is None


def drawn_terms(numbers, count):
    """Return terms of a random rule, which may add a polynomial or start late."""
    choices = [-2, -1, 0, 1, 1, 2, 3, mpq(3, 11)]
    weights = [numbers.choice(choices) for _ in range(numbers.randint(0, 3))]
    added = [numbers.choice(choices) for _ in range(numbers.randint(0, 4))]
    terms = [
        mpq(numbers.randint(-5, 5)) for _ in range(len(weights) + numbers.choice([0, 0, 1, 2]))
    ]
    while len(terms) < count:
        earlier = sum(weight * terms[-lag] for lag, weight in enumerate(weights, 1))
        terms.append(mpq(earlier + sum(c * len(terms) ** k for k, c in enumerate(added))))
    return terms[:count]


@pytest.mark.parametrize("modulus", [None, 2, 3, 7, 1000003])
def test_the_terms_asked_for_confirm_the_rule_and_no_fewer_do(modulus):
    numbers, offered = random.Random(modulus or 0), 0
    for _ in range(150):
        terms, offset = drawn_terms(numbers, numbers.randint(3, 10)), numbers.choice([0, 1, -4, 50])
        try:
            guess(terms, offset, modulus)
            continue
        except NoRuleError:
            proposal = propose(terms, offset, modulus)
        if proposal is None:
            continue
        offered += 1
        sequence = read_definition(whole_text(proposal.definition), Given()).definition.recurrence
        indices = range(offset, offset + len(terms) + proposal.terms_needed)
        longer = [term(sequence, n, modulus=modulus) for n in indices]
        for ours, given in zip(longer, [*terms, *proposal.predicted], strict=True):
            assert ours == given if modulus is None else (ours - given).numerator % modulus == 0
        confirmed = guess(longer, offset, modulus).definition.recurrence
        assert term(confirmed, 99, modulus=modulus) == term(sequence, 99, modulus=modulus)
        with pytest.raises(NoRuleError):
            guess(longer[:-1], offset, modulus)
    assert offered >= 25


@pytest.mark.parametrize("modulus", [None, 2, 7])
def test_a_shorter_form_gives_the_terms_of_the_confirmed_rule(modulus):
    numbers, shortened = random.Random(5), 0
    for _ in range(60):
        guessed = guess(drawn_terms(numbers, 24), 3, modulus)
        if fit := shorter_form(guessed):
            shortened += 1
            expected = [
                term(guessed.recurrence, fit.offset + k, modulus=modulus) for k in range(15)
            ]
            assert [*fit.start, *fit.next_terms(fit.start, 15 - len(fit.start))] == expected
    assert shortened >= 20
