"""Expands an ellipsis inside a sum, product, relation or list, as in a(n−1) + … + a(n−5).

The items on both sides of the dots must fit one pattern, in which a single whole number, the
counter, goes up or down by a fixed step. Each number in those two items is tried as the counter. An
item need not show it: 1 and x are the powers 0 and 1 in 1 + x + … + x^9. The counter's value in an
item is called that item's count, and the items that fit the pattern are called the run.

Two items before the dots show the step. With only one, the step is assumed to be 1 or −1:

    a(n−1) + … + a(n−7)            no other step is likely
    a(n−3) + … + a(n−7)            steps of 2 are possible, so there is a note
    2a(n−1) + a(n−3) + … + a(n−7)  a neighbour suggests steps of 2, so the text is refused

There is also a note if the left side of the equation suggests another step, as a(n+1) does for the
first of these.

If no pattern fits, the number of items may vary: see `open_dots`. Otherwise the text is refused.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import pairwise

from gmpy2 import is_prime

from kappa_tui.engine.basics.limits import MAX_ORDER
from kappa_tui.engine.basics.work_budget import STEP, spend
from kappa_tui.reading.grammar.notations.leniency import (
    is_lenient,
    note_reading,
    refuse_unless_lenient,
)
from kappa_tui.reading.grammar.notations.open_dots import with_range_call
from kappa_tui.reading.grammar.tree import Node, number

_MOST_DIGITS = 18


def _is_number(node: Node, digits: str) -> bool:
    return node.kind == "number" and node.word == digits


def _counters(node: Node) -> Iterator[Node]:
    """Yield the whole numbers in a tree, each of which could be the counter of a run."""
    for each in node.walk():
        if each.kind == "number" and each.word.isdigit() and len(each.word) <= _MOST_DIGITS:
            yield each


def _simplified(node: Node) -> Node:
    """Simplify x^1, x^0, 1^2, 1·x, n − 0 and n − (−1), at the top node only."""
    if node.kind == "power":
        base, exponent = node.parts
        if _is_number(exponent, "0"):
            return number(1, node.span)
        return base if _is_number(exponent, "1") or _is_number(base, "1") else node
    if node.kind not in ("sum", "product"):
        return node
    neutral, plain = ("0", "+") if node.kind == "sum" else ("1", "*")
    signs, parts = list[str](), list[Node]()
    for sign, part in zip(node.signs, node.parts, strict=True):
        if node.kind == "sum" and part.signs == ("-",):
            sign = "+" if sign == "-" else "-"
            part = part.parts[0]
        if not _is_number(part, neutral):
            signs.append(sign)
            parts.append(part)
    if not parts:
        return Node("number", node.span, neutral)
    if signs[0] == "/":
        return node
    if signs[0] == " ":
        signs[0] = plain
    return parts[0] if signs == [plain] else replace(node, parts=tuple(parts), signs=tuple(signs))


def _normal_form(node: Node) -> Node:
    """Return a tree that is the same for all spellings of an item, such as 2x and 2*x^1."""
    signs = tuple("*" if sign == " " else sign for sign in node.signs)
    return _simplified(replace(node, parts=tuple(map(_normal_form, node.parts)), signs=signs))


def _factors(node: Node) -> Sequence[Node]:
    return node.parts if node.kind == "product" else [node]


@dataclass(frozen=True)
class _Pattern:
    """An item of a run, and the number in it that changes from item to item."""

    item: Node
    counter: Node

    def at(self, count: int) -> Node:
        """Return the item that has `count` in the counter's place."""

        def put_in(node: Node) -> Node:
            spend(8 * STEP)
            if node is self.counter:
                return number(count, node.span)
            return replace(node, parts=tuple(map(put_in, node.parts)))

        return put_in(self.item)

    def count_of(self, other: Node) -> int | None:
        """Return the count at which the pattern gives `other`, or None if there is none."""
        written = [int(each.word) for each in _counters(other)]
        wanted = _normal_form(other)
        for count in dict.fromkeys([*written, 1, 0, *(-each for each in written)]):
            if _normal_form(self.at(count)) == wanted:
                return count
        return None

    def counts_of(self, others: Iterable[Node]) -> list[int]:
        """Return the counts of the leading items that fit the pattern."""
        counts = []
        for other in others:
            if (count := self.count_of(other)) is None:
                break
            counts.append(count)
        return counts

    def count_of_multiple(self, other: Node) -> int | None:
        """Return the count at which the pattern gives `other`, if coefficients are ignored.

        For the pattern 3x^k, that is 2 for 5x^2, and 0 for the constant 5.
        """
        if (count := self.count_of(other)) is not None:
            return count
        varying = next(
            factor
            for factor in _factors(self.item)
            if any(each is self.counter for each in factor.walk())
        )
        if not varying.names:
            return None
        factors = _factors(other) if other.names else [number(1, other.span)]
        counts = map(_Pattern(varying, self.counter).count_of, factors)
        return next((count for count in counts if count is not None), None)


