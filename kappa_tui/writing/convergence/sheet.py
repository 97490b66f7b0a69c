"""The page that answers a question about a limit."""

from collections.abc import Iterator

from kappa_tui.engine.algebra.convergence.results import Behaviour
from kappa_tui.notation.tree import Styled
from kappa_tui.reading.convergence.questions import LimitReport
from kappa_tui.writing.convergence.limits import limit_blocks, tendency
from kappa_tui.writing.formats.blocks import Block, Grid, Prose, Statement
from kappa_tui.writing.formats.lines import Line, Role
from kappa_tui.writing.formats.numbers import index_text
from kappa_tui.writing.table.cells import cell_text

_SAMPLE_WIDTH = 30


def _headline(report: LimitReport) -> Statement:
    """Return the answer in one sentence."""
    limit, grows = report.limit, f"As {report.variable} grows"
    if report.modulus is not None:
        grows += f", modulo {index_text(report.modulus)}"
    if limit.behaviour is Behaviour.UNDECIDED:
        return Statement("? Whether it has a limit is not decided.", Role.HEADING)
    if limit.behaviour is Behaviour.CONVERGES:
        return Statement(f"{grows}, it converges.", Role.GOOD)
    return Statement(f"{grows}, it {tendency(limit)}.", Role.HEADING)


def limit_sheet(report: LimitReport) -> Iterator[Block]:
    """Yield the expression with its limit, the answer in words, and the argument."""
    yield _headline(report)
    yield from limit_blocks(Styled(report.formula, Role.A), report.limit, report.variable)
    if report.samples:
        yield Prose("A few values, which prove nothing:")
        rows = [
            [Line(f"{report.variable} = {index_text(n)}"), Line(cell_text(cell, _SAMPLE_WIDTH))]
            for n, cell in report.samples
        ]
        yield Grid(rows, "ll")
