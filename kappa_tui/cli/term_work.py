"""The part of `kappa-tui term` that needs a worker. A short term never imports this module."""

from argparse import Namespace
from collections.abc import Iterator
from typing import TYPE_CHECKING

from gmpy2 import mpz

from kappa_tui.cli.output import chosen_any_column, framed_term
from kappa_tui.cli.running import print_from
from kappa_tui.engine.arithmetic.conversion import text_of
from kappa_tui.engine.arithmetic.summary import Summary
from kappa_tui.engine.basics.errors import KappaError, UndefinedError
from kappa_tui.engine.basics.numbers import Number
from kappa_tui.engine.questions.direct_columns.outcomes import Obstacle, Rounded
from kappa_tui.engine.questions.routes import Route
from kappa_tui.engine.sequences.definitions import Definition
from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.jobs.memory import current_limits
from kappa_tui.jobs.tasks.values import term_pieces
from kappa_tui.writing.formats.charset import in_output_charset
from kappa_tui.writing.formats.notes import Note
from kappa_tui.writing.formats.numbers import places_text
from kappa_tui.writing.formats.pages import json_text
from kappa_tui.writing.formats.summaries import summary_facts, summary_json

if TYPE_CHECKING:
    from kappa_tui.engine.questions.columns import AnyColumn, Column
    from kappa_tui.engine.questions.direct_columns.column import DirectColumn


def print_term(definition: Definition, options: Namespace) -> None:
    """Print the term, or the value of `--of`: in full, rounded or as a summary."""
    sequence = definition.recurrence
    if options.of is not None or options.decimal is not None:
        from kappa_tui.engine.questions.columns import Column, check_defined

        column: AnyColumn
        if options.of is None:
            column = Column("a", "a(n)", sequence)
        else:
            column = chosen_any_column(definition, options.of)
        if not isinstance(column, Column):
            print_from(options, _directly, column, options)
            return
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
    return framed_term([text], options, is_rounded=places is not None)


def _directly(column: "DirectColumn", options: Namespace) -> Iterator[str | Note]:
    """Yield the output for an expression that has no rule."""
    from kappa_tui.engine.questions.direct_columns.column import ColumnValues
    from kappa_tui.engine.questions.direct_columns.reach import TERM_REACH
    from kappa_tui.writing.table.cells import obstacle_text

    if options.method != "kappa":
        raise KappaError("the other methods need a rule: leave out --method")
    source, n, places = ColumnValues(column, TERM_REACH), options.index, options.decimal
    if options.summary and isinstance(cell := source.cell(n, options.modulus), Summary):
        yield from summary_output(cell, options)
        return
    value = source.whole(n, options.modulus) if places is None else source.rounded(n, places)
    if value is None:
        raise UndefinedError("the expression is undefined at this n, where a part has no value")
    if isinstance(value, Obstacle):
        raise KappaError(obstacle_text("the expression", n, value))
    if options.summary:
        raise KappaError("this value is not exact, and has no summary: round it with --decimal")
    yield from value_output(value, options)


def value_output(value: Number | Rounded, options: Namespace) -> Iterator[str | Note]:
    """Yield a value that was computed directly, and say whether it is rounded."""
    from kappa_tui.engine.questions.direct_columns.column import check_digits

    places = options.decimal
    if not isinstance(value, Rounded):
        check_digits(value, current_limits(options.max_digits))
        text = text_of(value, options.base) if places is None else places_text(value, places)
    elif options.base != 10:
        raise KappaError("the value is not exact, and is rounded in base 10: leave out --base")
    else:
        text = places_text(value.number, value.places)
        if places is None:
            yield Note(f"the value is rounded to {value.places} places; --decimal sets how many")
    is_rounded = places is not None or isinstance(value, Rounded)
    yield from framed_term([text], options, is_rounded=is_rounded)


def _summary(sequence: Recurrence, options: Namespace) -> Iterator[str]:
    """Yield the output for `--summary`."""
    limits = current_limits(options.max_digits)
    summary = Route(options.method, sequence, options.index, options.modulus).summary(limits)
    yield from summary_output(summary, options)


def summary_output(summary: Summary, options: Namespace) -> Iterator[str]:
    """Yield a summary as JSON or as lines of text."""
    if options.format == "json":
        yield json_text({"n": text_of(mpz(options.index)), **summary_json(summary)})
    else:
        yield from (
            f"{label:<10}{in_output_charset(text)}\n" for label, text in summary_facts(summary)
        )
