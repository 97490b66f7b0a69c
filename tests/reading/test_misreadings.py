"""Texts that are easy to misread. Each gets its right value, a note, or a refusal."""

import re
from fractions import Fraction

import pytest

from kappa_tui.engine import KappaError
from kappa_tui.reading.definitions.initial_values import Given
from kappa_tui.reading.definitions.reader import read_definition
from tests.reading.test_definitions import read, terms


def assert_refused(text, reason):
    with pytest.raises(KappaError, match=re.escape(reason)):
        read(text)


@pytest.mark.parametrize(
    ("dotted", "written_out"),
    [
        ("G.f.: 1 + x^2 + ... + x^8", "G.f.: 1 + x^2 + x^4 + x^6 + x^8"),
        ("G.f.: x + x^3 + ... + x^9", "G.f.: x + x^3 + x^5 + x^7 + x^9"),
        ("G.f.: 1 + x + ... + x^4", "G.f.: 1 + x + x^2 + x^3 + x^4"),
        ("G.f.: x^6 + x^4 + ... + 1", "G.f.: x^6 + x^4 + x^2 + 1"),
        ("G.f.: 3 + 3x^2 + ... + 3*x^6", "G.f.: 3 + 3x^2 + 3x^4 + 3x^6"),
        ("G.f.: 1 + x^2 + x^3 + ... + x^5", "G.f.: 1 + x^2 + x^3 + x^4 + x^5"),
        ("G.f.: 1/(1 - x - ... - x^4)", "G.f.: 1/(1 - x - x^2 - x^3 - x^4)"),
        ("G.f.: 1/(1 - x^3 - ... - x^5)", "G.f.: 1/(1 - x^3 - x^4 - x^5)"),
        ("G.f.: (1+x)(1+x^3)...(1+x^7)", "G.f.: (1+x)(1+x^3)(1+x^5)(1+x^7)"),
        ("a(n+1) = a(n) + a(n-2) + ... + a(n-6)", "a(n+1) = a(n) + a(n-2) + a(n-4) + a(n-6)"),
        ("a(n+2) = a(n+1) + a(n-1) + ... + a(n-5)", "a(n+2) = a(n+1) + a(n-1) + a(n-3) + a(n-5)"),
        ("a(n) = n(n-2)...(n-6)", "a(n) = n(n-2)(n-4)(n-6)"),
        ("a(n) = n + 3n + ... + 7n", "a(n) = 16n"),
        ("a(n) = n + 2 + 4 + ... + 10", "a(n) = n + 30"),
        ("a(n) = 1 + 3^2 + ... + 7^2", "a(n) = 84"),
        ("a(n) = 1 + 1/3 + ... + 1/7", "a(n) = 1 + 1/3 + 1/5 + 1/7"),
        ("a(n) = a(n-4), starting 1, 3, ..., 7", "a(n) = a(n-4), starting 1, 3, 5, 7"),
    ],
)
def test_dots_take_their_step_from_the_items_before_them(dotted, written_out):
    assert terms(dotted, 20) == terms(written_out, 20)


@pytest.mark.parametrize(
    "run",
    [
        "1 + x + x^3 + ... + x^9",
        "1 + x^2 + ... + x^9",
        "1 - x^2 - ... - x^10",
        "1 - x + x^2 + ... + x^10",
        "x^10 + ... + x^2 + 1",
        "2 + 3 + 5 + 7 + ... + 13",
        "1 + 1 + 2 + 3 + ... + 13",
        "1 + 2 + ... + 2^9",
        "8 + 2^5 + ... + 2^9",
    ],
)
def test_dots_with_no_clear_step_are_refused(run):
    assert_refused(f"G.f.: {run}", "not clear what the dots stand for")


def notes_on(text, labelled=None):
    return " ".join(read_definition(text, Given(), labelled).notes)


