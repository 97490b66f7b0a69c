"""A sequence split into simpler summands, so that a term costs only what it depends on.

A sequence is degenerate if two of its characteristic roots have a ratio that is a root of unity.
Their terms can then cancel at regular intervals, as in 2^n + (−2)^n, and neither an estimate nor a
ball can tell a zero from a huge number there. If the root of unity has the order k, the two roots
merge in each k-section b_q = a_{qk+j}, and reducing b to lowest terms removes whatever cancels.

A sequence in lowest terms is split by the first of these steps that applies, and so are its parts:

1. If every lag is a multiple of some k > 1, take the k-sections.
2. Split off the partial fractions over cyclotomic factors of Q. They make a quasi-polynomial.
3. If the sequence is degenerate, take the k-sections. Only low orders are searched for this.
4. Split off the partial fraction over a factor of Q that is a polynomial in x^p.

Every step is an exact identity. So a step that is missed or needless changes no value. What is left
at the end are the summands: each is a Quasipolynomial, or a Section that splits no further.
Splitting takes time of its own, so callers use it only for a far term, as `is_far` defines that.

The notation and "the paper" are introduced in `sequences/__init__.py`.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property, lru_cache
from itertools import count
from math import gcd
from typing import TypeAlias

from flint import fmpq_poly, fmpz, fmpz_poly, nmod_poly
from gmpy2 import is_prime, mpz

from kappa_tui.engine.basics.numbers import (
    Number,
    common_denominator,
    from_flint,
    from_polynomial,
    to_polynomial,
)
from kappa_tui.engine.sequences.annihilators import of_multisection, rule_coefficients
from kappa_tui.engine.sequences.cyclotomic import (
    ORDER_PER_DEGREE,
    Quasipolynomial,
    cyclotomic_factors,
)
from kappa_tui.engine.sequences.forms import lowest_terms
from kappa_tui.engine.sequences.generating import DENSE_TERMS, denominator, expansion, numerator
from kappa_tui.engine.sequences.partial_fractions import partial_numerator
from kappa_tui.engine.sequences.recurrence import Recurrence, is_lagged, lags

MAX_DEGENERACY_DEGREE = 32
"""Up to this order, the roots are searched for a ratio that is a root of unity."""
_FAR_MULTIPLE = 16
"""Under a sparse rule, a term is far if it is over this many times N from the offset."""

Summand: TypeAlias = "Quasipolynomial | Section"
"""A sequence that is split no further."""


def is_far(recurrence: Recurrence, n: int) -> bool:
    """Tell whether a_n is far enough from the offset for splitting the sequence to save time.

    A rule is sparse if at most DENSE_TERMS of its weights are not zero. Any other rule is slower to
    work with, so splitting it pays sooner: from a distance of 2N.
    """
    multiple = _FAR_MULTIPLE if len(lags(recurrence)) <= DENSE_TERMS else 2
    return abs(n - recurrence.offset) > multiple * recurrence.order


def summands_at(recurrence: Recurrence, n: int) -> list[tuple[Summand, int]]:
    """Return pairs (summand, index). The terms summand[index] add up to a_n.

    >>> [len(summands_at(Recurrence([0, 4], [2, 0]), n)) for n in (100, 101)]
    [1, 0]
    """
    return list(section_of(recurrence).summands_at(n))


@lru_cache(maxsize=16)
def section_of(recurrence: Recurrence) -> Section:
    """Return the entire sequence as a Section. It is cached, so that it is split only once."""
    return Section(recurrence)


class Section:
    """A sequence in lowest terms, and its splitting, which is worked out as far as it is needed.

    The whole sequence is its own 1-section. Sections and summands that are made from it start at 0.
    """

    def __init__(self, recurrence: Recurrence) -> None:
        self.recurrence = lowest_terms(recurrence)
        self._is_zero = not any(recurrence.alpha)
        self._spacing = gcd(*(u for u, _ in lags(self.recurrence)))
        """The greatest k that divides every lag."""
        self._phases: dict[int, Section] = {}
        """The k-sections that have been needed so far, by their residue modulo k."""

    def summands_at(self, n: int) -> Iterator[tuple[Summand, int]]:
        """Yield pairs (summand, index). The terms summand[index] add up to term n."""
        distance = n - self.recurrence.offset
        if isinstance(splitting := self._splitting, int):
            position, phase = divmod(distance, splitting)
            if phase not in self._phases:
                rule, start = self._multisection
                self._phases[phase] = Section(Recurrence(rule, start[phase::splitting]))
            yield from self._phases[phase].summands_at(position)
            return
        for part in splitting:
            if isinstance(part, Section) and part is not self:
                yield from part.summands_at(distance)
            elif part is self:
                yield part, n
            else:
                yield part, distance

    def rows(self, first: int, count: int) -> dict[Summand, tuple[int, list[int]]]:
        """Return the summands of `count` consecutive terms, the first of which is row 0.

        Each summand maps to an index and a list of rows. Its consecutive terms from that index on
        are to be added to those rows. They are consecutive because a k-section is met at every k-th
        row, one index further each time.
        """
        uses: dict[Summand, tuple[int, list[int]]] = {}
        for row in range(count):
            for summand, index in self.summands_at(first + row):
                uses.setdefault(summand, (index, []))[1].append(row)
        return uses

    @property
    def denominator(self) -> mpz:
        """A common denominator of the terms from the offset on, if the weights are integers."""
        return common_denominator(self.recurrence.alpha)

    @cached_property
    def _splitting(self) -> int | list[Summand]:
        """The k for which to take k-sections, or else the sequences whose sum this one is."""
        if self._is_zero:
            return []
        if self._spacing > 1:
            return self._spacing
        # The paper's rule is not split. A factor of it would be dense, and so slower.
        if is_lagged(self.recurrence):
            return [self]
        return (
            self._split_off_cyclotomic()
            or degeneracy_order(self._annihilator)
            or self._split_off_spaced()
            or [self]
        )

    @cached_property
    def _numerator(self) -> fmpq_poly:
        return to_polynomial(numerator(self.recurrence))

    @cached_property
    def _annihilator(self) -> fmpq_poly:
        return to_polynomial(denominator(self.recurrence))

    @cached_property
    def _multisection(self) -> tuple[tuple[Number, ...], tuple[Number, ...]]:
        """The rule that all the k-sections obey, and their initial values, interleaved."""
        sequence, stride = self.recurrence, self._splitting
        assert isinstance(stride, int)
        # If k divides every lag, the rule itself stays within one residue class.
        if stride == self._spacing:
            return sequence.coefficients[stride - 1 :: stride], sequence.alpha
        rule = rule_coefficients(of_multisection(self._annihilator, stride))
        length = stride * len(rule)
        return rule, _terms(expansion(self._numerator, self._annihilator, length), length)

    def _is_cheap_rule(self, rest: fmpq_poly) -> bool:
        """Tell whether a factor of Q has a low enough degree, or few enough terms, to be a rule.

        Taking a small factor out of a sparse rule of high order could leave a dense rule, which is
        slower. So the factor may have at most twice as many terms as the rule has weights.
        """
        terms = len([c for c in rest.coeffs() if c])
        return rest.degree() <= MAX_DEGENERACY_DEGREE or terms <= 2 * len(lags(self.recurrence))

    def _minus(self, start: fmpq_poly, bottom: fmpq_poly) -> Section:
        """Return this sequence minus one whose first terms are the series `start`.

        `bottom` has to annihilate the difference.
        """
        return _from_series(to_polynomial(self.recurrence.alpha) - start, bottom)

    def _split_off_cyclotomic(self) -> list[Summand]:
        """Split off the quasi-polynomial part. Returns no summands if that does not apply."""
        orders, rest = cyclotomic_factors(denominator(self.recurrence))
        if not orders or not self._is_cheap_rule(rest):
            return []
        part = Quasipolynomial(self._numerator, self._annihilator, orders)
        return [part, self._minus(part.start(rest.degree()), rest)] if rest.degree() else [part]

    def _split_off_spaced(self) -> list[Summand]:
        """Split at a factor of Q in x^p. Returns no summands if that does not apply."""
        for factor in _spaced_factors(self._annihilator):
            small, large = sorted((factor, self._annihilator // factor), key=fmpq_poly.degree)
            if small.gcd(large).degree() == 0 and all(map(self._is_cheap_rule, (small, large))):
                start = expansion(
                    partial_numerator(self._numerator, self._annihilator, small),
                    small,
                    large.degree(),
                )
                return [_from_series(start, small), self._minus(start, large)]
        return []


def _terms(series: fmpq_poly, length: int) -> tuple[Number, ...]:
    return tuple(from_flint(series[k]) for k in range(length))


def _from_series(start: fmpq_poly, bottom: fmpq_poly) -> Section:
    """Return the sequence with the annihilator `bottom` whose series begins as `start` does."""
    rule = from_polynomial(-bottom / bottom[0])[1:]
    return Section(Recurrence(rule, _terms(start, len(rule))))


def _spaced_factors(bottom: fmpq_poly) -> Iterator[fmpq_poly]:
    """Yield, for each prime p, the largest factor of `bottom` of the form f(x^p), if any.

    Write bottom = Σ x^j·B_j(x^p) over j < p. Then f(x^p) divides it exactly when f divides each
    B_j.
    """
    coefficients = bottom.numer().coeffs()
    for prime in filter(is_prime, range(2, len(coefficients))):
        shared = fmpz_poly()
        for phase in range(prime):
            if (shared := shared.gcd(fmpz_poly(coefficients[phase::prime]))).degree() == 0:
                break
        else:
            yield fmpq_poly(shared.inflate(prime))


def degeneracy_order(bottom: fmpq_poly) -> int | None:
    """Return the least order k of a root of unity that is a ratio of two roots of `bottom`.

    Let S be the squarefree part of `bottom`, and let ζ have the order k. Then S(x) and S(ζx) share
    a root. Their gcd is taken modulo a prime p ≡ 1 (mod k), where ζ is an integer, so a k may be
    returned in error. That only causes a needless split.

    The search is limited to a degree of at most MAX_DEGENERACY_DEGREE, and to k up to
    ORDER_PER_DEGREE times the degree of S, which covers every ζ whose degree is at most that of S.
    None says that the search met no such k.
    """
    if not 1 < bottom.degree() <= MAX_DEGENERACY_DEGREE:
        return None
    squarefree = (bottom // bottom.gcd(bottom.derivative())).numer().coeffs()
    for k in range(2, ORDER_PER_DEGREE * (len(squarefree) - 1) + 1):
        prime, zeta = _root_of_unity(k)
        plain = nmod_poly(squarefree, prime)
        rotated = nmod_poly([c * pow(zeta, j, prime) for j, c in enumerate(squarefree)], prime)
        if plain[0] and plain.gcd(rotated).degree() > 0:
            return k
    return None


@lru_cache(maxsize=256)
def _root_of_unity(k: int) -> tuple[int, int]:
    """Return a large prime, and a number of order k modulo it."""
    prime = next(filter(is_prime, count(2**60 // k * k + 1, k)))
    maximal_divisors = [k // int(factor) for factor, _ in fmpz(k).factor()]
    # By Fermat's theorem, z = base^((p−1)/k) has z^k = 1. Its order is exactly k unless z^(k/q) = 1
    # for some prime factor q of k.
    candidates = (pow(base, prime // k, prime) for base in count(2))
    return prime, next(
        z for z in candidates if all(pow(z, j, prime) != 1 for j in maximal_divisors)
    )
