"""The line under the app's table states only true equations."""

from itertools import product

from gmpy2 import mpz

from kappa_tui.engine.arithmetic.summary import summarise
from kappa_tui.engine.sequences.definitions import Definition
from kappa_tui.engine.sequences.starts import started
from kappa_tui.writing.table.cursor_line import cursor_line, source_rows


def test_an_irregular_start_gives_no_false_equation():
    for given in product([mpz(1), mpz(2), mpz(3)], repeat=5):
        values = list(given)
        values.append(values[-1] + values[-2])
        terms = dict(enumerate(values, 3))
        definition = Definition(started([mpz(1), mpz(1)], given, 3), given, 3)
        assert source_rows(definition, 8) == [7, 6]
        for n, term in terms.items():
            if rows := source_rows(definition, n):
                assert sum(terms[row] for row in rows) == term


def test_a_given_term_has_an_equation_only_if_it_obeys_the_rule():
    given = (mpz(5), mpz(1), mpz(2))
    definition = Definition(started([mpz(2)], given, 0), given, 0)
    terms = dict(enumerate(map(summarise, given)))
    assert [str(cursor_line(definition, n, None, terms, 80)) for n in (1, 2)] == [
        "a₁ = 1, an initial value",
        "a₂ = 2a₁ = 2·1 = 2, an initial value",
    ]
