"""Writes out a terminating hypergeometric series, so that it can be evaluated directly.

The series of hypergeom([a, …], [b, …], z) has the first term 1, and the ratio of term j + 1 to term
j is (a + j)⋯ z / ((b + j)⋯ (j + 1)). It ends at term −a, for the largest a that is 0, −1, −2, ….
"""

from kappa_tui.reading.grammar.substitution import unused_letter
from kappa_tui.reading.grammar.tree import Node, call, equation, number

_WORDS = ("hypergeom", "hypergeometric", "hypergeometricpfq")
_ENDLESS = 10**18
"""The last term of a series that does not end. No budget reaches it, so no value is given."""


def is_hypergeometric(node: Node) -> bool:
    """Tell a call such as hypergeom([a, b], [c], z)."""
    return node.is_call(*_WORDS) and len(node.parts) == 3


def as_finite_sum(series: Node, taken: frozenset[str]) -> Node:
    """Return the series as a sum of products, whose variables are none of those `taken`."""
    span = series.span
    upper, lower = (each.parts if each.kind == "list" else (each,) for each in series.parts[:2])
    if not upper:
        raise series.fault("has no upper parameter, so it does not end")
    k = Node("name", span, unused_letter(taken | series.names))
    j = Node("name", span, unused_letter(taken | series.names | k.names))
    zero, one, endless = (number(value, span) for value in (0, 1, _ENDLESS))

    def raised(parameter: Node) -> Node:
        return Node("sum", span, parts=(parameter, j), signs=("+", "+"))

    def last_term(parameter: Node) -> Node:
        opposite = Node("sum", span, parts=(parameter,), signs=("-",))
        size = call("abs", span, call("floor", span, parameter))
        return call("if", span, equation(opposite, size, span), size, endless)

    factors = (series.parts[2], *map(raised, (*upper, *lower, one)))
    signs = ("*",) * (1 + len(upper)) + ("/",) * (1 + len(lower))
    ratio = Node("product", span, parts=factors, signs=signs)
    term = call("∏", span, ratio, j, zero, Node("sum", span, parts=(k, one), signs=("+", "-")))
    last = call("min", span, endless, *map(last_term, upper))
    return call("∑", span, term, k, zero, last)
