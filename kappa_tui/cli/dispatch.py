"""From arguments to a command, and from its errors to a message and an exit status."""

import sys
from collections.abc import Sequence

from kappa_tui import __version__
from kappa_tui.cli import compare, explore, formulas, paper, roots, steps, table, term
from kappa_tui.cli.arguments import Parser, add_shared_options
from kappa_tui.cli.output import discard_output
from kappa_tui.engine.errors import KappaError, TooLargeError
from kappa_tui.notation.charset import ascii_only, spelled
from kappa_tui.notation.typed import printable

COMMANDS = (term, table, steps, compare, formulas, roots, paper)

_ABOUT = """\
Explore a(n) = a(n-1) + a(n-N) by Bengt Månsson's κ method: exact, and instant at any index.
With no command, this opens the app."""
_EXAMPLES = """\
kappa-tui
kappa-tui -N 5 -n 10^100
kappa-tui term 40 -N 2
kappa-tui table 0 20 --alpha 1,1,1,1"""
_WAY_OUT = "Use --summary for its length and ends, or --mod M for a residue"


def build_parser() -> Parser:
    parser = Parser(prog="kappa-tui", description=_ABOUT, examples=_EXAMPLES)
    parser.add_argument("--version", action="version", version=f"kappa-tui {__version__}")
    explore.configure(parser)
    add_shared_options(parser, top=True)
    parser.set_defaults(run=explore.run)
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", dest="command")
    for module in COMMANDS:
        name, about = module.__name__.rpartition(".")[2], module.ABOUT
        command = commands.add_parser(name, help=about, description=about, examples=module.EXAMPLES)
        module.configure(command)
        add_shared_options(command, top=False)
        command.set_defaults(run=module.run)
    return parser


def _shows_mathematics() -> bool:
    return (sys.stdout.encoding or "").lower().startswith("utf")


def dispatch(arguments: Sequence[str] | None) -> int:
    words = list(sys.argv[1:] if arguments is None else arguments)
    with ascii_only("--ascii" in words or not _shows_mathematics()):
        try:
            options = build_parser().parse_args(words)
            return int(options.run(options) or 0)
        except TooLargeError as error:
            raise_it = "; --max-digits raises the limit" if "the limit is" in str(error) else ""
            return _refuse(f"{error}. {_WAY_OUT}{raise_it}.")
        except KappaError as error:
            return _refuse(str(error))
        except BrokenPipeError:
            discard_output()  # The reader, such as `head`, has all that it wants.
            return 0


def _refuse(message: str) -> int:
    print(spelled(f"kappa-tui: {printable(message)}"), file=sys.stderr)
    return 2
