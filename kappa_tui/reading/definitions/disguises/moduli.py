"""A modulus that is written in the rule, as in x(n+1) = (7x(n) + 5) mod 64.

Let y obey the rule without the modulus m, from the same values. If all the coefficients are whole,
terms that differ by multiples of m give next terms that do. So by induction x(n) = y(n) mod m at
each n that the rule gives. The values that are given stand as they are, reduced or not.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace

from gmpy2 import mpz

from kappa_tui.engine.algebra.cfinite import CFiniteSequence
from kappa_tui.engine.algebra.systems import Rule, TermKey, UnderdeterminedError, term_text
from kappa_tui.engine.algebra.varying.rules import VaryingRule
from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.basics.limits import MAX_ORDER
from kappa_tui.engine.basics.numbers import Number, bit_size, exact
from kappa_tui.engine.basics.work_budget import STEP, spend
from kappa_tui.engine.sequences.recurrence import Recurrence, lags
from kappa_tui.engine.sequences.residues import check_modulus
from kappa_tui.engine.sequences.starts import first_index, head_of, regular, start_of, started
from kappa_tui.reading.definitions.ranges import RangedEquation
from kappa_tui.reading.definitions.statements import terms_in
from kappa_tui.reading.evaluators.rules import linear_rule
from kappa_tui.reading.evaluators.sequences import Scope
from kappa_tui.reading.grammar.conditionals import is_remainder
from kappa_tui.reading.grammar.tree import NoLinearRuleError


def written_modulus(defining: Mapping[str, RangedEquation], scope: Scope) -> int | None:
    """Return m, if each equation has the form "one term = (something with terms) mod m"."""
    moduli = set()
    for each in defining.values():
        left, right = each.node.parts
        if left not in terms_in(left) or not is_remainder(right) or left in right.walk():
            return None
        inner, modulus = right.parts
        is_fixed = each.variable not in modulus.names and modulus.calls.isdisjoint(defining)
        if inner.calls.isdisjoint(defining) or not is_fixed:
            return None
        if not isinstance(value := scope.number(modulus), mpz) or value < 1:
            raise modulus.fault("is not a positive whole number, as a rule's modulus has to be")
        moduli.add(int(value))
    return moduli.pop() if len(moduli) == 1 else None


def without_modulus(equation: RangedEquation) -> RangedEquation:
    """Return the equation that is left when its right side is not reduced."""
    left, right = equation.node.parts
    return replace(equation, node=replace(equation.node, parts=(left, right.parts[0])))


def rules_without_modulus(
    defining: Mapping[str, RangedEquation], scope_of: Callable[[RangedEquation], Scope]
) -> list[Rule]:
    """Read each equation as a linear rule, as if it had no modulus."""
    rules = []
    for name, each in defining.items():
        scope, unreduced = scope_of(each), without_modulus(each).node
        rules.append(linear_rule(unreduced, name, scope, frozenset(defining), each.low))
        _check_rule(rules[-1], each, scope)
    return rules


def _check_rule(rule: Rule, equation: RangedEquation, scope: Scope) -> None:
    """Raise unless the lemma applies to a rule that was read without its modulus."""
    left_index = scope.sequence(equation.node.parts[0].parts[0])
    is_solved = left_index.term(0) == rule.lead
    is_whole = all(weight.denominator == 1 for weight in rule.taps.values())
    if isinstance(rule, VaryingRule):
        is_solved &= rule.earliest is None
        parts = [*rule.periodic_parts, *(each.kernel for each in rule.sums)]
        is_whole &= all(map(_is_whole, parts))
    if not is_solved:
        raise equation.node.fault("has a modulus, so its latest term must stand alone on the left")
    if not is_whole or (rule.added is not None and rule.added.minimal_annihilator.denom() != 1):
        raise equation.node.fault(
            "has fractions under its modulus: to divide by inverses, give the modulus apart",
            NoLinearRuleError,
        )


def _is_whole(sequence: CFiniteSequence) -> bool:
    """Tell whether all the terms from the sequence's start on are whole."""
    annihilator = sequence.minimal_annihilator
    indices = range(sequence.start, sequence.regular_from + annihilator.degree())
    terms = (sequence.term(n) for n in indices if sequence.has_term(n))
    return annihilator.denom() == 1 and all(isinstance(term, mpz) for term in terms)


