"""Everything that the Formulas panel and the `formulas` command show."""

from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache

from flint import acb, ctx, fmpq
from gmpy2 import mpz

from kappa_tui.engine.algebra.convergence.results import ShownLimit
from kappa_tui.engine.algebra.radicals import ClosedForm, closed_form
from kappa_tui.engine.arithmetic.rounded import RoundedComplex
from kappa_tui.engine.arithmetic.rounding import rounded_complex
from kappa_tui.engine.arithmetic.summary import Summary, summarise
from kappa_tui.engine.basics.errors import KappaError, NotApplicableError
from kappa_tui.engine.basics.limits import MAX_ROOTS_ORDER, check_index
from kappa_tui.engine.basics.numbers import Number, bit_size, from_flint, to_flint, to_polynomial
from kappa_tui.engine.methods import floor
from kappa_tui.engine.methods.far_terms import SHORT_BITS, summaries
from kappa_tui.engine.methods.root_sums import P_SEQUENCE, polynomial_factor, principal_part
from kappa_tui.engine.methods.runs import exact_terms
from kappa_tui.engine.questions.kinds import kind_of
from kappa_tui.engine.questions.terms import term_summary
from kappa_tui.engine.reports.table.results import ShortForm
from kappa_tui.engine.sequences.forms import lowest_terms
from kappa_tui.engine.sequences.generating import denominator, numerator
from kappa_tui.engine.sequences.partial_fractions import (
    Factor,
    PolynomialCoefficients,
    factors_of,
    partial_fractions,
)
from kappa_tui.engine.sequences.recurrence import Recurrence, fundamental, is_lagged
from kappa_tui.engine.sequences.roots import roots
from kappa_tui.engine.sequences.starts import first_index
from kappa_tui.notation.tree import Formula

_PLACES = 8
_LISTED_ROOTS = 6
_LISTED_TERMS = 8
_LISTED_STARTS = 12

ExactOrDecimal = Number | RoundedComplex
"""Exact where the root is rational."""


@dataclass(frozen=True)
class RootTerm:
    """What one root x adds to the generating function, and to a_n."""

    root: ExactOrDecimal
    base: ExactOrDecimal
    """1/x."""
    residues: tuple[ExactOrDecimal, ...]
    """The r_j in Σ r_j/(z − x)^j."""
    factor: tuple[ExactOrDecimal, ...]
    """The polynomial in m = n − offset that multiplies base^m, m⁰ first."""
    paired: bool
    """Whether the conjugate root adds the conjugate of all this."""


@dataclass(frozen=True)
class Algebra:
    """The forms that need factors or roots. They are for the fraction in lowest terms."""

    top: PolynomialCoefficients
    bottom: PolynomialCoefficients
    top_factors: tuple[Factor, ...]
    bottom_factors: tuple[Factor, ...]
    """These two are from before cancelling."""
    fractions: tuple[tuple[PolynomialCoefficients, Factor], ...]
    terms: tuple[RootTerm, ...]
    more_terms: int
    d_terms: tuple[tuple[RootTerm, ...], int] | None = None
    """The same for D, where a root repeats and so no one formula covers all the roots."""


@dataclass(frozen=True)
class Floor:
    """The floor formula: a weighted sum of roundings, divided by `divisor`."""

    form: floor.FloorForm
    weights: tuple[tuple[int, Number], ...]
    """Each shift j, with the weight of the rounding at n + j."""
    divisor: int
    holds_from: int
    kept: int
    """How many roots the formula uses."""
    rounded: tuple[Summary, ...] | None
    """The value of each rounding at this n, if they are few and short enough to work out."""
    value: Summary | None


@dataclass(frozen=True)
class Formulas:
    """Every formula of one sequence, with the numbers that they give at one n."""

    recurrence: Recurrence
    letter: str
    """The name of `linear`: "a", or "D" under a product rule."""
    linear: Recurrence
    """The sequence that the forms are for: a itself or, under a product rule, D."""
    n: int
    term: Summary | str
    """a_n, or why it is undefined."""
    value: Summary
    """The n-th term of `linear`."""
    d_values: dict[int, Summary] | None
    """The D_{n−offset−ℓ} that the term is made of, by ℓ, if they are few."""
    p_values: tuple[Summary, ...] | None
    """For N = 3, the p_{n+j} of the formula over 31."""
    algebra: Algebra | None
    """None past the limit on the order for finding roots."""
    floor: Floor | str
    """The floor formula, or why there is none."""
    closed_form: ClosedForm | None
    """None past the limits of `solve`."""
    start_weights: tuple[Summary, ...] | None
    """The weight of each initial value in a_n, if they are few. Last comes what the rule adds."""
    irregular: tuple[int, Summary] | None = None
    """The index and the term that were asked for, if the formulas only start after it."""
    stated: Formula | None = None
    """The user's definition, if it is not simply this rule."""
    limit: ShownLimit | None = None
    """The limit of the terms, if they are proved to converge."""
    short_form: ShortForm | None = None
    """If the sequence is an expression about another one, a short form in that one's terms."""
    column_forms: tuple[ShortForm, ...] = ()
    """The short forms of the user's columns, in terms of this sequence."""

    @property
    def numerator(self) -> PolynomialCoefficients:
        """The coefficients of the P in the generating function P/Q of `linear`."""
        return numerator(self.linear)


def trimmed(coefficients: PolynomialCoefficients) -> PolynomialCoefficients:
    """Drop the zeros after the last coefficient that is not zero, but keep the constant."""
    return coefficients[: max((k for k, c in enumerate(coefficients) if c), default=0) + 1]


