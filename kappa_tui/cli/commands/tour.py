"""`kappa-tui tour`."""

from argparse import SUPPRESS, ArgumentParser, Namespace

from kappa_tui.cli.commands import explore
from kappa_tui.ui.screens import add_stage_options

ABOUT = "walk through the paper in the app, one key for each beat"
EXAMPLES = """\
kappa-tui tour
kappa-tui tour --theme light --present"""


def configure(parser: ArgumentParser) -> None:
    add_stage_options(parser, SUPPRESS)


def run(options: Namespace) -> int:
    return explore.run(options, tour=True)
