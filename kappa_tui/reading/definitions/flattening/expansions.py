"""Extracts the generating function from an algebra system's call, or from an equation.

The calls are those such as CoefficientList[Series[f, {x, 0, 30}], x] and Vec(f + O(x^30)). The
equations are those such as A(x) = f = 1 + x + ….
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from kappa_tui.reading.definitions.flattening.items import (
    DefinitionItem,
    check_count,
    is_plain_term,
    item,
    labelled_list,
    listed,
)
from kappa_tui.reading.grammar.tree import Node, number

_EXPANDERS = ("series", "taylor", "ser")
"""The functions that expand a formula as a power series."""
_LISTERS = ("coefficientlist", "vec", "seriestolist", "normal", "gf")
"""The functions that wrap a series or a formula, mostly to list its coefficients."""
_LEAST_ORDER = 3
"""Nobody asks for fewer terms, so a smaller number in series(f, x, 1) may be a point."""


def is_expansion(node: Node) -> bool:
    """Tell whether `node` gives the coefficients of a series, as Vec(…) and Rest[Series[…]] do."""
    if node.is_call("rest") and len(node.parts) == 1:
        return node.parts[0].is_call(*_EXPANDERS, *_LISTERS)
    if node.is_call("concat") and len(node.parts) == 2:
        zeros = all(each.word == "0" for each in listed(node.parts[0]))
        return zeros and node.parts[1].is_call(*_EXPANDERS, *_LISTERS)
    return node.is_call(*_EXPANDERS, *_LISTERS) and bool(node.parts)


def expansion_items(node: Node, words: str, notes: list[str]) -> Iterator[DefinitionItem]:
    """Yield the generating function in such a call, and whatever else the call says."""
    series = node.parts[-1] if node.is_call("rest", "concat") else node
    variables: list[Node] = []
    yield item(f"{words} gf", _function(series, variables, notes))
    yield from (item("powers", variable) for variable in variables)
    if node.is_call("rest"):
        yield item("offset", number(1, node.span))
    elif node.is_call("concat"):
        # Vec drops leading zeros. These put them back, so the series must start with them.
        yield from labelled_list("starting", listed(node.parts[0]))


def _function(
    node: Node, variables: list[Node], notes: list[str], *, may_shift: bool = True
) -> Node:
    """Return the generating function that stands inside nested calls.

    Each variable that a call names is appended to `variables`, and any assumption to `notes`.

    An expansion of f about a point p other than 0 gives f(x + p). That is refused unless
    `may_shift` is set, because a call around it, such as CoefficientList, would count the powers of
    x and not those of (x − p).
    """
    if not node.is_call(*_EXPANDERS, *_LISTERS) or not node.parts:
        return node
    inner, *arguments = node.parts
    if node.is_call(*_LISTERS):
        _check_lister(node, arguments)
        if node.is_call("coefficientlist"):
            variables += arguments[:1]
        return _function(inner, variables, notes, may_shift=may_shift and node.is_call("normal"))
    function = _function(inner, variables, notes, may_shift=False)
    if not arguments:
        return function
    variable, point = _variable_and_point(node, arguments, notes)
    variables.append(variable)
    if point is None or point.word == "0":
        return function
    if not may_shift or point.names:
        raise point.fault("is a point of expansion other than 0, which is not read here")
    notes.append(f"the terms are the coefficients of the expansion about {point.span}")
    return _shifted(function, variable.word, point)


def _check_lister(node: Node, arguments: Sequence[Node]) -> None:
    """Refuse a call of one of `_LISTERS` that would not list the coefficients from x⁰ upwards."""
    counts = arguments[1:] if node.is_call("coefficientlist") else arguments
    if len(counts) > 1 or (counts and not node.is_call("coefficientlist", "vec")):
        raise counts[-1].fault(f"is an argument of {node.word} that is not read")
    for count in counts:
        check_count(count)
        if count.signs == ("-",):
            raise count.fault("pads the list at its start, which is not read")
    inner = node.parts[0]
    if node.is_call("vec") and not inner.calls and _is_polynomial(inner):
        raise node.fault("lists a polynomial from its highest power: write G.f. before it instead")


def _is_polynomial(node: Node) -> bool:
    """Tell whether a formula has no letter in a divisor, and no negative power of one."""
    for each in node.walk():
        if each.kind == "power" and each.parts[0].names and each.parts[1].signs == ("-",):
            return False
        for sign, part in zip(each.signs, each.parts, strict=False):
            if sign == "/" and part.names:
                return False
    return True


def _variable_and_point(
    node: Node, arguments: Sequence[Node], notes: list[str]
) -> tuple[Node, Node | None]:
    """Return the variable of an expansion, and the point that it is about, if one is given.

    The `arguments` are {x, 1, 10} in Mathematica, x = 1, 10 in Maple, and x, 1, 10 in the others.
    """
    first, *rest = arguments
    point, counts = None, list[Node]()
    if first.kind == "list" and len(first.parts) == 3:
        variable, point, *counts = first.parts
    elif first.signs == ("", "="):
        variable, point = first.parts
    else:
        variable = first
    keywords = {each.parts[0].word: each.parts[1] for each in rest if each.signs == ("", "=")}
    positional = [each for each in rest if each.signs != ("", "=")]
    if point is None and "x" in keywords:
        point = keywords.pop("x")  # SymPy's x0 is read as a term of x.
    elif point is None and positional:
        is_point = len(rest) > 1 or not _is_order(node, positional[0], notes)
        point = positional.pop(0) if is_point else None
    counts += [*positional, *keywords.values()]
    if variable.kind != "name" or len(counts) > 1 or keywords.keys() - {"n"}:
        raise node.fault("needs a function and a variable, and at most a point and an order")
    for count in counts:
        check_count(count)
    return variable, point


def _is_order(node: Node, argument: Node, notes: list[str]) -> bool:
    """Tell whether the only argument after the variable is the order, and not the point.

    The 10 in series(f, x, 10) is the order to Maple, and the point to SymPy. An unclear case is
    refused.
    """
    if argument.word == "0":
        return False
    if node.word != "series":
        return True
    digits = argument.word if argument.kind == "number" else ""
    is_large = digits.isdigit() and (len(digits) > 1 or int(digits) >= _LEAST_ORDER)
    if "**" in node.span.text or not (is_large or argument.kind == "name"):
        raise argument.fault(
            "may be the order, as in Maple, or the point of expansion, as in SymPy: give both"
        )
    notes.append(f"{argument.span} is taken for the order, as in Maple, and the point for 0")
    return True


def _shifted(node: Node, variable: str, point: Node) -> Node:
    """Return `node` with `variable` + `point` in every place of `variable`."""
    if node.kind == "name" and node.word == variable:
        return Node("sum", node.span, parts=(node, point), signs=("+", "+"))
    return replace(node, parts=tuple(_shifted(part, variable, point) for part in node.parts))


def check_orders(series: Node, notes: list[str]) -> None:
    """Check that each O(…) in `series` is a term of its own, as in 1/(1 − x) + O(x^30).

    Such a term only says how many terms to print. After a polynomial it hides unknown terms, so a
    note says that they are taken for 0.
    """
    terms = [part for each in series.walk() if each.kind == "sum" for part in each.parts]
    orders = [term for term in terms if "O" in term.calls and _is_monomial(term)]
    added = {each.span for term in orders for each in term.walk()}
    for each in series.walk():
        if each.kind == "call" and each.word == "O" and each.span not in added:
            raise each.fault("is not a term such as + O(x^30)")
    if orders and _is_polynomial(series):
        notes.append(f"the terms that {orders[0].span} stands for are taken to be 0")


def _is_monomial(node: Node) -> bool:
    """Tell whether `node` is x, x^30, O(x^30) or a product of such factors."""
    if node.kind == "power":
        check_count(node.parts[1])
        return _is_monomial(node.parts[0])
    if node.kind == "product" or (node.is_call("o") and len(node.parts) == 1):
        return "/" not in node.signs and all(map(_is_monomial, node.parts))
    return node.kind == "name"


def named_function(node: Node, notes: list[str]) -> Node:
    """Return the function in a text such as A(x) = 1/(1 − x) = 1 + x + …, or the node alone."""
    if node.kind != "relation":
        return node
    names = [side for side in node.parts[:-1] if side.kind == "name" or is_plain_term(side)]
    sides = [side for side in node.parts if side not in names]
    closed = [side for side in sides if not _is_expanded(side)] or sides[-1:]
    function = next((side for side in closed if not _is_polynomial(side)), closed[-1])
    others = [side for side in sides if side is not function]
    formulas = [side for side in others if not _is_sum_of_terms(side)]
    unsolved = any(side.calls or side.names != function.names for side in formulas)
    if unsolved or set(node.signs[1:]) != {"="}:
        raise node.fault("is an equation for the generating function: solve it first")
    notes += [f"{side.span} is left out, unchecked" for side in others]
    return function


def _is_sum_of_terms(node: Node) -> bool:
    """Tell whether `node` is like Sum_{n>=0} a(n)x^n, the definition of a generating function."""
    first = node.parts[0] if node.kind == "product" else node
    return first.is_call("∑", "sum") and (first is node or first.parts[0].kind == "relation")


def _is_expanded(node: Node) -> bool:
    """Tell whether `node` has dots or a term such as a(n), and so is not a closed form."""
    return any(each.kind == "dots" or is_plain_term(each) for each in node.walk())
