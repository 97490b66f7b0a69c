"""Presets as rows of a list, and as JSON."""

from collections.abc import Sequence

from kappa_tui.engine.sequences.presets import PRESETS, Preset
from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.reading.lists import list_text
from kappa_tui.storage.records import sequence_record
from kappa_tui.writing.formats.lines import Line, Role
from kappa_tui.writing.rules import rule_line


def preset_line(preset: Preset, width: int) -> Line:
    saved = preset not in PRESETS
    name = (
        Line((preset.name, Role.HEADING))
        if saved
        else Line(Line((preset.name, Role.HEADING)).left(12), preset.title)
    )
    start = Line(name.left(33), " ", (f"{'saved' if saved else preset.oeis or '':<9}", Role.NOTE))
    line = Line(start, rule_line(preset.recurrence, max(width - len(start), 12)))
    alpha = Line(line, (f"  from {list_text(preset.recurrence.alpha[:9], ',')}", Role.NOTE))
    return alpha if len(alpha) <= width and preset.recurrence.order <= 9 else line


def preset_json(preset: Preset) -> dict[str, object]:
    named = {"name": preset.name, "title": preset.title, "oeis": preset.oeis}
    return {**named, **sequence_record(preset.recurrence, preset.n), "saved": preset not in PRESETS}


def name_of(sequence: Recurrence, saved: Sequence[Preset]) -> str | None:
    """Name a known sequence, preferring the user's name to the OEIS's, and that to the paper's."""
    known = [*saved, *sorted(PRESETS, key=lambda preset: preset.oeis is None)]
    return next((preset.label for preset in known if preset.recurrence == sequence), None)
