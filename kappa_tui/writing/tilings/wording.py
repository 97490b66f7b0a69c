"""The sentences and the sums that the screen and a handout share.

`symbol` is the letter for the number of tilings, as `count_symbol` gives it.
"""

from collections.abc import Iterator

from gmpy2 import mpz

from kappa_tui.engine.arithmetic.summary import Summary, summarise
from kappa_tui.engine.reports.tilings.cuts import Case, Cut
from kappa_tui.engine.reports.tilings.report import Group, NoTilings, Strip, Tilings
from kappa_tui.engine.reports.tilings.short_strips import MOST_KINDS
from kappa_tui.writing.formats.notes import listed
from kappa_tui.writing.formats.numbers import (
    count_text,
    counted,
    index_text,
    subscripted,
    summary_text,
)

_NUMBER_WIDTH = 30
_MOST_TILES_NAMED = 4


def count_symbol(*, plain: bool) -> str:
    """Return D or, in the plain view, which has no D, a T for tilings."""
    return "T" if plain else "D"


def number(value: Summary) -> str:
    """Write a count, shortened if it is long."""
    return summary_text(value, _NUMBER_WIDTH)


def tiles_phrase(report: Tilings) -> str:
    """Name the tiles, as in "2 kinds of square and bars of length 3"."""
    phrases = []
    for length, kinds in list(report.kinds.items())[:_MOST_TILES_NAMED]:
        noun, size = ("square", "") if length == 1 else ("bar", f" of length {length:,}")
        if kinds == 1:
            phrases.append(f"{noun}s{size}")
        else:
            phrases.append(f"{number(summarise(mpz(kinds)))} kinds of {noun}{size}")
    if more := len(report.kinds) - len(phrases):
        phrases.append(f"bars of {more:,} more {counted(more, 'length')}")
    return listed(phrases)


def total_equation(strip: Strip, symbol: str) -> str:
    """Return D₁₆ = 277, or only its left side while the number is not known."""
    name = subscripted(symbol, strip.length)
    return name if strip.total is None else f"{name} = {number(strip.total)}"


def headline(report: Tilings, symbol: str) -> str:
    """Say what is counted, and how many there are."""
    strip, tiles = report.strip, tiles_phrase(report)
    length = index_text(strip.length)
    if strip.length < 0:
        return (
            f"{symbol}ₙ counts the ways to tile a strip of length n with {tiles}. No strip has the "
            f"length {length}: below 0, the rule runs backwards and counts nothing."
        )
    total = total_equation(strip, symbol)
    return f"{total} counts the ways to tile a strip of length {length} with {tiles}."


def question(report: Tilings, symbol: str) -> str:
    """Ask for the count. This holds no part of the answer."""
    n = report.strip.length
    if n < 0:
        return headline(report, symbol)
    return (
        f"In how many ways can a strip of length {index_text(n)} be tiled with "
        f"{tiles_phrase(report)}? {subscripted(symbol, n)} = ?"
    )


def no_tilings(report: NoTilings, symbol: str) -> str:
    """Say why a rule counts nothing, and what holds instead."""
    fault = "negative" if report.coefficient.sign == -1 else "a fraction"
    return (
        "This rule counts no tilings. The coefficient of a(n−u) would be the number of kinds of "
        f"tile of length u, but that of a(n−{report.lag}) is {number(report.coefficient)}, which "
        f"is {fault}. Give each tile its coefficient as a weight, and each tiling the product of "
        f"its tiles' weights: then {symbol}ₙ is the total weight of the tilings of length n."
    )


def bars_label(group: Group) -> str:
    """Return "3 bars"."""
    return f"{group.bars} {counted(group.bars, 'bar')}"


def binomial(group: Group) -> str:
    """Name the entry of Pascal's triangle that counts a group, under the paper's rule."""
    assert group.row is not None
    return f"C({index_text(group.row)}, {group.bars})"


def group_sum(strip: Strip) -> str | None:
    """Add up the groups of a short strip, if there are several."""
    if strip.total is None or len(strip.groups) < 2:
        return None
    return f"{' + '.join(number(group.count) for group in strip.groups)} = {number(strip.total)}"


