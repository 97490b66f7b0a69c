"""Ends a sum such as Σ binomial(n − k, k), over all k ≥ 0, at the edge of Pascal's triangle.

Its authors take each binomial outside the triangle for 0. Here one with a negative upper argument
is not 0, so the endless sum would be another number, or none. It is given a last k in the syntax
tree, before the algebra or direct evaluation sees it, and a note says so.
"""

from dataclasses import replace
from typing import NamedTuple

from kappa_tui.reading.evaluators.summands import SignedFactor, flattened_factors, is_binomial
from kappa_tui.reading.grammar.infinity import is_infinite_sum
from kappa_tui.reading.grammar.normal_forms import NormalForm, normal_form
from kappa_tui.reading.grammar.printing import printed
from kappa_tui.reading.grammar.substitution import substituted
from kappa_tui.reading.grammar.tree import Node, call, divided, number


class _Line(NamedTuple):
    """A whole number that is linear in k: its value at k = 0, and its slope."""

    at_zero: NormalForm
    slope: int


def with_sums_ended(node: Node, notes: list[str]) -> Node:
    """Return the tree with a last k for each such sum, and add to `notes` what was done.

    >>> from kappa_tui.reading.grammar.parser import Parser
    >>> printed(with_sums_ended(Parser("Sum_{k>=0} binomial(n-2k, k)").whole().parts[0], []))
    'sum(binomial(n-2*k, k), k = 0..floor(n/3))'
    """
    if "∑" not in node.calls:
        return node
    node = replace(node, parts=tuple(with_sums_ended(part, notes) for part in node.parts))
    if not is_infinite_sum(node):
        return node
    body, k, first, _ = node.parts
    if (last := _last_index(flattened_factors(body), k)) is None:
        return node
    edge = f"{k.word} = {printed(last)}"
    note = f"{node.span} is taken to end at the edge of Pascal's triangle, at {edge}"
    if note not in notes:
        notes.append(note)
    return replace(node, parts=(body, k, first, last))


def _last_index(factors: list[SignedFactor], k: Node) -> Node | None:
    """Return the last k at which a binomial among the factors is within the triangle."""
    for place, (sign, factor) in enumerate(factors):
        if factor.kind == "power" and factor.parts[1].word.lstrip("0").isdigit():
            factor = factor.parts[0]  # A positive power vanishes where its base does.
        if sign == "/" or not is_binomial(factor):
            continue
        top, count = (_line(argument, k) for argument in factor.parts)
        if top is None or count is None:
            continue
        rest = _Line(top.at_zero - count.at_zero, top.slope - count.slope)
        weights = [*factors[:place], *factors[place + 1 :]]
        # Σ binomial(n, k)/2^k stays endless, since it is (3/2)^n for negative n too.
        may_be_series = top.slope >= 0 and any(_may_shrink(each, k) for each in weights)
        if count.slope < 0 < rest.slope:
            return _last_not_negative(count, factor)
        if rest.slope < 0 < count.slope and not may_be_series:
            return _last_not_negative(rest, factor)
    return None


def _last_not_negative(distance: _Line, like: Node) -> Node | None:
    """Return the last k at which a falling distance from an edge is 0 or more.

    It is None if no term is positive, as in binomial(−k − 1, k), where negative ones are meant.
    """
    if all(coefficient < 0 for _, coefficient in distance.at_zero.terms):
        return None
    span = like.span
    at_zero = distance.at_zero.tree(span)
    if distance.slope == -1:
        return at_zero
    return call("floor", span, divided(at_zero, number(-distance.slope, span), span))


def _may_shrink(weight: SignedFactor, k: Node) -> bool:
    """Tell whether a factor may tend to 0. A polynomial in k does not, and nor does (−2)^k."""
    sign, factor = weight
    if k.word not in factor.names:
        return False
    if sign != "/" and factor.kind == "power":
        base, exponent = normal_form(factor.parts[0]), _line(factor.parts[1], k)
        if base.is_whole and not base.slopes and exponent is not None:
            return exponent.slope < 0 and abs(base.constant_term) != 1
    return sign == "/" or not normal_form(factor).is_whole


def _line(node: Node, k: Node) -> _Line | None:
    """Return a tree as a `_Line`, if it is one."""
    form = normal_form(node)
    at_zero, at_one = (
        normal_form(substituted(node, {k.word: number(value, k.span)})) for value in (0, 1)
    )
    slope = (at_one - at_zero).constant_term
    if not form.is_whole or form != at_zero + normal_form(k).times(slope):
        return None
    return _Line(at_zero, int(slope))
