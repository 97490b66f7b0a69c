"""The keys of the main screen. The footer and the command palette are both made from this list."""

from typing import Any

from textual.binding import Binding, BindingType
from textual.keys import Keys as KnownKeys
from textual.keys import _character_to_key, format_key
from textual.screen import Screen

from kappa_tui.ui.state import View
from kappa_tui.ui.widgets.key_bar import Footer, Hint


def _key(keys: str, name: str, action: str, tooltip: str, label: str = "") -> Binding:
    """Return a binding. Its `name` is for config.toml, and `action` is for Textual to run."""
    # Priority bindings run in the order typed, even when many keys arrive in one packet. Ordinary
    # bindings run later, so the digits typed after a quick `g` would switch panels.
    return Binding(keys, action, label or name, priority=True, tooltip=tooltip, id=name)


def _panel_tooltip(view: View) -> str:
    purpose = ": the growth for each N" if view is View.FAMILY else ""
    return f"Show the {view.value} panel{purpose}"


KEYS = [
    _key("colon", "ask", "app.ask('anything')", "Ask anything: a name, terms, a rule or a claim"),
    _key("g", "go-to", "edit('index')", "Go to an index, such as 10^100", "go to"),
    _key("plus,equals_sign,add", "raise-order", "change_order(1)", "Raise N", "N"),
    _key("minus,subtract", "lower-order", "change_order(-1)", "Lower N"),
    _key("a", "alpha", "edit('alpha')", "Edit the initial values", "start"),
    _key("N", "order", "edit('order')", "Type N"),
    _key("m", "modulus", "edit('modulus')", "Set or clear a modulus", "mod"),
    _key("r", "rule", "edit('rule')", "Type a rule, a formula or a generating function"),
    _key("right_square_bracket", "raise-letter", "nudge(1)", "Nudge a letter of the rule up"),
    _key("left_square_bracket", "lower-letter", "nudge(-1)", "Nudge a letter of the rule down"),
    _key("l", "letter", "edit('letter')", "Type the value of a letter of the rule"),
    _key("semicolon", "next-letter", "next_letter", "Choose the next letter of the rule"),
    _key("u", "undo", "undo(True)", "Undo the last change"),
    _key("U", "redo", "undo(False)", "Redo"),
    _key("j,right", "next-n", "move(1)", "Go to the next n"),
    _key("k,left", "previous-n", "move(-1)", "Go to the previous n"),
    _key("down", "down", "line(1)", "Go down a line"),
    _key("up", "up", "line(-1)", "Go up a line"),
    _key("pagedown", "next-page", "page(1)", "Go down a page"),
    _key("pageup", "previous-page", "page(-1)", "Go up a page"),
    *(
        _key(str(key), view.value, f"view('{view.value}')", _panel_tooltip(view))
        for key, view in enumerate(View, 1)
    ),
    _key("z", "zoom", "zoom", "Fill the screen with this panel, or show them all again"),
    _key(
        "K",
        "plain",
        "plain",
        "Switch to or from the plain view, with no Greek letters",
        "plain view",
    ),
    _key("space", "next-step", "step(1)", "Next step of the squaring", "step"),
    _key("backspace", "previous-step", "step(-1)", "Previous step of the squaring"),
    _key("home", "first-step", "end_step(-1)", "First step of the squaring"),
    _key("end", "last-step", "end_step(1)", "Last step of the squaring"),
    _key("h", "hide-answers", "hide_answers", "Hide or show the answers"),
    _key("i", "practise", "practise", "Practise: type the next step yourself"),
    _key(
        "W",
        "add-to-tour",
        "app.dialog('beat')",
        "Add this screen to a tour of your own",
        "add beat",
    ),
    _key("E", "beats", "app.dialog('beats')", "Make or edit a tour: its beats, and its handout"),
    _key("s", "play", "play", "Play or pause the squaring"),
    _key("o", "step-order", "powering_order", "Switch between the paper's order and left to right"),
    _key("c", "more-methods", "more_methods", "Compare the matrix power and closed forms too"),
    _key("v", "vary", "next_variant", "Switch to the next view of the roots, or to the next plot"),
    _key("asterisk,multiply", "product", "product", "Switch between adding and multiplying"),
    _key("x", "digits", "digits", "Compute and show all digits", "digits"),
    _key("p", "presets", "app.ask('preset')", "Open a known sequence: a preset"),
    _key("w", "save", "app.dialog('save')", "Save this sequence as a preset"),
    _key("f", "guess", "app.ask('terms')", "Find the rule behind some terms", "find rule"),
    _key("C", "column", "app.ask('column')", "Add a column to the table"),
    _key("P", "prove", "app.ask('claim')", "Prove a claim, or read the proof of one"),
    _key("slash", "find", "app.ask('value')", "Find the n at which a value occurs"),
    _key("y", "copy", "app.dialog('copy')", "Copy the term"),
    _key("e", "export", "app.dialog('export')", "Export to a file"),
    _key("dollar_sign", "command", "app.dialog('command')", "Show this screen as a command line"),
    _key("t", "tour", "tour", "Learn the method: take the tour, or leave it"),
    _key("L", "chapters", "app.dialog('chapters')", "List the chapters of the tour"),
    _key("b", "present", "present", "Show the term in large digits"),
    _key("T", "theme", "app.next_theme", "Switch to the next theme"),
    _key("question_mark", "help", "app.dialog('help')", "Read the manual"),
    _key("q", "quit", "app.quit", "Quit"),
]
"""The bindings that the user can remap. Each one's id is its action's name in the settings."""
REMAPPABLE = [str(key.id) for key in KEYS]
"""The action names that the settings file may give keys to."""

