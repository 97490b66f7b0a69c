"""`kappa-tui limit`: the limit of a sequence or an expression as n grows."""

from argparse import ArgumentParser, Namespace

from kappa_tui.cli.output import destination, note, page_of, print_piece
from kappa_tui.cli.running import result_of
from kappa_tui.engine.algebra.convergence.results import Behaviour
from kappa_tui.engine.algebra.convergence.showing import PLACES
from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.options.arguments import add_decimal, add_format, add_of
from kappa_tui.options.choosing import chosen_definition
from kappa_tui.reading.convergence.questions import limit_report
from kappa_tui.writing.convergence.limits import limit_json
from kappa_tui.writing.convergence.sheet import limit_sheet
from kappa_tui.writing.formats.documents import document_text
from kappa_tui.writing.formats.pages import json_text

ABOUT = "find the exact limit as n grows, or show that there is none"
EXAMPLES = """\
kappa-tui limit --of 'a(n+1)/a(n)'
kappa-tui limit --of 'sum(a(k)/2^k, k = 0..n)'
kappa-tui limit --of 'L(n)/F(n)' --decimal 50
kappa-tui limit --rule 'u(n+1) = 0.8u(n) + 3, u(0) = 50'"""
_STATUSES = {
    Behaviour.CONVERGES: 0,
    Behaviour.INFINITE: 0,
    Behaviour.DIVERGES: 1,
    Behaviour.UNDECIDED: 3,
}
"""The exit status for each answer."""


def configure(parser: ArgumentParser) -> None:
    """Add `--of`, `--decimal` and the format."""
    add_of(parser)
    add_decimal(parser)
    add_format(parser, "json", "latex")


def run(options: Namespace) -> int:
    """Print the limit and the reason for it. Return the status for the answer."""
    if options.decimal is not None and options.modulus is not None:
        raise KappaError("--decimal does not go with --mod")
    definition = chosen_definition(options, note)
    places = PLACES if options.decimal is None else options.decimal
    text = "a" if options.of is None else options.of
    report = result_of(limit_report, definition, text, options.modulus, places)
    for each in report.notes:
        note(each)
    with destination(options) as write:
        if options.format == "json":
            write(json_text(limit_json(report.limit)))
        else:
            for piece in document_text(limit_sheet(report), options.format, page_of(options)):
                print_piece(write, piece)
    return _STATUSES[report.limit.behaviour]