@dataclass(frozen=True)
class _Gap:
    """The items around one set of dots. Each list starts with the item nearest to the dots."""

    before: list[Node]
    after: list[Node]
    """These two hold the items that have the same sign or separator as the dots."""
    opposed_before: list[Node]
    opposed_after: list[Node]
    """In a sum, these hold the terms beyond those. The nearest of each has the other sign."""
    left_side: Node | None
    """The left side of the equation, if the dots are on its right."""

    def filling(self, notes: list[str]) -> list[Node] | None:
        """Return the items that the dots stand for, or None if that is not clear.

        The first pattern that fits the items on both sides of the dots decides. Any assumption is
        added to `notes`.
        """
        ends = self.before[0], self.after[0]
        if not any(end.names for end in ends) and [end.kind for end in ends].count("power") == 1:
            return None  # In 1 + 2 + … + 2^9, either the number or its exponent may count.
        if all(end.kind == "power" for end in ends) and _have_varying_bases(*ends):
            return None  # The 1^3 in 1^3 + … + n^3 is no power of n.
        for item in ends:
            for counter in _counters(item):
                pattern = _Pattern(item, counter)
                first, last = map(pattern.count_of, ends)
                if first is None or last is None or first == last:
                    continue
                step = self._step(pattern, first, last, notes)
                if step is None or not _reaches(first, last, step):
                    step = self._lenient_step(pattern, first, last)
                if step is None:
                    return None
                if (last - first) // step > MAX_ORDER:
                    raise item.span.error(f"dots stand for at most {MAX_ORDER:,} parts")
                if _may_multiply(pattern.counts_of(self.before), last):
                    run = self.before[1].span.to(ends[1].span)
                    notes.append(f"{run} is taken to count by {abs(step)}, and not to multiply")
                return [pattern.at(count) for count in range(first + step, last, step)]
        return None

    def _step(self, pattern: _Pattern, first: int, last: int, notes: list[str]) -> int | None:
        """Return the counter's step from `first` to `last`, or None if no step is evident."""
        unit = 1 if last > first else -1
        leading = pattern.counts_of(self.before)
        if steps := [later - earlier for later, earlier in pairwise(leading)]:
            steady = len(set(steps)) == 1
            narrows_to_unit = steps[0] == unit and all(step * unit > 0 for step in steps)
            return steps[0] if steady or narrows_to_unit else None
        if len(self.before) > 1 and all(_is_constant(each) for each in self.before[:2]):
            return None  # The 8 in 8 + 2^5 + … + 2^9 may be part of the run.
        opposed = pattern.counts_of(self.opposed_before[:2]) if len(self.before) == 1 else []
        if len(opposed) == 2 and opposed[0] - opposed[1] == first - opposed[0]:
            return None  # The signs in 1 − x + x^2 + … + x^9 may go on alternating.
        self._check_unit_step(pattern, first, last, notes)
        return unit

    def _lenient_step(self, pattern: _Pattern, first: int, last: int) -> int | None:
        """Return the step of an unclear run in a stored file, and None in any other text.

        It is the step between the two items before the dots if both show their counts, or else ±1.
        """
        step = 1 if last > first else -1
        leading = pattern.counts_of(self.before[:2])
        if len(leading) == 2 and pattern.at(leading[1]) == self.before[1]:
            step = first - leading[1]
        if not is_lenient() or not _reaches(first, last, step):
            return None
        note_reading(self.before[0].span.to(self.after[0].span), f"counting by {abs(step)}")
        return step

    def _check_unit_step(self, pattern: _Pattern, first: int, last: int, notes: list[str]) -> None:
        """Refuse or note the assumption that the counter moves by 1, if another step is likely."""
        run = self.before[0].span.to(self.after[0].span)
        distance = abs(last - first)
        suggested = self._suggested_steps(pattern, first, last)
        # A step that spans the whole distance would leave nothing for the dots to stand for.
        rivals = [step for step in suggested if 1 < step < distance]
        if rivals:
            error = run.error(
                f"it is not clear what the dots stand for, as {run} may count by 1 or by "
                f"{rivals[0]}: write two items before the dots"
            )
            refuse_unless_lenient(error, "counting by 1")
            return
        if 1 in suggested or distance > MAX_ORDER:
            return
        # A run from 0 or 1 nearly always counts by 1. Any other may not, if another step fits.
        may_skip = min(abs(first), abs(last)) > 1 and distance > 3 and not is_prime(distance)
        if may_skip or self._left_side_skips(pattern, first, last):
            notes.append(f"{run} is taken to count by 1")

    def _left_side_skips(self, pattern: _Pattern, first: int, last: int) -> bool:
        """Tell whether the left side would continue the run, at either end, by a longer step."""
        count = None if self.left_side is None else pattern.count_of_multiple(self.left_side)
        return count is not None and any(
            1 < abs(step) < abs(last - first) and _reaches(first, last, step)
            for step in (first - count, count - last)
        )

    def _suggested_steps(self, pattern: _Pattern, first: int, last: int) -> list[int]:
        """Return the sizes of the steps from `first` to `last` that the run's neighbours suggest.

        A neighbour suggests a step if it continues the run but for its sign or its coefficient.
        """
        steps = []
        for neighbour in [*self.before[1:], *self.opposed_before][:1]:
            if (count := pattern.count_of_multiple(neighbour)) is not None:
                steps.append(first - count)
        for neighbour in [*self.after[1:], *self.opposed_after][:1]:
            if (count := pattern.count_of_multiple(neighbour)) is not None:
                steps.append(count - last)
        return [abs(step) for step in steps if _reaches(first, last, step)]


