"""A limit: its value, the argument for it, and its JSON."""

from collections.abc import Iterator

from gmpy2 import mpz

from kappa_tui.engine.algebra.convergence.results import (
    Behaviour,
    Growth,
    Reason,
    ShownLimit,
    ShownNumber,
)
from kappa_tui.notation.ascii import ascii_text
from kappa_tui.notation.building import ONE, equal, power, product
from kappa_tui.notation.tree import (
    Binding,
    Chain,
    Formula,
    Joint,
    Name,
    NumberText,
    Power,
    Signed,
)
from kappa_tui.writing.formats.blocks import Block, Equation, Grid, Prose, Quote
from kappa_tui.writing.formats.lines import Line
from kappa_tui.writing.formats.maths.factors import falling
from kappa_tui.writing.formats.maths.symbols import decimal
from kappa_tui.writing.formats.maths.terminal import line_of

_LISTED_CLASSES = 6
_SHORT_FORMULA = 24
"""In a sentence, a longer exact form gives way to the decimals."""
_INFINITY = Name("∞")


def number_text(number: ShownNumber) -> str:
    """Write a number for a sentence: exactly if that is short, and with decimals unless whole."""
    rounded = f"≈{line_of(decimal(number.decimal))}"
    if number.formula is None or len(exact := str(line_of(number.formula))) > _SHORT_FORMULA:
        return rounded
    return exact if len(number.polynomial) == 2 else f"{exact} ≈ {rounded[1:]}"


def tendency(limit: ShownLimit) -> str:
    """Say in a few words what a sequence does, as in "tends to 2"."""
    if limit.value is not None:
        return f"tends to {number_text(limit.value)}"
    if limit.behaviour is Behaviour.INFINITE:
        return "tends to +∞" if limit.sign > 0 else "tends to −∞"
    return "has no limit" if limit.behaviour is Behaviour.DIVERGES else "is undecided"


def value_blocks(subject: Formula, number: ShownNumber, sign: str = "→") -> Iterator[Block]:
    """Yield a formula with its value, and the polynomial of a value that has no exact form."""
    sides, signs = [subject], [sign]
    if number.formula is None:
        sides.append(Name("x"))
    else:
        sides.append(number.formula)
    is_whole = len(number.polynomial) == 2 and number.polynomial[1] == 1
    if not is_whole:
        sides.append(decimal(number.decimal))
        signs.append("≈")
    yield Equation(Chain(sides, signs))
    if number.formula is None:
        yield Prose("Here x is a root of its minimal polynomial:")
        yield Equation(equal(falling(number.polynomial), NumberText("0")))


def limit_blocks(subject: Formula, limit: ShownLimit, n: str = "n") -> Iterator[Block]:
    """Yield what a formula tends to, and why."""
    if limit.value is not None:
        yield from value_blocks(subject, limit.value)
    elif limit.behaviour is Behaviour.INFINITE:
        yield Equation(equal(subject, _INFINITY if limit.sign > 0 else Signed(_INFINITY), sign="→"))
    else:
        yield Equation(subject)
    yield from reason_blocks(limit, n)


def reason_blocks(limit: ShownLimit, n: str) -> Iterator[Block]:
    """Yield the argument for a limit, or why there is none."""
    if limit.behaviour is Behaviour.UNDECIDED:
        yield Quote(f"No argument applies: {limit.cause}.")
    elif limit.reason is Reason.STATED:
        yield Prose(f"That is because {limit.cause}.")
    elif limit.reason is Reason.CLASSES:
        yield from _by_classes(limit, n)
    else:
        yield Prose(_argument(limit, n))


def _argument(limit: ShownLimit, n: str) -> str:
    if limit.reason is Reason.UNDEFINED:
        return f"It divides by zero at infinitely many {n}."
    if limit.reason is Reason.LAWS:
        return "Each of its parts converges, and what joins them is continuous there."
    if limit.top is None:
        return f"It is 0 from some {n} on."
    top = order_text(limit.top, n)
    if limit.bottom is None:
        return {
            Reason.SMALLER: f"Its closed form is of the order {top}, which dies out.",
            Reason.BALANCED: "Its closed form is that constant, and terms that die out, if any.",
            Reason.LARGER: f"Its closed form is led by a term of the order {top}, with that sign.",
            Reason.SWINGS: f"Its leading terms, of the order {top}, change sign again and again.",
            Reason.UNBALANCED: "It is bounded, but roots on the unit circle keep it oscillating.",
        }[limit.reason]
    bottom = order_text(limit.bottom, n)
    both = f"Its numerator is of the order {top}, and its denominator of the order {bottom}."
    alike = f"Its numerator and its denominator are both of the order {top}"
    return {
        Reason.SMALLER: both,
        Reason.BALANCED: f"{alike}. The limit is the ratio of their leading terms.",
        Reason.LARGER: f"{both} Their leading terms give the sign.",
        Reason.SWINGS: f"{both} It changes sign again and again.",
        Reason.UNBALANCED: f"{alike}, but their leading terms oscillate out of proportion.",
    }[limit.reason]


def order_text(growth: Growth, n: str) -> str:
    """Write n^d·ρⁿ. A ρ that is rounded has ≈ before it."""
    size = growth.size if growth.is_exact else f"≈{growth.size}"
    base = NumberText(size, Binding.ATOM if size.isdigit() else Binding.RATIO)
    geometric = ONE if size == "1" else Power(base, Name(n))
    return str(line_of(product(power(Name(n), growth.degree), geometric, joint=Joint.DOT)))


def _by_classes(limit: ShownLimit, n: str) -> Iterator[Block]:
    count = len(limit.classes)
    if limit.behaviour is not Behaviour.DIVERGES:
        yield Prose(
            f"Leading terms give this same limit on each residue class of {n} modulo {count}."
        )
        return
    yield Prose(f"The residue classes of {n} modulo {count} have no limit in common:")
    first_of_each: dict[str, int] = {}
    for remainder, each in enumerate(limit.classes):
        outcome = "is undefined" if each.reason is Reason.UNDEFINED else tendency(each)
        first_of_each.setdefault(outcome, remainder)
    rows = [[Line(f"{n} ≡ {k}"), Line(outcome)] for outcome, k in first_of_each.items()]
    yield Grid(rows[:_LISTED_CLASSES], "ll")


def limit_json(limit: ShownLimit) -> dict[str, object]:
    """Return the fields of `limit --format json`."""
    number = limit.value
    return {
        "status": str(limit.behaviour),
        "limit": number and number.formula and ascii_text(number.formula),
        "polynomial": number and [str(mpz(each)) for each in number.polynomial],
        "decimal": number and _decimal_text(number),
        "sign": limit.sign or None,
    }


def _decimal_text(number: ShownNumber) -> str:
    real, imaginary = number.decimal.real, number.decimal.imag
    if imaginary == "0":
        return real
    return f"{real} {'-' if imaginary.startswith('-') else '+'} {imaginary.lstrip('-')}*I"
