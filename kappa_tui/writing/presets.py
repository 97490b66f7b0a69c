"""Presets as rows of a list, and as JSON."""

from collections.abc import Sequence

from kappa_tui.engine.sequences.presets import PRESETS, Preset
from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.notation.tree import Formula
from kappa_tui.reading.lists import list_text
from kappa_tui.storage.records import screen_record
from kappa_tui.writing.definitions import own_rule_line
from kappa_tui.writing.formats.lines import Line, Role
from kappa_tui.writing.formats.numbers import index_text

_MOST_VALUES = 9


def preset_line(preset: Preset, stated: Formula | None, width: int) -> Line:
    """Write a preset's name, its source and its rule, and its initial values if they fit.

    `stated` is the rule as the user gave it, or None if that is just the recurrence's own.
    """
    name = Line((preset.name, Role.HEADING))
    source = "saved"
    if preset in PRESETS:
        name = Line(name.left(12), preset.title)
        source = preset.oeis or ""
    start = Line(name.left(33), " ", (source.ljust(9), Role.NOTE))
    room, definition = max(width - len(start), 12), preset.definition
    remarks = "" if preset.modulus is None else f"  mod {index_text(preset.modulus)}"
    line = Line(start, own_rule_line(definition, stated, room - len(remarks)))
    if 0 < len(definition.alpha) <= _MOST_VALUES:
        values = f"  from {list_text(definition.alpha, ',')}"
        if len(line) + len(values) + len(remarks) <= width:
            remarks = values + remarks
    return Line(line, (remarks, Role.NOTE))


def preset_json(preset: Preset, whole_text: str) -> dict[str, object]:
    """Return one preset's entry in `presets --format json`, given its definition as one text."""
    named = {"name": preset.name, "title": preset.title, "oeis": preset.oeis}
    record = screen_record(preset.definition, preset.n, preset.modulus)
    record.pop("given", None)
    return {
        **named,
        **record,
        "saved": preset not in PRESETS,
        "definition": whole_text,
    }


def name_of(sequence: Recurrence, saved: Sequence[Preset]) -> str | None:
    """Name a known sequence, preferring the user's name to the OEIS's, and that to the paper's."""
    known = [*saved, *sorted(PRESETS, key=lambda preset: preset.oeis is None)]
    return next((preset.label for preset in known if preset.recurrence == sequence), None)
