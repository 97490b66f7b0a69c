"""The limit of a syntax tree as the variable of its scope grows."""

from dataclasses import replace

from gmpy2 import mpz

from kappa_tui.engine.algebra.algebraic import Scalar
from kappa_tui.engine.algebra.convergence.limits import ExactLimit, is_real, limit_of
from kappa_tui.engine.algebra.convergence.results import Behaviour, Limit, Reason, undecided
from kappa_tui.engine.algebra.convergence.telescoping import telescoped
from kappa_tui.engine.algebra.quotients import SequenceQuotient
from kappa_tui.engine.algebra.reals.numbers import enclosed, real_sign
from kappa_tui.engine.basics.errors import (
    CheckFailedError,
    FormulaError,
    KappaError,
    LimitError,
)
from kappa_tui.engine.direct import values
from kappa_tui.engine.direct.budget import Budget
from kappa_tui.engine.direct.sampling import agrees_at, indices_around
from kappa_tui.reading.checking.evaluator import Evaluator
from kappa_tui.reading.evaluators.sequences import Scope
from kappa_tui.reading.grammar.infinity import is_infinite_sum
from kappa_tui.reading.grammar.tree import Node, ReadError
from kappa_tui.reading.grammar.vocabulary import Function, function_called
from kappa_tui.reading.parsed_questions import ParsedQuestion

_CONTINUOUS_IF_POSITIVE = (Function.SQUARE_ROOT, Function.CUBE_ROOT)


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
        return _by_laws(node, scope, question) or undecided(str(error))
    try:
        _check_values(quotient, node, scope, question)
        return limit_of(quotient)
    except (LimitError, FormulaError) as error:
        return undecided(f"it {error}" if isinstance(error, FormulaError) else str(error))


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
        _check_values(terms, body, own, question)
        return telescoped(terms, first)
    except CheckFailedError:
        raise
    except KappaError:
        return None


def _check_values(
    quotient: SequenceQuotient, node: Node, scope: Scope, question: ParsedQuestion
) -> None:
    """Raise unless the quotient has the values of the tree, also beyond those that fix its rule."""
    order = sum(part.minimal_annihilator.degree() for part in quotient.parts)
    first = max(part.regular_from for part in quotient.parts)
    evaluator = Evaluator(question.sequences, Budget.for_check(order))
    letters = {name: each for name, each in scope.constants.items() if isinstance(each, mpz)}

    def holds(n: int) -> bool:
        direct = evaluator.value_if_defined(node, {**letters, scope.variable: mpz(n)})
        if direct is None or not quotient.is_defined(n):
            return direct is None and not quotient.is_defined(n)
        return values.may_be_equal(enclosed(quotient.value(n), values.PRECISION), direct)

    if not agrees_at(holds, indices_around(first, first + order)):
        raise CheckFailedError(f"the rule of {node.span}")


def _by_laws(node: Node, scope: Scope, question: ParsedQuestion) -> ExactLimit | None:
    """Put in the limit of each part, if all converge and what joins them is continuous there."""
    function = function_called(node.word) if node.word not in question.sequences else None
    is_call = node.kind == "call" and function in (Function.ABSOLUTE, *_CONTINUOUS_IF_POSITIVE)
    if not is_call and node.kind not in ("sum", "product", "power"):
        return None
    limits: list[Scalar] = []
    for part in node.parts:
        if (value := limit_of_tree(part, scope, question).value) is None:
            return None
        limits.append(value)
    needs_positive = is_call and function in _CONTINUOUS_IF_POSITIVE
    if node.kind == "power":
        is_fixed = scope.variable not in node.parts[1].names
        needs_positive = not (is_fixed and isinstance(limits[1], mpz))
    if needs_positive and not (is_real(limits[0]) and real_sign(limits[0]) > 0):
        return None
    try:
        return Limit(Behaviour.CONVERGES, Reason.LAWS, _with_parts(node, limits, scope))
    except CheckFailedError:
        raise
    except KappaError:  # Such as a divisor that tends to 0.
        return None


def _with_parts(node: Node, parts: list[Scalar], scope: Scope) -> Scalar:
    """Return the value of a tree, with these numbers in place of its parts."""
    names = [Node("name", node.span, f"part {place}") for place in range(len(parts))]
    for name, value in zip(names, parts, strict=True):
        scope = scope.fixing(name.word, value)
    return scope.scalar(replace(node, parts=tuple(names)))
