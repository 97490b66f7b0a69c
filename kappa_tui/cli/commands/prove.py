"""`kappa-tui prove`: proves, refutes or tests a claim."""

from argparse import ArgumentParser, Namespace

from kappa_tui.cli.output import destination, note, page_of
from kappa_tui.cli.running import result_of
from kappa_tui.engine.questions.proving.verdicts import Status
from kappa_tui.options.arguments import add_format
from kappa_tui.options.choosing import chosen_definition
from kappa_tui.reading.proving.judging import judge
from kappa_tui.writing.formats.blocks import block_lines
from kappa_tui.writing.formats.latex.characters import with_note
from kappa_tui.writing.formats.latex.documents import latex_text
from kappa_tui.writing.formats.notes import Note
from kappa_tui.writing.formats.pages import json_text
from kappa_tui.writing.proofs.fields import proof_json
from kappa_tui.writing.proofs.sheet import proof_sheet

ABOUT = "prove a claim (exit status 0), refute it (1), or else test it (3)"
EXAMPLES = """\
kappa-tui prove 'sum(a(k), k = 0..n) = a(n+3) - 2'
kappa-tui prove 'a(n-1)a(n+1) - a(n)^2 = (-1)^n' -N 2
kappa-tui prove 'a(n+7) = a(n)' --mod 2
kappa-tui prove 'F(m+n) = F(m)F(n+1) + F(m-1)F(n)'
kappa-tui prove 'F(n) > n^2'
kappa-tui prove 'gcd(F(n), F(n+1)) = 1'"""
_STATUSES = {Status.PROVED: 0, Status.REFUTED: 1, Status.TESTED: 3}
"""The exit status for each outcome."""


def configure(parser: ArgumentParser) -> None:
    """Add the claim and the format."""
    parser.add_argument(
        "claim",
        metavar="CLAIM",
        help="an equation, an inequality, a congruence or a limit, with a range if need be",
    )
    add_format(parser, "json", "latex")


def run(options: Namespace) -> int:
    """Print the verdict with its evidence, and return its exit status."""
    definition = chosen_definition(options, note)
    page = page_of(options)
    judgement = result_of(judge, definition, options.claim, options.modulus)
    for each in judgement.notes:
        note(each)
    with destination(options) as write:
        if options.format == "json":
            write(json_text(proof_json(judgement)))
        elif options.format == "latex":
            for piece in with_note(latex_text(proof_sheet(judgement))):
                if isinstance(piece, Note):
                    note(piece.message)
                else:
                    write(piece)
        else:
            write(page.text(block_lines(proof_sheet(judgement), page.width)))
    return _STATUSES[judgement.status]
