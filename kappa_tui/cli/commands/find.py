"""`kappa-tui find`: finds the indices at which a value occurs."""

from argparse import ArgumentParser, Namespace

from gmpy2 import mpz

from kappa_tui.cli.output import chosen_any_column, complain, destination, note
from kappa_tui.cli.running import result_of
from kappa_tui.engine.questions.search.columns import search
from kappa_tui.engine.questions.search.occurrences import Occurrences, Target
from kappa_tui.options.arguments import add_budget, add_format, add_of, checked
from kappa_tui.options.choosing import chosen_definition
from kappa_tui.reading.expressions import parse_number
from kappa_tui.reading.iteration.refusal import OnlyIteratedError
from kappa_tui.writing.formats.pages import json_text
from kappa_tui.writing.search import occurrences_json, reach_text

ABOUT = "find each n at which a value occurs, or the first term above or below it"
EXAMPLES = """\
kappa-tui find 318
kappa-tui find --above 10^100
kappa-tui find --below 0 --rule 'b(0) = 5000, b(n) = 1.01b(n-1) - 400'
kappa-tui find 0 -N 2 --offset 1 --alpha 1,1 --mod 1009"""


def configure(parser: ArgumentParser) -> None:
    """Add the value, `--above` or `--below`, `--of`, the time budget and the format."""
    parser.add_argument("value", metavar="VALUE", type=checked(parse_number), help="a number")
    side = parser.add_mutually_exclusive_group()
    side.add_argument("--above", action="store_true", help="the first term that is larger")
    side.add_argument("--below", action="store_true", help="the first term that is smaller")
    add_of(parser)
    add_budget(parser, "with --mod or no rule, stop looking after this long")
    add_format(parser, "json")


def run(options: Namespace) -> int:
    """Print the indices, and say how far the search reached. Return 1 if there are none."""
    target = Target(options.value, options.above, options.below)
    occurrences = _searched(options, target)
    with destination(options) as write:
        if options.format == "json":
            write(json_text(occurrences_json(occurrences)))
        else:
            write("".join(f"{mpz(n)}\n" for n in occurrences.listed))
    if options.format != "json":
        reach = reach_text(occurrences, first_only=target.side != 0 or options.modulus is not None)
        if occurrences.listed:
            note(reach)
        else:
            complain(f"no term was found. {reach}")
    return 0 if occurrences.listed else 1


def _searched(options: Namespace, target: Target) -> Occurrences:
    question = (target, options.modulus, options.budget)
    try:
        definition = chosen_definition(options, note)
    except OnlyIteratedError as iterated:
        from kappa_tui.cli.iterating import chosen_column
        from kappa_tui.engine.questions.search.direct import scan_directly

        column = chosen_column(iterated, options, options.of)
        return result_of(scan_directly, column, iterated.rule.first, *question)
    if options.of is None:
        return result_of(search, definition.recurrence, *question)
    from kappa_tui.reading.columns.questions import search_expression

    chosen_any_column(definition, options.of)  # Report on --of before the search starts.
    return result_of(search_expression, definition, options.of, *question)
