"""`kappa-tui` with no command: the app."""

import sys
from argparse import ArgumentParser, Namespace

from kappa_tui.cli.arguments import index
from kappa_tui.cli.choosing import chosen_index, chosen_sequence
from kappa_tui.engine.errors import KappaError
from kappa_tui.engine.residues import check_residues
from kappa_tui.jobs import forkserver
from kappa_tui.ui.state import State, View


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("-n", metavar="INDEX", type=index, help="the index that the app opens at")
    parser.add_argument("--view", choices=[view.value for view in View], help="the first view")


def run(options: Namespace) -> int:
    sequence = chosen_sequence(options)
    n = chosen_index(options, sequence)
    if options.modulus is not None:
        check_residues(sequence, sequence.offset, options.modulus)
    if not (sys.stdin and sys.stdin.isatty() and sys.stdout.isatty()):
        raise KappaError(
            "the app needs a terminal (over SSH, use ssh -t). Without one, use a command "
            "such as `kappa-tui term 16` or `kappa-tui table 0 20`; see kappa-tui --help."
        )
    forkserver.start()  # First, so that it loads on one core while Textual loads on another.
    from kappa_tui.ui.app import KappaApp

    app = KappaApp(
        State(sequence, n, options.modulus), View(options.view or "table"), options.max_digits
    )
    app.run()
    return app.return_code or 0
