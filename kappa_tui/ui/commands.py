"""What the app can do, with the everyday words by which the palette and the ask line find it."""

from dataclasses import dataclass
from typing import Any

from textual.screen import Screen

from kappa_tui.ui.keys import KEYS, shown_key
from kappa_tui.ui.tour.chapters import CHAPTERS

_KEYWORDS = {
    "ask": "question anything type",
    "tour": "tutorial teach lesson explain start introduction begin understand kappa delta",
    "rule": "recurrence definition define new own change coefficients",
    "go-to": "jump nth term far large",
    "presets": "famous known named oeis list library",
    "guess": "pattern identify next continue",
    "column": "expression",
    "prove": "identity theorem verify check true equation conjecture",
    "find": "search member contains",
    "digits": "full whole exact number length long many",
    "export": "save write download csv excel spreadsheet latex json markdown python picture",
    "modulus": "mod modulo remainder residue period cycle",
    "help": "documentation docs keys shortcuts guide",
    "undo": "back revert mistake",
    "practise": "practice exercise quiz test homework",
    "raise-order": "increase order lag",
    "lower-order": "decrease order lag",
    "order": "order lag",
    "alpha": "alpha α start starting seed first begin",
    "table": "terms values list",
    "steps": "squaring method working calculation compute derivation",
    "compare": "speed fast faster quick slow time benchmark race methods iteration",
    "formulas": "closed form binet explicit solve solution generating function floor",
    "roots": "characteristic polynomial zeros eigenvalues complex circle dominant pisot",
    "plots": "graph chart picture draw",
    "family": "order overview varies depends every growth rate compare percent percentage",
    "zoom": "maximise maximize fullscreen larger bigger",
    "plain": "simple simplify hide without only kappa delta clutter greek letters symbols "
    "class classroom school pupils students beginners",
    "hide-answers": "conceal reveal class",
    "add-to-tour": "slide beat presentation record",
    "beats": "slides demo lecture presentation caption reorder worksheet print editor",
    "chapters": "lessons topics contents",
    "product": "product multiply",
    "save": "bookmark remember keep name",
    "copy": "clipboard",
    "command": "share link reproduce shell",
    "present": "big projector font presentation",
    "theme": "colour color light dark contrast",
    "quit": "exit leave close stop",
}
"""More words for each binding, besides those of its tooltip."""
_LEADING = (
    *("ask", "tour", "rule", "go-to", "presets", "guess", "column", "prove", "find"),
    *("digits", "export", "modulus", "help", "undo", "practise"),
)
_TRAILING = ("next-n", "previous-n", "down", "up", "next-page", "previous-page", "quit")


@dataclass(frozen=True)
class Command:
    """Something that the app can do: its title, its action, and its key if it has one."""

    title: str
    action: str
    key: str = ""
    keywords: str = ""


_PLOTS = (
    Command("Plot the growth", "plot('growth')", keywords="grow fast rate exponential graph size"),
    Command("Plot your columns", "plot('columns')", keywords="graph"),
    Command("Plot the time that each method takes", "plot('time')", keywords="graph speed race"),
    Command("Plot the floor formula's error", "plot('error')", keywords="graph rounding"),
    Command(
        "Draw the tilings that the numbers count",
        "plot('tilings')",
        keywords="plot tiles pascal's triangle diagonal binomial counting ways dominoes strip",
    ),
)
_SAVE_VALUE = Command(
    "Save the term to a file, with all its digits",
    "app.dialog('export_value')",
    keywords="export write download value number",
)
_CHAPTERS = tuple(
    Command(f"Tour: {chapter.title}", f"chapter('{chapter.name}')", keywords="chapter lesson")
    for chapter in CHAPTERS
)


def commands(screen: Screen[Any]) -> list[Command]:
    """Return the commands, the most useful first, with the keys that `screen` has for them."""
    by_name = {
        str(key.id): Command(
            key.tooltip, key.action, shown_key(screen, str(key.id)), _KEYWORDS.get(str(key.id), "")
        )
        for key in KEYS
    }
    leading = [by_name.pop(name) for name in _LEADING]
    trailing = [by_name.pop(name) for name in _TRAILING]
    return [*leading, _SAVE_VALUE, *_PLOTS, *by_name.values(), *_CHAPTERS, *trailing]
