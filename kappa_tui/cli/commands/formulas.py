"""`kappa-tui formulas`."""

from argparse import SUPPRESS, ArgumentParser, Namespace

from kappa_tui.cli.arguments import add_format, index
from kappa_tui.cli.choosing import chosen_index, chosen_sequence
from kappa_tui.cli.output import page_of
from kappa_tui.cli.running import print_from
from kappa_tui.writing.documents import formulas_text

ABOUT = "show the generating function, the closed forms and the floor formula"
EXAMPLES = """\
kappa-tui formulas
kappa-tui formulas -N 2 -n 40
kappa-tui formulas --coeffs 4,-4 --alpha 1,6 --format latex"""


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "-n", metavar="INDEX", type=index, default=SUPPRESS, help="the n to put in (default: 16)"
    )
    add_format(parser, "json", "latex")


def run(options: Namespace) -> None:
    sequence = chosen_sequence(options)
    n = chosen_index(options, sequence)
    print_from(options, formulas_text, sequence, n, options.format, page_of(options))
