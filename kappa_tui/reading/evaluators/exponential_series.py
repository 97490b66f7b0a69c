"""Evaluates a tree as an exponential generating function, and finds the sequence that it generates.

Polynomials, exp, sinh, cosh, sin and cos, and their sums and products, are all sums of terms
c·x^j·e^(λx). The coefficient of x^n/n! in such a term is c·n(n − 1)…(n − j + 1)·λ^(n−j). For λ ≠ 0
that is a polynomial of degree j times λ^n, so λ is a characteristic root of multiplicity j + 1. For
λ = 0 it is 0 at every n but j.
"""

from collections.abc import Iterable
from math import factorial, prod
from typing import NamedTuple

from gmpy2 import mpq, mpz

from kappa_tui.engine.algebra.algebraic import (
    Scalar,
    annihilator_of_powers,
    raised,
    root_of_unity,
    size_of,
)
from kappa_tui.engine.algebra.cfinite import CFiniteSequence
from kappa_tui.engine.basics.errors import DivisionByZeroError, FormulaError, FormulaLimitError
from kappa_tui.engine.basics.work_budget import STEP, spend
from kappa_tui.engine.sequences import annihilators
from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.reading.evaluators.sequences import Scope
from kappa_tui.reading.evaluators.series import check_divisions
from kappa_tui.reading.evaluators.sums import fixed_range
from kappa_tui.reading.grammar.tree import Node

MAX_TERMS = 200
"""The most terms c·x^j·e^(λx) once the function is multiplied out, and the highest power in it."""
_NOT_C_FINITE = (
    "is not made of polynomials times exp, sinh, cosh, sin and cos of multiples of x: "
    "give a rule or a formula for the terms"
)


class _Term(NamedTuple):
    """coefficient · x^degree · e^(rate·x)."""

    coefficient: Scalar
    degree: int
    rate: Scalar


def _collected(terms: Iterable[_Term]) -> list[_Term]:
    """Add up the terms of the same degree and rate, and drop those that are 0."""
    result: list[_Term] = []
    for term in terms:
        spend(STEP * (1 + len(result)) + size_of(term.coefficient))
        for at, other in enumerate(result):
            if other.degree == term.degree and other.rate + term.rate * mpz(-1) == 0:
                result[at] = other._replace(coefficient=other.coefficient + term.coefficient)
                break
        else:
            result.append(term)
        if max(len(result), term.degree) > MAX_TERMS:
            raise FormulaLimitError(f"has more than {MAX_TERMS} terms or factors, multiplied out")
    return [term for term in result if term.coefficient != 0]


def _constant(value: Scalar) -> list[_Term]:
    return _collected([_Term(value, 0, mpz(0))])


def _product(left: list[_Term], right: list[_Term]) -> list[_Term]:
    return _collected(
        _Term(a.coefficient * b.coefficient, a.degree + b.degree, a.rate + b.rate)
        for a in left
        for b in right
    )


def _reciprocal(terms: list[_Term]) -> list[_Term]:
    """Return 1/f, which is of the same kind only if f is c·e^(λx)."""
    if not terms:
        raise DivisionByZeroError
    if len(terms) > 1 or terms[0].degree:
        raise FormulaError(
            "divides by more than an exponential, so no linear rule is known: "
            "give a rule or a formula for the terms"
        )
    return [_Term(raised(terms[0].coefficient, mpz(-1)), 0, terms[0].rate * mpz(-1))]


def _power(base: list[_Term], exponent: int) -> list[_Term]:
    if abs(exponent) > MAX_TERMS:
        raise FormulaLimitError(f"has an exponent above {MAX_TERMS}")
    factor, result = _reciprocal(base) if exponent < 0 else base, _constant(mpz(1))
    for _ in range(abs(exponent)):
        result = _product(result, factor)
    return result


def _applied(function: str, argument: list[_Term]) -> list[_Term]:
    """Return exp, sinh, cosh, sin or cos of λx, by Euler's formulas."""
    if any(term.degree != 1 or term.rate != 0 for term in argument):
        raise FormulaError(_NOT_C_FINITE)
    rate = argument[0].coefficient if argument else mpz(0)
    if function == "exp":
        return [_Term(mpz(1), 0, rate)]
    i = root_of_unity(mpq(1, 4))
    if function in ("sin", "cos"):
        rate = rate * i
    weight = i * mpq(-1, 2) if function == "sin" else mpq(1, 2)
    sign = mpz(-1 if function in ("sin", "sinh") else 1)
    return _collected([_Term(weight, 0, rate), _Term(weight * sign, 0, rate * mpz(-1))])


def _combined(parts: Iterable[tuple[str, list[_Term]]], *, adds: bool) -> list[_Term]:
    """Return the sum of the parts if `adds`, or else their product. Each comes with its sign."""
    result = _constant(mpz(0 if adds else 1))
    for sign, part in parts:
        if sign == "-":
            part = _product(part, _constant(mpz(-1)))
        elif sign == "/":
            part = _reciprocal(part)
        result = _collected([*result, *part]) if adds else _product(result, part)
    return result


def _terms(node: Node, scope: Scope) -> list[_Term]:
    """Return a tree in the scope's variable as a sum of terms."""
    spend(10 * STEP)
    with node.blamed():
        if scope.variable not in node.names:
            return _constant(scope.scalar(node))
        if node.kind == "name":
            return [_Term(mpz(1), 1, mpz(0))]
        if node.kind in ("sum", "product"):
            check_divisions(node, scope)
            parts = (_terms(part, scope) for part in node.parts)
            return _combined(zip(node.signs, parts, strict=True), adds=node.kind == "sum")
        if node.is_call("∑", "∏") and not node.parts[3].names - scope.constants.keys():
            scopes = (scope.fixing(node.parts[1].word, mpz(k)) for k in fixed_range(node, scope))
            summands = (("", _terms(node.parts[0], each)) for each in scopes)
            return _combined(summands, adds=node.word == "∑")
        if node.is_call("exp", "sinh", "cosh", "sin", "cos") and len(node.parts) == 1:
            return _applied(node.word.lower(), _terms(node.parts[0], scope))
        if node.kind == "power":
            base, exponent = node.parts
            if base.kind == "name" and base.word in {"e", "E"} - scope.constants.keys():
                return _applied("exp", _terms(exponent, scope))
            if scope.variable not in exponent.names:
                return _power(_terms(base, scope), scope.whole(exponent))
        raise FormulaError(_NOT_C_FINITE)


def exponentially_generated(node: Node, scope: Scope, first: int | None) -> Recurrence:
    """Return the sequence whose term n is the coefficient of x^n/n!, from `first` or else 0 on."""
    terms = _terms(node, scope)
    polynomial = {term.degree: term.coefficient for term in terms if term.rate == 0}
    exponentials = [term for term in terms if term.rate != 0]

    def coefficient(n: int) -> Scalar:
        total = polynomial[n] * mpz(factorial(n)) if n in polynomial else mpz(0)
        for weight, degree, rate in exponentials:
            spend(STEP * (4 + degree))
            falling = mpz(prod(range(n, n - degree, -1)))
            total = total + weight * falling * raised(rate, mpz(n - degree))
        return total

    with node.blamed():
        if first is not None and first < 0:
            raise FormulaError("has no terms before n = 0")
        annihilator = annihilators.of_sum(
            annihilator_of_powers(term.rate) ** (term.degree + 1) for term in exponentials
        )
        valid_from = max(polynomial) + 1 if polynomial else None
        sequence = CFiniteSequence(annihilator, coefficient, start=0, valid_from=valid_from)
        return sequence.to_recurrence(first or 0)
