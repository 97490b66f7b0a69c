"""The sequence, n and view that `--resume` returns to."""

from dataclasses import dataclass
from pathlib import Path

from kappa_tui.engine.sequences.definitions import Definition
from kappa_tui.reading.text import printable
from kappa_tui.storage import records
from kappa_tui.storage.folders import NoHomeError, stored_path

VERSION = 2


@dataclass(frozen=True)
class LastScreen:
    definition: Definition
    n: int
    modulus: int | None
    view: str
    columns: tuple[str, ...] = ()


def path() -> Path:
    return stored_path("state", "resume.json")


def _decode(record: records.Record) -> LastScreen:
    if not isinstance(texts := record.get("columns", []), list):
        raise TypeError
    columns = tuple(printable(text + "") for text in texts)
    return LastScreen(*records.screen_from(record), str(record["view"]), columns)


def load() -> LastScreen | None:
    try:
        return records.read(path(), VERSION, _decode)
    except NoHomeError:
        return None


def save(screen: LastScreen) -> None:
    load()  # This raises for a file that must be kept.
    record = records.screen_record(screen.definition, screen.n, screen.modulus)
    record |= {"columns": screen.columns} if screen.columns else {}
    records.write(path(), {"version": VERSION, **record, "view": screen.view})
