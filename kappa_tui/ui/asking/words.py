"""The offers for words: a preset's name, or an everyday word for something that the app does.

The palette lists the same offers. Nothing here computes, so it runs between two keystrokes.
"""

import re
from collections.abc import Iterable, Sequence

from kappa_tui.engine.sequences.presets import Preset, folded
from kappa_tui.reading.definitions.display import stated_rule
from kappa_tui.ui.asking.examples import Example, examples
from kappa_tui.ui.asking.first_terms import sequence_lines
from kappa_tui.ui.asking.offers import Intent, Offer
from kappa_tui.ui.commands import Command
from kappa_tui.ui.state import State, opened, without
from kappa_tui.writing.formats.lines import Line, Role
from kappa_tui.writing.presets import preset_line

_FILLERS = {
    *("a", "an", "and", "are", "as", "at", "be", "by", "can", "do", "does", "for", "from", "how"),
    *("i", "in", "is", "it", "its", "me", "my", "no", "of", "on", "or", "sequence", "show"),
    *("that", "the", "this", "to", "want", "what", "where", "with"),
}
"""Words that say nothing about what is wanted."""
_AROUND_A_NAME = {"a", "the", "of", "in", "for", "number", "numbers", "sequence", "cows"}
"""Words that go with a sequence's name, as in "the 100th Lucas number"."""
_SHORTEST_STEM = 4
_REMOVING = "remove delete clear drop erase rid"
_LABEL_ROOM = 14
"""The columns before a preset's own line, which say that enter opens it."""


def is_words(text: str) -> bool:
    """Tell whether a text is only words and numbers, with no sign of a formula.

    >>> is_words("Narayana's cows"), is_words("A000045"), is_words("a(n)"), is_words("a")
    (True, True, False, False)
    """
    return re.fullmatch(r"[^\W\d][\w\s'’,.:?-]+", text) is not None


def is_prose(text: str) -> bool:
    """Tell whether a text reads as a phrase, and not as the start of a formula.

    It needs a word of three letters or more, and a second if it has a number or a minus sign.

    >>> [is_prose(text) for text in ("no zebras", "I own 3 old zebras", "fib-1", "a n")]
    [True, True, False, False]
    """
    needed = 2 if re.search(r"[\d_.-]", text) else 1
    return is_words(text) and len(re.findall(r"[^\W\d_]{3,}", text)) >= needed


def relevance(query: str, keywords: str) -> float:
    """Return how well the words of a query fit some keywords. It is 0 if none does.

    A whole word counts most. The start of a keyword, or a keyword with an ending, counts less.

    >>> relevance("how fast does it grow", "growth fast"), relevance("roots", "growth fast")
    (1.75, 0.0)
    """
    known = set(re.findall(r"\w+", keywords.lower())) - _FILLERS
    query = re.sub(r"\bN\b", "order", query)  # No other single letter is a clue.
    score = 0.0
    for word in set(re.findall(r"[^\W\d]\w+", query.lower())) - _FILLERS:
        if word in known:
            score += 1
        elif any(_shares_stem(word, keyword) for keyword in known):
            score += 0.75
    return score


def _shares_stem(word: str, keyword: str) -> bool:
    is_inflected = len(keyword) >= _SHORTEST_STEM and word.startswith(keyword)
    return keyword.startswith(word) or is_inflected


def command_relevance(query: str, command: Command) -> float:
    """Return how well a query fits a command. One that is the command's whole title fits best."""
    bonus = 1 if command.title.lower().startswith(query.lower().strip()) else 0
    return relevance(query, f"{command.title} {command.keywords}") + bonus


def starts_a_name(text: str, presets: Iterable[Preset]) -> bool:
    """Tell whether the first word of `text` begins a word of a preset's name, title or number."""
    first = folded("".join(text.split()[:1]))
    labels = (f"{preset.name} {preset.title} {preset.oeis or ''}" for preset in presets)
    known = [word for label in labels for word in label.lower().split()]
    return any(word.startswith(first) or folded(word).startswith(first) for word in known)


def matching_presets(text: str, presets: Iterable[Preset]) -> list[Preset]:
    """Return the presets that match all the words of `text`, with one of that very name first."""
    matching = [preset for preset in presets if preset.is_called(text) or preset.matches(text)]
    return sorted(matching, key=lambda preset: not preset.is_called(text))


