"""A sum over k with no upper end, as a sequence in n."""

from gmpy2 import mpz

from kappa_tui.engine.algebra.algebraic import Scalar
from kappa_tui.engine.algebra.cfinite import CFiniteSequence, constant
from kappa_tui.engine.algebra.closure import subsequence
from kappa_tui.engine.algebra.convergence.series import tails
from kappa_tui.engine.algebra.summation.bivariate import Bivariate
from kappa_tui.engine.basics.errors import NotCFiniteError
from kappa_tui.reading.evaluators.bivariate import bivariate
from kappa_tui.reading.evaluators.summands import SumScope
from kappa_tui.reading.grammar.substitution import substituted
from kappa_tui.reading.grammar.tree import Node


def infinite_sum(node: Node, scope: SumScope) -> CFiniteSequence:
    """Return Σ body over k from low(n) on. Raise if it diverges."""
    body, variable, lower_end, _ = node.parts
    low = scope.sequence(lower_end)
    if scope.variable in body.names - variable.names:
        return _with_body_in_n(node, scope)
    first = int(low.rational_term(low.regular_from))
    sums = tails(scope.over(variable.word, first).sequence(body))
    if low.constant is not None:
        return constant(sums.term(scope.whole(lower_end)), scope.start)
    return subsequence(sums, low)


def _with_body_in_n(node: Node, scope: SumScope) -> CFiniteSequence:
    """Return a sum whose terms depend on n too.

    With k counted from the lower end, let the terms obey one rule in n, whatever k is. If the sum
    converges for as many n in a row as its order, it does for the next n too, as a combination of
    those, and so it obeys that rule.
    """
    body, variable, lower_end, _ = node.parts
    k = variable.word
    if k in lower_end.names:
        raise NotCFiniteError(f"has {k} both as its variable and in its lower end")
    moved = Node("sum", body.span, parts=(variable, lower_end), signs=("+", "+"))
    terms = bivariate(substituted(body, {k: moved}), k, scope)

    def term(n: int) -> Scalar:
        at_n = scope.fixing(scope.variable, mpz(n))
        with node.blamed():
            first = at_n.whole(lower_end)
            return tails(at_n.over(k, first).sequence(body)).term(first)

    total = CFiniteSequence(terms.in_n, term, start=scope.start, valid_from=_first_regular(terms))
    total.regular_terms(terms.in_n.degree())  # This raises unless those sums converge.
    return total


def _first_regular(terms: Bivariate) -> int | None:
    """Return an n from which the rule in n holds for every k ≥ 0, or None if it always does."""
    starts = []
    for form in terms.domain:
        at_origin = form.at(0, 0)
        if min(form.n_slope, form.k_slope) < 0 or (form.n_slope == 0 and at_origin < 0):
            raise NotCFiniteError("has terms from before the start of their rule")
        if form.n_slope:
            starts.append(-int(at_origin // form.n_slope))
    return max(starts, default=None)
