"""Evaluates a tree as a rational function, and finds the sequence that this function generates.

Let A(x) = Σ a(n)·x^n be P(x)/Q(x), where Q(x) = 1 − c₁x − … − c_d·x^d. Comparing the coefficients
of x^n in Q·A = P gives a(n) = c₁·a(n−1) + … + c_d·a(n−d) for every n above the degree of P. So Q
gives the recurrence, and the start of the power series gives the initial values.
"""

from collections.abc import Iterable

from flint import fmpq_poly
from gmpy2 import mpz

from kappa_tui.engine.basics.errors import DivisionByZeroError, FormulaError, FormulaLimitError
from kappa_tui.engine.basics.limits import MAX_ORDER
from kappa_tui.engine.basics.numbers import from_flint, to_polynomial
from kappa_tui.engine.basics.work_budget import STEP, spend
from kappa_tui.engine.sequences import annihilators
from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.engine.sequences.starts import started
from kappa_tui.reading.evaluators.sequences import Scope
from kappa_tui.reading.evaluators.sums import fixed_range
from kappa_tui.reading.grammar.notations.ambiguities import ambiguous_divisor
from kappa_tui.reading.grammar.tree import Node

RationalFunction = tuple[fmpq_poly, fmpq_poly]
"""A numerator and a denominator."""
_ONE = fmpq_poly([1])


def _reduced(numerator: fmpq_poly, denominator: fmpq_poly) -> RationalFunction:
    """Cancel the common factor, and check the degree of what is left."""
    if not denominator:
        raise DivisionByZeroError
    spend(6 * (annihilators.cost(numerator) + annihilators.cost(denominator)))
    shared = numerator.gcd(denominator)
    numerator, denominator = numerator // shared, denominator // shared
    _check_degree(max(numerator.degree(), denominator.degree()))
    return numerator, denominator


def _check_degree(degree: int) -> None:
    if degree > MAX_ORDER:
        raise FormulaLimitError(f"has a degree above {MAX_ORDER:,}")


def _combined(parts: Iterable[tuple[str, RationalFunction]], *, adds: bool) -> RationalFunction:
    """Return the sum of the parts if `adds`, or else their product. Each comes with its sign."""
    numerator = fmpq_poly() if adds else fmpq_poly([1])
    denominator = _ONE
    for sign, (above, below) in parts:
        if sign == "-":
            above = -above
        elif sign == "/":
            above, below = below, above
        if adds:
            numerator = numerator * below + above * denominator
        else:
            numerator *= above
        numerator, denominator = _reduced(numerator, denominator * below)
    return numerator, denominator


def _power(base: RationalFunction, exponent: int) -> RationalFunction:
    """Return base^exponent. Its degree and its cost are checked before it is computed."""
    numerator, denominator = base
    if exponent < 0:
        numerator, denominator = denominator, numerator
    size = abs(exponent)
    _check_degree(max(numerator.degree(), denominator.degree(), 1) * size)
    spend(_power_cost(numerator, size) + _power_cost(denominator, size))
    return _reduced(numerator**size, denominator**size)


def _power_cost(polynomial: fmpq_poly, exponent: int) -> int:
    """Estimate the bits in a power of a polynomial.

    It has about degree · exponent coefficients. None of their numerators exceeds the same power of
    the sum of the absolute values of the polynomial's numerators.
    """
    if not polynomial:
        return 0
    height = sum(map(abs, polynomial.numer().coeffs())) * polynomial.denom()
    return polynomial.degree() * exponent**2 * int(height - 1).bit_length()


def rational_function(node: Node, scope: Scope) -> RationalFunction:
    """Evaluate `node` as a ratio of polynomials in the scope's variable, in lowest terms."""
    spend(10 * STEP)
    with node.blamed():
        if node.is_call("o"):  # O(x^30) only says how many terms to print.
            return fmpq_poly(), _ONE
        if scope.variable not in node.names:
            return to_polynomial([scope.number(node)]), _ONE
        if node.kind == "name":
            return fmpq_poly([0, 1]), _ONE
        if node.kind in ("sum", "product"):
            check_divisions(node, scope)
            parts = (rational_function(part, scope) for part in node.parts)
            return _combined(zip(node.signs, parts, strict=True), adds=node.kind == "sum")
        if node.is_call("∑", "∏") and not node.parts[3].names - scope.constants.keys():
            scopes = (scope.fixing(node.parts[1].word, mpz(k)) for k in fixed_range(node, scope))
            terms = (("", rational_function(node.parts[0], each)) for each in scopes)
            return _combined(terms, adds=node.word == "∑")
        is_fixed_power = node.kind == "power" and scope.variable not in node.parts[1].names
        if not is_fixed_power or not isinstance(exponent := scope.number(node.parts[1]), mpz):
            raise FormulaError(
                "is not a ratio of polynomials, so its terms obey no linear rule here: "
                "give a rule or a formula for them"
            )
        return _power(rational_function(node.parts[0], scope), int(exponent))


def check_divisions(node: Node, scope: Scope) -> None:
    """Refuse a product such as 1/(1 − x)(1 − 2x), whose last factor may be meant to divide."""
    for at in range(2, len(node.parts)):
        divisor, beside = node.parts[at - 1 : at + 1]
        plain = scope.variable not in divisor.names and beside.kind != "sum"
        if node.signs[at - 1 : at + 1] == ("/", " ") and not plain:
            raise ambiguous_divisor(divisor, beside)


def generated_sequence(node: Node, scope: Scope, first: int | None) -> Recurrence:
    """Return the sequence whose term n is the coefficient of x^n in the expansion of `node`.

    It starts at the index `first`. By default that is 0, or −k if there is a pole of order k at 0.
    """
    numerator, denominator = rational_function(node, scope)
    # Write the function as P/(x^pole · Q) with Q(0) = 1. Term n is coefficient n + pole of P/Q.
    pole = next(k for k in range(len(denominator)) if denominator[k])
    scale = denominator[pole]
    numerator = numerator / scale
    denominator = denominator.right_shift(pole) / scale
    if first is None:
        first = -pole
    with node.blamed():
        annihilators.check_bound(abs(first))
    skipped = max(first + pole, 0)
    leading_zeros = [mpz(0)] * max(-pole - first, 0)
    # Expand past the degree of P, and far enough to give the rule all the values that it needs.
    count = max(numerator.degree() + 1, skipped + denominator.degree())
    coefficients = annihilators.series_coefficients(numerator, denominator, count)
    values = leading_zeros + list(map(from_flint, coefficients))[skipped:]
    return started(annihilators.rule_coefficients(denominator), values, first)
