r"""Rewrites LaTeX's rarer word orders, so that the parser meets only the usual ones.

L_mF_n        L_m F_n
L^2_n         L_n^2
{x \over y}   \frac{x}{y}
"""

from collections.abc import Sequence

from kappa_tui.reading.grammar.lexing.keywords import OPENERS
from kappa_tui.reading.grammar.lexing.tokens import Token
from kappa_tui.reading.grammar.tree import Span


def in_usual_order(tokens: Sequence[Token], matrices: frozenset[str]) -> list[Token]:
    """Return the tokens with each of those forms rewritten. `matrices` keep their power first."""
    return _with_fractions(_with_subscripts_first(_with_indices_split(tokens), matrices))


def _with_indices_split(tokens: Sequence[Token]) -> list[Token]:
    """Split the two letters between two underscores into an index and the next name."""
    result = []
    for at, token in enumerate(tokens):
        is_pair = token.kind == "name" and len(token.word) == 2
        if is_pair and tokens[at - 1].kind == "_" and tokens[at + 1].kind == "_":
            text = token.span.text
            for start, letter in enumerate(token.word, token.span.start):
                result.append(Token("name", letter, Span(text, start, start + 1), False))
        else:
            result.append(token)
    return result


def _end_of_argument(tokens: Sequence[Token], at: int) -> int:
    """Return the position after the token at `at`, or after the brackets that it opens."""
    depth = 0
    for end in range(at, len(tokens) - 1):
        depth += (tokens[end].kind in OPENERS) - (tokens[end].kind in OPENERS.values())
        if depth <= 0:
            return end + 1
    return len(tokens) - 1


def _with_subscripts_first(tokens: list[Token], matrices: frozenset[str]) -> list[Token]:
    for at, token in enumerate(tokens[:-1]):
        is_letter = token.kind == "name" and len(token.word) == 1 and tokens[at - 1].kind != "_"
        if not is_letter or tokens[at + 1].kind != "^" or token.word in matrices:
            continue
        middle = _end_of_argument(tokens, at + 2)
        if tokens[middle].kind == "_" and tokens[at + 2].kind != "name":  # x^a_n has a term in it.
            end = _end_of_argument(tokens, middle + 1)
            tokens[at + 1 : end] = [*tokens[middle:end], *tokens[at + 1 : middle]]
    return tokens


def _with_fractions(tokens: list[Token]) -> list[Token]:
    """Rewrite {x over y} as {(x)/(y)}."""
    result: list[Token] = []
    opened: list[int] = []
    divided: set[int] = set()
    for token in tokens:
        if token.kind in OPENERS:
            opened.append(len(result))
        elif token.kind in OPENERS.values() and opened:
            if opened.pop() in divided:
                result.append(token._replace(kind=")"))
        elif token.kind == "over" and opened and opened[-1] not in divided:
            divided.add(opened[-1])
            result.insert(opened[-1] + 1, result[opened[-1]]._replace(kind="(", word="("))
            result += [token._replace(kind=sign, word=sign) for sign in ")/("]
            continue
        result.append(token)
    return result
