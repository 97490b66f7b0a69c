"""Giving the terminal back to the shell, and taking it again: Ctrl+Z, `fg`, `bg` and SIGSTOP."""

import asyncio
import os
import signal
import sys
from contextlib import suppress
from typing import Any

from textual.app import App
from textual.drivers.linux_driver import LinuxDriver

_WAIT_SECONDS = 0.1


class SuspendingDriver(LinuxDriver):
    """Textual's own handlers start afresh on any SIGCONT, and so save raw mode as the usual one."""

    def __init__(self, app: App[Any], **settings: Any) -> None:
        super().__init__(app, **settings)
        # Textual draws on standard error, which may be a log. Standard output is the terminal.
        sys.__stdout__.reconfigure(errors="replace")  # type: ignore[union-attr]
        self._file = sys.__stdout__
        self._usual: list[Any] | None = None
        self._wanted = self._holding = self._stale = False
        self._retry: asyncio.TimerHandle | None = None
        self._loop.add_signal_handler(signal.SIGTSTP, self.suspend, os.getpid())
        self._loop.add_signal_handler(signal.SIGCONT, self._continue)

    @property
    def in_foreground(self) -> bool:
        with suppress(OSError):  # A terminal that does not control this process has no background.
            return os.tcgetpgrp(self.fileno) == os.getpgrp()
        return True

    def suspend(self, pid: int = 0) -> None:
        """Stop the whole job, as the terminal would: the workers, and any script that ran the app.

        Where no shell could continue it, as under `ssh -t`, the system ignores the signal.
        """
        self._release()
        handler = signal.signal(signal.SIGTSTP, signal.SIG_DFL)
        os.kill(pid, signal.SIGTSTP)
        signal.signal(signal.SIGTSTP, handler)
        self._take_soon()

    def _continue(self) -> None:
        self._release()  # After SIGSTOP, the shell has changed the modes and drawn on the screen.
        self._take()

    def _take_soon(self) -> None:
        if self._retry is not None:
            self._retry.cancel()
        self._retry = self._loop.call_later(_WAIT_SECONDS, self._take)

    def _take(self) -> None:
        if self._holding or not self._wanted:
            return
        if not self.in_foreground:
            self._take_soon()  # A shell sends no signal as it brings a running job forward.
            return
        self._holding = True
        super().start_application_mode()  # type: ignore[no-untyped-call]
        if self._stale:
            self._app.call_later(self._app.refresh, layout=True)
        self._usual = self._usual or self.attrs_before

    def _release(self) -> None:
        if self._holding:
            # From the background, the modes are the shell's, and touching them stops the process.
            self.attrs_before = self._usual if self.in_foreground else None
            handler = signal.signal(signal.SIGTTOU, signal.SIG_IGN)
            super().stop_application_mode()
            super().close()
            signal.signal(signal.SIGTTOU, handler)
            self._holding = False

    def start_application_mode(self) -> None:
        self._wanted = True
        self._take()
        self._stale = True  # From now on, taking the terminal means drawing it again.

    def stop_application_mode(self) -> None:
        self._wanted = False
        self._release()

    def disable_input(self) -> None:
        if self._holding:
            super().disable_input()

    def write(self, data: str) -> None:
        if self._holding:
            super().write(data)

    def close(self) -> None:
        self.stop_application_mode()
