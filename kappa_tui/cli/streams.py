"""Stand-ins for standard streams that were closed when the program started.

Python leaves those as None, and the next file or pipe to be opened would take their number.
"""

import io
import os
import sys
from typing import Any

from kappa_tui.engine.basics.errors import KappaError


class _ClosedInput(io.RawIOBase):
    def readable(self) -> bool:
        return True

    def readinto(self, _buffer: Any) -> int:
        raise KappaError("standard input is closed")


def replace_closed_streams() -> None:
    """Input and output still fail when they are used. Only messages are dropped."""
    streams = (("stdin", os.O_WRONLY), ("stdout", os.O_RDONLY), ("stderr", os.O_WRONLY))
    for name, access in streams:
        if getattr(sys, name) is None:
            descriptor = os.open(os.devnull, access)  # The lowest free number is the stream's own.
            os.set_inheritable(descriptor, True)
            raw = _ClosedInput() if name == "stdin" else io.FileIO(descriptor, "w", closefd=False)
            buffer = io.BufferedReader(raw) if name == "stdin" else io.BufferedWriter(raw)
            stream = io.TextIOWrapper(buffer, "utf-8", "backslashreplace")
            setattr(sys, name, stream)
            setattr(sys, f"__{name}__", stream)
