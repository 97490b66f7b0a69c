"""The keys of the main screen. The footer and the command palette are both made from this list."""

from typing import Any

from textual.app import App
from textual.binding import Binding, BindingType
from textual.keys import format_key

from kappa_tui.ui.state import View
from kappa_tui.ui.widgets.key_bar import Hint


def _key(keys: str, name: str, action: str, tooltip: str, label: str = "") -> Binding:
    # Priority bindings run in the order typed, even when many keys arrive in one packet. Others
    # wait their turn, so the digits after a quick `g` would switch views.
    return Binding(keys, action, label or name, priority=True, tooltip=tooltip, id=name)


KEYS = [
    _key("g", "go-to", "edit('index')", "Go to an index, such as 10^100", "go to"),
    _key("plus,equals_sign", "raise-order", "order_by(1)", "Raise N", "N"),
    _key("minus", "lower-order", "order_by(-1)", "Lower N"),
    _key("a", "alpha", "edit('alpha')", "Edit the initial values α", "α"),
    _key("N", "order", "edit('order')", "Type N"),
    _key("m", "modulus", "edit('modulus')", "Set or clear a modulus", "mod"),
    _key("r", "rule", "edit('rule')", "Edit the rule"),
    _key("j,right", "next-n", "move(1)", "Go to the next n"),
    _key("k,left", "previous-n", "move(-1)", "Go to the previous n"),
    _key("down", "down", "line(1)", "Go down a line"),
    _key("up", "up", "line(-1)", "Go up a line"),
    _key("pagedown", "next-page", "page(1)", "Go down a page"),
    _key("pageup", "previous-page", "page(-1)", "Go up a page"),
    *(
        _key(str(key), view.value, f"view('{view.value}')", f"Show the {view.value} panel")
        for key, view in enumerate(View, 1)
    ),
    _key("z", "zoom", "zoom", "Fill the screen with this panel, or show them all again"),
    _key("space", "next-step", "step(1)", "Next step of the squaring", "step"),
    _key("backspace", "previous-step", "step(-1)", "Previous step of the squaring"),
    _key("home", "first-step", "end_step(-1)", "First step of the squaring"),
    _key("end", "last-step", "end_step(1)", "Last step of the squaring"),
    _key("s", "play", "play", "Play or pause the squaring"),
    _key("o", "step-order", "order", "Switch between the paper's order and left to right"),
    _key("c", "more-methods", "more_methods", "Add or drop the closed forms in the comparison"),
    _key("v", "vary", "vary", "Switch to the reciprocal roots, or to the next plot"),
    _key("asterisk", "product", "product", "Switch between adding and multiplying"),
    _key("x", "digits", "digits", "Compute and show all digits", "digits"),
    _key("p", "presets", "presets", "Open one of the paper's examples", "presets"),
    _key("question_mark,f1", "help", "help", "Read the manual", "help"),
    _key("q", "quit", "quit", "Quit", "quit"),
    _key("enter", "accept", "accept", "", "done"),
    _key("escape", "cancel", "cancel", "Cancel the work in progress"),
]
BINDINGS: list[BindingType] = list(KEYS)

BY_NAME = {str(key.id): key for key in KEYS}

_FOOTER = ("go-to", "raise-order", "alpha", "next-step", "digits", "presets", "help", "quit")
_FOOTER_IF_ROOM = ("modulus", "rule", "play")


def shown_key(app: App[Any], name: str) -> str:
    """Return the first key of a binding, as the footer and the palette write it."""
    binding = BY_NAME[name]
    key = binding.key.split(",")[0]
    symbol = format_key(key)
    return symbol if symbol.isascii() and len(symbol) == 1 else key


def footer_hints(app: App[Any], *, editing: bool) -> tuple[list[Hint], list[Hint]]:
    def hint(name: str) -> Hint:
        key = shown_key(app, name)
        if name == "raise-order":
            key += "/" + shown_key(app, "lower-order")
        return key, BY_NAME[name].description, f"screen.{BY_NAME[name].action}"

    if editing:
        back = f"screen.view('{View.TABLE.value}')"
        return [("enter", "done", back), ("escape", "back", back), ("tab", "next field", "")], []
    palette = ("ctrl+p", "palette", "app.command_palette")
    return list(map(hint, _FOOTER)), [palette, *map(hint, _FOOTER_IF_ROOM)]
