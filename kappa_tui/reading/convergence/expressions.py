"""The limit of a syntax tree as the variable of its scope grows."""

from dataclasses import replace

from gmpy2 import mpq, mpz

from kappa_tui.engine.algebra.algebraic import Scalar, raised, rational
from kappa_tui.engine.algebra.convergence.limits import ExactLimit, limit_of
from kappa_tui.engine.algebra.convergence.numbers import positive_power
from kappa_tui.engine.algebra.convergence.results import Behaviour, Limit, Reason, undecided
from kappa_tui.engine.algebra.convergence.telescoping import telescoped
from kappa_tui.engine.algebra.reals.numbers import real_sign
from kappa_tui.engine.basics.errors import CheckFailedError, FormulaError, KappaError, LimitError
from kappa_tui.reading.convergence.checks import QuotientChecker, check_law
from kappa_tui.reading.evaluators.sequences import Scope
from kappa_tui.reading.grammar.infinity import is_infinite_sum
from kappa_tui.reading.grammar.substitution import unused_letter
from kappa_tui.reading.grammar.tree import Node, NoLinearRuleError, ReadError
from kappa_tui.reading.grammar.vocabulary import Function, function_called
from kappa_tui.reading.parsed_questions import ParsedQuestion

_ROOTS = {Function.SQUARE_ROOT: mpq(1, 2), Function.CUBE_ROOT: mpq(1, 3)}
"""The exponent of each function that takes a root."""


def limit_of_tree(node: Node, scope: Scope, question: ParsedQuestion) -> ExactLimit:
    """Return the limit of a tree. If no rule is derived for it, the cause says why."""
    is_term = node.kind == "call" and node.parts == (Node("name", node.span, scope.variable),)
    sequence = question.sequences.get(node.word) if is_term else None
    if sequence is not None and sequence.product:
        # This loads the methods for terms, which a proof otherwise does without.
        from kappa_tui.reading.convergence.sequences import limit_of_products

        return limit_of_products(sequence)
    try:
        quotient = question.quotient(node, scope)
    except LimitError as error:
        return undecided(str(error))
    except ReadError as error:
        if (total := telescoped_sum(node, scope, question)) is not None:
            return Limit(Behaviour.CONVERGES, Reason.STATED, total, cause="the sum telescopes")
        cause = str(error)
        if isinstance(error, NoLinearRuleError):
            cause = f"{node.span} is not known to obey a linear rule, or to be a quotient of two"
        return _by_laws(node, scope, question) or undecided(cause)
    try:
        checker = QuotientChecker(quotient, node, scope, question)
        checker.check_values()
        limit = limit_of(quotient)
    except (LimitError, FormulaError) as error:
        return undecided(f"it {error}" if isinstance(error, FormulaError) else str(error))
    checker.check_limit(limit)
    return limit


def partial_sums(series: Node) -> tuple[Node, str]:
    """Return an infinite sum with a new letter for its upper end, and that letter."""
    last = Node("name", series.span, unused_letter(each.word for each in series.walk()))
    return replace(series, parts=(*series.parts[:3], last)), last.word


def telescoped_sum(node: Node, scope: Scope, question: ParsedQuestion) -> Scalar | None:
    """Return the limit of a sum of quotients up to n or to infinity, if it is seen to telescope."""
    if not node.is_call("∑"):
        return None
    body, variable, low, high = node.parts
    is_endless = is_infinite_sum(node) or (high.kind, high.word) == ("name", scope.variable)
    if not is_endless or scope.variable in body.names - variable.names:
        return None
    try:
        first = scope.whole(low)
        own = scope.over(variable.word, first)
        terms = question.quotient(body, own)
        QuotientChecker(terms, body, own, question).check_values()
        return telescoped(terms, first)
    except CheckFailedError:
        raise
    except KappaError:
        return None


def _by_laws(node: Node, scope: Scope, question: ParsedQuestion) -> ExactLimit | None:
    """Put in the limit of each part, if all converge and what joins them is continuous there."""
    is_function = node.kind == "call" and node.word not in question.sequences
    function = function_called(node.word) if is_function and len(node.parts) == 1 else None
    is_arithmetic = node.kind in ("sum", "product", "power")
    if not is_arithmetic and function not in (Function.ABSOLUTE, *_ROOTS):
        return None
    limits: list[Scalar] = []
    for part in node.parts:
        if (value := limit_of_tree(part, scope, question).value) is None:
            return None
        limits.append(value)
    try:
        value = _joined(node, function, limits, scope)
    except KappaError:  # Such as a divisor that tends to 0.
        return None
    if value is None:
        return None
    check_law(node, limits, value)
    return Limit(Behaviour.CONVERGES, Reason.LAWS, value)


def _joined(
    node: Node, function: Function | None, limits: list[Scalar], scope: Scope
) -> Scalar | None:
    """Apply the operation of a tree to the limits of its parts, if it is continuous at those."""
    first = limits[0]
    if function is Function.ABSOLUTE:
        return first * mpz(real_sign(first))
    if function is not None:
        return positive_power(first, _ROOTS[function])
    if node.kind == "power":
        exponent = rational(limits[1])
        is_fixed = scope.variable not in node.parts[1].names
        if is_fixed and exponent.denominator == 1:
            return raised(first, exponent)
        return positive_power(first, exponent)
    total: Scalar = mpz(0) if node.kind == "sum" else mpz(1)
    for sign, value in zip(node.signs, limits, strict=True):
        if node.kind == "sum":
            total += value * mpz(-1) if sign == "-" else value
        else:
            total *= raised(value, mpz(-1)) if sign == "/" else value
    return total
