"""A screen as options: what `$` writes, and what the command line and a tour read."""

from argparse import Namespace
from dataclasses import fields, replace
from enum import Enum
from typing import Any

from kappa_tui.engine.reports.plans import Order
from kappa_tui.options.arguments import count, index
from kappa_tui.ui.state import THEME_NAMES, Plot, Setup, View


def _names(kind: type[Enum]) -> list[str]:
    return [member.value for member in kind]


def add_screen_options(app: Any) -> None:
    app.add_argument("-n", metavar="INDEX", type=index, help="the index to open at")
    app.add_argument("--view", choices=_names(View), help="the panel to open on")
    app.add_argument("--step", type=count("a step"), help="the step of the squaring")
    app.add_argument("--order", choices=_names(Order), help="the order of the squaring")
    app.add_argument("--plot", choices=_names(Plot), help="the plot")
    flag: dict[str, Any] = {"action": "store_true", "default": None}
    app.add_argument("--all-methods", help="compare the closed forms too", **flag)
    app.add_argument("--reciprocal", help="plot the characteristic roots", **flag)
    app.add_argument("--by-angle", help="plot the sizes of the roots against their angles", **flag)
    app.add_argument("--zoom", help="let the panel fill the screen", **flag)
    app.add_argument("--hide-answers", help="put ? in place of the answers", **flag)
    add_stage_options(app, None)


def add_stage_options(group: Any, default: object) -> None:
    group.add_argument(
        "--present", action="store_true", default=default, help="show the term in large digits"
    )
    group.add_argument("--theme", choices=THEME_NAMES, default=default, help="the colours")


def chosen_setup(options: Namespace, setup: Setup) -> Setup:
    for field in fields(Setup):
        if (value := getattr(options, field.name)) is not None:
            setup = replace(setup, **{field.name: type(getattr(setup, field.name))(value)})
    return setup
