"""Limits and searches on either side of a value, in the ask line and in the plots."""

import pytest

from kappa_tui.jobs.tasks.column_plots import plot_of_columns
from kappa_tui.jobs.tasks.growth_plots import plot_of_growth
from kappa_tui.ui.asking.meanings import offers
from kappa_tui.ui.asking.offers import Question
from kappa_tui.ui.state import State
from kappa_tui.writing.convergence.limits import tendency


def top_offer(text):
    *_, last = offers(Question(State(), text))
    return last[0]


@pytest.mark.parametrize(
    "text", ["limit of L(n)/F(n)", "lim L(n)/F(n)", "lim_{n->oo} L(n)/F(n)", "limit(L(n)/F(n))"]
)
def test_a_limit_is_answered_and_can_be_plotted(text):
    offer = top_offer(text)
    assert str(offer.answer) == "it tends to √5 ≈ 2.2360679775"
    assert offer.state.columns == ("L(n)/F(n)",)


def test_the_word_alone_asks_about_the_sequence():
    assert str(top_offer("limit").answer) == "it tends to +∞"


def test_a_claim_about_a_limit_stays_a_claim():
    assert top_offer("lim L(n)/F(n) = sqrt(5)").action == "keep the claim"


def test_the_preview_of_a_quotient_has_its_limit():
    assert "it tends to ≈1.4655712319" in " ".join(map(str, top_offer("a(n+1)/a(n)").details))


@pytest.mark.parametrize(
    ("text", "n"), [("> 318", 17), (">= 318", 16), ("a(n) ≥ 318", 16), ("<= 0", 0), ("below 1", 0)]
)
def test_a_search_on_either_side(text, n):
    assert top_offer(text).state.n == n


def test_no_term_is_smaller():
    assert str(top_offer("< 0").answer) == "no term is smaller"


def test_a_plot_has_only_the_limits_that_are_proved():
    texts = ("a(n+1)/a(n)", "(-1)^n", "log(a(n+1))/(n+1)")
    limits = plot_of_columns(State().definition, texts, None).limits
    assert {text: tendency(each) for text, each in limits.items()} == {
        "a(n+1)/a(n)": "tends to ≈1.4655712319"
    }


def test_the_growth_plot_has_the_factor():
    assert plot_of_growth(State().sequence, 64).order.size == "1.465571"
