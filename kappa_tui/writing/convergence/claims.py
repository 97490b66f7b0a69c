"""The part of a proof that deals with limits and infinite sums."""

from collections.abc import Iterator

from kappa_tui.engine.questions.proving.infinite_parts import (
    CutShort,
    InfinitePart,
    ShownApproach,
    ShownSeries,
    Summed,
)
from kappa_tui.writing.convergence.limits import limit_blocks, order_text, value_blocks
from kappa_tui.writing.formats.blocks import Block, Equation, Prose, Quote
from kappa_tui.writing.proofs.identities import rule_equation
from kappa_tui.writing.proofs.phrases import point_text, value_text


def part_blocks(part: InfinitePart) -> Iterator[Block]:
    """Yield the argument for one limit or one infinite sum."""
    where = f" at {point_text(part.at)}" if part.at else ""
    if isinstance(part, ShownApproach):
        yield Prose(f"The limit{where}, as {part.variable} grows:")
        yield from limit_blocks(part.formula, part.limit, part.variable)
    elif part.summed is Summed.EXACTLY:
        yield from _exact_sum(part, where)
    elif part.value is not None:
        k = part.variable
        yield Prose(
            f"The infinite sum{where} telescopes. Its terms are proved to be T({k} + 1) − T({k}), "
            "where T is a quotient of two sequences with linear rules, whose denominator is never "
            "0. The leading terms of T then give its limit, and the sum:"
        )
        yield from value_blocks(part.formula, part.value, "=")
    else:
        yield Prose(f"The infinite sum{where}:")
        yield Equation(part.formula)
        if part.summed is Summed.DIVERGENT:
            yield Prose("It diverges, because its terms do not tend to 0.")
        else:
            yield Prose(
                "Its terms are quotients that a geometric series bounds. So it converges, and a "
                "partial sum with the bound on its tail gives certified decimals."
            )


def _exact_sum(series: ShownSeries, where: str) -> Iterator[Block]:
    assert series.value is not None
    if series.growth is None:
        yield Prose(f"The infinite sum{where} has only finitely many terms that are not 0:")
    else:
        yield Prose(f"The terms of the infinite sum{where} obey this rule, in the end:")
        yield Equation(rule_equation(series.rule, series.variable))
        yield Prose(
            f"They are of the order {order_text(series.growth, series.variable)}: each root that "
            "takes part is inside the unit circle. So the sum converges, and is the value of its "
            "generating function at 1:"
        )
    yield from value_blocks(series.formula, series.value, "=")
    if series.at:
        yield Prose("Its other values are found in the same way.")


def cut_short_blocks(test: CutShort) -> Iterator[Block]:
    """Yield what partial sums and far terms show, which is never a proof or a refutation."""
    where = f"At {point_text(test.at)}, the" if test.at else "The"
    places = "one decimal place" if test.places == 1 else f"{test.places} decimal places"
    yield Prose(
        f"It was tested by partial sums or far terms, with {test.terms:,} in place of infinity. "
        f"{where} sides are then {value_text(test.left)} and {value_text(test.right)}, which "
        f"agree to {places}. What is cut off has no known bound, so that neither proves nor "
        "refutes it."
    )
    yield Quote(f"Why there is no proof: {test.obstacle}.")
