"""Files that are written whole or not at all."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TextIO

from kappa_tui.engine.basics.errors import KappaError


@contextmanager
def failing_clearly(name: str | Path) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        raise KappaError(f"cannot write {name}: {error.strerror or error}") from None


def expanded(name: str | Path) -> Path:
    if "\0" in str(name) or not str(name).strip():
        raise KappaError("a file name is needed")
    return Path(os.path.expanduser(name))


class Draft:
    """An empty file beside `name`, which either takes its place or disappears.

    A worker may fill it: if that worker is killed, the process that made the draft still tidies up.
    """

    def __init__(self, name: str | Path) -> None:
        self.name = name
        self._target = Path(os.path.realpath(expanded(name)))
        self.path = self._target.with_name(f".{self._target.name[:50]}.{os.urandom(4).hex()}.part")
        with failing_clearly(name):
            if str(name).endswith(os.sep) or (self._target.exists() and not self._target.is_file()):
                raise KappaError(f"cannot write {name}: it is not an ordinary file")
            if self._target.exists() and not os.access(self._target, os.W_OK):
                raise KappaError(f"cannot write {name}: it is read-only")
            self.path.touch(exist_ok=False)

    @contextmanager
    def opened(self) -> Iterator[TextIO]:
        with (
            failing_clearly(self.name),
            self.path.open("r+", encoding="utf-8", newline="") as stream,
        ):
            yield stream
            stream.flush()
            os.fsync(stream.fileno())

    def commit(self) -> None:
        with failing_clearly(self.name):
            with suppress(FileNotFoundError):
                shutil.copymode(self._target, self.path)
            self.path.replace(self._target)

    def discard(self) -> None:
        with suppress(OSError):
            self.path.unlink()


@contextmanager
def replacing(name: str | Path) -> Iterator[TextIO]:
    """Open a stream whose text becomes the file `name` only if the block ends without error."""
    path = expanded(name)
    with failing_clearly(name):
        if path.is_char_device() or path.is_fifo():  # These cannot be replaced, only written to.
            with path.open("w", encoding="utf-8", newline="") as stream:
                yield stream
            return
    draft = Draft(name)
    try:
        with draft.opened() as stream:
            yield stream
        draft.commit()
    finally:
        draft.discard()
