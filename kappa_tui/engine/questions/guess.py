"""The shortest linear rule that fits some terms, with the evidence for it.

The Berlekamp–Massey algorithm gives the shortest fit modulo a prime. For exact terms, the fits
modulo several primes are combined by the Chinese remainder theorem, and rational reconstruction
recovers the weights. The rule is then checked exactly on every term.

A fit has a length L, and can end in zero weights. Its order N is the lag of the last weight that is
not zero, and the first L − N terms are then an irregular start. Almost any 2L terms have a fit of
length L, so only further terms are evidence. Even so, a guess says nothing of terms not given.

The notation is set out in `sequences/__init__.py`.
"""

import random
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import islice

from flint import fmpz_mod_poly_ctx
from gmpy2 import invert, is_prime, isqrt, mpq, mpz, next_prime

from kappa_tui.engine.basics.errors import KappaError, LimitError, NoRuleError
from kappa_tui.engine.basics.limits import MAX_INDEX, MAX_MODULAR_ORDER, MAX_ORDER
from kappa_tui.engine.basics.numbers import Number, exact
from kappa_tui.engine.basics.progress import report
from kappa_tui.engine.sequences.definitions import Definition, defined
from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.engine.sequences.residues import residue
from kappa_tui.engine.sequences.starts import Irregular

SPARE_TERMS = 2
"""The terms beyond 2N that a rule must give, to count as confirmed.

One is too few: the primes 2, 3, 5, 7, 11, 13, 17 obey a rule of order 3 by accident.
"""
_MAX_PRIMES = 2048
"""The most primes that are combined: enough for a numerator or denominator of 18,000 digits."""
_BLOCK = 4096
"""The most terms that are checked at a time, apart from those that the rule looks back on."""

Values = Sequence[int | Number]
"""Consecutive terms of a sequence."""


@dataclass(frozen=True)
class Guess:
    """A rule that gives all the terms that were read, apart from an irregular start."""

    recurrence: Recurrence
    confirmed_by: int
    """The terms that obey the rule, beyond the 2N that it takes to find one of order N."""
    head: tuple[Number, ...] = ()
    """The irregular terms before the rule starts."""
    modulus: int | None = None
    """With this prime, the rule, its initial values and the head are all residues."""

    @property
    def next_index(self) -> int:
        """The index after the given terms: 2N of them fixed the rule, and the rest confirmed it."""
        sequence = self.recurrence
        return min(sequence.offset + 2 * sequence.order + self.confirmed_by, MAX_INDEX)

    @property
    def definition(self) -> Definition:
        """The sequence with every term that was read, irregular or not."""
        return defined(Irregular(self.recurrence, self.head) if self.head else self.recurrence)

    @property
    def skipped(self) -> int:
        """The number of irregular first terms."""
        return len(self.head)


def guess(terms: Values, offset: int = 0, modulus: int | None = None) -> Guess:
    """Return the shortest rule that `terms` confirm, or raise NoRuleError.

    The first term has the index `offset`. With a prime `modulus`, the rule is one for the residues.

    >>> guessed = guess([7, 1, 1, 2, 3, 5, 8, 13])
    >>> guessed.recurrence == Recurrence([1, 1], [1, 1], 1), guessed.confirmed_by, guessed.head
    (True, 3, (mpz(7),))
    >>> guess([3, 4, 6, 10, 18, 34], modulus=101).recurrence.coefficients
    (mpz(3), mpz(99))
    """
    check_prime(modulus)
    report("looking for a rule", 0)
    if modulus is None:
        return _guess(terms, offset, None, MAX_ORDER)
    if len(terms) > 2 * (2 * MAX_ORDER + SPARE_TERMS):
        with suppress(NoRuleError):  # A short rule is found far sooner.
            return _guess(terms, offset, modulus, MAX_ORDER)
    return _guess(terms, offset, modulus, MAX_MODULAR_ORDER)


