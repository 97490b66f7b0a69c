"""The roots of a rule, for people and as JSON.

These are the roots x of Q, unless the report is `reciprocal` and has the characteristic roots 1/x.
A root is "needed" if the floor formula uses it.
"""

from collections.abc import Iterator

from kappa_tui.engine.reports.roots import ReportedRoot, RootReport
from kappa_tui.engine.sequences.roots import RootLocation
from kappa_tui.writing.formats.charset import in_output_charset, is_ascii_only, raised
from kappa_tui.writing.formats.lines import Line, Role, paragraph, wrapped
from kappa_tui.writing.formats.maths.factors import factored, factors_json
from kappa_tui.writing.formats.maths.polynomials import polynomial
from kappa_tui.writing.formats.maths.terminal import pieces_of
from kappa_tui.writing.formats.numbers import decimal_text

NEEDED, DROPPED = "●", "○"
"""The marks of a root that the floor formula needs, and of one that it drops."""
MARKERS_BY_LOCATION = {
    RootLocation.INSIDE: ("●", Role.A),
    RootLocation.ON: ("■", Role.D),
    RootLocation.OUTSIDE: ("○", Role.KAPPA),
}
"""The mark and the colour of a root, by where it lies in relation to the unit circle."""


def marker(root: ReportedRoot, report: RootReport) -> tuple[str, Role]:
    """Return the one character that marks a root, and its colour. δ has its own letter."""
    if root.is_delta:
        return in_output_charset("ε" if report.reciprocal else "δ")[0], Role.DELTA
    return (NEEDED, Role.A) if root.needed else (DROPPED, Role.KAPPA)


def angle_lines(report: RootReport, width: int) -> list[Line]:
    """Say which roots are inside the unit circle and, for the paper's rule, why."""
    counts = {
        place: sum(root.multiplicity for root in report.roots if root.place is place)
        for place in MARKERS_BY_LOCATION
    }
    names = {RootLocation.INSIDE: "inside", RootLocation.ON: "on", RootLocation.OUTSIDE: "outside"}
    key = [
        Line((f"{symbol} {counts[place]} {names[place]}", role))
        for place, (symbol, role) in MARKERS_BY_LOCATION.items()
        if counts[place]
    ]
    key[-1] = Line(key[-1], (" the unit circle", Role.NOTE))
    sixty = "±60 degrees" if is_ascii_only() else "±60°"
    if report.lagged:
        curve = ". log|1 - e^(i*angle)|" if is_ascii_only() else "⋯ log|1 − e^(i·angle)|"
        key.append(Line((curve, Role.NOTE)))
        why = (
            f"A root has |x|{raised(report.order)} = |1 − x|, so it is inside just when it is less "
            f"than 1 away from 1. On the circle, that is so within {sixty}."
        )
    else:
        why = (
            "Roots below the line are inside, and their terms grow. "
            f"The bound of {sixty} is a law of the paper's rule, and not of every rule."
        )
    return [*wrapped(key, width, "   "), *paragraph(why, width, Role.PLAIN)]


def overview_lines(report: RootReport, width: int) -> Iterator[Line]:
    """Yield the polynomial, its factors, the rate of growth, and how many roots matter."""
    terms = list(enumerate(report.polynomial))
    written = polynomial(terms[::-1] if report.reciprocal else terms, "x").line(width)
    yield Line((str(written), Role.HEADING))
    if len(report.factors) == 1 and report.factors[0].multiplicity == 1:
        yield from paragraph("is irreducible: it does not factor with rational coefficients", width)
    else:
        pieces = pieces_of(factored(report.factors, highest_first=report.reciprocal))
        lines = wrapped([Line("="), *pieces], width)
        yield from lines if len(lines) <= 4 else [*lines[:3], Line(("⋯", Role.NOTE))]
    yield Line(("growth ≈ ", Role.NOTE), report.growth, (" per term", Role.NOTE))
    count = len(report.roots)
    needed = len([root for root in report.roots if root.needed])
    circle = len([root for root in report.roots if root.place is RootLocation.ON])
    if report.no_floor_formula:
        yield from paragraph(f"no floor formula: {report.no_floor_formula}", width)
    else:
        use = f"rounding gives the terms from {needed} of {count} roots (the floor formula)"
        first, *rest = paragraph(use, width - 2)
        yield Line((NEEDED, Role.A), " ", first)
        yield from (Line("  ", line) for line in rest)
    if circle:
        yield Line((f"{circle} exactly on the unit circle", Role.NOTE))


def root_lines(report: RootReport, *, pairs: bool) -> Iterator[Line]:
    """List the roots, rounded. With `pairs`, two conjugates share a line."""
    shown = [root for root in report.roots if not (pairs and root.value.imag.startswith("-"))]
    texts = [decimal_text(root.value, pair=pairs, pad=True) for root in shown]
    widest = max(map(len, texts))
    yield Line(("  x, rounded".ljust(widest + 4) + "|x|", Role.NOTE))
    for root, text in zip(shown, texts, strict=True):
        times = f" ×{root.multiplicity}" if root.multiplicity > 1 else ""
        size = "1 exactly" if root.place is RootLocation.ON else root.size
        yield Line(marker(root, report), " ", text.ljust(widest), "  ", (size, Role.NOTE), times)


def roots_json(report: RootReport) -> dict[str, object]:
    """Return the fields of `roots --format json`."""
    return {
        "roots": [
            {
                "re": root.value.real,
                "im": root.value.imag,
                "multiplicity": root.multiplicity,
                "abs": root.size,
                "unit_circle": root.place.value,
                "floor_formula_needs": root.needed,
            }
            for root in report.roots
        ],
        "growth": report.growth,
        "factors": factors_json(report.factors),
    }
