"""Proofs of identities between C-finite sequences, by comparing finitely many terms.

The difference of the two sides obeys a linear rule of some order B, from some index on. There, B
terms in a row fix all the later ones. So if B terms in a row are 0, the sides agree for ever, and
the terms before them are compared one by one. This is the C-finite ansatz of Doron Zeilberger.

The B terms are called the window. Every one of them is compared, so the two sequences must exist
at each. So both sides are first multiplied by any denominators, and where a side is undefined, both
may be counted as 0.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import islice
from math import prod

from flint import fmpq_poly
from gmpy2 import gcd, mpz

from kappa_tui.engine.algebra.algebraic import Algebraic, Scalar, rational
from kappa_tui.engine.algebra.cfinite import CFiniteSequence, latest
from kappa_tui.engine.algebra.closure import product, subtract
from kappa_tui.engine.algebra.gaps import domain
from kappa_tui.engine.algebra.quotients import SequenceQuotient
from kappa_tui.engine.algebra.residues import has_residues, residue_states
from kappa_tui.engine.basics.errors import FormulaError, KappaError
from kappa_tui.engine.basics.work_budget import BudgetExceededError
from kappa_tui.engine.questions.proving.identity_results import (
    Clearing,
    Comparison,
    IdentityResult,
    Proof,
)
from kappa_tui.engine.questions.proving.shown_values import shown_value
from kappa_tui.engine.questions.proving.verdicts import IndexRange, ShownValue
from kappa_tui.engine.sequences import annihilators
from kappa_tui.engine.sequences.residues import residue

Sides = tuple[SequenceQuotient, SequenceQuotient]

_SHOWN_ROWS = 200
_TRIED = 1_000
"""How many more indices are tried one by one, where no argument says how far to look."""
_TRIED_PAST_WINDOW = 100
"""How far past the window a congruence between quotients is tried, if its range is long."""
_MAX_RESIDUE_PRODUCTS = 10**6
"""How many multiplications are spent on waiting for a difference to become 0 modulo M."""
_MAX_CYCLE_PRODUCTS = 10**5
"""How many multiplications are spent on waiting for the residues of a quotient to repeat."""


@dataclass(frozen=True)
class Identity:
    """That two sides are equal, or congruent, at each n of a range at which both are defined.

    Two numbers are congruent if their difference is a multiple of the modulus.
    """

    sides: Sides
    indices: IndexRange
    modulus: int | None = None

    @property
    def divides(self) -> bool:
        """Whether a side is a quotient."""
        return any(side.divisors for side in self.sides)

    @property
    def needs_inverses(self) -> bool:
        """Whether it is a congruence with a quotient in it."""
        return self.divides and self.modulus is not None

    def is_defined(self, n: int) -> bool:
        """Tell whether n is in the range, and both sides have a value there."""
        return n in self.indices and all(side.is_defined(n) for side in self.sides)

    def is_provable(self, n: int) -> bool:
        """Tell whether the claim at n follows from the same claim with its denominators cleared.

        Modulo M that needs their inverses: 4 ≡ 2 modulo 2, but 4/2 is not congruent to 2/2.
        """
        if not self.is_defined(n):
            return False
        return all(self.is_unit(each.term(n)) for side in self.sides for each in side.divisors)

    def holds_at(self, n: int) -> bool | None:
        """Compare the values of the two sides at n. None says that there is nothing to compare."""
        if not self.is_defined(n):
            return None
        left, right = (side.value(n) for side in self.sides)
        difference = left + right * -1
        if self.needs_inverses:
            has_residue = self.is_unit(rational(difference).denominator)
            return self.is_zero(difference) if has_residue else None
        return self.is_zero(difference)

    def is_zero(self, value: Scalar) -> bool:
        """Tell whether a number is 0, or a multiple of the modulus."""
        if self.modulus is None:
            return bool(value == 0)
        return bool(residue(rational(value), self.modulus) == 0)

    def is_unit(self, value: Scalar) -> bool:
        """Tell whether a number other than 0 has an inverse, under the modulus if there is one."""
        if self.modulus is None:
            return True
        return bool(gcd(rational(value).numerator * rational(value).denominator, self.modulus) == 1)


def prove(claim: Identity) -> IdentityResult:
    """Prove or refute a claim whose range has a first index."""
    verdict = _decide(claim)
    if verdict is None:
        more = " and each divisor has an inverse" if claim.needs_inverses else ""
        raise KappaError(f"no n was found in this range at which both sides are defined{more}")
    return verdict


def prove_both_ways(claim: Identity, pivot: int, mirrored: Callable[[], Sides]) -> IdentityResult:
    """Prove or refute a claim whose range has no first index.

    It is judged from `pivot` upwards, if the range reaches that far. Unless that proof runs
    backwards too, it is then judged downwards, as a claim about m = −n. `mirrored` gives the two
    sides in terms of m.
    """

    def from_index(first: int) -> Identity:
        return replace(claim, indices=replace(claim.indices, first=first))

    upward = _decide(from_index(pivot))
    if upward is not None and upward.counterexample is not None:
        return upward
    if upward is not None and upward.proof is not None and upward.proof.runs_backwards:
        return replace(
            upward, indices=claim.indices, has_gaps=upward.has_gaps or upward.starts_late
        )
    excluded = frozenset(-n for n in claim.indices.excluded)
    try:
        downward = prove(Identity(mirrored(), IndexRange(1 - pivot, None, excluded), claim.modulus))
    except BudgetExceededError:
        raise
    except KappaError:
        return prove(from_index(_failure_below(claim, pivot)))
    if downward.counterexample is not None:
        return prove(from_index(-downward.counterexample.n))
    has_gaps = downward.has_gaps or downward.starts_late
    # A side may be a quotient in one direction only, as 1/min(n, 0) is.
    needs_inverses = downward.needs_inverses or claim.needs_inverses
    if upward is None:
        if claim.indices.last is None:
            return prove(from_index(pivot))  # It raises: nothing is known of the higher indices.
        skips_some = any(n in claim.indices for n in range(pivot, claim.indices.last + 1))
        leaves_untried = claim.needs_inverses and claim.indices.last >= pivot + _TRIED
        return replace(
            downward,
            indices=claim.indices,
            first_defined=-downward.first_defined,
            tried_to=-downward.first_defined,
            has_gaps=has_gaps or skips_some,
            needs_inverses=needs_inverses,
            is_partial=downward.is_partial or leaves_untried,
            holds_from=None,
            proof=None,
            downward=downward,
        )
    return replace(
        upward,
        indices=claim.indices,
        checked=upward.checked + downward.checked,
        has_gaps=has_gaps or upward.has_gaps or upward.starts_late,
        needs_inverses=needs_inverses,
        is_partial=upward.is_partial or downward.is_partial,
        downward=downward,
    )


def _failure_below(claim: Identity, pivot: int) -> int:
    """Return the highest n below `pivot` at which the claim fails, if trying some finds one."""
    for n in range(pivot - 1, pivot - _TRIED, -1):
        if claim.holds_at(n) is False:
            return n
    raise FormulaError(
        f"is undecided before n = {mpz(pivot)}, where no rule could be derived for it: "
        f"claim it for n >= {mpz(pivot)}"
    )


def _decide(claim: Identity) -> IdentityResult | None:
    """Return the verdict, or None if no index was found that a proof would speak of.

    With its denominators cleared and its common factors cancelled, a claim may fail only where it
    was undefined. That settles nothing, so a second attempt makes both sides 0 at each such n.
    """
    attempt = _Attempt(claim, zero_where_undefined=False)
    if not attempt.is_decisive:
        attempt = _Attempt(claim, zero_where_undefined=True)
    if not attempt.is_decisive and not attempt.failures:
        raise FormulaError("is undecided: a quotient is undefined at each n that would settle it")
    return attempt.verdict()


def _cannot_fail_without_inverse(claim: Identity, first: int) -> bool:
    """Try to show that from `first` on, a congruence fails at no n that its proof leaves out.

    Those are the n at which a divisor has no inverse. Write the difference of the sides as d/q. If
    d is 0 for good, the sides are equal. Otherwise the residues of d and of the divisors are
    followed until they repeat. At each n, either every divisor has to have an inverse, or a prime
    factor of the modulus has to divide q but not d: then d/q has no residue, and that n does not
    count. All the sequences have to obey their rules from `first` on.
    """
    left, right = claim.sides
    modulus = claim.modulus
    assert modulus is not None
    difference = subtract(left.numerator_over(right), right.numerator_over(left))
    denominators = [side.denominator for side in claim.sides if side.denominator is not None]
    sequences = [difference, *denominators, *left.inner_divisors, *right.inner_divisors]
    if latest(first, *(each.valid_from for each in sequences)) != first:
        return False
    if difference.minimal_annihilator.degree() == 0:
        return True
    rules = [annihilators.rule_coefficients(each.minimal_annihilator) for each in sequences]
    pairs = list(zip(sequences, rules, strict=True))
    if not all(rule and has_residues(each, rule, first, modulus) for each, rule in pairs):
        return False
    walk = zip(*(residue_states(each, rule, first, modulus) for each, rule in pairs), strict=False)
    seen = set()
    for state in islice(walk, _MAX_CYCLE_PRODUCTS // sum(map(len, rules))):
        if state in seen:
            return True
        seen.add(state)
        d, *divisors = (residues[0] for residues in state)
        shared = gcd(prod(divisors[: len(denominators)]), modulus)
        # A high power of d is a multiple of `shared` exactly if each prime of that divides d.
        lacks_residue = pow(d, modulus.bit_length(), shared) != 0
        if not lacks_residue and gcd(prod(divisors), modulus) != 1:
            return False
    return False


class _Attempt:
    """The comparison of both sides, from the first index of the claim to the end of one window.

    What is compared are the sides with their denominators cleared. `zero_where_undefined` also
    multiplies both by every divisor, so that they agree wherever the claim has no meaning.
    `failures` lists, in rising order, the n at which the claim itself was seen to fail.
    """

    def __init__(self, claim: Identity, *, zero_where_undefined: bool) -> None:
        assert claim.indices.first is not None
        self._claim = claim
        self._first = claim.indices.first
        self._clearing = Clearing.NONE
        if claim.divides:
            self._clearing = (
                Clearing.EVERY_DIVISOR if zero_where_undefined else Clearing.DENOMINATORS
            )
        parts = [part for side in claim.sides for part in side.parts]
        self._gap_divisors = [divisor for part in parts for divisor in part.divisors]
        # A cancelled factor, as in (n² − 1)/(n − 1), leaves a value at its zeros. Try that first.
        self._filled_with_zero = [
            each
            for each in self._gap_divisors
            if zero_where_undefined or not each.polynomial_degree
        ]
        self._left, self._right = self._cleared_sides()
        self._difference = subtract(self._left, self._right)
        self._annihilator = self._usable_annihilator()
        self._window = self._choose_window()
        last = claim.indices.last
        self._is_exhaustive = last is not None and last < self._window.stop - 1
        self._tried = range(self._first, self._window.stop)
        if last is not None and self._is_exhaustive:
            self._tried = range(self._first, last + 1)
        annihilators.check_bound(min(self._window.start, self._tried.stop) - self._first)
        self._compared = [n for n in self._tried if self._difference.has_term(n)]
        nonzero = [n for n in self._compared if not claim.is_zero(self._difference.term(n))]
        self.failures = [n for n in nonzero if claim.is_provable(n)]
        self._holds_in_the_end = self._is_exhaustive or not any(n in self._window for n in nonzero)
        self.is_decisive = self._holds_in_the_end or any(n in self._window for n in self.failures)
        """Whether it is known that the claim holds in the end, or that it fails for ever."""
        self._is_partial = False
        self._tried_to = self._tried.stop - 1
        if claim.needs_inverses:
            self._try_exact_values()

    def _try_exact_values(self) -> None:
        """Look for more failures of a congruence between quotients, by the values of its sides.

        The rule says nothing of an n at which a divisor has no inverse but cancels, as in
        F(6)/F(3) modulo 2. A failure that only this finds may be one of endlessly many.
        """
        stop, last = self._tried.stop + _TRIED_PAST_WINDOW, self._claim.indices.last
        if last is not None and last < self._tried.stop + _TRIED:
            stop = last + 1
        failures = [n for n in range(self._first, stop) if self._claim.holds_at(n) is False]
        self._tried_to = stop - 1
        if failures != self.failures:
            self.failures = failures
            self._holds_in_the_end, self.is_decisive = False, True
        if not failures and self._holds_in_the_end and (last is None or last >= stop):
            self._is_partial = not _cannot_fail_without_inverse(self._claim, stop)

    def _cleared_sides(self) -> tuple[CFiniteSequence, CFiniteSequence]:
        left, right = self._claim.sides
        factors = []
        if self._clearing is Clearing.EVERY_DIVISOR:
            factors += [*left.divisors, *right.divisors]
        if self._filled_with_zero:
            factors.append(domain(self._filled_with_zero, self._first))
        return (
            product(left.numerator_over(right), *factors),
            product(right.numerator_over(left), *factors),
        )

    def _usable_annihilator(self) -> fmpq_poly:
        """Modulo M, a rule carries zeros forward only if its denominators have inverses."""
        modulus = self._claim.modulus
        if modulus is None or gcd(int(self._difference.annihilator.denom()), modulus) == 1:
            return self._difference.annihilator
        if gcd(int(self._difference.minimal_annihilator.denom()), modulus) == 1:
            return self._difference.minimal_annihilator
        raise FormulaError("has fractions in its terms that have no value modulo this number")

    def _choose_window(self) -> range:
        """Return B indices in a row at which the rule holds, and none of which is excluded."""
        length = max(self._annihilator.degree(), 1)
        valid_from, last = self._difference.valid_from, self._claim.indices.last
        start = self._first if valid_from is None else max(self._first, valid_from)
        if self._claim.modulus is not None and (last is None or last >= start + length):
            annihilators.check_bound(start - self._first)
            start += self._steps_to_zero(start, self._claim.modulus)
        for n in sorted(self._claim.indices.excluded):
            if start <= n < start + length:
                start = n + 1
        return range(start, start + length)

    def _steps_to_zero(self, start: int, modulus: int) -> int:
        """Return after how many terms the difference is 0 modulo M for good, or 0 if it never is.

        If the rule's last coefficient has an inverse, the rule runs backwards, and zeros later on
        would have been zeros from the start. If not, terms can die out, as 2^n does modulo 8. The
        states that die within k steps form a chain of subgroups of (Z/M)^B, and each is at least
        twice as large as the one before, until the chain stops. So B·log₂ M steps are enough.
        """
        coefficients = annihilators.rule_coefficients(self._annihilator)
        if not coefficients or gcd(coefficients[-1].numerator, modulus) == 1:
            return 0
        order = len(coefficients)
        most_steps = min(order * modulus.bit_length(), _MAX_RESIDUE_PRODUCTS // order)
        walk = islice(
            residue_states(self._difference, coefficients, start, modulus), most_steps + 1
        )
        return next((step for step, state in enumerate(walk) if not any(state)), 0)

    def verdict(self) -> IdentityResult | None:
        """Return what this comparison shows, or None if it speaks of no index near it."""
        claim = self._claim
        candidates = range(self._first, self._tried.stop + _TRIED)
        first_defined = next((n for n in candidates if claim.holds_at(n) is not None), None)
        if first_defined is None:
            return None
        holds_from = None
        if self._holds_in_the_end:
            holds_from = self.failures[-1] + 1 if self.failures else first_defined
            if not any(map(claim.is_provable, range(holds_from, candidates.stop))):
                holds_from = None  # A proof about no index at all would only mislead.
        if holds_from is None and not self.failures:
            return None
        later_indices = (n for n in self._tried if n > first_defined and n in claim.indices)
        may_have_gaps = claim.divides or bool(self._gap_divisors)
        return IdentityResult(
            indices=claim.indices,
            modulus=claim.modulus,
            first_defined=first_defined,
            has_gaps=may_have_gaps or not all(map(claim.is_defined, later_indices)),
            needs_inverses=claim.needs_inverses,
            is_partial=self._is_partial,
            rule=annihilators.rule_coefficients(self._annihilator),
            checked=len(self._compared),
            compared_to=self._tried.stop - 1,
            tried_to=self._tried_to,
            counterexample=self._as_claimed(self.failures[0]) if self.failures else None,
            holds_from=holds_from,
            proof=None if holds_from is None else self._proof(holds_from),
        )

    def _proof(self, holds_from: int) -> Proof:
        """Return the proof that the claim holds from `holds_from` on."""
        covered = [n for n in self._tried if n >= holds_from and self._claim.is_provable(n)]
        if self._is_exhaustive:
            rows = tuple(map(self._as_claimed, covered[:_SHOWN_ROWS]))
            return Proof(rows, len(covered), window_start=None)
        of_difference = (
            self._annihilator != self._difference.annihilator or not self._has_residues()
        )
        return Proof(
            tuple(islice(self._window_rows(of_difference), _SHOWN_ROWS)),
            len(self._window),
            window_start=self._window.start,
            earlier=sum(n < self._window.start for n in covered),
            clearing=self._clearing,
            cancels=any(each.polynomial_degree for each in self._gap_divisors),
            fills_gaps=bool(self._filled_with_zero),
            of_difference=of_difference,
            runs_backwards=self._difference.valid_from is None and self._claim.modulus is None,
        )

    def _has_residues(self) -> bool:
        """Tell whether each side by itself has a residue modulo M throughout the window."""
        if self._claim.modulus is None:
            return True
        values = [side.term(n) for side in (self._left, self._right) for n in self._window]
        return all(
            not isinstance(value, Algebraic) and gcd(value.denominator, self._claim.modulus) == 1
            for value in values
        )

    def _window_rows(self, of_difference: bool) -> Iterator[Comparison]:
        for n in self._window:
            left = self._difference.term(n) if of_difference else self._left.term(n)
            right = mpz(0) if of_difference else self._right.term(n)
            yield Comparison(n, self._shown(left), self._shown(right))

    def _as_claimed(self, n: int) -> Comparison:
        """Return the values of the two sides as they were written."""
        left, right = (self._shown(side.value(n)) for side in self._claim.sides)
        return Comparison(n, left, right)

    def _shown(self, value: Scalar) -> ShownValue:
        return shown_value(value, self._claim.modulus)
