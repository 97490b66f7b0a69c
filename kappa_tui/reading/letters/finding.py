"""Finds the letters of a definition that have no value, and reads what prose says of them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.reading.definitions.flattening.items import DefinitionItem
from kappa_tui.reading.definitions.flattening.wrappers import items
from kappa_tui.reading.definitions.statements import SERIES_VARIABLES, subjects, terms_in
from kappa_tui.reading.grammar.matrices.nodes import MATRIX_WORDS
from kappa_tui.reading.grammar.parser import Parser
from kappa_tui.reading.grammar.tree import Node
from kappa_tui.reading.grammar.vocabulary import function_called, is_named

_LETTER = r"[A-Za-zΑ-Ωα-ω]"
_NEVER = frozenset("nN")
"""The index, and the order of a rule."""
_BUILT_IN = frozenset("eiI")
_NAMES = rf"\$?\b{_LETTER}\b\$?(?:(?:, ?| and |, and )\$?{_LETTER}\b\$?)*"
_QUALITIES = {"positive": "> 0", "negative": "< 0", "nonzero": "!= 0", "nonnegative": ">= 0"}
_DESCRIPTION = re.compile(
    rf"[,;.]?\s*(?:(?:where|and|[Gg]iven that) )?(?P<names>{_NAMES}) (?:is|are)(?: an?)?"
    r"(?=( \w))(?: (?P<quality>positive|negative|non-?zero|non-?negative))?"
    r"(?: (?P<kind>(?:real |unknown )?constant|(?:real )?number|integer|parameter)s?)?\b"
)
"""As in "where p and q are positive constants"."""
_REQUEST = re.compile(
    rf"[,;.]?\s*(?:[Ff]ind|[Dd]etermine)(?: the(?: possible)? values? of)? {_NAMES}(?=[.?]?\s*$)"
)
"""As in "find the value of k"."""


@dataclass(frozen=True)
class LetteredText:
    """The text of a definition, to which values for its letters can be added."""

    text: str
    letters: tuple[str, ...]
    """The letters with no value, in alphabetical order."""
    integers: frozenset[str]
    """Those that are said to be integers."""
    had_prose: bool
    """Whether words about letters, such as "where k is a constant", were taken out of the text."""

    def giving(self, values: dict[str, str]) -> str:
        """Return the text with an equation such as k = 3 for each of `values`."""
        return ", ".join([self.text, *(f"{name} = {value}" for name, value in values.items())])


def lettered(text: str, labelled: str | None) -> LetteredText:
    """Return a text and its `labelled` values as one, with the letters in them.

    >>> lettered("u(n+1) = pu(n) + q, where p is a positive constant", "u(1) = c").letters
    ('c', 'p', 'q')
    """
    plain, conditions, integers = _without_descriptions(text)
    had_prose = plain != text
    text = re.sub(r"(?:[\s,;?]|(?<!\.)\.(?!\.))+$", "", plain)
    text = ", ".join([text, *filter(None, [labelled]), *conditions])
    # To the parser, pu(n) is a product only if p stands alone somewhere.
    factors = sorted(set(_factors(_items(text))))
    listed = _items(", ".join([text, *factors]))
    letters = {*factors, *_letters(listed[: len(listed) - len(factors)])}
    return LetteredText(text, tuple(sorted(letters)), frozenset(integers), had_prose)


def _without_descriptions(text: str) -> tuple[str, list[str], list[str]]:
    """Blank out "where k is positive" and the like. Also return its conditions and integers."""
    conditions, integers = [], []
    for match in _DESCRIPTION.finditer(text):
        names = re.findall(rf"\b{_LETTER}\b", match["names"])
        follows_operator = re.search(r"[-+*/^=<>]\s*$", text[: match.start("names")])
        if not (match["quality"] or match["kind"]) or _NEVER.intersection(names):
            continue
        start = match.start()
        if follows_operator:  # The first letter ends a formula, as in "… + q, p is positive".
            names, start = names[1:], match.start("names") + 1
        if quality := match["quality"]:
            conditions += [f"{name} {_QUALITIES[quality.replace('-', '')]}" for name in names]
        if match["kind"] == "integer":
            integers += names
        if names:
            text = text[:start] + " " * (match.end() - start) + text[match.end() :]
    return _REQUEST.sub("", text), conditions, integers


def _items(text: str) -> list[DefinitionItem]:
    """Return the items of a text, in any reading of its subscripts. A text at fault has none."""
    for parser in (Parser(text), Parser(text, lambda _: True)):
        try:
            return list(items(parser.whole(), []))
        except KappaError:
            if not parser.ambiguous_subscripts:
                break
    return []


def _defined(listed: list[DefinitionItem]) -> set[str]:
    """Return the names of the sequences that have an equation or a value."""
    relations = (node for _, node in listed if node.kind == "relation")
    return {name for node in relations for name in subjects(node)[:1]}


def _factors(listed: list[DefinitionItem]) -> Iterator[str]:
    """Yield the letters that were parsed as calls: the p of pu(n), and the k of k(u(n) + 2)."""
    defined = _defined(listed)
    for node in (each for _, tree in listed for each in terms_in(tree)):
        word = node.word
        if word in defined or is_named(word) or word[0] in _NEVER or not re.match(_LETTER, word):
            continue
        is_joined = len(word) == 2 and word[1] in defined and word not in ("if", "If", "ln")
        inside = node.parts[0]
        if is_joined or (len(word) == 1 and inside.kind == "sum" and inside.calls & defined):
            yield word[0]


def _letters(listed: list[DefinitionItem]) -> set[str]:
    """Return the single letters that are neither an index, a constant nor a series' variable."""
    taken = set(_NEVER)
    used: set[str] = set()
    bases: set[str] = set()
    for words, node in listed:
        is_series = bool(words & {"gf", "egf"})
        is_listed = words == {","} or bool(words & {"starting", "signature"})
        if is_series:
            taken.update([name for name in SERIES_VARIABLES if name in node.names][:1])
        if node.signs == ("", "=") and node.parts[0].kind == "name":
            taken.add(node.parts[0].word)
            used |= node.names
        elif is_series or is_listed or node.calls or "n" in node.names:
            used |= node.names
        taken |= _index_names(node)
        bases.update(each.parts[0].word for each in node.walk() if each.kind == "power")
    letters = {name for name in used - taken if re.fullmatch(_LETTER, name)}
    states_terms = any(
        words & {"gf", "egf", "signature"}
        or "n" in node.names
        or node.calls & MATRIX_WORDS
        or (node.kind == "relation" and terms_in(node))
        for words, node in listed
    )
    if not states_terms or letters <= _BUILT_IN:
        return set()
    return letters - (bases & {"e"})


def _has_index(call: Node) -> bool:
    """Tell a term from a function such as exp(k*x), or the trace of a matrix."""
    is_function = len(call.word) > 1 and function_called(call.word) is not None
    return not is_function and call.calls.isdisjoint(MATRIX_WORDS)


def _index_names(node: Node) -> set[str]:
    """Return the names in the indices of terms, in the limits of sums, and in a range of n."""
    names = {name for term in terms_in(node) if _has_index(term) for name in term.names}
    for each in node.walk():
        if each.binds_variable:
            names.update(*(limit.names for limit in each.parts[2:]))
    if node.kind == "relation" and not node.calls and "n" in node.names:
        names |= node.names
    return names
