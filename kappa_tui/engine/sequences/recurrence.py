"""The sequence that every other part of the engine takes as its argument.

The notation and "the paper" are introduced in `sequences/__init__.py`.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, lru_cache

from gmpy2 import mpz

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.basics.limits import check_order
from kappa_tui.engine.basics.numbers import Number, exact

_SMALL_COUNTS = ("no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")


@dataclass(frozen=True, init=False)
class Recurrence:
    """The sequence a_n = A_1 a_{n−1} + … + A_N a_{n−N} that starts with `alpha` at `offset`.

    It runs both ways: the last coefficient is never zero, so the rule can be solved for a_{n−N}.
    With `product`, the terms are multiplied, and the coefficients are their exponents.

    >>> Recurrence.lagged([0, 1, 2]) == Recurrence([1, 0, 1], [0, 1, 2])
    True
    """

    coefficients: tuple[Number, ...]
    alpha: tuple[Number, ...]
    offset: int
    product: bool

    def __init__(
        self,
        coefficients: Iterable[int | Fraction | Number],
        alpha: Iterable[int | Fraction | Number],
        offset: int = 0,
        *,
        product: bool = False,
    ) -> None:
        object.__setattr__(self, "coefficients", _exact_all(coefficients))
        object.__setattr__(self, "alpha", _exact_all(alpha))
        object.__setattr__(self, "offset", offset)
        object.__setattr__(self, "product", bool(product))
        check_order(self.order, modular=True)  # Each question has its own limit.
        if not self.coefficients:
            raise KappaError("a rule needs at least one coefficient")
        if self.coefficients[-1] == 0:
            raise KappaError("the last coefficient is zero: leave it out")
        check_count(self.order, len(self.alpha))
        if not isinstance(offset, int):
            raise KappaError(f"an offset is a whole number, not {offset!r}")
        if product and not is_integral(self):
            raise KappaError(
                "a product rule needs whole coefficients: a fraction would take a root"
            )

    @classmethod
    def lagged(cls, alpha: Iterable[int | Fraction | Number]) -> Recurrence:
        """Return the paper's a_n = a_{n−1} + a_{n−N}, where N is the number of initial values."""
        values = tuple(alpha)
        return cls(lagged_coefficients(len(values)), values)

    @property
    def order(self) -> int:
        """N, the number of terms that the rule looks back."""
        return len(self.coefficients)

    @cached_property
    def _lags(self) -> tuple[tuple[int, Number], ...]:
        return tuple((u, weight) for u, weight in enumerate(self.coefficients, 1) if weight)

    @cached_property
    def _fractions(self) -> tuple[Number, ...]:
        values = self.alpha + self.coefficients
        return () if _are_whole(values) else tuple(v for v in values if v.denominator > 1)


def _are_whole(values: Iterable[object]) -> bool:
    """Tell whether all the values already have the type mpz."""
    return set(map(type, values)) <= {mpz}


def _exact_all(values: Iterable[int | Fraction | Number]) -> tuple[Number, ...]:
    given = tuple(values)
    return given if _are_whole(given) else tuple(map(exact, given))


def fractions(recurrence: Recurrence) -> tuple[Number, ...]:
    """Return the initial values and the coefficients that are not whole."""
    return recurrence._fractions


def lags(recurrence: Recurrence) -> tuple[tuple[int, Number], ...]:
    """Return each lag u with its weight A_u, for the weights that are not zero.

    This applies to every rule, and is unrelated to `is_lagged`. A loop over these pairs skips the
    zero weights of a sparse rule.
    """
    return recurrence._lags


def is_lagged(recurrence: Recurrence) -> bool:
    """Tell whether the rule is the paper's a_n = a_{n−1} + a_{n−N}, the lagged Fibonacci rule."""
    return lags(recurrence) == ((1, 1), (recurrence.order, 1))


def is_c_finite(recurrence: Recurrence) -> bool:
    """Tell whether the terms obey a linear rule. Under a product rule, only their exponents do.

    This is `kind_of(recurrence).is_c_finite`, for code that must start without loading FLINT.
    """
    return not recurrence.product


def is_integral(recurrence: Recurrence) -> bool:
    """Tell whether every coefficient is whole."""
    return all(isinstance(weight, mpz) for _, weight in lags(recurrence))


def is_reversible(recurrence: Recurrence) -> bool:
    """Tell whether the rule has integer weights both forwards and backwards.

    That is so if all the weights are integers and A_N = ±1.
    """
    return is_integral(recurrence) and abs(recurrence.coefficients[-1]) == 1


def lagged_coefficients(order: int) -> tuple[int, ...]:
    """Return A_1 … A_N of the paper's rule a_n = a_{n−1} + a_{n−N}, for N = `order`."""
    check_order(order, modular=True)
    if order < 2:
        raise KappaError("N is at least 2 for a(n) = a(n-1) + a(n-N)")
    return (1, *[0] * (order - 2), 1)


def count_word(count: int) -> str:
    """Return a count as a message spells it: in a word below ten, and otherwise in digits."""
    return _SMALL_COUNTS[count] if count < 10 else f"{count:,}"


def check_count(order: int, given: int) -> None:
    """Raise unless `given`, a number of initial values, is what a rule of this order needs."""
    if given != order:
        values = "value" if order == 1 else "values"
        raise KappaError(
            f"{count_word(order)} {values} needed for N = {order}, {count_word(given)} given"
        )


@lru_cache(maxsize=4)
def fundamental(recurrence: Recurrence) -> Recurrence:
    """Return D, the coefficients of 1/Q(x): the same rule, with D_0 = 1 after N − 1 zeros.

    D is the impulse response of the rule, and every sequence that obeys the rule is a linear
    combination of its shifts.
    """
    zeros = recurrence.order - 1
    return Recurrence(recurrence.coefficients, [mpz(0)] * zeros + [mpz(1)], -zeros)


def auxiliary(recurrence: Recurrence) -> Recurrence:
    """Return the paper's auxiliary sequence κ, which is D delayed by one: κ_n = D_{n−1}."""
    d = fundamental(recurrence)
    return Recurrence(d.coefficients, d.alpha, d.offset + 1)


def default_alpha(order: int, *, product: bool = False) -> list[Number]:
    """Return the initial values that are assumed when none are given: as a rule 0, 1, …, N − 1."""
    first = 0
    if product:  # A 0 would make the later products 0.
        first += 1
    if order == 1:  # A lone 0, or in a product a lone 1, would give a constant sequence.
        first += 1
    return [mpz(value) for value in range(first, first + order)]


def with_order(recurrence: Recurrence, order: int, known: Sequence[Number] = ()) -> Recurrence:
    """Return the sequence with its rule's last weight moved to the lag `order`.

    The initial values are cut, or extended. Further ones come from `known`, the first terms as far
    as the caller has them, and after those from `default_alpha`.

    >>> with_order(Recurrence.lagged([5, 7, 9]), 4) == Recurrence.lagged([5, 7, 9, 3])
    True
    """
    check_order(order)
    if order < 1 and not is_lagged(recurrence):
        raise KappaError("N is at least 1")
    *rest, last = recurrence.coefficients
    moved = (*(rest + [0] * order)[: order - 1], last)
    alpha = [*recurrence.alpha, *known[recurrence.order :]]
    alpha += default_alpha(order, product=recurrence.product)[len(alpha) :]
    coefficients = lagged_coefficients(order) if is_lagged(recurrence) else moved
    return replace(recurrence, coefficients=coefficients, alpha=tuple(alpha[:order]))
