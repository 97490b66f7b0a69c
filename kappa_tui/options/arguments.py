"""The parser of command lines, built on argparse, and the options that several commands share."""

import argparse
import re
import sys
import textwrap
from collections.abc import Callable
from contextlib import suppress
from contextvars import ContextVar
from typing import Any, NoReturn, TypeVar

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.basics.limits import MAX_DIGITS, MAX_PLACES
from kappa_tui.engine.sequences.presets import PRESETS, Preset
from kappa_tui.reading.expressions import (
    parse_count,
    parse_index,
    parse_modulus,
    parse_number,
    parse_order,
)
from kappa_tui.writing.formats.charset import in_output_charset

ValueT = TypeVar("ValueT")

_NEGATIVE = re.compile(r"-([\d.(]|[a-z][-+*/^(\[_ ])")
"""The start of a value with a minus sign, such as -5 or -a(n), which is not an option."""
_modular: ContextVar[bool] = ContextVar("modular", default=False)
"""Whether N and indices are being parsed under the higher limits that a modulus allows."""


def is_modular(options: argparse.Namespace) -> bool:
    """Tell whether the higher limits apply, which are for terms and tables with a modulus."""
    modulus = options.modulus or (options.preset and options.preset.modulus)
    return bool(modulus) and getattr(options, "command", None) in ("term", "table")


class NotACommandError(Exception):
    """The first word of the arguments that is no option is not a command either."""

    def __init__(self, word: str) -> None:
        self.word = word


class OptionParser(argparse.ArgumentParser):
    """A parser with examples, one-line errors, and negative values that need no `=` or `--`."""

    def __init__(self, examples: str, **settings: Any) -> None:
        super().__init__(
            epilog="examples:\n" + textwrap.indent(examples, "  "),
            formatter_class=argparse.RawDescriptionHelpFormatter,
            allow_abbrev=False,
            **settings,
        )

    def parse_args(self, args: Any = None, namespace: Any = None) -> Any:
        """Parse under the usual limits and, if that fails, under those for a modulus.

        `--mod` may come after the numbers whose limits it raises, so which limits apply is known
        only at the end. The second result is accepted only if `is_modular` holds for it.
        """
        try:
            return super().parse_args(args, namespace)
        except KappaError as error:
            refusal = error
        token = _modular.set(True)
        try:
            options = super().parse_args(args, namespace)
        except KappaError:
            if any(word.partition("=")[0] == "--mod" for word in args or ()):
                raise
            raise refusal from None
        finally:
            _modular.reset(token)
        if is_modular(options):
            return options
        if options.modulus:
            raise KappaError(f"{refusal}; with --mod, only term and table go further")
        raise refusal

    def _parse_optional(self, arg_string: str) -> Any:
        return None if _NEGATIVE.match(arg_string) else super()._parse_optional(arg_string)

    def _check_value(self, action: argparse.Action, value: Any) -> None:
        if action.dest == "command" and value not in (action.choices or ()):
            raise NotACommandError(value)
        super()._check_value(action, value)

    def format_help(self) -> str:
        return in_output_charset(super().format_help())

    def error(self, message: str) -> NoReturn:
        """Raise a KappaError where argparse would print the usage and exit."""
        # For a bad argument, argparse calls this method from the `except` block of an
        # ArgumentError, which has the argument's name and the message as separate fields.
        cause = sys.exception()
        if not isinstance(cause, argparse.ArgumentError) or cause.argument_name is None:
            raise KappaError(f"{message}. See {self.prog} --help.")
        if cause.argument_name == "INDEX":  # These messages already speak of an index.
            raise KappaError(cause.message)
        raise KappaError(f"{cause.argument_name}: {cause.message}")


def checked(parse: Callable[[str], ValueT]) -> Callable[[str], ValueT]:
    """Adapt one of our parsers to argparse, so that its own message reaches the user."""

    def convert(text: str) -> ValueT:
        try:
            return parse(text)
        except KappaError as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    return convert


def count(noun: str) -> Callable[[str], int]:
    """Return an argparse type for a positive whole number, which its errors call `noun`."""
    return checked(lambda text: parse_count(text, noun))


index = checked(lambda text: parse_index(text, modular=_modular.get()))
"""The argparse type for an index."""


def add_index(parser: argparse.ArgumentParser) -> None:
    """Add the positional argument INDEX."""
    parser.add_argument("index", metavar="INDEX", type=index, help="such as 16, -5, 1e6 or 2^64-1")


