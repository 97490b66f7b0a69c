"""Remainders, quotients, rounding, roots and logarithms, as the language of a text defines them.

Algebra systems disagree on these. A text's language is guessed from its syntax, and each operation
is rewritten with the functions of the syntax tree, which have one meaning each:

           remainder of 7 by −3    whole quotient of −7 by 2, and 7 by −2    halves are rounded
the tree   mod: −2                 quotient: −4, −4;  iquo: −3, −3           round: up
PARI/GP    %: 1                    \\: −4, −3                                 up
Maple      mod, modp: 1            iquo: −3, −3                              away from zero
Maxima     mod: −2                 quotient: −3, −3                          to even
Python     %, Mod: −2              //: −4, −4                                to even

Mathematica's Mod, Quotient and Round have those meanings in the tree as they stand.
"""

import re
from dataclasses import replace
from enum import Enum
from math import gcd

from kappa_tui.reading.grammar.notations.leniency import refuse_unless_lenient
from kappa_tui.reading.grammar.tree import Node, Span, call, divided, number

_MOST_DIGITS = 1000
_REAL_ROOTS = "an odd root of a negative number is taken to be real"


class Language(Enum):
    """What a text is written in. UNKNOWN stands for plain mathematics too."""

    UNKNOWN = "mathematics"
    MATHEMATICA = "Mathematica"
    MAXIMA = "Maxima"
    MAPLE = "Maple"
    GP = "PARI/GP"
    PYTHON = "Python"


# None of these is in a text that the printer writes, so a stored definition is never rewritten.
_DISTINCTIVE_SYNTAX = {
    Language.MATHEMATICA: r"_\] ?:?=|\b(?:Table|RSolve|RecurrenceTable|Series)\[",
    Language.MAXIMA: r"\b(?:makelist|solve_rec)\(|%(?:pi|phi)\b|\A(?=.*\$\s*\Z)[^$]*[)\]] ?:",
    Language.MAPLE: r":= ?\(?\w+\)? ?->|\b(?:seq|add|mul)\((?![\w+-]*\))|rectoproc|combinat"
    r"|rsolve\(\s*\{",
    Language.GP: r"\b(?:vector|Vec|Ser|concat|if)\(|\b(?:sum|prod)\(\w ?=|[\w)] ?\\ ?[-\d]",
    Language.PYTHON: r"\*\*|//|\b(?:sympy|sp|math)\.|\b(?:Eq|Rational)\(",
}


def language_of(text: str) -> Language:
    """Guess the language of a text from words and signs that are typical of it.

    >>> language_of("seq(n mod 3, n = 0..9)").value, language_of("n mod 3").value
    ('Maple', 'mathematics')
    """
    for language, pattern in _DISTINCTIVE_SYNTAX.items():
        if re.search(pattern, text, re.DOTALL):
            return language
    return Language.UNKNOWN


