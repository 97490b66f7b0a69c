"""A signature or a remark is left out with a note, unless it could change the mathematics."""

import pytest

from kappa_tui.engine import KappaError, term
from kappa_tui.reading.definitions.initial_values import Given
from kappa_tui.reading.definitions.reader import read_definition

SERIES = "G.f.: x/(1-3*x+x^2)"


@pytest.mark.parametrize(
    ("before", "left_out"),
    [
        (". ", "- A. Name, Mar 03 2011"),
        (" ", "- Jean-Luc van Name, 3 March 2011"),
        (". ", "-- Ann Name"),
        (". ", "[From Ann B. Name, Dec 11 2009]"),
        (". ", "Third column of a triangle."),
        (". ", "Cf. A000045, A001519."),
        (". ", "Related to the labeled trees."),
        (" ", "(the number of moves needed)"),
        (" ", "(the sum of the last two)"),
        ("; ", "this is due to J. Name"),
        (", ", "the number of spanning trees of a fan"),
        ("\n", "It counts walks on a path"),
    ],
)
def test_it_is_left_out_and_quoted(before, left_out):
    reading = read_definition(f"{SERIES}{before}{left_out}", Given())
    assert term(reading.definition.recurrence, 10) == 6765
    assert [f"'{left_out}'" in note for note in reading.notes] == [True]


@pytest.mark.parametrize(
    ("text", "n", "value", "count"),
    [
        ("Expansion of 1/(1+x)^2. Third column of a triangle. - A. Name, Mar 03 2011", 3, -4, 2),
        ("a(n)=a(n-1)+3a(n-2) with base cases a(0)=1 and a(1)=2", 8, 725, 1),
        ("a(0) = 1. Recursive step: a(n) = 2a(n-1)", 5, 32, 1),
        ("The rabbits breed. a(n) = 2a(n-1). They are hungry. a(0) = 3", 2, 12, 2),
        ("Sums of odd numbers: a(n) = n^2", 3, 9, 1),
        ("Find five terms of: a(n) = n^2", 3, 9, 1),
        ("base = 3, a(n) = base^n", 2, 9, 0),
    ],
)
def test_the_rest_is_read(text, n, value, count):
    reading = read_definition(text, Given())
    assert (term(reading.definition.recurrence, n), len(reading.notes)) == (value, count)


@pytest.mark.parametrize(
    "words",
    [
        "Except at the origin.",
        "All of it times 2.",
        "Multiplied by three.",
        "With alternating signs.",
        "Shifted right.",
        "Valid at prime n.",
        "Column 3 of a triangle.",
        "Take every third entry.",
        "Partial sums thereof.",
        "Negatives of these.",
        "The digits of this.",
        "All of it is quadrupled.",
        "Weighted by Fibonacci.",
        "The numbers are duplicated.",
        "Mit umgekehrtem Vorzeichen.",
        "- Times Two",
        "- A. Name, Mar 03 2011, plus 1",
        "- 2011",
    ],
)
def test_words_that_could_change_the_mathematics_are_refused(words):
    with pytest.raises(KappaError):
        read_definition(f"{SERIES}. {words}", Given())


@pytest.mark.parametrize(
    "text",
    [
        "a(n) = n^2 (except at the origin)",
        "a(n) = n^2 (all multiplied by three)",
        "a(n) = n^2 (with alternating signs)",
        "a(n) = n^2 (starting from the second)",
        "a(n) = n^2 (from the third term)",
        "a(n) = n^2 (the squares of these)",
        "Partial sums of: a(n) = n^2",
        "Twice this: a(n) = n^2",
        "Negated: a(n) = n^2",
        "Modulo 7: a(n) = n^2",
    ],
)
def test_such_words_are_refused_in_brackets_and_in_a_title_too(text):
    with pytest.raises(KappaError, match="may change the sequence"):
        read_definition(text, Given())


def test_a_range_in_brackets_is_read():
    assert read_definition("a(n) = n^2 (for all positive integers)", Given()).definition.offset == 1
