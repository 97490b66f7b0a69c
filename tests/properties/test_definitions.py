"""A random definition has the terms that stepping its statements out directly gives."""

from itertools import islice

from gmpy2 import mpz

from kappa_tui.engine import term
from kappa_tui.engine.direct.values import is_rational
from kappa_tui.engine.questions.kinds import kind_of
from kappa_tui.engine.questions.search.occurrences import Target
from kappa_tui.engine.sequences.presets import DEFAULT
from kappa_tui.jobs.tasks.formulas import formulas_of
from kappa_tui.reading.columns.questions import search_expression
from kappa_tui.reading.definitions.initial_values import Given
from kappa_tui.reading.definitions.reader import named_sequences, read_definition
from tests.properties.direct import UNKNOWN, evaluated, unless_refused
from tests.properties.grammar import SCALE, draws

_LENGTH = 30


def test_a_rule_that_adds_a_formula_has_its_terms_and_its_closed_form():
    accepted = 0
    for draw in draws("rules", 80):
        added, first = draw.without_own_sequences().expression(1), draw.integer(-1, 2)
        weights = [draw.integer(-2, 2) for _ in range(draw.integer(0, 1))] + [draw.nonzero()]
        terms = [mpz(draw.integer()) for _ in range(len(weights) + draw.one_of(0, 0, 2))]
        rule = " + ".join(f"({weight})*u(n-{lag})" for lag, weight in enumerate(weights, 1))
        given = ", ".join(f"u({n}) = {value}" for n, value in enumerate(terms, first))
        text = f"u(n) = {rule} + {added}, {given}"
        with unless_refused(text):
            reading = read_definition(text, Given())
            direct = evaluated(DEFAULT.definition, added)
            for n in range(first + len(terms), first + _LENGTH):
                value = direct(n)
                assert value is not None or "0/0" in " ".join(reading.notes), n
                if value is None or value is UNKNOWN or not is_rational(value):
                    break
                terms.append(value + sum(w * terms[-lag] for lag, w in enumerate(weights, 1)))
            sequence = reading.definition.recurrence
            assert list(islice(kind_of(sequence).terms_from(first, None), len(terms))) == terms
            accepted += 1
            if sequence.order <= 6:
                formulas_of(reading.definition, first + 5)  # It checks its own closed form.
    assert accepted >= 30 * SCALE


def test_coupled_rules_have_their_terms():
    accepted = 0
    for draw in draws("systems", 40):
        p, q, r, s, x, y = (draw.integer(-2, 3) for _ in range(6))
        lag, added = draw.integer(0, 1), draw.polynomial()
        text = (
            f"x(n) = ({p})*x(n-1) + ({q})*y(n-1) + {added}, "
            f"y(n) = ({r})*x(n-{lag}) + ({s})*y(n-1), x(0) = {x}, y(0) = {y}"
        )
        with unless_refused(text):
            sequences = named_sequences(read_definition(text, Given()).definition)
            direct = evaluated(DEFAULT.definition, added)
            for n in range(1, _LENGTH):
                later = p * x + q * y + direct(n)
                x, y = later, r * (x if lag else later) + s * y
                assert (term(sequences["x"], n), term(sequences["y"], n)) == (x, y), n
            accepted += 1
    assert accepted >= 20 * SCALE


def test_a_search_finds_each_index_at_which_an_expression_evaluates_to_the_value(monkeypatch):
    monkeypatch.setattr("kappa_tui.engine.questions.search.values.MAX_SCANNED", 200)
    accepted = 0
    for draw in draws("searches", 100):
        definition, text = draw.definition(), draw.expression(1)
        above, place, miss = draw.integer(0, 2) == 0, draw.integer(0, 25), draw.one_of(0, 0, 0, 1)
        with unless_refused(f"{text} in {definition} at {place}"):
            direct = evaluated(definition, text)
            values = {n: direct(n) for n in range(definition.offset, definition.offset + 50)}
            values = {n: value for n, value in values.items() if value is not None}
            if not values or any(v is UNKNOWN or not is_rational(v) for v in values.values()):
                continue
            target = Target(list(values.values())[place % len(values)] + miss, above)
            occurrences = search_expression(definition, text, target, None, 0)
            reach = definition.offset + 49
            if occurrences.searched_to is not None:
                reach = min(reach, occurrences.searched_to)
            expected = [n for n in values if n <= reach and target.is_met_by(values[n])]
            claimed = list(filter(occurrences.includes, range(definition.offset, reach + 1)))
            assert claimed == (expected[:1] if above else expected)
            accepted += 1
    assert accepted >= 35 * SCALE
