"""Notation with two meanings gets a note or a refusal, and its plain neighbours get neither."""

import pytest

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.reading.expressions import parse_index, parse_modulus
from kappa_tui.writing.command_lines import sequence_words
from tests.reading.test_definitions import read, terms
from tests.reading.test_misreadings import assert_refused, notes_on


@pytest.mark.parametrize(
    ("text", "expected", "note"),
    [
        ("a(n) = n(1 + 10 + ... + 1000)", [0, sum(range(1, 1001, 9))], "count by 9"),
        ("G.f.: x^2 + x^4 + ... + x^16", [0, 0, 1, 0, 1, 0, 1], "count by 2"),
        ("a(n) = n(1 + 2 + ... + 64)", [0, sum(range(65))], "and not to multiply"),
        ("G.f.: x^2 + ... + x^6", [0, 0, 1, 1, 1, 1, 1, 0], "count by 1"),
        ("G.f.: x^7 + ... + x^3", [0, 0, 0, 1, 1, 1, 1, 1, 0], "count by 1"),
        ("a(n) = n(5 + ... + 50)", [0, sum(range(5, 51))], "count by 1"),
        ("a(n) = a(n-1) + 200%, a(0) = 5", [5, 7], "a fixed amount"),
        ("a(n) = 2a(n-1), starting 1 -2", [-1, -2], "taken for one number"),
        ("a(n) = 4^n/2^n n", [0, 2, 8], "'n' multiplies the fraction"),
        ("G.f.: 4/2(1-x)^2", [2, -4, 2, 0], "multiplies the fraction"),
        ("a(n) = a(n-1)/a(n-2)a(n-3), starting 3, 2, 4", [3, 2, 4, 6], "multiplies the fraction"),
        ("a(n) = n + 0.5(6)", [3, 4], "no repeating digits"),
        ("a(n) = 2[n/2 + 1]", [2, 3], "write floor"),
        ("a(n) = 2[0.5n]", [0, 1], "write floor"),
        (r"a_n = 3\left\{\frac{n}{3}\right\}", [0, 1, 2, 3], "fractional part"),
        (r"a_n = \sum_{k=1}^n-1 k", [0, -1, -3], "only 'n' is taken for the upper limit"),
        ("a(n) = n^2, starting from 1", [1, 1, 4], "not from the formula"),
        ("makelist(quotient(7/2, 2) + n, n, 0, 5)", [1, 2], "Maxima does not round"),
        ("makelist(quotient(n, 0.5), n, 0, 5)", [0, 2], "Maxima does not round"),
        ("a(n) = round(n/2) + 2**n", [1, 2, 5], "as in Python"),
        ("a(n) = 2a(n-1), a(0) = 3, n integer", [3, 6], "'n' is taken for a name"),
        ("a(n) = 2a(n-1), a(0) = 3 define the sequence a_n", [3, 6], "is taken for a name"),
        ("G.f.: Sum_{n>=0} a(n)x^n = 1/(1-2x)", [1, 2, 4], "is left out"),
    ],
)
def test_a_doubtful_reading_gets_a_note(text, expected, note):
    assert terms(text, len(expected)) == expected
    assert note in notes_on(text)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a(n) = n(1 + 2 + ... + 8)", [0, 36]),
        ("a(n) = n(2 + 4 + ... + 8)", [0, 20]),
        ("a(n) = a(n-1) + 200% of a(n-1), a(0) = 5", [5, 15]),
        ("a(n) = 2a(n-1), starting 2^3 - 1", [7, 14]),
        ("G.f.: x + ... + x^7", [0, 1, 1, 1, 1, 1, 1, 1, 0]),
        ("G.f.: 2x + x^2 + ... + x^6", [0, 2, 1, 1, 1, 1, 1, 0]),
        ("G.f.: 2x + x^3 + ... + x^6", [0, 2, 0, 1, 1, 1, 1, 0]),
        ("G.f.: 1 - x^2 - ... - x^4", [1, 0, -1, -1, -1, 0]),
        ("a(n) = n(2 + 4 + 6 + ... + 16)", [0, 72]),
        ("a(n) = 1/2 a(n-1), a(0) = 8", [8, 4]),
        (r"a_n = \frac{n}{2}(n+1)", [0, 1, 3]),
        (r"a_n = 2\left(\frac{1}{2}\right) n", [0, 1]),
        (r"a_n = 2\frac{n}{2}", [0, 1]),
        ("a(n) = a(n-1) + a(n-2), starting with 2 and then 1", [2, 1, 3]),
        ("a(n) = a(n-1) + a(n-2), starting 2 & 1", [2, 1, 3]),
        (
            r"a_n = \begin{cases} n & n \text{ even} \\ -n & n \text{ is odd} \end{cases}",
            [0, -1, 2],
        ),
        ("makelist(quotient(n, 2), n, 0, 5)", [0, 0, 1]),
    ],
)
def test_a_plain_reading_gets_none(text, expected):
    assert terms(text, len(expected)) == expected
    assert notes_on(text) == ""


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        (r"a_n = a_{n-1} + 2\frac{1}{2}", "may be a mixed number, or a product"),
        (r"a_n = 3\frac12 n", "may be a mixed number"),
        ("a(n) = n + 2 ½", "may be a mixed number"),
        ("u(n) = (1,5)^n", "may be '1.5', or separate numbers"),
        ("u(n+1) = 2(u(n) + 0,5)", "may be '0.5', or separate numbers"),
        ("a(n) = 2a(n-1) + a(n-3) + ... + a(n-7)", "may count by 1 or by 2"),
        ("a(n) = a(n-1)/2 - 3a(n-4) - ... - 3a(n-10)", "may count by 1 or by 3"),
        ("a(n) = a(n-1) + ... + a(n-7) + 2a(n-9)", "may count by 1 or by 2"),
        ("a(n) = a(n-1) + ... + a(n-7) - a(n-9)", "may count by 1 or by 2"),
        ("G.f.: 5 + x^2 + ... + x^10", "may count by 1 or by 2"),
        ("a(n) = 5 | n", "to say that m divides x"),
        ("a(n) = 1 + 2 + ... + 2^n", "a sum such as sum(k^2, k = 1..n)"),
    ],
)
def test_a_refusal_names_the_readings(text, reason):
    assert_refused(text, reason)


