"""Copying through the terminal (OSC 52), which works over SSH but never says whether it did."""

from typing import Any

from textual.app import App

from kappa_tui.ui.widgets.notices import tell

MAX_CHARACTERS = 3_000
"""About 4 kB once encoded. Terminals silently drop more than some limit, often a few kB."""


def copy_text(app: App[Any], text: str, what: str) -> None:
    if len(text) > MAX_CHARACTERS:
        tell(
            app,
            f"{what} has {len(text):,} characters, too many for a terminal's clipboard",
            "warning",
        )
        return
    app.copy_to_clipboard(text)
    tell(
        app,
        f"sent {what} to the clipboard: {len(text):,} characters. Some terminals ignore this.",
    )
