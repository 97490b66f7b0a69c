"""Infinite sums: exactly for a C-finite sequence, and with a bound on the tail for a quotient."""

from itertools import accumulate

from flint import arb, ctx
from gmpy2 import mpq, mpz

from kappa_tui.engine.algebra.algebraic import Scalar
from kappa_tui.engine.algebra.cfinite import CFiniteSequence
from kappa_tui.engine.algebra.convergence.leading_terms import PRECISION, Expansion
from kappa_tui.engine.algebra.gaps import without_fillers
from kappa_tui.engine.algebra.quotients import SequenceQuotient
from kappa_tui.engine.basics.errors import FormulaError
from kappa_tui.engine.basics.numbers import from_polynomial
from kappa_tui.engine.basics.work_budget import STEP, spend
from kappa_tui.engine.sequences.roots import RootLocation


class DivergentSumError(FormulaError):
    """An infinite sum that has no value."""

    def __str__(self) -> str:
        return "diverges: its terms do not tend to 0"


def tails(body: CFiniteSequence) -> CFiniteSequence:
    """Return T(m) = Σ body(k) over k ≥ m, or raise `DivergentSumError`.

    If every characteristic root that takes part is inside the unit circle, the terms fall
    geometrically. Otherwise they do not tend to 0, by the lemma in `limits`.

    A convergent sum is its generating function P/Q at 1. P is Q times the first r terms, cut off
    below the order r, so P(1) = Σ body(m + i)·(q₀ + … + q_{r−1−i}). That makes T a combination of
    shifts of the body, with the same rule. Q(1) is not 0: the root 1 is rational, so the shortest
    rule has it only if it takes part.
    """
    body = without_fillers(body)
    expansion = Expansion(body, body.regular_from)
    large = (root for root in expansion.roots if root.place is not RootLocation.OUTSIDE)
    if any(expansion.term_of(root) is not None for root in large):  # These roots are the 1/λ.
        raise DivergentSumError
    *weights, at_one = accumulate(from_polynomial(body.minimal_annihilator))

    def term(m: int) -> Scalar:
        regular = m if body.valid_from is None else max(m, body.valid_from)
        spend(STEP * (regular - m + len(weights)))
        early = (body.term(k) for k in range(m, regular))
        late = (
            body.term(regular + i) * (mpq(weight) / at_one)
            for i, weight in enumerate(reversed(weights))
        )
        return sum((*early, *late), mpz(0))

    return CFiniteSequence(
        body.minimal_annihilator, term, start=body.start, valid_from=body.valid_from
    )


def tail_bound(body: SequenceQuotient, first: int) -> arb | None:
    """Bound Σ |body(k)| over k ≥ `first`, and so prove that it converges. None says no bound.

    Let A(first + j) = Σ c·λʲ and B(first + j) = Σ e·μʲ have simple roots, and let μ₀ be larger than
    every other μ and every λ. Then |B| ≥ |μ₀|ʲ·(|e₀| − Σ |e|), with the sum over the others. If
    that is positive, the geometric series give Σ |c|/(1 − |λ/μ₀|) over it. Any inner divisor is
    kept from 0 in the same way.
    """
    if body.denominator is None:
        return None
    if any(part.divisors or part.regular_from > first for part in body.parts):
        return None
    expansions = [Expansion(part, first) for part in body.parts]
    if any(root.multiplicity > 1 for each in expansions for root in each.roots):
        return None
    top, *divisors = (_sizes(each) for each in expansions)
    with ctx.workprec(PRECISION):
        margins = []
        for sizes in divisors:
            if not sizes or not all(base < sizes[0][1] for _, base in sizes[1:]):
                return None
            margins.append(sizes[0][0] - sum((weight for weight, _ in sizes[1:]), arb(0)))
        largest = divisors[0][0][1]
        if not all(margin > 0 for margin in margins) or not all(base < largest for _, base in top):
            return None
        return sum((weight / (1 - base / largest) for weight, base in top), arb(0)) / margins[0]


def _sizes(expansion: Expansion) -> list[tuple[arb, arb]]:
    """Enclose |c| and |λ| for each root that takes part, with about the largest λ first."""
    terms = [term for term in map(expansion.term_of, expansion.roots) if term is not None]
    with ctx.workprec(PRECISION):
        return [(abs(term.coefficient()), abs(term.base())) for term in terms]
