"""Direct evaluation of a tree with limits and infinite sums in it, which the algebra supplies."""

from flint import acb, arb, ctx
from gmpy2 import mpz

from kappa_tui.engine.algebra.algebraic import Algebraic, Scalar
from kappa_tui.engine.algebra.convergence.limits import ExactLimit, has_real_terms, limit_of
from kappa_tui.engine.algebra.convergence.results import Behaviour, Reason
from kappa_tui.engine.algebra.convergence.series import DivergentSumError, tail_bound, tails
from kappa_tui.engine.algebra.convergence.telescoping import telescoped
from kappa_tui.engine.algebra.quotients import SequenceQuotient
from kappa_tui.engine.basics.errors import FormulaError, LimitError, UndefinedError
from kappa_tui.engine.direct import values
from kappa_tui.engine.direct.budget import Budget, OutOfReachError
from kappa_tui.engine.direct.values import Value
from kappa_tui.reading.checking.evaluator import Evaluator, Variables
from kappa_tui.reading.convergence.expressions import limit_of_tree
from kappa_tui.reading.definitions.reader import within_limits
from kappa_tui.reading.evaluators.sequences import Scope
from kappa_tui.reading.grammar.infinity import is_infinite_sum, is_limit
from kappa_tui.reading.grammar.tree import Node, ReadError
from kappa_tui.reading.parsed_questions import ParsedQuestion

_ALGEBRA_STEPS = 15_000
"""What one limit or one infinite sum takes from the budget, besides the terms that are added."""
_TERM_COUNTS = (64, 256, 1024, 4096)
"""How many terms of a sum may be added, before the bound on its tail is small enough."""


class UncertifiedError(OutOfReachError):
    """A limit or an infinite sum for which there is neither a value nor a bound."""


def scope_within(node: Node, variables: Variables, start: int, question: ParsedQuestion) -> Scope:
    """Return the scope of the body of a sum or a limit, with the outer variables as constants."""
    scope = question.scope
    for name, value in variables.items():
        if not isinstance(value, acb):
            scope = scope.fixing(name, value)
    return scope.over(node.parts[1].word, start)


def refuse_if_divergent(body: SequenceQuotient) -> None:
    """Raise `DivergentSumError` if the terms are proved not to tend to 0."""
    limit = limit_of(body)
    if limit.behaviour is not Behaviour.UNDECIDED and limit.value != 0 and not _has_gaps(limit):
        raise DivergentSumError


def _has_gaps(limit: ExactLimit) -> bool:
    """Tell whether terms divide by zero again and again, so that there is no series to speak of."""
    return limit.reason is Reason.UNDEFINED or any(map(_has_gaps, limit.classes))


class CertifyingEvaluator(Evaluator):
    """Gives each limit and infinite sum exactly or as a certified ball, or raises."""

    def __init__(self, question: ParsedQuestion, budget: Budget) -> None:
        super().__init__(question.sequences, budget)
        self._question = question

    def _call(self, node: Node, variables: Variables) -> Value:
        if not is_limit(node) and not is_infinite_sum(node):
            return super()._call(node, variables)
        self.budget.spend(_ALGEBRA_STEPS)
        try:
            with within_limits():
                work_out = self._limit if is_limit(node) else self._series
                return work_out(node, variables)
        except DivergentSumError as error:
            raise node.fault(f"{error}{_where(node, variables)}") from None
        except UndefinedError:
            raise
        except (LimitError, FormulaError) as error:
            raise UncertifiedError(f"{node.span} is not worked out: {error}") from None

    def _limit(self, node: Node, variables: Variables) -> Value:
        scope = scope_within(node, variables, self._question.scope.start, self._question)
        limit = limit_of_tree(node.parts[0], scope, self._question)
        if limit.behaviour is Behaviour.UNDECIDED:
            raise UncertifiedError(limit.cause)
        if limit.value is None:
            raise node.parts[0].fault(f"has no finite limit{_where(node, variables)}")
        return _as_value(limit.value)

    def _series(self, node: Node, variables: Variables) -> Value:
        first = int(values.whole(self._value(node.parts[2], variables)))
        self._partial_sum(node, variables, first, 1)  # This raises if the sum is undefined here.
        scope = scope_within(node, variables, first, self._question)
        try:
            body = self._question.quotient(node.parts[0], scope)
        except ReadError as error:
            raise UncertifiedError(str(error)) from None
        if not body.divisors:
            return _as_value(tails(body.numerator).term(first))
        refuse_if_divergent(body)
        if (total := telescoped(body, first)) is not None:
            return _as_value(total)
        for count in _TERM_COUNTS:
            bound = tail_bound(body, first + count)
            if bound is not None and bound < arb(2) ** (-ctx.prec * 3 // 4):
                break
        if bound is None:
            raise UncertifiedError(f"no bound is known on the tail of {node.span}")
        error_bound = arb(0, bound.upper())
        imaginary_bound = arb(0) if all(map(has_real_terms, body.parts)) else error_bound
        return self._partial_sum(node, variables, first, count) + acb(error_bound, imaginary_bound)

    def _partial_sum(self, node: Node, variables: Variables, first: int, count: int) -> acb:
        """Add up the first terms as balls, since exact fractions would grow very long."""
        body, variable = node.parts[:2]
        points = ({**variables, variable.word: mpz(k)} for k in range(first, first + count))
        return sum((values.ball(self._value(body, point)) for point in points), acb(0))


class CuttingEvaluator(CertifyingEvaluator):
    """Puts a partial sum or a far term where nothing is certified. Its values prove nothing."""

    def __init__(self, question: ParsedQuestion, budget: Budget, terms: int) -> None:
        super().__init__(question, budget)
        self._terms_taken = terms

    def _call(self, node: Node, variables: Variables) -> Value:
        try:
            return super()._call(node, variables)
        except UncertifiedError:
            if is_limit(node):
                body, variable = node.parts
                return self._value(body, {**variables, variable.word: mpz(self._terms_taken)})
            if not is_infinite_sum(node):
                raise
            first = int(values.whole(self._value(node.parts[2], variables)))
            return self._partial_sum(node, variables, first, self._terms_taken)


def _as_value(number: Scalar) -> Value:
    return number.ball(ctx.prec) if isinstance(number, Algebraic) else number


def _where(node: Node, variables: Variables) -> str:
    named = [f"{name} = {value}" for name, value in variables.items() if name in node.names]
    return f", at {', '.join(named)}" if named else ""
