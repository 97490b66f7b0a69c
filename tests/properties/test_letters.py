"""Random rules with letters, held against plain iteration with numbers put in."""

from fractions import Fraction

import pytest
from gmpy2 import mpq

from kappa_tui.engine.questions.terms import term
from kappa_tui.reading.definitions.initial_values import Given
from kappa_tui.reading.definitions.reader import read_definition
from kappa_tui.reading.letters.closed_forms import solution_of
from kappa_tui.reading.letters.errors import OpenLettersError, UnsolvedLettersError
from kappa_tui.reading.letters.reader import read_with_letters
from tests.properties.grammar import draws

NUMBERS = ("2", "(-1)", "1", "3", "(1/2)")
LETTERED = ("k", "(k - 1)", "(2*k + c)", "(1/k)", "c", "(c*k)")
ADDED = ("0", "1", "c", "c*n", "n*n/k", "k*2^n", "(n + c)*(n - 1)", "c*(-1)^n", "k^n")
"""Python and the grammar read these alike, once ^ is **."""


def drawn_rule(draw, *, order, weights):
    """Return a rule's right side, its initial values, and the index of the first."""
    terms = [f"{draw.one_of(*weights)}*a(n-{lag})" for lag in range(1, order + 1)]
    start = [draw.one_of("c", "k", *NUMBERS) for _ in range(order)]
    return " + ".join([*terms, draw.one_of(*ADDED), "c*k"]), start, draw.one_of(0, 1, -2, 100)


def text_of(right, start, first):
    return ", ".join([f"a(n) = {right}", *(f"a({n}) = {x}" for n, x in enumerate(start, first))])


def iterated(right, start, first, **letters):
    """Return eight terms by their indices. Only this file's own formulas are evaluated."""
    terms = {}

    def value(text, n):
        python = text.replace("(1/2)", "half").replace("2^", "two^").replace("(-1)", "minus")
        numbers = {"half": Fraction(1, 2), "two": Fraction(2), "minus": Fraction(-1)}
        names = {"a": terms.get, "n": n, **numbers, **letters}
        return Fraction(eval(python.replace("^", "**"), names))

    for n in range(first, first + 8):
        terms[n] = value(start[n - first] if n - first < len(start) else right, n)
    return terms


def left_open(text):
    with pytest.raises(OpenLettersError) as raised:
        read_with_letters(read_definition, text, Given())
    return raised.value.definition


def test_a_term_in_letters_has_the_value_that_iteration_gives():
    for draw in draws("terms in letters", 20):
        weights = draw.one_of(NUMBERS, NUMBERS + LETTERED)
        rule = drawn_rule(draw, order=draw.one_of(1, 2, 3), weights=weights)
        definition = left_open(text_of(*rule))
        letters = {"k": Fraction(draw.one_of(2, -3, 7), 5), "c": Fraction(draw.one_of(0, 1, -4))}
        put_in = {name: definition.stepper.field.constant(x) for name, x in letters.items()}
        for n, expected in iterated(*rule, **letters).items():
            assert definition.term(n).substituted(put_in).number == mpq(expected), text_of(*rule)


def test_a_closed_form_passes_its_check_by_direct_evaluation():
    for draw in draws("closed forms in letters", 12):
        order = draw.one_of(1, 1, 2, 3)
        right, start, first = drawn_rule(
            draw, order=order, weights=LETTERED if order == 1 else NUMBERS
        )
        if order > 1:
            right = right.replace("k^n", "k").replace("(n + c)", "c")
        solution = solution_of(left_open(text_of(right, start, first)))
        assert first <= solution.holds_from <= first + order


def test_the_value_that_a_letter_had_is_found_again():
    for draw in draws("solved letters", 15):
        order = draw.one_of(1, 2)
        right, start, first = drawn_rule(draw, order=order, weights=NUMBERS + LETTERED)
        right = right.replace("k^n", "k")
        k = Fraction(draw.one_of(2, -3, 7), draw.one_of(1, 5))
        terms = iterated(right, start, first, k=k, c=Fraction(3))
        later = first + order + draw.one_of(0, 1, 2)
        text = f"{text_of(right, start, first)}, c = 3, a({later}) = {terms[later]}"
        try:
            reading = read_with_letters(read_definition, text, Given())
        except UnsolvedLettersError:  # There are several solutions, and this has to be one.
            bounds = f"{k - Fraction(1, 10**6)} < k < {k + Fraction(1, 10**6)}"
            reading = read_with_letters(read_definition, f"{text}, {bounds}", Given())
        except OpenLettersError:  # This term does not depend on k.
            assert iterated(right, start, first, k=k + 10, c=Fraction(3))[later] == terms[later]
            continue
        assert term(reading.definition.recurrence, first + 7) == mpq(terms[first + 7]), text
