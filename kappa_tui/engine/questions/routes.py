"""The route to one term: whether it may be asked for, what it costs, and how it is computed.

A method works on the C-finite parts of a sequence: the sequence itself or, under a product rule,
the exponent of each base. The sequence's kind then assembles the term (see `kinds`).

The notation is set out in `sequences/__init__.py`.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

from gmpy2 import mpq, mpz

from kappa_tui.engine.arithmetic.conversion import text_of, with_conversion_memory
from kappa_tui.engine.arithmetic.summary import Summary, summarise
from kappa_tui.engine.basics.cost import DAY
from kappa_tui.engine.basics.errors import KappaError, LimitError, TooLargeError
from kappa_tui.engine.basics.limits import Limits, Size, check_index, check_order, rough
from kappa_tui.engine.basics.numbers import Number
from kappa_tui.engine.basics.tally import Tally
from kappa_tui.engine.methods.catalogue import METHODS, Method
from kappa_tui.engine.questions.kinds import kind_of
from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.engine.sequences.residues import check_modulus
from kappa_tui.engine.sequences.starts import governing


class Route:
    """One of the METHODS, set up for one term of a sequence of any kind.

    Setting it up raises if the term is undefined or the method does not apply. The term itself is
    not computed until it is asked for.
    """

    def __init__(self, method: str, recurrence: Recurrence, n: int, modulus: int | None) -> None:
        if method not in METHODS:
            raise KappaError(f"there is no method {method!r}: choose from {', '.join(METHODS)}")
        modular = modulus is not None and method in ("kappa", "iteration", "matrix")
        check_index(n, modular=modular)
        check_order(recurrence.order, modular=modular)
        if modulus is not None:
            check_modulus(modulus)
        self.by_kappa = method == "kappa"
        self.kind = kind_of(governing(recurrence, n))
        self.n = int(n)
        self.modulus = None if modulus is None else int(modulus)
        self.kind.check(self.n, self.modulus)
        self._method = METHODS[method]
        # The κ method holds at every index, so its parts need not be set up to ask them. That
        # matters for a product rule, which can have a thousand parts that a shortcut never uses.
        ranged = [] if self.by_kappa else self.parts
        starts = [part.holds_from for part in ranged if part.holds_from is not None]
        self.holds_from = max(starts, default=None)
        """The index from which the floor formula holds, if n lies below it."""

    @cached_property
    def parts(self) -> list[Method]:
        """The method, set up for each C-finite part of the sequence."""
        term = (self.n, self.kind.part_modulus(self.modulus))
        return [self._method(part, *term) for part in self.kind.parts().values()]

    def value(self, limits: Limits, *, as_text: bool = False) -> Number:
        """Return a_n, or raise with the reason. `as_text` leaves room for converting it too."""
        if self.holds_from is not None:
            raise KappaError(
                f"the floor formula holds from n = {mpz(self.holds_from)} for this sequence; "
                "below that, use the kappa method"
            )
        if self.by_kappa and (value := self.kind.shortcut(self.n, self.modulus)) is not None:
            limits.check(self._measured(self.kind.assembly(self.n, self.modulus)[-1], limits))
            return value
        if reason := self.refusal(limits):
            raise LimitError(f"{reason}; use the kappa method")
        *parts, size = self.sizes()
        size = self._measured(with_conversion_memory(size) if as_text else size, limits)
        for estimate in (*parts, size):
            if (reason := limits.objection(estimate)) and self.modulus is not None:
                raise LimitError(
                    f"this method needs the whole term, but {reason}; use the kappa method"
                )
            limits.check(estimate)
        if not self.by_kappa and self.seconds() > DAY:
            days = self.seconds() // DAY
            time = "a day" if days == 1 else f"{rough(days)} days"
            raise LimitError(f"this would take about {time}; use the kappa method")
        return self.kind.assemble(self.run(), self.modulus)

    def refusal(self, limits: Limits) -> str | None:
        """Return why the method's own work space exceeds `limits`, however short the term is."""
        return next(filter(None, (part.refusal(limits) for part in self.parts)), None)

    def text(self, limits: Limits, base: int = 10) -> Iterator[str]:
        """Return every digit of a_n, in pieces. All the work is done before the first of them."""
        is_plain = self.by_kappa and self.modulus is None and base == 10
        if is_plain and (plan := self.kind.in_decimal(self.n)):
            by_gmp = with_conversion_memory(self.sizes()[-1])
            size = self._measured(replace(by_gmp, memory=plan.memory), limits)
            # If the plan needs less memory than GMP and is still too large, GMP cannot succeed
            # either.
            if plan.memory < by_gmp.memory:
                limits.check(size)
            if not limits.objection(size) and (pieces := plan.pieces()):
                return pieces
        return iter([text_of(self.value(limits, as_text=True), base)])

    def _measured(self, size: Size, limits: Limits) -> Size:
        """Return `size`, with the digits counted exactly if the estimate alone would be refused."""
        return self.kind.measured(self.n, size, limits) if self.modulus is None else size

    def check(self, limits: Limits) -> None:
        """Raise if a_n is too large."""
        limits.check(self._measured(self.sizes()[-1], limits))

    def summary(self, limits: Limits) -> Summary:
        """Summarise a_n. Only the κ method can do that without computing all of it."""
        if self.by_kappa and self.modulus is None:
            return self.kind.summary(self.n)
        try:
            return summarise(self.value(limits))
        except TooLargeError as error:
            raise LimitError(f"{error}; only the kappa method can summarise without it") from None

    def seconds(self) -> mpq:
        """Estimate the time that `run` takes."""
        return sum((part.seconds() for part in self.parts), mpq(0))

    def sizes(self) -> list[Size]:
        """Estimate everything that `value` has to hold, the value itself last."""
        return [*(part.size() for part in self.parts), *self.kind.assembly(self.n, self.modulus)]

    def run(self, tally: Tally | None = None) -> list[Number]:
        """Compute the value of each part, without any check of the limits."""
        return [part.value(tally) for part in self.parts]

    def summarise(self, values: Sequence[Number]) -> Summary | None:
        """Summarise the term from the `values` that `run` returned."""
        if self.holds_from is not None:
            return self.kind.summarise_unproved(values)
        if self.modulus is None:
            return self.kind.summarise(values)
        return summarise(self.kind.assemble(values, self.modulus))

    def ends(self) -> Summary | None:
        """Return the leading and trailing digits, as far as they can be certified cheaply."""
        return self.kind.ends(self.parts, lambda: self.summary(Limits()) if self.by_kappa else None)
