"""Guesses whether a pasted text is a definition or a sequence's terms."""

import re

from kappa_tui.engine.basics.errors import KappaError

_DEFINES = re.compile(
    r"(?i)(?:[(\[_]\s*\{?\s*[a-z]\b|[ₙₖ]|\b[a-z][nk]\b)[^\n,;]{0,80}="
    r"|g\. ?f|generating|expansion of"
)
"""An equation for a general term, such as a(n) = …, or the words for a generating function."""
_LISTS_VALUES = re.compile(r"(?i)linearrecurrence|signature|coefficients|starting|initial")
"""Words which show that the numbers in a text are coefficients or initial values."""
_NUMBER = re.compile(r"[-+−]?\d[\d./]*")
_SAMPLE_CHARACTERS = 20_000


def holds_terms(text: str) -> bool:
    """Tell whether a text is terms or the name of a file, and not a definition.

    >>> holds_terms("F(0) = 0\\nF(1) = 1"), holds_terms("F(n) = 2F(n-1), F(0) = 1")
    (True, False)
    """
    sample = "\n".join(
        line for line in text[:_SAMPLE_CHARACTERS].splitlines() if not line.startswith("#")
    )
    if re.search(r"(?m)^%[STU] |^\s*\[?\s*\{\s*\"", sample):  # An OEIS entry, or JSON.
        return True
    if _LISTS_VALUES.search(sample) or _has_square_matrix(sample):
        return False
    if _DEFINES.search(sample):
        # A formula above a long list of numbers is only its title.
        return bool(re.search(r"(?:\d ?, ?-?\d{0,40}?){8}", sample))
    words = re.findall(r'[^\s,;=|\[\]{}"]+', sample)
    numbers = [word for word in words if _NUMBER.fullmatch(word)]
    is_path = len(words) == 1 and re.fullmatch(r"[\w~./\\:-]*[^\W\d][\w-]*\.\w{1,5}", words[0])
    return bool(is_path) or 2 * len(numbers) >= len(words)


def _has_square_matrix(text: str) -> bool:
    """Tell whether a text is a formula with a square matrix. A table of terms is seldom one."""
    if not re.search(r"[\[{]", text):
        return False
    from kappa_tui.reading.grammar.matrices.nodes import LITERAL, is_square
    from kappa_tui.reading.grammar.parser import Parser

    try:
        tree = Parser(text).whole()
    except KappaError:
        return False
    return any(node.word == LITERAL and is_square(node) for node in tree.walk())


def is_terms(text: str) -> bool:
    """Like `holds_terms`, for a typed text, which may well be a short formula.

    >>> is_terms("1, 2, 2^2, 2^3, 16, 32"), is_terms("2 * n + 1"), is_terms("a(5) = 8")
    (True, False, False)
    """
    sample = text[:_SAMPLE_CHARACTERS].strip()
    is_formula = "\n" not in sample and re.search(r"[*^(]|[^\W\d] ?[-+] ?\w|\+ ", sample)
    is_list = len(re.findall(r"\d[)\]]? ?,", sample)) >= 3
    is_path = re.fullmatch(r"[\w~./\\:-]+\.[a-zA-Z]\w{1,4}", sample)
    return holds_terms(text) and bool(is_list or is_path or not is_formula)
