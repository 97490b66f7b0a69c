"""Results as the text of a file or a terminal."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from kappa_tui.writing.formats.lines import Line, Role


@dataclass(frozen=True)
class Page:
    """The width and the colours of the file or the terminal that a command writes to.

    The default width is fixed, so that a file is the same whatever terminal it was made from.
    """

    width: int = 88
    colours: Mapping[Role, str] = field(default_factory=dict)
    """For each role that has a colour, its escape codes with "{}" in place of the text."""

    def text(self, lines: Iterable[Line]) -> str:
        """Write lines in the page's colours, each with a newline after it."""
        return "".join(
            "".join(self.colours.get(role, "{}").format(text) for text, role in line).rstrip(" ")
            + "\n"
            for line in lines
        )


def json_text(document: object) -> str:
    """Write a JSON document, indented and with a final newline."""
    return json.dumps(document, indent=2) + "\n"
