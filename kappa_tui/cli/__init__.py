"""The command line. Importing this costs nothing, because every worker process does so."""

from collections.abc import Sequence


def main(arguments: Sequence[str] | None = None) -> int:
    try:
        from kappa_tui.cli.dispatch import dispatch

        return dispatch(arguments)
    except KeyboardInterrupt:
        return 130
