"""A table as a LaTeX document, in a `longtable` that breaks across pages.

The LaTeX writer is imported inside `write_latex`, so that the other formats start without it.
"""

from collections.abc import Callable, Iterator, Sequence

from kappa_tui.engine.reports.table.results import BuiltInColumn
from kappa_tui.writing.formats.notes import Note
from kappa_tui.writing.table.text import SYMBOLS, TableText, in_pieces, rows_of

_LONGEST_CELL = 200
"""A row with a longer value than this is set across the page."""
_LINE_DIGITS = 80


def write_latex(table: TableText) -> Iterator[str | Note]:
    """Yield the document, and a note if a heading has a character that LaTeX cannot set."""
    from kappa_tui.writing.formats.latex import text as latex
    from kappa_tui.writing.formats.latex.characters import with_note

    headings = [f"${latex.math('n')}$"]
    for name in table.names:
        if isinstance(name, BuiltInColumn):
            headings.append(f"${latex.math(SYMBOLS[name])}$")
        else:
            headings.append(latex.quote(name))
    return with_note(latex.document(_body(table, headings, latex.number)))


def _body(
    table: TableText, headings: Sequence[str], write_number: Callable[[str], str]
) -> Iterator[str]:
    share = 0.98 / len(headings) - 0.025  # Of the line's width, after the space between columns.
    column = f">{{\\raggedleft\\arraybackslash}}p{{{share:.2f}\\linewidth}}"
    yield f"\\begin{{longtable}}{{*{{{len(headings)}}}{{{column}}}}}\n"
    yield " & ".join(headings) + " \\\\ \\hline \\endhead\n"
    for block in table.blocks:
        for row in rows_of(block):
            if max(map(len, row)) <= _LONGEST_CELL:
                yield " & ".join(map(write_number, row)) + " \\\\\n"
            else:
                yield from _long_row(headings, row)
    yield "\\end{longtable}\n"


def _long_row(headings: Sequence[str], row: Sequence[str]) -> Iterator[str]:
    """Set a row across the page, with a line for each stretch of each value's digits.

    A page cannot break inside a table's row, so one tall row could run off it.
    """
    across = f"\\multicolumn{{{len(row)}}}{{l}}"
    for heading, text in zip(headings, row, strict=True):
        for number, line in enumerate(in_pieces(text, _LINE_DIGITS)):
            label = "" if number else f"{heading} $=$"
            value = line if line[0].isalpha() else f"${line}$"
            yield f"{across}{{\\makebox[3em][r]{{{label}}} {value}}} \\\\\n"
    yield "\\hline\n"
