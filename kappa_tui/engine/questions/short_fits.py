"""The rule with the fewest unknowns that fits some terms, whether or not they confirm it.

A fit may add a polynomial to the earlier terms: a_n = Σ A_u a_{n−u} + p(n). Its unknowns are its
weights, its initial values and the coefficients of p. So a_n = 3a_{n−1} + 1 has three, while the
same sequence needs four as a_n = 4a_{n−1} − 3a_{n−2}.

Taking differences k times removes a polynomial with k coefficients, and keeps the weights. So the
weights are the shortest fit to the k-th differences, and p is what they leave unexplained.

The notation is set out in `sequences/__init__.py`.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, pairwise

from gmpy2 import isqrt, mpq, mpz

from kappa_tui.engine.basics.limits import MAX_ORDER
from kappa_tui.engine.basics.numbers import Number, bit_size, exact, from_polynomial, to_polynomial
from kappa_tui.engine.questions.guess import (
    Guess,
    Values,
    exact_rule,
    holds_from,
    order_of,
    random_primes,
    rule_modulo,
    terms_to_confirm,
)
from kappa_tui.engine.sequences.residues import residue

_FEWEST_TERMS = 3
"""Fewer terms than this suggest no rule."""
_MOST_ADDED = 4
"""The most coefficients of an added polynomial, which is then a cubic."""
_ADDING_ORDER = 100
"""A polynomial is added only to a rule of at most this order. It would save little in a longer."""
_SMALL = 100
"""The largest coefficient of a fit that has no term to spare."""


@dataclass(frozen=True)
class Fit:
    """The sequence that begins with `start`, and goes on by a_n = Σ A_u a_{n−u} + p(n)."""

    weights: tuple[Number, ...]
    """A_1 … A_N. There are none if the terms are just the values of p."""
    added: tuple[Number, ...]
    """The coefficients of p, n⁰ first. The last is not zero."""
    start: tuple[Number, ...]
    """Any irregular terms, and then the N initial values."""
    offset: int
    """The index of the first term."""
    modulus: int | None = None
    """With this prime, the rule holds for residues. Its coefficients are the ones nearest to 0."""

    @property
    def is_irregular(self) -> bool:
        """Whether the first terms break the rule."""
        return len(self.start) > len(self.weights)

    @property
    def unknowns(self) -> int:
        """How many numbers were chosen to fit. An irregular term counts twice.

        That is for its value, and for the choice to excuse it from the rule.
        """
        irregular = len(self.start) - len(self.weights)
        return 2 * len(self.weights) + len(self.added) + 2 * irregular

    @property
    def confirmed_at(self) -> int:
        """The number of terms, in all, from which `guess` confirms this sequence.

        `guess` finds the minimal rule that adds nothing. The weights' polynomial m is minimal for
        the differences, and sends the sequence to p. The minimal polynomial of p is (x − 1)^k, for
        k coefficients. So that of the sequence is m·(x − 1)^k, which is longer than m by k.
        """
        k = len(self.added)
        return terms_to_confirm(len(self.start) + k, len(self.weights) + k)

    def next_terms(self, terms: Values, count: int) -> tuple[Number, ...]:
        """Return the `count` terms that follow `terms`, which are the first of the sequence."""
        values = list(terms)
        for place in range(len(terms), len(terms) + count):
            n = self.offset + place
            added = sum(value * n**degree for degree, value in enumerate(self.added))
            value = exact(_weighted_sum(self.weights, values, place) + added)
            values.append(value if self.modulus is None else residue(value, self.modulus))
        return tuple(map(exact, values[len(terms) :]))


def simplest_fit(terms: Values, offset: int = 0, modulus: int | None = None) -> Fit | None:
    """Return the fit with the fewest unknowns, or None if no fit is worth offering.

    Almost any terms have a fit with as many unknowns as there are terms. Such a fit is offered only
    if its start is regular and its coefficients are whole and small. Ties go to whole coefficients,
    then to a regular start, and then to small coefficients.

    >>> fit = simplest_fit([2, 7, 22, 67])
    >>> fit.weights, fit.added, fit.confirmed_at
    ((mpz(3),), (mpz(1),), 6)
    """
    if not _FEWEST_TERMS <= len(terms) <= 2 * MAX_ORDER + 1:
        return None
    values = [exact(term) if modulus is None else residue(exact(term), modulus) for term in terms]
    fits = []
    for size in range(_most_added(modulus) + 1):
        fit = _fit_adding(size, values, modulus)
        if fit and (fit.unknowns < len(terms) or (_is_small(fit) and not fit.is_irregular)):
            fits.append(fit)
    return _moved(min(fits, key=_complexity), offset) if fits else None


def shorter_form(guess: Guess) -> Fit | None:
    """Return a guessed rule with its factors x − 1 turned into an added polynomial, if it has any.

    >>> from kappa_tui.engine.questions.guess import guess
    >>> shorter_form(guess([0, 1, 4, 9, 16, 25, 36, 49])).added
    (mpz(0), mpz(0), mpz(1))
    """
    sequence, modulus = guess.recurrence, guess.modulus
    if sequence.order > _ADDING_ORDER or not any(sequence.alpha):
        return None
    denominator = [mpz(1), *(-weight for weight in sequence.coefficients)]
    size = 0
    while size < _most_added(modulus) and _reduced(sum(denominator), modulus) == 0:
        denominator = list(accumulate(denominator))[:-1]  # This divides by 1 − x.
        size += 1
    if size == 0:
        return None
    weights = [_reduced(-value, modulus) for value in denominator[1:]]
    return _moved(_with_added(weights, size, sequence.alpha, modulus), sequence.offset)


def _most_added(modulus: int | None) -> int:
    """Return the most coefficients of p. Finding k of them divides by (k − 1)!."""
    return _MOST_ADDED if modulus is None else min(_MOST_ADDED, modulus)


def _fit_adding(size: int, terms: Sequence[Number], modulus: int | None) -> Fit | None:
    """Return the shortest fit from n = 0 whose p has `size` coefficients, if the terms fix one."""
    if size > len(terms) or (size and len(terms) > 2 * _ADDING_ORDER):
        return None
    differences = list(terms)
    for _ in range(size):
        differences = [later - earlier for earlier, later in pairwise(differences)]
    prime = modulus or next(random_primes(differences))
    rule = [_reduced(weight, prime) for weight in rule_modulo(differences, prime)]
    if len(differences) < 2 * len(rule):  # Many rules of this length fit.
        return None
    # Small whole weights are their own residues. Others are slow to recover, so that is done only
    # for a fit that has a term to spare.
    if modulus is None and holds_from(differences, rule) > len(rule):
        if len(differences) == len(rule) + order_of(rule):
            return None
        rule = exact_rule(differences)
    fit = _with_added(rule, size, terms, modulus)
    return fit if len(fit.added) == size and fit.unknowns <= len(terms) else None


def _with_added(
    rule: Sequence[Number], size: int, terms: Sequence[Number], modulus: int | None
) -> Fit:
    """Return the fit from n = 0 that has this rule, and a p with up to `size` coefficients.

    p is interpolated by Lagrange's formula, from what the rule leaves of its first terms.
    """
    places = range(len(rule), len(rule) + size)
    total = to_polynomial([])
    for place in places:
        summand = to_polynomial([terms[place] - _weighted_sum(rule, terms, place)])
        for other in places:
            if other != place:
                summand *= to_polynomial([mpq(-other, place - other), mpq(1, place - other)])
        total += summand
    added = [_reduced(value, modulus) for value in from_polynomial(total)]
    weights, start = rule[: order_of(rule)], terms[: len(rule)]
    return Fit(tuple(weights), tuple(added[: order_of(added)]), tuple(start), 0, modulus)


def _moved(fit: Fit, offset: int) -> Fit:
    """Return a fit from n = 0 as one from n = `offset`."""
    shifted = to_polynomial(fit.added)(to_polynomial([mpz(-offset), mpz(1)]))
    added = tuple(_reduced(value, fit.modulus) for value in from_polynomial(shifted))
    return replace(fit, added=added, offset=offset)


def _weighted_sum(weights: Sequence[Number], terms: Values, place: int) -> Number:
    return sum((weight * terms[place - u] for u, weight in enumerate(weights, 1)), mpz(0))


def _reduced(value: Number, modulus: int | None) -> Number:
    """Return `value` or, with a modulus, its residue that is nearest to 0."""
    if modulus is None:
        return exact(value)
    rest = residue(value, modulus)
    return rest - modulus if 2 * rest > modulus else rest


def _is_small(fit: Fit) -> bool:
    """Tell whether every coefficient is whole and small. Modulo P, small is also at most √P."""
    bound = _SMALL if fit.modulus is None else min(_SMALL, isqrt(fit.modulus))
    return all(value.denominator == 1 and abs(value) <= bound for value in fit.weights + fit.added)


def _complexity(fit: Fit) -> tuple[int, bool, bool, int]:
    """Return a key by which the simplest fit comes first."""
    coefficients = fit.weights + fit.added
    has_fractions = any(value.denominator != 1 for value in coefficients)
    return fit.unknowns, has_fractions, fit.is_irregular, sum(map(bit_size, coefficients))
