"""Run-time checks on a limit. As with those in `reading.checking`, a mismatch shows no answer."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from gmpy2 import mpz

from kappa_tui.engine.algebra.algebraic import Algebraic, Scalar
from kappa_tui.engine.algebra.convergence.brackets import checked_bracket
from kappa_tui.engine.algebra.convergence.limits import ExactLimit
from kappa_tui.engine.algebra.quotients import SequenceQuotient
from kappa_tui.engine.basics.errors import CheckFailedError
from kappa_tui.engine.direct import values
from kappa_tui.engine.direct.budget import Budget, OutOfReachError
from kappa_tui.engine.direct.sampling import agrees_at, indices_around
from kappa_tui.engine.direct.values import Value
from kappa_tui.reading.checking.evaluator import Evaluator
from kappa_tui.reading.evaluators.sequences import Scope
from kappa_tui.reading.grammar.tree import Node
from kappa_tui.reading.parsed_questions import ParsedQuestion


class QuotientChecker:
    """Holds a quotient, and its limit, against the tree from which it was derived."""

    def __init__(
        self, quotient: SequenceQuotient, node: Node, scope: Scope, question: ParsedQuestion
    ) -> None:
        self._quotient, self._node, self._variable = quotient, node, scope.variable
        self._order = sum(part.minimal_annihilator.degree() for part in quotient.parts)
        self._evaluator = Evaluator(question.sequences, Budget.for_check(self._order))
        self._letters = {
            name: value for name, value in scope.constants.items() if isinstance(value, mpz)
        }

    def check_values(self) -> None:
        """Raise unless the two have the same values, also beyond those that fix the rule."""
        quotient = self._quotient

        def holds(n: int) -> bool:
            direct = self._direct(n)
            if direct is None or not quotient.is_defined(n):
                return direct is None and not quotient.is_defined(n)
            return values.may_be_equal(_as_value(quotient.value(n)), direct)

        first = max(part.regular_from for part in quotient.parts)
        if not agrees_at(holds, indices_around(first, first + self._order)):
            raise CheckFailedError(f"the rule of {self._node.span}")

    def check_limit(self, limit: ExactLimit) -> None:
        """Raise unless the values are close to the limit, where they are certain to be so."""
        if (bracket := checked_bracket(self._quotient, limit)) is None:
            return

        def holds(n: int) -> bool:
            direct = self._direct(n)
            return direct is None or all(
                values.sign(values.subtract(direct, bound)) == side
                for bound, side in bracket.sides.items()
            )

        if not agrees_at(holds, (bracket.since, bracket.since + 1)):
            raise CheckFailedError(f"the limit of {self._node.span}")

    def _direct(self, n: int) -> Value | None:
        variables = {**self._letters, self._variable: mpz(n)}
        return self._evaluator.value_if_defined(self._node, variables)


def check_law(node: Node, limits: Sequence[Scalar], joined: Scalar) -> None:
    """Raise unless the operation of a tree, on the limits of its parts, gives `joined`."""
    variables = {f"part {k}": _as_value(limit) for k, limit in enumerate(limits)}
    operation = replace(node, parts=tuple(Node("name", node.span, name) for name in variables))
    with suppress(OutOfReachError):
        direct = Evaluator({}, Budget.for_check(0)).value_if_defined(operation, variables)
        if direct is None or not values.may_be_equal(_as_value(joined), direct):
            raise CheckFailedError(f"the limit of {node.span}")


def _as_value(number: Scalar) -> Value:
    return number.ball(values.PRECISION) if isinstance(number, Algebraic) else number
