"""Parses the arguments, runs the command, and turns its errors into a message and a status."""

import os
import sys
from argparse import Namespace
from collections.abc import Collection, Sequence
from importlib import import_module
from itertools import takewhile

from kappa_tui import __version__
from kappa_tui.cli.commands import explore
from kappa_tui.cli.output import complain, discard, needs_ascii, note, point_at, write_out
from kappa_tui.cli.streams import replace_closed_streams
from kappa_tui.engine.basics.errors import DigitLimitError, KappaError, NoRuleError, TooLargeError
from kappa_tui.options.arguments import NotACommandError, OptionParser, add_shared_options
from kappa_tui.options.choosing import adopt_modulus
from kappa_tui.reading.grammar.tree import ReadError
from kappa_tui.writing.formats.charset import ascii_only

COMMANDS = (
    "term",
    "table",
    "steps",
    "compare",
    "formulas",
    "prove",
    "find",
    "limit",
    "roots",
    "family",
    "paper",
    "guess",
    "period",
    "presets",
    "tour",
    "completion",
)
"""The names of the commands. Each is a module in `commands`."""

_ABOUT = """\
Explore a(n) = a(n-1) + a(n-N) and other rules by Bengt Månsson's κ method.
With no command, this opens the app: on a preset's name, terms or a definition,
if one is given. There, ? opens the manual. Each command has its own --help."""
_EXAMPLES = """\
kappa-tui
kappa-tui pell
kappa-tui 1,3,7,17,41,99
kappa-tui -N 5 -n 10^100
kappa-tui term 40 -N 2
kappa-tui table 0 20 --alpha 1,1,1,1
kappa-tui prove 'F(n) <= phi^(n-1)'
kappa-tui tour"""
_WAY_OUT = "Use --summary for its length and ends, or --mod M for a residue"


def _parser_of_the_app() -> OptionParser:
    """Return a parser with the options that open the app, and no commands."""
    parser = OptionParser(prog="kappa-tui", description=_ABOUT, examples=_EXAMPLES)
    parser.add_argument("--version", action="version", version=f"kappa-tui {__version__}")
    explore.configure(parser)
    add_shared_options(parser, top=True)
    parser.set_defaults(run=explore.run, notes=[])
    return parser


def build_parser(wanted: Collection[str] = COMMANDS) -> OptionParser:
    """Return the parser of the whole command line.

    Only the `wanted` commands are imported and get their options, which saves the app a tenth of
    its start. The others are there by name alone.
    """
    parser = _parser_of_the_app()
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", dest="command")
    for name in COMMANDS:
        if name not in wanted:
            commands.add_parser(name, examples="")
            continue
        module = import_module(f"kappa_tui.cli.commands.{name}")
        command = commands.add_parser(
            name, help=module.ABOUT, description=module.ABOUT, examples=module.EXAMPLES
        )
        module.configure(command)
        add_shared_options(command, top=False)
        command.set_defaults(run=module.run)
    return parser


def _parse(words: list[str]) -> Namespace:
    """Parse the arguments as a command or, if they name none, as a sequence to open the app on."""
    wants_help = "-h" in words or "--help" in words
    try:
        options: Namespace = build_parser(COMMANDS if wants_help else words).parse_args(words)
    except NotACommandError as error:
        return _parse_subject(words, error.word)
    return options


def _parse_subject(words: list[str], first: str) -> Namespace:
    """Parse arguments that have a sequence, which starts with the word `first`, for a command."""
    from kappa_tui.options.subjects import adopt_subject, check_first_word, refuse_late_command

    following = takewhile(lambda word: not word.startswith("--"), words[words.index(first) :])
    check_first_word(first, " ".join(following), COMMANDS)
    parser = _parser_of_the_app()
    parser.add_argument("text", metavar="TEXT", nargs="+")
    options: Namespace = parser.parse_args(words)
    refuse_late_command(options.text, COMMANDS)
    adopt_subject(options, " ".join(options.text), options.notes.append)
    return options


def _wants_ascii(words: list[str]) -> bool:
    """Tell whether to print ASCII alone. The parser's own help and errors need to know that."""
    choices = [word for word in words if word in ("--ascii", "--no-ascii")]
    return choices[-1] == "--ascii" if choices else needs_ascii()


def dispatch(arguments: Sequence[str] | None) -> int:
    """Run the command that `arguments` name, and return the exit status.

    A request that cannot be answered has status 2, and terms that fit no rule have status 1.
    """
    replace_closed_streams()
    if "_ARGCOMPLETE" in os.environ:
        import argcomplete

        argcomplete.autocomplete(build_parser())
    words = list(sys.argv[1:] if arguments is None else arguments)
    with ascii_only(_wants_ascii(words)):
        try:
            try:
                options = _parse(words)
            finally:
                write_out("")  # The help, which argparse leaves in the buffer.
            adopt_modulus(options, note)
            return int(options.run(options) or 0)
        except TooLargeError as error:
            raise_it = (
                "; --max-digits raises the limit" if isinstance(error, DigitLimitError) else ""
            )
            complain(f"{error}. {_WAY_OUT}{raise_it}.")
            return 2
        except KappaError as error:
            complain(str(error))
            if isinstance(error, ReadError) and error.text:
                point_at(error)
            return 1 if isinstance(error, NoRuleError) else 2
        except UnicodeEncodeError as error:
            lacking = ascii(error.object[error.start])
            encoding = sys.stdout.encoding if error.encoding == "charmap" else error.encoding
            complain(f"{lacking} cannot be written in {encoding}. Try --ascii.")
            return 2
        except BrokenPipeError:
            discard(sys.stdout)  # The reader, such as `head`, has all that it wants.
            return 0
