"""The steps in a panel of a given size: the current one in full, and as many others as fit."""

from collections.abc import Mapping
from dataclasses import dataclass

from kappa_tui.engine.reports.plans import Plan
from kappa_tui.engine.reports.steps import Assembly, Opening, Step
from kappa_tui.writing.formats.lines import Line, Role, columns, paragraph, with_notes
from kappa_tui.writing.formats.maths.terminal import line_of
from kappa_tui.writing.steps import reasons
from kappa_tui.writing.steps.derivation import Derivation
from kappa_tui.writing.steps.opening import argument_lines, kappa_text, opening_grid, tried_on_terms
from kappa_tui.writing.steps.weights import weights_grid, weights_heading, weights_lines

AnyStep = Opening | Step | Assembly
"""The opening, a step of the squaring, or the last step, which puts the term together."""

_WIDEST_TEXT = 100
_MOST_POWERS = 5
"""The most powers that the opening lists."""


def unfolded(
    derivation: Derivation, step: AnyStep, room: int = 99, *, hidden: bool = False
) -> list[Line]:
    """Write one step with as much of its working and its reasons as `room` lines hold.

    It tries fewer and fewer lines for each expression, and leaves `derivation.height` at the last.
    """
    width = derivation.width
    if isinstance(step, Opening):
        return _opening(derivation, step, room, hidden)
    if hidden:
        return with_notes(derivation.question(step), width)
    for height, slowly in ((4, True), (4, False), (3, False), (2, False), (1, False)):
        derivation.height = height
        lines = with_notes(derivation.full(step, slowly=slowly), width, drop=height == 1)
        if len(lines) <= room - 2:
            break
    return _with_weights(derivation, step, lines, room) if isinstance(step, Assembly) else lines


def _opening(derivation: Derivation, step: Opening, room: int, hidden: bool) -> list[Line]:
    """Write why δ works, and under that as many of the first powers as fit."""
    plan, width = derivation.plan, derivation.width
    terms = () if hidden else step.terms
    alone = argument_lines(plan, terms, width, room)
    if not step.rows or hidden or not derivation.with_kappa:
        return alone
    words = [Line(), *paragraph(kappa_text(plan), min(width, _WIDEST_TEXT))]
    above_powers = room - len(words) - 1  # One line is for the headings of the powers.
    lines = argument_lines(plan, terms, width, above_powers - _MOST_POWERS)
    count = min(above_powers - len(lines), _MOST_POWERS)
    if count < 2:
        return alone
    grid = opening_grid(derivation, step, count)
    table = columns([row[:-1] for row in grid.rows], grid.alignment[:-1], 3)
    if max(map(len, table)) > width:
        return alone
    rows = [(line, row[-1]) for line, row in zip(table, grid.rows, strict=True)]
    return lines + words + with_notes(rows, width, drop=True)


def _with_weights(
    derivation: Derivation, step: Assembly, lines: list[Line], room: int
) -> list[Line]:
    """Put the table of weights, or else a sentence on them, above the last step if it fits."""
    width = derivation.width
    chains = [lines, with_notes(derivation.full(step), width, drop=True)]
    heading = paragraph(weights_heading(derivation.plan), width)
    for slowly in (True, False):
        if (grid := weights_grid(derivation, step, slowly=slowly)) is None:
            break
        table = heading + columns(grid.rows, grid.alignment, 1)
        if max(map(len, table)) > width:
            continue
        for chain in chains:
            spare = room - len(table) - len(chain)
            if spare >= 0:
                return [*table, Line(), *chain] if spare else table + chain
    words = weights_lines(derivation.plan, min(width, _WIDEST_TEXT))
    return words + lines if len(words) + len(lines) <= room else lines


