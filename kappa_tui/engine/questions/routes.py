"""One term by one method, whether the rule adds or multiplies."""

from collections.abc import Sequence

from gmpy2 import mpq

from kappa_tui.engine.arithmetic.summary import Summary, summarise
from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.basics.limits import Size, check_index
from kappa_tui.engine.basics.numbers import Number
from kappa_tui.engine.basics.tally import Tally
from kappa_tui.engine.methods.catalogue import METHODS
from kappa_tui.engine.questions import products
from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.engine.sequences.residues import check_modulus


class Calculation:
    """A method finds the `parts` of a term: for an additive rule, just the term itself."""

    def __init__(self, name: str, recurrence: Recurrence, n: int, modulus: int | None) -> None:
        self.name, self.recurrence, self.n, self.modulus = name, recurrence, n, modulus
        self.parts = [METHODS[name](sequence, n, m) for sequence, m in self._wanted()]
        starts = [part.holds_from for part in self.parts if part.holds_from is not None]
        self.holds_from = max(starts, default=None)

    def _wanted(self) -> list[tuple[Recurrence, int | None]]:
        return [(self.recurrence, self.modulus)]

    def seconds(self) -> mpq:
        return sum((part.seconds() for part in self.parts), mpq(0))

    def sizes(self) -> list[Size]:
        """Estimate everything that `value` has to hold, the value itself last."""
        return [part.size() for part in self.parts]

    def run(self, tally: Tally | None = None) -> list[Number]:
        return [part.value(tally) for part in self.parts]

    def assemble(self, found: Sequence[Number]) -> Number:
        return found[0]

    def summarise(self, found: Sequence[Number]) -> Summary | None:
        return summarise(found[0])

    def value(self) -> Number:
        return self.assemble(self.run())

    def ends(self) -> Summary | None:
        return self.parts[0].ends()


class _Product(Calculation):
    """Under a product rule the parts are the exponents."""

    def _wanted(self) -> list[tuple[Recurrence, int | None]]:
        products.check_defined(self.recurrence, self.n)
        return [(power.exponents, None) for power in products.powers_of(self.recurrence)]

    def sizes(self) -> list[Size]:
        if self.modulus is None:
            own = products.product_size(self.recurrence, self.n)
        else:
            own = Size(self.modulus.bit_length(), 0)
        return [own] if self._by_shortcut(own) else [*super().sizes(), own]

    def _by_shortcut(self, own: Size) -> bool:
        """A residue, a zero or a one needs no whole exponents, which κ alone can do without."""
        return self.name == "kappa" and (self.modulus is not None or own.bits == 1)

    def value(self) -> Number:
        if not self._by_shortcut(self.sizes()[-1]):
            return super().value()
        if self.modulus is not None:
            return products.product_residue(self.recurrence, self.n, self.modulus)
        return products.product_summary(self.recurrence, self.n).value

    def assemble(self, found: Sequence[Number]) -> Number:
        return products.multiplied_out(self.recurrence, found, self.modulus)

    def summarise(self, found: Sequence[Number]) -> Summary | None:
        if self.holds_from is not None:  # The exponents may not even be whole.
            return None
        if self.modulus is not None:
            return summarise(self.assemble(found))
        return products.summarise_product(self.recurrence, found)

    def ends(self) -> Summary | None:
        if self.name != "kappa":
            return None
        if self.modulus is not None:
            return summarise(products.product_residue(self.recurrence, self.n, self.modulus))
        return products.product_summary(self.recurrence, self.n)


def calculation(name: str, recurrence: Recurrence, n: int, modulus: int | None) -> Calculation:
    if name not in METHODS:
        raise KappaError(f"there is no method {name!r}: choose from {', '.join(METHODS)}")
    check_index(n)
    if modulus is not None:
        check_modulus(modulus)
    kind = _Product if recurrence.product else Calculation
    return kind(name, recurrence, int(n), modulus and int(modulus))
