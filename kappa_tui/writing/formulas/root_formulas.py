"""The paper's formulas in the roots: sums over them, Binet's, N = 3, and the floor formula.

Here the roots xₖ are those of Q, and so the reciprocals of the characteristic roots. If they are
simple, the partial fractions of P/Q give aₙ = Σₖ P(xₖ)/(−xₖ·Q′(xₖ)·xₖ^(n − offset)).

The floor formula keeps only the roots whose terms do not die out, and rounds their sum to the
nearest integer, Rₙ. The term is then Σ weight·R(n + shift), over the pairs in `Floor.weights`,
divided by `Floor.divisor`. Each such R is called a rounding. `engine.methods.floor` proves this.
"""

from collections.abc import Callable, Iterator, Sequence

from kappa_tui.engine.arithmetic.rounded import RoundedComplex
from kappa_tui.engine.arithmetic.summary import Summary, summarise
from kappa_tui.engine.basics.limits import MAX_ROOTS_ORDER
from kappa_tui.engine.basics.numbers import exact
from kappa_tui.engine.methods.floor import D_IN_P, FloorForm
from kappa_tui.engine.reports.formulas import (
    Algebra,
    ExactOrDecimal,
    Floor,
    Formulas,
    RootTerm,
    trimmed,
)
from kappa_tui.engine.sequences.recurrence import Recurrence, is_lagged, lags
from kappa_tui.notation.building import ONE, N, equal, multiple, power, product, total
from kappa_tui.notation.tree import (
    Call,
    Formula,
    Integer,
    Joint,
    Listing,
    Name,
    Power,
    Product,
    Radical,
    Ratio,
    RoundedDown,
    Signed,
    Styled,
    Subscript,
    Sum,
    Summation,
    Words,
)
from kappa_tui.writing.formats.blocks import Block, Equation, Heading, Prose
from kappa_tui.writing.formats.maths.factors import rising
from kappa_tui.writing.formats.maths.polynomials import (
    filled_in,
    is_its_own_value,
    linear,
    polynomial,
)
from kappa_tui.writing.formats.maths.symbols import (
    HALF,
    ROLES,
    decimal,
    exact_number,
    general_term,
    index,
    monomial,
    number,
    raised_to_n,
    remark,
    shifted_n,
    term,
)
from kappa_tui.writing.formats.numbers import index_text

VALUE_WIDTH = 52
"""The room for the term itself, at the end of an equation."""
F_OF_X = Call(Name("f"), [Name("x")])
"""The generating function."""
_ROOT = Subscript(Name("x"), Name("k"))
_DELTA = monomial("δ")
_ROOT_5 = Radical(Integer(5))
_SURD = Ratio(Radical(Integer(93)), Integer(18))


def evaluated(report: Formulas, *working: Formula) -> Equation:
    """Return the equation that goes from the n-th term, through some working, to its value."""
    return Equation(equal(term(report.letter, report.n), *working, _value(report, report.value)))


def _value(report: Formulas, value: Summary) -> Formula:
    return Styled(number(value, VALUE_WIDTH), ROLES[report.letter])


def _constant(value: ExactOrDecimal) -> Formula:
    """Return a rational number exactly, and any other as a rounded decimal."""
    return decimal(value) if isinstance(value, RoundedComplex) else exact_number(value, 30)


def _over(top: Formula, divisor: int) -> Formula:
    return top if divisor == 1 else Ratio(top, Integer(divisor), stacked=True)


def root_sums(report: Formulas, *, plain: bool) -> Iterator[Block]:
    """Yield the section "Sums over the roots", unless the solution has said all of it.

    `plain` leaves out the sums for D.
    """
    if report.algebra is None:
        blocks: list[Block] = [Prose(f"The roots are found for N of at most {MAX_ROOTS_ORDER:,}.")]
    else:
        blocks = list(_root_sum_blocks(report, report.algebra, plain=plain))
    if any(isinstance(block, Equation) for block in blocks) or report.algebra is None:
        yield Heading("Sums over the roots")
        yield from blocks


