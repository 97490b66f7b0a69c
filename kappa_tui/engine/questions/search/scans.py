"""Searches that try the terms one by one."""

from collections import deque
from itertools import accumulate, islice
from math import prod
from time import monotonic

from gmpy2 import gcd, mpq, next_prime

from kappa_tui.engine.basics.errors import KappaError, LimitError
from kappa_tui.engine.basics.numbers import Number, bit_size, common_denominator
from kappa_tui.engine.basics.progress import report
from kappa_tui.engine.methods.runs import exact_terms, residue_terms
from kappa_tui.engine.questions.kinds import kind_of
from kappa_tui.engine.questions.search.occurrences import Occurrences, Target
from kappa_tui.engine.sequences.recurrence import Recurrence, lags
from kappa_tui.engine.sequences.residues import residue
from kappa_tui.engine.sequences.starts import head_of, start_of
from kappa_tui.engine.squaring.choice import exact_term

MAX_PRODUCTS = 5_000_000
"""How many multiplications a scan may take. A rule with many coefficients gets fewer terms."""
_MIN_ROUNDS = 8
"""Even so, it gets this many times N terms."""
_MAX_BITS = 10**10
_PRODUCT_RULE_TERMS = 1_000
_PRODUCT_RULE_BITS = 10**6
_REPORT_EVERY = 1024


def scan(sequence: Recurrence, target: Target, count: int) -> Occurrences:
    """Try up to `count` terms of a sequence that adds and starts at 0.

    A scan may stop early, so callers must look at how far it got.
    """
    affordable = max(MAX_PRODUCTS // len(lags(sequence)), _MIN_ROUNDS * sequence.order + 1)
    count = min(count, affordable)
    if target.side:
        return _scan_beyond(sequence, target, count)
    return _scan_equal(sequence, target.value, count)


def _scan_beyond(sequence: Recurrence, target: Target, count: int) -> Occurrences:
    bits = 0
    for n, term in enumerate(islice(exact_terms(sequence, 0), count)):
        if target.is_met_by(term):
            return Occurrences.complete(n)
        bits += bit_size(term) * len(lags(sequence))
        if bits > _MAX_BITS:
            return Occurrences((), n)
    return Occurrences((), count - 1)


def _scan_equal(sequence: Recurrence, value: Number, count: int) -> Occurrences:
    """Equal numbers are equal modulo a prime, so only terms that pass that are computed whole."""
    denominator = common_denominator([value, *sequence.alpha, *sequence.coefficients])
    prime = next_prime(2**61)
    while denominator * sequence.coefficients[-1].numerator % prime == 0:
        prime = next_prime(prime)
    wanted = residue(value, prime)
    residues = islice(residue_terms(sequence, 0, int(prime)), count)
    candidates = (n for n, term in enumerate(residues) if term == wanted)
    return Occurrences(tuple(n for n in candidates if exact_term(sequence, n) == value), count - 1)


def scan_product_rule(sequence: Recurrence, target: Target) -> Occurrences:
    """Try the first terms of a regular sequence that multiplies.

    If no exponent is negative, and N terms in a row are larger in size than both 1 and the value,
    then so is the next, which is at least as large as the oldest of them. The value cannot come.
    """
    never_divides = min(sequence.coefficients) >= 0
    degree = sum(map(abs, sequence.coefficients))
    indices: list[int] = []
    large_in_a_row = 0
    n = sequence.offset
    terms = islice(kind_of(sequence).terms_from(n, None), _PRODUCT_RULE_TERMS)
    for n, term in enumerate(terms, sequence.offset):
        if target.is_met_by(term):
            indices.append(n)
            if target.side:
                return Occurrences.complete(n)
        large_in_a_row = large_in_a_row + 1 if abs(term) > max(abs(target.value), 1) else 0
        if never_divides and large_in_a_row >= sequence.order and not target.side:
            return Occurrences.complete(*indices)
        if bit_size(term) * degree > _PRODUCT_RULE_BITS + 64 * bit_size(target.value):
            break
    return Occurrences(tuple(indices), n)


def scan_residues(
    sequence: Recurrence, target: Target, modulus: int, seconds: float
) -> Occurrences:
    """Return the first n whose residue meets the target, looking for at most `seconds`.

    If N residues in a row fix the next, and those N come a second time, all later ones repeat, and
    nothing new can come. Brent's method finds such a cycle, by comparing each state with one that
    is saved after 1, 2, 4, … times as many terms.
    """
    wanted = target if target.side else Target(residue(target.value, modulus))
    kind, first = kind_of(sequence), start_of(sequence)
    kind.check(first, modulus)
    state: deque[Number] = deque(maxlen=sequence.order)
    saved = None
    save_at = len(head_of(sequence)) + sequence.order
    began = monotonic()
    count = 0
    try:
        for count, term in enumerate(kind.terms_from(first, modulus), 1):
            if wanted.is_met_by(term):
                return Occurrences.complete(first + count - 1)
            state.append(term)
            is_repeat = saved is not None and term == saved[-1] and state == saved
            if is_repeat and _fixes_the_rest(sequence, state, modulus):
                return Occurrences.complete()
            if count == save_at:
                saved, save_at = state.copy(), 2 * save_at
            if count % _REPORT_EVERY == 0 or kind.has_slow_terms:
                spent = (monotonic() - began) / seconds if seconds else 1
                report("searching", spent)
                if spent >= 1:
                    break
    except KappaError as error:
        # A product rule can come to a term with no residue, such as 1/2 modulo 2.
        if count == 0 or isinstance(error, LimitError):
            raise
    return Occurrences((), first + count - 1)


def _fixes_the_rest(sequence: Recurrence, state: deque[Number], modulus: int) -> bool:
    """Tell whether these N residues fix all later ones.

    A rule that divides by terms needs their inverses: 4/2 and 4/4 are both 0/0 modulo 2. If all N
    have one, so has the next term, which is a product of them and their inverses.
    """
    if not kind_of(sequence).divides_by_terms:
        return True
    if all(gcd(term, modulus) == 1 for term in state):
        return True
    factor = _constant_factor(sequence)
    return factor is not None and gcd(factor.denominator, modulus) == 1


def _constant_factor(sequence: Recurrence) -> Number | None:
    """Return c, if the terms also obey a rule a(n) = c·Π a(n − u)^B_u with no B_u negative.

    A product rule is stored as a(n) = Π a(n − u)^A_u, with no constant factor. So a rule with one
    is divided by itself at n − 1, which cancels c: a(n) = 3·a(n − 1) is stored as
    a(n) = a(n − 1)²/a(n − 2). This undoes that. The A_u then add up to 1, and B_u is
    A_1 + … + A_u − 1.
    """
    *exponents, last = (total - 1 for total in accumulate(sequence.coefficients))
    latest, *earlier = reversed(sequence.alpha)
    if last != 0 or min(exponents, default=0) < 0 or not all(earlier):
        return None
    powers = list(zip(earlier, exponents, strict=True))
    if sum(bit_size(term) * exponent for term, exponent in powers) > _PRODUCT_RULE_BITS:
        return None
    return mpq(latest) / prod(term**exponent for term, exponent in powers)
