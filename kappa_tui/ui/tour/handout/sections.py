"""Decides which parts of a beat's screen a handout prints, and collects what they yield."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.sequences.definitions import DefinitionForm
from kappa_tui.notation.tree import Formula, Listing, Words
from kappa_tui.reading.definitions.display import shown_name, stated_rule
from kappa_tui.ui.state import PlotName, View
from kappa_tui.ui.tour.beats import Beat
from kappa_tui.ui.tour.descriptions import plots_columns, shows_table
from kappa_tui.ui.tour.handout import panels
from kappa_tui.ui.tour.handout.claims import CLAIMS, PROOF
from kappa_tui.ui.tour.handout.facts import Content, Fact, Writer, caption_on_paper
from kappa_tui.ui.tour.handout.steps import STEPS
from kappa_tui.ui.tour.handout.table import TABLE, TERM
from kappa_tui.writing.formats.blocks import Block, Equation, Picture, Prose, Quote, block_lines
from kappa_tui.writing.formats.charset import in_output_charset
from kappa_tui.writing.formats.numbers import index_text
from kappa_tui.writing.rules import rule_with_start, values_formula

_PANELS = {
    View.TABLE: TABLE,
    View.STEPS: STEPS,
    View.COMPARE: panels.COMPARE,
    View.FORMULAS: panels.FORMULAS,
    View.ROOTS: panels.ROOTS,
    View.PLOTS: panels.PLOTS,
    View.FAMILY: panels.FAMILY,
}
_UNWRAPPED = 10_000
_SHOWN_WIDTH, _ASKED_WIDTH = 60, 1000
"""The characters for a rule, and as many again for its start. A question needs them in full."""


@dataclass(frozen=True)
class Printed:
    """Some blocks, and the results that stand in them."""

    blocks: list[Block]
    facts: list[Fact]

    def looks_like(self, other: "Printed") -> bool:
        """Tell whether both have the same text and the same pictures."""
        own, others = (
            [block for block in each.blocks if isinstance(block, Picture)] for each in (self, other)
        )
        return own == others and plain_text(self.blocks) == plain_text(other.blocks)


@dataclass(frozen=True)
class Section:
    """What a handout prints of one beat."""

    number: int
    beat: Beat
    sequence: list[Block]
    """The rule and the start."""
    screen: Printed
    key: Printed
    """The answers, with their working. It is empty unless the beat is a question."""

    @property
    def caption(self) -> str:
        """The beat's caption, as it is printed."""
        return caption_on_paper(self.beat)

    @property
    def is_question(self) -> bool:
        """Whether the beat hides its answers."""
        return self.beat.setup.hide_answers

    @property
    def hidden(self) -> list[Fact]:
        """The results that the reader is to find."""
        return [fact for fact in dict.fromkeys(self.key.facts) if fact not in self.screen.facts]


def section_of(number: int, beat: Beat) -> Section:
    """Work out the section of a beat, which is the tour's `number`-th."""
    writers, sequence = _writers(beat), list(_sequence(beat))
    if beat.setup.hide_answers:
        screen = _printed(beat, (writer.question for writer in writers))
        key = _printed(beat, (writer.answer for writer in writers))
    else:
        screen, key = _printed(beat, (writer.shown for writer in writers)), Printed([], [])
    return Section(number, beat, sequence, screen, key)


def _writers(beat: Beat) -> list[Writer]:
    """Return a writer for each part of the screen.

    A wide screen has the table beside a panel that is not zoomed. It is printed only for the sake
    of the user's own columns, unless the panel plots those. The claims stand under it.
    """
    setup = beat.setup
    if setup.proof is not None:
        return [PROOF]
    is_of_tilings = setup.view is View.PLOTS and setup.plot is PlotName.TILINGS
    writers = [panels.TILINGS if is_of_tilings else _PANELS[setup.view]]
    is_beside_table = setup.view is not View.TABLE and not setup.zoom
    if is_beside_table and beat.state.columns and not plots_columns(setup):
        writers.append(TABLE)
    if setup.present and TABLE not in writers and setup.view is not View.COMPARE:
        writers.append(TERM)
    if beat.state.claims and shows_table(setup):
        writers.append(CLAIMS)
    return writers


def plain_text(blocks: Iterable[Block]) -> str:
    """Write blocks with no line break inside a formula, and without their pictures."""
    written = (block for block in blocks if not isinstance(block, Picture))
    return "\n".join(map(str, block_lines(written, _UNWRAPPED)))


def _printed(beat: Beat, parts: Iterable[Callable[[Beat], Content]]) -> Printed:
    content: list[Block | Fact] = []
    for part in parts:
        try:
            content += list(part(beat))
        except KappaError as error:  # The screen would show the same reason.
            content.append(Quote(f"({error})"))
    blocks = [each for each in content if not isinstance(each, Fact)]
    if re.search(rf"\d{in_output_charset('‹')}", plain_text(blocks)):
        blocks.append(Prose("A long number is shortened, with its count of digits in ‹ ›."))
    return Printed(blocks, [each for each in content if isinstance(each, Fact)])


def _sequence(beat: Beat) -> Iterator[Block]:
    """Yield the user's own definition if it has a form of its own, and the rule with its start."""
    if _writers(beat) == [panels.FAMILY]:
        return  # That panel has a sequence for each N.
    state, definition = beat.state, beat.state.definition
    width = _ASKED_WIDTH if beat.setup.hide_answers else _SHOWN_WIDTH
    name, stated = shown_name(definition), stated_rule(definition)
    rule = rule_with_start(state.sequence, width, width)
    if stated is None or (definition.form is DefinitionForm.RULE and name == "a"):
        yield Equation(rule)
    else:
        start = values_formula(definition.alpha, definition.offset, width, name)
        own: Formula = Listing((stated, Words(" with"), start)) if definition.alpha else stated
        yield Equation(own)
        if name != "a" or not beat.setup.plain:
            yield Prose("In standard form:")
            yield Equation(rule)
    if state.modulus is not None:
        yield Prose(f"The terms are taken modulo {index_text(state.modulus)}.")
