"""Each closure operation keeps the promises of a C-finite sequence, and each column its values."""

from itertools import islice

import pytest
from gmpy2 import gcd, mpz

from kappa_tui.engine.algebra.algebraic import Algebraic
from kappa_tui.engine.basics.numbers import from_polynomial
from kappa_tui.engine.direct.values import is_rational, may_be_equal
from kappa_tui.engine.questions import columns
from kappa_tui.reading.columns.questions import read_column
from kappa_tui.reading.grammar.vocabulary import CONSTANTS, Function, function_called
from kappa_tui.reading.parsed_questions import ParsedQuestion
from tests.properties.direct import UNKNOWN, evaluated, unless_refused
from tests.properties.grammar import FUNCTIONS, GENERATORS, SCALE, draws

_CASES = 14


def test_every_function_has_a_generator():
    assert set(FUNCTIONS) == set(Function)
    for function, generate in FUNCTIONS.items():
        for draw in draws(function.name, 3):
            tree = ParsedQuestion(draw.definition(), generate(draw, 1)).items[0]
            assert function_called(tree.word) is function


def test_the_generators_use_every_constant_and_operator():
    nodes = [
        node
        for draw in islice(draws("coverage", 300), 300)
        for node in ParsedQuestion(draw.definition(), draw.expression()).items[0].walk()
    ]
    assert {node.word for node in nodes} >= {*CONSTANTS, "∑", "∏"}
    assert {sign for node in nodes for sign in node.signs} >= set("+-*/^")


def assert_obeys(sequence, annihilator, first):
    weights = from_polynomial(annihilator)
    assert all(map(sequence.has_term, range(first, first + len(weights) + 11)))
    for n in range(first + len(weights) - 1, first + len(weights) + 11):
        total = sum((sequence.term(n - lag) * w for lag, w in enumerate(weights) if w), mpz(0))
        assert total == 0, n


def assert_has_values(quotient, direct, indices):
    for n in indices:
        if (expected := direct(n)) is UNKNOWN:
            continue
        assert quotient.is_defined(n) == (expected is not None), n
        if expected is not None and not isinstance(value := quotient.value(n), Algebraic):
            assert may_be_equal(value, expected), n
        elif expected is not None:
            assert not is_rational(expected), n


@pytest.mark.parametrize("name", GENERATORS)
def test_a_derived_sequence_has_its_terms_and_obeys_its_annihilator(name):
    accepted = 0
    for draw in draws(name, _CASES):
        definition, text = draw.definition(), GENERATORS[name](draw, draw.integer(1, 2))
        with unless_refused(f"{text} in {definition}"):
            question = ParsedQuestion(definition, text)
            quotient = question.quotient(question.items[0], question.scope)
            for part in quotient.parts:
                first = part.start - 9 if part.valid_from is None else part.valid_from
                assert_obeys(part, part.annihilator, first)
                assert_obeys(part, part.minimal_annihilator, first)
            start = question.scope.start
            assert_has_values(quotient, evaluated(definition, text), range(start - 4, start + 12))
            accepted += 1
    assert accepted >= _CASES * SCALE // 4


def test_a_column_has_the_values_of_its_expression():
    accepted = 0
    for draw in draws("columns", 150):
        definition, text = draw.definition(), draw.expression()
        modulus = draw.one_of(7, 11, 35)
        with unless_refused(f"{text} in {definition} modulo {modulus}"):
            column, direct = read_column(definition, text), evaluated(definition, text)
            indices = range(definition.offset, definition.offset + 25)
            derived = dict(zip(indices, columns.values(column, indices[0], None), strict=False))
            cells = columns.cells(column, indices[0], len(indices), None)
            for (n, value), cell in zip(derived.items(), cells, strict=True):
                if (expected := direct(n)) is not UNKNOWN:
                    assert (value is None) == (cell is None) == (expected is None), n
                    assert value is None or may_be_equal(value, expected), n
                    assert (n in column.gaps) <= (value is None), n
            accepted += 1
            for n, residue in zip(
                indices, columns.values(column, indices[0], modulus), strict=False
            ):
                value = derived[n]
                if residue is None:
                    assert value is None or column.bottom is not None, n
                else:
                    assert gcd(value.denominator, modulus) == 1, n
                    assert (value - residue).numerator % modulus == 0, n
    assert accepted >= 70 * SCALE
