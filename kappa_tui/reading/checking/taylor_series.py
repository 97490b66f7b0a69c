"""The Taylor series of a tree at 0, in ball arithmetic, to check an e.g.f. by."""

from collections.abc import Callable, Mapping
from functools import reduce

from flint import acb, acb_series, ctx
from gmpy2 import mpz

from kappa_tui.engine.direct import values
from kappa_tui.engine.direct.budget import OutOfReachError
from kappa_tui.engine.direct.values import Value
from kappa_tui.reading.checking.evaluator import Evaluator, Variables
from kappa_tui.reading.grammar.tree import Node

_FUNCTIONS: Mapping[str, Callable[[acb_series], acb_series]] = {
    "exp": acb_series.exp,
    "sin": acb_series.sin,
    "cos": acb_series.cos,
    "sinh": lambda series: (series.exp() - (-series).exp()) / 2,
    "cosh": lambda series: (series.exp() + (-series).exp()) / 2,
}
_BITS_PER_TERM = 16


def derivatives_at_zero(
    node: Node, variable: str, count: int, evaluator: Evaluator, constants: Variables
) -> list[Value]:
    """Return balls around f(0), f′(0), f″(0) and so on, `count` of them."""

    def series(node: Node, known: Variables) -> acb_series:
        if variable not in node.names:
            return acb_series([values.ball(evaluator.value(node, known, ctx.prec))])
        if node.kind == "name":
            return acb_series([0, 1])
        if node.is_call("∑", "∏"):
            low, high = (int(values.whole(evaluator.value(end, known))) for end in node.parts[2:])
            name = node.parts[1].word
            each = [series(node.parts[0], {**known, name: mpz(k)}) for k in range(low, high + 1)]
            if node.word == "∑":
                return sum(each, acb_series([0]))
            return reduce(lambda left, right: left * right, each, acb_series([1]))
        if node.kind == "power":
            base, exponent = node.parts
            if variable in exponent.names:  # The base is e.
                return series(exponent, known).exp()
            power = int(values.whole(evaluator.value(exponent, known)))
            result = acb_series([1])
            for factor in [series(base, known)] * abs(power):
                result *= factor
            return 1 / result if power < 0 else result
        parts = [series(part, known) for part in node.parts]
        if node.kind in ("sum", "product"):
            return _combined(node, parts)
        if node.word.lower() not in _FUNCTIONS:
            raise OutOfReachError(f"{node.span} has no known series")
        return _FUNCTIONS[node.word.lower()](parts[0])

    usual_length, ctx.cap = ctx.cap, count
    try:
        with ctx.workprec(values.PRECISION + _BITS_PER_TERM * count):
            coefficients = [*series(node, constants).coeffs(), *[acb(0)] * count]
            return [coefficients[n] * acb(n + 1).gamma() for n in range(count)]
    finally:
        ctx.cap = usual_length


def _combined(node: Node, parts: list[acb_series]) -> acb_series:
    """Return the sum or the product `node`, given the series of its parts."""
    total = acb_series([0 if node.kind == "sum" else 1])
    for sign, part in zip(node.signs, parts, strict=True):
        if node.kind == "sum":
            total = total - part if sign == "-" else total + part
        else:
            total = total / part if sign == "/" else total * part
    return total
