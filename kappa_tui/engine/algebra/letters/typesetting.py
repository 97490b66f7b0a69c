"""Arranges a closed form in letters as a textbook does."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from kappa_tui.engine.algebra.letters.closed_forms import ConjugateTerms, LetteredForm
from kappa_tui.engine.algebra.letters.fractions import RationalFunction
from kappa_tui.engine.algebra.letters.showing import formula_of, times
from kappa_tui.engine.algebra.radicals import surds_of
from kappa_tui.engine.algebra.solving import Part
from kappa_tui.engine.sequences.partial_fractions import PolynomialCoefficients
from kappa_tui.notation.ascii import ascii_text
from kappa_tui.notation.building import ONE, N, multiple, power, product, terms_of, total
from kappa_tui.notation.tree import Formula, Name, Power, Ratio, Signed, Sum


@dataclass(frozen=True)
class RootSum:
    """The sum of `body` over the roots of a polynomial."""

    body: Formula
    root: Name
    factor: PolynomialCoefficients
    """The polynomial, from its constant term on."""


@dataclass(frozen=True)
class Case:
    """A closed form in n: `explicit` plus the `root_sums`."""

    explicit: Formula
    root_sums: Sequence[RootSum] = ()


@dataclass(frozen=True)
class SpecialCase:
    """The closed form at values of the letters that the general one leaves out."""

    where: Sequence[Formula]
    """Those values, as equations."""
    case: Case


@dataclass(frozen=True)
class LetteredSolution:
    """The solution of a rule, in its letters."""

    name: str
    """The name of the sequence."""
    letters: Sequence[str]
    general: Case
    holds_from: int
    exceptions: Sequence[Formula] = ()
    """What the general case takes for granted, such as r ≠ 1."""
    special_cases: Sequence[SpecialCase] = ()


def _shifted(places: int) -> Formula:
    return Sum((N, multiple(-places))) if places else N


def _polynomial(coefficients: Sequence[RationalFunction], variable: Formula) -> Formula:
    terms = (times(each, power(variable, j)) for j, each in enumerate(coefficients) if each)
    return total(part for term in reversed(list(terms)) for part in terms_of(term))


def arranged(form: LetteredForm, origin: int, first: int, root: Name) -> Case:
    """Write a closed form in m = n − origin. A power counts from `first`, if that is shorter."""
    m = _shifted(origin)
    terms: list[Formula] = []
    for base in sorted(form.explicit.bases, key=lambda base: base.number == 1):
        coefficients = form.explicit.polynomial(base)
        if base.number == 1:
            terms += terms_of(_polynomial(coefficients, m))
            continue
        # A power of a letter may also count from 1, as in a·r^(n − 1).
        shifts = (origin, first) if base.number is not None else (origin, first, origin + 1)
        by_shift = {
            shift: [each * base ** (shift - origin) for each in coefficients] for shift in shifts
        }
        lengths = {shift: len(ascii_text(_polynomial(each, m))) for shift, each in by_shift.items()}
        shift = min(lengths, key=lengths.__getitem__)
        exponential = Power(formula_of(base), _shifted(shift))
        *lower, leading = by_shift[shift]
        if any(lower):
            terms.append(product(_polynomial([*lower, leading], m), exponential))
        else:
            terms.append(times(leading, product(power(m, len(lower)), exponential)))
    sums = []
    for each in form.conjugates:
        if len(each.factor) == 3:
            terms += _with_surds(each, m)
            continue
        weight = _polynomial(each.weight, root)
        if each.divisor != (1,):
            below = [
                multiple(value, power(root, j)) for j, value in enumerate(each.divisor) if value
            ]
            weight = Ratio(weight, total(reversed(below)))
        body = product(weight, power(m, each.degree), Power(root, m))
        sums.append(RootSum(body, root, each.factor))
    return Case(total(terms), sums)


def _with_surds(terms: ConjugateTerms, m: Formula) -> Iterator[Formula]:
    """Yield the terms for the two roots of a quadratic."""
    surds = surds_of(Part(terms.factor, 1, ()))
    constant, slope = terms.weight
    rational = constant + slope * surds.middle
    for scale in (surds.scale, -surds.scale):
        irrational = [times(slope * scale, surds.radical)] if slope else []
        weight = total([*terms_of(formula_of(rational)), *irrational])
        base = total([*terms_of(multiple(surds.middle)), multiple(scale, surds.radical)])
        yield product(weight, power(m, terms.degree), Power(base, m))


def geometric(
    ratio: RationalFunction, added: RationalFunction, first: int, start: RationalFunction
) -> Case:
    """Write the solution of u(n) = r·u(n − 1) + b as u(first)·r^m + b·(r^m − 1)/(r − 1)."""
    growth = Power(formula_of(ratio), _shifted(first))
    gained = times(added / (ratio - 1), Sum((growth, Signed(ONE))))
    return Case(total([*terms_of(times(start, growth)), gained]))
