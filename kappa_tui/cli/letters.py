"""What `term`, `table` and `formulas` print for a definition whose letters have no value."""

from argparse import Namespace
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from kappa_tui.cli.output import destination, framed_term, note, page_of, print_piece
from kappa_tui.engine.algebra.letters.fractions import RationalFunction
from kappa_tui.engine.basics.errors import KappaError, LimitError, UndefinedError
from kappa_tui.engine.basics.work_budget import STEP, BudgetExceededError, spend
from kappa_tui.reading.definitions.reader import within_limits
from kappa_tui.reading.letters.errors import UnknownLetterError
from kappa_tui.reading.letters.open_definitions import OpenDefinition
from kappa_tui.reading.letters.systems import hiding_trial_values
from kappa_tui.writing import letters
from kappa_tui.writing.formats.notes import Note
from kappa_tui.writing.formats.numbers import index_text

MAX_ROWS = 2_000
"""The most rows of a table in letters."""
_FOR_NUMBERS = {
    "modulus": ("--mod", None),
    "decimal": ("--decimal", None),
    "summary": ("--summary", False),
    "of": ("--of", None),
    "columns": ("--column", None),
    "method": ("--method", "kappa"),
    "base": ("--base", 10),
}
"""The options that work only on numbers, each with its flag and its value when it is not given."""


@contextmanager
def _working(definition: OpenDefinition, options: Namespace, *formats: str) -> Iterator[None]:
    """Refuse options that need numbers, give the notes, and run a block within the limits."""
    for name, (flag, usual) in _FOR_NUMBERS.items():
        if getattr(options, name, usual) != usual:
            raise UnknownLetterError(definition.letters, flag)
    if options.format not in formats:
        raise UnknownLetterError(definition.letters, f"--format {options.format}")
    for text in definition.notes:
        note(text)
    is_typeset = options.format == "latex" or (options.command, options.format) == (
        "formulas",
        "text",
    )
    note(letters.open_letters_note(definition.letters, for_gp=not is_typeset))
    try:
        with within_limits(), hiding_trial_values(definition.text):
            yield
    except BudgetExceededError:
        raise LimitError(
            "this takes too much arithmetic in letters: give them values to go further"
        ) from None


def _print(pieces: Iterable[str | Note], options: Namespace) -> None:
    with destination(options) as write:
        for piece in pieces:
            print_piece(write, piece)


def print_term(definition: OpenDefinition, options: Namespace) -> None:
    """Print one term, as an expression in the letters."""
    with _working(definition, options, "text", "json"):
        value = definition.term(options.index)
    _print(framed_term([letters.term_text(value)], options), options)


def print_table(definition: OpenDefinition, options: Namespace) -> None:
    """Print the terms from the first row to the last. κ and D are left out."""
    rows = range(options.first, options.last + 1)
    if options.first > options.last:
        first, last = index_text(options.first), index_text(options.last)
        raise KappaError(f"the first index, {first}, is after the last, {last}")
    if options.last - options.first >= MAX_ROWS:
        raise LimitError(f"a table in letters has at most {MAX_ROWS:,} rows")
    with _working(definition, options, "text", "csv", "sheet", "json", "latex", "markdown"):
        _cell(definition, rows[-1])  # If a row is out of reach, it is likeliest to be this one.
        terms = [_cell(definition, n) for n in rows]
    _print(letters.table_text(definition.name, rows, terms, options.format), options)


def _cell(definition: OpenDefinition, n: int) -> RationalFunction | None:
    try:
        value = definition.term(n)
    except UndefinedError:
        return None
    spend(20 * STEP * (len(value.top) + len(value.bottom)))  # For writing it.
    return value


def print_solution(definition: OpenDefinition, options: Namespace) -> None:
    """Print the closed form, with any cases that it leaves out."""
    from kappa_tui.reading.letters.closed_forms import solution_of

    with _working(definition, options, "text", "json", "latex"):
        solution = solution_of(definition)
    if options.n is not None:
        note("-n is not used: for one term in letters, use term")
    _print(letters.solution_text(solution, options.format, page_of(options)), options)