def test_a_comment_does_not_choose_the_language():
    assert terms("a(n) = n mod 3 + 1 # like seq(n, n = 0..3)", 4) == [1, 2, 3, 1]
    assert terms("a(n) = round(n/2) # not 2**n", 2) == [0, 1]


@pytest.mark.parametrize(
    "text",
    [
        "a(n) = a(n-1) + a(n-2), 2 and 1 are the initial values",
        "a(n) = a(n-1) + a(n-2), where 2, and then 1 are the first terms.",
        "a(n) = a(n-1) + a(n-2), 2, 1 initially",
        "a(n) = a(n-1) + a(n-2), a(0), a(1) = 2, 1 are the initial values",
        "2 and 1 are the initial values, a(n) = a(n-1) + a(n-2)",
        "2, 1 are the initial values, 1, 1 are the coefficients",
        "1, 1 are the coefficients and 2, 1 are the initial values",
    ],
)
def test_a_label_may_follow_its_numbers(text):
    assert terms(text, 5) == [2, 1, 3, 4, 7]
    assert notes_on(text) == ""


def test_a_label_after_its_numbers_ends_their_list():
    assert terms("1, 1 are the coefficients, 2, 1", 5) == [2, 1, 3, 4, 7]
    assert_refused("signature 1, 1, 2, 1 are the initial values", "must stand before")
    assert_refused("a(n) = 2a(n-1) + 0,5 is the first term", "may be '0.5'")


def test_the_options_that_the_app_writes_are_not_ambiguous(run):
    words = sequence_words(read("a(n) = 2a(n-1), starting 1, 500"))
    result = run(f"term 2 {' '.join(words)}")
    assert (result.out, result.err) == ("1000\n", "")


