"""Checks for notation that has two meanings. Each refuses it, or notes which meaning is taken."""

from collections.abc import Iterator

from kappa_tui.reading.grammar.lexing.commas import (
    ambiguous_comma,
    digits_around,
    readings_as_one_number,
)
from kappa_tui.reading.grammar.lexing.keywords import OPENERS
from kappa_tui.reading.grammar.lexing.tokens import Token
from kappa_tui.reading.grammar.notations.leniency import refuse_unless_lenient
from kappa_tui.reading.grammar.tree import Node, ReadError, Span


def factor_notes(product: Span, before: Node, beside: Node, *, divides: bool) -> Iterator[str]:
    """Yield notes on two factors of `product` that have no sign between them, as in 1/2n.

    `before` is the left one, and `beside` the right. `divides` says that `before` is a divisor.
    """
    _check_no_mixed_number(before, beside)
    touches = before.span.end >= beside.span.start
    is_decimal = before.kind == "number" and "." in before.word
    if beside.kind == "number" and not touches:
        yield f"in {product}, {beside.span} is a factor"
    elif is_decimal and _is_whole(beside):
        yield f"in {product}, {beside.span} is a factor, and no repeating digits"
    after_digit = touches and before.span.text[before.span.end - 1].isdigit()
    if after_digit and beside.kind == "name" and (divides or before.kind == "power"):
        yield f"in {product}, {beside.word} multiplies the rest"
    elif divides and beside.names and (touches or before.names):
        yield f"in {product}, {beside.span} multiplies the fraction, and not its divisor"


def added_term_notes(term: Node) -> Iterator[str]:
    """Yield a note if a later term of a sum is a bare percentage, as in a(n−1) + 5%."""
    is_percentage = term.span.text[term.span.start : term.span.end].endswith("%")
    if is_percentage and term.signs == ("*", "/") and term.parts[0].kind == "number":
        yield f"{term.span} is taken for a fixed amount, and not for a share of what it is added to"


def _is_whole(node: Node) -> bool:
    return node.kind == "number" and node.word.isdigit()


def _check_no_mixed_number(whole: Node, fraction: Node) -> None:
    """Refuse 2 ½, and the same in LaTeX. Brackets, as in 2(1/2), make it a product."""
    if not _is_whole(whole) or fraction.signs != ("*", "/"):
        return
    text = whole.span.text
    is_bracketed = text[whole.span.start] in OPENERS or text[fraction.span.start] in OPENERS
    if all(map(_is_whole, fraction.parts)) and not is_bracketed:
        span = whole.span.to(fraction.span)
        error = span.error(f"{span} may be a mixed number, or a product: put + or * between them")
        refuse_unless_lenient(error, "a product")


def bracket_notes(opener: Token, group: Node) -> Iterator[str]:
    """Yield a note if the brackets of `group` may mean a floor, [n/2], or a fractional part."""
    has_fraction = any(
        "/" in each.signs or (each.kind == "number" and "." in each.word) for each in group.walk()
    )
    if not has_fraction or group.parts[0].kind == "relation":
        return
    if opener.kind == "[":
        yield f"{group.span} is taken as it stands; write floor(…) to round down"
    elif opener.word == "\\{":
        yield f"{group.span} is taken as it stands, and not for a fractional part"


def check_no_split_number(operand: Node) -> None:
    """Refuse an operand that was parsed as a list but may be one number, as in (1,5)^n."""
    if operand.kind != "list":
        return
    for part in operand.parts[1:]:
        digits = digits_around(part.span)
        if digits and readings_as_one_number(digits):
            raise ambiguous_comma(digits)


def ambiguous_divisor(divisor: Node, beside: Node) -> ReadError:
    """Return the error for 1/x y, where `beside` (y) may or may not be part of the `divisor`."""
    span = divisor.span.to(beside.span)
    return span.error(
        f"{beside.span} may multiply the fraction, or its divisor {divisor.span}: add brackets or *"
    )
