"""What the ask line makes of a text, without the app."""

import pytest

from kappa_tui.engine import Recurrence
from kappa_tui.engine.sequences.presets import PRESETS, preset_named
from kappa_tui.ui.asking.examples import examples
from kappa_tui.ui.asking.meanings import offers
from kappa_tui.ui.asking.offers import Intent, Question
from kappa_tui.ui.state import State

FIBONACCI = Recurrence.lagged([0, 1])


def offered(text, intent=Intent.ANYTHING, replaces=None, **state):
    *_, last = offers(Question(State(**state), text, intent, replaces=replaces))
    return last


@pytest.mark.parametrize(
    ("text", "n"),
    [
        ("100", 100),
        ("-5", -5),
        ("1,000,000", 10**6),
        ("10^100", 10**100),
        ("n = 50", 50),
        ("a(100)", 100),
        ("D_20", 20),
        ("What is the 100th term?", 100),
        ("318", 16),
        ("a(n) = 5", 5),
        ("is 148 in the sequence?", 14),
        ("a(n) > 1000", 19),
        ("first term above 1000", 19),
    ],
)
def test_an_index_or_a_value_leads_to_its_row(text, n):
    assert offered(text, n=0)[0].state == State(n=n)


def test_a_number_is_offered_both_as_an_index_and_as_a_value():
    assert [offer.state.n for offer in offered("22")] == [22, 9]
    assert [offer.state.n for offer in offered("22", Intent.VALUE)] == [9, 22]
    absent = offered("317", Intent.VALUE)[0]
    assert (str(absent.answer), absent.can_be_taken) == ("no term has it", False)


@pytest.mark.parametrize(
    "text",
    [
        "0, 1, 1, 2, 3, 5, 8",
        "0 1 1 2 3 5 8",
        "0 0\n1 1\n2 1\n3 2\n4 3\n5 5\n6 8",
        "a(n) = a(n-1) + a(n-2)",
        "F(n) = F(n-1) + F(n-2), F(0) = 0, F(1) = 1",
        "x/(1 - x - x^2)",
        "LinearRecurrence[{1, 1}, {0, 1}, 20]",
        "N = 2",
        "alpha = 0, 1",
    ],
)
def test_a_sequence_is_opened_with_the_users_columns_and_claims(text):
    state = offered(text, columns=("2a",), claims=("a = D",))[0].state
    assert (state.sequence, state.columns, state.claims) == (FIBONACCI, ("2a",), ("a = D",))


def test_a_rule_is_first_a_claim_if_it_is_true_and_else_a_definition():
    true, false = "a(n) = a(n-1) + a(n-3)", "a(n) = a(n-1) + a(n-2)"
    assert [offer.state.claims for offer in offered(true)] == [(true,), (true,), ()]
    assert [offer.state.claims for offer in offered(false)][:2] == [(), (false,)]
    assert offered(false, Intent.CLAIM)[0].state == State(claims=(false,))


def test_assumed_initial_values_are_noted():
    assert "starts from a(0) = 1" in offered("a(n) = 2a(n-1) + 1")[0].notices[0]


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("a(n+1)/a(", "unfinished"),
        ("foo(n)", "foo has no rule"),
        ("mod 0", "1 or more"),
        ("nofile.csv", "no file"),
        ("the first 10 terms", "not a formula"),
        ("2, 3, 5, 7, 11, 13, 17, 19", "no linear rule"),
    ],
)
def test_a_likeliest_meaning_that_fails_stays_first_with_its_reason(text, reason):
    first = offered(text)[0]
    assert not first.can_be_taken
    assert reason in " ".join(map(str, first.details)).lower()


def test_skipped_text_must_be_seen_before_it_is_accepted(tmp_path):
    (file := tmp_path / "terms.txt").write_text("Powers\n3 1\n4 2\n5 4\n6 8\n")
    assert offered(str(file))[0].must_be_seen
    assert not offered("1, 2, 4, 8, 16")[0].must_be_seen


def test_an_edited_column_keeps_its_place_and_can_be_removed():
    rows = offered("3a", Intent.COLUMN, "2a", columns=("2a", "a+1"))
    assert rows[0].state.columns == ("3a", "a+1")
    assert rows[-1].state.columns == ("a+1",)


