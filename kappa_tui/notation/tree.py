"""The tree of a formula that is to be shown.

A tree says what a formula is, and a printer decides how it looks. In particular a printer adds
every bracket that the structure needs. So this tree is printed as (n − 1)·x, or as (n - 1)*x:

    Product([Sum([Name("n"), Signed(Integer(1))]), Name("x")], Joint.DOT)

Numbers in a tree have no sign: −3 is `Signed(Integer(3))`, and 3/4 is a `Ratio`. Nothing is ever
simplified here. `building` has functions that leave out needless parts.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, IntEnum, auto

from gmpy2 import mpz

from kappa_tui.notation.roles import Role


class Binding(IntEnum):
    """How tightly a printed formula holds together, from the loosest to the tightest.

    This is the precedence of its outermost operator. RATIO is a fraction with a slash.
    """

    LIST = auto()
    RELATION = auto()
    SUM = auto()
    RATIO = auto()
    PRODUCT = auto()
    POWER = auto()
    ATOM = auto()


class Joint(Enum):
    """What stands between the factors of a product. ASCII always has an asterisk."""

    USUAL = auto()
    """Nothing where a textbook has nothing, as in 2n, and otherwise a dot."""
    NONE = auto()
    """Nothing, as in 2δ. Whoever builds the tree must be sure that this reads as a product."""
    DOT = auto()
    """A dot, as in 6·664."""
    SPACE = auto()
    """A space, as in (1 − x) (1 + x), at which a line may break."""
    SPACED_DOT = auto()
    """A dot between spaces, as in 2^60 · 3^129, before which a line may break."""


class _Value:
    """Makes a node equal to any other of its type with the same fields. No node is ever changed.

    Frozen dataclasses would do the same, but they are several times slower to define and to build,
    and the app needs this module for its first frame.
    """

    def __eq__(self, other: object) -> bool:
        return type(self) is type(other) and vars(self) == vars(other)

    def __hash__(self) -> int:
        return hash((type(self), *vars(self).values()))

    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join(map(repr, vars(self).values()))})"


@dataclass(eq=False, repr=False)
class Integer(_Value):
    """An exact integer that is not negative. A printer for people shortens a very long one."""

    value: int | mpz


@dataclass(eq=False, repr=False)
class NumberText(_Value):
    """A number that is already text, since it was typed, rounded or shortened.

    Its `binding` tells a printer when it needs brackets: 1.5 is an ATOM, 1.5×10^99 a PRODUCT, and
    10^100 + 3 a SUM. A minus in front of it belongs in a `Signed`, unless its binding is SUM.
    """

    text: str
    binding: Binding = Binding.ATOM


@dataclass(eq=False, repr=False)
class Name(_Value):
    """A variable, a constant or a function. A label is part of the name, as the 1 of C₁ is."""

    text: str
    label: str = ""


@dataclass(eq=False, repr=False)
class Words(_Value):
    """Words within a formula, such as "with"."""

    text: str


@dataclass(eq=False, repr=False)
class Subscript(_Value):
    """A term of a sequence, such as aₙ₋₁. It is written a(n−1) where the index cannot be low."""

    name: Name
    index: Formula


@dataclass(eq=False, repr=False)
class Signed(_Value):
    """−x or ±x. Within a sum, the sign takes the place of the plus."""

    operand: Formula
    sign: str = "−"


@dataclass(eq=False, repr=False)
class Sum(_Value):
    """Terms that are added. One that is subtracted is `Signed`."""

    terms: Sequence[Formula]


@dataclass(eq=False, repr=False)
class Product(_Value):
    """Factors that are multiplied."""

    factors: Sequence[Formula]
    joint: Joint = Joint.USUAL


@dataclass(eq=False, repr=False)
class Ratio(_Value):
    """A fraction. A terminal sets it over a bar only if it is `stacked` and there is room."""

    top: Formula
    bottom: Formula
    stacked: bool = False


@dataclass(eq=False, repr=False)
class Power(_Value):
    """A power. With `caret`, Unicode writes x^k even if it has raised forms of k's characters."""

    base: Formula
    exponent: Formula
    caret: bool = False


@dataclass(eq=False, repr=False)
class Radical(_Value):
    """A square root or, with degree 3, a cube root."""

    radicand: Formula
    degree: int = 2


@dataclass(eq=False, repr=False)
class RoundedDown(_Value):
    """The floor ⌊x⌋."""

    operand: Formula


@dataclass(eq=False, repr=False)
class Call(_Value):
    """A function with its arguments. Their sums have no spaces unless the call is `spaced`."""

    function: Formula
    arguments: Sequence[Formula]
    spaced: bool = False


@dataclass(eq=False, repr=False)
class Summation(_Value):
    """Σ with a label under it, which may be empty, and then what is summed."""

    body: Formula
    label: str = ""


@dataclass(eq=False, repr=False)
class Brackets(_Value):
    """Brackets that are shown whether or not they are needed. A line may break inside them."""

    inside: Formula
    curly: bool = False


@dataclass(eq=False, repr=False)
class Matrix(_Value):
    """A matrix or a vector, row by row. On one line it is written [1, 2; 3, 4]."""

    rows: Sequence[Sequence[Formula]]


@dataclass(eq=False, repr=False)
class Entry(_Value):
    """An entry of a matrix or a vector, such as M[1,2]."""

    matrix: Formula
    indices: Sequence[Formula]


@dataclass(eq=False, repr=False)
class Chain(_Value):
    """Sides with a sign such as =, ≈ or ≤ between each two, or the ends of a range with "..".

    There is one sign fewer than there are sides.
    """

    sides: Sequence[Formula]
    signs: Sequence[str]


@dataclass(eq=False, repr=False)
class Listing(_Value):
    """Formulas and words one after another, with a space and perhaps a comma between each two."""

    items: Sequence[Formula]
    separator: str = ""


@dataclass(eq=False, repr=False)
class Styled(_Value):
    """A formula in the colour of a role. Its parts that have a role of their own keep it."""

    inside: Formula
    role: Role


Formula = (
    Integer | NumberText | Name | Words | Subscript | Signed | Sum | Product | Ratio | Power
    | Radical | RoundedDown | Call | Summation | Brackets | Chain | Listing | Styled
    | Matrix | Entry
)  # fmt: skip
"""Any node of the tree."""