def add_format(parser: argparse.ArgumentParser, *others: str) -> None:
    """Add `--format`, which offers text, as the default, and the `others`."""
    parser.add_argument("--format", choices=["text", *others], default="text", help="default: text")


def _places(text: str) -> int:
    """Read the argument of `--decimal`."""
    places = parse_number(text)
    if places.denominator != 1 or not 0 <= places <= MAX_PLACES:
        raise KappaError(f"a number of places is a whole number from 0 to {MAX_PLACES:,}")
    return int(places)


def add_decimal(parser: argparse.ArgumentParser) -> None:
    """Add `--decimal`, the number of places to round to."""
    meaning = "round values to this many decimal places"
    parser.add_argument("--decimal", metavar="DIGITS", type=checked(_places), help=meaning)


def check_decimal(options: argparse.Namespace, **others: object) -> None:
    """Refuse `--decimal` beside any of the `others` that is set, or beside a modulus."""
    for name, given in {"mod": options.modulus, "summary": options.summary, **others}.items():
        if options.decimal is not None and given:
            raise KappaError(f"--decimal does not go with --{name.replace('_', ' ')}")


def _seconds(text: str) -> float:
    """Read the argument of `--budget`."""
    seconds = parse_number(text)
    if not 0 < seconds <= 10**6:
        raise KappaError("a budget is a positive number of seconds, at most a million")
    return float(seconds)


def add_budget(parser: argparse.ArgumentParser, meaning: str) -> None:
    """Add `--budget`, a time limit in seconds, with `meaning` as its help."""
    parser.add_argument(
        "--budget",
        metavar="SECONDS",
        type=checked(_seconds),
        default=10.0,
        help=f"{meaning} (default: 10)",
    )


def _preset(name: str) -> Preset:
    """Return the saved or built-in preset that `--preset` names."""
    from kappa_tui.storage import saved_presets

    return saved_presets.find(name)


def _preset_names(**_: object) -> list[str]:
    """Return the names and A-numbers of all presets, for completion in a shell."""
    from kappa_tui.storage import saved_presets

    presets = list(PRESETS)
    with suppress(KappaError):
        presets += saved_presets.load()
    return [name for preset in presets for name in (preset.name, preset.oeis) if name]


def add_shared_options(parser: argparse.ArgumentParser, *, top: bool, output: bool = True) -> None:
    """Add the options that choose a sequence and, with `output`, those that direct the output.

    They may stand before or after a command. Only the `top` parser sets defaults, because a
    command's defaults would overwrite what was given before the command.
    """

    def add(*flags: str, default: object = None, **settings: Any) -> Any:
        return group.add_argument(*flags, default=default if top else argparse.SUPPRESS, **settings)

    group = parser.add_argument_group("choosing a sequence (default: N = 3, α = 0,1,2)")
    order = checked(lambda text: parse_order(text, modular=_modular.get()))
    preset = checked(_preset)
    add("-N", dest="order_n", metavar="N", type=order, help="a(n) = a(n-1) + a(n-N)")
    add(
        "--alpha",
        metavar="LIST",
        help="initial values, or @FILE (default: 0,1,...,N-1; 1 for N = 1)",
    )
    add("--coeffs", metavar="LIST", help="A1,...,AN in a(n) = A1 a(n-1) + ..., or @FILE")
    add("--rule", metavar="TEXT", help="a rule, formula, generating function or matrix, or @FILE")
    add(
        "--offset",
        metavar="INDEX",
        type=checked(parse_index),
        help="index of the first initial value",
    )
    multiply = "multiply the terms, with the coefficients as exponents"
    add("--product", action="store_true", default=False, help=multiply)
    names = add("--preset", metavar="NAME", type=preset, help="a name, an A-number, or ex1 to ex6")
    names.completer = _preset_names
    add("--mod", dest="modulus", metavar="M", type=checked(parse_modulus), help="values modulo M")
    if not output:
        return
    group = parser.add_argument_group("output")
    add("-o", dest="output", metavar="FILE", help="write FILE, whole or not at all")
    add("--ascii", action=argparse.BooleanOptionalAction, help="print ASCII alone")
    digits = count("a number of digits")
    longest = "the longest exact value (default: 1e9)"
    add("--max-digits", metavar="COUNT", type=digits, default=MAX_DIGITS, help=longest)


def add_of(parser: argparse.ArgumentParser) -> None:
    """Add `--of`, which asks about an expression in place of a(n)."""
    meaning = "a, kappa, D, or any expression in them, such as 'a(2n) - a(n)^2'"
    parser.add_argument("--of", metavar="EXPRESSION", help=meaning)
