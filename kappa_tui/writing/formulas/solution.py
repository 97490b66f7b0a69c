"""The sections that give the closed form, and then its working as a textbook has it.

The closed form is a sum of terms c(r)·m^j·r^m over the characteristic roots r, where m is n minus a
fixed origin. The weight c(r) is a polynomial in r, or a quotient of two.

A `Part` holds the terms of one irreducible factor of the characteristic polynomial, and its
`weights[j]` is the c for m^j. A part whose roots have a short exact form is written out. Any other
stays a root sum, Σ c(r)·m^j·r^m over the roots of its factor.

A part's `multiplicity` is that in the user's own rule. Any weights beyond it come from what the
rule adds, such as the n of a(n) = 2a(n−1) + n. They are the particular solution, and have no free
constant in the general solution.
"""

from collections.abc import Iterator, Sequence

from gmpy2 import mpz

from kappa_tui.engine.algebra.radicals import (
    ClosedForm,
    angles_of,
    constant_name,
    is_explicit,
    surds_of,
)
from kappa_tui.engine.algebra.solving import MAX_REPEATED, Part
from kappa_tui.engine.arithmetic.rounded import RoundedComplex
from kappa_tui.engine.basics.limits import MAX_ROOTS_ORDER
from kappa_tui.engine.basics.numbers import common_denominator
from kappa_tui.engine.reports.formulas import Formulas
from kappa_tui.engine.sequences.recurrence import count_word
from kappa_tui.engine.sequences.starts import head_of
from kappa_tui.notation.building import (
    ONE,
    PI,
    ZERO,
    equal,
    multiple,
    power,
    product,
    terms_of,
    total,
)
from kappa_tui.notation.tree import (
    Call,
    Formula,
    Joint,
    Listing,
    Name,
    Power,
    Product,
    Ratio,
    Signed,
    Sum,
    Summation,
    Words,
)
from kappa_tui.writing.formats.blocks import Block, Equation, Heading, Prose
from kappa_tui.writing.formats.charset import lowered
from kappa_tui.writing.formats.maths.factors import falling
from kappa_tui.writing.formats.maths.polynomials import LinearCombination, ScaledSymbol
from kappa_tui.writing.formats.maths.symbols import (
    decimal,
    exact_number,
    general_term,
    remark,
    term,
)
from kappa_tui.writing.formats.numbers import index_text
from kappa_tui.writing.rules import symbol

_LISTED = 12
"""How many factors, angles and the like are shown before the rest become dots."""
_R, _THETA = Name("r"), Name("θ")


def answer(report: Formulas) -> Iterator[Block]:
    """Yield the section "Solution": the closed form, and where it holds."""
    yield Heading("Solution")
    if (closed := report.closed_form) is None:
        yield Prose(
            f"A rule is solved up to order {MAX_ROOTS_ORDER:,}, and a repeated factor of "
            f"degree 2 or more up to {MAX_REPEATED} constants."
        )
        return
    sums = _root_sums(closed, general=False)
    yield Equation(equal(general_term(report.letter), _abridged(closed.explicit, sums)))
    if sums:
        yield from _ranges_of_sums(closed.root_sums)
    if head_of(report.recurrence):
        yield Prose(f"This holds from n = {index_text(report.recurrence.offset)}.")
    if report.letter == "D":
        yield Prose(
            "The rule multiplies, so it is D, the sequence behind its exponents, that is solved."
        )


def working(report: Formulas) -> Iterator[Block]:
    """Yield the section "Solving it": the roots, the general solution and its constants."""
    if (closed := report.closed_form) is None:
        return
    parts = closed.solution.parts
    own = [part for part in parts if part.multiplicity]
    adds = any(len(part.weights) > part.multiplicity for part in parts)
    yield Heading("Solving it")
    opening = "Leave out what the rule adds, and try" if adds else "Try"
    yield Prose(f"{opening} {symbol(report.letter)} = rⁿ. That gives the characteristic equation:")
    yield Equation(_characteristic_equation(closed, own))
    yield Prose("Its root is:" if len(closed.solution.rule) == 1 else "Its roots are:")
    rounded = _rounded_roots(report) if len(own) == 1 and not adds else []
    if rounded and not is_explicit(own[0]):
        yield Equation(Listing(rounded, ","))
    else:
        yield from (Equation(_exact_roots(part)) for part in own[:_LISTED])
    where = ""
    if adds:
        where = ", where the terms with no C are one solution of the whole rule"
    elif any(part.multiplicity > 1 for part in own):
        where = ", where a repeated root brings powers of n"
    yield Prose(f"So the general solution is this{where}:")
    general = _abridged(closed.general, _root_sums(closed, general=True))
    yield Equation(equal(general_term(report.letter), general))
    yield from _constants(report, closed)


def any_start(report: Formulas, *, plain: bool = False) -> Iterator[Block]:
    """Yield the section that gives the term as a linear combination of the initial values."""
    if report.start_weights is None:
        return
    places = range(len(report.start_weights) - 1)
    if plain or head_of(report.recurrence) or report.stated is not None:
        names = [term("a", report.linear.offset + k) for k in places]
    else:
        names = [term("α", k) for k in places]
    pairs = zip(report.start_weights, [*names, ONE], strict=True)
    terms = [ScaledSymbol(weight, name) for weight, name in pairs if weight.sign != 0]
    yield Heading("For any start")
    yield Prose("Each weight is the term that comes from a 1 in that place, and 0 in the others.")
    yield Equation(equal(term("a", report.n), LinearCombination(terms, len(terms)).formula()))


