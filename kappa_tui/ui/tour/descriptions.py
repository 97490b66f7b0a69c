"""Says in words what the screen of a tour's slide, called a beat, shows and what it asks for."""

import re

from kappa_tui.reading.text import PLAIN_INDEX, quoted
from kappa_tui.ui.state import PlotName, Setup, State, View
from kappa_tui.writing.formats.maths.terminal import line_of
from kappa_tui.writing.formats.notes import listed
from kappa_tui.writing.formats.numbers import index_text, subscripted
from kappa_tui.writing.rules import rule_with_start

_CLAIM_WIDTH = 44
_RULE_WIDTH = 30
_PANELS = {
    View.TABLE: "the table",
    View.COMPARE: "the comparison of methods",
    View.FORMULAS: "the formulas",
    View.ROOTS: "the roots",
    View.FAMILY: "the growth for each N",
}
_PLOTS = {
    PlotName.GROWTH: "the plot of the terms",
    PlotName.TIME: "the plot of the times",
    PlotName.ERROR: "the plot of the rounding error",
    PlotName.COLUMNS: "the plot of the columns",
    PlotName.TILINGS: "the tilings",
}


def shows_table(setup: Setup) -> bool:
    """Tell whether a wide screen has the table, and with it the user's columns and claims."""
    return setup.proof is None and (setup.view is View.TABLE or not setup.zoom)


def plots_columns(setup: Setup) -> bool:
    """Tell whether the chosen panel is the plot of the user's columns."""
    return setup.proof is None and setup.view is View.PLOTS and setup.plot is PlotName.COLUMNS


def mentions(text: str, n: int, letter: str = "") -> bool:
    """Tell whether a text names the index `n`, or with a `letter` that sequence's term at `n`.

    >>> mentions("Find a₉.", 9), mentions("Find a(9).", 9, "a"), mentions("19, 9.5 or a₉₉", 9)
    (True, True, False)
    """
    index = "|".join(re.escape(each) for each in (str(n), index_text(n)))
    start = rf"\b{letter}_?[({{\[]?" if letter else r"(?<![\d^])(?<!\d[.,])"
    lowered = text.translate(PLAIN_INDEX)
    return re.search(rf"{start}(?:{index})(?![\d^]|[.,]\d)", lowered) is not None


def counted(texts: tuple[str, ...], noun: str) -> str:
    """Name a single column or claim by its text, and several by their number."""
    if len(texts) == 1:
        return f"the {noun} {quoted(texts[0], _CLAIM_WIDTH)}"
    return f"{len(texts)} {noun}s"


def _panel(state: State, setup: Setup) -> str:
    if setup.proof is not None:
        return f"the proof of {quoted(setup.proof, _CLAIM_WIDTH)}"
    if setup.view is View.STEPS:
        step = 1 if setup.step is None else setup.step
        return f"step {step:,} of the squaring for {subscripted('a', state.n)}"
    name = _PLOTS[setup.plot] if setup.view is View.PLOTS else _PANELS[setup.view]
    return f"{name} at n = {index_text(state.n)}"


def screen_in_words(state: State, setup: Setup) -> str:
    """Describe a screen: its panel, what is special about it, and last its sequence.

    >>> screen_in_words(State(n=9), Setup(plain=True))
    'the table at n = 9, plain view; aₙ = aₙ₋₁ + aₙ₋₃ with a₀ = 0, a₁ = 1, a₂ = 2'
    """
    parts = [_panel(state, setup)]
    if state.modulus is not None:
        parts.append(f"modulo {index_text(state.modulus)}")
    switches = {
        "answers hidden": setup.hide_answers,
        "plain view": setup.plain,
        "large digits": setup.present,
    }
    parts += [words for words, is_on in switches.items() if is_on]
    if shows_table(setup):
        extras = ((state.columns, "column"), (state.claims, "claim"))
        parts += [counted(texts, noun) for texts, noun in extras if texts]
    sequence = str(line_of(rule_with_start(state.sequence, _RULE_WIDTH, _RULE_WIDTH)))
    return f"{', '.join(parts)}; {' '.join(sequence.split())}"


def _asked_by_panel(state: State, setup: Setup) -> list[str]:
    term = subscripted("a", state.n)
    match setup.view, setup.plot:
        case View.TABLE | View.COMPARE, _:
            return [term]
        case View.STEPS, _:
            return [f"the squaring for {term}, from this step on"]
        case View.FORMULAS, _:
            return ["a formula for aₙ"]
        case View.FAMILY, _ if not setup.plain:
            return [f"{subscripted('D', state.n)} for each N"]
        case View.PLOTS, PlotName.TILINGS:
            return ["the number of tilings"]
        case View.PLOTS, PlotName.COLUMNS:
            return ["the plot of the columns"]
        case View.PLOTS, PlotName.GROWTH if state.modulus is not None:
            return ["the plot of the terms"]
    return []


def question_in_words(state: State, setup: Setup) -> str:
    """Say what a screen asks for, if its answers are hidden."""
    if setup.proof is not None:
        return f"Pupils are asked whether {quoted(setup.proof, _CLAIM_WIDTH)} is true."
    asked = _asked_by_panel(state, setup)
    if setup.present and setup.view not in (View.TABLE, View.COMPARE):
        asked.append(subscripted("a", state.n))
    if shows_table(setup) and state.columns:
        asked.append(counted(state.columns, "column"))
    if shows_table(setup) and state.claims:
        asked.append(f"a verdict on {counted(state.claims, 'claim')}")
    if not asked:
        return "This panel has no answer to hide, so only the caption asks."
    return f"Pupils are asked for {listed(asked)}."
