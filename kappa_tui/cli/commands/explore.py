"""`kappa-tui` with no command: opens the app."""

import gc
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from kappa_tui.cli.output import chosen_any_columns
from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.questions.small_terms import check_start
from kappa_tui.options.choosing import (
    chooses_a_sequence,
    chosen_definition,
    chosen_index,
)
from kappa_tui.reading.iteration.refusal import OnlyIteratedError
from kappa_tui.reading.text import quoted
from kappa_tui.ui.screens import add_screen_options, chosen_setup
from kappa_tui.ui.state import Setup, State

if TYPE_CHECKING:
    from kappa_tui.ui.tour.beats import Beat

_NO_TERMINAL = (
    "the app needs a terminal (over SSH, use ssh -t). Without one, use a command such as "
    "`kappa-tui term 16` or `kappa-tui table 0 20`; see kappa-tui --help."
)


def configure(parser: ArgumentParser) -> None:
    """Add the options that describe the first screen."""
    app = parser.add_argument_group("opening the app")
    app.add_argument(
        "--resume", action="store_true", help="return to the last sequence, n and view"
    )
    add_screen_options(app)


def first_screen(options: Namespace) -> tuple[State, Setup, list[str]]:
    """Return what the app opens with: the state, the display settings, and warnings to show.

    With `--resume`, the last screen supplies whatever the other options leave open.
    """
    setup = Setup()
    warnings = list[str](options.notes)
    try:
        definition = chosen_definition(options, warnings.append, with_defaults=True)
    except OnlyIteratedError as iterated:
        return first_screen(_with_rule_as_column(options, iterated))
    state = State(definition, chosen_index(options, definition), options.modulus)
    if options.resume:
        from kappa_tui.ui.resuming import resumed

        try:
            last, setup = resumed(warnings.append)
            n = last.n if options.n is None else options.n
            modulus = options.modulus or last.modulus
            state = State(
                definition if chooses_a_sequence(options) else last.definition,
                n,
                modulus,
                last.columns,
                last.claims,
            )
        except KappaError as error:
            warnings.append(str(error))
    if options.columns:
        columns = (each.text for each in chosen_any_columns(state.definition, options.columns))
        state = replace(state, columns=tuple(dict.fromkeys(columns)))
    if options.claims:
        state = replace(state, claims=_chosen_claims(options.claims, "--claim"))
    if options.proof is not None:
        _chosen_claims([options.proof], "--proof")
    setup = chosen_setup(options, setup)
    check_start(state.sequence, state.modulus)
    return state, setup, warnings


def _with_rule_as_column(options: Namespace, iterated: OnlyIteratedError) -> Namespace:
    """Return the options with a rule that is not linear as a column, and no sequence chosen."""
    changes = {
        **dict.fromkeys(("rule", "alpha", "offset")),
        "columns": [iterated.text, *(options.columns or ())],
        "notes": [*options.notes, iterated.as_column],
        "n": iterated.rule.first if options.n is None else options.n,
    }
    return Namespace(**{**vars(options), **changes})


def _chosen_claims(texts: Sequence[str], flag: str) -> tuple[str, ...]:
    """Return the claims without repeats. Raise for a text that is no claim about any sequence."""
    from kappa_tui.reading.claims.clauses import ClauseParser

    for text in texts:
        if not any(each.is_relation or each.is_series for each in ClauseParser(text).clauses()):
            raise KappaError(f"{flag} {quoted(text)} is not an equation, such as a(n) = D(n-1)")
    return tuple(dict.fromkeys(texts))


def run(
    options: Namespace,
    tour: Sequence["Beat"] = (),
    tour_file: str | None = None,
    notes: Sequence[str] = (),
    chapter: str | None = None,
) -> int:
    """Run the app and return its exit status. With `-o`, save a picture of its screen instead.

    If `tour` has slides, the app opens on the first. They are from the file `tour_file`, or else
    from the built-in `chapter`. `notes` say what was assumed in reading them, and are shown as
    warnings.
    """
    state, setup, warnings = first_screen(options)
    if options.output is not None and not options.output.lower().endswith(".svg"):
        raise KappaError(
            "without a command, -o saves a picture of the screen: end its name in .svg"
        )
    if options.output is None and not (sys.stdin and sys.stdin.isatty() and sys.stdout.isatty()):
        raise KappaError(_NO_TERMINAL)
    # Collecting garbage would slow the start. `KappaApp.on_ready` enables the collector again.
    gc.disable()
    from kappa_tui.ui.app import KappaApp
    from kappa_tui.ui.terminal import launching

    app = KappaApp(
        state,
        setup,
        theme=options.theme,
        tour=tour,
        tour_file=tour_file,
        chapter=chapter,
        max_digits=options.max_digits,
        warnings=[*notes, *warnings],
    )
    if options.output is not None:
        launching.save_picture(app, options.output)
        return 0
    return launching.run_in_terminal(app)
