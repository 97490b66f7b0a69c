"""Product rules, and their terms as powers."""

from collections.abc import Callable

from kappa_tui.engine.arithmetic.summary import summarise
from kappa_tui.engine.basics.numbers import Number
from kappa_tui.engine.questions.products import powers_of
from kappa_tui.engine.sequences.recurrence import Recurrence, lags
from kappa_tui.writing.formats.lines import Line, Role, joined
from kappa_tui.writing.formats.numbers import summary_text, superscripted
from kappa_tui.writing.formats.polynomials import Sum


def _multiplied(factors: list[Line]) -> list[Line]:
    return [Line("· " * (k > 0), factor) for k, factor in enumerate(factors)] or [Line("1")]


def shortened(pieces: list[Line], width: int | None) -> Line:
    """Join the pieces of a product, leaving out the last ones if they do not fit."""
    if width is None or len(joined(" ", pieces)) <= width:
        return joined(" ", pieces)
    kept = pieces[: width // 4]
    while kept and len(joined(" ", kept)) + len(Line(" · ⋯")) > width:
        kept.pop()
    return joined(" ", [*kept, Line("· " * bool(kept), ("⋯", Role.NOTE))])


def rule_pieces(recurrence: Recurrence, name: Callable[[int], Line]) -> list[Line]:
    def factor(lag: int, weight: Number) -> Line:
        return Line(name(-lag), superscripted("", int(weight)) if weight != 1 else "")

    return _multiplied([factor(lag, weight) for lag, weight in lags(recurrence)])


def power_pieces(recurrence: Recurrence, exponent: Callable[[Recurrence], Sum]) -> list[Line]:
    """Write a_n as powers, with each exponent as `exponent` writes its sequence."""
    factors = []
    for power in powers_of(recurrence):
        base = summary_text(summarise(power.base), 20)
        written = exponent(power.exponents).line(36)
        factors.append(Line(f"({base})" if power.base < 0 else base, "^(", written, ")"))
    return _multiplied(factors)
