"""The user's own presets. A lock keeps two copies of the app from losing each other's changes."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.sequences.definitions import Definition
from kappa_tui.engine.sequences.presets import PRESETS, Preset, folded, preset_named
from kappa_tui.reading.text import printable, quoted
from kappa_tui.storage import records
from kappa_tui.storage.files import failing_clearly, locked
from kappa_tui.storage.folders import NoHomeError, stored_path

VERSION = 2
"""The format that is written. Earlier ones are still read."""
_LONGEST_NAME = 40


class NameTakenError(KappaError):
    """Saving would replace another of the user's presets."""


def path() -> Path:
    """Return where the saved presets are stored."""
    return stored_path("data", "presets.json")


def _decode(record: records.Record) -> list[Preset]:
    """Return the presets in the record of the whole file."""
    if not isinstance(record["presets"], list):
        raise TypeError
    return list(map(_preset_from, record["presets"]))


def _preset_from(entry: records.Record) -> Preset:
    """Return the preset in one entry, which is the record of a screen with a `name`."""
    name = records.text_from(entry["name"])
    definition, n, modulus = records.screen_from(entry)
    return Preset(name, name, definition, n, modulus=modulus)


def load() -> list[Preset]:
    """Return the saved presets. Raise if their file is there but cannot be used."""
    try:
        return records.read(path(), VERSION, _decode) or []
    except NoHomeError:
        return []


def find(name: str) -> Preset:
    """Return the saved or built-in preset that is called `name`.

    Saved ones come first, so that a preset which a new release adds cannot hide one of them.
    """
    try:
        return preset_named(name, [*load(), *PRESETS])
    except KappaError:
        if any(preset.is_called(name) for preset in PRESETS):  # The file is at fault, not the name.
            return preset_named(name)
        raise


@contextmanager
def _changing() -> Iterator[list[records.Record]]:
    """Lock the file, yield its list of entries to be changed in place, and write it back.

    Fields that this release does not know are kept.
    """
    with failing_clearly(path()):
        path().parent.mkdir(parents=True, exist_ok=True)
    with locked(path(), Path(f"{path()}.lock")):
        load()  # This raises for a file that must be kept.
        record = records.read(path(), VERSION, dict) or {"version": VERSION, "presets": []}
        yield record["presets"]
        records.write(path(), {**record, "version": VERSION})


def _without(entries: list[records.Record], name: str) -> list[records.Record]:
    """Return the entries that are not called `name`, in any letter case."""
    return [entry for entry in entries if folded(printable(entry["name"])) != folded(name)]


def save(
    name: str, definition: Definition, n: int, modulus: int | None = None, *, replace: bool = False
) -> None:
    """Save a preset. Without `replace`, raise NameTakenError if a saved one has that name."""
    name = name.strip()
    if not (folded(name) and name.isprintable() and len(name) <= _LONGEST_NAME):
        raise KappaError(f"a name has 1 to {_LONGEST_NAME} printable characters")
    if any(preset.is_called(name) for preset in PRESETS):
        raise KappaError(f"{quoted(name)} is the name of a built-in preset")
    with _changing() as entries:
        others = _without(entries, name)
        if len(others) < len(entries) and not replace:
            raise NameTakenError(f"a preset {quoted(name)} is already saved")
        entries[:] = [*others, {"name": name, **records.screen_record(definition, n, modulus)}]


def delete(name: str) -> None:
    """Delete the saved preset `name`. Raise if there is none."""
    with _changing() as entries:
        others = _without(entries, name)
        if len(others) == len(entries):
            raise KappaError(f"no preset {quoted(name)} is saved")
        entries[:] = others
