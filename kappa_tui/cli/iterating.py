"""The commands `term`, `table` and `find` for a rule that is not linear, and so is iterated."""

from argparse import Namespace
from collections.abc import Iterator

from gmpy2 import mpq, mpz

from kappa_tui.cli.output import note
from kappa_tui.cli.running import print_from
from kappa_tui.cli.term_work import summary_output, value_output
from kappa_tui.engine.arithmetic.summary import Summary, summarise
from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.questions.direct_columns.column import DirectColumn
from kappa_tui.engine.questions.direct_columns.iterated import IteratedValues
from kappa_tui.jobs.memory import current_limits
from kappa_tui.reading.iteration.columns import expression_column, rule_column
from kappa_tui.reading.iteration.refusal import OnlyIteratedError
from kappa_tui.writing.formats.notes import Note
from kappa_tui.writing.table.iterated import iterated_table_text
from kappa_tui.writing.table.request import TableLayout


def chosen_column(
    iterated: OnlyIteratedError, options: Namespace, of: str | None = None
) -> DirectColumn:
    """Return the column of the rule, or of the expression `of`, and print the notes on it."""
    if options.order_n is not None:
        raise KappaError("-N is the order of a linear rule, and this is none: leave out -N")
    column = rule_column(iterated.rule, iterated.text)
    for each in column.notes:
        note(each)
    return column if of is None else _expression(iterated, of)


def _expression(iterated: OnlyIteratedError, text: str) -> DirectColumn:
    column = expression_column(iterated.rule, text)
    for each in column.notes:
        note(each)
    return column


def print_term(iterated: OnlyIteratedError, options: Namespace) -> None:
    """Print the term, or the value of `--of`: in full, rounded or as a summary."""
    if options.method != "kappa":
        raise KappaError(f"{iterated.rule.reason}, so it can only be iterated: leave out --method")
    column = chosen_column(iterated, options, options.of)
    print_from(options, _summary if options.summary else _whole, column, options)


def _whole(column: DirectColumn, options: Namespace) -> Iterator[str | Note]:
    source = IteratedValues(column, current_limits(options.max_digits), options.modulus)
    value = source.in_full(options.index, options.decimal)
    if value is None:
        raise source.undefined
    yield from value_output(value, options)


def _summary(column: DirectColumn, options: Namespace) -> Iterator[str]:
    source = IteratedValues(column, current_limits(options.max_digits), options.modulus)
    cell = source.in_short(options.index)
    if cell is None:
        raise source.undefined
    if isinstance(cell, mpz | mpq):
        cell = summarise(cell)
    if not isinstance(cell, Summary):
        raise KappaError("this value is not exact, and has no summary: round it with --decimal")
    return summary_output(cell, options)


def print_table(iterated: OnlyIteratedError, options: Namespace) -> None:
    """Print the rows of n, the terms and any columns."""
    main = chosen_column(iterated, options)
    layout = TableLayout(
        options.first,
        options.last,
        options.format,
        modulus=options.modulus,
        user_columns=[_expression(iterated, text) for text in dict.fromkeys(options.columns or ())],
        is_summary=options.summary,
        places=options.decimal,
    )
    print_from(options, iterated_table_text, main, layout, current_limits(options.max_digits))