def check_values(rules: Iterable[Rule], given: Mapping[TermKey, Number], first: int) -> None:
    """Raise unless the values are just a start. A later one would be a congruence to solve."""
    for rule in rules:
        for n in range(first, rule.first_applied(first)):
            if (rule.name, n) not in given and not rule.applies(n, first):
                raise UnderdeterminedError(f"{term_text((rule.name, n))} is needed")
        for name, n in given:
            if name != rule.name:
                continue
            follows = n == first or (name, n - 1) in given
            if not follows or (rule.since is not None and rule.applies(n, first)):
                raise KappaError(
                    f"{term_text((name, n))} is given, but a rule with a modulus takes only the "
                    "values that it starts from"
                )


def reduced(
    sequences: Mapping[str, Recurrence],
    given: Mapping[TermKey, Number],
    modulus: int,
    rules: Iterable[Rule],
) -> dict[str, Recurrence] | None:
    """Return the sequences modulo m, or None if one of them repeats too late to have a rule.

    Their cycles go on before the start only if the remainders of what the `rules` add repeat there
    too. That holds if its own rule runs backwards without dividing, unlike that of 2^n.
    """
    annihilators = (rule.added.minimal_annihilator for rule in rules if rule.added is not None)
    has_past = all(abs(each[each.degree()]) == 1 for each in annihilators)
    result = {}
    for name, sequence in sequences.items():
        start = [value for (own, _), value in sorted(given.items()) if own == name]
        closed = not has_past or first_index(sequence) is not None
        if (cycle := _remainders(sequence, modulus, start, closed=closed)) is None:
            return None
        result[name] = cycle
    return result


def _remainders(
    sequence: Recurrence, modulus: int, given: Sequence[Number], *, closed: bool
) -> Recurrence | None:
    """Return a sequence modulo m, under the rule that repeats it, with `given` as its first terms.

    Its rule has whole coefficients, so N remainders in a row fix the next. Once such a state comes
    again, the terms repeat. Return None if that takes more steps than a rule may look back.
    `closed` says that it has no terms before its start.
    """
    tail = regular(sequence)
    terms = [value % modulus for value in (*head_of(sequence), *tail.alpha)]
    visits: dict[tuple[Number, ...], int] = {}
    while (state := tuple(terms[-tail.order :])) not in visits:
        if len(visits) > MAX_ORDER:
            return None
        spend(STEP + tail.order * (STEP // 3 + bit_size(mpz(modulus))))
        visits[state] = len(visits)
        terms.append(sum(weight * terms[-lag] for lag, weight in lags(tail)) % modulus)
    period = len(visits) - visits[state]
    if period > MAX_ORDER:
        return None
    while len(terms) < len(given) + period:
        terms.append(terms[-period])
    values = [*given, *map(exact, terms[len(given) :])]
    rule = [*[mpz(0)] * (period - 1), mpz(1)]
    return started(rule, values, start_of(sequence), closed=closed)


def modular_notes(
    sequences: Iterable[Recurrence], given: Mapping[TermKey, Number], modulus: int
) -> list[str]:
    """Return the notes on working as `--mod` does. Raise if that would give other terms."""
    check_modulus(modulus)
    if any(value.denominator != 1 for each in sequences for value in (*head_of(each), *each.alpha)):
        raise KappaError(f"these fractions do not repeat within {MAX_ORDER:,} terms")
    notes = [
        f"the terms do not repeat within {MAX_ORDER:,} steps, so the modulus is set apart from "
        f"the rule, as by --mod {mpz(modulus)}: formulas, roots, columns and claims use the "
        "unreduced terms"
    ]
    return notes + [
        f"{term_text(term)} = {value} is shown as its remainder, {value % modulus}"
        for term, value in given.items()
        if value != value % modulus
    ]
