"""The steps on a board of a given size: the current one in full, and as many others as fit."""

from collections.abc import Mapping
from dataclasses import dataclass

from kappa_tui.engine.reports.plans import Plan
from kappa_tui.engine.reports.steps import Assembly, Opening, Step
from kappa_tui.writing.formats.lines import Line, Role, columns, joined, paragraph, with_notes
from kappa_tui.writing.steps import reasons
from kappa_tui.writing.steps.derivation import Derivation

AnyStep = Opening | Step | Assembly

_WIDEST_TEXT = 100


def unfolded(
    derivation: Derivation, step: AnyStep, room: int = 99, *, hidden: bool = False
) -> list[Line]:
    """Write one step with as much of its working and its reasons as `room` lines hold."""
    width = derivation.width
    if isinstance(step, Opening):
        return _opening(derivation, step, room, hidden)
    if hidden:
        return with_notes(derivation.question(step), width)
    for derivation.height, slowly in ((4, True), (4, False), (3, False), (2, False), (1, False)):
        lines = with_notes(derivation.full(step, slowly=slowly), width, drop=derivation.height == 1)
        if len(lines) <= room - 2:
            break
    return _with_weights(derivation, step, lines, room) if isinstance(step, Assembly) else lines


def _opening(derivation: Derivation, step: Opening, room: int, hidden: bool) -> list[Line]:
    width = derivation.width
    equations = reasons.opening_equations(derivation.plan, width, slowly=room > 22)
    lines = with_notes(equations, width, drop=True)
    lines += [Line()] * (room - len(lines) > 6)
    if not step.rows or hidden or (count := min(room - len(lines) - 1, 5)) < 2:
        return lines[: len(lines) - (not len(lines[-1]))]
    grid = reasons.opening_grid(derivation, step, count)
    table = columns([row[:-1] for row in grid.rows], grid.alignment[:-1], 3)
    if max(map(len, table)) > width:
        return lines
    return lines + with_notes(
        [(line, row[-1]) for line, row in zip(table, grid.rows, strict=True)], width, drop=True
    )


def _with_weights(
    derivation: Derivation, step: Assembly, lines: list[Line], room: int
) -> list[Line]:
    label, *rest = derivation.pieces(step)
    flat = joined(" ", [label, *rest])
    chains = [lines, *[[flat]] * (len(flat) <= derivation.width)]
    for with_values in (True, False):
        if (grid := reasons.stairs_grid(derivation, step, with_values=with_values)) is None:
            break
        table = columns(grid.rows, grid.alignment, 1 + with_values)
        for chain_lines in chains if max(map(len, table)) <= derivation.width else ():
            if (spare := room - len(table) - len(chain_lines)) >= 0:
                return [*table, *[Line()] * (spare > 2), *chain_lines]
    words = reasons.weights_lines(derivation.plan, min(derivation.width, _WIDEST_TEXT))
    return words + lines if len(words) + len(lines) <= room else lines


@dataclass(frozen=True)
class Board:
    plan: Plan
    steps: Mapping[int, AnyStep]
    """By index. The opening has −1."""
    index: int
    concealed: bool = False
    ahead: bool = True
    """Whether the steps after the current one are shown."""

    def lines(self, width: int, room: int) -> list[tuple[int, Line]]:
        """Return each line with the index of the step that it belongs to."""
        derivation, step = Derivation(self.plan, width - 2), self.steps[self.index]
        # The term is read off the last power, so that stays in sight.
        needs_last = isinstance(step, Assembly) and self.index - 1 in self.steps
        own = unfolded(derivation, step, room - needs_last, hidden=self.concealed)[-room:]
        words = (
            []
            if self.concealed
            else paragraph(reasons.comment(self.plan, step), min(width - 2, _WIDEST_TEXT))
        )
        if len(own) + len(words) + needs_last <= room:
            own = [*words, *own] if isinstance(step, Opening) else [*own, *words]
        blocks = {
            self.index: [Line(("│ " if k else "▶ ", Role.LINK), line) for k, line in enumerate(own)]
        }
        spare = room - len(own)
        shown = self._neighbours(spare - 2 * (spare > 5))
        briefs = [
            derivation.brief(each, hidden=self._is_hidden(k))
            for k in shown
            if not isinstance(each := self.steps[k], Opening)
        ]
        blocks.update(
            (k, self._beside(k, [line]))
            for k, line in zip(shown, with_notes(briefs, width - 2, drop=True), strict=True)
        )
        spare -= len(shown)
        if spare >= 2:
            blocks[self.index] = [
                *[Line()] * any(k < self.index for k in blocks),
                *blocks[self.index],
                Line(),
            ]
            spare -= 2
        self._unfold(derivation, blocks, spare)
        return [(k, line) for k in sorted(blocks) for line in blocks[k]]

    def _is_hidden(self, index: int) -> bool:
        return self.concealed and index >= self.index

    def _neighbours(self, spare: int) -> list[int]:
        later = [k for k in self.steps if k > self.index and self.ahead]
        earlier = [k for k in self.steps if 0 <= k < self.index]
        earlier = earlier[max(len(earlier) - spare + min(len(later), spare // 3), 0) :]
        return earlier + later[: spare - len(earlier)]

    def _beside(self, index: int, lines: list[Line]) -> list[Line]:
        return [Line("  ", line.muted() if index > self.index else line) for line in lines]

    def _unfold(self, derivation: Derivation, blocks: dict[int, list[Line]], spare: int) -> None:
        """Unfold the steps before the current one, nearest first, and then those after it."""
        earlier = [
            k for k in sorted(self.steps, reverse=True) if k < self.index and (k in blocks or k < 0)
        ]
        for run in (earlier, [k for k in sorted(blocks) if k > self.index and not self.concealed]):
            for k in run:
                lines = unfolded(derivation, self.steps[k])
                lines = (
                    [Line(), *lines]
                    if k < self.index and k > min(blocks)
                    else [*lines, Line()]
                    if k > self.index
                    else lines
                )
                if (cost := len(lines) - len(blocks.get(k, ())) + (k < 0)) > spare:
                    break
                blocks[k], spare = self._beside(k, lines + [Line()] * (k < 0)), spare - cost
