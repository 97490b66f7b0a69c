"""The Steps panel in a handout: one step of the squaring, after the results that lead up to it."""

from collections.abc import Iterable
from dataclasses import replace

from kappa_tui.engine.reports.plans import Plan, plan
from kappa_tui.engine.reports.steps import Assembly, Opening, Step, step_page
from kappa_tui.notation.building import equal
from kappa_tui.notation.tree import Chain, Words
from kappa_tui.ui.state import Stage
from kappa_tui.ui.tour.beats import Beat
from kappa_tui.ui.tour.handout.facts import (
    WORKING_LINES,
    Content,
    Fact,
    Writer,
    about_rule,
    kappa_fact,
    term_fact,
)
from kappa_tui.ui.tour.handout.table import TERM, kappa_definition
from kappa_tui.writing.formats.blocks import Equation, Prose, Room
from kappa_tui.writing.formats.maths.terminal import line_of, unicode_text
from kappa_tui.writing.formats.numbers import index_text, subscripted
from kappa_tui.writing.rules import inverse_sum
from kappa_tui.writing.steps import reasons
from kappa_tui.writing.steps.derivation import Derivation
from kappa_tui.writing.steps.documents import opening_blocks, step_blocks
from kappa_tui.writing.steps.naming import symbol_of
from kappa_tui.writing.steps.practice import how_to_finish
from kappa_tui.writing.steps.screen import AnyStep
from kappa_tui.writing.table.cells import cell_text

_WIDTH = 70
_ASKED_WIDTH = 400
"""The width of a law or an earlier result in a question, which needs all of their terms."""
_MOST_STEPS = 8
"""The most results that are listed before or after a step, and that one question asks for."""


class _Steps:
    """The steps of one beat. As in the panel, the opening has the index −1."""

    def __init__(self, beat: Beat) -> None:
        self._state, self._setup = beat.state, beat.setup
        self.plan = plan(beat.state.sequence, beat.state.n, beat.state.modulus, beat.setup.order)
        width = _ASKED_WIDTH if beat.setup.hide_answers else _WIDTH
        # A question does not speak of κ, so its key does not either.
        with_kappa = beat.setup.upto.has(Stage.POWERS) and not beat.setup.hide_answers
        self.derivation = Derivation(self.plan, width, with_kappa=with_kappa)
        self.index = min(beat.setup.step or 0, self.plan.length) - 1

    def between(self, first: int, stop: int) -> list[AnyStep]:
        """Return the steps from the index `first` up to, but without, `stop`."""
        if first >= stop:
            return []
        term = (self._state.sequence, self._state.n, self._state.modulus)
        return list(step_page(*term, self._setup.order, range(first, stop)))

    def asked(self) -> list[Step | Assembly]:
        """Return the steps of a question: this one and, if they are few, all the later ones.

        An opening under `--upto` has yet to introduce the steps, and so asks for none.
        """
        if self.index < 0 and self._setup.upto is not Stage.ALL:
            return []
        first = max(self.index, 0)
        stop = self.plan.length if self.plan.length - first <= _MOST_STEPS else first + 1
        return [step for step in self.between(first, stop) if not isinstance(step, Opening)]

    def result(self, step: Step | Assembly) -> Chain:
        """Return the equation of a step's label and its result."""
        equation = self.derivation.result(step)
        assert isinstance(equation, Chain)
        return equation

    def facts(self, step: Step | Assembly) -> Content:
        """Yield the fact of a step's result."""
        value = unicode_text(self.result(step).sides[-1])
        if isinstance(step, Assembly):
            yield term_fact(self._state, self._state.n, value)
        else:
            yield self._power_fact(step.exponent, value)

    def _power_fact(self, exponent: int, value: str = "") -> Fact:
        return about_rule(self._state, f"the jump of {index_text(exponent)}", value)

    def facts_in_working(self, step: AnyStep) -> Content:
        """Yield the terms that a step's working names: its weights, or its coefficients as κs."""
        if isinstance(step, Assembly) and not self.plan.has_irregular_start:
            for degree, weight in step.weights:
                n = self.plan.recurrence.offset + degree * self.plan.frame.direction
                yield term_fact(replace(self._state, modulus=None), n, cell_text(weight))
        elif isinstance(step, Step) and self.derivation.with_kappa:
            for degree, coefficient in step.result.terms:
                match list(self.plan.kappas_in(degree, step.exponent)):
                    case [(1, index)]:
                        yield kappa_fact(self._state, index, cell_text(coefficient))

    def opening(self, step: Opening) -> Content:
        """Yield as much of the argument for δ's law as has been introduced."""
        hidden, parts = self._setup.hide_answers, self._setup.upto.argument_parts
        yield from opening_blocks(self.derivation, step, hidden=hidden, parts=parts)
        if hidden:
            return
        for n, value in enumerate(step.terms, self.plan.recurrence.offset):
            yield term_fact(self._state, n, cell_text(value))
        if self.derivation.with_kappa:
            yield from (self._power_fact(exponent) for exponent, _ in step.rows)

    def _results(self, first: int, stop: int) -> Content:
        for step in self.between(max(first, 0), min(stop, self.plan.length)):
            if not isinstance(step, Opening):
                yield Equation(self.result(step))
                yield from self.facts(step)

    def earlier(self) -> Content:
        """Yield the results of the steps before this one."""
        return self._results(self.index - _MOST_STEPS, self.index)

    def later(self) -> Content:
        """Yield the results of the next few steps."""
        return self._results(self.index + 1, self.index + 1 + _MOST_STEPS)

    def worked(self, steps: Iterable[AnyStep]) -> Content:
        """Yield steps with their working."""
        for step in steps:
            if isinstance(step, Opening):
                yield from self.opening(step)
            else:
                yield from step_blocks(self.derivation, step)
                yield from self.facts(step)


