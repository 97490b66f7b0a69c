"""Reads the options that describe a screen, on the command line or in a slide of a tour.

A screen is a `State`, which is the sequence and the index, and a `Setup`, which is the display
settings. The slides of a tour are called beats.
"""

import shlex
from argparse import Namespace
from collections.abc import Callable
from dataclasses import fields, replace
from enum import Enum
from functools import cache
from typing import Any

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.questions.small_terms import check_start
from kappa_tui.engine.sequences.presets import PRESETS, Preset, preset_named
from kappa_tui.engine.squaring.powering import PoweringOrder
from kappa_tui.options.arguments import OptionParser, add_shared_options, checked, index
from kappa_tui.options.choosing import chosen_definition, chosen_index
from kappa_tui.reading.expressions import parse_count
from kappa_tui.reading.text import printable, quoted
from kappa_tui.ui.state import THEME_NAMES, PlotName, Setup, Stage, State, View


def _names(kind: type[Enum]) -> list[str]:
    return [member.value for member in kind]


def _step(text: str) -> int:
    return 0 if text.strip() == "0" else parse_count(text, "a step")


def add_screen_options(app: Any) -> None:
    """Add the index, the columns and claims, the theme and an option for each field of `Setup`."""
    app.add_argument("-n", metavar="INDEX", type=index, help="the index to open at")
    app.add_argument(
        "--column",
        dest="columns",
        metavar="EXPRESSION",
        action="append",
        type=printable,
        help="one more column in the table",
    )
    app.add_argument(
        "--claim",
        dest="claims",
        metavar="CLAIM",
        action="append",
        type=printable,
        help="a claim that stays on screen, and is judged again when the sequence changes",
    )
    app.add_argument(
        "--proof",
        metavar="CLAIM",
        type=printable,
        help="show this claim with its proof, in place of the panels",
    )
    app.add_argument("--view", choices=_names(View), help="the panel to open on")
    app.add_argument(
        "--step", type=checked(_step), help="the step of the squaring; 0 is the opening"
    )
    app.add_argument("--order", choices=_names(PoweringOrder), help="the order of the squaring")
    app.add_argument("--plot", choices=_names(PlotName), help="the plot")
    # None tells `chosen_setup` that a flag was not given.
    flag: dict[str, Any] = {"action": "store_true", "default": None}
    app.add_argument(
        "--all-methods", help="compare the matrix power and the closed forms too", **flag
    )
    app.add_argument("--reciprocal", help="plot the characteristic roots", **flag)
    app.add_argument("--by-angle", help="plot the sizes of the roots against their angles", **flag)
    app.add_argument("--zoom", help="let the panel fill the screen", **flag)
    app.add_argument("--hide-answers", help="put ? in place of the answers", **flag)
    app.add_argument("--plain", help="show only the sequence, without kappa, D and delta", **flag)
    app.add_argument("--upto", choices=_names(Stage), help="show only what is introduced by then")
    app.add_argument(
        "--highlight",
        metavar="TEXT",
        action="append",
        type=printable,
        help="mark this text on the screen",
    )
    add_presentation_options(app, default=None)


def add_presentation_options(group: Any, default: object) -> None:
    """Add `--present` and `--theme`, which suit the screen to an audience.

    Both get `default` when they are not given.
    """
    group.add_argument(
        "--present", action="store_true", default=default, help="show the term in large digits"
    )
    group.add_argument("--theme", choices=THEME_NAMES, default=default, help="the colours")


def chosen_setup(options: Namespace, setup: Setup) -> Setup:
    """Return `setup` with each field replaced for which an option was given.

    Raise if the options ask for the plain view, and also for something that it leaves out.
    """
    for field in fields(Setup):
        if (value := getattr(options, field.name)) is not None:
            if isinstance(usual := getattr(setup, field.name), Enum | tuple):
                value = type(usual)(value)
            setup = replace(setup, **{field.name: value})
    if options.plain is None and not (setup.view.is_plain and setup.plot.is_plain):
        setup = replace(setup, plain=False)  # Only a resumed screen was plain.
    if setup.plain and not setup.plot.is_plain:
        raise KappaError(f"--plain leaves out --plot {setup.plot.value}: give one or the other")
    if setup.plain and not setup.view.is_plain:
        if options.view is not None:
            raise KappaError(f"--plain leaves out --view {options.view}: give one or the other")
        setup = replace(setup, view=View.TABLE)  # The view was only that of a resumed screen.
    return setup


def _built_in(name: str) -> Preset:
    if not any(preset.is_called(name) for preset in PRESETS):
        raise KappaError(f"{quoted(name)} is not a built-in preset, and a tour reads no other file")
    return preset_named(name)


@cache
def _screen_parser() -> OptionParser:
    """Return the parser for a beat's screen.

    It knows only the built-in presets, so that a tour shows the same on every machine.
    """
    parser = OptionParser(examples="", prog="kappa-tui", add_help=False, conflict_handler="resolve")
    add_shared_options(parser, top=True, output=False)
    parser.add_argument("--preset", type=checked(_built_in))
    add_screen_options(parser)
    return parser


def with_unambiguous_columns(state: State, tell: Callable[[str], object]) -> State:
    """Return a stored state with each ambiguous column rewritten. `tell` gets a note on each."""
    if not state.columns:
        return state
    from kappa_tui.reading.columns.stored_columns import unambiguous_column

    columns = (unambiguous_column(state.definition, text, tell) for text in state.columns)
    return replace(state, columns=tuple(dict.fromkeys(columns)))


def read_screen(text: str) -> tuple[State, Setup, str | None]:
    """Return the screen that some options describe, and its theme if they name one."""
    try:
        words = shlex.split(text)
    except ValueError:
        raise KappaError("a quotation mark is not closed") from None
    if words[:1] == ["kappa-tui"]:
        del words[0]
    options, others = _screen_parser().parse_known_args(words)
    if others:
        raise KappaError(f"{quoted(others[0])} does not describe a screen")
    if any(str(given).startswith("@") for given in (options.rule, options.alpha, options.coeffs)):
        raise KappaError("a tour reads no other file, so @ cannot be used")
    # The screen shows what was assumed.
    definition = chosen_definition(options, lambda _: None, with_defaults=True)
    check_start(definition.recurrence, options.modulus)
    columns = tuple(options.columns or ())
    claims = tuple(dict.fromkeys(options.claims or ()))
    state = State(definition, chosen_index(options, definition), options.modulus, columns, claims)
    return state, chosen_setup(options, Setup(step=0)), options.theme
