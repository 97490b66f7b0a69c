"""Makes an `IteratedRule` of the sorted statements of a definition."""

from collections.abc import Mapping
from dataclasses import replace

from gmpy2 import mpz

from kappa_tui.engine.algebra.systems import MAX_RULES, TermKey
from kappa_tui.engine.basics.errors import KappaError, LimitError
from kappa_tui.engine.basics.numbers import Number
from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.reading.definitions.flattening.items import listed
from kappa_tui.reading.definitions.initial_values import Given
from kappa_tui.reading.definitions.ranges import RangedEquation
from kappa_tui.reading.definitions.statements import Statements, is_published, terms_in
from kappa_tui.reading.definitions.values import check_commas
from kappa_tui.reading.evaluators.known_names import check_names
from kappa_tui.reading.evaluators.sequences import Scope
from kappa_tui.reading.grammar.conditionals import as_comparison, has_residue
from kappa_tui.reading.grammar.printing import printed
from kappa_tui.reading.grammar.substitution import substituted
from kappa_tui.reading.grammar.tree import Node
from kappa_tui.reading.grammar.vocabulary import function_called
from kappa_tui.reading.iteration.rules import Case, IteratedRule, term_name
from kappa_tui.reading.iteration.solving import solved


def built_rule(
    stated: Statements, given: Given, sequences: Mapping[str, Recurrence], reason: str
) -> IteratedRule:
    """Return the rule that the statements give. Their cases must not have been joined.

    `sequences` are the linear ones that it may use, unless it defines their names itself.
    """
    constants = _constants(stated)
    cases = _cases(stated, constants)
    name = stated.shown or next(iter(cases))
    if len(cases) > 1 and not stated.shown:
        stated.scope.note(f"{name} is the main sequence, as it is defined first")
    others = {each: sequences[each] for each in sequences if each not in cases}
    for own in cases.values():
        for case in own:
            for tree in case.trees:
                check_formula(tree, case.variable, stated.scope, [*cases, *others])
    rule = IteratedRule(name, cases, {}, None, 0, others, reason)
    _refuse_series(rule)
    offset = stated.offset if given.offset is None else given.offset
    if stated.offset not in (None, offset):
        stated.scope.note(f"the offset {mpz(offset)} replaces the one in the text")
    rule = replace(rule, values=_values(rule, stated, given, offset, constants))
    start, first = _start(rule, offset)
    return replace(rule, start=start, first=first, notes=tuple(stated.scope.notes))


def _refuse_series(rule: IteratedRule) -> None:
    """Raise for A(x) = 1/sqrt(1 − 4x), which is hardly meant as a formula for the terms."""
    case = rule.cases[rule.name][0]
    if case.variable in ("x", "z") and case.name[0].isupper() and not rule.recursive:
        raise case.equation.fault(
            "may be a generating function, and only rational ones are read: "
            "give a rule for its coefficients, or write a formula for the terms in n"
        )


def check_formula(tree: Node, variable: str, scope: Scope, sequences: list[str]) -> None:
    """Raise if a formula or a comparison has a name that means nothing."""
    for node in tree.walk():
        if node.is_call("∑", "∏") and node.parts[1].word == variable:
            raise node.fault(f"runs over {variable}, which is the index: use another letter")
    for side in tree.parts if tree.kind == "relation" else [tree]:
        check_names(side, scope.over(variable, 0), sequences, frozenset([variable]))


def _constants(stated: Statements) -> dict[str, Node]:
    """Return the tree of each named constant, with no other named constant left in it."""
    trees = {node.parts[0].word: node.parts[1] for node in stated.constants}
    written_out: dict[str, Node] = {}
    for name in stated.scope.constants:  # Each comes after those that it depends on.
        written_out[name] = substituted(trees[name], written_out)
    return written_out


def _cases(stated: Statements, constants: Mapping[str, Node]) -> dict[str, tuple[Case, ...]]:
    """Return the cases of each sequence, in the order in which they are to be tried."""
    cases: dict[str, list[Case]] = {}
    for equation in stated.equations:
        name = _subject(equation.node, cases)
        cases.setdefault(name, []).append(_case(equation, name, constants))
    if len(cases) > MAX_RULES:
        raise LimitError(f"a system has at most {MAX_RULES} rules: leave some out")
    for own in cases.values():
        if len(own) == 1 and own[0].high is not None:
            stated.scope.note(f"the sequence goes on past {own[0].variable} = {mpz(own[0].high)}")
            own[0] = replace(own[0], high=None)
        if not any(case.otherwise for case in own):  # A special case may follow the general one.
            own.sort(key=lambda case: case.high is None and not case.conditions)
    return {name: tuple(own) for name, own in cases.items()}