@pytest.mark.parametrize(
    "name", ["pmatrix", "bmatrix", "Bmatrix*", "smallmatrix", "matrix", "array"]
)
@pytest.mark.parametrize("lead", ["", "P = "])
def test_a_matrix_is_no_list_of_coefficients(lead, name):
    assert "entry (1, 1)" in notes_on(rf"{lead}\begin{{{name}}} 1 & 1 \\ 1 & 0 \end{{{name}}}")


@pytest.mark.parametrize("start", [r"\begin{tabular}", r"\left\{\begin{array}"])
def test_a_table_of_numbers_is_no_list_of_coefficients(start):
    assert_refused(rf"{start} 1 & 1 \\ 1 & 0 \end{{array}}", "has no equation in it")


@pytest.mark.parametrize(
    "text",
    [
        r"\begin{array}{l} a_0 = 3 \\ a_n = 2a_{n-1} \end{array}",
        r"\begin{eqnarray} a_0 &=& 3 \\ a_n &=& 2a_{n-1} \end{eqnarray}",
        r"\left\{\begin{array}{l} a_0 = 3 \\ a_n = 2a_{n-1} \end{array}\right\}",
        r"a_n = \left\{\begin{array}{ll} 3 & n = 0 \\ 2a_{n-1} & n > 0 \end{array}\right.",
        r"a_n = 2~a_{n-1},\ a_0 = 3",
        "a(n) = 2a(n-1),~a(0) = 3",
        "a(n) = ra(n-1), r = 2, a(0) = 3",
        "na(n) = 2a(n), a(n) = 2a(n-1), a(0) = 3/2",
        "Expansion of 3/(1-2q) in powers of q.",
    ],
)
def test_layout_changes_nothing(text):
    assert terms(text, 4) == [3, 6, 12, 24]


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("a(n) = na_{n-1}", "has a coefficient that depends on n"),
        ("a(n) = 1 + 2na(n-1)", "has a coefficient that depends on n"),
        ("a(n) = 2^n ~ 3^n", "is not expected"),
        ("Expansion of 1/(1-x^2) in powers of x^2", "is not the variable"),
        ("Expansion of 1/(1-x) in powers of q", "is not the variable"),
    ],
)
def test_no_sign_is_skipped(text, reason):
    assert_refused(text, reason)


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("a(n) = n # 2", "'# 2' is taken for a comment"),
        ("a(n) = n (* 2 *)", "'(* 2 *)' is taken for a comment"),
        (r"a_n = n \tag{2}", "is taken for a label"),
        ("a(n) = n - _A Name_ + 2", "'- _A Name_ + 2' is taken for a signature"),
    ],
)
def test_a_remark_is_named_in_a_note(text, note):
    assert note in notes_on(text)


@pytest.mark.parametrize(
    ("formula", "reason"),
    [
        ("1 + n choose 2", "all of '1 + n', or only 'n'"),
        ("n choose 2 + 1", "all of '2 + 1', or only '2'"),
        ("3*n choose 2", "all of '3*n', or only 'n'"),
        ("floor(1 + n choose 2)", "all of '1 + n', or only 'n'"),
    ],
)
def test_choose_needs_brackets_around_a_sum_or_a_product(formula, reason):
    assert_refused(f"a(n) = {formula}", reason)


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("n choose 2", [0, 0, 1, 3]),
        ("2n choose 2", [0, 1, 6, 15]),
        ("(n+1) choose 2", [0, 1, 3, 6]),
        ("(n+1 choose 2)", [0, 1, 3, 6]),
        ("((n) + 1 choose 2)", [0, 1, 3, 6]),
        ("1 + (n choose 2)", [1, 1, 2, 4]),
    ],
)
def test_choose_with_clear_sides(formula, expected):
    assert terms(f"a(n) = {formula}", 4) == expected


