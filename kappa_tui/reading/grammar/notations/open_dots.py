"""Reads dots that stand for a varying number of terms, as in 1 + 2 + … + n, as a sum or product.

There are two ways to find the general term:

    from the last term   1 + 4 + 9 + … + n²        it gives the others at successive values of n
    from the first two   F(1) + F(2) + … + F(2n)   whatever differs in them goes on by equal steps

Every term before the dots must fit. If the two ways disagree, as for 1 + 2 + … + 2ⁿ, or if neither
works, there is no reading.
"""

import re
from dataclasses import dataclass, replace

from kappa_tui.reading.grammar.normal_forms import NormalForm, normal_form
from kappa_tui.reading.grammar.printing import printed
from kappa_tui.reading.grammar.substitution import substituted, unused_letter
from kappa_tui.reading.grammar.tree import Node, call, number

_FIRST_COUNTS = (1, 0, *range(2, 13), -1, -2)
"""The values of n at which the last term is compared with the first."""
_ONE = NormalForm.of_number(1)


@dataclass(frozen=True)
class _Run:
    """The terms that `body` gives as `counter` goes from `first` to `last`."""

    body: Node
    counter: Node
    first: NormalForm
    last: NormalForm
    alternates: bool = False
    """Whether a power of −1 was put in for the signs, and the last sign is known to fit."""

    def gives(self, term: Node, count: NormalForm) -> bool:
        """Tell whether this is the term at `count`."""
        own = substituted(self.body, {self.counter.word: count.tree(term.span)})
        return normal_form(own) == normal_form(term)

    def starts_with(self, terms: list[Node]) -> bool:
        """Tell whether these are the first terms."""
        return all(self.gives(term, self.first + _ONE.times(k)) for k, term in enumerate(terms))


def with_range_call(node: Node, at: int, notes: list[str]) -> Node | None:
    """Return a sum or a product with one call of ∑ or ∏ in place of the run around `parts[at]`.

    Return None if it is not clear what those dots stand for.

    >>> from kappa_tui.reading.grammar.parser import Parser
    >>> printed(Parser("F(1) + F(3) + ... + F(2n-1)").whole().parts[0])
    'sum(F(2*k-1), k = 1..n)'
    """
    is_sum = node.kind == "sum"
    start = _start_of_run(node, at)
    if start is None or sum(part.kind == "dots" for part in node.parts) > 1:
        return None
    written = list(node.parts[start:at])
    signs = [*node.signs[start:at], node.signs[at + 1]]
    name = "k" if "k" not in node.names | node.calls else unused_letter(node.names | node.calls)
    counter = Node("name", node.parts[at].span, name)
    run = _only_run(written, node.parts[at + 1], signs, counter)
    if run is None:
        return None
    end = at + 2
    while end < len(node.parts) and node.signs[end] != "/":
        if not run.gives(_signed(node.parts[end], node.signs[end]), run.last + _ONE):
            break
        run, end = replace(run, last=run.last + _ONE), end + 1
    span = node.parts[start].span.to(node.parts[end - 1].span)
    limits = run.first.tree(counter.span), run.last.tree(counter.span)
    whole = call("∑" if is_sum else "∏", span, run.body, counter, *limits)
    notes.append(
        f"{span} is read as {printed(whole)}, "
        f"which has terms if {printed(limits[1])} ≥ {printed(limits[0])}"
    )
    parts = (*node.parts[:start], whole, *node.parts[end:])
    new_signs = (*node.signs[:start], "+" if is_sum else "*", *node.signs[end:])
    return replace(node, parts=parts, signs=new_signs) if len(parts) > 1 else whole


def was_dots(node: Node) -> bool:
    """Tell whether a node is a sum or a product that `with_range_call` has made."""
    if not node.is_call("∑", "∏"):
        return False
    span = node.parts[1].span
    return bool(re.search(r"\.|…|⋯|dots", span.text[span.start : span.end])) and span != node.span


def _start_of_run(node: Node, at: int) -> int | None:
    """Return where the run starts, or None if the signs are neither alike nor alternating."""
    signs = node.signs
    if at == 0 or node.kind not in ("sum", "product"):
        return None
    if node.kind == "product":
        return None if "/" in signs[: at + 2] else 0
    start = at
    while start > 0 and signs[start - 1] == signs[at]:
        start -= 1
    if start == 0 or at - start > 1:
        return start
    alternates = at > 1 and all(signs[k] != signs[k + 1] for k in range(at - 1))
    return 0 if alternates else None


def _signed(term: Node, sign: str) -> Node:
    return Node("sum", term.span, parts=(term,), signs=("-",)) if sign == "-" else term


