"""Passes over the tokens before parsing, which find the variables and write out implicit signs.

Whether n(n + 1) is a product or a call, and whether Fn is one name or F with a subscript, depends
on how the names are used in the rest of the text. So the parser cannot decide it as it goes.

Every list of tokens ends with one of the kind "end", so each real token has a neighbour on both
sides. The tokenizer has already turned := into =.
"""

import re
from collections.abc import Sequence

from kappa_tui.reading.grammar.lexing.keywords import (
    INDEX_LETTERS,
    MARKS,
    OPENERS,
    RELATIONS,
    is_keyword,
    word_at,
)
from kappa_tui.reading.grammar.lexing.tokens import Token

_OPERATORS = ("+", "-", "*", "/", "^", *RELATIONS)
_TWO_LETTER_FUNCTIONS = ("if", "If", "Eq", "ln")
_LEFT_SIDE = re.compile(r"name (_ \w+|(_ )?[(\[{] \w+( [-+] number)? .) [=:]")
"""The kinds of the tokens in a left side such as `a(n + 1) =` or `a_n =`."""


def variables(tokens: Sequence[Token]) -> set[str]:
    """Return the names that somewhere have no bracket or subscript, and so are not functions.

    This makes n(n + 1) a product, while a(n) stays a call. Two uses do not count: a whole later
    argument, as the a in RSolve[…, a, n], and a name that is given a function, as in a := n -> n².
    """
    names = {"pi", "phi"}
    for at, token in enumerate(tokens[:-1]):
        after = tokens[at + 1]
        is_before_modulus = after.kind == "(" and word_at(tokens, at + 2) == "mod"
        is_applied = after.kind in (*OPENERS, "_") and not is_before_modulus
        if token.kind != "name" or is_applied or _is_numbered(token, after):
            continue
        is_argument = at > 0 and tokens[at - 1].kind == "," and after.kind in (",", ")", "]")
        is_function = after.kind == "=" and at + 3 < len(tokens) and tokens[at + 3].kind == "->"
        if not is_argument and not is_function:
            names.add(token.word)
    return names - {"mod", "if"}  # They stand alone as words, and are functions all the same.


def subject(tokens: Sequence[Token]) -> str:
    """Return the f of a text that starts with f(n) =, or else "".

    That name is the sequence being defined, even if it is also that of a built-in function. A text
    that starts with n(n − 1) = has no subject, since that is a product.
    """
    start = " ".join(token.kind for token in tokens[:8])
    if re.match(r"name [(\[] number . =", start) and len(name := tokens[0].word) == 1:
        # As in a(1) = a, a(n+1) = a(n) + d, where the letter a does not make a(n) a product.
        later = (at for at, token in enumerate(tokens) if at and token.word == name)
        return name if any(_is_defined(tokens, at) for at in later) else ""
    if not re.match(r"name (_ name|(_ )?[(\[{] name( [-+] number)? .) =", start):
        return ""
    index = next(token for token in tokens[1:] if token.kind == "name")
    return "" if index.word == tokens[0].word else tokens[0].word


def defined_names(tokens: Sequence[Token]) -> set[str]:
    """Return the names that the text gives a meaning, as in f(n) = … or c = …."""
    return {
        token.word
        for at, token in enumerate(tokens[:-1])
        if token.kind == "name" and (tokens[at + 1].kind == "=" or _is_defined(tokens, at))
    }


def _is_numbered(token: Token, after: Token) -> bool:
    """Tell whether digits follow a name directly, as in F0."""
    return after.kind == "number" and not after.spaced and after.word.isdigit()


def with_coefficients_split(tokens: Sequence[Token], sequences: frozenset[str]) -> list[Token]:
    """Rewrite na(n−1) as n*a(n−1), if n is a variable, a is a sequence, and na is not one.

    `sequences` names the sequences that are defined outside this text.
    """
    applied = [
        at
        for at, token in enumerate(tokens[:-1])
        if token.kind == "name" and tokens[at + 1].kind in (*OPENERS, "_")
        if tokens[at - 1].kind != "_"
    ]
    known = sequences | {tokens[at].word for at in applied}
    defined = {tokens[at].word for at in applied if _is_defined(tokens, at)}
    unsplittable = {*sequences, *defined, *_TWO_LETTER_FUNCTIONS}
    letters = variables(tokens)
    result = list(tokens)
    for at in reversed(applied):
        word, span = tokens[at].word, tokens[at].span
        if len(word) == 2 and word[0] in letters and word[1] in known and word not in unsplittable:
            factor = tokens[at]._replace(word=word[0])
            sequence = tokens[at]._replace(word=word[1])
            result[at : at + 1] = [factor, Token("*", "*", span, False), sequence]
    return result


def _is_defined(tokens: Sequence[Token], at: int) -> bool:
    """Tell whether the name at `at` starts a term that is the whole left side of an equation."""
    starts = at == 0 or tokens[at - 1].kind in (*MARKS, *OPENERS) or is_keyword(tokens, at - 1)
    return starts and bool(_LEFT_SIDE.match(" ".join(each.kind for each in tokens[at : at + 8])))


def with_implicit_subscripts(tokens: Sequence[Token]) -> list[Token]:
    """Rewrite F0 as F_0. In a text with no term such as F(n) or F_n, also rewrite Fn as F_n.

    The underscore put into Fn has an empty word, by which the parser knows that it was not typed.
    """
    has_explicit_terms = any(
        token.kind == "name" and after.kind in (*OPENERS, "_") and inner.kind in ("name", *OPENERS)
        for token, after, inner in zip(tokens, tokens[1:], tokens[2:], strict=False)
        if len(token.word) == 1 and token.word not in INDEX_LETTERS
    )
    result = []
    for at, token in enumerate(tokens):
        word, span = token.word, token.span
        if token.kind != "name" or is_keyword(tokens, at):
            result.append(token)
        elif _is_numbered(token, tokens[at + 1]):
            result += [token, Token("_", "_", span, False)]
        elif (
            not has_explicit_terms
            and len(word) == 2
            and word[1] in INDEX_LETTERS
            and word_at(tokens, at)
            and word != "ln"
        ):
            name, index = token._replace(word=word[0]), Token("name", word[1], span, False)
            result += [name, Token("_", "", span, False), index]
        else:
            result.append(token)
    return result


def without_breaks(tokens: Sequence[Token]) -> list[Token]:
    """Drop line breaks, and LaTeX's alignment marks, from the middle of a formula."""
    text = tokens[-1].span.text
    aligns = "\\" in text or "&=" in text
    breaks = ("\n", "\\\\", "quad", "qquad", "&") if aligns else ("\n",)
    kept, in_cases = list[Token](), False
    for at, token in enumerate(tokens):
        if token.kind in ("⎧", "⎩"):
            in_cases = token.kind == "⎧"
        if token.word in breaks and token.kind != "name":
            after_operator = bool(kept) and kept[-1].kind in _OPERATORS
            if after_operator or _continues_formula(tokens, at + 1, in_cases=in_cases):
                continue
        kept.append(token)
    return kept


def _continues_formula(tokens: Sequence[Token], at: int, *, in_cases: bool) -> bool:
    """Tell whether the line that starts at `at` continues a formula, by starting with an operator.

    A minus sign does not count if it starts a negative number, or a line of LaTeX's cases.
    """
    if tokens[at].kind != "-":
        return tokens[at].kind in _OPERATORS
    starts_value = tokens[at + 1].kind == "number" and not tokens[at + 1].spaced
    return not starts_value and not in_cases
