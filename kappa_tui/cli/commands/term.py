"""`kappa-tui term`."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from itertools import chain

from gmpy2 import mpz

from kappa_tui.cli.output import chosen_sequence
from kappa_tui.cli.running import print_from
from kappa_tui.engine.arithmetic.conversion import text_of
from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.methods.catalogue import METHODS
from kappa_tui.engine.questions.routes import Route
from kappa_tui.engine.sequences.recurrence import Recurrence, auxiliary, fundamental
from kappa_tui.jobs.memory import current_limits
from kappa_tui.jobs.values import term_pieces
from kappa_tui.options.arguments import add_decimal, add_format, add_index, check_decimal
from kappa_tui.writing.formats.charset import spelled
from kappa_tui.writing.formats.numbers import places_text
from kappa_tui.writing.formats.pages import json_text
from kappa_tui.writing.formats.summaries import summary_facts, summary_json

ABOUT = "print one term, exactly or as a summary"
EXAMPLES = """\
kappa-tui term 16
kappa-tui term 71 -N 2 --method floor
kappa-tui term -5 --alpha -1,0,1/2
kappa-tui term 10^100 --summary
kappa-tui term 10^100 --mod 1000000007"""


def configure(parser: ArgumentParser) -> None:
    add_index(parser)
    parser.add_argument("--of", choices=["a", "kappa", "D"], default="a", help="default: a")
    parser.add_argument("--method", choices=list(METHODS), default="kappa", help="default: kappa")
    parser.add_argument("--base", type=int, choices=[10, 16], default=10, help="default: 10")
    parser.add_argument(
        "--summary", action="store_true", help="sign, length, first and last digits"
    )
    add_decimal(parser)
    add_format(parser, "json")


def run(options: Namespace) -> None:
    check_decimal(options, base_16=options.base == 16)
    sequence = chosen_sequence(options)
    if options.of != "a":
        sequence = auxiliary(sequence) if options.of == "kappa" else fundamental(sequence)
    if options.summary and options.base != 10:
        raise KappaError("a summary is in base 10: leave out --base or --summary")
    print_from(options, _summary if options.summary else _whole, sequence, options)


def _whole(sequence: Recurrence, options: Namespace) -> Iterator[str]:
    term = (sequence, options.index, options.modulus)
    if options.decimal is None:
        pieces = term_pieces(*term, options.method, options.base, options.max_digits)
    else:
        value = Route(options.method, *term).value(current_limits(options.max_digits), as_text=True)
        pieces = iter([places_text(value, options.decimal)])
    before, after = "", "\n"
    if options.format == "json":  # Digits need no escapes, so they stream into their place.
        before, after = json_text({"n": text_of(mpz(options.index)), "value": "@"}).split("@")
    yield from chain([before], pieces, [after])


def _summary(sequence: Recurrence, options: Namespace) -> Iterator[str]:
    limits = current_limits(options.max_digits)
    summary = Route(options.method, sequence, options.index, options.modulus).summary(limits)
    if options.format == "json":
        yield json_text({"n": text_of(mpz(options.index)), **summary_json(summary)})
    else:
        yield from (f"{label:<10}{spelled(text)}\n" for label, text in summary_facts(summary))
