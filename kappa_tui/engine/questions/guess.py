"""The shortest linear rule that fits some terms, with the evidence for it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from flint import fmpz_mod_poly_ctx
from gmpy2 import invert, isqrt, mpq, mpz, prev_prime

from kappa_tui.engine.basics.errors import LimitError, NoRuleError
from kappa_tui.engine.basics.limits import MAX_ORDER
from kappa_tui.engine.basics.numbers import Number, exact
from kappa_tui.engine.basics.progress import report
from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.engine.sequences.residues import residue

SPARE_TERMS = 2
"""One spare term confirms too much: seven primes in a row obey a rule of order 3."""
_MAX_PRIMES = 2048


@dataclass(frozen=True)
class Guess:
    recurrence: Recurrence
    confirmed_by: int
    """The terms that obey the rule, beyond the 2N that it takes to find one of order N."""
    skipped: int
    """The irregular terms before the rule starts."""


def guess(terms: Sequence[Number], offset: int = 0) -> Guess:
    """Find the rule modulo primes (Berlekamp–Massey), and then prove it on every term.

    >>> found = guess([mpz(term) for term in (7, 1, 1, 2, 3, 5, 8, 13)])
    >>> found.recurrence == Recurrence([1, 1], [1, 1], 1), found.confirmed_by, found.skipped
    (True, 3, 1)
    """
    length, residues, modulus, primes = -1, list[mpz](), mpz(1), 0
    for prime in islice(_primes(terms), _MAX_PRIMES):
        report("looking for a rule", 0)
        rule = _rule_modulo(terms, prime)
        # The rule can only look shorter modulo a prime than it is, so the longest is the true one.
        if len(rule) > length:
            length, residues, modulus, primes = len(rule), [mpz(0)] * len(rule), mpz(1), 0
        if len(rule) < length:
            continue
        _check_evidence(len(terms), length, _order(rule))
        step = invert(modulus, prime)
        residues = [
            old + modulus * ((new - old) * step % prime)
            for old, new in zip(residues, rule, strict=True)
        ]
        modulus, primes = modulus * prime, primes + 1
        if primes.bit_count() == 1 and _fits(
            terms, candidate := [_fraction(value, modulus) for value in residues]
        ):
            return _guess_from(terms, candidate, offset)
    raise LimitError("a rule seems to fit, but its coefficients are too long to recover")


def _primes(terms: Sequence[Number]) -> Iterator[int]:
    prime = 2**62
    while True:
        prime = int(prev_prime(prime))
        if all(term.denominator % prime for term in terms):
            yield prime


def _rule_modulo(terms: Sequence[Number], prime: int) -> list[mpz]:
    """Return A_1 … A_L. Each irregular first term shows as a zero at the end."""
    polynomial = fmpz_mod_poly_ctx(prime).minpoly([int(residue(term, prime)) for term in terms])
    return [mpz(int(-c)) for c in reversed(polynomial.coeffs()[:-1])]


def _order(rule: Sequence[Number]) -> int:
    return max((u for u, weight in enumerate(rule, 1) if weight), default=0)


def _check_evidence(count: int, length: int, order: int) -> None:
    """Raise unless the rule is the only one of its length, and spare terms confirm it."""
    skipped, order = length - order, max(order, 1)
    spare = count - skipped - 2 * order
    if count < 2 * length or spare < SPARE_TERMS + (skipped > 0):
        if (longest := (count - SPARE_TERMS) // 2) < 1:
            raise NoRuleError(f"too few terms: even a rule of order 1 needs {2 + SPARE_TERMS}")
        raise NoRuleError(
            f"no linear rule of order {longest:,} or less is confirmed, and {count:,} terms "
            "are too few to confirm a longer one"
        )
    if order > MAX_ORDER:
        raise LimitError(f"a rule of order {order:,} seems to fit, but N is at most {MAX_ORDER:,}")


def _fraction(value: mpz, modulus: mpz) -> Number:
    """Return the simplest fraction with this residue, by stopping Euclid's algorithm halfway."""
    bound = isqrt(modulus // 2)
    previous, current, before, factor = modulus, value, mpz(0), mpz(1)
    while current > bound:
        quotient, rest = divmod(previous, current)
        previous, current, before, factor = current, rest, factor, before - quotient * factor
    return exact(mpq(current, factor))


def _fits(terms: Sequence[Number], rule: Sequence[Number]) -> bool:
    taps = [(u, weight) for u, weight in enumerate(rule, 1) if weight]
    for n in range(len(rule), len(terms)):
        report("checking every term", n / len(terms))
        if terms[n] != sum(weight * terms[n - u] for u, weight in taps):
            return False
    return True


def _guess_from(terms: Sequence[Number], rule: Sequence[Number], offset: int) -> Guess:
    skipped = len(rule) - _order(rule)
    coefficients = rule[: _order(rule)] or [1]  # Terms that end in zeros: 0 repeats itself.
    order = len(coefficients)
    recurrence = Recurrence(coefficients, terms[skipped : skipped + order], offset + skipped)
    return Guess(recurrence, len(terms) - skipped - 2 * order, skipped)
