"""A claim: one or more relations, and the values of the variables for which they are stated."""

from dataclasses import dataclass, replace
from enum import StrEnum

from kappa_tui.engine.questions.proving.verdicts import IndexRange
from kappa_tui.reading.grammar.tree import Node


class Relation(StrEnum):
    """How two sides compare. The value is the sign that is shown."""

    EQUAL = "="
    UNEQUAL = "≠"
    LESS = "<"
    AT_MOST = "≤"
    GREATER = ">"
    AT_LEAST = "≥"
    DIVIDES = "|"
    """The right side is the left times an integer. So 5 ∤ 5/2, and 0 divides only 0."""
    DOES_NOT_DIVIDE = "∤"

    @property
    def signs(self) -> frozenset[int]:
        """The signs of left − right for which it holds. Divisibility has none."""
        return frozenset(_SIGNS.get(self, ()))

    @property
    def is_order(self) -> bool:
        """Whether it is one of <, ≤, > and ≥."""
        return (1 in self.signs) != (-1 in self.signs)


_SIGNS = {
    Relation.EQUAL: (0,),
    Relation.UNEQUAL: (-1, 1),
    Relation.LESS: (-1,),
    Relation.AT_MOST: (-1, 0),
    Relation.GREATER: (1,),
    Relation.AT_LEAST: (0, 1),
}


@dataclass(frozen=True)
class Link:
    """One relation between two sides. The chain x = y < z has two links."""

    left: Node
    relation: Relation
    right: Node
    modulus: int | None = None
    """If there is one, EQUAL and UNEQUAL say whether the difference is a multiple of it."""

    @property
    def sides(self) -> tuple[Node, Node]:
        """The left side and the right."""
        return self.left, self.right

    @property
    def names(self) -> frozenset[str]:
        """The free variables and named constants of both sides."""
        return self.left.names | self.right.names

    @property
    def node(self) -> Node:
        """The whole link, for an error to point at."""
        span = self.left.span.to(self.right.span)
        return Node("relation", span, parts=self.sides, signs=("", self.relation))

    def with_sides(self, left: Node, right: Node) -> "Link":
        """Return the same relation between two other sides."""
        return replace(self, left=left, right=right)


@dataclass(frozen=True)
class Variable:
    """A letter that takes each integer of `indices` that is `remainder` modulo `step`."""

    name: str
    indices: IndexRange
    step: int = 1
    remainder: int = 0

    def __contains__(self, value: int) -> bool:
        return value in self.indices and value % self.step == self.remainder

    @property
    def first(self) -> int | None:
        """The lowest member of the residue class in the range, even if that one is excluded."""
        low = self.indices.first
        return None if low is None else low + (self.remainder - low) % self.step

    @property
    def last(self) -> int | None:
        """The highest member of the residue class in the range, even if that one is excluded."""
        high = self.indices.last
        return None if high is None else high - (high - self.remainder) % self.step


@dataclass(frozen=True)
class Domain:
    """The points for which a claim is made: those that meet every condition."""

    variables: tuple[Variable, ...]
    """At least one. The first is the index of the sequence, which is usually n."""
    conditions: tuple[Link, ...] = ()
    """Whatever a variable's own range cannot say, such as k ≤ n, or that m divides n."""

    def of(self, link: Link) -> "Domain":
        """Return the domain without the variables on which neither it nor the link depends."""
        names = link.names.union(*(condition.names for condition in self.conditions))
        used = tuple(variable for variable in self.variables if variable.name in names)
        return replace(self, variables=used or self.variables[:1])


@dataclass(frozen=True)
class Claim:
    """That each link holds at each point of the domain at which both its sides are defined."""

    links: tuple[Link, ...]
    domain: Domain
    is_wider: bool = False
    """Whether it is also made for values that are not whole, which the domain leaves out."""
    namings: tuple[Node, ...] = ()
    """The equations that say what its names stand for. They are only for showing."""
