"""`kappa-tui paper`: recomputes each result of the paper that the κ method is from."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator

from kappa_tui.cli.output import destination, note, page_of
from kappa_tui.engine.reports.paper import PaperCheck, checks
from kappa_tui.options.arguments import add_format
from kappa_tui.options.choosing import sequence_flags
from kappa_tui.writing.formats.lines import Line, Role, paragraph
from kappa_tui.writing.formats.pages import json_text

ABOUT = "recompute each of the paper's results"
EXAMPLES = """\
kappa-tui paper
kappa-tui paper --format json"""

_COLUMN = 20
"""The width of the column of expected values. Longer values get lines of their own."""


def configure(parser: ArgumentParser) -> None:
    """Add the format."""
    add_format(parser, "json")


def run(options: Namespace) -> int:
    """Print each of the paper's results beside the computed one. Return 1 if any differs."""
    for flag in sequence_flags(options):
        note(f"paper is about the paper's own examples, so {flag} does not choose its sequences")
    results = list(checks())
    page = page_of(options)
    with destination(options) as write:
        if options.format == "json":
            write(json_text({"checks": [{**vars(check), "ok": check.ok} for check in results]}))
        else:
            write(page.text(_lines(results, page.width)))
    return 0 if all(check.ok for check in results) else 1


def _lines(results: list[PaperCheck], width: int) -> Iterator[Line]:
    name_width = max(len(Line(check.name)) for check in results) + 2
    margin = len(Line("✓ "))
    # Only a check that corrects a slip in the paper has a remark.
    for section, title, source in (
        ([check for check in results if not check.remark], "The paper's results", "paper"),
        ([check for check in results if check.remark], "Three small slips", "corrected"),
    ):
        yield Line(
            (title.ljust(name_width + margin) + source.ljust(_COLUMN) + "computed", Role.HEADING)
        )
        for check in section:
            mark = Line(("✓", Role.GOOD) if check.ok else ("✗", Role.BAD)).left(margin)
            if max(len(check.expected), len(check.computed)) < _COLUMN:
                yield Line(
                    mark,
                    Line(check.name).left(name_width),
                    check.expected.ljust(_COLUMN),
                    (check.computed, Role.A),
                )
            else:
                yield Line(mark, check.name)
                yield Line((f"    {source:<10}", Role.NOTE), check.expected)
                yield Line((f"    {'computed':<10}", Role.NOTE), (check.computed, Role.A))
            yield from (Line("    ", line) for line in paragraph(check.remark, width - 4))
        yield Line()
    passed = [check for check in results if check.ok]
    yield Line(f"{len(passed)} of {len(results)} checks pass.")
