r"""Splits a text into tokens, and gives each sign and name one canonical spelling.

For example, ≥, => and \geq all become the token ">=", and x² becomes the tokens of x^(2). So the
parser need know little about Unicode, LaTeX or any algebra system.
"""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

from kappa_tui.engine.basics.work_budget import STEP, spend
from kappa_tui.reading.grammar.tree import Span
from kappa_tui.reading.text import plain_signs

_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁿᴺᵏʲⁱᵐᵗˣ"
_SUBSCRIPTS = "₀₁₂₃₄₅₆₇₈₉₊₋₍₎ₙₖⱼᵢₘₜ"
_FRACTIONS = "½⅓⅔¼¾"
_LETTER = rf"[^\W\d_{_SUPERSCRIPTS}{_SUBSCRIPTS}{_FRACTIONS}πΣΠ]"
_DIGITS = r"[0-9]+(?:_[0-9]+)*"
_GROUPED = r"[1-9][0-9]{0,2}(?:,[0-9]{3})+(?![0-9])"
_EXPONENT = r"(?:[eE][-+]?[0-9]+)"
_LAYOUTS = r"(?:array|matrix|aligned)"
_INDEX_SET = r"(?:(?:positive|non-?negative|negative)\ integer|natural\ number)"
_APPROACH = r"n\ ?(?:->|→|\\to|\\rightarrow)\ ?\+?(?:oo|∞|\\infty|inf(?:inity)?)(?![a-z])"
_AS_N_GROWS = (
    rf"(?:,\ *)?\b(?:as|when|for)\ {_APPROACH}|(?:,\ *{_APPROACH}|\({_APPROACH}\))(?=[\s.$]*\Z)"
)
"""A remark such as "as n -> oo". Without a word before it, it has to end the text."""
_TOKENS = rf"""
    # Remarks: comments, the labels of LaTeX and the OEIS, and an OEIS author's signature.
    (?P<comment>\(\*.*?\*\)|/\*.*?\*/|\#[^\n]*)
    |(?P<label>\\(?:tag|label)\{{[^}}]*\}}|^%[A-Za-z]\ A[0-9]{{6}}\ )
    |(?P<signature>(?<=\s)-\ _[A-Z][^\n]*)
    # LaTeX's arrays: one that sets out cases, any other, and the end of the first kind.
    |(?P<cases>\\left\s*\\(?:\{{|lbrace)\s*\\begin\{{{_LAYOUTS}\}}(?:\{{[lcr]+\}})?)
    |(?P<table>\\begin\{{(?!eqnarray)\w*(?i:matrix|array|tabular)\w*\*?\}}(?:\{{[lcr]+\}})?)
    |(?P<end>\\end\{{{_LAYOUTS}\}}\s*\\right\s*(?:\.|\\\}}))
    # Spaces, LaTeX's layout, prefixes such as "sympy.", and the _ of Mathematica's a[n_].
    |(?P<skip>[^\S\n]+|GAPS|\\[,;:!]|\\(?:left|right)\.
        |\\(?:left|right|[bB]igg?[lr]?|displaystyle|limits)(?![a-zA-Z])|\\[][)]
        |\\begin\{{align(?:ed)?at\*?\}}\{{[0-9]\}}|\\(?:begin|end)\{{(?!d?cases)\w+\*?\}}
        |{_AS_N_GROWS}
        |(?:sympy|sp|math)\.|combinat:-|(?<=[a-z])_(?:Integer)?(?=\]))
    # Phrases that count as one token, and the words in LaTeX's text commands.
    |(?P<powers>\bin\ powers\ of\b)
    |\\(?:text\w*|math(?:rm|it|bf)|operatorname|mbox)\s*\{{(?P<words>[^{{}}]*)\}}
    |(?P<egf>(?i:\be\.\ ?g\.\ ?f\b\.?|exponential\ generating\ function|\begf\b))
    |(?P<transform>(?i:(?:dirichlet\ |\bl\.)g\.\ ?f\b\.?|\bz-transform\b))
    |(?P<gf>(?i:\b(?:o\.\ ?)?g\.\ ?f\b\.?|(?:ordinary\ )?generating\ function|expansion\ of
        |\bo?gf(?=\s*:)|\b[a-z]\(n\)\ ?=\ ?\[x\^n\]))
    |CONDITION(?P<parity>\b[nk]\ (?:is\ )?(?:even|odd)\b|\b(?:even|odd)\ [nk]\b
        |\b[nk][\\\ ]*\\(?:text\w*|mbox)\{{\ *(?:is\ )?(?:even|odd)[,.\ ]*\}})
    |CONDITION(?P<indices>\b(?:(?P<member>[a-z])\ (?:is\ )?an?|all|any|each|every|[Ff]or)
        \ (?P<set>{_INDEX_SET})s?
        (?(member)\b|(?:\ (?P<letter>[a-z])(?![\w(\[])|(?=\ *(?:[,;.)]|\Z)))))
    # Numbers, names, raised and lowered characters, commands, and any other sign.
    |(?P<number>NUMBER)
    |(?P<name>solve_rec|A[0-9]{{6}}|(?!combinat\[){_LETTER}+|[πΣΠ])
    |(?P<high>[{_SUPERSCRIPTS}]+)
    |(?P<low>[{_SUBSCRIPTS}]+)|(?P<fraction>(?<![0-9])[{_FRACTIONS}])
    |(?P<command>\\(?:begin|end)\{{d?cases\}}|\\mathbb\s*\{{?[NZQRC]\}}?(?:_\{{?0\}}?)?|\\[a-zA-Z]{{2,}}
        |%(?:pi|phi|i)\b|combinat\[\w+\])
    |(?P<sign>\.\ ?\.\ ?\.|\.\.|\*\*|//|:=|==|->|=>|<=|>=|!=|<>|&&|&=|\\[\\{{}}%]|.|\n)
"""
"""The pattern of a token. Its first alternative that matches wins.

`_pattern` fills in NUMBER, GAPS and CONDITION, which depend on the kind of text.
"""
_NUMBER_IN_FORMULA = (
    rf"(?:{_DIGITS}(?:\.[0-9]+|\.(?={_EXPONENT}))?|(?<![.)\]}}])\.[0-9]+){_EXPONENT}?"
)
_NUMBER_ALONE = rf"(?:(?:{_GROUPED}|{_DIGITS})(?:\.[0-9]*)?|\.[0-9]+){_EXPONENT}?"
_LATEX = re.compile(r"\\[a-zA-Z]{2}|\\[]),;!]|\$|[_^]\{")
"""The signs that a text is LaTeX."""
_LATEX_GAPS = r"~|\\[ (]"
# Outside LaTeX, ~ means "grows like", and a backslash divides.
_PLAIN_GAPS = r"(?:(?<=[,;.])|(?<=[,;.]\ ))(?:~|\\\ )"
REMARKS = ("comment", "label", "signature")
"""The kinds of token that are no part of the mathematics."""
_SPELLINGS = {
    "**": "^", ":=": "=", "==": "=", "&=": "=", "≡": "=", "=>": ">=", "≥": ">=", "⩾": ">=",
    "≤": "<=", "⩽": "<=", "≠": "!=", "<>": "!=", "&&": ",", "\n": ";", "$": "$", "\\\\": ";",
    "\\{": "{", "\\}": "}", "\\%": "%", "\\": "//", "…": "...", "⋯": "...", "→": "->", "↦": "->",
    "cdot": "*", "times": "*", "ast": "*", "div": "/", "ge": ">=", "geq": ">=", "geqslant": ">=",
    "gt": ">", "le": "<=", "leq": "<=", "leqslant": "<=", "lt": "<", "ne": "!=", "neq": "!=",
    "ldots": "...", "dots": "...", "cdots": "...", "dotsb": "...", "dotsc": "...", "to": "->",
    "quad": "$", "qquad": "$", "lfloor": "⌊", "rfloor": "⌋", "lceil": "⌈", "rceil": "⌉",
    "frac": "frac", "dfrac": "frac", "tfrac": "frac", "binom": "binom", "dbinom": "binom",
    "tbinom": "binom", "sqrt": "√", "sum": "∑", "prod": "∏", "Σ": "∑", "Π": "∏", "pmod": "pmod",
    "begin{cases}": "⎧", "begin{dcases}": "⎧", "end{cases}": "⎩", "end{dcases}": "⎩",
    "lbrace": "{", "rbrace": "}", "coloneqq": "=", "equiv": "=",
    "vert": "|", "lvert": "|", "rvert": "|", "mid": "|", "∣": "|", "nmid": "∤", "≢": "!=",
    "over": "over", "approx": "≈",
}  # fmt: skip
"""The kind of token for each other spelling of a sign. Commands have no backslash here."""
_NAMES = {
    "π": "pi", "Pi": "pi", "φ": "phi", "ϕ": "phi", "varphi": "phi", "GoldenRatio": "phi",
    "∞": "oo",
    "κ": "kappa", "bmod": "mod", "∈": "in", "∀": "for", "forall": "for", "ℕ": "naturals",
}  # fmt: skip
"""The canonical name for each other spelling of a name."""
_CONDITIONS = {
    "positive integer": "0 <", "nonnegative integer": "0 <=", "negative integer": "0 >",
    "natural number": "ℕ =",
}  # fmt: skip
"""What each phrase says of a variable. That comes last, so that a limit such as < 9 may follow."""


