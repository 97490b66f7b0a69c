"""`kappa-tui guess`."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator

from kappa_tui.cli.arguments import add_format
from kappa_tui.cli.output import page_of
from kappa_tui.cli.running import print_from
from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.reading.term_files import read_text
from kappa_tui.writing.command_lines import sequence_words
from kappa_tui.writing.formats.lines import Line, Role
from kappa_tui.writing.formats.pages import Page, json_text
from kappa_tui.writing.guess import guess_from_text, guess_json, guess_lines, source_text

ABOUT = "find the shortest linear rule that fits some terms"
EXAMPLES = """\
kappa-tui guess 1,1,1,2,3,4,6,9,13,19
kappa-tui guess 1 4 9 16 25 36 49 64 --offset 1
kappa-tui guess b000930.txt --format json"""


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "terms",
        metavar="TERMS|FILE|-",
        nargs="+",
        help="terms, a file of them, or - for standard input",
    )
    add_format(parser, "json")


def run(options: Namespace) -> None:
    for flag, given in (("--mod", options.modulus), ("--product", options.product)):
        if given:
            raise KappaError(f"guess finds exact rules that add, so {flag} does not apply")
    source = " ".join(options.terms)
    text = read_text(sys.stdin.buffer) if source == "-" else source_text(source)
    print_from(options, _text, text, options, page_of(options))


def _text(text: str, options: Namespace, page: Page) -> Iterator[str]:
    found = guess_from_text(text, options.offset)
    if options.format == "json":
        yield json_text(guess_json(found))
    else:
        command = " ".join(["kappa-tui", *sequence_words(found.recurrence)])
        yield page.text(
            [*guess_lines(found, page.width), Line(("Explore it with: ", Role.NOTE), command)]
        )
