"""An equation as a rule: linear in its terms or, failing that, a product of them."""

from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, field, replace

from gmpy2 import mpq, mpz

from kappa_tui.engine.algebra import closure, signs
from kappa_tui.engine.algebra.algebraic import Algebraic, raised
from kappa_tui.engine.algebra.cfinite import CFiniteSequence, constant
from kappa_tui.engine.algebra.quasipolynomials import shift_of
from kappa_tui.engine.algebra.systems import Rule, TermKey
from kappa_tui.engine.basics.limits import check_order
from kappa_tui.engine.basics.numbers import Number, exact
from kappa_tui.engine.basics.work_budget import STEP, spend
from kappa_tui.reading.evaluators.history_sums import history_sums
from kappa_tui.reading.evaluators.linear_forms import LinearForm, varying_rule
from kappa_tui.reading.evaluators.sequences import Scope
from kappa_tui.reading.evaluators.sums import fixed_range
from kappa_tui.reading.grammar.conditionals import is_conditional
from kappa_tui.reading.grammar.substitution import substituted
from kappa_tui.reading.grammar.tree import Node, NoLinearRuleError, ReadError, number


class NotLinearError(NoLinearRuleError):
    """Terms that multiply or divide each other."""


@dataclass(frozen=True)
class ProductRule:
    """a(n) = factor · Π a(n − u)^exponent, with the exponents in order of u."""

    factor: Number
    exponents: list[Number]
    lead: int
    """How far ahead of its variable the rule was written: 1 for a(n+1) = a(n)·a(n−1)."""


def _term_key(node: Node, scope: Scope, unknown: frozenset[str]) -> TermKey:
    """Return the name and the shift of a term such as a(n − 2)."""
    n = scope.variable
    if len(node.parts) == 1 and not node.parts[0].calls & unknown:
        index = node.parts[0]
        words = ["" if part.parts else part.word for part in index.parts]
        # Nearly every index is n − u, and a long rule has thousands, so those are read directly.
        is_hidden = n in scope.constants  # By a sum or a product that runs over n itself.
        if index.signs == ("+", "-") and words[0] == n and words[1].isdigit() and not is_hidden:
            return node.word, -int(mpz(words[1], 10))
        if (shift := shift_of(scope.sequence(index))) is not None:
            return node.word, shift
        if is_hidden:
            raise node.fault(f"needs an index such as {n}-k: let the sum run over another letter")
    raise node.fault(f"is not a fixed number of places from {n}", NoLinearRuleError)


def _linear(node: Node, scope: Scope, unknown: frozenset[str]) -> LinearForm:
    """Return a tree as a linear form in the terms of the `unknown` sequences."""
    spend(10 * STEP)
    if not node.calls & unknown:
        return LinearForm(known=[scope.sequence(node)])
    if node.kind == "call" and node.word in unknown:
        return LinearForm({_term_key(node, scope, unknown): mpz(1)})
    if node.kind == "sum":
        total = LinearForm()
        for sign, part in zip(node.signs, node.parts, strict=True):
            total.add(_linear(part, scope, unknown), mpz(-1 if sign == "-" else 1))
        return total
    if node.kind == "product":
        return _scaled_term(node, scope, unknown)
    if node.is_call("∑"):
        has_moving_limits = scope.variable in node.parts[2].names | node.parts[3].names
        return (_moving_sum if has_moving_limits else _fixed_sum)(node, scope, unknown)
    if is_conditional(node) and not node.parts[0].calls & unknown:
        return _by_cases(node, scope, unknown)
    if node.kind == "power" and not node.parts[1].calls & unknown:
        if scope.sequence(node.parts[1]).constant != 1:
            raise node.fault("is a power of a term, so it is not linear", NotLinearError)
        return _linear(node.parts[0], scope, unknown)
    if node.is_call("mod"):
        raise node.fault("takes a remainder, so it is not linear", NotLinearError)
    raise node.fault("is not linear in the terms", NotLinearError)


def _by_cases(node: Node, scope: Scope, unknown: frozenset[str]) -> LinearForm:
    """Read if(condition, x, y) as t·x + (1 − t)·y, where t is 1 if the condition holds, else 0."""
    truth = scope.truth(node.parts[0])
    if truth.constant is not None:
        return _linear(node.parts[1 if truth.constant else 2], scope, unknown)
    if truth.divisors:
        raise node.parts[0].fault("may divide by zero", NoLinearRuleError)
    value, other = (_linear(branch, scope, unknown) for branch in node.parts[1:])
    zero = constant(mpz(0), scope.start)
    with node.blamed():
        known = signs.choice(truth, *(closure.add(zero, *each.known) for each in (value, other)))
        falsity = closure.add_constant(closure.negate(truth), mpz(1))
        total = LinearForm(known=[known] if value.known or other.known else [])
        total.add(replace(value, known=[]).times(truth), mpz(1))
        total.add(replace(other, known=[]).times(falsity), mpz(1))
    return total


