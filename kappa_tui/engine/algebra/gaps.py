"""The gaps of a C-finite sequence: the indices at which one of its divisors is 0.

Each divisor is in the end a quasi-polynomial. On each residue class it is then either 0 throughout,
or a polynomial whose whole roots can be listed. So the gaps are a finite set, and some residue
classes. `CFiniteSequence` says what divisors, fillers and `valid_from` are.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from math import lcm

from gmpy2 import mpz

from kappa_tui.engine.algebra.algebraic import Scalar
from kappa_tui.engine.algebra.cfinite import CFiniteSequence, latest
from kappa_tui.engine.algebra.quasipolynomials import residue_classes
from kappa_tui.engine.basics.errors import FormulaError, UndefinedError
from kappa_tui.engine.sequences import annihilators


@dataclass(frozen=True)
class Gaps:
    """The indices, from some first one on, at which a divisor is 0."""

    isolated: tuple[int, ...]
    """In rising order."""
    recurring: tuple[int, ...]
    """Gaps that come again and again, in rising order. There is one for each residue class."""
    period: int
    periodic_from: int
    """From here on, whether n is a gap depends only on n modulo `period`."""


def gaps_from(divisors: Sequence[CFiniteSequence], first: int) -> Gaps:
    """Return every n from `first` on at which one of the divisors is 0."""
    isolated: set[int] = set()
    recurring: set[int] = set()
    period, periodic_from = 1, first
    for divisor in divisors:
        regular_from = first if divisor.valid_from is None else max(divisor.valid_from, first)
        annihilators.check_bound(regular_from - first)
        irregular = range(first, regular_from)
        isolated.update(n for n in irregular if divisor.has_term(n) and divisor.term(n) == 0)
        classes = residue_classes(divisor, regular_from)
        for n, polynomial in enumerate(classes, regular_from):
            if not polynomial:
                recurring.add(n)
                continue
            # The polynomial gives the term at n + period·j, so a gap is a whole root j ≥ 0.
            steps = (int(root.p) for root, _ in polynomial.roots() if root.q == 1 and root >= 0)
            isolated.update(n + len(classes) * step for step in steps)
        period = lcm(period, len(classes))
        periodic_from = max(periodic_from, regular_from)
    periodic_from = max([periodic_from, *(n + 1 for n in isolated)])
    return Gaps(tuple(sorted(isolated)), tuple(sorted(recurring)), period, periodic_from)


def domain(divisors: Sequence[CFiniteSequence], first: int) -> CFiniteSequence:
    """Return the sequence that is 0 where one of the divisors is, and 1 elsewhere."""
    gaps = gaps_from(divisors, first)
    is_periodic = all(each.valid_from is None and each.period is not None for each in divisors)
    return CFiniteSequence(
        annihilators.of_period(gaps.period),
        lambda n: mpz(all(divisor.term(n) != 0 for divisor in divisors)),
        start=first,
        valid_from=None if is_periodic else gaps.periodic_from,
    )


def without_fillers(sequence: CFiniteSequence) -> CFiniteSequence:
    """Return the same sequence with no divisors, by letting its rule start after its last gap.

    At a gap, `term` then raises where it gave a filler. An operation that mixes terms from several
    indices needs that, or it would take a filler for a value.
    """
    if not sequence.divisors:
        return sequence
    gaps = gaps_from(sequence.divisors, sequence.start)
    if gaps.recurring:
        raise FormulaError("has terms that divide by zero again and again")

    def term(n: int) -> Scalar:
        if not sequence.is_defined(n):
            raise UndefinedError(f"its term at {mpz(n)} divides by zero")
        return sequence.term(n)

    valid_from = latest(sequence.valid_from, gaps.periodic_from)
    return CFiniteSequence(sequence.annihilator, term, start=sequence.start, valid_from=valid_from)