def group_reason(strip: Strip) -> str | None:
    """Say why a short strip has its counts, if there is a simple reason."""
    if strip.length == 0:
        return "The empty strip has one tiling: lay no tile."
    if not strip.groups:
        return "These tiles cannot fill it."
    if not strip.triangle:
        return None
    if len(strip.groups) == 1:
        return "No bar fits, so all the tiles are squares."
    group = strip.groups[min(2, len(strip.groups) - 1)]
    if group.row == group.bars:
        group = strip.groups[group.bars - 1]  # Where all the tiles are bars, nothing is chosen.
    if not group.bars:
        return "Either all the tiles are squares, or one bar fills the strip."
    assert group.row is not None
    squares = group.row - group.bars
    return (
        f"{bars_label(group)} and {squares} {counted(squares, 'square')} are {group.row} tiles, "
        f"in {number(group.count)} orders: see row {group.row}."
    )


def long_strip_note(report: Tilings) -> str:
    """Say why a strip is not drawn, and what its first groups are part of."""
    if report.strip.groups:
        most = report.strip.length // max(report.kinds)
        if most < len(report.strip.groups):
            extent = "These are all the groups."
        else:
            extent = f"The groups go on to {index_text(most)} bars."
        return (
            f"The strip is too long to draw. {extent} C(r, k) is the number of ways to choose k "
            "bars among r tiles: entry k in row r of Pascal's triangle, both counted from 0."
        )
    if report.kinds.get(report.longest_drawn + 1, 0) > MOST_KINDS:
        return "There are too many kinds of tile to draw."
    return "The strip is too long to draw."


def caveats(report: Tilings, symbol: str) -> Iterator[str]:
    """Yield whatever makes the counts differ from what the reader may expect."""
    if report.failure is not None:
        yield f"Some numbers are missing: {report.failure}."
    if report.residue is not None:
        residue, modulus = report.residue
        name = subscripted(symbol, report.strip.length)
        yield f"The counts are exact. Modulo {index_text(modulus)}, {name} is {number(residue)}."
    if report.is_product:
        yield "This rule multiplies, so it is the exponents that add as these counts do."


def remarks(report: Tilings) -> Iterator[str]:
    """Yield how the tiles and the rule belong together."""
    if any(1 < kinds <= MOST_KINDS for kinds in report.kinds.values()):
        yield "A letter in a tile's first cell gives its kind."
    if not report.is_lagged:
        yield (
            "The coefficient of a(n−u) is the number of kinds of tile of length u. The counts make "
            "a diagonal of Pascal's triangle under the rule a(n) = a(n−1) + a(n−N)."
        )
    yield (
        "A tiling is a shorter one and a last tile, so the counts obey the rule. The initial "
        "values play no part."
    )


def cut_title(cut: Cut, *, plain: bool) -> str:
    """Return the heading of the cut. The plain view knows of no squaring."""
    left, right = cut.halves
    return "The cut that makes a squaring" if left == right and not plain else "A cut in the middle"


def cut_reason(cut: Cut) -> str:
    """Say how the cut sorts the tilings."""
    left, _ = cut.halves
    text = f"Cut after {index_text(left)} {counted(left, 'cell')}. "
    if len(cut.cases) == 1:
        text += "No bar can lie across the cut, and each side is tiled on its own."
    else:
        text += "The cut breaks one bar or none, and what is left of each side is tiled on its own."
    return text


def case_label(case: Case) -> str:
    """Say what the cut does, as in "bar broken 1 + 2"."""
    left, right = case.broken
    return f"bar broken {left:,} + {right:,}" if left else "no bar broken"


def case_sides(case: Case, symbol: str) -> list[str]:
    """Return the sides of D₇·D₆ = 9·6 = 54, as far as they are known."""
    kinds = [] if case.kinds.value == 1 else [number(case.kinds)]
    names = [subscripted(symbol, length) for length in case.lengths]
    sides = [" · ".join([*kinds, *names]), " · ".join([*kinds, *map(number, case.factors)])]
    return sides if case.count is None else [*sides, number(case.count)]


def omitted_cases(cut: Cut) -> str | None:
    """Say how many cases are not shown."""
    if not cut.omitted:
        return None
    text = f"A bar can be broken in {count_text(cut.omitted)} more {counted(cut.omitted, 'way')}"
    if cut.omitted_count is None:
        return f"{text}."
    return f"{text}, adding {number(cut.omitted_count)} to the count."


def cut_sum(strip: Strip, cut: Cut, symbol: str) -> str:
    """Add up the cases."""
    counts = [case.count for case in cut.cases]
    if cut.omitted:
        counts.append(cut.omitted_count)
    known = [number(count) for count in counts if count is not None]
    if strip.total is None or len(known) < len(counts) or len(counts) == 1:
        return f"In all, {total_equation(strip, symbol)}"
    return f"{subscripted(symbol, strip.length)} = {' + '.join(known)} = {number(strip.total)}"