def _fixed_sum(node: Node, scope: Scope, unknown: frozenset[str]) -> LinearForm:
    """Read a sum such as that of a(n − k) for k = 1..3."""
    body, variable = node.parts[:2]
    total = LinearForm()
    for k in fixed_range(node, scope):
        total.add(_linear(body, scope.fixing(variable.word, mpz(k)), unknown), mpz(1))
    return total


def _moving_sum(node: Node, scope: Scope, unknown: frozenset[str]) -> LinearForm:
    """Read a sum such as that of a(k) for k = n − 3..n − 1, or for k = 0..n − 1."""
    body, variable, *limits = node.parts
    first, last = (shift_of(scope.sequence(limit)) for limit in limits)
    if first is None or last is None:
        sums, known = history_sums(node, scope, unknown)
        return LinearForm(known=known, sums=sums)
    with node.blamed():
        check_order(last - first)
    total = LinearForm()
    if scope.variable in body.names:
        n = replace(variable, word=scope.variable)
        for shift in range(first, last + 1):
            k = Node("sum", n.span, parts=(n, number(shift, n.span)), signs=("+", "+"))
            total.add(_linear(substituted(body, {variable.word: k}), scope, unknown), mpz(1))
        return total
    summand = _linear(body, scope.over(variable.word, scope.start), unknown)
    for shift in range(first, last + 1):
        total.add(summand.shifted(shift), mpz(1))
    return total


def _scaled_term(node: Node, scope: Scope, unknown: frozenset[str]) -> LinearForm:
    """Read a product in which one factor has the unknown terms, and the others repeat with n."""
    signed = zip(node.signs, node.parts, strict=True)
    with_terms = [(sign, part) for sign, part in signed if part.calls & unknown]
    if any(sign == "/" for sign, _ in with_terms):
        raise node.fault("divides by a term, so it is not linear", NotLinearError)
    if len(with_terms) > 1:
        raise node.fault("multiplies terms, so it is not linear", NotLinearError)
    ((_, term),) = with_terms
    others = tuple(number(1, part.span) if part is term else part for part in node.parts)
    form, coefficient = _linear(term, scope, unknown), replace(node, parts=others)
    if (periodic := _periodic(coefficient, scope)) is not None:
        with node.blamed():
            return form.times(periodic)
    total = LinearForm()
    total.add(form, _coefficient(coefficient, scope))
    return total


def _periodic(node: Node, scope: Scope) -> CFiniteSequence | None:
    """Return a coefficient as a sequence, if it is in the end periodic but is no constant."""
    if scope.variable in node.names:
        with suppress(NoLinearRuleError):
            sequence = scope.sequence(node)
            if sequence.constant is None and sequence.period is not None and not sequence.divisors:
                return sequence
    return None


def _coefficient(node: Node, scope: Scope) -> Number:
    """Return the value of a factor of a term, which has to be a rational constant."""
    if scope.variable in node.names:
        try:
            varies = scope.sequence(node).constant is None
        except ReadError as error:
            varies = isinstance(error, NoLinearRuleError)
        if varies:
            reason = f"has a coefficient that depends on {scope.variable}"
            raise node.fault(reason, NoLinearRuleError)
    if isinstance(value := scope.scalar(node), Algebraic):
        raise node.fault("has a coefficient that is not rational", NoLinearRuleError)
    return value


def linear_rule(
    equation: Node, name: str, scope: Scope, unknown: frozenset[str], since: int | None
) -> Rule:
    """Solve an equation for the latest term of `name`. It holds from `since`, if that is stated."""
    left, right = equation.parts
    difference = LinearForm()
    difference.add(_linear(left, scope, unknown), mpz(-1))
    difference.add(_linear(right, scope, unknown), mpz(1))
    if difference.varies:
        with equation.blamed():
            rule = varying_rule(difference, name, scope.start, since)
            check_order(max((abs(shift) for _, shift in rule.taps), default=0))
            for each in filter(None, [rule.added, *rule.periodic_parts]):
                _check_rational(each, rule.since)
        return rule
    weights = {term: weight for term, weight in difference.weights.items() if weight}
    lead = max((shift for own, shift in weights if own == name), default=None)
    if lead is None:
        raise equation.span.error("the terms of this rule cancel out: check their indices")
    scale = -1 / mpq(weights.pop((name, lead)))
    taps = {(other, shift - lead): exact(w * scale) for (other, shift), w in weights.items()}
    first = None if since is None else since + lead
    added = None
    with equation.blamed():
        check_order(max((abs(shift) for _, shift in taps), default=0))
        if difference.known:
            added = closure.shift(closure.scale(closure.add(*difference.known), scale), -lead)
            _check_rational(added, first)
    if taps and added is not None and added.constant == 0:
        added = None
    return Rule(name, taps, added, first, lead)