# The keys that move through a tour's slides (its beats) come first, so they win during a tour.
# At other times `Explorer.check_action` disables them, and the same keys in KEYS apply.
BINDINGS: list[BindingType] = [
    Binding("right,pagedown", "beat(1)", priority=True),
    Binding("space", "step_or_beat(1)", priority=True),
    Binding("left,pageup", "beat(-1)", priority=True),
    Binding("backspace", "step_or_beat(-1)", priority=True),
    *KEYS,
    Binding("enter", "accept", priority=True),
    Binding("enter", "open_row", priority=True),
    Binding("escape", "cancel", priority=True),
]
"""All the bindings of the main screen."""
_RESERVED = {
    *("enter", "escape", "tab", "shift+tab", "ctrl+c", "ctrl+p", "ctrl+q", "ctrl+z"),
    # A terminal sends these as backspace, tab, enter and escape.
    *("ctrl+h", "ctrl+i", "ctrl+m", "ctrl+left_square_bracket"),
}
"""The keys that the settings cannot use."""
_OPTIONAL = (
    *("raise-letter", "lower-letter", "letter", "next-letter"),
    *("undo", "redo", "hide-answers", "practise", "add-to-tour", "column", "find"),
    *("family", "prove", "ask", "plain", "beats", "chapters"),
)
"""Actions that may be left with no key, and no warning: older settings may use their keys."""
_FOOTER_IF_ROOM = (
    *("raise-order", "column", "prove", "find", "presets", "go-to", "guess", "modulus"),
    *("digits", "export", "plain", "alpha", "next-step", "undo"),
)
"""The keys that stand in the middle of the footer, as far as there is room."""

_GOING_ON = {
    "tour": "next beat",
    "hidden": "show the answer",
    "last": "finish",
    "chapter ended": "choose a chapter",
    "ended": "",
}
"""What going on does, at each kind of place in a tour."""

Keys = dict[str, Binding]
"""The bindings by name, with the user's keys in place of the usual ones."""


def key_named(text: str) -> str | None:
    """Return Textual's name for a key that the settings give as "G", "+", "f5" or "ctrl+g"."""
    if len(text) == 1 and text.isprintable():
        return _character_to_key(text)
    known = {key.value for key in KnownKeys if key.value[0].isalpha()}
    return text.lower() if text.lower() in known - _RESERVED else None


