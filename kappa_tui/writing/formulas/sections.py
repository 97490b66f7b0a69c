"""The sections of the formulas for one sequence and one n, in their order."""

from collections.abc import Iterator
from dataclasses import replace

from kappa_tui.engine.arithmetic.rounded import RoundedComplex
from kappa_tui.engine.arithmetic.summary import Summary, summarise
from kappa_tui.engine.basics.limits import MAX_ROOTS_ORDER
from kappa_tui.engine.methods.floor import FloorForm
from kappa_tui.engine.questions.kinds import kind_of
from kappa_tui.engine.reports.formulas import Algebra, Floor, Formulas
from kappa_tui.engine.sequences.generating import denominator
from kappa_tui.engine.sequences.recurrence import lags
from kappa_tui.engine.sequences.starts import head_of, numerator_with_head, start_of
from kappa_tui.notation.building import N, equal, renamed, total
from kappa_tui.notation.tree import (
    Call,
    Formula,
    Listing,
    Name,
    Power,
    Product,
    Ratio,
    Styled,
    Summation,
)
from kappa_tui.writing.convergence.limits import limit_blocks
from kappa_tui.writing.formats.blocks import Block, Equation, Heading, Prose
from kappa_tui.writing.formats.lines import Role
from kappa_tui.writing.formats.maths.factors import factored, rising
from kappa_tui.writing.formats.maths.polynomials import filled_in, linear
from kappa_tui.writing.formats.maths.symbols import (
    as_powers,
    exact_number,
    general_term,
    number,
    remark,
    term,
)
from kappa_tui.writing.formats.maths.terminal import unicode_text
from kappa_tui.writing.formats.numbers import index_text
from kappa_tui.writing.formulas import root_formulas, solution
from kappa_tui.writing.formulas.root_formulas import F_OF_X, VALUE_WIDTH, evaluated
from kappa_tui.writing.formulas.short_form import column_form_blocks, short_form_blocks
from kappa_tui.writing.rules import (
    in_auxiliary,
    in_powers,
    multiplied,
    rule_with_start,
    values_formula,
)

_X = Name("x")
_LISTED_BASES = 8
_LATIN_NAMES = {"φ": "g", "ψ": "h", "ε": "g", "θ": "t"}
"""The plain view's letters. φ and ε, which never appear together, are both the growth."""


def formula_blocks(report: Formulas, *, plain: bool = False) -> Iterator[Block]:
    """Yield every section, with the solution first.

    `plain` leaves out κ, D and δ, and names the other quantities with Latin letters.
    """
    yield from column_form_blocks(report.column_forms)
    for block in _sections(report, plain=plain):
        if plain and isinstance(block, Equation):
            yield replace(block, formula=renamed(block.formula, _LATIN_NAMES))
        else:
            yield block


def _sections(report: Formulas, *, plain: bool) -> Iterator[Block]:
    if plain and report.letter == "D":  # All the other sections would be about D.
        yield from _rule(report, plain=True)
        yield from _exponents(report)
        yield from _limit(report)
        return
    if report.short_form is not None:
        yield from short_form_blocks(report.short_form)
    yield from solution.answer(report)
    yield from _limit(report)
    yield from _rule(report, plain=plain)
    yield from solution.working(report)
    yield from solution.any_start(report, plain=plain)
    yield from _generating_function(report)
    if report.letter == "a" and not plain:
        yield from _auxiliary(report)
    yield from root_formulas.root_sums(report, plain=plain)
    if isinstance(report.floor, Floor) and report.floor.form is FloorForm.BINET:
        yield from root_formulas.binet(report, report.floor)
    if isinstance(report.floor, Floor) and report.p_values is not None:
        if plain:
            yield from root_formulas.cubic_root()
        else:
            yield from root_formulas.cubic(report, report.floor, report.p_values)
    yield from root_formulas.floor_section(report)


def _limit(report: Formulas) -> Iterator[Block]:
    """Yield the section "Limit", if the terms converge."""
    if report.limit is not None:
        yield Heading("Limit")
        yield from limit_blocks(general_term("a"), report.limit)


def _rule(report: Formulas, *, plain: bool) -> Iterator[Block]:
    """Yield the section "The rule": as the user stated it, and as a recurrence with its start."""
    sequence = report.recurrence
    yield Heading("The rule")
    if report.stated is not None:
        yield Equation(report.stated)
        yield Prose("In standard form:" if plain else "In the form that κ needs:")
    yield Equation(rule_with_start(sequence, None, 48))
    if head_of(sequence):
        start = f"The formulas below hold from n = {index_text(sequence.offset)}"
        if report.irregular is not None:
            start += ", and are shown at that n"
        yield Prose(f"{start}. The terms before it are irregular, and stand as given.")
    if report.letter == "D" and plain:
        yield from _product_term(report)
    elif report.letter == "D":
        yield from _product_rule(report)


def _product_rule(report: Formulas) -> Iterator[Block]:
    """Give the terms of a rule that multiplies as powers, and say why the rest is about D."""
    yield Equation(equal(general_term("a"), multiplied(in_powers(report.recurrence))))
    yield from _product_term(report)
    yield Prose("The exponents obey the additive rule, and κₙ = Dₙ₋₁. The formulas below give D.")
    yield evaluated(report)


