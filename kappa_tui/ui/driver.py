"""Textual's terminal driver, made to cope with what remote terminals do."""

import codecs
import os
import re
import select
import signal
from contextlib import suppress

from rich.cells import cell_len
from textual._xterm_parser import XTermParser
from textual.drivers.linux_driver import LinuxDriver
from textual.events import Key
from textual.message import Message

_LOOK_ALIKES = {
    "-": "─━┈┄╌═▔▁▂▀−–—",
    "|": "│┃║▏▎▕▊▋▌▍▐",
    "#": "█▉▇▆▅▄▃▓▒",
    "*": "•●▪‣⭑◦",
    ">": "▶►🔎",
    ".": "…·",
}


class _AsciiCells(dict[int, str]):
    """Maps each character to ASCII of the same width, so that nothing on the screen moves."""

    def __missing__(self, code: int) -> str:
        character = chr(code)
        if not character.isascii():
            fallback = "+" if "─" <= character <= "╿" else "?"
            alike = next(
                (plain for plain, group in _LOOK_ALIKES.items() if character in group), fallback
            )
            character = alike.ljust(cell_len(character))[: cell_len(character)]
        self[code] = character
        return character


class RemoteDriver(LinuxDriver):
    def run_input_thread(self) -> None:
        """Read keys. Unlike Textual's loop, skip bytes that are not UTF-8, and stop at the end."""
        parser = XTermParser(self._debug)
        decoder = codecs.getincrementaldecoder("utf-8")("ignore")
        while not self.exit_event.is_set():
            if select.select([self.fileno], [], [], 0.05)[0]:
                data = b""
                with suppress(OSError):
                    data = os.read(self.fileno, 4096)
                if not data:
                    os.kill(os.getpid(), signal.SIGHUP)
                    return
                if text := decoder.decode(data):
                    for event in parser.feed(text):
                        self.process_message(event)
            for event in parser.tick():
                self.process_message(event)

    def process_message(self, message: Message) -> None:
        """A slow link joins escape to the key after it, which then reads as alt. Part them again."""
        if isinstance(message, Key) and re.fullmatch(r"alt\+(shift\+)?\w", message.key):
            letter = message.key[-1].upper() if "shift" in message.key else message.key[-1]
            super().process_message(Key("escape", "\x1b"))
            message = Key(letter, letter)
        super().process_message(message)


class AsciiDriver(RemoteDriver):
    """Notation spells itself in ASCII. This catches the rest: borders, scroll bars and plots."""

    _cells = _AsciiCells()

    def write(self, data: str) -> None:
        super().write(data if data.isascii() else data.translate(self._cells))
