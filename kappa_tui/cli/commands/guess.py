"""`kappa-tui guess`: finds the shortest linear rule that fits some terms."""

import sys
from argparse import ArgumentParser, Namespace
from contextlib import closing
from typing import Any

from kappa_tui.cli.output import destination, note, page_of
from kappa_tui.cli.running import race
from kappa_tui.engine.basics.errors import KappaError, NoRuleError
from kappa_tui.engine.basics.limits import MAX_ORDER
from kappa_tui.engine.questions.guess import Guess
from kappa_tui.jobs.events import Handlers, Job
from kappa_tui.jobs.memory import available_memory
from kappa_tui.jobs.tasks.guessing import read_and_guess
from kappa_tui.options.arguments import add_format
from kappa_tui.options.choosing import sequence_flags
from kappa_tui.reading.proposals import Proposal
from kappa_tui.reading.term_files.results import Receipt
from kappa_tui.reading.term_files.sources import content_of, read_bytes
from kappa_tui.writing.command_lines import sequence_words
from kappa_tui.writing.formats.lines import Line, Role, paragraph
from kappa_tui.writing.formats.pages import Page, json_text
from kappa_tui.writing.guess import (
    guess_json,
    guess_lines,
    omissions_text,
    proposal_json,
    proposal_lines,
    receipt_text,
    unconfirmed_text,
)

ABOUT = "find the shortest linear rule that fits some terms"
EXAMPLES = """\
kappa-tui guess 1,1,1,2,3,4,6,9,13,19
kappa-tui guess 1 4 9 16 25 36 49 64 --offset 1
kappa-tui guess 3,4,6,10,18,34 --mod 998244353
kappa-tui guess b000930.txt --format json"""


def configure(parser: ArgumentParser) -> None:
    """Add the source of the terms, and the format."""
    parser.add_argument(
        "terms",
        metavar="TERMS|FILE|-",
        nargs="+",
        help="terms, a file of them, or - for standard input",
    )
    add_format(parser, "json")


def run(options: Namespace) -> int:
    """Print the rule, and what was read. Return 1 if it is unconfirmed, and raise if none fits."""
    if options.product:
        raise KappaError("guess finds rules that add, so --product does not apply")
    for flag in sequence_flags(options):
        if flag != "--offset":  # That is the index of the first term.
            note(f"guess finds the rule from the terms alone, so {flag} does not choose it")
    content = _content(" ".join(options.terms))
    with destination(options) as write:
        receipt, answer = _answer(Job(read_and_guess, (content, options.offset, options.modulus)))
        if options.format == "json":
            write(json_text(_fields(answer, receipt)))
            _add_notes(answer, receipt)
        else:
            write(_text(answer, receipt, page_of(options)))
    return 0 if isinstance(answer, Guess) else 1


def _content(source: str) -> bytes | str:
    """Return the text that holds the terms: `source` itself, its file, or standard input.

    It is read in this process, since a worker has neither our standard input nor a shell's
    /dev/fd/63.
    """
    if source != "-":
        return content_of(source, available_memory())
    if sys.stdin is None:
        raise KappaError("standard input is closed, so there are no terms to read")
    try:
        return read_bytes(sys.stdin.buffer, available_memory())
    except OSError as error:
        raise KappaError(f"cannot read standard input: {error.strerror}") from None


def _answer(job: Job) -> tuple[Receipt, Guess | Proposal]:
    """Run `read_and_guess` in a worker. If no rule fits, the error also says what was read."""
    items: list[Any] = []

    def fail(error: Exception) -> None:
        if isinstance(error, NoRuleError):
            raise NoRuleError(f"{error}. {receipt_text(items[0])}")
        raise error

    handlers = Handlers(on_item=items.append, on_error=fail)
    with closing(race({"": job})) as events:
        for _, event in events:
            handlers(event)
    receipt, answer = items
    return receipt, answer


def _fields(answer: Guess | Proposal, receipt: Receipt) -> dict[str, object]:
    if isinstance(answer, Guess):
        return guess_json(answer, receipt)
    return proposal_json(answer, receipt)


def _add_notes(answer: Guess | Proposal, receipt: Receipt) -> None:
    """Say on standard error what the JSON leaves unexplained."""
    if isinstance(answer, Proposal):
        note(f"{unconfirmed_text(answer)} {receipt_text(receipt)}")
    elif omissions_text(receipt.omissions):
        note(receipt_text(receipt))


def _text(answer: Guess | Proposal, receipt: Receipt, page: Page) -> str:
    if isinstance(answer, Guess):
        lines, modulus = guess_lines(answer, page.width), answer.modulus
    else:
        lines, modulus = proposal_lines(answer, page.width), answer.fit.modulus
    lines += paragraph(receipt_text(receipt), page.width)
    if answer.definition.recurrence.order <= MAX_ORDER:
        words = sequence_words(answer.definition, modulus)
        lines.append(Line(("Explore it with: ", Role.NOTE), " ".join(["kappa-tui", *words])))
    return page.text(lines)