def _may_multiply(leading: list[int], last: int) -> bool:
    """Tell whether a fixed ratio fits a run as well as a fixed step does, as in 1, 10, …, 1000.

    `leading` has the counts before the dots, the nearest first, and `last` is the count after them.
    A short run with a step of 1, such as 1, 2, …, 8, is taken to leave no doubt.

    >>> _may_multiply([10, 1], 1000), _may_multiply([4, 2], 10)
    (True, False)
    """
    if len(leading) != 2 or min(*leading, last) < 1:
        return False
    if abs(leading[0] - leading[1]) == 1 and last < 16:
        return False
    ratio = Fraction(*leading)
    count = leading[0] * ratio**2  # The dots stand for at least one item.
    while count.denominator == 1 and count != last and (count < last) == (ratio > 1):
        count *= ratio
    return count == last


def _have_varying_bases(first: Node, last: Node) -> bool:
    """Tell whether two powers have one exponent, and only one of their bases has a letter."""
    return first.parts[1] == last.parts[1] and bool(first.names) != bool(last.names)


def _is_constant(node: Node) -> bool:
    return not node.names and not node.calls


def _reaches(first: int, last: int, step: int) -> bool:
    """Tell whether one or more steps lead from `first` exactly to `last`."""
    return step != 0 and (last - first) % step == 0 and (last - first) // step > 0


def _gap(
    kind: str, parts: list[Node], signs: list[str], at: int, left_side: Node | None
) -> _Gap | None:
    """Return the items around the dots `parts[at]`, or None if the signs beside them differ.

    `kind`, `parts` and `signs` are those of the node that has the dots.
    """
    separators = ["*" if sign == " " else sign for sign in signs]
    # A separator joins two items, where the sign of a term or a factor belongs to one.
    separators_before = separators[1 : at + 1] if kind in ("list", "relation") else separators[:at]
    separator, start, end = separators[at + 1], at, at + 1
    while start > 0 and separators_before[start - 1] == separator:
        start -= 1
    while end < len(parts) and separators[end] == separator:
        end += 1
    if start == at or separators[at] != separator:
        return None
    before, after = parts[start:at][::-1], parts[at + 1 : end]
    if kind != "sum":
        return _Gap(before, after, [], [], left_side)
    return _Gap(before, after, parts[:start][::-1], parts[end:], left_side)


def with_dots_expanded(node: Node, notes: list[str], left_side: Node | None) -> Node:
    """Return `node` with the items that its dots stand for. Dots that end a list stay.

    Any assumption is added to `notes`. `left_side` is that of the equation on whose right `node`
    stands, if there is one.

    >>> from kappa_tui.reading.grammar.parser import Parser
    >>> from kappa_tui.reading.grammar.printing import printed
    >>> printed(Parser("1 + x^2 + ... + x^8").whole().parts[0])
    '1 + x^2 + x^4 + x^6 + x^8'
    """
    parts, signs = list(node.parts), list(node.signs)
    for at in reversed([k for k, part in enumerate(parts[:-1]) if part.kind == "dots"]):
        ends_values = at > 0 and _is_constant(parts[at - 1]) and not _is_constant(parts[at + 1])
        if node.kind == "list" and (signs[at + 1] != "," or ends_values):
            continue  # These end a list, and another statement follows.
        gap = _gap(node.kind, parts, signs, at, left_side)
        filling = gap.filling(notes) if gap else None
        if filling is None:
            current = replace(node, parts=tuple(parts), signs=tuple(signs))
            if (whole := with_range_call(current, at, notes)) is not None:
                return whole
            advice = "write it out"
            if node.kind == "sum":
                advice = "give each term, or a sum such as sum(k^2, k = 1..n)"
            raise parts[at].span.error(f"it is not clear what the dots stand for: {advice}")
        parts[at : at + 1] = filling
        signs[at : at + 1] = [signs[at + 1]] * len(filling)
    return replace(node, parts=tuple(parts), signs=tuple(signs))