@pytest.mark.parametrize(
    "text",
    [
        "Vec(1/(2-x) + x*O(x^n))",
        "1/(2-x) + O[x]^10",
        "Series[1/(3-x), {x, 1, 10}]",
        "Normal[Series[1/(3-x), {x, 1, 10}]]",
        "series(1/(3-x), x = 1, 10)",
        "taylor(1/(3-x), x = 1)",
        "taylor(1/(1-x), x, -1, 10)",
        "taylor(1/(3-x), [x, 1, 10])",
        "series(1/(3-x), x, 1, 10)",
        "series(1/(3-x), x, x0=1, n=10)",
        "(1/(3-x)).series(x, 1, 10)",
    ],
)
def test_a_series_is_expanded_about_its_point(text):
    assert terms(text, 5) == [Fraction(1, 2**n) for n in range(1, 6)]


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("Series[1/(2-x), {x, Infinity, 9}]", "point of expansion other than 0"),
        ("CoefficientList[Series[1/(2-x), {x, 1, 9}], x]", "point of expansion other than 0"),
        ("series(1/(2-x), x, 1)", "the order, as in Maple, or the point of expansion"),
        ("Series[1/(2-x), {y, 0, 9}]", "is not the variable"),
        ("concat(0, Vec(1/(1-x) + O(x^9)))", "contradicts the generating function"),
        ("Vec(1/(1-x) * O(x^9))", "is not a term such as + O(x^30)"),
        ("Vec(1 + 2*x)", "from its highest power"),
        ("Vec(1/(1-x) + O(x^9), -12)", "pads the list"),
        ("LinearRecurrence[{1, 1}, {0, 1}, 40, 3]", "is not of the form"),
        ("LinearRecurrence[{1, 1}, {0, 1}, Modulus -> 5]", "only a count of terms"),
        ("RecurrenceTable[{a[n] == 2a[n-1], a[0] == 1}, a, {n, 0, 9, 2}]", "has a step"),
        ("RecurrenceTable[{a[n] == 2a[n-1], a[0] == 1}, a, 9]", "is an argument"),
        ("Table[n^2, {n, {2, 5}}]", "only a count of terms"),
    ],
)
def test_no_argument_is_ignored(text, reason):
    assert_refused(text, reason)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("B(n)=1.01B(n-1)-1,500 starting 20000", [20000, 18700, 17387, Fraction("16060.87")]),
        ("a(n) = P*2^n, P = 10,000", [10000, 20000]),
        ("a(n) = 1,500,000n + 1,250.5", [Fraction("1250.5"), Fraction("1501250.5")]),
        ("a(n) = 2a(n-1), starting 20,000", [20000, 40000]),
        ("a(n) = a(n-1) + a(n-2), a(0), a(1) = 1,100", [1, 100, 101]),
        ("a(n) = 0.5a(n-1) + a(n-2), a(0), a(1) = 1,100", [1, 100, 51]),
        ("a(n) = 0.5a(n-1) + a(n-2), a(0..1) = 1,100", [1, 100, 51]),
        ("a(n) = 0.5a(n-1) + a(n-2), a(0)=1,a(1)=1,100", [1, 1100, 551]),
        ("a(n) = a(n-1) + a(n-2), starting 1,5", [1, 5, 6]),
        ("a(n) = 2a(n-1), starting 5,1,2", [5, 1, 2, 4]),
        ("a(n) = 2a(n-1), starting (5,1)", [5, 1, 2, 4]),
        ("a(0)=4,2a(n)=3a(n-1)", [4, 6, 9]),
    ],
)
def test_the_rest_of_a_text_can_settle_a_comma(text, expected):
    assert terms(text, len(expected)) == expected


