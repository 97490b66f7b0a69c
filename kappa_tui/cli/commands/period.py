"""`kappa-tui period`: finds the period and the preperiod modulo M."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator

from gmpy2 import mpz

from kappa_tui.cli.output import chosen_sequence
from kappa_tui.cli.running import print_from
from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.jobs.tasks.small import period_of
from kappa_tui.options.arguments import add_budget, add_format
from kappa_tui.writing.formats.notes import Note
from kappa_tui.writing.formats.pages import json_text

ABOUT = "find the period and the preperiod modulo M"
EXAMPLES = """\
kappa-tui period -N 2 --mod 1e9
kappa-tui period --coeffs 3,2 --alpha 0,1 --mod 4"""


def configure(parser: ArgumentParser) -> None:
    """Add the time budget and the format."""
    add_budget(parser, "give up after this long")
    add_format(parser, "json")


def run(options: Namespace) -> None:
    """Print the period, or give up when the time budget is spent."""
    sequence = chosen_sequence(options)
    if options.modulus is None:
        raise KappaError("a period needs a modulus: add --mod M")
    too_slow = (
        f"the factoring for this period is out of reach in {options.budget:g} s; see --budget"
    )
    print_from(options, _text, sequence, options, budget=(options.budget, too_slow))


def _text(sequence: Recurrence, options: Namespace) -> Iterator[str | Note]:
    period = period_of(sequence, options.modulus)
    fields = {"period": str(mpz(period.period)), "preperiod": str(period.preperiod)}
    if not period.proved:
        yield Note("this period rests on probable primes, which are too long to prove")
    if options.format == "json":
        yield json_text(fields)
    else:
        yield from (f"{name:<11}{value}\n" for name, value in fields.items())
