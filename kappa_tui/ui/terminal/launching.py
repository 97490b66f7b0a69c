"""Running the app: in a terminal, or unseen, for a picture of its screen."""

import errno
import sys
from contextlib import suppress

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.storage.files import replacing
from kappa_tui.ui.app import KappaApp
from kappa_tui.ui.terminal.signals import leave_on_signals
from kappa_tui.ui.widgets.panel import Panel

PICTURE_SIZE = (140, 42)
"""The columns and rows of a saved picture."""

_TERMINAL_GONE = (errno.EIO, errno.ENXIO, errno.EBADF, errno.EPIPE)
"""The errors of reading from, or writing to, a terminal that has been closed."""
_HANG_UP_STATUS = 129
"""The exit status after SIGHUP, which is 128 plus the number of that signal."""
_SETTLING_SECONDS = 0.2
"""Time for the panels to ask for their results at the start, and to draw them at the end."""
_POLLING_SECONDS = 0.1


def run_in_terminal(app: KappaApp) -> int:
    """Run the app, and return the exit status.

    However it ends, its sequence, n and view are stored for `--resume`. If they cannot be, the
    command line that returns to them is printed.
    """
    autosaver = app.start_autosaving()

    def ask_to_exit(status: int) -> None:
        """Pass the request to the app's own thread, since a signal is handled on another."""
        app.call_later(app.exit, return_code=status)

    leave_on_signals(save=autosaver.save, leave=ask_to_exit)
    try:
        app.run()
    except OSError as error:
        if error.errno not in _TERMINAL_GONE:
            raise KappaError(f"the app had to stop: {error}") from None
        return app.return_code or _HANG_UP_STATUS
    finally:
        autosaver.save()
        if autosaver.failed:
            with suppress(OSError):  # Standard error may have gone with the terminal.
                print(
                    f"That screen could not be saved. To return to it:\n{autosaver.command}",
                    file=sys.stderr,
                )
    return app.return_code or 0


def save_picture(app: KappaApp, name: str) -> None:
    """Run the app unseen until its panels have finished, and write an SVG picture to `name`.

    As with any command, the wait has no time limit. A panel refuses work that is too large, and it
    has then finished too.
    """
    # Imported here, so that an ordinary start loads neither the pilot nor the plotting library.
    from textual.pilot import Pilot

    from kappa_tui.ui.widgets.chart import Chart

    picture: str | None = None

    def is_working() -> bool:
        panels, charts = app.explorer.query(Panel), app.explorer.query(Chart)
        return any(panel.busy for panel in panels) or any(chart.is_loading for chart in charts)

    async def take(pilot: Pilot[object]) -> None:
        nonlocal picture
        await pilot.pause(_SETTLING_SECONDS)
        while is_working():
            await pilot.pause(_POLLING_SECONDS)
        await pilot.pause(_SETTLING_SECONDS)
        picture = app.export_screenshot()
        app.exit()

    with replacing(name) as stream:  # Opened first, so that a bad name is refused before the work.
        app.run(headless=True, size=PICTURE_SIZE, auto_pilot=take)
        if picture is None:
            raise KappaError("the app ended before its picture was taken")
        stream.write(picture)
