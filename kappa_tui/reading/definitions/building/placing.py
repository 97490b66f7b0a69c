"""Gives each initial value of a definition its index, or chooses values if none are given."""

from gmpy2 import mpz

from kappa_tui.engine.algebra.systems import term_text
from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.reading.checking.definitions import StatedEquation
from kappa_tui.reading.definitions.building.rule_sets import RuleSet
from kappa_tui.reading.definitions.initial_values import assumed
from kappa_tui.reading.definitions.ranges import RangedEquation
from kappa_tui.reading.definitions.values import check_commas


def add_values_of(ruleset: RuleSet, formula: RangedEquation) -> StatedEquation:
    """Record the values of a formula such as a(n) = 0 for n < 0, and return it for checking.

    With no lower limit, it starts at the offset. With no offset either, it starts at 0, or
    earlier if the rule needs more values.
    """
    assert formula.high is not None
    if ruleset.offset is not None:
        return ruleset.values.add_formula(formula, ruleset.offset)
    terms = (term for term, _ in ruleset.statements.values if term.word == ruleset.name)
    last = max([formula.high, *(ruleset.scope.whole(term.parts[0]) for term in terms)])
    needed_from = last - ruleset.main_rule.order + 1
    return ruleset.values.add_formula(formula, min(0, needed_from, formula.high))


def complete_values(ruleset: RuleSet) -> int:
    """Give each value an index, or choose values if none are given.

    Return the index of the first term.
    """
    origin = ruleset.offset or 0
    check_commas(ruleset.statements.run, ruleset.main_rule.first_applied(origin) - origin)
    runs = [list(map(ruleset.scope.number, ruleset.statements.run)), ruleset.given.alpha or ()]
    first = _first_index(ruleset, max(map(len, runs)))
    for run in runs:
        ruleset.values.add_run(ruleset.name, run, first)
    if not ruleset.values.terms:
        _assume_values(ruleset, first)
    for term in ruleset.values.terms:
        name, _ = term
        if name != ruleset.name and name not in ruleset.defining:
            raise ruleset.values.error(
                term, f"{term_text(term)} is given, but {name} has no rule: add one"
            )
    return first if ruleset.values.lowest_index is None else ruleset.values.lowest_index


def _first_index(ruleset: RuleSet, count: int) -> int:
    """Return the index for the first of `count` values that were given with no index."""
    lowest, rule = ruleset.values.lowest_index, ruleset.main_rule
    if ruleset.offset is not None:
        if lowest not in (None, ruleset.offset) and not count:
            raise KappaError(
                f"the offset is {mpz(ruleset.offset)}, but the values start at n = {mpz(lowest)}"
                ": leave the offset out"
            )
        return ruleset.offset
    if lowest is not None:
        return lowest
    if rule.summed_from is not None:
        return rule.summed_from
    if rule.since is None:
        return ruleset.given.usual_offset
    # The values have to lead up to where the rule is said to start.
    if not count:
        return rule.since - rule.order
    if rule.since <= ruleset.given.usual_offset + count:
        return ruleset.given.usual_offset
    ruleset.notes.append(
        f"the first value is taken to be {ruleset.name}({mpz(rule.since - count)})"
    )
    return rule.since - count


def _assume_values(ruleset: RuleSet, first: int) -> None:
    """Choose initial values, as none are given. Add a note, unless they are the usual ones."""
    usual = ruleset.given.usual_alpha
    if ruleset.product is not None and 0 in usual:  # A product would stay 0.
        usual = ()
    multiplies = ruleset.given.product or ruleset.product is not None
    ruleset.values.assume(ruleset.rules, usual, first, multiplies=multiplies)
    chosen = list(ruleset.values.terms.values())
    if chosen != list(ruleset.given.usual_alpha[: len(chosen)]):
        ruleset.notes.append(assumed(ruleset.values.terms))
