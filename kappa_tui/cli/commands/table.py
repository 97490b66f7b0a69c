"""`kappa-tui table`."""

from argparse import ArgumentParser, Namespace

from kappa_tui.cli.output import chosen_sequence
from kappa_tui.cli.running import print_from
from kappa_tui.jobs.memory import current_limits
from kappa_tui.options.arguments import add_decimal, add_format, check_decimal, index
from kappa_tui.writing.formats.tables import table_text

ABOUT = "print the rows n, a(n), κ(n), D(n) from FIRST to LAST"
EXAMPLES = """\
kappa-tui table 0 20
kappa-tui table -4 0 -N 2 --format csv
kappa-tui table 10^100 10^100+5
kappa-tui table 0 1e6 --mod 97 --format bfile"""


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("first", metavar="FIRST", type=index, help="the first index")
    parser.add_argument("last", metavar="LAST", type=index, help="the last index, inclusive")
    parser.add_argument("--summary", action="store_true", help="the ends and length of each value")
    add_decimal(parser)
    add_format(parser, "csv", "sheet", "json", "bfile", "latex")


def run(options: Namespace) -> None:
    check_decimal(options, format_bfile=options.format == "bfile")
    rows = (chosen_sequence(options), options.first, options.last, options.modulus)
    limits = current_limits(options.max_digits)
    print_from(options, table_text, *rows, options.format, options.summary, limits, options.decimal)
