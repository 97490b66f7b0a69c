"""Finds the signatures and the sentences of plain words that are copied along with a definition.

A sentence counts as a remark only if nothing in it could change the mathematics. So it has no digit
or sign, no single letter that may be a variable, no name that the rest of the text uses, and none
of the words that restrict or alter a definition. Any other sentence stays, for the grammar to read
or to refuse.
"""

import re
from collections.abc import Iterator

from kappa_tui.reading.grammar.lexing.keywords import CONNECTIVES
from kappa_tui.reading.grammar.vocabulary import function_called, is_named

_MONTH = r"(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)[a-z]{0,6}\.?"
_DATE = rf"(?:{_MONTH} (?:\d\d?,? )?|\d\d? {_MONTH} )(?:19|20)\d\d"
_NAME_PART = r"(?:[A-ZÀ-ÞĀ-Ž](?:\.|[^\W\d_]+(?:[-'’][^\W\d_]+)?\.?)|van|von|de|der|den|di|da|la)"
_NAME = rf"_?{_NAME_PART}(?:[ -]{_NAME_PART}){{0,6}}_?"
_SIGNATURE = re.compile(
    rf"(?<=\s)(?:--?|[–—−]) ?(?P<name>{_NAME}),? {_DATE}\.?(?=[ \t]*$)"
    rf"|(?<=\.\s)(?:--?|[–—−]) ?(?P<undated>{_NAME})(?=[ \t]*$)"
    rf"|(?<=\s)[(\[](?:[Ff]rom )?(?P<bracketed>{_NAME}),? {_DATE}[)\]]",
    re.MULTILINE,
)
"""A dash and a name at the end of a line, or a name and a date in brackets."""
_WORD = r"(?:A\d{6}|[A-Z]\.(?= [A-Z])|(?i:cf|i\.e|e\.g)\.|[^\W\d_]+(?:[-'’][^\W\d_]+){0,3})"
_SENTENCE = re.compile(
    r"(?:^|(?<=[.;] )|(?<=[.;]  )|(?<=, )(?=(?:the|which|see|called|known) ))"
    rf"(?P<words>{_WORD}(?:,? {_WORD}){{1,60}})(?:[.;!](?=\s|$)|(?=[ \t]*$))",
    re.MULTILINE,
)
"""Two or more words, from the start of a sentence or of a clause such as ", the …" to its end."""
_MEANINGFUL = re.compile(
    # Ranges and exceptions.
    r"for|if|when(ever)?|unless|until|while|except\w*|exclud\w+|apart|but|only|not?|never|without"
    r"|else|otherwise|provided|instead|rather|from|after\w*|before|beyond|onwards?|up|down|last"
    r"|first|start\w*|begin\w*|initial\w*|seeds?|offset|ind(ex\w*|ices)|every|each|other|terms?"
    r"|values?|even|odd|(non-?)?(positive|negative)|natural|large|small|valid|holds?|wrong|false"
    r"|positions?|places?|entry|entries|primes?|least|most|max\w*|min|minimum|stops?|ends?"
    # Operations.
    r"|use|keep|make|set|put|opposite|modulus|means?|averages?|cumulative|running|totals?|factor\w*"
    r"|times|twice|thrice|plus|minus|over|less|more|mod|modulo|remainders?|residues?|signs?"
    r"|(un)?signed|absolute|squared?|cubed?|roots?|powers?|floor|ceiling|sums?|summed|products?"
    r"|differences?|reciprocals?|percent|backwards?|exponential|generating|expansion|signature"
    r"|(doubl|tripl|halv|multipl|divid|add|subtract|negat|shift|revers|inver|round|alternat|repeat"
    r"|prepend|prefix|preced|follow|append|omit|skip|drop|remov|delet|ignor|replac|interleav|scal"
    r"|increas|decreas|reduc|aerat|bisect|tak|appl|convol|transform|chang|swap|truncat|cap"
    r"|accumulat|delay|insert|pad|divis|lower|rais)"
    r"(e|es|ed|ing|s|y|ies|ied|t|ted|se|ped|ion|ve|ved)?|then"
    # Numbers.
    r"|zero(e?s)?|ones?|twos?|three|four|five|six|seven|eight|nine|tens?|eleven|twelve|\w+teen"
    r"|(twen|thir|for|fif|six|seven|eigh|nine)ty|hundred|thousand|million|dozen|half|quarter",
    re.IGNORECASE,
)
"""The words that could change what is defined."""


def signatures(text: str) -> Iterator[re.Match[str]]:
    """Yield each author's signature, such as "- A. Name, Mar 03 2011"."""
    for match in _SIGNATURE.finditer(text):
        name = match["name"] or match["undated"] or match["bracketed"]
        words = name.strip("_").split()
        is_marked = match[0].startswith("- _")  # The grammar knows the OEIS's own form.
        if not is_marked and (not match["undated"] or _are_harmless(words, text, match)):
            yield match


def remarks(text: str) -> Iterator[re.Match[str]]:
    """Yield each sentence that only describes the sequence.

    >>> [match[0] for match in remarks("a(n) = n^2. Areas of tiles. Except the first.")]
    ['Areas of tiles.']
    """
    for match in _SENTENCE.finditer(text):
        words = match["words"].replace(",", "").split()
        if _are_harmless(words, text, match) and not all(map(_is_in_grammar, words)):
            yield match


def _is_in_grammar(word: str) -> bool:
    return word.lower() in CONNECTIVES or is_named(word) or function_called(word) is not None


def _are_harmless(words: list[str], text: str, match: re.Match[str]) -> bool:
    """Tell whether the `words` of a match could be left out of the text, with its meaning kept."""
    rest = f"{text[: match.start()]} {text[match.end() :]}"
    if len(words) < 2 or not re.search(r"[=\d(]", rest):
        return False
    constants = set(re.findall(r"\b([^\W\d_]+) ?=", rest))
    for at, word in enumerate(words):
        is_article = word in ("a", "A") and at + 1 < len(words)
        if not is_article and (len(word) == 1 or word in constants):
            return False
        if any(_MEANINGFUL.fullmatch(part) for part in word.split("-")):
            return False
    return True