def _root_sum_blocks(report: Formulas, algebra: Algebra, *, plain: bool) -> Iterator[Block]:
    sequence = report.linear
    if all(factor.multiplicity == 1 for factor in algebra.bottom_factors):
        yield Prose("The sums run over the roots xₖ of the denominator Q.")
        is_a = report.letter == "a"
        a_is_d = is_a and (trimmed(report.numerator), sequence.offset) == ((1,), 0)
        names = [general_term("a")] if a_is_d else []
        if not plain:
            names.append(general_term("D"))
        if names:
            yield Equation(equal(*names, _residue_sum(sequence, ONE, 0)))
        if is_a and not a_is_d:
            top = rising(report.numerator, _ROOT)
            yield Equation(equal(general_term("a"), _residue_sum(sequence, top, sequence.offset)))
    else:
        yield Prose("A root that repeats r times brings a polynomial factor of degree r − 1.")
    # With rational roots alone, this would be the solution again.
    if report.closed_form is None or _is_rounded(algebra.terms):
        yield _written_out(report.letter, algebra.terms, algebra.more_terms, sequence.offset)
    if algebra.d_terms is not None and not plain:
        yield _written_out("D", *algebra.d_terms, offset=0)


def _residue_sum(sequence: Recurrence, top: Formula, offset: int) -> Formula:
    """Return Σ top/(−xₖ·Q′(xₖ)·xₖ^(n − offset)), with the derivative written out.

    Since Q = 1 − Σ A_u·x^u, the factor −x·Q′(x) is Σ u·A_u·x^u.
    """
    if is_lagged(sequence):  # At a root of 1 − x − x^N, x + N·x^N is N − (N − 1)·x.
        slope = [(0, exact(sequence.order)), (1, exact(1 - sequence.order))]
    else:
        slope = [(lag, lag * weight) for lag, weight in lags(sequence)]
    bottom = Product((polynomial(slope, _ROOT).formula(), raised_to_n(_ROOT, -offset)), Joint.DOT)
    return Summation(Ratio(top, bottom, stacked=True), "k")


def _is_rounded(terms: Sequence[RootTerm]) -> bool:
    return any(isinstance(each.root, RoundedComplex) for each in terms)


def _written_out(letter: str, terms: Sequence[RootTerm], more: int, offset: int) -> Equation:
    """Return a sequence as the sum of what each root adds. `more` roots are left out."""
    summands = [_root_term(each, offset) for each in terms]
    if more:
        summands.append(remark(f"⋯ {more:,} more"))
    sign = "≈" if _is_rounded(terms) else "="
    return Equation(equal(general_term(letter), total(summands), sign=sign))


def _root_term(root: RootTerm, offset: int) -> Formula:
    """Return c(m)·b^m for m = n − offset, or twice its real part for a pair of conjugates."""
    m = shifted_n(-offset)
    rational = [value for value in root.factor if not isinstance(value, RoundedComplex)]
    is_negative = bool(rational) and all(value <= 0 for value in rational)
    factors = []
    if not rational:
        monomials = (
            product(_constant(value), power(m, degree), joint=Joint.DOT)
            for degree, value in enumerate(root.factor)
        )
        factors.append(total(monomials))
    elif root.base == 1 or rational not in ([1], [-1]):
        factors.append(rising([-value for value in rational] if is_negative else rational, m))
    if root.base != 1:
        factors.append(raised_to_n(_constant(root.base), -offset))
    result = product(*factors, joint=Joint.SPACED_DOT)
    if root.paired:
        result = Product((Integer(2), Call(Name("Re"), [result], spaced=True)))
    return Signed(result) if is_negative else result


