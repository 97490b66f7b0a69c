"""`kappa-tui find`."""

from argparse import ArgumentParser, Namespace

from gmpy2 import mpz

from kappa_tui.cli.output import chosen_column, complain, destination, note
from kappa_tui.cli.running import result_of
from kappa_tui.engine.questions.search import search
from kappa_tui.options.arguments import add_budget, add_format, add_of, checked
from kappa_tui.options.choosing import chosen_definition
from kappa_tui.reading.expressions import parse_number
from kappa_tui.writing.answers.search import found_json, reach_text
from kappa_tui.writing.formats.pages import json_text

ABOUT = "find each n at which a value occurs, or the first term above it"
EXAMPLES = """\
kappa-tui find 318
kappa-tui find --above 10^100
kappa-tui find 0 -N 2 --offset 1 --alpha 1,1 --mod 1009"""


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("value", metavar="VALUE", type=checked(parse_number), help="a number")
    parser.add_argument("--above", action="store_true", help="the first term that is larger")
    add_of(parser)
    add_budget(parser, "with --mod, stop looking after this long")
    add_format(parser, "json")


def run(options: Namespace) -> int:
    sequence = chosen_column(chosen_definition(options, note), options.of).sequence
    found = result_of(
        search, sequence, options.value, options.above, options.modulus, options.budget
    )
    with destination(options) as write:
        if options.format == "json":
            write(json_text(found_json(found)))
        else:
            write("".join(f"{mpz(n)}\n" for n in found.listed))
    if options.format != "json":
        reach = reach_text(found, first_only=options.above or options.modulus is not None)
        (note if found.listed else complain)("no term was found. " * (not found.listed) + reach)
    return int(not found.listed)
