"""The check of a verdict on an identity: its counter-example, and indices that it vouches for."""

from collections.abc import Mapping

from gmpy2 import mpz

from kappa_tui.engine.arithmetic.summary import Summary, summarise
from kappa_tui.engine.basics.errors import CheckFailedError, UndefinedError
from kappa_tui.engine.direct import values
from kappa_tui.engine.direct.budget import Budget, OutOfReachError
from kappa_tui.engine.direct.companion import reduce
from kappa_tui.engine.direct.sampling import agrees_at, indices_around, indices_before
from kappa_tui.engine.direct.values import Value
from kappa_tui.engine.questions.proving.identity_results import Comparison, IdentityResult
from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.reading.checking.evaluator import Evaluator
from kappa_tui.reading.grammar.tree import Node


def check_identity(
    verdict: IdentityResult,
    sides: tuple[Node, Node],
    variable: str,
    sequences: Mapping[str, Recurrence],
) -> None:
    """Raise if direct evaluation of the two sides contradicts the verdict."""
    evaluator = Evaluator(sequences, Budget.for_check(verdict.checked))

    def evaluated(n: int) -> tuple[Value, Value] | None:
        left, right = (evaluator.value_if_defined(side, {variable: mpz(n)}) for side in sides)
        return None if left is None or right is None else (left, right)

    def holds(n: int) -> bool:
        if (pair := evaluated(n)) is None:
            return verdict.has_gaps
        try:
            return _may_agree(*pair, verdict.modulus)
        except UndefinedError:  # The difference has no residue.
            return verdict.needs_inverses

    def fails_as_shown(n: int) -> bool:
        assert verdict.counterexample is not None
        pair = evaluated(n)
        return pair is not None and _is_failure(verdict.counterexample, *pair, verdict.modulus)

    if verdict.counterexample and not agrees_at(fails_as_shown, [verdict.counterexample.n]):
        raise CheckFailedError("a counter-example")
    if not agrees_at(holds, _said_to_hold(verdict)):
        raise CheckFailedError("a proof")


def _said_to_hold(verdict: IdentityResult) -> list[int]:
    """Return some of the indices at which the verdict says that the sides agree."""
    indices = []
    if verdict.holds_from is not None:
        later = indices_around(verdict.holds_from, verdict.compared_to + 1)
        indices += [n for n in later if n >= verdict.holds_from and n in verdict.indices]
    if verdict.counterexample is not None:
        failure = verdict.counterexample.n
        earlier = indices_before(failure)
        indices += [n for n in earlier if n >= verdict.first_defined and n in verdict.indices]
    elif verdict.proof is not None and verdict.proof.runs_backwards:
        indices += indices_before(verdict.first_defined)
    if verdict.downward is not None:
        indices += [-m for m in _said_to_hold(verdict.downward)]
    return indices


def _may_agree(left: Value, right: Value, modulus: int | None) -> bool:
    if modulus is None:
        return values.may_be_equal(left, right)
    difference = values.subtract(left, right)
    if not values.is_rational(difference):
        raise OutOfReachError("a ball has no residue")
    return bool(reduce(difference, modulus) == 0)


def _is_failure(shown: Comparison, left: Value, right: Value, modulus: int | None) -> bool:
    """Tell whether the sides differ, and have the values that the counter-example shows."""
    if not (values.is_rational(left) and values.is_rational(right)):
        # Balls that overlap may still differ, so only a value that is shown can be contradicted.
        pairs = ((shown.left, left), (shown.right, right))
        return modulus is not None or all(
            not isinstance(summary, Summary)
            or summary.value is None
            or values.may_be_equal(summary.value, value)
            for summary, value in pairs
        )
    if _may_agree(left, right, modulus):
        return False
    return (shown.left, shown.right) == (_as_shown(left, modulus), _as_shown(right, modulus))


def _as_shown(value: Value, modulus: int | None) -> Summary:
    try:
        return summarise(value if modulus is None else reduce(value, modulus))
    except UndefinedError:
        return summarise(value)
