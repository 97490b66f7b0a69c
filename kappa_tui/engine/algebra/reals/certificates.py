"""The arguments about signs, roundings and roots, as plain data that a reader is shown.

Each formula in them is in x = n − origin. The origin is 0 unless the sequence starts far away.
"""

from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple, TypeAlias

from kappa_tui.engine.basics.numbers import Number


class BoundTerm(NamedTuple):
    """size · x^degree · ratio^x. Both decimals are rounded up, and the ratio is at most 1."""

    size: Decimal
    degree: int
    ratio: Decimal


class DominantTerm(NamedTuple):
    """coefficient · x^degree · base^x, where both decimals are approximate."""

    coefficient: Decimal
    degree: int
    base: Decimal | None
    """None if it is exactly 1."""


class RationalSequence(NamedTuple):
    """The coefficients of a rule, and as many values from the index `first` on."""

    rule: tuple[Number, ...]
    first_values: tuple[Number, ...]
    first: int


@dataclass(frozen=True)
class ClassSign:
    """The sign that the terms of one residue class have from `since` on."""

    sign: int
    since: int
    dominant: DominantTerm | None = None
    """None if the sign is 0."""
    rest: tuple[BoundTerm, ...] = ()
    """A bound on the other terms over the dominant one. From `since` on it is below 1."""


@dataclass(frozen=True)
class SignCertificate:
    """The eventual signs of a sequence."""

    classes: tuple[ClassSign, ...]
    """One for each residue of n modulo their number, from the residue 0 on."""
    origin: int

    @property
    def period(self) -> int:
        """The number of residue classes."""
        return len(self.classes)

    @property
    def since(self) -> int:
        """The index from which every class has its sign."""
        return max(each.since for each in self.classes)


@dataclass(frozen=True)
class RoundingCertificate:
    """Why the rounding of t + e obeys a linear rule from `since` on. See `rounding.rounded`."""

    rational_part: RationalSequence
    irrational_period: int | None
    """The period of the irrational part of t, if it has one."""
    error: tuple[BoundTerm, ...]
    """A bound on |e|. From `since` on it is below `margin`."""
    margin: Decimal
    """t is never nearer than this to a jump of the rounding, unless it is exactly on it."""
    error_signs: SignCertificate | None
    """The signs of e, if t is ever exactly on a jump."""
    since: int
    origin: int


@dataclass(frozen=True)
class RootCertificate:
    """A sequence whose power of this degree is the radicand, and which ends up not negative."""

    degree: int
    root: RationalSequence
    signs: SignCertificate


@dataclass(frozen=True)
class RoundedRootCertificate:
    """Why floor(√y + offset) is a whole sequence z in the end."""

    offset: Number
    root: RationalSequence
    signs: tuple[SignCertificate, ...]
    """Those of s = z − offset, of y − s², and of (s + 1)² − y."""


Certificate: TypeAlias = (
    SignCertificate | RoundingCertificate | RootCertificate | RoundedRootCertificate
)
"""Why a function of a sequence obeys a linear rule in the end."""
