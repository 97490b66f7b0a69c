"""The English of a claim: a pass over the tokens that gives each phrase one plain form.

Words such as "odd" and "divides" get the kind "word", so that no formula takes them for variables.
A word that is not known stays a name, and is refused later as having no value. None is skipped.
"""

import re
from collections.abc import Iterator

from kappa_tui.engine.sequences.presets import PRESETS
from kappa_tui.reading.claims.alternatives import with_alternatives
from kappa_tui.reading.grammar.lexing.keywords import MARKS, OPENERS, RELATIONS, is_keyword, word_at
from kappa_tui.reading.grammar.lexing.tokens import Token, tokens
from kappa_tui.reading.grammar.tree import Span

NOUNS = frozenset(["integer", "integers", "number", "numbers", "primes", "reals"])
WIDER_SETS = frozenset(["real", "complex", "rational"])
"""The kinds of number that are not all whole."""
KINDS = NOUNS | WIDER_SETS | {
    "odd", "even", "positive", "negative", "nonnegative", "nonzero", "prime", "composite",
    "natural", "whole", "square", "coprime",
}  # fmt: skip
"""The words that say what kind of number something is."""
_OTHER_WORDS = (
    "not",
    "divides",
    "divide",
    "divisible",
    "multiple",
    "largest",
    "smallest",
    "unique",
    "nearest",
    "iff",
)
_SYNONYMS = {
    "provided": "if", "assuming": "if", "equals": "is", "denotes": "is", "denote": "is",
    "we": "also", "holds": "also", "greatest": "largest", "least": "smallest",
    "multiples": "multiple", "prove": "also", "show": "also",
}  # fmt: skip
_ROOTS = ("root", "zero", "solution")
_SETS = {
    "Z": "integer", "integers": "integer", "N": "natural", "naturals": "natural", "R": "real",
    "C": "complex", "Q": "rational",
}  # fmt: skip
_OTHER_LOGIC = frozenset([
    "or", "only", "unless", "except", "some", "exists", "otherwise", "else", "implies",
    "rightarrow", "⇒", "⟹", "∃",
])  # fmt: skip
_PHRASES = {
    r"(?:the )?golden (?:ratio|section|mean)": "(1 + sqrt(5))/2",
    r"non-? ?negative": "nonnegative",
    r"non-? ?zero": "nonzero",
    r"(?:does not|doesn't) divide|\\not ?(?:\\mid|\|)": "∤",
    r"\\not ?\\equiv": "≢",
    r"(?:is )?congruent to": "≡",
    r"(?:is )?not congruent to": "≢",
    r"is equal to": "=",
    r"modulo(?= )": "mod",
    r"the only": "the unique",
    r"if,? and only if|\\leftrightarrow|\\longleftrightarrow|[⇔⟺]|<=>": "iff",
    r"(?:a )?perfect square": "a square",
    r"relatively prime": "coprime",
    r"(?:the )?(?:integer (?:nearest|closest)(?: to)?|(?:nearest|closest) integer to)": "nearest",
    r"(?:tends|converges) to": "->",
    r"\* ?\* ?\*": "...",
    r"\\pm|\+/-": "±",
    r"\\hat ?\\(?:var)?phi|\\hat ?\{\\(?:var)?phi\}": "psi",
}
_PHRASE = re.compile("|".join(f"({each})(?:(?<=\\W)|(?![a-z]))" for each in _PHRASES), re.I)
_SEQUENCE_TITLE = re.compile(r"(?:the )?(?:[a-z]-?th )?([A-Z][\w-]+) (?:numbers?|sequence)\b")
_SIGNATURE = re.compile(r"(?<=\s)-\s+[A-Z][^=<>()]{2,80}, [A-Z][a-z]{2} \d\d? \d{4}\.?\s*$")
"""A name and a date, as the OEIS prints them after a formula."""
_INNER_WORDS = ("is", "root", "of")
_LAYOUT = ("\\ds", "\\mathop", "\\paren", "\\set")
"""ProofWiki's commands that only set the type. The braces after the last two serve as brackets."""


