"""The terms that a direct column is made of: by iteration near the start, and else by κ."""

from collections.abc import Iterator
from contextlib import contextmanager

from flint import acb, ctx
from gmpy2 import mpz

from kappa_tui.engine.basics.errors import KappaError, LimitError, UndefinedError
from kappa_tui.engine.basics.limits import Limits, check_index
from kappa_tui.engine.basics.numbers import Number, bit_size, exact
from kappa_tui.engine.direct import values
from kappa_tui.engine.direct.budget import OutOfReachError
from kappa_tui.engine.direct.terms import IteratedTerms
from kappa_tui.engine.methods.far_terms import balls
from kappa_tui.engine.questions.direct_columns.reach import RowBudget
from kappa_tui.engine.questions.kinds import kind_of
from kappa_tui.engine.questions.routes import Route
from kappa_tui.engine.sequences.forms import lowest_terms
from kappa_tui.engine.sequences.recurrence import Recurrence, lags
from kappa_tui.engine.sequences.starts import regular, start_of

_NEAR = 4_000
_ITERATED_BITS = 2**15
"""Terms within `_NEAR` of the initial values are iterated and all kept, if they are this short."""
_KEPT_BITS = 2**26
"""Far terms are forgotten, the oldest first, when together they are longer than this."""
_BITS_PER_ENTRY = 1_000
_BOUND_STEPS = 100
_ROUTE_STEPS = 200
_BITS_PER_EFFORT = 160
_STEPS_PER_EFFORT = 500


@contextmanager
def _as_direct_errors() -> Iterator[None]:
    """Raise what direct evaluation would: a term is either out of reach or undefined."""
    try:
        yield
    except OutOfReachError:
        raise
    except LimitError as error:
        raise OutOfReachError(str(error)) from None
    except KappaError as error:
        raise UndefinedError(str(error)) from None


class ColumnTerms:
    """The terms of one sequence at any index, paid for from a budget."""

    def __init__(self, recurrence: Recurrence, budget: RowBudget) -> None:
        self._recurrence = recurrence
        self._kind = kind_of(recurrence)
        self._budget = budget
        self._iterated = IteratedTerms(recurrence, budget)
        self._far: dict[int, Number] = {}
        self._far_bits = 0
        self._near = range(recurrence.offset - _NEAR, recurrence.offset + recurrence.order + _NEAR)
        self._has_short_start = (
            not recurrence.product and self._kind.bound(self._near[-1]).bits < _ITERATED_BITS
        )

    def _bits(self, n: int) -> int:
        """Bound the length of a term."""
        with _as_direct_errors():
            check_index(n)
            self._kind.check(n, None)
            return self._kind.bound(n).bits

    def is_longer(self, n: int, bits: int) -> bool:
        """Tell whether a term that is not at hand may have more than this many bits."""
        is_irregular = start_of(self._recurrence) <= n < self._recurrence.offset
        if is_irregular or n in self._far or (self._has_short_start and n in self._near):
            return False
        self._budget.spend(_BOUND_STEPS)
        try:
            return self._bits(n) > bits
        except OutOfReachError:
            return True

    def exact(self, n: int) -> Number:
        """Return a term."""
        if self._has_short_start and n in self._near:
            return self._iterated(n)
        if n not in self._far:
            self._keep(n, self._computed(n))
        return self._far[n]

    def _computed(self, n: int) -> Number:
        recurrence = self._recurrence
        is_regular = n >= recurrence.offset + recurrence.order and not recurrence.product
        if is_regular and all(n - lag in self._far for lag, _ in lags(recurrence)):
            earlier = [(self._far[n - lag], weight) for lag, weight in lags(recurrence)]
            self._budget.spend(sum(1 + bit_size(term) // 20_000 for term, _ in earlier))
            return exact(sum(weight * term for term, weight in earlier))
        bits = self._bits(n)
        self._budget.check_length(bits)
        self._budget.spend(_ROUTE_STEPS + recurrence.order * (n.bit_length() + bits // 200))
        with _as_direct_errors():
            return Route("kappa", recurrence, n, None).value(Limits())

    def _keep(self, n: int, term: Number) -> None:
        while self._far_bits > _KEPT_BITS:
            oldest = self._far.pop(next(iter(self._far)))
            self._far_bits -= _BITS_PER_ENTRY + bit_size(oldest)
        self._far[n] = term
        self._far_bits += _BITS_PER_ENTRY + bit_size(term)

    def residue(self, n: int, modulus: int) -> Number:
        """Return a term modulo `modulus`."""
        words = 1 + modulus.bit_length() // 64
        self._budget.spend(_ROUTE_STEPS + self._recurrence.order * n.bit_length() * words)
        try:
            return Route("kappa", self._recurrence, n, modulus).value(Limits())
        except KappaError as error:  # The term may well exist, and only lack a residue.
            raise OutOfReachError(str(error)) from None

    def ball(self, n: int) -> acb:
        """Enclose a term that lies past any irregular start, at about the working precision."""
        recurrence = regular(self._recurrence)
        if recurrence.product:
            return self._product_ball(recurrence, n)
        # `balls` adds for itself the bits that a far index loses.
        effort = 1 + max(ctx.prec - 2 * n.bit_length(), 0) // _BITS_PER_EFFORT
        self._budget.spend(effort * (_STEPS_PER_EFFORT + recurrence.order * n.bit_length()))
        with _as_direct_errors():
            check_index(n)
            return acb(balls(lowest_terms(recurrence), n, 1, effort)[0])

    def _product_ball(self, recurrence: Recurrence, n: int) -> acb:
        """Multiply out the powers of the bases, whose exponents obey a rule that adds."""
        if 0 in recurrence.alpha:
            raise OutOfReachError("a product with the factor 0 is not enclosed")
        product = acb(1)
        for base, exponents in kind_of(recurrence).parts().items():
            exponent = ColumnTerms(exponents, self._budget).exact(n)
            product *= values.power(values.ball(mpz(base)), exponent, self._budget)
        return product
