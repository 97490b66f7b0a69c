"""The sequence, n and view that `--resume` returns to."""

from dataclasses import dataclass
from pathlib import Path

from kappa_tui.engine.sequences.definitions import Definition
from kappa_tui.storage import records
from kappa_tui.storage.folders import NoHomeError, stored_path

VERSION = 2
"""The format that is written. Earlier ones are still read."""


@dataclass(frozen=True)
class LastScreen:
    """What the app was showing. `view` names a panel, and the texts are the user's own."""

    definition: Definition
    n: int
    modulus: int | None
    view: str
    columns: tuple[str, ...] = ()
    claims: tuple[str, ...] = ()
    plain: bool = False
    """Whether it was the plain view."""


def path() -> Path:
    """Return where the last screen is stored."""
    return stored_path("state", "resume.json")


def _decode(record: records.Record) -> LastScreen:
    """Return the screen in a record of any version. Columns, claims and `plain` may be absent."""
    columns = records.texts_from(record.get("columns", []))
    claims = records.texts_from(record.get("claims", []))
    plain = record.get("plain") is True
    return LastScreen(*records.screen_from(record), str(record["view"]), columns, claims, plain)


def load() -> LastScreen | None:
    """Return the stored screen, or None if there is none. Raise if its file cannot be used."""
    try:
        return records.read(path(), VERSION, _decode)
    except NoHomeError:
        return None


def save(screen: LastScreen) -> None:
    """Store `screen`, unless the file there is damaged or from a newer release."""
    load()  # This raises for a file that must be kept.
    record = records.screen_record(screen.definition, screen.n, screen.modulus)
    if screen.columns:
        record["columns"] = screen.columns
    if screen.claims:
        record["claims"] = screen.claims
    if screen.plain:
        record["plain"] = True
    records.write(path(), {"version": VERSION, **record, "view": screen.view})
