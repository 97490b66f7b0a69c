"""The ways to compute a term, behind one interface: what each costs, and what it gives.

The estimates of time and memory are rough. They count the main products and copies, with small
constants as margins, and serve only to refuse work or to announce it. An additive sequence is one
whose rule adds earlier terms, as opposed to a product rule.

The notation and "the paper" are introduced in `sequences/__init__.py`.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property

from flint import arb, ctx
from gmpy2 import isqrt, mpq

from kappa_tui.engine.arithmetic.ball_summary import summarise_ball
from kappa_tui.engine.arithmetic.summary import Summary
from kappa_tui.engine.arithmetic.threads import thread_count
from kappa_tui.engine.basics.cost import addition_seconds, squaring_seconds
from kappa_tui.engine.basics.errors import NotApplicableError
from kappa_tui.engine.basics.limits import MAX_MATRIX_ORDER, MAX_ROOTS_ORDER, Limits, Size
from kappa_tui.engine.basics.numbers import Number
from kappa_tui.engine.basics.tally import Tally
from kappa_tui.engine.methods import floor
from kappa_tui.engine.methods.enclosures import by_powering
from kappa_tui.engine.methods.far_terms import summaries
from kappa_tui.engine.methods.iteration import iterate
from kappa_tui.engine.methods.matrix import by_matrix
from kappa_tui.engine.methods.root_sums import (
    P_SEQUENCE,
    by_chebyshev,
    by_roots,
    chebyshev_sum,
    sums_over_roots,
)
from kappa_tui.engine.sequences.forms import forward_form, lowest_terms
from kappa_tui.engine.sequences.recurrence import Recurrence, is_integral, is_lagged, lags
from kappa_tui.engine.sequences.residues import residue
from kappa_tui.engine.sequences.size import term_bits, term_size
from kappa_tui.engine.squaring.choice import exact_term, residues
from kappa_tui.engine.squaring.exact_ring import INTERPOLATION_ORDER
from kappa_tui.engine.squaring.quadratic_form import ROW_ORDER


class Method(ABC):
    """One way to compute a_n, or its residue if there is a modulus, for an additive sequence.

    Setting it up computes no term. It raises NotApplicableError if the method does not suit the
    sequence.
    """

    def __init__(self, recurrence: Recurrence, n: int, modulus: int | None) -> None:
        self.recurrence, self.n, self.modulus = recurrence, n, modulus
        self.distance = abs(self.n - recurrence.offset)
        self.holds_from: int | None = None
        """The least index at which the method's formula holds, if n is below it. Else None."""

    @abstractmethod
    def size(self) -> Size:
        """Estimate the length of the result, and the memory that `value` needs."""

    @abstractmethod
    def seconds(self) -> mpq:
        """Estimate the time that `value` takes."""

    @abstractmethod
    def value(self, tally: Tally | None = None) -> Number:
        """Compute the term or its residue, and count the operations in `tally`."""

    def refusal(self, limits: Limits) -> str | None:
        """Return why the method's work space exceeds `limits`, if the term's size is not why."""
        return None

    def ends(self) -> Summary | None:
        """Return the leading and trailing digits, as far as they can be certified cheaply."""
        return None

    def _leading_digits(self, enclose: Callable[[], arb]) -> Summary | None:
        """Summarise the term from a formula's ball, which gives no trailing digits."""
        if self.modulus is not None or self.holds_from is not None:
            return None
        forward, _ = forward_form(self.recurrence, self.n)
        integer = is_integral(forward) and all(value.denominator == 1 for value in forward.alpha)
        summary = summarise_ball(enclose(), integer=integer)
        return summary if summary.certified else None

    def _bits(self) -> int:
        """Estimate the bits of the numbers that the method works with."""
        if self.modulus is not None:
            return self.modulus.bit_length()
        return term_bits(self.recurrence, self.n)

    def _result_with_memory(self, memory: int) -> Size:
        """Return the size of the term, or of its residue, for a method that needs this memory."""
        return replace(self._result_size, memory=memory)

    def _term_with_memory(self, memory: int) -> Size:
        """Return the size of the whole term, for a method that computes it even for a residue."""
        return replace(term_size(self.recurrence, self.n), memory=memory)

    @cached_property
    def _result_size(self) -> Size:
        """The size of the term or of its residue, with the memory of one power in the ring."""
        if self.modulus is None:
            return term_size(self.recurrence, self.n)
        return Size(self._bits(), self._bits() * self.recurrence.order // 8)


class Iteration(Method):
    """Applying the rule once for each index between the offset and n."""

    def size(self) -> Size:
        # The last N terms, and three temporaries.
        return self._result_with_memory(self._bits() * (self.recurrence.order + 3) // 8)

    def seconds(self) -> mpq:
        """Count one addition for each further weight, on numbers of half the final length."""
        return (
            self.distance
            * addition_seconds(self._bits() // 2)
            * max(len(lags(self.recurrence)) - 1, 1)
        )

    def value(self, tally: Tally | None = None) -> Number:
        return iterate(self.recurrence, self.n, self.modulus, tally)


class Kappa(Method):
    """The paper's κ method: repeated squaring in the ring of polynomials modulo Q."""

    def size(self) -> Size:
        order = self.recurrence.order
        # The peak memory, measured and rounded up, is some copies of a power's N coefficients, and
        # four copies of the term for each thread. The first count depends on the way of squaring.
        copies = 5 if order <= INTERPOLATION_ORDER else 7 if order <= ROW_ORDER else 15
        return self._result_with_memory(
            copies * self._result_size.memory + thread_count() * self._result_size.bits // 2
        )

    def _power_bits(self) -> int:
        return 8 * self._result_size.memory

    def seconds(self) -> mpq:
        """Estimate the squarings from the size of one power.

        Modulo M, they all cost the same, and there is one for each bit of the distance. Exact
        squarings double in size, so the last ones take nearly all of the time.
        """
        if self.modulus is not None:
            return self.distance.bit_length() * squaring_seconds(4 * self._power_bits())
        return squaring_seconds(self._power_bits()) * 3 / 2 / thread_count()

    def value(self, tally: Tally | None = None) -> Number:
        if self.modulus is not None:
            return residues(self.recurrence, self.n, 1, self.modulus, tally)[0]
        return exact_term(self.recurrence, self.n, tally)

    def ends(self) -> Summary | None:
        if self.modulus is not None:
            return None
        (summary,) = summaries(self.recurrence, self.n, 1, by_powering)
        return summary if summary.sign is not None else None


class FloorMethod(Method):
    """The floor formula. Below `holds_from`, its value need not be the term."""

    def __init__(self, recurrence: Recurrence, n: int, modulus: int | None) -> None:
        super().__init__(recurrence, n, modulus)
        self.formula = floor.floor_formula(recurrence)
        self._precision = self.formula.precision(self.n)
        if self.n < self.formula.holds_from:
            self.holds_from = self.formula.holds_from

    def size(self) -> Size:
        numbers = 4 * len(self.formula.kept) + 2 * len(self.formula.weights) + 40
        return self._term_with_memory(self._precision * numbers // 8)

    def seconds(self) -> mpq:
        span = self.formula.weights[-1][0] - self.formula.weights[0][0]
        products = 2 * self.distance.bit_length() + 2 * span + 10
        return products * max(1, 2 * len(self.formula.kept) - 1) * squaring_seconds(self._precision)

    def value(self, tally: Tally | None = None) -> Number:
        value = floor.evaluate(self.formula, self.n, tally)
        if self.modulus is None or self.holds_from is not None:
            return value
        return residue(value, self.modulus)

    def ends(self) -> Summary | None:
        return self._leading_digits(lambda: floor.enclose(self.formula, self.n))


class Matrix(Method):
    """Repeated squaring of the N × N companion matrix."""

    def __init__(self, recurrence: Recurrence, n: int, modulus: int | None) -> None:
        if recurrence.order > MAX_MATRIX_ORDER:
            raise NotApplicableError(f"the matrix method needs N of at most {MAX_MATRIX_ORDER:,}")
        # A root that the initial values cancel would still make the entries grow.
        super().__init__(lowest_terms(recurrence) if modulus is None else recurrence, n, modulus)

    def size(self) -> Size:
        # The peak memory, measured and rounded up, is some copies of the last power.
        entry_bytes = self._bits() // 8 + 16
        return self._result_with_memory(6 * self.recurrence.order**2 * entry_bytes)

    def refusal(self, limits: Limits) -> str | None:
        order, shortage = self.recurrence.order, limits.shortage(self.size().memory)
        return shortage and f"the powers of the {order:,} by {order:,} matrix need {shortage}"

    def seconds(self) -> mpq:
        """Estimate the squarings, of which only the last few count unless the entries stay short.

        By measurement, a squaring takes FLINT about 2·N^2.5 long products, and a little time for
        each of the schoolbook's N³ products, however short they are.
        """
        order, squarings = self.recurrence.order, self.distance.bit_length()
        overhead = squaring_seconds(0)
        long_products = 2 * order**2 * isqrt(order) * (squaring_seconds(self._bits()) - overhead)
        short_products = overhead * (10 + mpq(order**3, 200))
        return (
            long_products * (1 if self.modulus is None else squarings) + squarings * short_products
        )

    def value(self, tally: Tally | None = None) -> Number:
        return by_matrix(self.recurrence, self.n, self.modulus, tally)


class _RootSum(Method):
    """A sum over all the roots, in ball arithmetic. It is exact at every n."""

    @abstractmethod
    def _value(self, tally: Tally | None) -> Number:
        """Return the whole term, even if there is a modulus."""

    @abstractmethod
    def _enclose(self) -> arb:
        """Enclose the term at the current precision."""

    def _bits(self) -> int:
        return term_bits(self.recurrence, self.n) + self.recurrence.order

    def size(self) -> Size:
        return self._term_with_memory(self._bits() * (self.recurrence.order + 8))

    def seconds(self) -> mpq:
        order = self.recurrence.order
        products = 2 * order * (self.distance.bit_length() + 2 * order + 10)
        return products * squaring_seconds(self._bits())

    def value(self, tally: Tally | None = None) -> Number:
        value = self._value(tally)
        return value if self.modulus is None else residue(value, self.modulus)

    def ends(self) -> Summary | None:
        with ctx.workprec(2 * self.distance.bit_length() + self.recurrence.order + 192):
            return self._leading_digits(self._enclose)


class Roots(_RootSum):
    """The sum over all the complex roots of Q, for any rule."""

    def __init__(self, recurrence: Recurrence, n: int, modulus: int | None) -> None:
        super().__init__(recurrence, n, modulus)
        if recurrence.order > MAX_ROOTS_ORDER:
            raise NotApplicableError(f"the roots need N of at most {MAX_ROOTS_ORDER:,}")

    def _value(self, tally: Tally | None) -> Number:
        return by_roots(self.recurrence, self.n, tally)

    def _enclose(self) -> arb:
        return sums_over_roots(lowest_terms(self.recurrence), self.n, 1)[0]


class Chebyshev(_RootSum):
    """The real form of that sum, with a Chebyshev polynomial, for the paper's rule with N = 3."""

    def __init__(self, recurrence: Recurrence, n: int, modulus: int | None) -> None:
        super().__init__(recurrence, n, modulus)
        if not is_lagged(recurrence) or recurrence.order != 3:
            raise NotApplicableError("the Chebyshev form is for the paper's rule with N = 3 alone")

    def _bits(self) -> int:
        return max(super()._bits(), term_bits(P_SEQUENCE, self.distance))

    def _value(self, tally: Tally | None) -> Number:
        return by_chebyshev(self.recurrence, self.n, tally)

    def _enclose(self) -> arb:
        return chebyshev_sum(self.recurrence, self.n)


METHODS: dict[str, type[Method]] = {
    "iteration": Iteration,
    "kappa": Kappa,
    "floor": FloorMethod,
    "matrix": Matrix,
    "roots": Roots,
    "chebyshev": Chebyshev,
}
"""The methods, under the names by which users choose them."""