def formulas(
    recurrence: Recurrence, n: int, own_rule: PolynomialCoefficients | None = None
) -> Formulas:
    """Work out every formula of a sequence, and its value at n.

    `own_rule` is the homogeneous part of the user's rule, if that rule also adds something and so
    is shorter than the recurrence's. `jobs.tasks.formulas` checks the closed form.
    """
    check_index(n)
    irregular = None
    if first_index(recurrence) is not None and n < recurrence.offset:
        irregular = (n, term_summary(recurrence, n))
        n = recurrence.offset
    letter, linear = kind_of(recurrence).linear()
    (value,) = summaries(linear, n, 1)
    try:
        term: Summary | str = value if letter == "a" else term_summary(recurrence, n)
    except KappaError as error:
        term = str(error)
    used = [k for k, weight in enumerate(numerator(linear)) if weight]
    d_values = p_values = start_weights = None
    if len(used) <= _LISTED_TERMS:
        d = fundamental(recurrence)
        d_values = {k: summaries(d, n - linear.offset - k, 1)[0] for k in used}
    rounding = _floor(linear, n)
    if is_lagged(linear) and linear.order == 3 and isinstance(rounding, Floor):
        p_values = tuple(summaries(P_SEQUENCE, n + j, 1)[0] for j, _ in rounding.weights)
    rule = trimmed(own_rule) if own_rule and any(own_rule) else linear.coefficients
    if letter == "a" and len(rule) <= min(linear.order, _LISTED_STARTS):
        start_weights = _start_weights(linear, rule, n)
    return Formulas(
        recurrence,
        letter,
        linear,
        n,
        term,
        value,
        d_values=d_values,
        p_values=p_values,
        algebra=_algebra(linear) if linear.order <= MAX_ROOTS_ORDER else None,
        floor=rounding,
        closed_form=closed_form(linear, rule),
        start_weights=start_weights,
        irregular=irregular,
    )


def _start_weights(
    sequence: Recurrence, rule: PolynomialCoefficients, n: int
) -> tuple[Summary, ...]:
    """Return the n-th term for each start with a single 1, and last what the rule adds."""
    places, offset = range(len(rule)), sequence.offset
    parts = [Recurrence(rule, [1 if j == k else 0 for j in places], offset) for k in places]
    alone = exact_terms(Recurrence(rule, sequence.alpha[: len(rule)], offset), offset)
    rest = [value - next(alone) for value in sequence.alpha]
    parts.append(Recurrence(sequence.coefficients, rest, offset))
    return tuple(summaries(part, n, 1)[0] for part in parts)


def _floor(recurrence: Recurrence, n: int) -> Floor | str:
    """Return the floor formula with its value at n, or the reason why there is none."""
    try:
        formula = floor.floor_formula(recurrence)
    except NotApplicableError as error:
        return str(error)
    parts = value = None
    if len(formula.weights) <= _LISTED_TERMS and formula.precision(n) <= 4 * SHORT_BITS:
        with suppress(KappaError):  # Below its range, it can land on a half.
            rounded = floor.rounded(formula, n)
            parts = tuple(map(summarise, rounded))
            value = summarise(floor.combined(formula, rounded))
    shape = (formula.form, formula.weights, formula.divisor, formula.holds_from)
    return Floor(*shape, len(formula.kept), parts, value)


@lru_cache(maxsize=4)
def _algebra(recurrence: Recurrence) -> Algebra:
    short = lowest_terms(recurrence)
    top, bottom = trimmed(numerator(short)), denominator(short)
    whole = denominator(recurrence)
    factors = factors_of(whole)
    if not any(top):
        return Algebra(top, (mpz(1),), (), factors, (), (), 0)
    terms, more = _root_terms(top, bottom)
    repeats = any(factor.multiplicity > 1 for factor in factors)
    d_terms = None
    if repeats and (top, bottom) != ((1,), whole):
        d_terms = _root_terms((mpz(1),), whole)
    return Algebra(
        top,
        bottom,
        factors_of(numerator(recurrence)),
        factors,
        tuple(partial_fractions(top, bottom)),
        terms,
        more,
        d_terms,
    )


def _root_terms(
    top: PolynomialCoefficients, bottom: PolynomialCoefficients
) -> tuple[tuple[RootTerm, ...], int]:
    """Return the terms of the smallest roots, and how many roots are left out."""
    every_root = roots(bottom)
    rational = [
        -1 / to_flint(f.coefficients[1]) for f in factors_of(bottom) if len(f.coefficients) == 2
    ]
    terms, covered = [], 0
    for root in [root for root in every_root if not root.ball.imag < 0][:_LISTED_ROOTS]:
        precision = 256 + len(bottom) + 4 * max(map(bit_size, top + bottom))
        while True:  # Rounding raises ArithmeticError until the digits are certain.
            with ctx.workprec(precision), suppress(ArithmeticError):
                ball = root.refined(precision)
                x = next((value for value in rational if ball.overlaps(acb(value))), ball)
                terms.append(_root_term(top, bottom, x, root.multiplicity))
                break
            precision *= 2
        covered += 2 if terms[-1].paired else 1
    return tuple(terms), len(every_root) - covered


def _root_term(
    top: PolynomialCoefficients, bottom: PolynomialCoefficients, x: acb | fmpq, multiplicity: int
) -> RootTerm:
    def value(number: acb | fmpq) -> ExactOrDecimal:
        if isinstance(number, fmpq):
            return from_flint(number)
        return rounded_complex(number, _PLACES)

    part = principal_part(to_polynomial(top), to_polynomial(bottom), x, multiplicity)
    factor = polynomial_factor(part, x)
    paired = isinstance(x, acb) and not x.imag.is_zero()
    return RootTerm(
        value(x), value(1 / x), tuple(map(value, part)), tuple(map(value, factor)), paired
    )