def complex_fractions(terms: Sequence[RootTerm], more: int) -> Equation:
    """Return the generating function in partial fractions over its poles, rounded.

    `terms` has one entry for each real pole or conjugate pair, and `more` poles are left out.
    """
    fractions: list[Formula] = []
    for each in terms:
        pole = Sum((Name("x"), Signed(_constant(each.root))))
        for order, residue in enumerate(each.residues, 1):
            fractions.append(Ratio(_constant(residue), power(pole, order), stacked=True))
        if each.paired:
            fractions.append(remark("its conjugate"))
    if more:
        fractions.append(remark(f"⋯ {more:,} more"))
    return Equation(equal(F_OF_X, total(fractions), sign="≈"))


def _in_terms_of(letter: str, floor: Floor) -> Formula:
    """Return Σ weight·letter(n + shift) over the floor formula's weights, without its divisor."""
    weights = reversed(floor.weights)
    return linear((weight, general_term(letter, shift)) for shift, weight in weights).formula()


def _filled(floor: Floor, values: Sequence[Summary]) -> Formula:
    """Return the floor formula with a number in place of each rounding."""
    weights = (summarise(weight) for _, weight in floor.weights)
    pairs = list(zip(weights, values, strict=True))
    return _over(filled_in(pairs[::-1]).formula(), floor.divisor)


def binet(report: Formulas, floor: Floor) -> Iterator[Block]:
    """Yield the section for N = 2, which gives the sequence in Fibonacci numbers."""
    phi, psi = Name("φ"), Name("ψ")
    difference = Sum((Power(phi, N), Signed(Power(psi, N))))
    yield Heading("Binet's formula")
    yield Equation(equal(general_term("F"), Ratio(difference, _ROOT_5, stacked=True)))
    larger = equal(phi, _over(Sum((ONE, _ROOT_5)), 2))
    smaller = equal(psi, _over(Sum((ONE, Signed(_ROOT_5))), 2))
    yield Equation(Listing((larger, Words(" and "), smaller)))
    yield Equation(equal(general_term(report.letter), _in_terms_of("F", floor)))
    weights = reversed(floor.weights)
    here = linear((weight, term("F", report.n + shift)) for shift, weight in weights)
    if here.count:
        yield evaluated(report, here.formula())


def _cube_root(*terms: Formula) -> Formula:
    return Radical(Sum(terms), 3)


def _epsilon() -> Formula:
    """Return the real root of r³ = r² + 1, by Cardano's formula."""
    middle, third = Ratio(Integer(29), Integer(54)), Ratio(ONE, Integer(3))
    return Sum((_cube_root(middle, _SURD), _cube_root(middle, Signed(_SURD)), third))


def cubic_root() -> Iterator[Block]:
    """Yield the part of the section for N = 3 that needs no δ. The floor formula uses its ε."""
    yield Heading("N = 3 in radicals")
    yield Prose("The real root of the characteristic equation is")
    yield Equation(equal(Name("ε"), _epsilon()))


def cubic(report: Formulas, floor: Floor, p_values: Sequence[Summary]) -> Iterator[Block]:
    """Yield the section for N = 3, which has Cardano's radicals and Chebyshev polynomials.

    pₙ is the sum of the n-th powers of the characteristic roots, and `p_values` has p at n + shift
    for each shift in the floor formula.
    """
    yield Heading("N = 3 in radicals")
    delta = Sum((_cube_root(_SURD, HALF), Signed(_cube_root(_SURD, Signed(HALF)))))
    yield Equation(equal(_DELTA, delta))
    yield Equation(equal(Name("ε"), Ratio(ONE, _DELTA), _epsilon()))
    yield Prose(
        "With Tₙ the Chebyshev polynomial, for which Tₙ(cos t) = cos nt, "
        "the power sums of the roots 1/xₖ are"
    )
    root = Radical(_DELTA)
    chebyshev = Call(general_term("T"), [Ratio(Product((_DELTA, root)), Integer(2))])
    complex_pair = multiple(2, Product((Power(Signed(root), N), chebyshev)))
    real_root = Power(Sum((monomial("δ", 2), ONE)), N)
    yield Equation(equal(general_term("p"), Sum((complex_pair, real_root))))
    d_in_p = linear((exact(weight), general_term("p", j)) for j, weight in enumerate(D_IN_P))
    yield Equation(equal(general_term("D"), _over(d_in_p.formula(), floor.divisor)))
    if report.letter == "a":
        yield Equation(equal(general_term("a"), _over(_in_terms_of("p", floor), floor.divisor)))
    if tuple(p_values) != floor.rounded:  # Otherwise the floor formula shows these same numbers.
        yield evaluated(report, _filled(floor, p_values))


