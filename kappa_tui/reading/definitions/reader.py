"""The way into this package: reads a definition from a text, or from a list of coefficients."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from itertools import product

from kappa_tui.engine.basics.errors import KappaError, LimitError
from kappa_tui.engine.basics.limits import check_order
from kappa_tui.engine.basics.numbers import Number, exact
from kappa_tui.engine.basics.work_budget import work_budget
from kappa_tui.engine.sequences.definitions import Definition, DefinitionForm
from kappa_tui.engine.sequences.recurrence import Recurrence, default_alpha
from kappa_tui.engine.sequences.starts import started
from kappa_tui.reading.definitions.building.builder import Builder
from kappa_tui.reading.definitions.canonical_text import own_name, rule_text, whole_text
from kappa_tui.reading.definitions.disguises.helpers import builder_for
from kappa_tui.reading.definitions.disguises.inputs import with_inputs
from kappa_tui.reading.definitions.disguises.partial_sums import with_sums_written_out
from kappa_tui.reading.definitions.flattening.items import is_plain_term
from kappa_tui.reading.definitions.initial_values import Given, assumed
from kappa_tui.reading.definitions.prose import without_prose
from kappa_tui.reading.definitions.sorting.sorter import sort_statements
from kappa_tui.reading.definitions.statements import SERIES_VARIABLES, Statements
from kappa_tui.reading.evaluators.sequences import Scope
from kappa_tui.reading.evaluators.series import rational_function
from kappa_tui.reading.grammar.matrices.literals import check_no_huge_matrix
from kappa_tui.reading.grammar.parser import Parser
from kappa_tui.reading.grammar.tree import Node, ReadError, Span
from kappa_tui.reading.lists import parse_list
from kappa_tui.reading.matrices.definitions import sort_with_matrices
from kappa_tui.reading.text import quoted

_MOST_MIXED_SUBSCRIPTS = 4
"""With up to this many ambiguous subscripts, every combination of their readings may be tried."""
_NOT_IN_A_LIST = re.compile(r"=|[^\W\deE]|\.\.\.|…")
"""An equals sign, a letter other than the e of 1e5, or dots. A text with none is coefficients."""


@dataclass(frozen=True)
class Reading:
    """A definition that has been read, with what the user should be told about it."""

    definition: Definition
    notes: tuple[str, ...] = ()
    """What was assumed, or left out."""
    order: int = 0
    """The order of the rule as the user wrote it, which may be less than the recurrence's."""
    modulus: int | None = None
    """A modulus from the text that the definition does not hold. Its terms are to be reduced."""


@contextmanager
def within_limits() -> Iterator[None]:
    """Run a block under a work budget, and turn too deep a recursion into a LimitError."""
    try:
        with work_budget():
            yield
    except RecursionError:
        raise LimitError(
            "this nests too deeply to be worked out: name a part, as in m(n) = 2n"
        ) from None


@within_limits()
def read_definition(
    rule: str | Sequence[Number],
    given: Given,
    labelled: str | None = None,
    *,
    modular: bool = False,
) -> Reading:
    """Return the sequence that `rule` defines. It is a text, or the coefficients of a recurrence.

    `given` has the initial values and the offset that come from elsewhere. `labelled` is a further
    text of values with their indices, such as "a(0) = 1". `modular` selects the limit on the order
    for use with a modulus.

    >>> read = read_definition("a(n) = 2a(n-1) + n, with a(0) = 1", Given()).definition
    >>> read.text, read.recurrence == Recurrence([4, -5, 2], [1, 3, 8])
    ('a(n) = 2*a(n-1) + n', True)
    """
    if isinstance(rule, str):
        check_no_huge_matrix(rule)
    if isinstance(rule, str) and not _NOT_IN_A_LIST.search(rule):
        rule = _list_or_matrix(rule)
    if not isinstance(rule, str) and labelled is None:
        check_order(len(rule), modular=modular)
        return _from_coefficients(rule, given)
    parser = Parser(labelled or "")
    separate = sort_statements(parser.whole())
    separate.scope.notes[:0] = parser.notes
    if not isinstance(rule, str):
        rule = rule_text(rule, name=separate.values[0][0].word if separate.values else "a")
    builder = _builder(rule, given, separate)
    definition = builder.with_matrices(builder.definition())
    builder.check_side_conditions()
    check_order(definition.recurrence.order, modular=modular)
    order = builder.rules[0].order if builder.rules else 0
    return Reading(definition, tuple(builder.notes), order, builder.modulus)


def _list_or_matrix(text: str) -> str | list[Number]:
    """Return the coefficients in a text with no letters. A matrix is no list, and stays a text."""
    try:
        return parse_list(text)
    except KappaError:
        if text.lstrip().startswith(("[", "{", "(")) and Parser(text).has_matrices:
            return text
        raise


def builder_of(text: str, given: Given) -> Builder:
    """Return the builder of the definition in a text that has all its labelled values."""
    return _builder(text, given, Statements(Scope("n", 0)))


@within_limits()
def count_labels(labelled: str) -> int:
    """Return the number of values with indices in a text such as "a(0) = 1, a(1) = 3"."""
    return len(sort_statements(Parser(labelled).whole()).values)