class Dialect:
    """Builds the trees for the operations of one language, and adds any assumption to `notes`.

    Each method takes the operands' trees, and the `span` of the whole operation in the text.
    """

    def __init__(self, language: Language, notes: list[str]) -> None:
        self.language = language
        self._notes = notes

    def remainder(self, sign: str, left: Node, right: Node, span: Span) -> Node:
        """Return `left % right` or `left mod right`, as `sign` says."""
        if (self.language, sign) in ((Language.GP, "%"), (Language.MAPLE, "mod")):
            return self._least_residue(left, right, span)
        if self.language is Language.UNKNOWN and sign == "%" and right.signs == ("-",):
            error = span.error(
                f"{span} may be 0 or more, as in PARI/GP, or 0 or less, as in Python: "
                "give a positive modulus, or write mod(x, m) for the sign of m"
            )
            refuse_unless_lenient(error, "having the sign of the modulus")
        return call("mod", span, left, right)

    def whole_quotient(self, sign: str, left: Node, right: Node, span: Span) -> Node:
        r"""Return Python's `left // right`, or PARI/GP's `left \ right`, as `sign` says."""
        if sign == "//" or _is_nonnegative(right):
            return call("floor", span, divided(left, right, span))
        # PARI/GP leaves a remainder of 0 or more, so its quotient is floor(x/|m|)·|m|/m.
        size = _absolute(right)
        parts = (call("floor", span, divided(left, size, span)), size, right)
        return Node("product", span, parts=parts, signs=("*", "*", "/"))

    def function(self, node: Node) -> Node:
        """Return a call, rewritten if its function means something else in this language."""
        match self.language, node.word, node.parts:
            case Language.MAPLE, "round", [_]:
                return replace(node, word="roundaway")
            case Language.MAXIMA, "round", [_]:
                return replace(node, word="roundeven")
            case Language.PYTHON, "round", [_]:
                # Other languages have ** too, so this is a guess.
                self._notes.append(f"{node.span} rounds halves to even, as in Python")
                return replace(node, word="roundeven")
            case Language.MAXIMA, "quotient", [_, _]:
                if any(_may_be_fraction(part) or _has_decimal(part) for part in node.parts):
                    self._notes.append(
                        f"{node.span} is rounded towards 0, though Maxima does not round "
                        "the quotient of a fraction"
                    )
                return replace(node, word="iquo")
            case (
                (_, "modp", [x, m]) | (Language.MAPLE, "mod", [x, m]) | (Language.GP, "Mod", [x, m])
            ):
                return self._least_residue(x, m, node.span)
        return node

    def elementary(self, node: Node, *, in_square_brackets: bool) -> Node:
        """Do as `function` does, for a name that the user was free to take but has not.

        The tree's log has its base second, its frac is never negative, and its root of odd degree
        is real.
        """
        span = node.span
        match self.language, node.word, node.parts:
            case _, "Log", [base, value] if in_square_brackets:
                return call("log", span, value, base)
            case _, "log" | "Log", [value, base] if self.language is not Language.PYTHON:
                self._note(f"in {span}, the base is taken to be {base.span}")
            case Language.UNKNOWN, "log", [_]:
                self._note("log is taken for the natural logarithm")
            case (_, "FractionalPart", [value]) | (Language.MAPLE, "frac", [value]):
                return call("irem", span, value, number(1, span))
            case _, "PrimeQ", [value]:
                return call("isprime", span, _absolute(value))
            case (_, "sqrtn", [value, degree]) | (Language.MAPLE, "root", [value, degree]):
                return _principal_root(value, degree, span)
            case _, "root" | "cbrt", [value, *_] if not _is_nonnegative(value):
                self._note(_REAL_ROOTS)
            case _, "gcd" | "lcm", [vector] if vector.kind == "list":  # PARI/GP's gcd([x, y, z]).
                return replace(node, parts=vector.parts)
        return node

    def radical(self, value: Node, degree: Node, span: Span) -> Node:
        r"""Return LaTeX's `\sqrt[degree]{value}`."""
        if _is_nonnegative(value):
            return _principal_root(value, degree, span)
        self._note(_REAL_ROOTS)
        return call("root", span, value, degree)

    def _note(self, text: str) -> None:
        if text not in self._notes:
            self._notes.append(text)

    def _least_residue(self, value: Node, modulus: Node, span: Span) -> Node:
        """Return the tree for the residue of `value` from 0 to |modulus| − 1.

        Maple and PARI/GP divide by multiplying with the modular inverse. That is done here if the
        modulus and each divisor are written as integers, and otherwise there is a note.
        """
        size = _absolute(modulus)
        if _has_decimal(value):
            return call("mod", span, value, size)  # Decimals are reduced as real numbers.
        fixed = _literal_integer(size)
        inverted = _with_inverses(value, fixed) if fixed and fixed > 1 else value
        if not _may_be_fraction(inverted):
            return call("mod", span, inverted, size)
        self._notes.append(
            f"where {value.span} is a fraction, its denominator is not inverted in {span}"
        )
        return call("mod", span, value, size)


def _principal_root(value: Node, degree: Node, span: Span) -> Node:
    exponent = divided(number(1, degree.span), degree, degree.span)
    return Node("power", span, parts=(value, exponent), signs=("", "^"))


def _literal_integer(node: Node) -> int | None:
    """Return the value of a node that is a written whole number, and None for any other."""
    is_whole = node.kind == "number" and node.word.isdigit() and len(node.word) <= _MOST_DIGITS
    return int(node.word) if is_whole else None


def _has_decimal(node: Node) -> bool:
    return any(each.kind == "number" and not each.word.isdigit() for each in node.walk())


def _is_nonnegative(node: Node) -> bool:
    """Tell whether a formula's form shows that it is never negative, as with 3 or 2^n + 1."""
    if node.kind == "power":
        return _is_nonnegative(node.parts[0])
    if node.kind in ("sum", "product"):
        return "-" not in node.signs and all(map(_is_nonnegative, node.parts))
    return node.kind == "number"


def _absolute(node: Node) -> Node:
    """Return a tree for the absolute value, with no call of abs where the sign is evident."""
    if node.signs == ("-",):
        return _absolute(node.parts[0])
    return node if _is_nonnegative(node) else call("abs", node.span, node)


def _with_inverses(node: Node, modulus: int) -> Node:
    """Multiply by the inverse of each written divisor that has one modulo `modulus`."""
    if node.kind not in ("sum", "product"):
        return node
    signs, parts = list(node.signs), [_with_inverses(part, modulus) for part in node.parts]
    for at, part in enumerate(node.parts):
        if signs[at] != "/":
            continue
        divisor = _literal_integer(part)
        if divisor is None or gcd(divisor, modulus) != 1:
            return node
        signs[at], parts[at] = "*", number(pow(divisor, -1, modulus), part.span)
    return replace(node, parts=tuple(parts), signs=tuple(signs))


def _may_be_fraction(node: Node) -> bool:
    """Tell whether a formula has a division or a negative power outside any call."""
    if node.kind == "power":
        return _may_be_fraction(node.parts[0]) or node.parts[1].signs == ("-",)
    return node.kind != "call" and ("/" in node.signs or any(map(_may_be_fraction, node.parts)))
