"""The weights of the last step, which are the terms at and just before the start.

A power such as 60δ² + 41δ + 88 is 13 steps forward, so a₁₃ = 60a₋₂ + 41a₋₁ + 88a₀. The rule run
backwards gives the terms before a₀. For N = 3 and the initial values 4, 9, 7:

    a₋₁ = α₂ − α₁ = 7 − 9 = −2     since a₂ = a₁ + a₋₁
    a₋₂ = α₁ − α₀ = 9 − 4 = 5      since a₁ = a₀ + a₋₂

These differences of α are the weights in the paper's formula.
"""

from itertools import islice

from gmpy2 import mpq

from kappa_tui.engine.arithmetic.summary import Summary, summarise
from kappa_tui.engine.basics.numbers import Number, exact
from kappa_tui.engine.questions.kinds import kind_of
from kappa_tui.engine.reports.plans import Plan
from kappa_tui.engine.reports.steps import SHOWN_ORDER, Assembly
from kappa_tui.engine.sequences.recurrence import is_lagged, lags
from kappa_tui.notation.building import equal
from kappa_tui.notation.tree import Formula
from kappa_tui.writing.formats.blocks import Grid
from kappa_tui.writing.formats.lines import Line, Role, note, paragraph
from kappa_tui.writing.formats.maths.polynomials import filled_in, indexed, linear
from kappa_tui.writing.formats.maths.symbols import term
from kappa_tui.writing.formats.maths.terminal import line_of
from kappa_tui.writing.formats.numbers import summary_text
from kappa_tui.writing.steps.derivation import Derivation
from kappa_tui.writing.steps.naming import symbol_of, weight_term

_CELL = 14
"""The width of a number."""
_SUM = 30
"""The width of a sum."""
_LISTED = 5
"""The most values that a sentence lists."""
_MOST_BASES = 3
"""Under a product rule, the most exponents whose weights are given."""


def weights_heading(plan: Plan) -> str:
    """Say what the rows of `weights_grid` are."""
    start = line_of(weight_term(plan, 0))
    if plan.has_irregular_start:
        return f"The weights are {start} and the values w that the rule, run backwards, gives:"
    return f"Run the rule backwards from {start}. These are the weights:"


def weights_grid(derivation: Derivation, step: Assembly, *, slowly: bool = True) -> Grid | None:
    """Work out each weight in a row. `slowly` adds the use of the rule that it is solved from.

    Return None for a large N or a product rule, and where no term before the start is needed.
    """
    plan, sequence = derivation.plan, derivation.plan.recurrence
    order = sequence.order
    if not step.weights or not 1 < order <= SHOWN_ORDER or symbol_of(plan) == "ε":
        return None
    # A place is counted from the start, so the weight of δ^k is at place −k.
    values: dict[int, Summary] = dict(enumerate(map(summarise, sequence.alpha)))
    values.update((-k, weight) for k, weight in step.weights)
    in_alpha = derivation.with_kappa and is_lagged(sequence) and not plan.has_irregular_start

    def name(place: int) -> Formula:
        return weight_term(plan, -place)

    def side(line: Line) -> Line:
        return Line("= ", line)

    def value(place: int) -> Line:
        return side(Line((summary_text(values[place], _CELL), Role.A)))

    first = side(line_of(term("α", 0))) if in_alpha else Line()
    rows = [[line_of(name(0)), first, Line(), value(0), Line()]]
    for place in range(-1, -order, -1):
        later = place + order
        pairs = _solved_for_oldest(plan, later)
        named = linear((factor, term("α", at) if in_alpha else name(at)) for factor, at in pairs)
        filled = filled_in([(summarise(factor), values[at]) for factor, at in pairs], _CELL)
        sources = indexed(((later - lag, factor) for lag, factor in lags(sequence)), name)
        rule = line_of(equal(name(later), sources.within(_SUM)))
        working = [side(named.line(_SUM)), side(filled.line(_SUM).muted())]
        rows.append([line_of(name(place)), *working, value(place), note(f"  since {rule}")])
    return Grid(rows, "lllll") if slowly else Grid([row[:-1] for row in rows], "llll")


def _solved_for_oldest(plan: Plan, place: int) -> list[tuple[Number, int]]:
    """Solve the rule at `place` for the term N places back, as a sum over pairs (factor, place)."""
    *others, (_, last) = lags(plan.recurrence)
    moved = [(exact(-mpq(factor) / last), place - lag) for lag, factor in others]
    return [(exact(1 / mpq(last)), place), *moved]


def _listed(values: list[Number], count: int) -> str:
    """List the first few of `count` values."""
    listed = ", ".join(summary_text(summarise(value), _CELL) for value in values[:_LISTED])
    return f"{listed}, …" if count > _LISTED else listed


def weights_lines(plan: Plan, width: int) -> list[Line]:
    """Say where the weights come from, where `weights_grid` has no rows or no room."""
    lines = []
    for base, part in islice(kind_of(plan.recurrence).parts().items(), _MOST_BASES):
        subject = "The sequence"
        if base is not None:
            subject = f"The exponent of {summary_text(summarise(base), _CELL)}"
        text = f"{subject} starts {_listed(list(part.alpha[:_LISTED]), part.order)}. "
        if symbol_of(plan) == "ε" or part.order == 1:
            text += "No step back is needed, so the weights are the start itself."
        else:
            weights = plan.frame.weights(part, 0, min(part.order, _LISTED))
            text += "The weights are its first value and the terms before it: "
            text += _listed(weights, part.order) + ("" if part.order > _LISTED else ".")
        lines += paragraph(text, width)
    return lines