class Token(NamedTuple):
    """A number, a name, a sign or a fixed phrase, with its place in the text."""

    kind: str
    """One of "number", "name", "end" and `REMARKS`, a sign's canonical spelling, or a phrase.

    The phrases are "gf" (generating function), "egf" (exponential generating function),
    "transform" (any other kind of generating function) and "powers" ("in powers of").
    """
    word: str
    """A number without its separators, a canonical name, or a sign as it was written."""
    span: Span
    spaced: bool
    """Whether a space comes before it."""


@cache
def _pattern(alone: bool, latex: bool, conditions: bool) -> re.Pattern[str]:
    """Compile the pattern for a lone number or a formula, in LaTeX or in plain text."""
    source = _TOKENS.replace("NUMBER", _NUMBER_ALONE if alone else _NUMBER_IN_FORMULA)
    source = source.replace("CONDITION", "" if conditions else "(?!)")
    return re.compile(source.replace("GAPS", _LATEX_GAPS if latex else _PLAIN_GAPS), re.VERBOSE)


def tokens(text: str, *, alone: bool = False, conditions: bool = True) -> list[Token]:
    """Split a text into tokens, the last of kind "end". Spaces and LaTeX's layout give none.

    `alone` says that the text is one number, in which a comma can only mark thousands. Without
    `conditions`, phrases such as "n is even" stay words, and are not rewritten as relations.

    >>> [token.kind for token in tokens("x² ≥ 1")]
    ['name', '^', '(', 'number', ')', '>=', 'number', 'end']
    """
    spend(20 * len(text))
    text = plain_signs(text)
    pattern = _pattern(alone, bool(_LATEX.search(text)), conditions)
    length = len(text.rstrip())
    return [*_scan(text, pattern, None), Token("end", "", Span(text, length, length + 1), True)]


