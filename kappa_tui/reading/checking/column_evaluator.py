"""Direct evaluation as the source of a column's values, where there is no rule to check.

It means the same as `Evaluator`, and reaches further: far terms come from the κ method, a running
sum goes on from where it stopped, and long numbers may give way to balls or residues.
"""

from collections.abc import Mapping
from dataclasses import dataclass

from flint import acb, ctx
from gmpy2 import gcd, mpz, powmod

from kappa_tui.engine.basics.errors import UndefinedError
from kappa_tui.engine.basics.numbers import Number
from kappa_tui.engine.direct import values
from kappa_tui.engine.direct.budget import OutOfReachError
from kappa_tui.engine.direct.companion import reduce
from kappa_tui.engine.direct.values import Value
from kappa_tui.engine.questions.direct_columns.reach import RowBudget
from kappa_tui.engine.questions.direct_columns.terms import ColumnTerms
from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.reading.checking.evaluator import Evaluator, Variables
from kappa_tui.reading.grammar.tree import Node
from kappa_tui.reading.grammar.vocabulary import Function, sequence_called

_LONG_INTEGER_BITS = 2**20
_LONG_FRACTION_BITS = 2**12
"""An evaluator that rounds puts a ball in place of a longer number. Fractions cost far more."""


@dataclass(frozen=True)
class _RunningTotal:
    """A sum or a product from `first` to `last`, for these values of the body's other letters."""

    first: int
    letters: list[Value]
    last: int
    total: Value


class ColumnEvaluator(Evaluator):
    """Evaluates one tree at any value of its variable."""

    def __init__(
        self,
        tree: Node,
        variable: str,
        sequences: Mapping[str, Recurrence],
        budget: RowBudget,
        *,
        rounds: bool,
    ) -> None:
        super().__init__(sequences, budget)
        self._tree, self._variable = tree, variable
        self._row_budget = budget
        self._rounds = rounds
        self._sources: dict[str, ColumnTerms] = {}
        self._totals: dict[tuple[int, int], _RunningTotal] = {}
        """The latest total of each sum or product, by the id of its node and the precision."""
        if rounds:
            self._functions[Function.FACTORIAL] = self._factorial

    def at(self, n: int, precision: int) -> Value:
        """Return the value at n, with balls of this many bits."""
        return self.value(self._tree, {self._variable: mpz(n)}, precision)

    def _source(self, name: str) -> ColumnTerms:
        if name not in self._sources:
            self._sources[name] = ColumnTerms(self._recurrence(name), self._row_budget)
        return self._sources[name]

    def _term_value(self, name: str, n: int) -> Value:
        source = self._source(name)
        if self._rounds and source.is_longer(n, _LONG_INTEGER_BITS):
            return source.ball(n)
        return source.exact(n)

    def _accumulated(self, node: Node, variables: Variables, first: int, last: int) -> Value:
        body, variable = node.parts[:2]
        letters = [
            variables[name] for name in sorted(body.names - variable.names) if name in variables
        ]
        key = id(node), ctx.prec
        sign, total = ("+", mpz(0)) if node.word == "∑" else ("*", mpz(1))
        known = self._totals.get(key)
        start = first
        if known and (known.first, known.letters) == (first, letters) and known.last <= last:
            start, total = known.last + 1, known.total
        self.budget.spend(max(last - start, 0))
        for k in range(start, last + 1):
            try:
                part = self._value(body, {**variables, variable.word: mpz(k)})
            except UndefinedError:  # Each later row then meets this part at once.
                self._totals[key] = _RunningTotal(first, letters, k - 1, total)
                raise
            total = self._operate(sign, total, part)
        self._totals[key] = _RunningTotal(first, letters, max(last, first - 1), total)
        return total

    # Long numbers

    def _operate(self, sign: str, left: Value, right: Value) -> Value:
        if isinstance(left, acb) or isinstance(right, acb):
            return super()._operate(sign, values.ball(left), values.ball(right))
        sizes = values.size(left), values.size(right)
        is_whole = sign != "/" and isinstance(left, mpz) and isinstance(right, mpz)
        if self._gives_way(sum(sizes), is_whole=is_whole):
            return super()._operate(sign, values.ball(left), values.ball(right))
        if not is_whole:
            self.budget.spend_on_slow(min(sizes) // 4)  # Lowest terms take a gcd.
        return super()._operate(sign, left, right)

    def _gives_way(self, bits: int, *, is_whole: bool = True) -> bool:
        """Tell whether a result of this length is to be a ball."""
        return self._rounds and bits > (_LONG_INTEGER_BITS if is_whole else _LONG_FRACTION_BITS)

    def _power(self, base: Value, exponent: Value) -> Value:
        is_exact = values.is_rational(base) and values.is_rational(exponent)
        grows = is_exact and base not in (-1, 0, 1)
        if self._rounds and grows and values.size(base) * abs(exponent) > _LONG_INTEGER_BITS:
            base = values.ball(base)
        return super()._power(base, exponent)

    def _factorial(self, value: Value) -> Value:
        count = values.whole(value)
        if count * count.bit_length() <= _LONG_INTEGER_BITS:
            return values.factorial(count, self.budget)
        self.budget.spend_on_slow(10 * ctx.prec)
        return values.ball(count + 1).gamma()

    # Residues

    def residue_at(self, n: int, modulus: int) -> Number:
        """Return the value at n modulo `modulus`, from the residues of its parts."""
        with ctx.workprec(values.PRECISION):
            return self._residue(self._tree, {self._variable: mpz(n)}, modulus)

    def _residue(self, node: Node, variables: Variables, modulus: int) -> Number:
        """Reduce each part of a sum, a product or a natural power. The result is the same."""
        if node.kind in ("sum", "product"):
            total: Value = mpz(node.kind == "product")
            for sign, part in zip(node.signs, node.parts, strict=True):
                operand = self._residue(part, variables, modulus)
                if sign == "/" and (operand == 0 or gcd(operand, modulus) != 1):
                    raise OutOfReachError("a divisor has no inverse, but it may cancel")
                total = reduced(Evaluator._operate(self, sign, total, operand), modulus)
            return reduced(total, modulus)
        if node.kind == "power":
            exponent = self._value(node.parts[1], variables)
            if isinstance(exponent, mpz) and exponent >= 0:
                self.budget.spend_on_bits(exponent.bit_length() * modulus.bit_length())
                return powmod(self._residue(node.parts[0], variables, modulus), exponent, modulus)
        is_sequence = node.word in self._sequences or sequence_called(node.word)
        if node.kind == "call" and is_sequence and len(node.parts) == 1:
            index = int(values.whole(self._value(node.parts[0], variables)))
            return self._source(node.word).residue(index, modulus)
        return reduced(self._value(node, variables), modulus)


def reduced(value: Value, modulus: int) -> mpz:
    """Return the residue of a part of an expression, or raise if it has none."""
    if isinstance(value, acb) or gcd(value.denominator, modulus) != 1:
        raise OutOfReachError("a part has no residue, though the whole may have one")
    return reduce(value, modulus)