def claim_tokens(text: str) -> list[Token]:
    """Split the text of a claim into tokens."""
    scanned = _without_layout(_unwrapped(tokens(text, conditions=False)))
    scanned = with_alternatives(_with_bounded_sets(list(_with_phrases(scanned))))
    scanned = _without_side_brackets(_without_articles(_with_words(scanned)))
    return _with_approximations(_with_formulas_plain(scanned))


def _unwrapped(scanned: list[Token]) -> list[Token]:
    """Drop a line break next to a word such as "of", with which no clause ends or begins."""

    def is_wrap(at: int) -> bool:
        span = scanned[at].span
        neighbours = {token.word for token in scanned[max(at - 1, 0) : at + 2]}
        return span.text[span.start : span.end] == "\n" and not neighbours.isdisjoint(_INNER_WORDS)

    return [token for at, token in enumerate(scanned) if not is_wrap(at)]


def _without_layout(scanned: list[Token]) -> list[Token]:
    result: list[Token] = []
    previous = ""
    for token in scanned:
        written = token.span.text[token.span.start : token.span.end]
        is_set = written == "\\" and previous == "\\in"  # The backslash of \Z and \N.
        if written not in _LAYOUT and not is_set:
            is_argument = previous == "\\set" and bool(result) and result[-1].kind == "name"
            result.append(token._replace(spaced=False) if is_argument else token)
        previous = written
    return result


def _with_bounded_sets(scanned: list[Token]) -> list[Token]:
    """Write "in Z_{>0}" as "> 0". A variable is whole in any case."""
    result: list[Token] = []
    for token in scanned:
        result.append(token)
        match [each.word if each.kind == "name" else each.kind for each in result[-7:]]:
            case ["in", "Z" | "N" | "naturals", "_", "{", ">" | ">=", "number", "}"]:
                result[-7:] = result[-3:-1]
    return result


def _with_phrases(scanned: list[Token]) -> Iterator[Token]:
    """Put the tokens of its plain form in the place of each phrase."""
    text, done = scanned[-1].span.text, 0
    for token in scanned:
        start = token.span.start
        if start < done and token.kind != "end":
            continue
        if match := _SIGNATURE.match(text, start):
            yield Token("signature", "signature", Span(text, *match.span()), True)
        elif match := _PHRASE.match(text, start):
            assert match.lastindex is not None
            yield from _in_place(list(_PHRASES.values())[match.lastindex - 1], match)
        elif (match := _SEQUENCE_TITLE.match(text, start)) and (number := _a_number(match[1])):
            yield from _in_place(number, match)
        else:
            yield token
            continue
        done = match.end()


def _a_number(name: str) -> str | None:
    return next((preset.oeis for preset in PRESETS if preset.is_called(name)), None)


def _in_place(plain: str, match: re.Match[str]) -> list[Token]:
    span = Span(match.string, *match.span())
    first, *rest = (token._replace(span=span) for token in tokens(plain)[:-1])
    return [first._replace(spaced=True), *rest]


def _with_words(scanned: list[Token]) -> list[Token]:
    """Mark the words, and write "in Z" as "integer"."""
    result: list[Token] = []
    for at, token in enumerate(scanned[:-1]):
        word, after = word_at(scanned, at) or "", scanned[at + 1]
        previous = result[-1].word if result else ""
        word = _SYNONYMS.get(word, word)
        ends_clause = after.kind in (*MARKS, "end", ")") or is_keyword(scanned, at + 1)
        is_root = word.removesuffix("s") in _ROOTS and after.word in ("of", "to")
        if previous == "in" and token.word in _SETS and ends_clause:
            result[-1] = Token("word", _SETS[token.word], result[-1].span.to(token.span), True)
        elif previous == "=" and word in ("even", "odd"):
            result[-1] = token._replace(kind="word", word=word)
        elif is_root or word in KINDS or word in _OTHER_WORDS:
            root = "roots" if word.endswith("s") else "root"
            result.append(token._replace(kind="word", word=root if is_root else word))
        elif word in _SYNONYMS.values():
            result.append(token._replace(word=word))
        elif previous.lower() == "fib" and token.kind in ("name", "number") and token.spaced:
            result += [
                token._replace(kind="(", word="("),
                token,
                token._replace(kind=")", word=")"),
            ]
        else:
            result.append(token)
    return [*result, scanned[-1]]