def _guess(terms: Values, offset: int, modulus: int | None, limit: int) -> Guess:
    """Do the work of `guess`, for a rule whose order is at most `limit`."""
    # An irregular start is at most half of the terms. So in a long list, the last `enough` terms
    # are all regular, and they show any rule whose order is within the limit.
    enough = 2 * limit + SPARE_TERMS
    sample = terms[-enough:] if len(terms) > 2 * enough else terms
    try:
        if modulus is None:
            rule = exact_rule(sample, partial(_check_evidence, len(sample)))
        else:
            rule = _prime_rule(sample, modulus)
        order = order_of(rule)
        length = len(rule) if sample is terms else holds_from(terms, rule[:order], modulus)
        _check_evidence(len(terms), length, order, limit)
    except NoRuleError:
        if sample is terms:
            raise
        raise NoRuleError(f"no linear rule of order {limit:,} or less is confirmed") from None
    skipped = length - order
    coefficients = rule[:order] or [1]  # Terms that end in zeros: 0 repeats itself.
    start = [exact(term) for term in terms[: skipped + len(coefficients)]]
    if modulus is not None:
        start = [residue(term, modulus) for term in start]
    recurrence = Recurrence(coefficients, start[skipped:], offset + skipped)
    spare = len(terms) - skipped - 2 * recurrence.order
    return Guess(recurrence, spare, tuple(start[:skipped]), modulus)


def check_prime(modulus: int | None) -> None:
    """Raise if there is a modulus and it is not prime."""
    if modulus is not None and not is_prime(modulus):
        raise KappaError("the modulus is not prime: finding a rule divides, so it needs a prime")


def _prime_rule(terms: Values, prime: int) -> list[mpz]:
    """Return the shortest fit modulo `prime`, or raise if the terms do not confirm it."""
    rule = rule_modulo(terms, prime)
    if not _is_confirmed(len(terms), len(rule), order_of(rule)):
        given = "1 term is" if len(terms) == 1 else f"{len(terms):,} terms are"
        reason = (
            f"the shortest fit has order {len(rule):,}, counting any irregular start, "
            f"and {given} too few to confirm it"
        )
        raise _shortfall(reason, len(terms), len(rule), order_of(rule), MAX_MODULAR_ORDER)
    return rule


def exact_rule(terms: Values, check: Callable[[int, int], None] | None = None) -> list[Number]:
    """Return the shortest fit over the rationals.

    `check` gets the fit's length and order before its weights are recovered, and may raise.
    """
    length, residues, modulus, primes = -1, list[mpz](), mpz(1), 0
    for prime in islice(random_primes(terms), _MAX_PRIMES):
        report("looking for a rule", 0)
        rule = rule_modulo(terms, prime)
        # A prime can make a factor of the rule cancel, so the longest fit is the true one.
        if len(rule) > length:
            length, residues, modulus, primes = len(rule), [mpz(0)] * len(rule), mpz(1), 0
        if len(rule) < length:
            continue
        if check is not None:
            check(length, order_of(rule))
        step = invert(modulus, prime)
        residues = [
            old + modulus * ((new - old) * step % prime)
            for old, new in zip(residues, rule, strict=True)
        ]
        modulus, primes = modulus * prime, primes + 1
        if primes.bit_count() == 1:  # Try to recover the weights after 1, 2, 4, … primes.
            candidate = [_fraction(value, modulus) for value in residues]
            if holds_from(terms, candidate) == length:
                return candidate
    raise LimitError("a rule seems to fit, but its coefficients are too long to recover")


def random_primes(terms: Values) -> Iterator[int]:
    """Yield consecutive primes that divide no term's denominator, from a random start above 2^61.

    Modulo a prime that divides a denominator of the rule itself, the shortest fit can be too long.
    The terms do not show which primes those are, but a random one is almost surely not among them.
    """
    prime = 2**61 + random.SystemRandom().getrandbits(60)
    while True:
        prime = int(next_prime(prime))
        if all(term.denominator % prime for term in terms):
            yield prime


def _residues(terms: Values, prime: int) -> list[int]:
    return [int(term % prime if term.denominator == 1 else residue(term, prime)) for term in terms]


def rule_modulo(terms: Values, prime: int) -> list[mpz]:
    """Return A_1 … A_L. Each irregular first term shows as a zero at the end."""
    polynomial = fmpz_mod_poly_ctx(prime).minpoly(_residues(terms, prime))
    return [mpz(int(-c)) for c in reversed(polynomial.coeffs()[:-1])]