@pytest.mark.parametrize(
    ("text", "readings"),
    [
        ("B(n)=2B(n-1)-1,500 starting 20000", "'1500' or '1.500', or separate numbers"),
        ("a(n) = P*2^n, P = 10,500", "'10500' or '10.500', or separate numbers"),
        ("a(n) = 2a(n-1), a(0) = 1,500", "'1500' or '1.500', or separate numbers"),
        ("a(n) = 2a(n-1), starting 1,500", "'1500' or '1.500', or separate numbers"),
        ("u(n+1)=2u(n)+0,5 starting 4", "'0.5', or separate numbers"),
        ("u(n+1)=2u(n)+0,5", "'0.5', or separate numbers"),
        ("u(n+1)=0,5u(n)+3", "'0.5', or separate numbers"),
        ("a(n) = a(n-1) + a(n-2), starting 0,5; 1,5", "'0.5', or separate numbers"),
        (r"a_n = \begin{cases} 0,5 & n = 0 \\ 2a_{n-1} & n > 0 \end{cases}", "'0.5', or separate"),
        ("a(n) = n : 2", "may divide what stands before the colon, or be the first value"),
    ],
)
def test_a_text_with_two_meanings_is_refused_with_both(text, readings):
    assert_refused(text, readings)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("u(n+1) = 2u(n) + 0, 5 starting 4", "'5' stands alone"),
        ("a(n) = n & -n", "'-n' is not understood"),
        ("a(n) = n & 1", "'1' stands alone"),
        ("a(n) = a(n-1).2", "'2' stands alone"),
        ("a(n) = a(n-1) by 2", "'2' stands alone"),
        ("a(n) = 2a(n-1), starting 1:2", "'2' stands alone"),
        ("repeat [1, 2, 5], 7", "'7' stands alone"),
        ("LinearRecurrence[{1, 1}, {0, 1}, 40], 5", "'5' stands alone"),
        ("a(n) = 2a(n-1), starting 1, starting 2", "a second list"),
        ("a(n) = n, offset 1, offset 2", "a second offset"),
        ("signature 1, 1; 0, 1", "commas and semicolons are mixed"),
        ("0, G.f.: x/(1-x)", "stands before the rule"),
        ("a(n) = 2a(n-1), starting 1,, 2", "nothing between two commas"),
        ("1, 2, 3, repeat", "must stand before"),
        ("1/(1-x) (e.g.f.)", "must stand before"),
        ("a(n) = n for", "needs a range"),
        ("a(n) = max(n : 2)", "needs a plain comma"),
        ("a(n+1) = 3.a(n)", "'a(n)' is not understood"),
        ("a(n+1) = 1/2 of a(n)", "'a(n)' is not understood"),
        ("a(n) = 2, n", "'n' is not understood"),
        ("a(n) = 0.333...", "what the dots stand for"),
        ("G.f.: 1 + x + x^2 ...", "what the dots stand for"),
        ("signature 1, 2, ...", "what the dots stand for"),
        ("G.f.: 2A(x) = 1/(1-x)", "solve it first"),
        ("G.f.: (1-x)A = x", "solve it first"),
        ("RSolve[{a[n] == 2a[n-1], a[0] == 1}, a[2n], n]", "is asked for"),
        ("g[n_] := 2^n; Table[Fibonacci[n], {n, 0, 5}]", "is asked for"),
    ],
)
def test_what_is_left_over_is_refused(text, reason):
    assert_refused(text, reason)


@pytest.mark.parametrize(
    ("text", "expected", "note"),
    [
        ("a(n) = a(n-1) + a(n-2); 2, 1", [2, 1, 3], "taken to start with '2, 1'"),
        ("signature (1, 1), 2, 1", [2, 1, 3], "taken to start with '2, 1'"),
        ("a(n) = 2n + 1: 1, 3, 5, ...", [1, 3, 5, 7], "taken to start with '1, 3, 5'"),
        ("a(n) = 2a(n-1). Find the first 10 terms.", [1, 2], "'10' is taken for a count"),
        ("a(n) = 2^n. Find a(5).", [1, 2], "'a(5)' is part of a question"),
        ("a(n) = 2^n, r = 5", [1, 2], "'r = 5' is not used"),
        ("G.f.: 1/(1-x), x = 2", [1, 1], "its value is left out"),
        ("a(n) = n 5", [0, 5], "'5' is a factor"),
        ("G.f.: 1 + x + O(x^2)", [1, 1, 0], "are taken to be 0"),
        ("G.f.: A(x) = 1/(1-x) = 1 + x + ...", [1, 1, 1], "is left out, unchecked"),
    ],
)
def test_what_is_left_over_is_named_in_a_note(text, expected, note):
    assert terms(text, len(expected)) == expected
    assert note in notes_on(text)


