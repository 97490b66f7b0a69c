"""Prime factors, primality proofs, and coprime bases, which can often replace factoring."""

import os
from collections import Counter
from functools import lru_cache

from flint import fmpz
from gmpy2 import gcd, mpz, remove

from kappa_tui.engine.basics.errors import LimitError
from kappa_tui.engine.basics.limits import Size
from kappa_tui.engine.basics.progress import report

_SIEVE_BITS = 200
"""The quadratic sieve splits a number of this size in seconds."""
_SMOOTH_BITS = 40
"""Factors of up to about this size are searched for first."""
_MAX_BITS = 8000
"""The longest factor that is tested for being a probable prime."""
_PROOF_BITS = 640
"""Proving that a number of this size is prime takes about half a second."""


@lru_cache(maxsize=256)
def prime_factors(number: int) -> dict[int, int]:
    """Return each prime factor with its exponent, or raise if that is out of reach.

    A large factor is only a probable prime until `is_proved_prime` confirms it.

    >>> prime_factors(10**9)
    {2: 9, 5: 9}
    """
    factors: Counter[int] = Counter()
    report("factoring", 0)
    # The search slows with the length of the number, so a long one is tried for tiny factors only.
    effort = _SMOOTH_BITS if number.bit_length() <= _MAX_BITS // 8 else 15
    for part, times in fmpz(number).factor_smooth(effort):
        if part.bit_length() <= _MAX_BITS and part.is_probable_prime():
            factors[int(part)] += times
        elif part.bit_length() <= _SIEVE_BITS:
            for prime, more in _split(part):
                factors[int(prime)] += times * more
        else:
            digits = Size(part.bit_length(), 0).digits
            raise LimitError(
                f"this needs the factors of a {digits:,}-digit number, which are out of reach"
            )
    return dict(sorted(factors.items()))


@lru_cache(maxsize=256)
def is_proved_prime(number: int) -> bool:
    """Tell whether `number` is proved prime. False can also mean that it is too long to prove.

    FLINT decides up to _PROOF_BITS bits. Beyond that, only numbers of the form 2^k − 1 are decided,
    by the Lucas–Lehmer test. Passing it proves 2^k − 1 prime for any k > 2, so k itself need not be
    tested.
    """
    report("proving primes", 0)
    bits = number.bit_length()
    if bits <= _PROOF_BITS:
        return bool(fmpz(number).is_prime())
    if number != (1 << bits) - 1:
        return False
    lucas_lehmer = mpz(4)
    for _ in range(bits - 2):
        lucas_lehmer = (lucas_lehmer**2 - 2) % number
    return bool(lucas_lehmer == 0)


def coprime_bases(numbers: set[mpz]) -> list[mpz]:
    """Return pairwise coprime numbers, such that each of `numbers` is a product of their powers.

    Two numbers with a common factor are replaced by their gcd and what is left of each, until no
    such pair remains. So this takes gcds alone, and no factoring. The numbers have to exceed 1.
    Each replacement lowers the product of all the numbers that are held, so the process ends.
    """
    bases: dict[mpz, None] = {}  # In order, since the early ones divide most often.
    pending = sorted(numbers, reverse=True)
    while pending:
        if (number := pending.pop()) in bases:
            continue
        for base in bases:
            if (shared := gcd(number, base)) > 1:
                parts = [remove(number, shared)[0]]
                if shared != base:
                    del bases[base]
                    parts += [remove(base, shared)[0], shared]
                pending += [part for part in parts if part > 1]
                break
        else:
            bases[number] = None
    return sorted(bases)


def _split(number: fmpz) -> list[tuple[fmpz, int]]:
    """Factor a number that has no small factors.

    FLINT's quadratic sieve needs a file in /tmp. Where that folder is not writable, the elliptic
    curve method looks for the factors first, up to half of the number's greatest possible length.
    """
    sieve = os.name == "nt" or os.access("/tmp", os.W_OK)
    parts = [(number, 1)] if sieve else number.factor_smooth(_SIEVE_BITS // 2)
    return [(prime, times * more) for part, times in parts for prime, more in part.factor()]


def totient(number: int) -> int:
    """Return Euler's φ of `number`."""
    result = number
    for prime in prime_factors(number):
        result = result // prime * (prime - 1)
    return result
