"""The sequence, n and view that `--resume` returns to."""

from dataclasses import dataclass
from pathlib import Path

from gmpy2 import mpz

from kappa_tui.engine.questions.kinds import check_start
from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.engine.sequences.residues import check_modulus
from kappa_tui.storage import records
from kappa_tui.storage.folders import NoHomeError, stored_path

VERSION = 1


@dataclass(frozen=True)
class LastScreen:
    sequence: Recurrence
    n: int
    modulus: int | None
    view: str


def path() -> Path:
    return stored_path("state", "resume.json")


def _decode(record: records.Record) -> LastScreen:
    sequence, n = records.sequence_from(record)
    modulus = None if record["mod"] is None else records.whole_from(record["mod"])
    if modulus is not None:
        check_modulus(modulus)
    check_start(sequence, modulus)
    return LastScreen(sequence, n, modulus, str(record["view"]))


def load() -> LastScreen | None:
    try:
        return records.read(path(), VERSION, _decode)
    except NoHomeError:
        return None


def save(screen: LastScreen) -> None:
    load()  # This raises for a file that must be kept.
    modulus = None if screen.modulus is None else str(mpz(screen.modulus))
    sequence = records.sequence_record(screen.sequence, screen.n)
    records.write(path(), {"version": VERSION, **sequence, "mod": modulus, "view": screen.view})