@dataclass(frozen=True)
class StepList:
    """The steps that have been worked out, and which of them is the current one."""

    plan: Plan
    steps: Mapping[int, AnyStep]
    """By index. The opening has −1."""
    index: int
    """The index of the current step."""
    concealed: bool = False
    """Whether the results of the current step and the later ones are hidden."""
    ahead: bool = True
    """Whether the steps after the current one are shown."""
    with_kappa: bool = True
    """Whether the coefficients are named as terms of κ."""

    def lines(self, width: int, room: int) -> list[tuple[int, Line]]:
        """Fill `room` lines of `width`, and return each line after the index of its step.

        The current step is served first. Its neighbours then get a line each, and any lines that
        are left show their working too.
        """
        derivation = Derivation(self.plan, width - 2, with_kappa=self.with_kappa)
        current = self._current(derivation, room)
        blocks = {self.index: current}  # The lines of each step that is shown.
        spare = room - len(current)
        shown = self._neighbours(spare - 2 if spare > 5 else spare)
        briefs = [
            derivation.brief(each, hidden=self._is_hidden(k))
            for k in shown
            if not isinstance(each := self.steps[k], Opening)
        ]
        for k, line in zip(shown, with_notes(briefs, width - 2, drop=True), strict=True):
            blocks[k] = self._beside([line])
        spare -= len(shown)
        if spare >= 2:  # Blank lines set the current step apart.
            above = [Line()] if min(blocks) < self.index else []
            blocks[self.index] = [*above, *current, Line()]
            spare -= 2
        self._unfold(derivation, blocks, spare)
        return [(k, line) for k in sorted(blocks) for line in blocks[k]]

    def _current(self, derivation: Derivation, room: int) -> list[Line]:
        """Write the current step, with its comment if that fits, and a bar down its left side."""
        step, own_room = self.steps[self.index], room
        if isinstance(step, Assembly) and self.index - 1 in self.steps:
            own_room -= 1  # The term is read off the last power, so that stays in sight.
        lines = unfolded(derivation, step, own_room, hidden=self.concealed)[-room:]
        if not self.concealed:
            comment = reasons.comment(self.plan, step)
            words = paragraph(comment, min(derivation.width, _WIDEST_TEXT))
            if len(lines) + len(words) <= own_room:
                lines = words + lines if isinstance(step, Opening) else lines + words
            if len(lines) < own_room:
                lines += self._check(step, derivation.width)
        return [Line(("│ " if k else "▶ ", Role.LINK), line) for k, line in enumerate(lines)]

    def _check(self, step: AnyStep, width: int) -> list[Line]:
        """Try the first square on real terms, for an audience that has no κ to check it by."""
        start = self.steps.get(-1)
        if self.with_kappa or not isinstance(step, Step) or not isinstance(start, Opening):
            return []
        if (equation := tried_on_terms(self.plan, step, start.terms)) is None:
            return []
        line = Line("Check: ", line_of(equation))
        return [line] if len(line) <= width else []

    def _is_hidden(self, index: int) -> bool:
        return self.concealed and index >= self.index

    def _neighbours(self, spare: int) -> list[int]:
        """Choose up to `spare` other steps to show. Later ones get about a third of the room."""
        later = [k for k in self.steps if k > self.index and self.ahead]
        earlier = [k for k in self.steps if 0 <= k < self.index]
        earlier = earlier[max(len(earlier) - spare + min(len(later), spare // 3), 0) :]
        return earlier + later[: spare - len(earlier)]

    @staticmethod
    def _beside(lines: list[Line]) -> list[Line]:
        """Indent a step that is not the current one."""
        return [Line("  ", line) for line in lines]

    def _unfold(self, derivation: Derivation, blocks: dict[int, list[Line]], spare: int) -> None:
        """Spend `spare` lines on other steps, by putting their working into `blocks`.

        The steps before the current one come first, nearest first, and then those after it.
        """
        earlier = [k for k in sorted(blocks, reverse=True) if k < self.index]
        later = [k for k in sorted(blocks) if k > self.index and not self.concealed]
        for run in (earlier, later):
            for k in run:
                lines = unfolded(derivation, self.steps[k])
                if k > self.index:
                    lines.append(Line())
                elif k > min(blocks):
                    lines.insert(0, Line())
                cost = len(lines) - len(blocks.get(k, ()))
                if cost > spare:
                    break
                blocks[k] = self._beside(lines)
                spare -= cost
