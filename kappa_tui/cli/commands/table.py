"""`kappa-tui table`. A few short rows are printed at once, and any other table by a worker."""

from argparse import SUPPRESS, ArgumentParser, Namespace
from typing import TYPE_CHECKING

from kappa_tui.cli.output import chosen_any_columns, destination, note, print_piece
from kappa_tui.engine.sequences.definitions import Definition
from kappa_tui.options.arguments import add_decimal, add_format, check_decimal, index
from kappa_tui.options.choosing import chosen_definition
from kappa_tui.reading.iteration.refusal import OnlyIteratedError
from kappa_tui.reading.letters.errors import OpenLettersError
from kappa_tui.writing.formats.notes import modular_division
from kappa_tui.writing.table.formats import TABLE_FORMATS
from kappa_tui.writing.table.request import TableRequest
from kappa_tui.writing.table.short import short_table_text

if TYPE_CHECKING:
    from kappa_tui.engine.questions.columns import AnyColumn

ABOUT = "print the rows n, a(n), κ(n), D(n) from FIRST to LAST"
EXAMPLES = """\
kappa-tui table 0 20
kappa-tui table -4 0 -N 2 --format csv
kappa-tui table 0 20 --column 'a(n+1)/a(n)'
kappa-tui table 10^100 10^100+5
kappa-tui table 0 1e6 --mod 97 --format bfile"""


def configure(parser: ArgumentParser) -> None:
    """Add the command's own arguments."""
    parser.add_argument("first", metavar="FIRST", type=index, help="the first index")
    parser.add_argument("last", metavar="LAST", type=index, help="the last index, inclusive")
    parser.add_argument("--summary", action="store_true", help="the ends and length of each value")
    parser.add_argument(
        "--column",
        dest="columns",
        metavar="EXPRESSION",
        action="append",
        default=SUPPRESS,
        help="one more column",
    )
    add_decimal(parser)
    add_format(parser, *(name for name in TABLE_FORMATS if name != "text"))


def run(options: Namespace) -> None:
    """Print the table."""
    check_decimal(options, format_bfile=TABLE_FORMATS[options.format].is_bfile)
    try:
        definition = chosen_definition(options, note)
    except OnlyIteratedError as iterated:
        from kappa_tui.cli import iterating

        iterating.print_table(iterated, options)
        return
    except OpenLettersError as lettered:
        from kappa_tui.cli import letters

        letters.print_table(lettered.definition, options)
        return
    request = TableRequest(
        definition.recurrence,
        options.first,
        options.last,
        options.format,
        modulus=options.modulus,
        user_columns=_user_columns(definition, tuple(options.columns or ()), options.modulus),
        is_summary=options.summary,
        places=options.decimal,
    )
    if (pieces := short_table_text(request, options.max_digits)) is not None:
        with destination(options) as write:
            for piece in pieces:
                print_piece(write, piece)
        return
    from kappa_tui.cli.running import print_from
    from kappa_tui.jobs.memory import current_limits
    from kappa_tui.writing.table.export import table_text

    print_from(options, table_text, request, current_limits(options.max_digits))


def _user_columns(
    definition: Definition, texts: tuple[str, ...], modulus: int | None
) -> "list[AnyColumn]":
    """Read the user's columns, and note what is assumed or can be proved about them."""
    if not texts:
        return []
    from kappa_tui.engine.questions.columns import Column
    from kappa_tui.jobs.tasks.user_columns import remark_on
    from kappa_tui.writing.table.remarks import remark_wording

    columns = chosen_any_columns(definition, texts)
    for place, text in enumerate(texts):
        if wording := remark_wording(remark_on(definition, text, texts[:place])):
            note(wording.sentence)
    if modulus is not None and any(
        isinstance(each, Column) and each.is_quotient for each in columns
    ):
        note(modular_division(modulus))
    return columns
