"""Rules with a polynomial in n added, which are ordinary rules of a higher order."""

from collections.abc import Sequence
from dataclasses import dataclass

from flint import fmpq_poly

from kappa_tui.engine.basics.errors import KappaError, LimitError
from kappa_tui.engine.basics.limits import MAX_ORDER
from kappa_tui.engine.basics.numbers import (
    Number,
    exact,
    from_flint,
    from_polynomial,
    to_polynomial,
)
from kappa_tui.engine.sequences.recurrence import Recurrence, check_count


@dataclass(frozen=True)
class Rule:
    """a_n = Σ A_u a_{n−u} + p(n), with p's coefficients, n⁰ first, in `forcing`."""

    coefficients: tuple[Number, ...]
    forcing: tuple[Number, ...] = ()

    @property
    def order(self) -> int:
        """How many initial values the user gives."""
        return len(self.coefficients)

    def sequence(
        self, alpha: Sequence[Number], offset: int = 0, *, product: bool = False
    ) -> Recurrence:
        """Remove p by taking differences, and work out the further initial values that this needs.

        >>> Rule((exact(2),), (exact(1),)).sequence([exact(0)]) == Recurrence([3, -2], [0, 1])
        True
        """
        if not self.forcing:
            return Recurrence(self.coefficients, alpha, offset, product=product)
        if product:
            raise KappaError("a product rule cannot add a constant or a polynomial")
        if (total := self.order + len(self.forcing)) > MAX_ORDER:
            raise LimitError(
                f"the added polynomial raises N to {total:,}, and N is at most {MAX_ORDER:,}"
            )
        values, added = list(alpha[: self.order]), to_polynomial(self.forcing)
        if len(alpha) < self.order or len(alpha) > total:
            check_count(self.order, len(alpha))
        for k in range(self.order, total):
            earlier = sum(weight * values[k - u] for u, weight in enumerate(self.coefficients, 1))
            values.append(exact(earlier + from_flint(added(offset + k))))
            if k < len(alpha) and alpha[k] != values[k]:
                raise KappaError(
                    f"initial value {k + 1} breaks the rule: give just the first {self.order}"
                )
        own = to_polynomial([exact(1), *(-weight for weight in self.coefficients)])
        whole = own * fmpq_poly([1, -1]) ** len(self.forcing)
        return Recurrence(from_polynomial(-whole)[1:], values, offset)
