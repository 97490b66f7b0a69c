"""Searching a column that has no rule, by computing one value after another."""

from itertools import count
from time import monotonic

from flint import acb
from gmpy2 import mpq, mpz

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.basics.progress import report
from kappa_tui.engine.direct import values
from kappa_tui.engine.questions.direct_columns.column import ColumnValues, DirectColumn
from kappa_tui.engine.questions.direct_columns.outcomes import Obstacle
from kappa_tui.engine.questions.search.occurrences import Occurrences, Target
from kappa_tui.engine.sequences.residues import residue

_MOST_INDICES = 100
_MOST_TRIED = 100_000


def scan_directly(
    column: DirectColumn, start: int, target: Target, modulus: int | None, seconds: float
) -> Occurrences:
    """Return where a column meets a target, and how far that was tried.

    The scan ends at the first value that is out of reach, so that it misses nothing on its way.
    With a modulus, or for a term beyond the value, only the first index is sought.
    """
    if modulus is not None and not target.side:
        target = Target(residue(target.value, modulus))
    source, began = ColumnValues(column), monotonic()
    indices: list[int] = []
    for n in count(start):
        is_met = _is_met(source, n, target, modulus)
        if isinstance(is_met, Obstacle):
            if n == start:
                raise KappaError(f"the search cannot start at n = {mpz(n)}: {is_met.reason}")
            return Occurrences(tuple(indices), n - 1)
        if is_met:
            if target.side or modulus is not None:
                return Occurrences.complete(n)
            indices.append(n)
        time_used = (monotonic() - began) / seconds if seconds else 1
        done = max(time_used, (n - start + 1) / _MOST_TRIED)
        if done >= 1 or len(indices) == _MOST_INDICES:
            break
        report("searching", done)
    return Occurrences(tuple(indices), n)


def _is_met(source: ColumnValues, n: int, target: Target, modulus: int | None) -> bool | Obstacle:
    def of_ball(ball: acb) -> bool:
        difference = values.subtract(ball, target.value)
        return (
            target.accepts(values.sign(difference)) if target.side else values.is_zero(difference)
        )

    result = source.judged(n, 0, of_ball) if modulus is None else source.residue(n, modulus)
    if isinstance(result, mpz | mpq):
        return target.is_met_by(result)
    return False if result is None or result is Obstacle.NOT_REAL else result
