"""Infinite sums: exactly for a C-finite sequence, and with a bound on the tail for a quotient."""

from itertools import accumulate

from flint import arb, ctx
from gmpy2 import mpq, mpz

from kappa_tui.engine.algebra.algebraic import Scalar
from kappa_tui.engine.algebra.cfinite import CFiniteSequence
from kappa_tui.engine.algebra.convergence.leading_terms import PRECISION, Asymptotics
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
    asymptotics = Asymptotics(body, body.regular_from)
    large = (root for root in asymptotics.roots if root.place is not RootLocation.OUTSIDE)
    if any(asymptotics.term_of(root) is not None for root in large):  # These roots are the 1/λ.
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

    Let the numerator be Σ c·λʲ at first + j, and let the denominator be at least m·|μ|ʲ in size.
    If every |λ| is below |μ|, the geometric series give the bound Σ |c|/(1 − |λ/μ|), over m.
    """
    if body.denominator is None:
        return None
    top = _sizes(body.numerator, first)
    below, *others = (lower_bound(divisor, first) for divisor in body.divisors)
    if top is None or below is None or any(each is None for each in others):
        return None
    margin, rate = below
    with ctx.workprec(PRECISION):
        if not all(base < rate for _, base in top):
            return None
        return sum((weight / (1 - base / rate) for weight, base in top), arb(0)) / margin


def lower_bound(sequence: CFiniteSequence, first: int) -> tuple[arb, arb] | None:
    """Return an m > 0 and a |μ| with |sequence(first + j)| ≥ m·|μ|ʲ for all j ≥ 0, if any is seen.

    If the terms are Σ e·μʲ, and one μ is the largest, then m is its |e| less all the other |e|.
    """
    if not (sizes := _sizes(sequence, first)):
        return None
    (weight, rate), *others = sizes
    with ctx.workprec(PRECISION):
        margin = weight - sum((each for each, _ in others), arb(0))
    return (margin, rate) if margin > 0 and all(base < rate for _, base in others) else None


def _sizes(sequence: CFiniteSequence, first: int) -> list[tuple[arb, arb]] | None:
    """Enclose each |c| and |λ| of Σ c·λʲ, with about the largest λ first.

    None says that the terms from `first` on are no such sum, as where a root repeats.
    """
    if sequence.divisors or sequence.regular_from > first:
        return None
    asymptotics = Asymptotics(sequence, first)
    if any(root.multiplicity > 1 for root in asymptotics.roots):
        return None
    terms = [term for term in map(asymptotics.term_of, asymptotics.roots) if term is not None]
    with ctx.workprec(PRECISION):
        return [(abs(term.coefficient()), abs(term.base())) for term in terms]