@pytest.mark.parametrize(
    ("text", "alpha", "offset"),
    [
        ("a(n) = 2a(n-1), initial value 3 for n = 1", (3,), 1),
        ("a(n) = a(n-1) + a(n-2), starting 2, 1 for n = 5, 6", (2, 1), 5),
        ("a(n) = a(n-1) + a(n-2), starting 2, 1 for n = 5..6", (2, 1), 5),
        ("a(n) = a(n-1) + a(n-2), starting 2, 1 for n = 2, 3, ...", (2, 1), 0),
    ],
)
def test_indices_after_values_are_theirs_if_there_are_as_many(text, alpha, offset):
    definition = read(text)
    assert (definition.alpha, definition.offset) == (alpha, offset)


@pytest.mark.parametrize(
    ("rule", "is_noted"),
    [
        ("a(n+1) = a(n-1) + ... + a(n-7)", True),
        ("a(n+1) = a(n-7) + ... + a(n-1)", True),
        ("2a(n+3) = a(n) + ... + a(n-6)", True),
        ("a(n+8) = (a(n) + ... + a(n+6))/7", True),
        ("a(n) = a(n-1) + ... + a(n-7)", False),
        ("a(n+7) = a(n) + ... + a(n+6)", False),
        ("a(n+1) = a(n-1) + ... + a(n-6)", False),
        ("a(n+1) = a(n-1) + a(n-2) + ... + a(n-7)", False),
    ],
)
def test_dots_get_a_note_if_the_left_side_suggests_a_longer_step(rule, is_noted):
    assert ("count by 1" in notes_on(rule)) == is_noted


@pytest.mark.parametrize("right", ["sum(a(n-1), n=1..3)", "product(a(n-1), n=1..2)*a(n-2)"])
def test_a_range_over_n_hides_the_n_of_the_rule(right):
    assert_refused(f"a(n) = {right}, a(0) = 1, a(1) = 2", "needs an index such as")


def test_a_definition_may_name_its_indices_in_words():
    definition = read("a(n) = n^2 for all positive integers n")
    assert (definition.offset, definition.recurrence) == (1, read("a(n) = n^2, n >= 1").recurrence)
    assert terms("a(n+1) = 2a(n) for each nonnegative integer n, a(0) = 3", 3) == [3, 6, 12]
    assert_refused("The positive integers. a(n) = n + 1", "'positive' is not understood")


@pytest.mark.parametrize(
    ("cases", "expected"),
    [
        ("9 if n = 3, 1 if n even, otherwise 5", [1, 5, 1, 9, 1, 5]),
        ("1 if n even, 9 if n = 3, otherwise 5", [1, 5, 1, 9, 1, 5]),
        ("9 if n = 1, n/2 if n even, otherwise 3n + 1", [0, 9, 1, 10, 2, 16]),
        ("9 if n = 0, 8 if n = 4, n if n odd, otherwise 0", [9, 1, 0, 3, 8, 5, 0]),
        ("9 if n < 3, 1 if n even, otherwise 5", [9, 9, 9, 5, 1, 5]),
    ],
)
def test_a_parity_holds_on_both_sides_of_another_case(cases, expected):
    assert terms(f"a(n) = {cases}", len(expected)) == expected


@pytest.mark.parametrize(
    ("cases", "reason"),
    [
        ("1 if n even, 2 if n > 5, otherwise 5", "overlaps the case for even"),
        ("1 if n odd, 2 if n < 5, otherwise 5", "overlaps the case for odd"),
        ("2 if n > 5, 1 if n even, otherwise 5", "overlaps the case for even"),
        ("1 if n even and n odd, otherwise 2", "none is both even and odd"),
    ],
)
def test_cases_that_a_parity_would_reorder_are_refused(cases, reason):
    assert_refused(f"a(n) = {cases}", reason)


def test_a_whole_number_whose_point_may_mark_thousands_is_refused():
    for parse, text in [(parse_index, "25.000"), (parse_modulus, "25.000 + 1")]:
        with pytest.raises(KappaError, match="may be 25 or 25000"):
            parse(text)
    assert list(map(parse_index, ["25.0", "1.000e3", "1234.000", "2.0000"])) == [25, 1000, 1234, 2]
