"""The check of a column: its derived rule against the expression that it was derived from."""

from collections.abc import Iterable, Mapping

from gmpy2 import mpz

from kappa_tui.engine.basics.errors import CheckFailedError, UndefinedError
from kappa_tui.engine.direct import values
from kappa_tui.engine.direct.budget import Budget, OutOfReachError
from kappa_tui.engine.direct.companion import reduce
from kappa_tui.engine.direct.sampling import agrees_at, indices_around, indices_before
from kappa_tui.engine.direct.terms import IteratedTerms
from kappa_tui.engine.direct.values import Value
from kappa_tui.engine.questions.columns import Column
from kappa_tui.engine.questions.search.occurrences import Target
from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.engine.sequences.starts import first_index
from kappa_tui.reading.checking.evaluator import Evaluator
from kappa_tui.reading.grammar.tree import Node


def check_column(
    column: Column, tree: Node, variable: str, sequences: Mapping[str, Recurrence], first: int
) -> None:
    """Raise unless the column has the values of the tree, and is undefined where the tree is."""
    parts = [*column.sequences, *column.divisors]
    budget = Budget.for_check(sum(part.order for part in parts))
    evaluator = Evaluator(sequences, budget)
    top = IteratedTerms(column.top, budget)
    bottom = None if column.bottom is None else IteratedTerms(column.bottom, budget)
    divisors = [IteratedTerms(divisor, budget) for divisor in column.divisors]

    def derived(n: int) -> Value | None:
        """Return the column's value by iterating its rules, or None where it is undefined."""
        try:
            if any(divisor(n) == 0 for divisor in divisors):
                return None
            return top(n) if bottom is None else values.divide(top(n), bottom(n))
        except UndefinedError:
            return None

    def holds(n: int) -> bool:
        by_rule, direct = derived(n), evaluator.value_if_defined(tree, {variable: mpz(n)})
        if by_rule is None or direct is None:
            return by_rule is None and direct is None
        return values.may_be_equal(by_rule, direct)

    indices = indices_around(first, max(part.offset + part.order for part in parts))
    if all(first_index(part) is None for part in parts):
        indices += indices_before(first)
    if not agrees_at(holds, indices):
        raise CheckFailedError(f"the rule of {tree.span}")


def check_indices(
    indices: Iterable[int],
    target: Target,
    modulus: int | None,
    tree: Node,
    variable: str,
    sequences: Mapping[str, Recurrence],
) -> None:
    """Raise unless the tree meets the target at each of the indices that a search gave."""
    evaluator = Evaluator(sequences, Budget.for_check(0))

    def holds(n: int) -> bool:
        value, sought = evaluator.value_if_defined(tree, {variable: mpz(n)}), target.value
        if value is None:
            return False
        if modulus is not None:
            if not values.is_rational(value):
                raise OutOfReachError("a ball has no residue")
            value = reduce(value, modulus)
            sought = sought if target.side else reduce(sought, modulus)
        if target.side:
            return target.accepts(values.sign(values.subtract(value, sought)))
        return values.may_be_equal(value, sought)

    if not agrees_at(holds, indices):
        raise CheckFailedError("the result of a search")