def _without_articles(scanned: list[Token]) -> list[Token]:
    """Drop the "a" of "n is a multiple of 3", and keep that of "for a even"."""

    def is_variable(at: int) -> bool:
        return scanned[at].kind == "name" and not is_keyword(scanned, at)

    def is_article(at: int) -> bool:
        if scanned[at].word not in ("a", "an") or scanned[at + 1].kind != "word":
            return False
        if scanned[at + 1].word not in (*KINDS, "multiple", "root"):
            return False
        end = next(k for k in range(at + 1, len(scanned)) if scanned[k].kind != "word")
        follows_subject = scanned[at - 1].word in ("is", "be", "not") or is_variable(at - 1)
        return scanned[at].word == "an" or follows_subject or is_variable(end)

    return [token for at, token in enumerate(scanned) if not is_article(at)]


def _without_side_brackets(scanned: list[Token]) -> list[Token]:
    """Write a condition in brackets, as in "… (n > 0)", as "… for n > 0"."""
    result = list(scanned)
    depth, start, is_condition = 0, 0, False
    for at, token in enumerate(scanned):
        if token.kind in OPENERS:
            depth += 1
            if depth == 1:
                start, is_condition = at, False
        elif token.kind in OPENERS.values():
            depth -= 1
            if depth == 0 and is_condition and _stands_apart(scanned, start, at):
                result[at] = token._replace(kind=",", word=")")
                result[start] = scanned[start]._replace(kind="name", word="for")
                result[start + 1] = result[start + 1]._replace(spaced=True)
        elif depth == 1 and token.kind in (*RELATIONS, "word"):
            is_condition = True
    return result


def _stands_apart(scanned: list[Token], start: int, end: int) -> bool:
    """Tell brackets that follow a whole formula from those of a call, a factor or a statement."""
    if start == 0 or scanned[start].kind != "(" or not scanned[start].spaced:
        return False
    if scanned[end + 1].kind not in (*MARKS, "end", "(") and not is_keyword(scanned, end + 1):
        return False
    before = scanned[start - 1]
    if before.kind in MARKS:
        return any(token.kind == "word" for token in scanned[start:end])
    if before.kind == "name":
        return len(before.word) == 1 or before.word in ("phi", "pi")
    return before.kind in ("number", "word", "|", "!", "⌋", "⌉", *OPENERS.values())


def _with_formulas_plain(scanned: list[Token]) -> list[Token]:
    """Leave the words inside brackets to the grammar, and refuse other logic outside them.

    In brackets stand such words as those of if(n is even, 1, 0) and rootof(x² − 2, positive).
    """
    result: list[Token] = []
    depth = 0
    for at, token in enumerate(scanned):
        depth += (token.kind in (*OPENERS, "⎧")) - (token.kind in (*OPENERS.values(), "⎩"))
        if not depth and (word_at(scanned, at) or token.kind) in _OTHER_LOGIC:
            raise token.span.error(
                f"{token.span} is not understood here: state one case at a time, with 'if'"
            )
        if not depth or token.kind != "word":
            result.append(token)
            continue
        if token.word in ("even", "odd"):
            if result[-1].word == "is":
                result.pop()
            result.append(token._replace(kind="=", word="="))
        result.append(token._replace(kind="name"))
    return result


def _with_approximations(scanned: list[Token]) -> list[Token]:
    """Join "= 1.618…" or "≈ 1.618" into one token of the kind "about"."""
    result: list[Token] = []
    for token in scanned:
        kinds = [each.kind for each in result[-2:]]
        if token.kind == "number" and kinds[-1:] in (["≈"], ["~"]):
            result[-1] = Token("about", token.word, token.span, True)
        elif token.kind == "..." and kinds[-1:] == ["about"]:
            continue
        elif token.kind == "..." and kinds == ["=", "number"] and "." in result[-1].word:
            result[-2:] = [Token("about", result[-1].word, result[-1].span.to(token.span), True)]
        else:
            result.append(token)
    return result
