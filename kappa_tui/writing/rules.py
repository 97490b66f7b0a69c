"""What defines a sequence, as equations: its rule, its initial values, and its ties to δ and κ.

For the paper's example, these are:

    the rule          aₙ = aₙ₋₁ + aₙ₋₃
    the start         a₀ = 0, a₁ = 1, a₂ = 2
    δ's relation      δ³ = 1 − δ
    the κ form        aₙ = κₙ + κₙ₋₁

A shift is a distance from the index n, so aₙ₋₃ has the shift −3.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

from kappa_tui.engine.basics.numbers import Number
from kappa_tui.engine.sequences.generating import denominator, numerator
from kappa_tui.engine.sequences.growth_bounds import rough_delta
from kappa_tui.engine.sequences.recurrence import Recurrence, is_c_finite, is_lagged, lags
from kappa_tui.engine.sequences.relations import delta_relation
from kappa_tui.engine.sequences.starts import head_of, start_of
from kappa_tui.notation.building import equal, product
from kappa_tui.notation.tree import Formula, Joint, Listing, NumberText, Power, Styled, Words
from kappa_tui.writing.formats.lines import Line, Role, note
from kappa_tui.writing.formats.maths.polynomials import (
    LinearCombination,
    indexed,
    polynomial,
    power_of,
)
from kappa_tui.writing.formats.maths.symbols import (
    exact_number,
    general_term,
    monomial,
    raised_to,
    remark,
    term,
)
from kappa_tui.writing.formats.maths.terminal import line_of

_VALUE_WIDTH = 20
_EXPONENT_WIDTH = 36

RightSide = LinearCombination | list[Formula]
"""A sum, or the factors of a product. Either can be shortened."""


def symbol(letter: str, shift: int = 0, variable: str = "n") -> Line:
    """Write the term that is `shift` places after the n-th, such as κₙ₋₁."""
    return line_of(general_term(letter, shift, variable))


def multiplied(factors: Sequence[Formula], keep: int | None = None) -> Formula:
    """Return a product with its first `keep` factors, and dots for any others."""
    if keep is not None and keep < len(factors):
        factors = [*factors[:keep], remark("⋯")]
    return product(*factors, joint=Joint.SPACED_DOT)


def _product_within(factors: Sequence[Formula], width: int | None) -> Formula:
    """Return a product, without its last factors if they do not fit."""
    if width is None:
        return multiplied(factors)
    for keep in range(min(len(factors), width // 4 + 1), 0, -1):
        if len(line_of(shortened := multiplied(factors, keep))) <= width:
            return shortened
    return multiplied(factors, 0)


def equation(left: Formula, right: RightSide, width: int | None) -> Formula:
    """Return an equation, with its right side shortened to fit on a line of `width` if given."""
    room = max(width - len(line_of(left)) - len(" = "), 1) if width else None
    if isinstance(right, LinearCombination):
        return equal(left, right.within(room))
    return equal(left, _product_within(right, room))


def _right_side(recurrence: Recurrence, term_at: Callable[[int], Formula]) -> RightSide:
    """Return the rule's right side, with what `term_at` gives for each shift as that term."""
    if is_c_finite(recurrence):
        return indexed(lags(recurrence), lambda lag: term_at(-lag))
    return [
        term_at(-lag) if weight == 1 else raised_to(term_at(-lag), int(weight))
        for lag, weight in lags(recurrence)
    ]


def right_side(
    recurrence: Recurrence, name: Callable[[int], Line], *, dotted: bool = False
) -> Line:
    """Write the rule's right side, with `name(shift)` in place of the term at n + shift.

    Each name must be in one colour, and bring any brackets that it needs. With `dotted`, a dot
    follows each coefficient, as it must where the names are numbers.

    >>> print(right_side(Recurrence([2, -1], [0, 1]), lambda k: Line(f"{9 + k}"), dotted=True))
    2·8 − 7
    """

    def term_at(shift: int) -> Formula:
        text = name(shift)
        return Styled(NumberText(str(text)), text.spans[0][1])

    right = _right_side(recurrence, term_at)
    if not isinstance(right, LinearCombination):
        return line_of(multiplied(right))
    joint = Joint.DOT if dotted else Joint.NONE
    return replace(right, terms=[replace(each, joint=joint) for each in right.terms]).line()


def operation_sign(recurrence: Recurrence) -> str:
    """Return the sign of the operation that combines the earlier terms."""
    return "+" if is_c_finite(recurrence) else "×"


def rule_formula(recurrence: Recurrence, width: int | None = None) -> Formula:
    """Return the rule as an equation, shortened to fit on a line of `width` if that is given."""
    right = _right_side(recurrence, lambda shift: general_term("a", shift))
    return equation(general_term("a"), right, width)


def rule_line(recurrence: Recurrence, width: int | None = None) -> Line:
    """Write the rule.

    >>> print(rule_line(Recurrence.lagged([0, 1, 2])))
    aₙ = aₙ₋₁ + aₙ₋₃
    """
    return line_of(rule_formula(recurrence, width))


def rule_with_start(recurrence: Recurrence, rule_width: int | None, start_width: int) -> Formula:
    """Return the rule, the word "with", and the initial values."""
    start = _start_formula(recurrence, start_width)
    return Listing((rule_formula(recurrence, rule_width), Words(" with"), start))


def relation_line(recurrence: Recurrence, width: int | None = None) -> Line:
    """Write the relation that reduces δ^N to lower powers."""
    tail = polynomial(delta_relation(recurrence).tail, "δ")
    return line_of(equation(monomial("δ", recurrence.order), tail, width))