def remapped(overrides: dict[str, str]) -> Keys:
    """Return the bindings with the user's `overrides`, whose keys lose their usual actions."""
    taken = {key for keys in overrides.values() for key in keys.split(",")}
    bindings = {}
    for name, binding in zip(REMAPPABLE, KEYS, strict=True):
        usual = ",".join(key for key in binding.key.split(",") if key not in taken)
        bindings[name] = binding.with_key(overrides.get(name, usual))
    return bindings


def unreachable(overrides: dict[str, str]) -> list[str]:
    """Return a warning for each action that the user's `overrides` leave with no key."""
    lost = (
        name
        for name, binding in remapped(overrides).items()
        if not binding.key and name not in _OPTIONAL
    )
    return [f"the settings leave no key for {name}; it is still in the palette" for name in lost]


def _binding(screen: Screen[Any], name: str) -> Binding:
    keys: Keys = getattr(screen, "keys", None) or remapped({})
    return keys[name]


def shown_key(screen: Screen[Any], name: str) -> str:
    """Return the first key of a binding, as the footer and the palette write it."""
    key = _binding(screen, name).key.split(",")[0] or "none"
    symbol = format_key(key)
    return symbol if symbol.isascii() and len(symbol) == 1 else key


def way_to(screen: Screen[Any], name: str) -> str:
    """Return the words that start a sentence about a binding: its key, or else "The palette"."""
    return shown_key(screen, name) if _binding(screen, name).key else "The palette"


def hint(screen: Screen[Any], name: str, label: str = "") -> Hint:
    """Return the key, the label and the click action that remind the user of the binding `name`."""
    binding = _binding(screen, name)
    action = binding.action if binding.action.startswith("app.") else f"screen.{binding.action}"
    key = shown_key(screen, name)
    if name == "raise-order" and not label:
        key += "/" + shown_key(screen, "lower-order")
    return key, label or binding.description, action


def footer_hints(screen: Screen[Any], mode: str, *, plain: bool = False) -> Footer:
    """Return the hints for the footer. An action that the settings leave with no key has none.

    `mode` is "edit", "practice" or "practised" in a field, "exercise" or one of `_GOING_ON` during
    a tour, "off" after leaving a chapter, "own" while the user's own tour is open but not playing,
    and otherwise "usual". In the `plain` view, the way back comes first, and the key for the steps
    is left out.
    """

    def hints(*names: str) -> list[Hint]:
        return [hint(screen, name) for name in names if _binding(screen, name).key]

    match mode:
        case "edit":
            return Footer(
                [("enter", "done", ""), ("escape", "cancel", ""), ("tab", "next field", "")]
            )
        case "practice":
            ways = [("enter", "check", ""), ("enter alone", "show the step", "")]
            return Footer(ways, [("← →", "edit", "")], [("escape", "stop practising", "")])
        case "practised":
            return Footer([("enter", "finish", "")])
        case "exercise":
            ways = [hint(screen, "practise", "type your answers")]
            ways += [hint(screen, "hide-answers", "show them"), ("→", "skip", "screen.beat(1)")]
            moves = [("←", "back", "screen.beat(-1)"), hint(screen, "tour", "leave")]
            return Footer([*ways, *moves], hints("chapters"), hints("quit"))
        case _ if mode in _GOING_ON:
            onward = [("→", _GOING_ON[mode], "screen.beat(1)")] if _GOING_ON[mode] else []
            moves = [*onward, ("←", "back", "screen.beat(-1)"), hint(screen, "tour", "leave")]
            others = [*hints("chapters", "beats"), hint(screen, "present", "large digits")]
            return Footer(moves, [*others, *hints("theme", "ask")], hints("quit"))
    tour = hint(screen, "tour", {"off": "back to the tour", "own": "play your tour"}.get(mode, ""))
    names = [name for name in _FOOTER_IF_ROOM if not (plain and name in ("plain", "next-step"))]
    optional = hints(*names)
    optional.insert(names.index("guess"), ("ctrl+p", "palette", "app.command_palette"))
    if mode == "own":
        optional[:0] = hints("beats", "add-to-tour")
    if plain and _binding(screen, "plain").key:
        optional.insert(0, hint(screen, "plain", "full view"))
    return Footer([*hints("ask"), tour], optional, hints("help", "quit"))