def order_of(rule: Sequence[Number]) -> int:
    """Return the place, counted from 1, of the last entry that is not zero, or else 0."""
    return max((u for u, weight in enumerate(rule, 1) if weight), default=0)


def terms_to_confirm(length: int, order: int) -> int:
    """Count the terms that make a fit the only one of its length, and that confirm it.

    An irregular start needs one more spare term, since the freedom to skip terms makes an
    accidental fit likelier.
    """
    skipped = length - order
    spare = SPARE_TERMS + 1 if skipped else SPARE_TERMS
    return max(2 * length, skipped + 2 * max(order, 1) + spare)


def _is_confirmed(count: int, length: int, order: int) -> bool:
    return count >= terms_to_confirm(length, order)


def _shortfall(reason: str, count: int, length: int, order: int, limit: int) -> NoRuleError:
    """Return an error that adds how many more terms the shortest fit needs, if any would do."""
    if count < 2 * length:  # Many rules fit, so the zeros of this one show no irregular start.
        order = length
    if order > limit:
        return NoRuleError(reason)
    rule = f"a rule of order {max(order, 1):,}"
    if order < length:
        rule += " with an irregular start"
    missing = terms_to_confirm(length, order) - count
    terms = "term" if missing == 1 else "terms"
    return NoRuleError(f"{reason}: {rule} needs {missing:,} more {terms}")


def _check_evidence(count: int, length: int, order: int, limit: int = MAX_ORDER) -> None:
    """Raise unless `count` terms confirm a fit of this length and order, within the limit."""
    if not _is_confirmed(count, length, order):
        reason = "too few terms"
        if (longest := (count - SPARE_TERMS) // 2) >= 1:
            reason = (
                f"no linear rule of order {longest:,} or less is confirmed, and {count:,} terms "
                "are too few to confirm a longer one"
            )
        raise _shortfall(reason, count, length, order, limit)
    if order > limit:
        raise LimitError(f"a rule of order {order:,} seems to fit, but N is at most {limit:,}")


def _fraction(value: mpz, modulus: mpz) -> Number:
    """Return a short fraction with this residue, by rational reconstruction.

    Euclid's algorithm is stopped at the first remainder that is at most √(modulus/2).
    """
    bound = isqrt(modulus // 2)
    previous, current, before, factor = modulus, value, mpz(0), mpz(1)
    while current > bound:
        quotient, rest = divmod(previous, current)
        previous, current, before, factor = current, rest, factor, before - quotient * factor
    return exact(mpq(current, factor))


def holds_from(terms: Values, rule: Sequence[Number], prime: int | None = None) -> int:
    """Return the position after the last term that the rule does not give."""
    reach, stop, size = len(rule), len(terms), 1
    while stop > reach:
        report("checking every term", 1 - stop / len(terms))
        start = max(stop - size, reach)
        block = terms[start - reach : stop]
        errors = _errors(block, rule) if prime is None else _errors_modulo(block, rule, prime)
        if any(errors):
            return start + order_of(errors)
        # Blocks start small, because a wrong rule nearly always fails at once.
        stop, size = start, min(8 * size, _BLOCK if prime is None else _BLOCK + reach)
    return reach


def _errors(block: Values, rule: Sequence[Number]) -> Values:
    """Return each term of `block` from the place len(rule) on, minus what the rule gives for it."""
    errors = block[len(rule) :]
    for u, weight in enumerate(rule, 1):
        if weight:
            earlier = block[len(rule) - u : -u]
            errors = [error - weight * term for error, term in zip(errors, earlier, strict=True)]
    return errors


def _errors_modulo(block: Values, rule: Sequence[Number], prime: int) -> Values:
    """Return `_errors` modulo `prime`, by one polynomial product, which suits a dense rule."""
    ring = fmpz_mod_poly_ctx(prime)
    product = ring([*_residues(block, prime)]) * ring([1, *(-int(weight) for weight in rule)])
    return [int(c) for c in product.truncate(len(block)).right_shift(len(rule)).coeffs()]