def inverse_sum(recurrence: Recurrence) -> LinearCombination:
    """Return 1/δ = Σ A_u δ^(u−1), which for the paper's family is δ^(N−1) + 1."""
    return polynomial(((u - 1, weight) for u, weight in reversed(lags(recurrence))), "δ")


def in_auxiliary(
    recurrence: Recurrence, letter: str = "κ", n: int | None = None
) -> LinearCombination:
    """Return aₙ as a sum of terms of `letter`, which is κ or D, for every n or for the one given.

    The generating function is P/Q, and that of D is 1/Q. So the weights are P's coefficients: aₙ =
    Σ Pₖ·D(n − offset − k), where D(m) is κ(m + 1).
    """
    highest = 1 - recurrence.offset if letter == "κ" else -recurrence.offset

    def term_at(k: int) -> Formula:
        return general_term(letter, highest - k) if n is None else term(letter, n + highest - k)

    return indexed(enumerate(numerator(recurrence)), term_at)


def in_powers(recurrence: Recurrence, n: int | None = None) -> list[Formula]:
    """Return aₙ under a product rule, as a list of powers. It is empty for an additive rule.

    Each base has an exponent that obeys the additive rule, and so is a sum of terms of κ. As in
    `in_auxiliary`, that is for every n or for the one given.
    """
    if is_c_finite(recurrence):
        return []
    from kappa_tui.engine.questions.kinds import kind_of  # Slow to import, and seldom needed.

    factors: list[Formula] = []
    for base, exponents in kind_of(recurrence).parts().items():
        exponent = in_auxiliary(exponents, n=n).within(_EXPONENT_WIDTH)
        factors.append(Power(exact_number(base, _VALUE_WIDTH), exponent, caret=True))
    return factors or [multiplied([])]


def kappa_form_line(recurrence: Recurrence, width: int | None = None) -> Line:
    """Write aₙ in κ.

    >>> print(kappa_form_line(Recurrence.lagged([0, 1, 2, 1, 1])))
    aₙ = κₙ + κₙ₋₁ − κₙ₋₂
    """
    right = in_powers(recurrence) or in_auxiliary(recurrence)
    return line_of(equation(general_term("a"), right, width))


def legend(recurrence: Recurrence, width: int) -> Line:
    """Say in one line what δ, κ and D are, in the fullest wording that fits `width`."""
    delta, top = power_of("δ", 1), power_of("δ", recurrence.order - 1)
    series = polynomial(enumerate(denominator(recurrence)), "x").line(40).muted()
    shifted = Line(symbol("D"), note(" = "), symbol("κ", 1))
    if not is_lagged(recurrence):
        in_series = Line(shifted, note(" is the coefficient of xⁿ in 1/Q"))
        choices = [
            Line(delta, note(" is a root of Q = "), series, note(";  "), in_series),
            Line(delta, note(" is a root of "), series, note(";  "), shifted),
        ]
    else:
        in_series = Line(shifted, note(" is the coefficient of xⁿ in 1/("), series, note(")"))
        power = Line(note(" in ("), inverse_sum(recurrence).line(), note(")ⁿ;  "))
        root = Line(delta, note(f" ≈ {rough_delta(recurrence.order):.4f}"))
        kappa = Line(symbol("κ"), note(" is the coefficient of "), top, power)
        both = Line(root, note(" solves that relation;  "), kappa)
        choices = [
            Line(both, in_series),
            Line(both, shifted),
            Line(root, note(";  "), kappa, shifted),
            Line(kappa, shifted),
            Line(symbol("κ"), note(": "), top, note(" part"), power, shifted),
        ]
    return next((line for line in choices if len(line) <= width), shifted)


def equations_line(recurrence: Recurrence, width: int) -> Line:
    """Write the rule, δ's relation and aₙ in κ side by side, shortening the long ones."""
    rule = rule_line(recurrence, width // 2)
    relation = relation_line(recurrence, max(width // 4, 23))
    form = kappa_form_line(recurrence, width)
    for gap in (" " * 8, " " * 3):
        start = Line(rule, gap, relation, gap)
        if len(start) + len(form) <= width:
            return Line(start, form)
    return Line(start, kappa_form_line(recurrence, max(width - len(start), 1)))


def start_line(recurrence: Recurrence, width: int) -> Line:
    """Write as many of a sequence's initial values as fit, irregular ones included."""
    return line_of(_start_formula(recurrence, width))


def values_line(values: Sequence[Number], first: int, width: int, letter: str = "a") -> Line:
    """Write as many values as fit, as the terms of `letter` from the index `first` on."""
    return line_of(values_formula(values, first, width, letter))


def _start_formula(recurrence: Recurrence, width: int) -> Formula:
    values = [*head_of(recurrence), *recurrence.alpha]
    return values_formula(values, start_of(recurrence), width, "a")


def values_formula(values: Sequence[Number], first: int, width: int, letter: str) -> Formula:
    """Return `values_line` as a formula."""
    items: list[Formula] = []
    used = 0
    for k, value in enumerate(values):
        item = equal(Styled(term(letter, first + k), Role.A), exact_number(value, _VALUE_WIDTH))
        used += len(line_of(item)) + (len(", ") if items else 0)
        for_dots = len(Line(", …")) if k + 1 < len(values) else 0
        if items and used + for_dots > width:
            items.append(Words("…"))
            break
        items.append(item)
    return Listing(items, ",")
