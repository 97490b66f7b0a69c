"""Tells the signatures and remarks beside a definition from words that are a part of it.

Words are judged by their kind, and are not understood. So this errs towards keeping them, for the
grammar to read or to refuse, and whatever is left out is quoted in a note. A sentence counts as a
remark only if it is English, and has no digit or sign, no single letter that may be a variable, no
name that the rest of the text uses, and none of the words that may alter a definition.
"""

import re
from collections.abc import Iterator

from kappa_tui.reading.grammar.lexing.keywords import CONNECTIVES
from kappa_tui.reading.grammar.tree import ReadError, Span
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
_BRACKETS = re.compile(r"\((?![^)]*\b(?:n|k|even|odd)\b)[A-Za-z]{2,}(?: [A-Za-z',.-]+){2,30}\)")
"""Three or more words in brackets, none of which is n, k, "even" or "odd"."""
_RANGE = re.compile(r"\(for (?:all|any|each|every) (?:positive|non-?negative) integers?\)")
"""Such words that the grammar reads as a range."""
_ENGLISH = re.compile(
    r"(?i)\b(?:the|an?|of|is|are|it|they|this|and|to|by|on|with|see|cf|also|numbers?|sequences?"
    r"|A\d{6})\b"
)
"""Words of which nearly every English remark has one. No other language's words are known here."""
_ALTERING_WORD = (
    # Ranges and exceptions.
    r"if|when(ever)?|unless|until|while|except\w*|exclud\w+|apart|but|only|not?|never|without"
    r"|else|otherwise|provided|instead|rather|after\w*|before|beyond|onwards?|alone|save"
    r"|from( the)?( \w+)? (on|terms?)"
    r"|first|second|start\w*|begin\w*|initial\w*|seeds?|offset|ind(ex\w*|ices)|every|zero(e?s)?"
    r"|even|odd|(non-?)?(positive|negative)s?|large|small|valid|holds?|wrong|false|fails?"
    r"|positions?|primes?|least|most|max\w*|min|minimum|stops?|ends?|unity|origin"
    # Operations.
    r"|use|keep|make|put|opposite|modulus|cumulative|running|partial|then|complement|parity"
    r"|times|twice|thrice|half|quarter|plus|minus|less|more|mod|modulo|remainders?|residues?"
    r"|signs?|(un)?signed|absolute|squared|cubed|floor|ceiling|summed|reciprocals?|percent"
    r"|numerators?|denominators?|backwards?|exponential|generating|expansion|signature"
    r"|(doubl|tripl|quadrupl|halv|multipl|divid|add|subtract|negat|shift|revers|inver|round"
    r"|alternat|repeat|prepend|prefix|follow|append|omit|skip|drop|remov|delet|ignor|replac"
    r"|interleav|scal|increas|decreas|increment|decrement|reduc|aerat|bisect|tak|appl|convol"
    r"|transform|chang|swap|flip|truncat|cap|accumulat|delay|insert|pad|divis|lower|rais)"
    r"(e|es|ed|ing|s|y|ies|ied|t|ted|se|ped|ion|ve|ved)?"
)
_PARTICIPLE = (
    r"(?!(relat|call|nam|conjectur|prov|studi|discover|deriv|defin|us|bas|submitt|edit|correct"
    r"|publish|introduc|describ|discuss|mention|observ|check|verifi|requir|need)ed\b)"
    r"(\w{2,}[^\We]ed|written|read)(?=[.,;)]|$| (and|as|at|by|in|into|on|to|with)\b)"
)
"""What is done to the terms, as in "sorted by size". In "sorted lists" it describes a noun."""
_THE_TERMS = r"(of|to) (it|them|this|these|that|those|the above)(?=[.,;)]|$)|thereof"
"""A reference to the terms, as in "the digits of these"."""
_ALTERING = re.compile(rf"(?i)\b({_ALTERING_WORD}|{_PARTICIPLE}|{_THE_TERMS})\b")
"""The words that are likely to change what is defined."""
_DOUBTFUL = re.compile(
    r"(?i)\b(for|from|up|down|last|each|other|terms?|values?|natural|places?|entry|entries|set"
    r"|over|means?|averages?|totals?|factor\w*|square|cube|roots?|powers?|sums?|products?"
    r"|differences?|preced\w+"
    r"|ones?|twos?|three|four|five|six|seven|eight|nine|tens?|eleven|twelve|\w+teen"
    r"|(twen|thir|for|fif|six|seven|eigh|nine)ty|hundred|thousand|million|dozen)\b"
)
"""Further words that could. In brackets they explain, as in "(the sum of the last two)"."""
_ALTERING_TITLE = re.compile(
    r"(?i)^\s*(?:mod(?:ulo)? \d+|negated|doubled|halved|squared|reversed|shifted)(?=:)"
    r"|\b(?:twice|half|times|minus|plus|negate|double"
    r"|(?:sums?|products?|differences|negatives?|reciprocals?|squares?|cubes?|half|bisection"
    r"|(?:every \w+|odd|even) terms?) of)"
    r"(?: this| these| the following)?(?: terms| sequence)?(?=:)"
)
"""A title that is an operation on what follows, unlike "Sums of squares:", which names it."""


