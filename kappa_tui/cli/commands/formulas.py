"""`kappa-tui formulas`."""

from argparse import SUPPRESS, ArgumentParser, Namespace

from kappa_tui.cli.output import note, page_of
from kappa_tui.cli.running import print_from
from kappa_tui.options.arguments import add_format, index
from kappa_tui.options.choosing import chosen_definition, chosen_index
from kappa_tui.writing.documents import formulas_text, shared_text
from kappa_tui.writing.sharing import SHARED_FORMATS

ABOUT = "show the generating function, the closed forms and the floor formula"
EXAMPLES = """\
kappa-tui formulas
kappa-tui formulas -N 2 -n 40
kappa-tui formulas --coeffs 4,-4 --alpha 1,6 --format latex
kappa-tui formulas --preset pell --format oeis"""


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "-n", metavar="INDEX", type=index, default=SUPPRESS, help="the n to put in (default: 16)"
    )
    add_format(parser, "json", "latex", *SHARED_FORMATS)


def run(options: Namespace) -> None:
    definition = chosen_definition(options, note)
    sequence, n = definition.recurrence, chosen_index(options, definition)
    if options.format in SHARED_FORMATS:
        print_from(options, shared_text, sequence, options.format)
        return
    print_from(options, formulas_text, sequence, n, options.format, page_of(options))
