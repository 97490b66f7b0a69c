"""The values, points and ranges that a verdict names."""

from dataclasses import replace

from kappa_tui.engine.arithmetic.summary import Summary
from kappa_tui.engine.questions.proving.verdicts import (
    IndexRange,
    NoNumber,
    OnlyWhere,
    Point,
    ShownValue,
)
from kappa_tui.notation.building import equal
from kappa_tui.notation.tree import Chain
from kappa_tui.reading.claims.claim import Relation, Variable
from kappa_tui.reading.proving.judgements import ShownLink
from kappa_tui.writing.formats.maths.terminal import line_of
from kappa_tui.writing.formats.numbers import index_text, summary_text

_CELL_WIDTH = 26
_CONGRUENCES = {Relation.EQUAL: "≡", Relation.UNEQUAL: "≢"}
_PROVISOS = {
    None: "",
    OnlyWhere.DEFINED: ", where it is defined",
    OnlyWhere.INVERTIBLE: ", where each divisor has an inverse",
}


def value_text(value: ShownValue) -> str:
    """Write the value of a side. One that is rounded has ≈ before it."""
    if isinstance(value, Summary):
        return summary_text(value, _CELL_WIDTH)
    if isinstance(value, NoNumber):
        return value.words
    real, imaginary = (part.replace("-", "−") for part in value)
    if not imaginary:
        return f"≈{real}"
    if not real:
        return f"≈{imaginary}i"
    sign = "−" if imaginary.startswith("−") else "+"
    return f"≈{real} {sign} {imaginary.removeprefix('−')}i"


def modulo(modulus: int | None) -> str:
    """Return the words that follow a verb if there is a modulus."""
    return "" if modulus is None else f" modulo {index_text(modulus)}"


def proviso(only_where: OnlyWhere | None) -> str:
    """Return the words that end a sentence about a verdict which leaves out some points."""
    return _PROVISOS[only_where]


def point_text(point: Point) -> str:
    """Write a point as n = 3, k = 0."""
    return ", ".join(f"{name} = {index_text(value)}" for name, value in point.items())


def link_formula(link: ShownLink) -> Chain:
    """Return two sides with their sign between them. The modulus is left to the caller."""
    sign = link.relation if link.modulus is None else _CONGRUENCES[link.relation]
    return equal(link.left, link.right, sign=str(sign))


def link_text(link: ShownLink) -> str:
    """Write a link on one line, with any modulus."""
    modulus = "" if link.modulus is None else f" (mod {index_text(link.modulus)})"
    return f"{line_of(link_formula(link))}{modulus}"


def between(variable: Variable, first: int | None, last: int | None) -> Variable:
    """Return a variable with other ends to its range."""
    return replace(variable, indices=IndexRange(first, last, variable.indices.excluded))


def residue_class(variable: Variable) -> str:
    """Name the residue class of a variable whose step is not 1."""
    if variable.step == 2:
        return f"{variable.name} {'odd' if variable.remainder else 'even'}"
    return f"{variable.name} ≡ {variable.remainder} (mod {variable.step})"


def range_text(variable: Variable, *, is_in_list: bool = False) -> str:
    """Name the values of a variable, as in "every n ≥ 1, except n = 3".

    In a list the exceptions stand in brackets, so that what follows is not read as one of them.
    """
    n, first, last = variable.name, variable.first, variable.last
    if first is None:
        text = f"every integer {n}" if last is None else f"every integer {n} ≤ {index_text(last)}"
    elif last is None:
        text = f"every {n} ≥ {index_text(first)}"
    elif first == last:
        text = f"{n} = {index_text(first)}"
    else:
        text = f"{n} = {index_text(first)} to {index_text(last)}"
    if variable.step > 1:
        text += f" with {residue_class(variable)}"
    whole_range = IndexRange(first, last)
    excluded = [
        index_text(each) for each in sorted(variable.indices.excluded) if each in whole_range
    ]
    if not excluded:
        return text
    exceptions = f"except {n} = {', '.join(excluded)}"
    return f"{text} ({exceptions})" if is_in_list else f"{text}, {exceptions}"
