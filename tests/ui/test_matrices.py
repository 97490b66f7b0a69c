"""Matrices in the ask line, in headings and in the Sequence panel."""

import pytest

from kappa_tui.notation.ascii import ascii_text
from kappa_tui.reading.columns.questions import read_column
from kappa_tui.reading.definitions.display import stated_rule
from kappa_tui.reading.definitions.initial_values import Given
from kappa_tui.reading.definitions.reader import read_definition
from kappa_tui.reading.grammar.typesetting import formula_in
from kappa_tui.reading.pastes import holds_terms
from kappa_tui.ui.asking.examples import examples
from kappa_tui.ui.asking.meanings import offers
from kappa_tui.ui.asking.offers import Intent, Question
from kappa_tui.ui.state import State
from kappa_tui.writing.formats.lines import Line
from kappa_tui.writing.matrices import beside_matrix

CHAIN = read_definition("v(n+1) = [0.6,0.2;0.4,0.8] v(n), v(0) = [100,0]", Given()).definition


def taken(text, state):
    *_, last = offers(Question(state, text, Intent.ANYTHING))
    return last[0].state


@pytest.mark.parametrize(
    "text", ["[1,1;1,0]", "[[1,1],[1,0]]", "M = {{1,1},{1,0}}", "[1,1;1,0]^n", "M = [1 1; 1 0]"]
)
def test_a_matrix_opens_as_its_powers(text):
    assert not holds_terms(text)
    assert taken(text, State()).definition.text == "a(n) = (M^n)[1,1], M = [1, 1; 1, 0]"


def test_pairs_of_an_index_and_a_term_are_no_matrix():
    assert holds_terms("[[0, 1], [1, 2], [2, 4], [3, 8]]")


def test_the_examples_offer_another_entry():
    state = State(CHAIN)
    example = next(each for each in examples(state) if each.intent is Intent.COLUMN)
    assert taken(example.text, state).columns == ("v(n)[2]",)
    assert taken("[1,1] v(n) = 100", state).claims == ("[1,1] v(n) = 100",)


@pytest.mark.parametrize("text", ["v(n)[2]", "M[1,2]*n", "(M^n*v(n))[1]"])
def test_a_heading_shows_an_entry_as_one(text):
    assert ascii_text(formula_in(read_column(CHAIN, text).formula)) == text


def test_a_matrix_is_set_out_where_it_fits():
    def lines(height, width):
        drawn = beside_matrix(
            stated_rule(CHAIN), height, width, lambda rule, _: [Line(ascii_text(rule)[:14])]
        )
        return [str(line).rstrip() for line in drawn]

    assert lines(3, 80) == ["M = ⎡ 0.6  0.2 ⎤   a(n) = v(n)[1]", "    ⎣ 0.4  0.8 ⎦"]
    assert lines(1, 80) == lines(3, 50) == ["a(n) = v(n)[1]"]