def mentioned_presets(text: str, presets: Iterable[Preset]) -> list[Preset]:
    """Return the presets whose names are among the words of a longer text."""
    words = [word.removesuffix("'s") for word in text.split() if len(word) > 2]
    return [preset for preset in presets if any(map(preset.is_called, words))]


def split_off_preset(text: str, presets: Iterable[Preset]) -> tuple[Preset, str] | None:
    """Split a question that names its sequence into that preset and the rest.

    >>> from kappa_tui.engine.sequences.presets import PRESETS
    >>> for text in ("the 100th Lucas number", "is 70 a Pell number?", "pell(9)", "lucas mod 5"):
    ...     preset, rest = split_off_preset(text, PRESETS)
    ...     print(preset.name, "|", rest)
    lucas | 100th
    pell | is 70
    pell | a(9)
    lucas | mod 5
    """
    named = [preset for preset in presets if len(preset.name) > 2]
    if term := re.fullmatch(r"(\w+)(\([-\d\s,^*+e]+\))", text):
        preset = next((each for each in named if each.is_called(term[1])), None)
        return None if preset is None else (preset, f"a{term[2]}")
    parts = text.removesuffix("?").split()
    mentioned = mentioned_presets(" ".join(parts), named)
    if len(mentioned) != 1:
        return None
    others = (part for part in parts if not mentioned[0].is_called(part.removesuffix("'s")))
    rest = " ".join(part for part in others if part.lower() not in _AROUND_A_NAME)
    is_question = re.search(r"[\d(]", rest) and not re.search(r"^[-+*/^=(]|[-+*/^=]$", rest)
    return (mentioned[0], rest) if is_question else None


def preset_offer(preset: Preset, state: State, width: int) -> Offer:
    """Return the offer to open a preset."""
    chosen = opened(state, preset.definition, preset.n, preset.modulus)
    line = preset_line(preset, stated_rule(preset.definition), width - _LABEL_ROOM)
    return Offer("open", line, sequence_lines(chosen, width), chosen)


def command_offer(command: Command) -> Offer:
    """Return the offer to do what a key does, which names the key."""
    key = Line(("  key ", Role.NOTE), (command.key, Role.LINK)) if command.key else Line()
    return Offer("", Line(command.title, key), command=command.action)


def example_offer(example: Example, text_width: int = 0) -> Offer:
    """Return the offer to put an example into the line."""
    text = Line((example.text, Role.DELTA)).left(text_width)
    return Offer("", Line(text, "  ", (example.purpose, Role.NOTE)), text=example.text)


def removal_offers(state: State) -> list[Offer]:
    """Return an offer to remove each of the user's claims and columns."""
    own = [("claim", text) for text in state.claims] + [("column", text) for text in state.columns]
    return [
        Offer(f"remove the {noun}", Line(text), state=without(state, text)) for noun, text in own
    ]


def everyday_offers(
    text: str, state: State, commands: Sequence[Command], plain: bool = False
) -> list[Offer]:
    """Return the commands and the examples that the words of `text` suggest, the best first."""
    scored = [(command_relevance(text, each), command_offer(each)) for each in commands]
    scored += [
        (relevance(text, f"{example.purpose} {example.keywords}"), example_offer(example))
        for example in examples(state, plain)
    ]
    scored += [(1.5 * relevance(text, _REMOVING), offer) for offer in removal_offers(state)]
    scored.sort(key=lambda pair: -pair[0])
    return [offer for score, offer in scored if score > 0]


def opening_offers(state: State, intent: Intent, plain: bool = False) -> list[Offer]:
    """Return what an empty line suggests: examples, and the user's own columns and claims."""
    is_general = intent is Intent.ANYTHING
    suited = [
        example
        for example in examples(state, plain)
        if (example.is_featured if is_general else example.intent is intent)
    ]
    columns = [Example(text, "your column; ctrl+d removes", intent) for text in state.columns]
    claims = [Example(text, "your claim; ctrl+d removes", intent) for text in state.claims]
    own = {Intent.COLUMN: columns, Intent.CLAIM: claims}.get(intent, [])
    listed = [*suited, *columns, *claims] if is_general else [*own, *suited]
    text_width = max((len(example.text) for example in suited), default=0)
    return [example_offer(example, text_width) for example in listed]
