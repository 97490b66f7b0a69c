"""Checks that an installed command opens the app, with its styles and its manual."""

import os
import sys
import tempfile

from tests.terminal import CTRL_C, Terminal

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as elsewhere:
        os.chdir(elsewhere)
        with Terminal(
            [sys.argv[1]], 140, 42, HOME=elsewhere, XDG_CONFIG_HOME=elsewhere
        ) as terminal:
            terminal.expect(lambda text: "╭─ Table" in text and text.count("✓ agrees") == 3)
            terminal.send("?")
            terminal.expect("Using the app")
            terminal.send(CTRL_C)
            assert terminal.exit_status() == 0