def _check_rational(sequence: CFiniteSequence, since: int | None) -> None:
    """Raise unless the regular terms are rational. The first few decide, as their rule is."""
    first = sequence.regular_from if since is None else max(sequence.regular_from, since)
    for n in range(first, first + sequence.annihilator.degree()):
        sequence.rational_term(n)


@dataclass
class _Monomial:
    """factor · Π a(n + shift)^exponent."""

    factor: Number = field(default_factory=lambda: mpz(1))
    exponents: Counter[int] = field(default_factory=Counter)
    """The exponent of the term at each shift."""
    divisors: set[int] = field(default_factory=set)
    """The shifts of the terms that it divides by as it is written, before any cancel."""

    def multiply(self, other: "_Monomial", exponent: int) -> None:
        """Multiply this by a power of another."""
        self.factor = exact(self.factor * raised(other.factor, mpz(exponent)))
        self.exponents.update({shift: own * exponent for shift, own in other.exponents.items()})
        self.divisors |= other.divisors
        if exponent < 0:
            self.divisors |= other.exponents.keys()


def _monomial(node: Node, scope: Scope, name: str) -> _Monomial:
    """Return a tree as a constant times powers of the terms of the sequence `name`."""
    spend(10 * STEP)
    if name not in node.calls:
        return _Monomial(_coefficient(node, scope))
    if node.kind == "call" and node.word == name:
        _, shift = _term_key(node, scope, frozenset([name]))
        return _Monomial(exponents=Counter([shift]))
    total = _Monomial(mpz(-1 if node.signs == ("-",) else 1))
    for factor, factor_scope, exponent in _factors(node, scope, name):
        monomial = _monomial(factor, factor_scope, name)
        with node.blamed():
            total.multiply(monomial, exponent)
    return total


def _factors(node: Node, scope: Scope, name: str) -> list[tuple[Node, Scope, int]]:
    """Return the factors of a tree, each with the scope that it stands in and its exponent."""
    if node.kind == "product":
        signed = zip(node.signs, node.parts, strict=True)
        return [(part, scope, -1 if sign == "/" else 1) for sign, part in signed]
    if node.kind == "power" and name not in node.parts[1].calls:
        if not isinstance(exponent := scope.number(node.parts[1]), mpz):
            raise node.fault("takes a root of a term, so it is not linear", NotLinearError)
        return [(node.parts[0], scope, int(exponent))]
    if node.is_call("∏"):
        body, variable = node.parts[:2]
        return [(body, scope.fixing(variable.word, mpz(k)), 1) for k in fixed_range(node, scope)]
    if node.signs == ("-",):
        return [(node.parts[0], scope, 1)]
    raise node.fault("is not a product of terms", NotLinearError)


def product_rule(equation: Node, name: str, scope: Scope) -> ProductRule:
    """Solve an equation between two products for the latest term of `name`."""
    left, right = (_monomial(side, scope, name) for side in equation.parts)
    exponents = right.exponents.copy()
    exponents.subtract(left.exponents)
    shifts = [shift for shift, exponent in exponents.items() if exponent]
    if len(shifts) < 2 or not left.factor or not right.factor or abs(exponents[max(shifts)]) != 1:
        raise equation.fault("cannot be solved for its latest term without a root", NotLinearError)
    lead = max(shifts)
    with equation.blamed():
        check_order(lead - min(shifts))
    sign = -exponents[lead]  # 1 if the latest term is on the left, and −1 if it is on the right.
    if any(sign * exponents[shift] >= 0 for shift in left.divisors | right.divisors):
        scope.note(f"in {equation.span}, a divisor is cancelled, even where it is 0")
    weights = [mpz(sign * exponents[shift]) for shift in range(lead - 1, min(shifts) - 1, -1)]
    return ProductRule(exact((mpq(right.factor) / left.factor) ** sign), weights, lead)
