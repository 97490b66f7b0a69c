"""`kappa-tui family`: prints a row of facts about the paper's rule for each N in a range."""

import json
from argparse import SUPPRESS, ArgumentParser, Namespace
from collections.abc import Iterator

from kappa_tui.cli.output import note, page_of
from kappa_tui.cli.running import print_from
from kappa_tui.engine.basics.errors import LimitError
from kappa_tui.engine.reports.family import d_summary, d_whole_if_short, family_row, orders_between
from kappa_tui.engine.sequences.presets import DEFAULT
from kappa_tui.options.arguments import add_format, checked, count, index
from kappa_tui.options.choosing import sequence_flags
from kappa_tui.reading.expressions import parse_order
from kappa_tui.writing.family import LEGEND, family_layout, family_title, row_cells, row_json
from kappa_tui.writing.formats.lines import Line, paragraph
from kappa_tui.writing.formats.numbers import summary_text
from kappa_tui.writing.formats.pages import Page
from kappa_tui.writing.table.cells import SUMMARY_WIDTH

ABOUT = "compare the paper's rule for each N in a range"
EXAMPLES = """\
kappa-tui family 2 12
kappa-tui family 2 7 -n 10^100
kappa-tui family 2 100 -n -500 --mod 97 --format json"""

_MOST_PLACES = 1_000
_MOST_JSON_DIGITS = 10**6
"""In JSON, a longer D is summarised."""


def configure(parser: ArgumentParser) -> None:
    """Add the range of N, the index, the precision and the format."""
    order = checked(parse_order)
    parser.add_argument("first", metavar="FIRST", type=order, help="the first N, at least 2")
    parser.add_argument("last", metavar="LAST", type=order, help="the last N, at most 10000")
    parser.add_argument(
        "-n", metavar="INDEX", type=index, default=SUPPRESS, help="the n of D(n) (default: 16)"
    )
    digits = count("a number of digits")
    parser.add_argument("--digits", type=digits, default=12, help="decimal places (default: 12)")
    add_format(parser, "json")


def run(options: Namespace) -> None:
    """Compute the rows in a worker, and print each as it arrives."""
    orders = orders_between(options.first, options.last)
    if options.digits > _MOST_PLACES:
        raise LimitError(f"family gives at most {_MOST_PLACES:,} places; roots gives more")
    for flag in sequence_flags(options):
        note(f"family is about the paper's rule for each N, so {flag} does not choose its rows")
    n = DEFAULT.n if options.n is None else int(options.n)
    request = (orders, n, options.modulus, options.digits)
    if options.format == "json":
        print_from(options, _json, *request, min(options.max_digits, _MOST_JSON_DIGITS))
    else:
        print_from(options, _text, *request, page_of(options))


def _json(
    orders: range, n: int, modulus: int | None, places: int, most_digits: int
) -> Iterator[str]:
    opening = "["
    for order in orders:
        d = d_whole_if_short(order, n, modulus, most_digits)
        yield f"{opening}\n  {json.dumps(row_json(family_row(order, places), d))}"
        opening = ","
    yield "\n]\n"


def _text(orders: range, n: int, modulus: int | None, places: int, page: Page) -> Iterator[str]:
    layout = None
    for order in orders:
        d_text = summary_text(d_summary(order, n, modulus), SUMMARY_WIDTH)
        if layout is None:
            d_width = _d_width(d_text, n, modulus)
            layout = family_layout(orders[-1], n, modulus, places, d_width)
            title = paragraph(family_title(n, modulus), page.width)
            yield page.text([*title, Line(), *layout.heading_lines()])
        yield page.text([layout.line(row_cells(order, family_row(order, places), d_text))])
    yield page.text([Line(), *paragraph(LEGEND, page.width)])


def _d_width(first_text: str, n: int, modulus: int | None) -> int:
    """Return room for every D, when only the first is known. For n ≥ 0, D_n falls as N rises."""
    if modulus is not None:
        return SUMMARY_WIDTH if modulus >= 10**SUMMARY_WIDTH else len(str(modulus))
    if n >= 0 and first_text.isdigit():
        return len(first_text)
    # Each step back is a difference of two terms, so it at most doubles their size.
    return SUMMARY_WIDTH if n >= 0 else min(len("−") + 1 + abs(n) // 3, SUMMARY_WIDTH)
