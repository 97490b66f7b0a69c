"""Partial sums and convolutions."""

from collections.abc import Iterable
from math import comb

from gmpy2 import mpz

from kappa_tui.engine.algebra import bounds
from kappa_tui.engine.algebra.algebraic import Scalar, size_of
from kappa_tui.engine.algebra.made import Made, added, composed, constant, latest, reaching, scaled
from kappa_tui.engine.basics.allowance import STEP, spend
from kappa_tui.engine.basics.errors import KappaError


def _running(body: Made, first: int) -> Made:
    """Return S with S(n) − S(n − 1) = body(n) and S(first − 1) = 0, on both sides of that."""
    totals: dict[int, Scalar] = {first - 1: mpz(0)}

    def term(n: int) -> Scalar:
        way = 1 if n >= first else -1
        spend(STEP * max(abs(n - first) - len(totals), 0))
        for k in range(next(k for k in range(n, first - 1 - way, -way) if k in totals), n, way):
            totals[k + way] = totals[k] + body.at(max(k, k + way)) * way
        return totals[n]

    since = None if body.since is None else max(body.since, first) - 1
    return Made(body.bound * bounds.CONSTANT, term, first, since)


def summed(body: Made, low: Made, high: Made) -> Made:
    """Return Σ body(k) for k from low(n) to high(n). A sum with no terms is 0."""
    before = added([low, constant(mpz(-1), low.home)])
    count = added([high, scaled(before, mpz(-1))])
    if (steps := count.strides()) is None or min(steps) < 0:
        raise KappaError("has limits that do not move apart evenly with n")
    running = _running(body, int(low.rational(low.start)))
    whole = added([composed(running, high), scaled(composed(running, before), mpz(-1))])
    since = latest(whole.since, reaching(count, steps, 0))
    return Made(whole.bound, lambda n: whole.at(n) if count.rational(n) > 0 else 0, low.home, since)


def convolved(left: Made, right: Made, low: int, gap: int, home: int) -> Made:
    """Return Σ left(k)·right(n − k) for k from `low` to n − `gap`.

    Its generating function is the product of theirs, and so is its rule.
    """

    def term(n: int) -> Scalar:
        spend(STEP * max(n - gap - low, 0))
        return _total(left.at(k) * right.at(n - k) for k in range(low, n - gap + 1))

    irregular = (
        k if made.since is None else max(made.since, k) for made, k in ((left, low), (right, gap))
    )
    return Made(left.rule * right.rule, term, home, sum(irregular))


def binomial_sum(left: Made, right: Made, low: int, gap: int, home: int) -> Made:
    """Return Σ C(n, k)·left(k)·right(n − k) for k from `low` to n − `gap`, each 0 or 1."""
    if (latest(left.since, right.since) or 0) > 0:
        raise KappaError("sums binomials over an irregular start, which is not worked out")

    def term(n: int) -> Scalar:
        spend(2 * STEP * max(n, 0))
        return _total(left.at(k) * right.at(n - k) * comb(n, k) for k in range(low, n - gap + 1))

    rule, since = bounds.of_binomial_sum(left.rule, right.rule)
    ends = [right.rule] * low + [left.rule] * gap
    return Made(bounds.of_sum([rule, *ends]), term, home, max(since, low * gap))


def _total(terms: Iterable[Scalar]) -> Scalar:
    total = mpz(0)
    for each in terms:
        spend(size_of(each))
        total += each
    return total
