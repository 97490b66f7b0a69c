"""Advice for a definition that is refused, chosen by what kind of text it seems to be.

Most refusals say by themselves what to change. These are for a text that is no definition at all,
such as a description in words, where the part at fault tells little.
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager

from kappa_tui.engine.basics.errors import LimitError
from kappa_tui.reading.grammar.tree import NotUnderstoodError, ReadError
from kappa_tui.reading.grammar.vocabulary import function_called, is_named

_LONGEST_TEXT = 2_000
_USUAL_FORM = "Write a rule and its start, as in a(n) = 2a(n-1) + 1, a(0) = 3"
_BY_TEXT = {
    r"\b[a-z]['′]+ ?[=+(-]|\bd[a-z]/d[a-z]\b": (
        "Derivatives are not read. Write one out, or a step of Euler's method as in "
        "y(n+1) = y(n) + 0.1*y(n)"
    ),
    r"\b(def|return)\b": "Programs are not run. Write it as in f(n) = 1 if n < 2, else n*f(n-1)",
    r"^ *\w+ ?[(\[] ?[a-z] ?, ?[a-z] ?[)\]] ?=": (
        "A sequence has one index here. Fix the other, as in a(n) = binomial(n, 3)"
    ),
    r"^[^=]*[)\]}][^=]*[<>≤≥]=?[^=]*$": (
        "An inequality defines no sequence. Write = in its place, or give it to the command prove"
    ),
    r"[\w)\]] ?\.[*^]": (
        "Operators that work entry by entry are not read. Pick the entry first, as in M[1,2]^n"
    ),
    r"[£€¥]": "Leave out the sign of the currency",
    r"±": "Choose + or −",
    r"^ *=.*\b[A-Z]\d": "Write the cell above as a(n-1), as in a(n) = 2a(n-1) + 1, a(1) = 3",
    r"(?i)\barithmetic\b|\bcommon difference\b": (
        "For the first term 5 and the difference 3, write a(n) = a(n-1) + 3, a(1) = 5"
    ),
    r"(?i)\bgeometric\b|\bcommon ratio\b": (
        "For the first term 5 and the ratio 3, write a(n) = 3a(n-1), a(1) = 5"
    ),
    r"(?i)\b(previous|preceding|next|now)\b": (
        "Write a term as a(n) and the one before it as a(n-1), as in a(n) = 2a(n-1), a(1) = 3"
    ),
    r"\b(if|when) .*\b(is|divides)\b": (
        "Write the condition as a comparison, such as n mod 3 = 0 or isqrt(n)^2 = n"
    ),
    r"(?i)\b(number of|n-?th)\b": "Descriptions are not read. Give some terms to the command guess",
    r"(?i)\b(find|write|list|what)\b.*=": "Leave out the question, and give only the equations",
    r"\) ?= ?e\b": "If e is Euler's number, write exp(1)",
}
"""For a text that is not understood: the advice of the first pattern that it has."""
_CALL = re.compile(r"([^\W\d_]\w*) ?[(\[](?:[^()\[\]]|\([^()]*\)|\[[^\[\]]*\])*[)\]]")
"""One call, with nothing after it."""


@contextmanager
def with_next_step(text: str) -> Iterator[None]:
    """Add a sentence on what to try to an error inside the block, if one is known for it."""
    try:
        yield
    except ReadError as error:
        if not isinstance(error, LimitError) and (advice := _advice(text, error)):
            error.args = (f"{error}. {advice}",)
        raise


def _advice(text: str, error: ReadError) -> str | None:
    text = text[:_LONGEST_TEXT]
    if isinstance(error, NotUnderstoodError):
        fitting = (advice for pattern, advice in _BY_TEXT.items() if re.search(pattern, text))
        return next(fitting, _USUAL_FORM)
    part = error.text[error.start : error.end]
    if part.isalpha() and len(part) > 1 and (function_called(part) or part == "lg"):
        return f"Put its argument in brackets, as in {part}(n)"
    if part == "oo" or part.lower().startswith(("lim(", "limit(")):
        return "Define the terms alone, and then ask the command limit about them"
    if part.endswith(")") and f"Δ{part[0]}" in text:
        return f"Write Δ{part[0]}(n) as {part[0]}(n+1) - {part[0]}(n)"
    if re.fullmatch(r"\{\w ?(>=?|≥) ?-?\d+\}", part):
        return "Give the sum a last index, as in Sum_{k=0..n}"
    if part == "or":
        return "Give each alternative a case of its own, as in 1 if n < 2, 1 if n > 9, else 0"
    if part == "x" and re.search(r"[\d)] x [\d(]", text):
        return "Write * to multiply"
    if re.fullmatch(r"[a-z]n", part):
        return f"For a product, write {part[0]}*n"
    if (call := _CALL.fullmatch(part)) and _is_unknown(call[1], text):
        return _for_unknown(call[1])
    return None


def _is_unknown(word: str, text: str) -> bool:
    """Tell whether a name that is called is not built in, and starts no equation of the text."""
    if function_called(word) or is_named(word) or word.lower() in ("sum", "product", "prod"):
        return False
    return not re.search(rf"(^|[,;.:]|\band)[^=,;]*(?<!\w){re.escape(word)} ?[(\[_][^=]*=", text)


def _for_unknown(word: str) -> str:
    if word in ("O", "Theta", "Θ", "Omega", "Ω"):
        return "Write a definite cost in its place, such as n"
    return f"Add an equation for {word}(n), or give some terms to the command guess"
