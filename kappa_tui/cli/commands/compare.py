"""`kappa-tui compare`: runs several methods side by side on one term."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from functools import partial

from kappa_tui.cli.output import chosen_sequence, page_of
from kappa_tui.cli.running import print_from, race
from kappa_tui.engine.arithmetic.conversion import text_of
from kappa_tui.engine.methods.catalogue import METHODS
from kappa_tui.engine.questions.kinds import kind_of
from kappa_tui.engine.reports.compare.attempts import (
    DEFAULT_METHODS,
    Attempt,
    Status,
    judge,
    rematch,
    retimed,
    short_runs,
    stopped,
)
from kappa_tui.engine.reports.compare.ladder import ladder
from kappa_tui.engine.reports.compare.scaling import scaling
from kappa_tui.engine.reports.compare.timing import Timing
from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.jobs.events import End, Handlers, Job
from kappa_tui.jobs.tasks.small import run_method
from kappa_tui.options.arguments import add_budget, add_format, add_index
from kappa_tui.writing.compare.methods import attempt_json
from kappa_tui.writing.compare.race import Race, race_lines
from kappa_tui.writing.formats.pages import Page, json_text

ABOUT = "compute a term by each method, and compare values and costs"
EXAMPLES = """\
kappa-tui compare 16
kappa-tui compare 1e5 -N 10 --method matrix
kappa-tui compare 7 --method roots --method chebyshev
kappa-tui compare 1e7 -N 5 --budget 2"""
_ROWS, _MATRIX_ROWS = 36, 43
"""The heights in lines that the text report is laid out for, without the matrix and with it."""


def configure(parser: ArgumentParser) -> None:
    """Add the index, the time budget, the extra methods and the format."""
    add_index(parser)
    add_budget(parser, "stop a method after this long")
    parser.add_argument(
        "--method",
        dest="methods",
        action="append",
        choices=list(METHODS),
        default=[],
        help="add a method to the first three; may be repeated",
    )
    add_format(parser, "json")


def run(options: Namespace) -> int:
    """Run each method in its own worker, and print the report. Return 1 if a value differs."""
    sequence = chosen_sequence(options)
    kind_of(sequence).check(options.index, options.modulus)
    shared = (sequence, options.index, options.modulus, options.budget, options.max_digits)
    jobs = {
        name: Job(run_method, (name, *shared, options.format == "json"))
        for name in [*DEFAULT_METHODS, *options.methods]
    }
    attempts = dict.fromkeys(jobs, Attempt())

    def on_attempt(name: str, attempt: Attempt) -> None:
        attempts[name] = attempt

    def on_end(name: str, end: End) -> None:
        budget = options.budget if end.out_of_time else None
        attempts[name] = stopped(attempts[name], end.error, budget)

    handlers = {
        name: Handlers(on_item=partial(on_attempt, name), on_end=partial(on_end, name))
        for name in jobs
    }
    for name, event in race(jobs, options.budget):
        handlers[name](event)
    attempts = _after_rematch(attempts, sequence, options)
    print_from(options, _text, sequence, attempts, options, page_of(options))
    differs = any(verdict.status is Status.DIFFERS for verdict in judge(attempts).values())
    return 1 if differs else 0


def _after_rematch(
    attempts: dict[str, Attempt], sequence: Recurrence, options: Namespace
) -> dict[str, Attempt]:
    """Time the quick methods again in one worker. If that fails, their first times stand."""
    timings: dict[str, Timing] = {}
    if names := short_runs(attempts):
        job = Job(rematch, (names, sequence, options.index, options.modulus))
        handlers = Handlers(on_item=timings.update)
        for _, event in race({"timing": job}, options.budget):
            handlers(event)
    return retimed(attempts, timings)


def _text(
    sequence: Recurrence, attempts: dict[str, Attempt], options: Namespace, page: Page
) -> Iterator[str]:
    if options.format == "text":
        costs = scaling() if "matrix" in attempts else ()
        comparison = Race(
            options.index, attempts, ladder=ladder(sequence, options.modulus), scaling=costs
        )
        yield page.text(race_lines(comparison, page.width, _MATRIX_ROWS if costs else _ROWS))
        return
    verdicts = judge(attempts)
    # Values that agree are converted to decimal once.
    values = {
        attempt.fingerprint: attempt.value
        for attempt in attempts.values()
        if attempt.value is not None
    }
    texts: dict[bytes | None, str] = {key: text_of(value) for key, value in values.items()}
    methods = [
        attempt_json(name, attempt, verdicts[name], texts.get(attempt.fingerprint))
        for name, attempt in attempts.items()
    ]
    yield json_text({"n": str(options.index), "methods": methods})
