"""Files that are written whole or not at all."""

import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TextIO

from kappa_tui.engine.errors import KappaError


@contextmanager
def replacing(name: str | Path) -> Iterator[TextIO]:
    """Open a draft beside `name`, which takes its place only if the block ends without error."""
    try:
        path = Path(name).expanduser()
        if path.exists() and not path.is_file():  # A device or a pipe cannot be replaced.
            with path.open("w", encoding="utf-8", newline="") as stream:
                yield stream
        else:
            with _draft(Path(os.path.realpath(path))) as stream:
                yield stream
    except BrokenPipeError:
        raise
    except OSError as error:
        raise KappaError(f"cannot write {name}: {error.strerror or error}") from None


@contextmanager
def _draft(path: Path) -> Iterator[TextIO]:
    draft = path.with_name(f".{path.name[:60]}.{secrets.token_hex(4)}.part")
    try:
        with draft.open("x", encoding="utf-8", newline="") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        with suppress(FileNotFoundError):
            shutil.copymode(path, draft)
        draft.replace(path)
    finally:
        with suppress(OSError):
            draft.unlink()