@pytest.mark.parametrize(
    "text", ["repeat [1, 2], offset 1", "a(n) = a(n-2) (offset 1) starting 1, 2"]
)
def test_an_offset_is_no_value(text):
    assert (read(text).offset, terms(text, 4)) == (1, [1, 2, 1, 2])


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("if(n>3, 0, binomial(3,n))", [1, 3, 3, 1, 0, 0]),
        ("if(n>0, 2*a(n-1), 1)", [1, 2, 4, 8, 16, 32]),
        ("if(n, 2*a(n-1), 1)", [1, 2, 4, 8, 16, 32]),
        ("if(n==3, 7, n)", [0, 1, 2, 7, 4, 5]),
        ("if(n!=3, n, 7)", [0, 1, 2, 7, 4, 5]),
        ("if(n<1, 1, if(n<3, 5, a(n-1)+1))", [1, 5, 5, 6, 7, 8]),
        ("If[n>3, a[n-1]+1, If[n>1, 5, 0]]", [0, 0, 5, 5, 6, 7]),
        ("2a(n-1) if n > 0, otherwise 1", [1, 2, 4, 8, 16, 32]),
        ("2a(n-1) if n > 0, 1 otherwise; offset 0", [1, 2, 4, 8, 16, 32]),
        ("2a(n-1) if n > 0; a(n) = 1 otherwise.", [1, 2, 4, 8, 16, 32]),
        (r"\begin{cases} 1 & n < 2 \\ -n & n > 1 \end{cases}", [1, 1, -2, -3]),
        ("1 if 2 <= n <= 4, otherwise 0", [0, 0, 1, 1, 1, 0]),
        (r"\begin{cases} 2a(n-1), & n > 0, \\ 1, & \text{otherwise.} \end{cases}", [1, 2, 4, 8]),
        (r"\begin{cases} n & n = 0, 1 \\ 3 & \text{else} \end{cases}", [0, 1, 3, 3]),
    ],
)
def test_the_last_case_holds_where_the_others_do_not(formula, expected):
    assert read(f"a(n) = {formula}").offset == 0
    assert terms(f"a(n) = {formula}", len(expected)) == expected


@pytest.mark.parametrize(
    ("formula", "reason"),
    [
        ("if(n>3, 0, 2a(n-1))", "a rule for the first terms only"),
        ("1 if n != 2, else 0", "for all indices but one"),
        ("1 if n < 2; 2 if n > 1; otherwise 3", "is for no index"),
        ("1 if n is even, n < 6; otherwise 3", "needs one case for the others"),
    ],
)
def test_cases_that_cannot_be_followed_are_refused(formula, reason):
    assert_refused(f"a(n) = {formula}", reason)


@pytest.mark.parametrize(
    ("labelled", "reason"),
    [
        ("5, a(0) = 1", "'5' stands alone"),
        ("a(0) = 1,5", "may be '1.5'"),
        ("a(0) = r, r = 3", "is not a value"),
        ("a(0) = 1, G.f.: x", "is not a value"),
    ],
)
def test_labelled_values_leave_nothing_over(labelled, reason):
    with pytest.raises(KappaError, match=re.escape(reason)):
        read_definition("a(n) = r*a(n-1), r = 2", Given(), labelled)


def test_labelled_values_keep_their_notes():
    assert "taken to part thousands" in notes_on("a(n) = 2a(n-1)", "a(0) = 1,000")


def test_coefficients_cannot_go_on_in_dots():
    assert_refused("1, 1, 2, 3, ...", "what the dots stand for")
