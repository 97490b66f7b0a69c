"""Functions of two integers n and k: those that are C-finite in each, and those that are linear."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import product
from math import floor, lcm

from flint import fmpq_poly
from gmpy2 import mpq

from kappa_tui.engine.algebra.algebraic import Algebraic, Scalar, rational
from kappa_tui.engine.algebra.cfinite import CFiniteSequence
from kappa_tui.engine.algebra.gaps import without_fillers
from kappa_tui.engine.basics.numbers import Number
from kappa_tui.engine.basics.work_budget import STEP, spend
from kappa_tui.engine.sequences import annihilators


@dataclass(frozen=True)
class QuasilinearForm:
    """n_slope·n + k_slope·k plus a periodic part, such as floor((n − k)/3).

    That part has the period `n_period` in n and `k_period` in k. Over either period, the form
    moves by a whole number.
    """

    at: Callable[[int, int], Number]
    n_slope: Number
    k_slope: Number
    n_period: int = 1
    k_period: int = 1

    def __add__(self, constant: int) -> QuasilinearForm:
        return replace(self, at=lambda n, k: self.at(n, k) + constant)

    def __neg__(self) -> QuasilinearForm:
        return replace(
            self, at=lambda n, k: -self.at(n, k), n_slope=-self.n_slope, k_slope=-self.k_slope
        )

    def __sub__(self, other: QuasilinearForm | int) -> QuasilinearForm:
        if isinstance(other, int):
            return self + -other
        return QuasilinearForm(
            lambda n, k: self.at(n, k) - other.at(n, k),
            self.n_slope - other.n_slope,
            self.k_slope - other.k_slope,
            lcm(self.n_period, other.n_period),
            lcm(self.k_period, other.k_period),
        )

    def rounded_down(self) -> QuasilinearForm:
        """Return the floor of this form, which has the same slopes and periods."""
        return replace(self, at=lambda n, k: floor(self.at(n, k)))

    def fractional_classes(self) -> list[tuple[int, int]]:
        """Return a point (n, k) from each pair of residue classes on which it is not whole."""
        cell = product(range(self.n_period), range(self.k_period))
        return [(n, k) for n, k in cell if self.at(n, k).denominator != 1]

    @property
    def coefficients(self) -> tuple[Number, Number, Number] | None:
        """The a, b and c for which this is a·n + b·k + c, unless it has a periodic part."""
        constant = self.at(0, 0)
        cell = product(range(self.n_period), range(self.k_period))
        if any(self.at(n, k) != self.n_slope * n + self.k_slope * k + constant for n, k in cell):
            return None
        return self.n_slope, self.k_slope, constant


@dataclass(frozen=True)
class Bivariate:
    """A function of n and k that is C-finite in each of them, such as 2^k·Fibonacci(n − k).

    `in_n` annihilates it as a sequence in n, whatever k is, and `in_k` as a sequence in k.

    A part of it may have an irregular start. Then this says only that there is such a function on
    all pairs of integers, and that `at` gives its value wherever no form of the `domain` is
    negative. Elsewhere `at` is still the value of the expression, or raises `UndefinedError`.
    """

    at: Callable[[int, int], Scalar]
    in_n: fmpq_poly
    in_k: fmpq_poly
    domain: tuple[QuasilinearForm, ...] = ()

    @classmethod
    def of_sequence(cls, sequence: CFiniteSequence, a: int, b: int) -> Bivariate:
        """Return sequence(a·n + b·k). It takes every a-th term in n, and every b-th in k.

        Regular terms can be continued backwards by their rule, to all integers.
        """
        sequence = without_fillers(sequence)
        domain = []
        if (first := sequence.valid_from) is not None:
            domain.append(QuasilinearForm(lambda n, k: mpq(a * n + b * k - first), mpq(a), mpq(b)))
        return cls(
            lambda n, k: sequence.term(a * n + b * k),
            annihilators.of_multisection(sequence.minimal_annihilator, a),
            annihilators.of_multisection(sequence.minimal_annihilator, b),
            tuple(domain),
        )

    def __add__(self, other: Bivariate) -> Bivariate:
        return Bivariate(
            lambda n, k: self.at(n, k) + other.at(n, k),
            annihilators.of_sum([self.in_n, other.in_n]),
            annihilators.of_sum([self.in_k, other.in_k]),
            self.domain + other.domain,
        )

    def __mul__(self, other: Bivariate) -> Bivariate:
        return Bivariate(
            lambda n, k: self.at(n, k) * other.at(n, k),
            annihilators.of_product(self.in_n, other.in_n),
            annihilators.of_product(self.in_k, other.in_k),
            self.domain + other.domain,
        )

    def along(self, n_step: int, k_step: int) -> fmpq_poly:
        """Annihilate the values along any line that is walked in these steps.

        The function is a sum of products g(n)·h(k), where `in_n` annihilates g, and `in_k` h.
        """
        return annihilators.of_product(
            annihilators.of_multisection(self.in_n, n_step),
            annihilators.of_multisection(self.in_k, k_step),
        )

    def vanishes_on_class(self, n: int, k: int, n_period: int, k_period: int) -> bool:
        """Tell whether it is known to be 0 at each (n + i·n_period, k + j·k_period).

        Those values obey rules of no higher orders, so a block of that size fixes them all.
        """
        rows, columns = self.in_n.degree(), self.in_k.degree()
        spend(STEP * rows * columns)
        block = product(range(rows), range(columns))
        return not self.domain and all(
            self.at(n + i * n_period, k + j * k_period) == 0 for i, j in block
        )

    def quasilinear_form(self) -> QuasilinearForm | None:
        """Return this function as a `QuasilinearForm`, if it is one.

        If both annihilators divide some (1 − x^period)², then on each pair of residue classes it
        is linear in n and linear in k. So is its difference from a·n + b·k, which is then
        periodic if it repeats over a block of two periods by two.
        """
        in_n, in_k = annihilators.quasiperiod(self.in_n), annihilators.quasiperiod(self.in_k)
        if self.domain or not in_n or not in_k or max(in_n.multiplicity, in_k.multiplicity) > 2:
            return None
        rows, columns = in_n.period, in_k.period
        spend(16 * STEP * rows * columns)
        block = {(n, k): self.at(n, k) for n in range(2 * rows) for k in range(2 * columns)}
        if any(isinstance(value, Algebraic) for value in block.values()):
            return None
        values = {point: rational(value) for point, value in block.items()}
        a = mpq(values[rows, 0] - values[0, 0]) / rows
        b = mpq(values[0, columns] - values[0, 0]) / columns
        rest = {(n, k): value - a * n - b * k for (n, k), value in values.items()}
        if any(rest[n, k] != rest[n % rows, k % columns] for n, k in rest):
            return None
        n_period, k_period = lcm(rows, int(a.denominator)), lcm(columns, int(b.denominator))
        spend(STEP * n_period * k_period)
        return QuasilinearForm(
            lambda n, k: a * n + b * k + rest[n % rows, k % columns], a, b, n_period, k_period
        )