@pytest.mark.parametrize("name", ["ex2", "ex3", "p", "pell", "padovan", "lag7"])
@pytest.mark.parametrize("modulus", [None, 7])
def test_every_example_works_and_the_identity_is_true(name, modulus):
    state = State(preset_named(name).definition, modulus=modulus)
    for example in examples(state):
        if example.text.endswith(".txt") or any(each.is_called(example.text) for each in PRESETS):
            continue
        first = next(offers(Question(state, example.text, example.intent)))[0]
        assert first.error is None, example
        if example.purpose == "prove an identity":
            assert str(first.answer).startswith("✓")


@pytest.mark.parametrize(
    ("text", "value"), [("a_{10}+1", 33), ("a_10^2", 1024), ("a_10-1", 31), ("a[10]/2", 16)]
)
def test_arithmetic_after_a_subscript_is_no_part_of_the_index(text, value):
    assert str(offered(text)[0].answer) == f"{value} at n = 16"


def test_a_fit_that_too_few_terms_confirm_is_marked_before_and_after_it_is_taken():
    fit = offered("2, 7, 22, 67")[0]
    assert (str(fit.answer), fit.state.n, fit.must_be_seen) == ("aₙ = 3aₙ₋₁ + 1", 4, True)
    assert "unconfirmed" in fit.action
    assert "needs 2 more" in fit.notices[0]


def test_terms_of_three_digits_are_not_taken_for_one_number():
    terms, index, _ = offered("100,200,300,400,500,600")
    assert terms.state.sequence == Recurrence([2, -1], [100, 200])
    assert index.state.n == 100_200_300_400_500_600
    assert offered("144,233,377,610,987")[-1].action == "open this unconfirmed fit"
    assert len(offered("1,000,000,000,000")) == 2


@pytest.mark.parametrize(
    ("terms", "next_term", "formula"),
    [
        ("2, 5, 13, 35, 97, 275", f"a₆ = {3**6 + 2**6}", "aₙ = 3ⁿ + 2ⁿ"),
        ("0, 1, 4, 9, 16, 25, 36, 49", "a₈ = 64", "aₙ = n²"),
        ("1, 1, 1, 2, 3, 4, 6, 9, 13", "a₉ = 19", None),
        ("7, 1, 2, 4, 8, 16, 32", "a₇ = 64", None),
    ],
)
def test_terms_get_their_next_one_and_a_short_closed_form(terms, next_term, formula):
    guessed, as_start, *_ = offered(terms)
    first, second, *_ = map(str, guessed.details)
    assert first == f"By this rule the next term is {next_term}"
    assert second == (f"As a formula, {formula}" if formula else "")
    assert str(as_start.answer).startswith("of aₙ = ")


def test_the_plain_view_has_working_examples_for_a_product_rule():
    state = State(preset_named("ex3").definition, n=4)
    asked = [each for each in examples(state, True) if each.intent in (Intent.COLUMN, Intent.CLAIM)]
    assert {each.intent for each in asked} == {Intent.COLUMN, Intent.CLAIM}
    for example in asked:
        assert next(offers(Question(state, example.text, example.intent)))[0].error is None


@pytest.mark.parametrize(
    "text", ["5 | F(5n)", "F(3n) is even", "For odd k, L(k)^2 = 5F(k)^2 - 4", "a(n) > n^3"]
)
def test_a_statement_in_words_is_a_claim(text):
    assert offered(text)[0].state.claims == (text,)


@pytest.mark.parametrize(
    "text",
    [
        "G.f.: (x+x^2)/(1-x-x^3)",
        "u(n) = u(n-1) + u(n-3)",
        "a(n) = a(n-1) + a(n-3), a(0) = 0, a(1) = 1, a(2) = 2",
    ],
)
def test_a_true_definition_is_a_claim_first_only_if_one_is_asked_for(text):
    as_definition, as_claim, *_ = offered(text)
    assert (as_definition.state.claims, as_claim.state.claims) == ((), (text,))
    assert offered(text, Intent.CLAIM)[0].state.claims == (text,)


def test_labelled_values_are_a_new_start_and_no_claim():
    assert offered("a(0) = 2, a(1) = 1, a(2) = 5")[0].state.definition.alpha == (2, 1, 5)
