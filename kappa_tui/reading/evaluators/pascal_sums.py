"""A product with a binomial in n and k, summed along a line of Pascal's triangle."""

from dataclasses import replace

from kappa_tui.engine.algebra.cfinite import CFiniteSequence
from kappa_tui.engine.algebra.summation.bivariate import QuasilinearForm
from kappa_tui.engine.algebra.summation.pascal_sums import (
    Ratio,
    Summand,
    cancels,
    crosses_triangle,
    pascal_sum,
)
from kappa_tui.engine.algebra.summation.sums import with_outer_factor
from kappa_tui.engine.basics.errors import NotCFiniteError
from kappa_tui.reading.evaluators.bivariate import bivariate, quasilinear_form
from kappa_tui.reading.evaluators.summands import (
    SignedFactor,
    SumScope,
    factors_of,
    flattened_factors,
    has_binomial,
    is_binomial,
    is_linear,
    product_of,
)
from kappa_tui.reading.grammar.tree import Node


def along_a_line(
    body: Node, k: str, low: CFiniteSequence, high: CFiniteSequence, scope: SumScope
) -> CFiniteSequence | None:
    """Return the sum of a product, or None if no factor is a binomial that crosses the triangle."""
    factors = flattened_factors(body)
    arguments = _take_binomial(factors, k, scope)
    if arguments is None:
        return None
    ratio = _take_ratio(factors, *arguments, k, scope)
    outer = product_of([each for each in factors if k not in each[1].names], body)
    weight = product_of([each for each in factors if k in each[1].names], body)
    total = pascal_sum(Summand(*arguments, bivariate(weight, k, scope), ratio), low, high)
    return with_outer_factor(scope.sequence(outer), total, low, high)


def with_numerators_inside(product: Node, n: str) -> Node:
    """Rewrite n·Σ C(n − k, k)/(n − k) as Σ n·C(n − k, k)/(n − k), since only that has a rule.

    Factors are moved only if they are linear in n, and so have a value even where the sum is empty.
    """
    factors = factors_of(product)
    for place, (sign, factor) in enumerate(factors):
        if sign == "/" or not _is_sum_with_divisor(factor, n):
            continue
        moved = [each for each in factors if each[0] != "/" and _is_linear_in(each[1], n)]
        body, *rest = factor.parts
        factors[place] = (
            sign,
            replace(factor, parts=(product_of([*moved, ("*", body)], body), *rest)),
        )
        return product_of([each for each in factors if each not in moved], product)
    return product


def _is_sum_with_divisor(node: Node, n: str) -> bool:
    if not node.is_call("∑") or (k := node.parts[1].word) == n:
        return False
    factors = flattened_factors(node.parts[0])
    divides_by_k = any(sign == "/" and k in part.names for sign, part in factors)
    return divides_by_k and has_binomial(node.parts[0], {n, k})


def _is_linear_in(node: Node, n: str) -> bool:
    return node.names == {n} and not node.calls and is_linear(node, {n})


def _take_binomial(
    factors: list[SignedFactor], k: str, scope: SumScope
) -> tuple[QuasilinearForm, QuasilinearForm] | None:
    """Remove the first binomial that crosses the triangle, and return its two arguments."""
    for sign, factor in factors:
        if sign != "/" and is_binomial(factor):
            top, count = (quasilinear_form(part, k, scope) for part in factor.parts)
            if top is not None and count is not None and crosses_triangle(top, count):
                factors.remove((sign, factor))
                return top, count
    return None


def _take_ratio(
    factors: list[SignedFactor],
    top: QuasilinearForm,
    count: QuasilinearForm,
    k: str,
    scope: SumScope,
) -> Ratio | None:
    """Remove a linear divisor, and a linear factor with which it cancels in the binomial."""
    variables = {scope.variable, k}
    linear = [
        (sign, factor, form)
        for sign, factor in factors
        if factor.names & variables and is_linear(factor, variables)
        if (form := quasilinear_form(factor, k, scope)) is not None
    ]
    divisors = [(factor, form) for sign, factor, form in linear if sign == "/"]
    for below, divisor in divisors:
        for sign, above, numerator in linear:
            if sign != "/" and cancels(ratio := Ratio(numerator, divisor), top, count):
                factors.remove((sign, above))
                factors.remove(("/", below))
                return ratio
        if divisor.k_slope:
            raise NotCFiniteError(f"divides by {below.span}, which does not cancel in its binomial")
    return None