def _product_term(report: Formulas) -> Iterator[Block]:
    """Give the n-th term of a rule that multiplies, or say why there is none."""
    if isinstance(report.term, str):
        yield Prose(f"At this n, {report.term}.")
    else:
        forms = (Styled(form, Role.A) for form in _product_forms(report.term))
        yield Equation(equal(term("a", report.n), *forms))


def _exponents(report: Formulas) -> Iterator[Block]:
    """Yield the section "The exponents": their rule under a product rule, and each base's start."""
    sequence = report.recurrence
    parts = list(kind_of(sequence).parts().items())
    yield Heading("The exponents")
    if not parts:
        yield Prose("There are none, since the rule starts from values that are all 1.")
        return
    yield Prose("A product adds exponents. For each base, the exponent eₙ obeys")
    earlier = linear((weight, general_term("e", -lag)) for lag, weight in lags(sequence))
    yield Equation(equal(general_term("e"), earlier.formula()))
    for base, exponents in parts[:_LISTED_BASES]:
        start = values_formula(exponents.alpha, exponents.offset, 48, "e")
        yield Equation(
            Listing((remark("base"), exact_number(base, 24), remark("starts with"), start))
        )
    if len(parts) > _LISTED_BASES:
        yield Prose(f"These are {_LISTED_BASES} of the {len(parts):,} bases.")


def _product_forms(value: Summary) -> list[Formula]:
    """Return a product's term as powers, and as digits if those are certified and say more."""
    digits = number(replace(value, powers=None), VALUE_WIDTH)
    if not value.powers:
        return [digits]
    powers = as_powers(value, VALUE_WIDTH)
    if not value.certified or unicode_text(powers) == unicode_text(digits):
        return [powers]
    return [powers, digits]


def _series(letter: str, first: int) -> Formula:
    """Return the power series of the sequence `letter`, whose constant is its term at `first`."""
    return Summation(Product((general_term(letter, first), Power(_X, N))), "n")


def _generating_function(report: Formulas) -> Iterator[Block]:
    """Yield the section "Generating function": P/Q, its factors and its partial fractions."""
    bottom = rising(denominator(report.linear))
    whole = Ratio(rising(report.numerator), bottom, stacked=True)
    yield Heading("Generating function")
    if head_of(report.recurrence) and report.letter == "a":
        with_head = Ratio(rising(numerator_with_head(report.recurrence)), bottom, stacked=True)
        yield Equation(equal(_series("a", start_of(report.recurrence)), with_head))
        yield Prose("Without the irregular terms:")
    named = Ratio(Call(Name("P"), [_X]), Call(Name("Q"), [_X]), stacked=True)
    yield Equation(equal(F_OF_X, _series(report.letter, report.linear.offset), named, whole))
    if (algebra := report.algebra) is None:
        yield Prose(f"It is factored for N of at most {MAX_ROOTS_ORDER:,}.")
        return
    lowest = next((weight for weight in report.numerator if weight), report.numerator[0])
    top = factored(algebra.top_factors, lowest)
    split = Ratio(top, factored(algebra.bottom_factors), stacked=True)
    if _splits(algebra):
        yield Prose("Factored over the rationals:")
        yield Equation(equal(F_OF_X, split))
    if len(algebra.bottom) <= report.linear.order:
        yield Prose("In lowest terms, since the initial values cancel a factor:")
        cancelled = Ratio(rising(algebra.top), rising(algebra.bottom), stacked=True)
        yield Equation(equal(F_OF_X, cancelled))
    else:
        yield Prose("Nothing cancels, so this is in lowest terms.")
    yield from _partial_fractions(algebra)


def _splits(algebra: Algebra) -> bool:
    """Tell whether the numerator or the denominator has two factors, other than as a power of x."""
    return any(
        len(factors) > 1 or any(each.multiplicity > 1 and each.coefficients[0] for each in factors)
        for factors in (algebra.top_factors, algebra.bottom_factors)
    )


def _partial_fractions(algebra: Algebra) -> Iterator[Block]:
    if len(algebra.fractions) > 1:
        yield Prose("In partial fractions over the rationals:")
        fractions = (
            Ratio(rising(top), factored([factor]), stacked=True)
            for top, factor in algebra.fractions
        )
        yield Equation(equal(F_OF_X, total(fractions)))
    if any(isinstance(each.root, RoundedComplex) for each in algebra.terms):
        yield Prose("In partial fractions over the roots of Q:")
        yield root_formulas.complex_fractions(algebra.terms, algebra.more_terms)


def _auxiliary(report: Formulas) -> Iterator[Block]:
    """Yield the section "In D and in κ": the term as a sum of theirs, for every n and this one."""
    sequence, weights = report.linear, report.numerator
    yield Heading("In D and in κ")
    yield Prose("Dₙ is the coefficient of xⁿ in 1/Q(x), and κₙ = Dₙ₋₁.")
    letters = "Dκ" if any(weights) else "D"  # For the zero sequence, both sums are just 0.
    sums = (in_auxiliary(sequence, letter).formula() for letter in letters)
    yield Equation(equal(general_term("a"), *sums))
    working = []
    if report.d_values:
        highest = report.n - sequence.offset + 1
        named = linear((weights[k], term("κ", highest - k)) for k in report.d_values)
        working.append(named.formula())
        if len(report.d_values) > 1:
            pairs = [(summarise(weights[k]), value) for k, value in report.d_values.items()]
            working.append(filled_in(pairs).formula())
    yield evaluated(report, *working)
