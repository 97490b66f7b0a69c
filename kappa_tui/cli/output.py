"""Where a command's results go: standard output, or a file."""

import json
import os
import shutil
import sys
from argparse import Namespace
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

from kappa_tui.engine.errors import KappaError
from kappa_tui.jobs.files import replacing
from kappa_tui.notation.lines import Line, Role

_COLOURS = {
    Role.A: "bold yellow",
    Role.KAPPA: "cyan",
    Role.D: "magenta",
    Role.DELTA: "green",
    Role.NOTE: "dim",
    Role.MARK: "reverse",
    Role.HEADING: "bold",
    Role.GOOD: "green",
    Role.BAD: "bold red",
}


def on_terminal(options: Namespace) -> bool:
    return options.output is None and sys.stdout.isatty()


def page_width(options: Namespace) -> int:
    """Return the width to write to: the terminal's, or a fixed one, so that files repeat."""
    return min(max(shutil.get_terminal_size().columns, 60), 100) if on_terminal(options) else 88


@contextmanager
def destination(options: Namespace) -> Iterator[Callable[[str], object]]:
    if options.output is not None:
        with replacing(options.output) as stream:
            yield stream.write
    else:
        yield _write_out


def _write_out(text: str) -> None:
    try:
        sys.stdout.write(text)
        sys.stdout.flush()
    except BrokenPipeError:
        raise
    except OSError as error:
        discard_output()
        raise KappaError(f"cannot write the output: {error.strerror}") from None


def discard_output() -> None:
    """Give up on standard output. Python would otherwise fail again as it flushes on exit."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def json_text(document: object) -> str:
    return json.dumps(document, indent=2) + "\n"


def lines_text(lines: Iterable[Line], *, colour: bool) -> str:
    if not colour or "NO_COLOR" in os.environ or os.environ.get("TERM") == "dumb":
        return "".join(str(line).rstrip() + "\n" for line in lines)
    from rich.style import Style

    styles = {role: Style.parse(_COLOURS.get(role, "none")) for role in Role}
    return "".join(
        "".join(styles[role].render(text) for text, role in line) + "\n" for line in lines
    )
