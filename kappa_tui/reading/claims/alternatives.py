"""A side that offers several values, as in x = 1 or 2, x = ±y and n ≡ 1, 2 (mod 3).

The tokens of such a side become one call of `ONE_OF`, which is later written out as relations.
"""

from kappa_tui.reading.grammar.lexing.keywords import MARKS, OPENERS, is_keyword
from kappa_tui.reading.grammar.lexing.tokens import Token
from kappa_tui.reading.grammar.tree import Node, number

ONE_OF = "one of"
"""It has a space, so that no name in a text can be the same."""
MAX_RESIDUES = 60
"""The largest modulus of a list of residues, each of whose other residues becomes a link."""


def with_alternatives(scanned: list[Token]) -> list[Token]:
    """Rewrite each list of values that follows an equals sign outside all brackets."""
    result: list[Token] = []
    at = depth = 0
    while at < len(scanned):
        token = scanned[at]
        result.append(token)
        at += 1
        depth += (token.kind in OPENERS) - (token.kind in OPENERS.values())
        if token.kind == "=" and not depth and (values := _listed(scanned, at)):
            result += _as_call(values)
            at += len(values)
    return result


def _listed(scanned: list[Token], start: int) -> list[Token]:
    """Return the tokens of a list of values that makes up a whole side, or else none.

    With commas alone it needs a modulus after it, since n = 1, 2, 3 is a range.
    """
    at = start
    while True:
        at += scanned[at].word in ("-", "±")
        if scanned[at].kind != "number":
            return []
        end = at = at + 1
        at += scanned[at].kind == ","
        at += scanned[at].word == "or"
        if at == end or scanned[at].kind not in ("number", "-", "±"):
            break
    values, after = scanned[start:end], scanned[end]
    has_modulus = after.kind == "pmod" or "mod" in (each.word for each in scanned[end : end + 2])
    ends_clause = after.kind in (*MARKS, "end") or is_keyword(scanned, end)
    words = {each.word for each in values}
    is_choice = bool(words & {"or", "±"})
    return (
        values if (is_choice and ends_clause) or (has_modulus and words & {",", "or", "±"}) else []
    )


def _as_call(values: list[Token]) -> list[Token]:
    first, last = values[0], values[-1]
    arguments: list[Token] = []
    for previous, token in zip([first, *values], values, strict=False):
        if token.kind != "number":
            continue
        comma, minus = (token._replace(kind=sign, word=sign) for sign in ",-")
        if previous.word != "-":
            arguments += [comma, token]
        if previous.word in ("-", "±"):
            arguments += [comma, minus, token]
    opening = [Token("name", ONE_OF, first.span, True), Token("(", "(", first.span, False)]
    return [*opening, *arguments[1:], Token(")", ")", last.span, False)]


def as_product(subject: Node, values: Node) -> Node:
    """Return the product that is 0 just where `subject` has one of the values."""
    span = subject.span.to(values.span)
    factors = tuple(_difference(subject, value) for value in values.parts)
    return Node("product", span, parts=factors, signs=("*",) * len(factors))


def _difference(subject: Node, value: Node) -> Node:
    span = subject.span.to(value.span)
    if value.signs == ("-",):
        return Node("sum", span, parts=(subject, value.parts[0]), signs=("+", "+"))
    return Node("sum", span, parts=(subject, value), signs=("+", "-"))


def other_residues(values: Node, listed: list[int], modulus: int) -> list[Node]:
    """Return the residues that are not `listed`. `values` is the list as it was written."""
    if not 1 < modulus <= MAX_RESIDUES:
        raise values.fault(f"is a list, so its modulus must be from 2 to {MAX_RESIDUES}")
    others = set(range(modulus)) - {each % modulus for each in listed}
    if not others:
        raise values.fault("has every residue, so it says nothing")
    return [number(each, values.span) for each in sorted(others)]
