"""A sum over all earlier terms, such as that of F(k)·a(n − k) for k = 1..n, as a part of a rule."""

from dataclasses import replace

from gmpy2 import mpz

from kappa_tui.engine.algebra import closure
from kappa_tui.engine.algebra.cfinite import CFiniteSequence
from kappa_tui.engine.algebra.quasipolynomials import shift_of
from kappa_tui.engine.algebra.varying.rules import HistorySum
from kappa_tui.reading.evaluators.sequences import Scope
from kappa_tui.reading.evaluators.summands import SignedFactor, multiplied_out, product_of
from kappa_tui.reading.evaluators.sums import sorted_factors
from kappa_tui.reading.grammar.tree import Node, NoLinearRuleError, ReadError


def history_sums(
    node: Node, scope: Scope, unknown: frozenset[str]
) -> tuple[list[HistorySum], list[CFiniteSequence]]:
    """Split a sum into sums over the terms of the `unknown` sequences, and known sequences."""
    body, *rest = node.parts
    sums, known = [], []
    for factors in multiplied_out(body, lambda factor: bool(factor.calls & unknown)):
        if any(factor.calls & unknown for _, factor in factors):
            with node.blamed():
                sums.append(_history_sum(node, factors, scope, unknown))
        else:
            known.append(scope.sequence(replace(node, parts=(product_of(factors, body), *rest))))
    return sums, known


def _refusal(node: Node, cause: str) -> ReadError:
    return node.fault(f"reaches ever further back, and {cause}", NoLinearRuleError)


def _history_sum(
    node: Node, factors: list[SignedFactor], scope: Scope, unknown: frozenset[str]
) -> HistorySum:
    """Read the sum `node`, with one product of `factors` in place of its body.

    The term's index is j = k + c or j = n − k + c. Either way, the factors in k and those in n − k
    are one function of j, the weight, and one of n − j, the kernel.
    """
    n, k = scope.variable, node.parts[1].word
    low, high_shift = (
        scope.sequence(node.parts[2]).constant,
        shift_of(scope.sequence(node.parts[3])),
    )
    if not isinstance(low, mpz) or high_shift is None or k == n:
        raise _refusal(node, f"has a rule only with limits such as k = 0..{n}-1")
    (sign, term), *more = (each for each in factors if each[1].calls & unknown)
    is_term = term.kind == "call" and term.word in unknown and len(term.parts) == 1
    if more or sign == "/" or not is_term or term.parts[0].calls & unknown:
        raise _refusal(node, "is not linear in the terms")
    groups = sorted_factors([each for each in factors if each[1] is not term], k, scope)
    if groups.has_binomial:
        raise _refusal(node, "its binomial weights give it no rule of a fixed order")
    # With k = 0, a function of n − k is the same function of n.
    in_k, in_difference = scope.over(k, int(low)), scope.over(n, -high_shift).fixing(k, mpz(0))
    of_k = in_k.sequence(product_of(groups.of_k, node))
    of_difference = in_difference.sequence(product_of(groups.of_difference, node))
    index = sorted_factors([("*", term.parts[0])], k, scope)
    if index.of_k and (c := shift_of(in_k.sequence(term.parts[0]))) is not None:
        weight, kernel, first, lag = of_k, of_difference, int(low) + c, -high_shift - c
    elif index.of_difference and (c := shift_of(in_difference.sequence(term.parts[0]))) is not None:
        weight, kernel, first, lag = of_difference, of_k, c - high_shift, int(low) - c
    else:
        raise _refusal(node, f"has a rule only with an index such as {k} or {n}-{k}")
    factor = scope.sequence(product_of(groups.without_k, node))
    if weight.divisors or kernel.divisors or factor.divisors:
        raise _refusal(node, "has a weight that may divide by zero")
    if weight.period is None or factor.period is None:
        raise _refusal(node, "has a weight that neither repeats nor depends on the lag alone")
    weight, kernel = closure.shift(weight, -c), closure.shift(kernel, c)
    return HistorySum(term.word, first, lag, kernel, weight, factor)
