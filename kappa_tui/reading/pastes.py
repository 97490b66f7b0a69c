"""What a pasted text is likely to be."""

import re

_DEFINES = re.compile(
    r"(?i)(?:[(\[_]\s*\{?\s*[a-z]\b|[ₙₖ]|\b[a-z][nk]\b)[^\n,;]{0,80}="
    r"|g\. ?f|generating|expansion of"
)
_LISTS_VALUES = re.compile(r"(?i)linearrecurrence|signature|coefficients|starting|initial")
_NUMBER = re.compile(r"[-+−]?\d[\d./]*")
_SAMPLE = 20_000


def holds_terms(text: str) -> bool:
    """Tell terms, or the name of a file of them, from a definition.

    >>> holds_terms("F(0) = 0\\nF(1) = 1"), holds_terms("F(n) = 2F(n-1), F(0) = 1")
    (True, False)
    """
    sample = "\n".join(line for line in text[:_SAMPLE].splitlines() if not line.startswith("#"))
    if re.search(r"(?m)^%[STU] |^\s*\[?\s*\{\s*\"", sample):  # An OEIS entry, or JSON.
        return True
    if _LISTS_VALUES.search(sample):
        return False
    if _DEFINES.search(sample):
        return bool(re.search(r"(?:\d ?, ?-?\d{0,40}?){8}", sample))
    words = re.findall(r'[^\s,;=|\[\]{}"]+', sample)
    numeric = sum(bool(_NUMBER.fullmatch(word)) for word in words)
    is_path = len(words) == 1 and re.fullmatch(r"[\w~./\\:-]*[^\W\d][\w-]*\.\w{1,5}", words[0])
    return bool(is_path) or 2 * numeric >= len(words)
