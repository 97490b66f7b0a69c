"""The points of the plots. They are floats, so anything that can overflow is a logarithm.

The notation is set out in `sequences/__init__.py`.
"""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import islice

from flint import arb, ctx
from gmpy2 import log10, mpq

from kappa_tui.engine.basics.errors import KappaError, NotApplicableError
from kappa_tui.engine.basics.limits import MAX_ROOTS_ORDER
from kappa_tui.engine.basics.numbers import Number
from kappa_tui.engine.basics.progress import report
from kappa_tui.engine.questions.kinds import kind_of
from kappa_tui.engine.questions.period import Period
from kappa_tui.engine.reports.compare.attempts import DEFAULT_METHODS
from kappa_tui.engine.reports.compare.ladder import Crossover, Rung, crossover, rungs
from kappa_tui.engine.reports.roots import delta_of
from kappa_tui.engine.reports.table.columns import numbered_terms
from kappa_tui.engine.sequences.generating import denominator
from kappa_tui.engine.sequences.recurrence import Recurrence, auxiliary, is_integral, is_lagged
from kappa_tui.engine.sequences.roots import roots
from kappa_tui.engine.sequences.starts import first_index, start_of

_POINTS = 300
"""About how many points a curve has at most."""
FIRST_RESIDUES, _MOST_RESIDUES = 200, 1000
"""How many residues are plotted at first, and how many once the period is known."""
PLAIN_MODULUS = 10**6
"""Up to this modulus, residues are plotted as they are, and not as fractions of it."""
_MAX_BITS = 2**17
"""The plot of growth stops short of terms that are longer than this."""

Points = list[tuple[float, float]]
"""The pairs (x, y) of one curve."""


@dataclass(frozen=True)
class Curves:
    """The points of each curve in a plot, under the curve's name."""

    points: dict[str, Points]
    mark: float | None = None
    """An x to point out. The function that makes the curves says what it means."""


@dataclass(frozen=True)
class TimeCurves:
    """Each method's time against n, and where the κ method overtakes iteration, if it does."""

    curves: Curves
    crossover: Crossover | None


@dataclass(frozen=True)
class ResiduePlot:
    """The first terms of a sequence modulo M, with their period."""

    start: int
    modulus: int
    values: tuple[float, ...]
    """The residues from `start` on: as shares of the modulus, if that is above PLAIN_MODULUS."""
    period: Period | str | None = None
    """The period, or why there is none to show, or None while it is being found."""


def _log_size(value: Number) -> float:
    return float(log10(abs(value.numerator)) - log10(value.denominator))


def _sampled(recurrence: Recurrence, indices: range) -> Iterable[tuple[int, Number]]:
    terms = enumerate(kind_of(recurrence).terms_from(indices.start, None), indices.start)
    for n, value in islice(terms, 0, len(indices), len(indices) // _POINTS + 1):
        report("computing", (n - indices.start) / len(indices))
        yield n, value


def growth(recurrence: Recurrence, reach: int) -> Curves:
    """Return log₁₀|a_n| against the distance from the first index, from 0 to `reach`.

    `reach` may be negative. It is halved until the terms have at most _MAX_BITS bits. Under a
    product rule, the curves are those of the exponents of its first two bases.
    """
    parts = [pair for pair in kind_of(recurrence).parts().items() if pair[0] not in (0, -1)][:2]
    sequences = {f"exponent of {base}"[:30] if base else "a": part for base, part in parts}
    if "a" in sequences and first_index(recurrence) is not None:
        sequences["a"], reach = recurrence, abs(reach)
    points: dict[str, Points] = {}
    for name, sequence in sequences.items():
        start = start_of(sequence)
        while abs(reach) > 8 and kind_of(sequence).bound(start + reach).bits > _MAX_BITS:
            reach = int(reach / 2)
        indices = range(start + min(reach, 0), start + max(reach, 0) + 1)
        points[name] = [
            (n - start, _log_size(value)) for n, value in _sampled(sequence, indices) if value
        ]
    return Curves(points)


def residues(recurrence: Recurrence, modulus: int) -> Iterator[ResiduePlot]:
    """Yield the first residues at once, and then with their period, which can take long."""
    kind, start = kind_of(recurrence), start_of(recurrence)
    kind.check(start, modulus)
    scale = 1 if modulus <= PLAIN_MODULUS else modulus
    values = (float(mpq(value, scale)) for value in kind.terms_from(start, modulus))
    plot = ResiduePlot(start, modulus, tuple(islice(values, FIRST_RESIDUES)))
    yield plot
    try:
        period = kind.period(modulus)
    except KappaError as error:
        yield replace(plot, period=str(error))
        return
    more = tuple(islice(values, _MOST_RESIDUES - FIRST_RESIDUES))
    yield replace(plot, values=plot.values + more, period=period)


def race(recurrence: Recurrence, modulus: int | None) -> Iterator[TimeCurves]:
    """Yield log₁₀ seconds against log₁₀ n, each time that one more n has been timed."""
    measured: list[Rung] = []
    for rung in rungs(recurrence, modulus, DEFAULT_METHODS):
        measured.append(rung)
        points = {
            name: [
                (math.log10(each.distance), math.log10(each.timings[name].seconds))
                for each in measured
                if name in each.timings
            ]
            for name in DEFAULT_METHODS
        }
        yield TimeCurves(Curves(points), crossover(measured))


def rounding_error(recurrence: Recurrence) -> Curves:
    """Return log₁₀ of the error in taking κ_n ≈ c·δ^(−n): exactly, and as doubles compute it.

    The mark is the first n at which doubles round to another integer than exact arithmetic does.
    """
    if recurrence.order > MAX_ROOTS_ORDER and not is_lagged(recurrence):
        raise NotApplicableError(
            f"this plot needs the roots, and so N of at most {MAX_ROOTS_ORDER:,}"
        )
    all_roots = roots(denominator(recurrence))
    delta = delta_of(all_roots)
    if (
        delta is None
        or not abs(delta.ball) < 1
        or not is_integral(recurrence)
        or any(r.multiplicity > 1 for r in all_roots)
    ):
        raise NotApplicableError(
            "this plot needs whole coefficients, simple roots, and one real δ that dominates"
        )
    rate = -float(abs(delta.ball).log().mid()) / math.log(2)
    # `rate` is the bits gained per term. The plot runs until κ has 80 bits, well past a double's
    # 53, and for at least 12 terms. A lower rate would take too many terms, and a higher one would
    # exhaust a double within three.
    if not 1e-4 < rate < 20:
        raise NotApplicableError("δ is too near 0 or 1 for doubles to follow")
    last = max(math.ceil(80 / rate), 12)
    stride, mark = last // _POINTS + 1, None
    points: dict[str, Points] = {"exact": [], "doubles": []}
    with ctx.workprec(1024):
        x = delta.refined(ctx.prec)
        weight, base = (delta.weight(x) * x).real, 1 / x.real
        rough_weight, rough_base, value = float(weight), float(base), weight
        for n, kappa in numbered_terms(auxiliary(recurrence), range(last + 1)):
            rough = arb(rough_weight * rough_base**n)
            if mark is None and not (rough + 0.5).floor().overlaps((value + 0.5).floor()):
                mark = n
            if n % stride == 0:
                for name, estimate in (("exact", value), ("doubles", rough)):
                    if (error := abs(estimate - int(kappa))) > 0:
                        points[name].append((n, float(error.log()) / math.log(10)))
            value *= base
    return Curves(points, mark)