def says_n_grows(text: str) -> bool:
    """Tell whether a text has a remark such as "as n -> oo", which gives no tokens."""
    return re.search(_AS_N_GROWS, plain_signs(text)) is not None


def without_remarks(scanned: Sequence[Token]) -> str:
    """Return the text of the tokens, less its comments, labels and signatures."""
    text = scanned[-1].span.text
    pieces, start = [], 0
    for token in scanned:
        if token.kind in REMARKS:
            pieces.append(text[start : token.span.start])
            start = token.span.end
    return " ".join([*pieces, text[start:]])


def _scan(text: str, pattern: re.Pattern[str], within: Span | None) -> Iterator[Token]:
    """Yield the tokens of `text`.

    Some matches, such as ², are rewritten and scanned again. `within` is then the span of the
    original characters, and every token gets that span.
    """
    spaced = in_matrix = False
    for match in pattern.finditer(text):
        spend(5 * STEP)
        span, word = within or Span(text, *match.span()), match[0]
        match match.lastgroup:
            case "skip" | "end" if in_matrix and word.startswith("\\end"):
                in_matrix = False
                yield Token("⟧", word, span, spaced)
            case "table" if "tabular" not in word and not _holds_equations(text[match.end() :]):
                in_matrix = True
                yield Token("⟦", word, span, spaced)
            case "skip":
                spaced = True
                continue
            case "table":
                _check_holds_equations(text[match.end() :], span)
                spaced = True
                continue
            case "cases":
                _check_holds_equations(text[match.end() :], span)
                yield Token("⎧", word, span, spaced)
            case "end":
                yield Token("⎩", word, span, spaced)
            case "words":
                yield from _scan(f" {match['words']}", pattern, span)
            case "high" | "low" | "fraction" as level:
                opener = {"high": "^(", "low": "_(", "fraction": "("}[level]
                level_text = plain_signs(unicodedata.normalize("NFKC", word))
                yield from _scan(f"{opener}{level_text})", pattern, span)
            case "parity":
                variable = min(re.findall("[a-z]+", word), key=len)
                parity = "even" if "even" in word else "odd"
                yield from _scan(f" {variable} = {parity}", pattern, span)
            case "indices":
                variable = match["member"] or match["letter"] or "n"
                condition = _CONDITIONS[match["set"].replace("-", "")]
                yield from _scan(f" for {condition} {variable}", pattern, span)
            case "number":
                yield Token("number", word.replace(",", "").replace("_", ""), span, spaced)
            case "gf" | "egf" | "transform" | "powers" | "comment" | "label" | "signature" as kind:
                yield Token(kind, kind, span, spaced)
            case group:
                yield _canonical_token(group, word, span, spaced)
        spaced = match.lastgroup in ("words", *REMARKS) or word == "\n"


