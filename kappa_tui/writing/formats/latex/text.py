"""Text in LaTeX: the frame of a document, prose, numerals, and the user's own words.

A formula is a tree, and `formulas` prints it. What is translated here has no structure beyond its
characters, with one exception: a long number is shortened to a numeral such as 1.5×10^99 or
2^(84…21‹60›), in which a caret raises the digits or the bracket after it.
"""

import unicodedata
from collections.abc import Iterable, Iterator
from itertools import groupby, takewhile
from string import ascii_lowercase

from kappa_tui.writing.formats.charset import script_runs
from kappa_tui.writing.formats.latex.characters import typeset_character

_BREAK = "\\allowbreak%\n"
_RELUCTANT_BREAK = "\\penalty2000%\n{}"
"""TeX takes this only if a break at a sign will not do."""
_SYMBOLS = {
    "α": r"\alpha ", "δ": r"\delta ", "ε": r"\epsilon ", "κ": r"\kappa ", "φ": r"\varphi ",
    "ψ": r"\psi ", "Σ": r"\sum ", "−": "-", "·": r"\cdot ", "×": r"\times ", "…": r"\ldots ",
    "⋯": r"\cdots ", "≈": r"\approx ", "≡": r"\equiv ", "≥": r"\ge ", "≤": r"\le ",
    "±": r"\pm ", "⌊": r"\lfloor ", "⌋": r"\rfloor ", "‹": r"\langle ", "›": r"\rangle ",
    "½": r"\tfrac12 ", "′": "'", "π": r"\pi ", "θ": r"\theta ", "≠": r"\ne ", "≢": r"\not\equiv ",
    "→": r"\to ", "←": r"\gets ", "↓": r"\downarrow ", "↑": r"\uparrow ",
    "∞": r"\infty ",
    "✓": r"\checkmark ", "✗": r"\times ",
    "°": r"^\circ ", "ℓ": r"\ell ", "<": "<", ">": ">", "|": "|", "∤": r"\nmid ",
}  # fmt: skip
"""The characters that need math mode, and what stands for each there."""
_ESCAPES = {c: "\\" + c for c in "#$%&_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
}
_SCRIPT_SIGNS = {"raised": "^", "lowered": "_"}
_SHORT_WORDS = ("at", "of")
"""Any other run of one or two letters among numbers is taken for symbols."""
_UNBROKEN_DIGITS = 20
_PREAMBLE = r"""\documentclass[fleqn]{article}
\usepackage[margin=2cm]{geometry}
\usepackage{amsmath,amssymb,array,longtable}
\allowdisplaybreaks
\setlength{\parindent}{0pt}
\setlength{\extrarowheight}{2pt}
\newenvironment{displayed}
  {\list{}{\leftmargin=\leftmargini \topsep=5pt \partopsep=0pt}\item\raggedright\lineskip=4pt}
  {\endlist}
\begin{document}
\raggedright
\setlength{\parskip}{3pt}
\abovedisplayskip=6pt \abovedisplayshortskip=6pt
\belowdisplayskip=6pt \belowdisplayshortskip=6pt
"""
"""Every line starts at the margin, and every formula, table and picture one indent from it."""


def document(body: Iterable[str]) -> Iterator[str]:
    """Wrap `body` in a document that needs only packages that every installation has."""
    yield _PREAMBLE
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
    r"""Translate a sign, a label or a shortened numeral for math mode.

    >>> print(math("κₙ₋₁ ≈ 1.5×10^99"))
    \kappa _{n-1} \approx  1.5\times 10^{99}
    >>> print(math("2^(10^9) (1,200 digits)"))
    2^{10^{9}} (1{,}200\text{ digits})
    """
    pieces = []
    for position, run in script_runs(text):
        source = _with_exponents(run)
        pieces.append(source if position == "level" else f"{_SCRIPT_SIGNS[position]}{{{source}}}")
    return "".join(pieces)


