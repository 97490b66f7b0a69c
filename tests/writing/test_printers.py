"""Each printer's output, read back by the program's own parser, has the value of its tree."""

import re

import pytest
from flint import acb, ctx
from gmpy2 import mpq, mpz
from hypothesis import assume, given
from hypothesis import strategies as st

from kappa_tui.engine import Recurrence
from kappa_tui.engine.algebra.radicals import closed_form
from kappa_tui.engine.direct import values
from kappa_tui.engine.direct.budget import Budget
from kappa_tui.notation.ascii import ascii_text
from kappa_tui.notation.building import N
from kappa_tui.notation.tree import Integer, Power, Product, Radical, Ratio, Signed, Sum
from kappa_tui.reading.checking.evaluator import Evaluator
from kappa_tui.reading.grammar.parser import Parser
from kappa_tui.reading.grammar.typesetting import formula_in
from kappa_tui.writing.formats.charset import to_ascii
from kappa_tui.writing.formats.latex.formulas import latex_source
from kappa_tui.writing.formats.maths.terminal import unicode_text

AT = 3
integers = st.integers(1, 12).map(Integer)
radicals = st.sampled_from([2, 3, 12]).map(lambda k: Radical(Integer(k)))
imaginary = st.sampled_from([1, 3]).map(lambda k: Radical(Signed(Integer(k))))
TWO, MINUS_ONE = Integer(2), Signed(Integer(1))
exponents = st.sampled_from(
    [N, TWO, MINUS_ONE, Sum((N, MINUS_ONE)), Product((TWO, N)), Power(N, TWO), Power(TWO, N)]
)
formulas = st.recursive(
    integers | radicals | imaginary | st.just(N),
    lambda parts: st.one_of(
        st.builds(Signed, parts),
        st.builds(Sum, st.lists(parts, min_size=2, max_size=3)),
        st.builds(Product, st.lists(parts, min_size=2, max_size=3)),
        st.builds(Ratio, parts, parts),
        st.builds(Power, parts, exponents),
    ),
    max_leaves=8,
)


def value_of(formula):
    match formula:
        case Integer(value):
            return acb(value)
        case Signed(operand):
            return -value_of(operand)
        case Radical(radicand):
            return value_of(radicand).sqrt()
        case Sum(terms):
            return sum(map(value_of, terms))
        case Product([first, *rest]):
            return value_of(first) * value_of(Product(rest)) if rest else value_of(first)
        case Ratio(top, bottom):
            return value_of(top) / value_of(bottom)
        case Power(base, exponent):
            return value_of(base) ** value_of(exponent)
    return acb(AT)


def read_back(text):
    evaluator = Evaluator({}, Budget.for_check(1000))
    return evaluator.value(Parser(text).whole().parts[0], {"n": mpz(AT)})


def latex_to_read(formula):
    """The parser knows LaTeX, but not the commands that only size a bracket."""
    return re.sub(r"\\left|\\right", "", latex_source(formula))


@pytest.mark.parametrize("printer", [ascii_text, unicode_text, latex_to_read])
@given(formula=formulas)
def test_the_printed_text_has_the_value_of_the_tree(printer, formula):
    with ctx.workprec(values.PRECISION):
        expected = value_of(formula)
        assume(expected.is_finite())
        assert values.may_be_equal(read_back(printer(formula)), expected)


@pytest.mark.parametrize(
    ("rule", "alpha", "expected"),
    [
        ([2, 1], [0, 1], "((1 + √2)ⁿ − (1 − √2)ⁿ)/(2√2)"),
        ([2, 1], [1, 1], "((1 + √2)ⁿ + (1 − √2)ⁿ)/2"),
        ([1, 1], [0, 1], "(((1 + √5)/2)ⁿ − ((1 − √5)/2)ⁿ)/√5"),
        ([1, 1], [2, 1], "((1 + √5)/2)ⁿ + ((1 − √5)/2)ⁿ"),
        ([1, 2], [0, 1], "(2ⁿ − (−1)ⁿ)/3"),
        ([2, -2], [0, 1], "((1 + i)ⁿ − (1 − i)ⁿ)/(2i)"),
        ([4, -4], [1, 6], "(1 + 2n)·2ⁿ"),
        ([3, -3, 1], [0, 1, 3], "(n + n²)/2"),
        ([mpq(1, 2)], [3], "3(1/2)ⁿ"),
    ],
)
def test_closed_forms_are_as_a_textbook_has_them(rule, alpha, expected):
    sequence = Recurrence(rule, alpha)
    assert unicode_text(closed_form(sequence, sequence.coefficients).explicit) == expected


@pytest.mark.parametrize(
    ("text", "source"),
    [
        ("a(n+1)/a(n)", r"\frac{a_{n+1}}{a_{n}}"),
        ("(1/2)^n", r"\left(\frac{1}{2}\right)^{n}"),
        ("2^(n/2)*sqrt(n+1)", r"2^{n/2}\cdot \sqrt{n + 1}"),
        (r"50% \end)", r"\text{50\%}\ \allowbreak \text{\textbackslash{}end)}"),
    ],
)
def test_a_users_expression_in_latex(text, source):
    assert latex_source(formula_in(text)) == source


@pytest.mark.parametrize(
    "text",
    ["n/2*3/5/7*(n+1)", "1" + "/2" * 290, "1" + "/2*n" * 140, "-(n-1)^2"],
    ids=["mixed", "divisors", "fractions", "signs"],
)
def test_a_users_expression_keeps_its_value(text):
    formula = formula_in(text)
    assert read_back(ascii_text(formula)) == read_back(unicode_text(formula)) == read_back(text)


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("2^(2*n)", "2²ⁿ"),
        ("2^(2^n)", "2^(2ⁿ)"),
        ("(-1)^(n^2 + 1)", "(−1)^(n²+1)"),
        ("a(k(n))", "a(kₙ)"),
    ],
)
def test_only_one_level_is_raised_or_lowered(text, shown):
    assert unicode_text(formula_in(text)) == shown


def test_a_far_start_is_not_lost_in_an_exponent():
    sequence = Recurrence([2], [1], 10**9)
    assert unicode_text(closed_form(sequence, sequence.coefficients).explicit) == "2^(n−10⁹)"


def test_a_shortened_integer_is_kept_apart_from_what_follows():
    long = Integer(7**70)
    assert unicode_text(Power(long, N)) == "(14350…39249 (60 digits))ⁿ"
    assert unicode_text(Product((long, N))) == "14350…39249 (60 digits)·n"


def test_a_raised_product_keeps_together_in_ascii():
    assert to_ascii("2²ⁿ + 2¹² + 2ⁿ") == "2^(2n) + 2^12 + 2^n"


def test_a_tall_tower_of_powers_is_typeset():
    assert unicode_text(formula_in("x^" * 40 + "x")) == "x^(" * 39 + "x^x" + ")" * 39


def test_the_latex_sheet_has_real_fractions_and_radicals(run):
    source = run("formulas --preset pell --format latex").out
    assert r"\frac{(1 + \sqrt{2})^{n} - (1 - \sqrt{2})^{n}}{2\sqrt{2}}" in source


@pytest.mark.parametrize(
    ("options", "phrase"),
    [
        ("", "7r² + 8r − 5"),
        ("", "6·664 + 4·453 + 7·309 + 9·211"),
        ("--preset pell", "= 470832"),
        ("--coeffs 4,-4 --alpha 1,6", "(1 + 2n)"),
    ],
)
def test_the_sheet_says_each_thing_once(run, options, phrase):
    assert run(f"formulas {options}").out.count(phrase) == 1