def _only_run(written: list[Node], last: Node, signs: list[str], counter: Node) -> _Run | None:
    """Return the run from the `written` terms to the `last`, unless there are none or several."""
    *terms, final = map(_signed, [*written, last], signs)
    stepping = _by_equal_steps(written, last, signs, counter)
    runs = _from_last_term(terms, final, counter) if len(terms) > 1 else []
    if stepping is not None and stepping.starts_with(terms):
        length = stepping.last - stepping.first
        if not runs:
            return stepping if length.is_whole and _may_end_with(stepping, final) else None
        is_rival = all(slope.denominator == 1 and slope > 0 for slope in length.slopes)
        if is_rival and length != runs[0].last - runs[0].first:
            return None
    return runs[0] if len(runs) == 1 else None


def _may_end_with(run: _Run, term: Node) -> bool:
    """Tell whether a run has a varying length, and this last term."""
    slopes = (run.last - run.first).slopes
    if not any(slope > 0 for slope in slopes):
        return False
    # The normal form does not know that (−1)^(2n) is 1, so an alternating run checks its own end.
    return run.alternates or run.gives(term, run.last)


def _from_last_term(terms: list[Node], last: Node, counter: Node) -> list[_Run]:
    """Return each run in which a letter that only the last term has counts upwards."""
    runs = []
    for name in sorted(last.names.difference(*(term.names for term in terms))):
        body = substituted(last, {name: counter})
        end = normal_form(replace(counter, word=name))
        candidates = (_Run(body, counter, _ONE.times(first), end) for first in _FIRST_COUNTS)
        if run := next((each for each in candidates if each.starts_with(terms)), None):
            runs.append(run)
    return runs


def _by_equal_steps(
    written: list[Node], last: Node, signs: list[str], counter: Node
) -> _Run | None:
    """Return the run in which the numbers that change go on by equal steps.

    With only one term before the dots, the steps are 1 or −1.
    """
    known = written[-2:]
    places = _Places(counter)
    body = places.pattern(known[0], known[1] if len(known) > 1 else None, last)
    if body is None or places.steps is None or places.origin is None:
        return None
    first = places.origin - _ONE.times(len(written) - len(known))
    end = places.origin + places.steps
    if len({sign == "-" for sign in signs[:-1]}) == 1:
        return _Run(_signed(body, signs[0]), counter, first, end)
    length = end - first
    ends_as_it_starts = length.constant_term % 2 == 0
    if any(slope % 2 for slope in length.slopes) or ends_as_it_starts != (signs[0] == signs[-1]):
        return None
    span = counter.span
    exponent = normal_form(counter) - first + _ONE.times(int(signs[0] == "-"))
    sign = Node("power", span, parts=(number(-1, span), exponent.tree(span)), signs=("", "^"))
    body = Node("product", span, parts=(sign, body), signs=("*", "*"))
    return _Run(body, counter, first, end, alternates=True)


class _Places:
    """Finds the places at which the terms of a run differ, and puts the counter there."""

    def __init__(self, counter: Node) -> None:
        self._counter = counter
        self.origin: NormalForm | None = None
        """The counter's value in the first of the terms that are compared."""
        self.steps: NormalForm | None = None
        """How many steps lead from that term to the last. Every place must agree on it."""

    def pattern(self, first: Node, second: Node | None, last: Node) -> Node | None:
        """Return the general form of three corresponding parts, or None if they have none."""
        others = [last] if second is None else [second, last]
        if all(normal_form(other) == normal_form(first) for other in others):
            return first
        is_alike = first.parts and all(_shape(other) == _shape(first) for other in others)
        if not is_alike or (first.kind == "sum" and normal_form(first).is_whole):
            return self._place(first, second, last)
        parts = []
        for k, part in enumerate(first.parts):
            general = self.pattern(part, second and second.parts[k], last.parts[k])
            if general is None:
                return None
            parts.append(general)
        return replace(first, parts=tuple(parts))

    def _place(self, first: Node, second: Node | None, last: Node) -> Node | None:
        start = normal_form(first)
        distance = normal_form(last) - start
        if second is not None:
            step = normal_form(second) - start
        elif _is_unit_distance(distance):
            step = _ONE.times(max(distance.slopes))
        else:
            return None
        if step.slopes or not step.constant_term or not (start.is_whole and step.is_whole):
            return None
        steps = distance.times(1 / step.constant_term)
        if self.steps not in (None, steps):
            return None
        self.steps = steps
        if self.origin is None:
            self.origin = start if step == _ONE and not start.slopes else _ONE.times(0)
        return (start + step * (normal_form(self._counter) - self.origin)).tree(self._counter.span)


def _is_unit_distance(distance: NormalForm) -> bool:
    """Tell n − 1 or n − m, which are surely crossed by steps of 1, from 2n or n²."""
    degrees = (sum(exponent for _, exponent in monomial) for monomial, _ in distance.terms)
    is_linear = distance.is_whole and all(degree <= 1 for degree in degrees)
    return is_linear and {abs(slope) for slope in distance.slopes} == {1}


def _shape(node: Node) -> tuple[object, ...]:
    return node.kind, node.word, len(node.parts), [sign.replace(" ", "*") for sign in node.signs]
