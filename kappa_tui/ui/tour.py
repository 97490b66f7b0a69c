"""The walk through the paper. Its beats are data, in tour.toml."""

import tomllib
from collections.abc import Sequence
from dataclasses import dataclass
from importlib.resources import files
from typing import Any

from kappa_tui.engine.sequences.definitions import defined
from kappa_tui.engine.sequences.presets import DEFAULT, preset_named
from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.reading.expressions import parse_index
from kappa_tui.ui.state import Plot, Setup, State, View
from kappa_tui.ui.widgets.painter import Painter
from kappa_tui.writing.formats.lines import Line, Role, annotated, paragraph


@dataclass(frozen=True)
class Beat:
    title: str
    caption: str
    state: State
    setup: Setup


def _beat(entry: dict[str, Any]) -> Beat:
    preset = preset_named(entry["preset"]) if "preset" in entry else DEFAULT
    sequence = Recurrence.lagged(range(entry["N"])) if "N" in entry else preset.recurrence
    state = State(defined(sequence), parse_index(str(entry.get("n", preset.n))))
    view, plot = View(entry.get("view", "table")), Plot(entry.get("plot", "growth"))
    return Beat(
        entry["title"], entry["caption"], state, Setup(view, entry.get("step", 1), plot=plot)
    )


def beats() -> list[Beat]:
    text = (files("kappa_tui.ui") / "tour.toml").read_text(encoding="utf-8")
    return [_beat(entry) for entry in tomllib.loads(text)["beat"]]


class Tour(Painter):
    """The caption, and the place in the tour, which is kept while the presenter steps off."""

    SHADED = True

    def __init__(self) -> None:
        super().__init__()
        self.beats: list[Beat] = []
        self.index = 0
        self.active = False

    def go(self, change: int) -> Beat:
        self.beats = self.beats or beats()
        self.index = min(max(self.index + change, 0), len(self.beats) - 1)
        self.active = self.display = True
        self.redraw()
        return self.beats[self.index]

    def step_off(self) -> None:
        self.active = self.display = False

    def lines(self, width: int, height: int) -> Sequence[Line]:
        if not self.active:
            return []
        beat = self.beats[self.index]
        place = Line((f"{self.index + 1} of {len(self.beats)}", Role.NOTE))
        title = annotated([Line((beat.title, Role.LINK))], place, width)
        return [*title, *paragraph(beat.caption, width, Role.HEADING)]
