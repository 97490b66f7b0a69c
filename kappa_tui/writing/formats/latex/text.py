"""Text in LaTeX: the frame of a document, prose, numbers, and the user's own words.

This translates text one token at a time, and knows nothing of its structure. A formula is a tree,
and is printed by `formulas`.
"""

import re
import unicodedata
from collections.abc import Iterable, Iterator

from kappa_tui.writing.formats.charset import script_runs
from kappa_tui.writing.formats.latex.characters import typeset_character

_BREAK = "\\allowbreak%\n"
_SYMBOLS = {
    "α": r"\alpha ", "δ": r"\delta ", "ε": r"\epsilon ", "κ": r"\kappa ", "φ": r"\varphi ",
    "ψ": r"\psi ", "Σ": r"\sum ", "−": "-", "·": r"\cdot ", "×": r"\times ", "…": r"\ldots ",
    "⋯": r"\cdots ", "≈": r"\approx ", "≡": r"\equiv ", "≥": r"\ge ", "≤": r"\le ",
    "±": r"\pm ", "⌊": r"\lfloor ", "⌋": r"\rfloor ", "‹": r"\langle ", "›": r"\rangle ",
    "½": r"\tfrac12 ", "′": "'", "π": r"\pi ", "θ": r"\theta ", "≠": r"\ne ",
    "→": r"\to ", "←": r"\gets ", "↓": r"\downarrow ", "↑": r"\uparrow ",
    "✓": r"\surd ", "°": r"^\circ ", "ℓ": r"\ell ", "<": "<", ">": ">", "|": "|",
}  # fmt: skip
"""The characters that need math mode, and what stands for each there."""
_ESCAPES = {c: "\\" + c for c in "#$%&_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
}
_SCRIPT_SIGNS = {"raised": "^", "lowered": "_"}
_TOKEN = re.compile(
    r"""(?P<words> \ ?\b (?:[a-z]{3,}|at|of) (?:\ [a-z]{2,})* \b\ ? )
      | (?P<comma> (?<=\d) , (?=\d) )
      | \^ (?P<exponent> −?\w+ | … | \( (?: [^()] | \([^()]*\) )* \) )
      | .""",
    re.VERBOSE,
)
"""A token of a shortened number or a label: words, a thousands comma, an exponent, a character."""


def document(body: Iterable[str]) -> Iterator[str]:
    """Wrap `body` in a document that needs only packages that every installation has."""
    yield "\\documentclass{article}\n\\usepackage[margin=2cm]{geometry}\n"
    yield "\\usepackage{amsmath,amssymb,array,longtable}\n\\allowdisplaybreaks\n"
    yield "\\setlength{\\parindent}{0pt}\n\\begin{document}\n"
    yield from body
    yield "\\end{document}\n"


def math_character(character: str) -> str:
    """Translate any one character for math mode."""
    if character in _SYMBOLS:
        return _SYMBOLS[character]
    if character == "*":
        return _SYMBOLS["·"]
    if character.isascii() and character not in _ESCAPES:
        return character
    return rf"\text{{{quote(character)}}}"


def math(text: str) -> str:
    r"""Translate a label or a shortened number for math mode.

    >>> print(math("κₙ₋₁ ≈ 1.5×10^99"))
    \kappa _{n-1} \approx  1.5\times 10^{99}
    """
    pieces = []
    for position, run in script_runs(text):
        source = "".join(map(_math_token, _TOKEN.finditer(run)))
        pieces.append(source if position == "level" else f"{_SCRIPT_SIGNS[position]}{{{source}}}")
    return "".join(pieces)


def _math_token(token: re.Match[str]) -> str:
    if token["words"]:
        return rf"\text{{{token[0]}}}"
    if token["comma"]:
        return "{,}"
    if exponent := token["exponent"]:
        return f"^{{{math(exponent[1:-1] if exponent.startswith('(') else exponent)}}}"
    return math_character(token[0])


def prose(text: str) -> str:
    """Escape the program's own words, and put those that have symbols in them in math mode."""

    def translated(match: re.Match[str]) -> str:
        word = match[0]
        if not word.isascii() or "^" in word or word in "=<>":
            return f"${math(word)}$"
        return quote(word)

    # A word ends before its closing punctuation. An exponent in brackets may have spaces in it.
    return re.sub(r"(?:\^\([^()]*\)|\S)+?(?=(?:'s)?[.,;:]?(?:\s|$))", translated, text)


def quote(text: str) -> str:
    r"""Set any text as text. A character that LaTeX has no shape for is given by its code.

    >>> print(quote("50% of κ₁₆ \\end ☃"))
    50\% of $\kappa $$_{16}$ \textbackslash{}end \mbox{[U+2603]}
    """
    pieces = []
    # Some keyboards send a letter and its accent as two characters.
    for position, run in script_runs(unicodedata.normalize("NFC", text)):
        if position == "level":
            pieces += list(map(_text_character, run))
        else:
            pieces.append(f"${_SCRIPT_SIGNS[position]}{{{math(run)}}}$")
    return "".join(pieces)


def _text_character(character: str) -> str:
    if character in _SYMBOLS:
        return f"${_SYMBOLS[character]}$"
    if character.isascii():
        return _ESCAPES.get(character, character)
    return typeset_character(character)


def breakable(source: str) -> str:
    """Let a line break within each long run of digits."""
    return re.sub(r"\d{20}(?=\d)", lambda run: run[0] + _BREAK, source)


def number(text: str) -> str:
    """Set a number so that it can break across the lines of a table's cell."""
    return "$" + _BREAK.join(re.findall(".{1,20}", text)) + "$" if text else ""
