"""The work budget of direct evaluation.

It counts steps, not seconds, so the same input is always checked at the same indices. A step is
about a microsecond: one operation on short numbers.
"""

from math import isqrt

from kappa_tui.engine.basics.errors import KappaError

BITS_PER_STEP = 1_000
"""An operation on a long number costs one more step for each this many bits."""

_SLOW_BITS_PER_STEP = 100
_CHECK_STEPS = 10_000
_CHECK_STEPS_PER_ORDER = 80


class OutOfReachError(KappaError):
    """A value that direct evaluation cannot give within its budget or its precision."""


class ImpreciseError(OutOfReachError):
    """A question that a ball is too wide to decide. A higher precision may decide it, or never."""

    def __init__(self, message: str, *, is_narrow: bool = False) -> None:
        super().__init__(message)
        self.is_narrow = is_narrow
        """Whether the ball is already so narrow that its number is likely to be a boundary case."""


class ProbablePrimeError(OutOfReachError):
    """A number that passes a test for primes, but is too long for a proof within the budget."""


class Budget:
    """The steps that an evaluation may still take."""

    def __init__(self, steps: int) -> None:
        self._steps = steps

    @classmethod
    def for_check(cls, order: int) -> "Budget":
        """Return the budget for checking an answer that rests on a rule of this order.

        It is some milliseconds, and more for a long rule, which also took longer to derive.
        """
        return cls(_CHECK_STEPS + _CHECK_STEPS_PER_ORDER * order)

    def spend(self, steps: int) -> None:
        """Pay for work before it is done. Work that is refused costs nothing."""
        if steps > self._steps:
            raise OutOfReachError("this is too much work to evaluate directly")
        self._steps -= steps

    def check_length(self, bits: int) -> None:
        """Refuse a number that is too long to be held. Here the steps alone are the limit."""

    def spend_on_bits(self, bits: int) -> None:
        """Pay for one operation whose result has about this many bits."""
        self.spend(1 + bits // BITS_PER_STEP)

    def spend_on_slow(self, bits: int) -> None:
        """Pay for a gcd, a root or a logarithm, whose time grows faster than its bits do."""
        self.spend(1 + bits * isqrt(isqrt(bits)) // _SLOW_BITS_PER_STEP)