def real_power(form: FloorForm, raise_base: Callable[[Formula], Formula]) -> Formula:
    """Return φ^k/√5 or ε^k, as the form has it. `raise_base` gives a base its exponent k."""
    if form is FloorForm.BINET:
        return Ratio(raise_base(Name("φ")), _ROOT_5)
    return raise_base(Name("ε"))


def rounded_power(form: FloorForm, shift: int) -> Formula:
    """Return what the floor formula has at n + shift: a power, rounded, or the name R."""
    if form is FloorForm.ROOTS:
        return general_term("R", shift)
    return RoundedDown(Sum((real_power(form, lambda base: raised_to_n(base, shift)), HALF)))


def rounded_sum(label: str) -> Formula:
    """Return the definition of Rₙ as a rounded sum over roots, with `label` under its Σ."""
    over_roots = Summation(Ratio(general_term("c", variable="k"), Power(_ROOT, N)), label)
    return equal(general_term("R"), RoundedDown(Sum((over_roots, HALF))))


def _floor_claim(letter: str, floor: Floor) -> Iterator[Block]:
    """Yield the floor formula and its range. For N = 2 and 3 it can be copied into `prove`.

    So no fraction in it is stacked, and it says what ε is.
    """
    weights = reversed(floor.weights)
    roundings = linear((weight, rounded_power(floor.form, shift)) for shift, weight in weights)
    value = roundings.formula()
    if floor.divisor != 1:
        value = Ratio(value, Integer(floor.divisor))
    formula = equal(general_term(letter), value)
    reach = Listing((Words("for"), equal(N, index(floor.holds_from), sign="≥")))
    if floor.form in (FloorForm.BINET, FloorForm.ROOTS):
        yield Equation(Listing((formula, reach)))
        return
    cubic_polynomial = Sum((monomial("x", 3), Signed(monomial("x", 2)), Signed(ONE)))
    meaning = Listing((Words("where"), Name("ε"), Words("is the real root of"), cubic_polynomial))
    yield Equation(formula)
    yield Equation(Listing((reach, meaning), ","))


def floor_section(report: Formulas) -> Iterator[Block]:
    """Yield the section "The floor formula", or the reason why there is none."""
    floor = report.floor
    yield Heading("The floor formula")
    if isinstance(floor, str):
        yield Prose(f"There is none here: {floor}.")
        return
    if floor.form is FloorForm.ROOTS:
        yield Prose(
            f"Keep the roots with |xₖ| ≤ 1: here {floor.kept} of {report.linear.order}. "
            "The other terms die out, and rounding removes what is left of them."
        )
        residue = Signed(Ratio(ONE, Product((_ROOT, Call(Name("Q′"), [_ROOT])))))
        constants = equal(general_term("c", variable="k"), residue)
        yield Equation(Listing((rounded_sum("k"), Words(" with "), constants)))
    yield from _floor_claim(report.letter, floor)
    if floor.rounded is None or floor.value is None:
        return
    working = [_filled(floor, floor.rounded)]
    if floor.divisor == 1 and is_its_own_value([weight for _, weight in floor.weights]):
        working = []
    if report.n < floor.holds_from:
        yield Prose(f"At n = {index_text(report.n)} it makes no claim, and gives")
        yield Equation(equal(*working, _value(report, floor.value)))
    elif working:
        yield Equation(equal(term(report.letter, report.n), *working, _value(report, floor.value)))