def _with_exponents(text: str) -> str:
    """Translate text that stands on the line, and raise the exponent after each caret."""
    pieces = []
    while "^" in text:
        base, _, after = text.partition("^")
        exponent, text = _split_exponent(after)
        pieces.append(_characters(base))
        pieces.append(f"^{{{_with_exponents(exponent)}}}" if exponent else math_character("^"))
    return "".join(pieces) + _characters(text)


def _split_exponent(text: str) -> tuple[str, str]:
    """Split what follows a caret into the exponent, without its brackets, and the rest.

    >>> _split_exponent("−12 + 3"), _split_exponent("(9 (1 digit))·5")
    (('−12', ' + 3'), ('9 (1 digit)', '·5'))
    """
    if text.startswith("("):
        for end in range(2, len(text) + 1):
            if text.count("(", 0, end) == text.count(")", 0, end):
                return text[1 : end - 1], text[end:]
    if text.startswith("…"):
        return "…", text[1:]
    sign = "−" if text.startswith("−") else ""
    exponent = sign + "".join(takewhile(str.isalnum, text.removeprefix(sign)))
    return exponent, text.removeprefix(exponent)


def _characters(text: str) -> str:
    """Translate each character, but keep words upright and leave no gap after a thousands comma."""
    runs = ["".join(run) for _, run in groupby(text, key=_character_class)]
    pieces = []
    for before, run, after in zip(["", *runs], runs, [*runs[1:], ""], strict=False):
        if any(is_word(each) or each in _SHORT_WORDS for each in run.split()):
            pieces.append(rf"\text{{{run}}}")
        elif run == "," and before.isdigit() and after.isdigit():
            pieces.append("{,}")
        elif run == " " and before.isdigit() and after.startswith("("):
            pieces.append("\\ ")  # Math mode would drop the space in "123 (80 digits)".
        else:
            pieces.extend(map(math_character, run))
    return "".join(pieces)


def _character_class(character: str) -> str:
    if character in ascii_lowercase or character == " ":
        return "words"
    return "digits" if character.isdigit() else "signs"


def is_word(text: str) -> bool:
    """Tell whether text is a word and not a symbol: three or more small letters of ASCII."""
    return len(text) >= 3 and not text.strip(ascii_lowercase)


def prose(text: str) -> str:
    r"""Escape the program's own words, and put those that have symbols in them in math mode.

    >>> print(prose("So κₙ's 50% holds from n = 10^100."))
    So $\kappa _{n}$'s 50\% holds from n $=$ $10^{100}$.
    """
    return " ".join(map(_prose_word, _words(text)))


def _words(text: str) -> list[str]:
    """Split text at its spaces, except those within the brackets of an exponent."""
    words: list[str] = []
    for word in text.split(" "):
        exponent = words[-1].partition("^")[2] if words else ""
        if exponent.count("(") > exponent.count(")"):
            words[-1] += " " + word
        else:
            words.append(word)
    return words


def _prose_word(word: str) -> str:
    """Translate one word. Its closing punctuation, and an 's, stay outside math mode."""
    stem = word.rstrip(".,;:").removesuffix("'s")
    ending = word.removeprefix(stem)
    has_symbols = not stem.isascii() or "^" in stem or stem in ("=", "<", ">")
    return (f"${math(stem)}$" if has_symbols else quote(stem)) + ending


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
    """Let a line break within each long run of digits in some LaTeX source."""
    runs = (("".join(run), is_digits) for is_digits, run in groupby(source, key=str.isdigit))
    return "".join(
        _with_breaks(run, _RELUCTANT_BREAK) if is_digits else run for run, is_digits in runs
    )


def number(text: str) -> str:
    """Set a number so that it can break across the lines of a table's cell. Words stay words."""
    if text[:1].isalpha():
        return quote(text)
    return f"${_with_breaks(text, _BREAK)}$" if text else ""


def _with_breaks(text: str, mark: str) -> str:
    starts = range(0, len(text), _UNBROKEN_DIGITS)
    return mark.join([text[start : start + _UNBROKEN_DIGITS] for start in starts])