def _abridged(explicit: Formula, root_sums: Sequence[Formula]) -> Formula:
    """Add sums over roots to a formula, whose middle is left out if it is very long."""
    terms = terms_of(explicit)
    if len(terms) > 3 * _LISTED:
        terms = [*terms[:_LISTED], Words("⋯"), terms[-1]]
    return total([*terms, *root_sums])


def _listed(items: Sequence[Formula], most: int) -> Formula:
    """Return up to `most` items with commas between them, and dots for any others."""
    return Listing(items if len(items) <= most else [*items[:most], Words("…")], ",")


def _label(k: int, root_sums: Sequence[Part]) -> str:
    """Return the number under the k-th Σ. A lone Σ needs none."""
    return str(k) if len(root_sums) > 1 else ""


def _weight(part: Part, degree: int) -> Formula:
    """Return the c(r) that goes with m^degree, with its denominators cleared."""
    scale = common_denominator(part.weights[degree])
    top = falling([value * scale for value in part.weights[degree]], "r")
    divisor = [value * scale for value in part.divisor]
    return top if divisor == [1] else Ratio(top, falling(divisor, "r"), stacked=True)


def _unknown_weight(degree: int) -> Formula:
    """Return C(r), C′(r) and so on, for the free weights of 1, m and the higher powers."""
    name = Name("C" + "′" * degree) if degree < 4 else Name("C", str(degree))
    return Call(name, [_R])


def _root_sums(closed: ClosedForm, *, general: bool) -> list[Formula]:
    """Return a Σ for each power of m in each part that has no radicals.

    For the `general` solution, a weight that the initial values decide is an unknown, C(r).
    """
    m, sums = closed.variable, list[Formula]()
    for k, part in enumerate(closed.root_sums, 1):
        for degree, coefficients in enumerate(part.weights):
            if general and degree < part.multiplicity:
                weight = _unknown_weight(degree)
            elif coefficients:
                weight = _weight(part, degree)
            else:
                continue
            if coefficients == part.divisor and not general:
                weight = ONE
            body = product(weight, power(m, degree), Power(_R, m), joint=Joint.SPACE)
            sums.append(Summation(body, _label(k, closed.root_sums)))
    return sums


def _ranges_of_sums(root_sums: Sequence[Part]) -> Iterator[Block]:
    """Say for each Σ which roots it runs over."""
    for k, part in enumerate(root_sums[:_LISTED], 1):
        sigma = "Σ" + lowered(_label(k, root_sums))
        words = remark(f"{sigma} runs over the {count_word(len(part.factor) - 1)} roots of")
        yield Equation(Listing((words, equal(falling(part.factor, "r"), ZERO))))


def _characteristic_equation(closed: ClosedForm, parts: Sequence[Part]) -> Formula:
    """Return "polynomial = 0", with its factors in between if it has a few."""
    whole = falling([*(-weight for weight in reversed(closed.solution.rule)), mpz(1)], "r")
    if sum(part.multiplicity for part in parts) <= 1 or len(parts) > _LISTED:
        return equal(whole, ZERO)
    factors = [power(falling(part.factor, "r"), part.multiplicity) for part in parts]
    return equal(whole, product(*factors, joint=Joint.SPACE), ZERO)


def _rounded_roots(report: Formulas) -> list[Formula]:
    """Return "r ≈ …" for the largest irrational roots of the sequence."""
    if report.algebra is None:
        return []
    roots: list[Formula] = [
        equal(_R, decimal(each.base, pair=each.paired), sign="≈")
        for each in report.algebra.terms
        if isinstance(each.base, RoundedComplex)
    ]
    return [*roots, Words("…")] if report.algebra.more_terms else roots


def _exact_roots(part: Part) -> Formula:
    """Name the roots of one factor, and say how often they are repeated."""
    roots: Formula
    if len(part.factor) == 2:
        roots = equal(_R, exact_number(-part.factor[0], 40))
    elif not is_explicit(part):
        roots = Listing((remark("the roots of"), falling(part.factor, "r")))
    elif part.unity_order is None:
        roots = equal(_R, surds_of(part).both())
    else:
        roots = _roots_of_unity(part.unity_order)
    if part.multiplicity == 1:
        return roots
    times = "twice" if part.multiplicity == 2 else f"{count_word(part.multiplicity)} times"
    return Listing((roots, remark(times)))


def _roots_of_unity(order: int) -> Formula:
    """Return the primitive roots of unity of this order, as r = cos θ ± i·sin θ."""

    def on_circle(angle: Formula) -> Formula:
        imaginary = Product((Name("i"), Call(Name("sin"), [angle])))
        return equal(_R, Sum((Call(Name("cos"), [angle]), Signed(imaginary, "±"))))

    first, *others = (multiple(angle, PI) for angle in angles_of(order))
    if not others:
        return on_circle(first)
    return _listed([on_circle(_THETA), equal(_THETA, first), *others], 1 + _LISTED)


def _constants(report: Formulas, closed: ClosedForm) -> Iterator[Block]:
    """Yield the equations that the initial values give, and the constants that solve them."""
    sequence = report.linear
    if closed.equations:
        yield Prose("The initial values give one equation each:")
        for k, general in enumerate(closed.equations):
            value = exact_number(sequence.alpha[k], 30)
            yield Equation(equal(term(report.letter, sequence.offset + k), general, value))
        yield Prose("Their solution is:")
    elif closed.constants:
        yield Prose("The initial values fix the constants:")
    if closed.constants:
        values = [equal(constant_name(k), value) for k, value in enumerate(closed.constants, 1)]
        yield Equation(_listed(values, 2 * _LISTED))
    if any(part.multiplicity for part in closed.root_sums):
        yield Prose("The initial values fix each C(r) as it stands in the solution at the top.")