def _holds_equations(rest: str) -> bool:
    """Tell whether the LaTeX array that has just begun has an equation or a condition in it."""
    spend(len(rest))
    return bool(re.search(r"[=<>≤≥]|\\[lg]e(?!ft)|even|odd", rest.partition("\\end")[0]))


def _check_holds_equations(rest: str, opening: Span) -> None:
    """Refuse a table, or an array of cases, that has only numbers in it."""
    if not _holds_equations(rest):
        raise opening.error(
            f"{opening} has no equation in it: for a matrix, use pmatrix or bmatrix"
        )


def _canonical_token(group: str | None, word: str, span: Span, spaced: bool) -> Token:
    """Return the token of a name, command or sign. `group` is the pattern's group that matched."""
    if group == "command":
        word = word.lstrip("\\%").removeprefix("combinat[").removesuffix("]")
        if word.startswith("mathbb"):
            word = next((letter for letter in "ZQRC" if letter in word), "ℕ")
        elif word == "i":
            word = "I"
    if word in _NAMES or (group == "name" and word not in ("Σ", "Π")):
        return Token("name", _NAMES.get(word) or unicodedata.normalize("NFKC", word), span, spaced)
    if group == "command" and word not in _SPELLINGS:
        return Token("name", word, span, spaced)
    sign = "..." if word.count(".") == 3 else _SPELLINGS.get(word, word)
    return Token(sign, word, span, spaced)
