"""The part of `kappa-tui term` that needs a worker. A short term never imports this module."""

from argparse import Namespace
from collections.abc import Iterator
from typing import TYPE_CHECKING

from gmpy2 import mpz

from kappa_tui.cli.output import chosen_column, framed_term
from kappa_tui.cli.running import print_from
from kappa_tui.engine.arithmetic.conversion import text_of
from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.questions.routes import Route
from kappa_tui.engine.sequences.definitions import Definition
from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.jobs.memory import current_limits
from kappa_tui.jobs.tasks.values import term_pieces
from kappa_tui.writing.formats.charset import in_output_charset
from kappa_tui.writing.formats.numbers import places_text
from kappa_tui.writing.formats.pages import json_text
from kappa_tui.writing.formats.summaries import summary_facts, summary_json

if TYPE_CHECKING:
    from kappa_tui.engine.questions.columns import Column


def print_term(definition: Definition, options: Namespace) -> None:
    """Print the term, or the value of `--of`: in full, rounded or as a summary."""
    sequence = definition.recurrence
    if options.of is not None or options.decimal is not None:
        from kappa_tui.engine.questions.columns import Column, check_defined

        if options.of is None:
            column = Column("a", "a(n)", sequence)
        else:
            column = chosen_column(definition, options.of)
        if column.bottom is not None and options.summary:
            raise KappaError("a quotient has no summary: round it with --decimal")
        if column.bottom is not None or options.decimal is not None:
            print_from(options, _divided, column, options)
            return
        check_defined(column, options.index)
        sequence = column.top
    print_from(options, _summary if options.summary else _whole, sequence, options)


def _whole(sequence: Recurrence, options: Namespace) -> Iterator[str]:
    """Return the output for a term with all of its digits."""
    term = (sequence, options.index, options.modulus)
    return framed_term(
        term_pieces(*term, options.method, options.base, options.max_digits), options
    )


def _divided(column: "Column", options: Namespace) -> Iterator[str]:
    """Return the output for a quotient, or for any value that `--decimal` rounds."""
    from kappa_tui.engine.questions.columns import rounded, value

    n = options.index
    places = options.decimal
    limits = current_limits(options.max_digits)
    if places is None:
        text = text_of(value(column, n, options.method, options.modulus, limits), options.base)
    else:
        text = places_text(rounded(column, n, places, options.method, limits), places)
    return framed_term([text], options)


def _summary(sequence: Recurrence, options: Namespace) -> Iterator[str]:
    """Yield the output for `--summary`."""
    limits = current_limits(options.max_digits)
    summary = Route(options.method, sequence, options.index, options.modulus).summary(limits)
    if options.format == "json":
        yield json_text({"n": text_of(mpz(options.index)), **summary_json(summary)})
    else:
        yield from (
            f"{label:<10}{in_output_charset(text)}\n" for label, text in summary_facts(summary)
        )