def _law(planned: Plan) -> Content:
    """Yield what the symbol means, and the law that brings its high powers down."""
    meaning = "ε is one step forward"
    if symbol_of(planned) == "δ":
        base = inverse_sum(planned.recurrence).line(_ASKED_WIDTH)
        meaning = f"δ is one step back, and {base} is one step forward"
    yield Prose(f"The goal is {subscripted('a', planned.n)}. Here {meaning}. The law is")
    yield Equation(reasons.relation(planned, _ASKED_WIDTH))


def _shown(beat: Beat) -> Content:
    steps = _Steps(beat)
    if given := reasons.given_text(steps.plan):
        yield Prose(given)
        return
    if steps.index >= 0:
        if steps.derivation.with_kappa:
            yield kappa_definition(beat.state)
        yield Prose(f"With the law {line_of(reasons.relation(steps.plan, _WIDTH))}:")
    yield from steps.earlier()
    (current,) = steps.between(steps.index, steps.index + 1)
    yield from steps.worked([current])
    yield from steps.facts_in_working(current)
    if beat.setup.upto is Stage.ALL:  # Otherwise the screen keeps the later steps back.
        yield from steps.later()


def _question(beat: Beat) -> Content:
    steps = _Steps(beat)
    if reasons.given_text(steps.plan):
        yield from TERM.question(beat)
        return
    if not (asked := steps.asked()):
        yield from _shown(beat)
        return
    yield from _law(steps.plan)
    if steps.index > 0:
        yield Prose("So far:")
        yield from steps.earlier()
    if isinstance(asked[0], Step):
        yield Prose("Work out:")
    for step in asked:
        if isinstance(step, Assembly):
            yield Prose(how_to_finish(steps.plan))
        if step is asked[0]:
            yield Equation(steps.derivation.chain(step, hidden=True))
        else:  # What a later step multiplies is the answer to an earlier one.
            label = steps.result(step).sides[0]
            yield Equation(equal(label, Words("?"), sign=steps.derivation.sign(step)))
        yield Room(WORKING_LINES)


def _answer(beat: Beat) -> Content:
    steps = _Steps(beat)
    if reasons.given_text(steps.plan):
        yield from TERM.answer(beat)
    else:
        yield from steps.worked(steps.asked())


STEPS = Writer(_shown, _question, _answer)
