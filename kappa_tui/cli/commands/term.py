"""`kappa-tui term`."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import TYPE_CHECKING

from gmpy2 import mpz

from kappa_tui.cli.output import chosen_column, note
from kappa_tui.cli.running import print_from
from kappa_tui.engine.arithmetic.conversion import text_of
from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.methods.catalogue import METHODS
from kappa_tui.engine.questions.routes import Route
from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.jobs.memory import current_limits
from kappa_tui.jobs.values import term_pieces
from kappa_tui.options.arguments import add_decimal, add_format, add_index, add_of, check_decimal
from kappa_tui.options.choosing import chosen_definition
from kappa_tui.writing.formats.charset import spelled
from kappa_tui.writing.formats.numbers import places_text
from kappa_tui.writing.formats.pages import json_text
from kappa_tui.writing.formats.summaries import summary_facts, summary_json

if TYPE_CHECKING:
    from kappa_tui.engine.questions.columns import Column

ABOUT = "print one term, exactly or as a summary"
EXAMPLES = """\
kappa-tui term 16
kappa-tui term 71 -N 2 --method floor
kappa-tui term -5 --alpha -1,0,1/2
kappa-tui term 10^100 --summary
kappa-tui term 10^100 --of 'a(n+1)/a(n)' --decimal 12
kappa-tui term 10^100 --mod 1000000007"""


def configure(parser: ArgumentParser) -> None:
    add_index(parser)
    add_of(parser)
    parser.add_argument("--method", choices=list(METHODS), default="kappa", help="default: kappa")
    parser.add_argument("--base", type=int, choices=[10, 16], default=10, help="default: 10")
    parser.add_argument(
        "--summary", action="store_true", help="sign, length, first and last digits"
    )
    add_decimal(parser)
    add_format(parser, "json")


def run(options: Namespace) -> None:
    check_decimal(options, base_16=options.base == 16)
    definition = chosen_definition(options, note)
    if options.summary and options.base != 10:
        raise KappaError("a summary is in base 10: leave out --base or --summary")
    sequence = definition.recurrence
    if options.of != "a" or options.decimal is not None:
        column = chosen_column(definition, options.of)
        if column.bottom is not None and options.summary:
            raise KappaError("a quotient has no summary: round it with --decimal")
        if column.bottom is not None or options.decimal is not None:
            print_from(options, _divided, column, options)
            return
        sequence = column.top
    print_from(options, _summary if options.summary else _whole, sequence, options)


def _whole(sequence: Recurrence, options: Namespace) -> Iterator[str]:
    term = (sequence, options.index, options.modulus)
    return _framed(term_pieces(*term, options.method, options.base, options.max_digits), options)


def _divided(column: "Column", options: Namespace) -> Iterator[str]:
    from kappa_tui.engine.questions.columns import rounded, value

    n, places, limits = options.index, options.decimal, current_limits(options.max_digits)
    if places is None:
        text = text_of(value(column, n, options.method, options.modulus, limits), options.base)
    else:
        text = places_text(rounded(column, n, places, options.method, limits), places)
    return _framed([text], options)


def _framed(pieces: Iterable[str], options: Namespace) -> Iterator[str]:
    before, after = "", "\n"
    if options.format == "json":  # Digits need no escapes, so they stream into their place.
        before, after = json_text({"n": text_of(mpz(options.index)), "value": "@"}).split("@")
    return chain([before], pieces, [after])


def _summary(sequence: Recurrence, options: Namespace) -> Iterator[str]:
    limits = current_limits(options.max_digits)
    summary = Route(options.method, sequence, options.index, options.modulus).summary(limits)
    if options.format == "json":
        yield json_text({"n": text_of(mpz(options.index)), **summary_json(summary)})
    else:
        yield from (f"{label:<10}{spelled(text)}\n" for label, text in summary_facts(summary))