def signatures(text: str) -> Iterator[re.Match[str]]:
    """Yield each author's signature, such as "- A. Name, Mar 03 2011"."""
    for match in _SIGNATURE.finditer(text):
        is_marked = match[0].startswith("- _")  # The grammar knows the OEIS's own form.
        undated = match["undated"]
        if not is_marked and (not undated or _are_harmless(undated.strip("_"), match)):
            yield match


def remarks(text: str) -> Iterator[re.Match[str]]:
    """Yield each sentence that only describes the sequence.

    >>> [match[0] for match in remarks("a(n) = n^2. Areas of tiles. Except the first.")]
    ['Areas of tiles.']
    """
    for match in _SENTENCE.finditer(text):
        sentence = match["words"]
        is_prose = _ENGLISH.search(sentence) and not all(map(_is_in_grammar, _words(sentence)))
        if is_prose and _are_harmless(sentence, match):
            yield match


def bracketed_remarks(text: str) -> Iterator[re.Match[str]]:
    """Yield each remark in brackets. Raise for one that may change the sequence."""
    for match in _BRACKETS.finditer(text):
        if _RANGE.fullmatch(match[0]):
            continue
        if altering := _ALTERING.search(match[0]):
            raise _refusal(match, altering[0])
        yield match


def check_title(title: re.Match[str]) -> None:
    """Raise if a title, with its colon, says to do something with the sequence that follows."""
    if altering := _ALTERING_TITLE.search(title[0]):
        raise _refusal(title, altering[0].strip())


def _refusal(match: re.Match[str], words: str) -> ReadError:
    span = Span(match.string, *match.span())
    return span.error(
        f"{span} may change the sequence, since it says {words!r}: put that into the formula, or "
        "take the words out"
    )


def _words(sentence: str) -> list[str]:
    return sentence.replace(",", "").split()


def _is_in_grammar(word: str) -> bool:
    return word.lower() in CONNECTIVES or is_named(word) or function_called(word) is not None


def _are_harmless(sentence: str, match: re.Match[str]) -> bool:
    """Tell whether the words of a match could be left out of its text, with the meaning kept."""
    words = _words(sentence)
    rest = f"{match.string[: match.start()]} {match.string[match.end() :]}"
    if len(words) < 2 or not re.search(r"[=\d(]", rest):
        return False
    constants = set(re.findall(r"\b([^\W\d_]+) ?=", rest))
    for at, word in enumerate(words):
        is_article = word in ("a", "A") and at + 1 < len(words)
        if not is_article and (len(word) == 1 or word in constants):
            return False
    return not (_ALTERING.search(sentence) or _DOUBTFUL.search(sentence))