def _from_coefficients(rule: Sequence[Number], given: Given) -> Reading:
    """Return the reading of a list of coefficients, with default values if none are given."""
    order = len(rule)
    offset = given.usual_offset if given.offset is None else given.offset
    alpha = given.alpha
    notes: tuple[str, ...] = ()
    if alpha is None:
        usual = given.usual_alpha[:order]
        alpha = [*usual, *default_alpha(order, product=given.product)[len(usual) :]]
        if len(usual) < order:
            notes = (assumed({("a", n): value for n, value in enumerate(alpha, offset)}),)
    sequence = started(rule, alpha, offset, product=given.product)
    if any(rule):
        definition = Definition(sequence, tuple(alpha), offset)
    else:  # No earlier term is used, so this is the formula a(n) = 0.
        text = rule_text(rule)
        definition = Definition(sequence, tuple(alpha), offset, text, DefinitionForm.FORMULA)
    return Reading(definition, notes, order)


def _builder(text: str, given: Given, separate: Statements) -> Builder:
    """Parse and sort a text, and return the builder of its definition.

    `separate` has the values that were given apart from the text, as in --alpha 'a(0) = 1'.
    """
    text, notes = without_prose(text)

    def built(tree: Node, parser: Parser) -> Builder:
        """Return the builder for one parse of the text."""
        sort = sort_with_matrices if parser.has_matrices else sort_statements
        stated = _with_series(sort(tree))
        stated.include(separate)
        stated.scope.notes[:0] = [*notes, *parser.notes]
        return builder_for(with_sums_written_out(with_inputs(stated)), given)

    def read(shift_in_index: Callable[[int], bool]) -> Builder:
        """Parse the text with one choice for each ambiguous subscript, and return its builder."""
        parser = Parser(text, shift_in_index)
        return built(parser.whole(), parser)

    parser = Parser(text)
    try:
        tree = parser.whole()
    except ReadError:
        if not parser.ambiguous_subscripts:
            raise
    if parser.ambiguous_subscripts:
        return _one_reading(read, parser.ambiguous_subscripts)
    return built(tree, parser)


def _with_series(stated: Statements) -> Statements:
    """Take a lone equation such as A(x) = 1/(1 − x) for a generating function.

    Its right side must be a rational function that is not a polynomial. A polynomial in x stays a
    formula for the terms.
    """
    if len(stated.equations) != 1 or stated.series is not None:
        return stated
    (equation,) = stated.equations
    left, right = equation.node.parts
    if equation.variable not in SERIES_VARIABLES or not is_plain_term(left) or right.calls:
        return stated
    powers = (each.parts for each in right.walk() if each.kind == "power")
    if any(base.names and exponent.signs == ("-",) for base, exponent in powers):
        raise left.fault("may be a z-transform: write G.f. before a generating function")
    with suppress(ReadError):
        _, denominator = rational_function(right, stated.scope.over(equation.variable, 0))
        if denominator.degree() > 0:
            stated.scope.note(f"{left.span} is read as a generating function")
            return replace(stated, equations=[], series=right)
    return stated


def _one_reading(
    read: Callable[[Callable[[int], bool]], Builder], subscripts: list[Span]
) -> Builder:
    """Choose how to read `subscripts` such as a_n-1, whose 1 may be in the index or not.

    `read` returns the builder for one set of choices. Its argument tells, for the k-th subscript,
    whether the number is in the index.

    A reading in which a term depends on earlier terms is preferred. The subscripts are all read
    alike, unless only a mixture gives such a reading. If several readings are equally good, the
    text is refused.
    """
    count = len(subscripts)
    uniform = [(True,) * count, (False,) * count]
    mixed = []
    if count <= _MOST_MIXED_SUBSCRIPTS:
        mixed = [each for each in product((True, False), repeat=count) if each not in uniform]
    errors: list[ReadError] = []
    best: list[Builder] = []
    for choices in (uniform, mixed):
        readings = []
        for choice in choices:
            # One reading may meet more ambiguous subscripts than another did.
            shift_in_index = defaultdict(bool, enumerate(choice))
            try:
                readings.append(read(shift_in_index.__getitem__))
            except ReadError as error:
                errors.append(error)
        recurrences = [each for each in readings if not all(r.is_formula for r in each.rules)]
        if recurrences:
            best = recurrences
            break
        best = best or readings
    if not best:
        raise errors[0]
    if len(best) > 1:
        one, other = (quoted(each.stated, 60) for each in best[:2])
        raise subscripts[0].error(
            f"{subscripts[0]} is ambiguous: this may be {one} or {other}. Put the index in brackets"
        )
    best[0].notes.append(f"this is read as {quoted(best[0].stated, 80)}")
    return best[0]


@within_limits()
def named_sequences(definition: Definition) -> dict[str, Recurrence | None]:
    """Return each sequence of a definition under its name, or None if its values do not fix it."""
    if definition.form is not DefinitionForm.COUPLED or definition.text is None:
        return {own_name(definition): definition.recurrence}
    builder = builder_of(whole_text(definition), Given())
    builder.definition()
    return {name: builder.sequences.get(name) for name in builder.names}


@within_limits()
def own_coefficients(definition: Definition) -> tuple[Number, ...]:
    """Return the coefficients of the rule as the user wrote it, without any added formula.

    For a(n) = 2a(n−1) + n they are (2,), though the homogeneous recurrence has order 3.
    """
    if definition.form is not DefinitionForm.ADDS:
        return definition.recurrence.coefficients
    rule = builder_of(whole_text(definition), Given()).rules[0]
    lags = range(1, rule.order + 1)
    return tuple(exact(rule.taps.get((rule.name, -lag), 0)) for lag in lags)
