"""Polynomials in x modulo one relation x^N = Σ t_k x^k, and the interface of rings of them.

The package `squaring` implements the Ring with exact numbers, with residues and with balls.

For the paper's family the ring is Z[x]/(x^N + x − 1), and x stands for δ. But x is not the real
number δ: when N ≡ 5 (mod 6) the polynomial factors, and the first N powers of the real number are
linearly dependent.

The notation and "the paper" are introduced in `sequences/__init__.py`.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Protocol, TypeVar

from gmpy2 import mpq

from kappa_tui.engine.basics.numbers import Number, exact
from kappa_tui.engine.sequences.recurrence import Recurrence, lags

Element = TypeVar("Element")
"""The type in which a ring holds its polynomials."""


@dataclass(frozen=True)
class Relation:
    """x^order = Σ t x^k, over the pairs (k, t) in `tail`. No t is zero, and k rises from 0."""

    order: int
    tail: tuple[tuple[int, Number], ...]

    @property
    def inverse(self) -> tuple[tuple[int, Number], ...]:
        """The terms (k, t) of 1/x.

        The relation says that x·(x^(N−1) − Σ t_k x^(k−1)) = t_0, with k ≥ 1, and t_0 is not zero.
        """
        (_, constant), *rest = self.tail
        terms = [*((k - 1, -t) for k, t in rest), (self.order - 1, 1)]
        return tuple((k, exact(mpq(t) / constant)) for k, t in terms)


def delta_relation(recurrence: Recurrence) -> Relation:
    """Return Q(δ) = 0, solved for δ^N, where δ stands for one step back in the sequence.

    For the paper's family that is δ^N = 1 − δ.
    """
    *rest, (order, last) = lags(recurrence)
    terms = [(0, 1), *((u, -weight) for u, weight in rest)]
    return Relation(order, tuple((k, exact(mpq(t) / last)) for k, t in terms))


def backward_lags(recurrence: Recurrence) -> tuple[tuple[int, Number], ...]:
    """Return the lags and weights of the rule that the sequence obeys when read backwards."""
    return tuple((recurrence.order - k, t) for k, t in delta_relation(recurrence).tail)


def epsilon_relation(recurrence: Recurrence) -> Relation:
    """Return the relation of ε = 1/δ, one step forward: ε^N = Σ A_u ε^(N−u).

    This is the characteristic polynomial. Unlike δ's relation, it does not divide by A_N.
    """
    order = recurrence.order
    return Relation(order, tuple((order - u, weight) for u, weight in reversed(lags(recurrence))))


class Ring(Protocol[Element]):
    """The operations that powering needs, on polynomials modulo a Relation.

    Multiplying and reducing are separate, so that the steps of a computation can show both results.
    """

    grows: bool
    """Whether each squaring doubles the size of the coefficients."""

    def element(self, coefficients: Sequence[Number]) -> Element:
        """Return the polynomial with these coefficients, x⁰ first."""

    def multiply(self, left: Element, right: Element) -> Element:
        """Return the product as plain polynomials, without using the relation."""

    def reduce(self, product: Element) -> Element:
        """Return the polynomial of a degree below N that equals `product` in the ring."""

    def shift(self, element: Element, direction: int) -> Element:
        """Return `element` times x or, if `direction` is −1, times 1/x, reduced."""

    def coefficients(self, element: Element, count: int) -> list[Any]:
        """Return the first `count` coefficients, x⁰ first."""


def dense(terms: Sequence[tuple[int, Number]]) -> list[Number]:
    """Return the coefficients, x⁰ first, of the polynomial with the terms (k, t)."""
    coefficients = [exact(0)] * (terms[-1][0] + 1)
    for k, t in terms:
        coefficients[k] = t
    return coefficients
