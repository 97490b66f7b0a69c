"""The domain of a claim, from the conditions that stand beside it."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from itertools import pairwise
from math import ceil, floor, gcd

from gmpy2 import mpz

from kappa_tui.engine.basics.errors import LimitError
from kappa_tui.engine.questions.proving.verdicts import IndexRange
from kappa_tui.reading.claims.alternatives import ONE_OF
from kappa_tui.reading.claims.claim import Domain, Link, Relation, Variable
from kappa_tui.reading.claims.links import is_congruence, links_of
from kappa_tui.reading.claims.lower_bounds import opened_below
from kappa_tui.reading.claims.words import WIDER_SETS
from kappa_tui.reading.definitions.ranges import RangedEquation, restrict
from kappa_tui.reading.evaluators.sequences import Scope
from kappa_tui.reading.grammar.normal_forms import normal_form
from kappa_tui.reading.grammar.notations.open_dots import was_dots
from kappa_tui.reading.grammar.tree import Node, ReadError, number
from kappa_tui.reading.parsed_questions import ParsedQuestion

_BOUNDS = ("<", "<=", ">", ">=")
_SET_NAMES = {"integers": "integer", "Z": "integer", "naturals": "natural"}


@dataclass
class _Values:
    """What has been said so far about one variable."""

    stated: RangedEquation
    sets: set[str] = field(default_factory=set)
    excluded: set[int] = field(default_factory=set)
    step: int = 1
    remainder: int = 0
    usual_first: int | None = None
    """Where it starts if no lower limit is given, if that is not where the sequence does."""

    @property
    def has_usual_start(self) -> bool:
        """Whether nothing has said where it starts."""
        return self.stated.low is None and self.sets.isdisjoint(["natural", "whole"])

    def add_residue(self, remainder: int, step: int) -> None:
        """Keep only the values that are also `remainder` modulo `step`."""
        common = gcd(self.step, step)
        if (remainder - self.remainder) % common:
            raise self._nothing_left()
        inverse = pow(self.step // common, -1, step // common)
        self.remainder += self.step * ((remainder - self.remainder) // common * inverse)
        self.step *= step // common
        self.remainder %= self.step

    def _nothing_left(self) -> ReadError:
        name = self.stated.variable
        return self.stated.node.fault(f"is claimed for no {name}: none meets all its conditions")

    def variable(self, scope: Scope) -> Variable:
        """Return the variable.

        With no lower limit, it runs from the start of the sequence on. But it has no lower end if
        it is called an integer, or if its upper limit does not lie beyond the start.
        """
        name, first, last = self.stated.variable, self.stated.low, self.stated.high
        start = scope.start if self.usual_first is None else self.usual_first
        if first is None and not self.sets.isdisjoint(["natural", "whole"]):
            first = min(max(scope.start, 0), 1)  # Authors differ on whether 0 is a natural number.
        is_endless = "integer" in self.sets or not self.sets.isdisjoint(WIDER_SETS)
        if first is None and not is_endless and (last is None or last > min(start, scope.start)):
            first = min([start, *(each for each in self.excluded if each < scope.start)])
            if last is not None or first < start:
                scope.note(f"no lower limit is given, so it is judged from {name} = {mpz(first)}")
        indices = IndexRange(first, last, frozenset(self.excluded))
        result = Variable(name, indices, self.step, self.remainder)
        if result.first is not None and result.last is not None and result.last < result.first:
            raise self._nothing_left()
        return result


class DomainBuilder:
    """Gives each condition to the range of one variable if it can, and else keeps it as a link."""

    def __init__(self, claim: Node, question: ParsedQuestion) -> None:
        self._question, self._scope = question, question.scope
        self._values = {name: _Values(RangedEquation(claim, name)) for name in question.variables}
        self._links: list[Link] = []

    def domain(self) -> Domain:
        """Return the points that meet all that was added."""
        variables = [values.variable(self._scope) for values in self._values.values()]
        assumed = {name for name, values in self._values.items() if values.has_usual_start}
        return Domain(
            opened_below(variables, assumed, self._links, self._scope), tuple(self._links)
        )

    def add_sets(self, name: str, sets: Iterable[str]) -> None:
        """Take in words such as "integer" about a letter."""
        if name in self._values:
            self._values[name].sets.update(sets)

    def start_at(self, first: int) -> None:
        """Let the index start at `first`, unless the text gives it a lower limit."""
        self._values[self._question.variable].usual_first = first

    def add_dots(self, side: Node) -> None:
        """Start where each run such as 1 + 2 + … + n has a term, unless the text says where."""
        for run in filter(was_dots, side.walk()):
            first, last = run.parts[2:]
            length, names = normal_form(last) - normal_form(first), first.names | last.names
            if not names or not names <= self._values.keys():
                continue
            slope = sum(length.slopes)
            unit = normal_form(Node("name", run.span, min(names)))
            if len(names) == 1 and slope > 0 and not (length - unit.times(slope)).slopes:
                values = self._values[min(names)]
                earlier = self._scope.start if values.usual_first is None else values.usual_first
                values.usual_first = max(earlier, ceil(-length.constant_term / slope))
            elif (link := Link(first, Relation.AT_MOST, last)) not in self._links:
                self._links.append(link)

    def add(self, condition: Node) -> None:
        """Take in a relation. Each link of a chain such as 2 ≤ k ≤ n counts by itself."""
        if ONE_OF in condition.calls:
            self._add_alternatives(condition)
            return
        if _has_modulus(condition):
            self._add_congruence(condition)
            return
        for (left, right), sign in zip(pairwise(condition.parts), condition.signs[1:], strict=True):
            span = left.span.to(right.span)
            if sign == "=" and right.is_call("..") and right.names & self._values.keys():
                low, high = right.parts
                self.add(Node("relation", span, "", (low, left, high), ("", "<=", "<=")))
                continue
            pair = Node("relation", span, parts=(left, right), signs=("", sign))
            if not self._add_to_range(self._solved(pair)):
                self._add_links(pair)

    def _add_alternatives(self, condition: Node) -> None:
        """Take in n = 1 or 2, or take in n ≡ 1, 2 (mod 3) as that 3 does not divide n."""
        *sides, last = condition.parts
        if len(sides) > 1 or not last.is_call("mod"):
            self._add_links(condition)
            values = self._own(sides[0])
            if values is not None and last.is_call(ONE_OF):
                listed = sorted(map(self._scope.whole, last.parts))
                low, high = (number(each, last.span) for each in (listed[0], listed[-1]))
                self.add(Node("relation", last.span, "", (low, sides[0], high), ("", "<=", "<=")))
            return
        for link in links_of(replace(condition, signs=("", "≡")), self._scope, None):
            residue = replace(last, parts=(link.right, last.parts[1]))
            self.add(replace(condition, parts=(link.left, residue), signs=("", "≢")))

    def _add_links(self, relation: Node) -> None:
        for link in links_of(relation, self._scope, None):
            for side in link.sides:
                self._question.check_names(side)
            if link.names.isdisjoint(self._values):
                raise relation.fault("is not a range, since it has no variable")
            self._links.append(link)
            for name in _said_to_be_signed(link):
                self.add_sets(name, ["integer"])

    def _solved(self, pair: Node) -> Node:
        """Write a linear bound on one variable, such as 2n + 9 > 0, as n ≥ −4."""
        sign, name = pair.signs[1], min(pair.names, default="")
        if sign not in _BOUNDS or pair.names != {name} or name not in self._values:
            return pair
        letter = Node("name", pair.span, name)
        lower, upper = map(normal_form, pair.parts if "<" in sign else pair.parts[::-1])
        slack = upper - lower
        slope = sum(slack.slopes)
        if not slope or (slack - normal_form(letter).times(slope)).slopes:
            return pair
        zero, is_strict = -slack.constant_term / slope, "=" not in sign
        if slope > 0:
            sign, bound = ">=", floor(zero) + 1 if is_strict else ceil(zero)
        else:
            sign, bound = "<=", ceil(zero) - 1 if is_strict else floor(zero)
        return Node("relation", pair.span, "", (letter, number(bound, pair.span)), ("", sign))

    def _own(self, node: Node) -> _Values | None:
        return self._values.get(node.word) if node.kind == "name" else None

    def _whole(self, node: Node) -> int | None:
        """Return the value of a side if it is a whole constant."""
        if not node.names.isdisjoint(self._values):
            return None
        try:
            return self._scope.whole(node)
        except ReadError as error:
            if isinstance(error, LimitError):
                raise
            return None

    def _add_to_range(self, pair: Node) -> bool:
        """Narrow one variable's own values, if a relation between two sides says no more."""
        (left, right), sign = pair.parts, pair.signs[1]
        if sign in ("|", "∤"):
            return self._add_divisibility(left, right, is_denied=sign == "∤")
        values, other = self._own(left), right
        if values is None:
            values, other = self._own(right), left
        if values is None or not other.names.isdisjoint(self._values):
            return False
        if sign == "=" and other.kind == "name" and other.word in _SET_NAMES:
            values.sets.add(_SET_NAMES[other.word])
        elif sign == "=" or (sign in _BOUNDS and self._whole(other) is not None):
            restrict(values.stated, [pair], self._scope)
        elif sign == "!=" and (excluded := self._whole(other)) is not None:
            values.excluded.add(excluded)
        else:
            return False
        return True

    def _add_divisibility(self, divisor: Node, multiple: Node, *, is_denied: bool) -> bool:
        """Read 3 | n + 1 or 2 ∤ n as a residue class."""
        step = self._whole(divisor)
        if not step or len(multiple.names) != 1 or (is_denied and abs(step) != 2):
            return False
        letter = Node("name", multiple.span, min(multiple.names))
        shift, values = normal_form(multiple) - normal_form(letter), self._own(letter)
        if values is None or shift.slopes or not shift.is_whole:
            return False
        values.add_residue(int(is_denied) - int(shift.constant_term), abs(step))
        return True

    def _add_congruence(self, condition: Node) -> None:
        """Take in n ≡ 1 (mod 3) or n mod 3 = 1, or the denial of either."""
        (left, right), sign = condition.parts, condition.signs[1]
        if sign not in ("=", "≡", "!=", "≢"):
            raise condition.fault(
                "is not a range, since it has a modulus: put that of the claim before the range"
            )
        if right.is_call("mod"):
            if right.parts[0].names and not is_congruence(right, condition, None):
                self._add_links(condition)  # In r = n mod 3, r is the remainder itself.
                return
            right, modulus = right.parts
        else:
            remainder, step = self._whole(right), self._whole(left.parts[1])
            if remainder is None or step is None or not 0 <= remainder < step:
                self._add_links(condition)
                return
            left, modulus = left.parts
        difference = Node("sum", condition.span, parts=(left, right), signs=("+", "-"))
        if not normal_form(right).terms:
            difference = left
        divides = "|" if sign in ("=", "≡") else "∤"
        self.add(Node("relation", condition.span, "", (modulus, difference), ("", divides)))


def _said_to_be_signed(link: Link) -> set[str]:
    """Return the letters that a condition lets be negative, as |k| ≤ n and −n ≤ k do for k."""
    if link.relation in (Relation.LESS, Relation.AT_MOST):
        lower, upper = link.sides
    elif link.relation in (Relation.GREATER, Relation.AT_LEAST):
        upper, lower = link.sides
    else:
        return set()
    letters = [side.parts[0] for side in link.sides if side.is_call("abs")]
    bound = normal_form(lower)
    if bound.slopes and max(bound.slopes) < 0 and bound.constant_term <= 1:
        letters.append(upper)
    return {letter.word for letter in letters if letter.kind == "name"}


def _has_modulus(condition: Node) -> bool:
    """Tell whether a relation is about residues. Refuse a longer chain that ends in a modulus."""
    left, *_, right = (side.is_call("mod") and len(side.parts) == 2 for side in condition.parts)
    if right and len(condition.parts) > 2:
        raise condition.fault("is not a range, since it has a modulus: give each part on its own")
    if left and condition.signs[1:] in (("=",), ("!=",)):
        return not right
    return right and not left
