"""The lines that were entered in the ask line, so that they can be recalled in a later run."""

from pathlib import Path

from kappa_tui.storage import records
from kappa_tui.storage.folders import NoHomeError, stored_path

VERSION = 1
"""The format that is written."""
KEPT = 200
"""How many lines are kept."""


def path() -> Path:
    """Return where the lines are stored."""
    return stored_path("state", "history.json")


def load() -> list[str]:
    """Return the stored lines, the newest last. Raise if their file cannot be used."""
    try:
        lines = records.read(path(), VERSION, lambda record: records.texts_from(record["lines"]))
    except NoHomeError:
        return []
    return list(lines or ())


def with_line(lines: list[str], line: str) -> list[str]:
    """Return the newest lines, with `line` as the last of them and nowhere else."""
    return [*(each for each in lines if each != line), line][-KEPT:]


def add(line: str) -> None:
    """Store one more line, unless the file there is damaged or from a newer release."""
    records.write(path(), {"version": VERSION, "lines": with_line(load(), line)})
