"""`kappa-tui formulas`: a rule's solution and other formulas, or the rule for use elsewhere."""

from argparse import SUPPRESS, ArgumentParser, Namespace
from collections.abc import Iterable
from dataclasses import replace

from kappa_tui.cli.output import chosen_column, note, page_of
from kappa_tui.cli.running import print_from, result_of
from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.reports.table.results import ShortForm
from kappa_tui.engine.sequences.definitions import Definition, defined
from kappa_tui.jobs.tasks.formulas import formulas_of
from kappa_tui.options.arguments import add_format, add_of, index
from kappa_tui.options.choosing import chosen_definition, chosen_index
from kappa_tui.reading.convergence.questions import known_limit, limit_report
from kappa_tui.reading.letters.errors import OpenLettersError
from kappa_tui.reading.text import quoted
from kappa_tui.writing.convergence.limits import limit_json
from kappa_tui.writing.convergence.sheet import limit_sheet
from kappa_tui.writing.formats.documents import document_text
from kappa_tui.writing.formats.notes import Note
from kappa_tui.writing.formats.pages import Page, json_text
from kappa_tui.writing.formulas.documents import formulas_text
from kappa_tui.writing.sharing import SHARED_FORMATS, shared_text

ABOUT = "solve the rule, and show its generating function and the paper's formulas"
EXAMPLES = """\
kappa-tui formulas
kappa-tui formulas -N 2 -n 40
kappa-tui formulas --of 'a(2n)'
kappa-tui formulas --coeffs 4,-4 --alpha 1,6 --format latex
kappa-tui formulas --rule 'B(n) = r*B(n-1) - p, B(0) = L'
kappa-tui formulas --preset pell --format oeis"""


def configure(parser: ArgumentParser) -> None:
    """Add the command's own options."""
    parser.add_argument(
        "-n", metavar="INDEX", type=index, default=SUPPRESS, help="the n to put in (default: 16)"
    )
    add_of(parser)
    add_format(parser, "json", "latex", *SHARED_FORMATS)


def run(options: Namespace) -> None:
    """Print the formulas of the chosen sequence, or of the expression that `--of` gives."""
    try:
        definition = chosen_definition(options, note)
    except OpenLettersError as lettered:
        from kappa_tui.cli import letters

        letters.print_solution(lettered.definition, options)
        return
    n = chosen_index(options, definition)
    try:
        column = None if options.of is None else chosen_column(definition, options.of)
        sequence = None if column is None else column.sequence
    except KappaError:
        if not _print_only_limit(definition, options):
            raise
        return
    short = None
    if sequence is not None and (options.of, sequence) != ("a", definition.recurrence):
        if options.format not in SHARED_FORMATS:
            from kappa_tui.reading.columns.short_forms import short_form  # This loads the prover.

            short = short_form(definition, options.of)
        definition = defined(sequence)
        exception = "" if short is None else ", except in its short form"
        note(f"in these formulas, a(n) stands for {options.of}{exception}")
    if options.format in SHARED_FORMATS:
        print_from(options, shared_text, definition.recurrence, options.format)
        return
    print_from(options, _checked_text, definition, short, n, options.format, page_of(options))


def _print_only_limit(definition: Definition, options: Namespace) -> bool:
    """Print the limit of an expression that has no rule, and tell whether it has one."""
    if options.format in SHARED_FORMATS or result_of(known_limit, definition, options.of) is None:
        return False
    note(f"{quoted(options.of, 40)} has no known rule, so its limit is its only formula")
    print_from(options, _limit_text, definition, options.of, options.format, page_of(options))
    return True


def _limit_text(definition: Definition, text: str, form: str, page: Page) -> Iterable[str | Note]:
    report = limit_report(definition, text, None)
    if form == "json":
        return [json_text({"limit": limit_json(report.limit)})]
    return document_text(limit_sheet(report), form, page)


def _checked_text(
    definition: Definition, short: ShortForm | None, n: int, form: str, page: Page
) -> Iterable[str | Note]:
    return formulas_text(replace(formulas_of(definition, n), short_form=short), form, page)