def _subject(equation: Node, defined: Mapping[str, object]) -> str:
    """Return the sequence that an equation gives the terms of."""
    left, terms = equation.parts[0], terms_in(equation)
    if left in terms and not terms_in(left.parts[0]):
        return left.word
    names = [term.word for term in terms if not (function_called(term.word) and len(term.word) > 1)]
    names = [name for name in names if not is_published(name)] or names
    if not names:
        raise equation.fault("is not an equation such as a(n) = n*a(n-1)")
    return next((name for name in names if name not in defined), names[0])


def _case(stated: RangedEquation, name: str, constants: Mapping[str, Node]) -> Case:
    variable, span = stated.variable, stated.node.span
    constants = {word: tree for word, tree in constants.items() if word != variable}
    index, formula = solved(substituted(stated.node, constants), name, variable)
    conditions = [_alternatives(substituted(each, constants)) for each in stated.residues]
    conditions += [_alternatives(substituted(each, constants)) for each in stated.tests]
    if stated.parity:
        n = Node("name", span, variable)
        conditions.append((has_residue(n, int(stated.parity == "odd"), 2),))
    return Case(
        stated.node,
        name,
        variable,
        int(index.stride),
        int(index.shift),
        formula,
        stated.low,
        stated.high,
        tuple(conditions),
        stated.otherwise,
    )


def _alternatives(condition: Node) -> tuple[Node, ...]:
    """Return the comparisons of which one has to hold. There are two in n mod 3 = 0, 1."""
    if condition.signs != ("", "="):
        return (as_comparison(condition),)
    left, right = condition.parts
    return tuple(as_comparison(replace(condition, parts=(left, each))) for each in listed(right))


def _values(
    rule: IteratedRule,
    stated: Statements,
    given: Given,
    offset: int | None,
    constants: Mapping[str, Node],
) -> dict[TermKey, Node | Number]:
    """Give each value its index. None is ever assumed."""
    scope = stated.scope
    values: dict[TermKey, Node | Number] = {}

    def add(term: TermKey, value: Node | Number) -> None:
        if isinstance(value, Node):
            value = substituted(value, constants)
            check_names(value, scope, [*rule.cases, *rule.sequences], frozenset())
            if "n" in value.names:
                raise value.fault("is not a constant: give the value of one term as a number")
        if term in values and _written(values[term]) != _written(value):
            raise KappaError(f"{term_name(*term)} is given two different values: leave one out")
        values[term] = value

    for term, value in stated.values:
        if term.word not in rule.cases:
            raise term.fault(f"is given, but {term.word} has no rule: the rule is for {rule.name}")
        add((term.word, scope.whole(term.parts[0])), value)
    lowest = min((n for _, n in values), default=offset)
    check_commas(stated.run, rule.window or 1)
    runs = [run for run in (stated.run, given.alpha) if run]
    if offset not in (None, lowest) and not runs:
        raise KappaError(
            f"the offset is {mpz(offset)}, but the values start at n = {mpz(lowest)}: "
            "leave the offset out"
        )
    for run in runs:
        first = lowest if offset is None else offset
        if first is None:
            first = _first_of_run(rule, len(run))
            scope.note(f"the first value is taken to be {term_name(rule.name, first)}")
        for n, each in enumerate(run, first):
            add((rule.name, n), each)
    return values


def _written(value: Node | Number) -> str:
    return printed(value) if isinstance(value, Node) else str(value)


def _first_of_run(rule: IteratedRule, count: int) -> int:
    """Return the index of the first of some values. They lead up to the rule's stated range."""
    stated = [_lowest_index(case) for case in rule.cases[rule.name]]
    since = min((n for n in stated if n is not None), default=0)
    return max(since - count, 0)


def _lowest_index(case: Case) -> int | None:
    return None if case.low is None else case.stride * case.low + case.shift


def _start(rule: IteratedRule, offset: int | None) -> tuple[int | None, int]:
    """Return the index before which there is no term, if any, and that of the first term to show.

    A case such as "1 if n <= 1" has no lower end, so the sequence has none either.
    """
    if offset is not None:
        return offset, offset
    cases = [case for own in rule.cases.values() for case in own]
    early = [case for case in cases if case.high is not None]
    given = [n for _, n in rule.values]
    given += [n for case in early if (n := _lowest_index(case)) is not None]
    ends = [case.stride * (case.high or 0) + case.shift for case in early if case.low is None]
    if given and not ends:
        return min(given), min(given)
    lowest = [_lowest_index(case) for case in rule.cases[rule.name]]
    if not ends and None not in lowest:
        return None, min(n for n in lowest if n is not None)
    return None, min([0, *given, *(n + 1 for n in ends)])
