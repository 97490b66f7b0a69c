"""Finds a binomial with a negative upper argument that affects a claim at some point.

Here binomial(−1, 1) is −1, but many authors take it for 0. A claim of theirs may fail for that
reason alone, which its reader should be told.
"""

from collections.abc import Mapping
from contextlib import suppress
from typing import NamedTuple

from gmpy2 import mpz

from kappa_tui.engine.direct import values
from kappa_tui.engine.direct.budget import Budget, OutOfReachError
from kappa_tui.engine.direct.values import Value
from kappa_tui.engine.questions.proving.verdicts import Point
from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.reading.checking.evaluator import Evaluator
from kappa_tui.reading.checking.relations import observe
from kappa_tui.reading.claims.claim import Link
from kappa_tui.reading.grammar.vocabulary import Function, function_called

_STEPS = 200_000


class NegativeBinomial(NamedTuple):
    """The arguments of a binomial that is not 0, although the upper one is a negative integer."""

    upper: int
    lower: int


class _ZeroingEvaluator(Evaluator):
    """Takes each `NegativeBinomial` for 0, and lists them in `zeroed`."""

    def __init__(self, sequences: Mapping[str, Recurrence], budget: Budget) -> None:
        super().__init__(sequences, budget)
        self.zeroed: list[NegativeBinomial] = []
        self._functions[Function.BINOMIAL] = self._binomial

    def _binomial(self, upper: Value, lower: Value) -> Value:
        if isinstance(upper, mpz) and isinstance(lower, mpz) and upper < 0 <= lower:
            self.zeroed.append(NegativeBinomial(int(upper), int(lower)))
            return mpz(0)
        return values.binomial(upper, lower, self.budget)


def negative_binomial(
    link: Link, point: Point, sequences: Mapping[str, Recurrence]
) -> NegativeBinomial | None:
    """Return the first such binomial at a point, if taking them all for 0 would change a side."""
    calls = link.left.calls | link.right.calls
    if Function.BINOMIAL not in map(function_called, calls):
        return None
    with suppress(OutOfReachError):
        zeroing = _ZeroingEvaluator(sequences, Budget(_STEPS))
        changed = observe(link, point, zeroing).sides
        if not zeroing.zeroed:
            return None
        actual = observe(link, point, Evaluator(sequences, Budget(_STEPS))).sides
        if actual is None or changed is None or not all(map(values.may_be_equal, actual, changed)):
            return zeroing.zeroed[0]
    return None
