"""What a user typed, as a formula that can be shown in Unicode, ASCII or LaTeX."""

import re

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.notation import tree
from kappa_tui.notation.tree import Formula
from kappa_tui.reading.grammar.infinity import is_limit
from kappa_tui.reading.grammar.matrices import nodes
from kappa_tui.reading.grammar.parser import Parser
from kappa_tui.reading.grammar.printing import INDEXED_OPERATORS
from kappa_tui.reading.grammar.tree import Node

LONGEST_TYPESET = 600
"""A longer text fits on no screen, so it is not worth parsing."""
_PRINTED_MATRICES = r"\)\[|~|\b\w\[\d+,"
"""An entry or a transpose, whose matrix may be named elsewhere."""
_LETTERS = {"pi": "π", "phi": "φ", "kappa": "κ", "oo": "∞"}
_RELATIONS = {">=": "≥", "<=": "≤", "!=": "≠", "->": "→"}


def formula_in(text: str) -> Formula:
    """Return the formulas in a definition or an expression.

    A text that is too long, or that cannot be parsed, comes back as words: a stored file may hold
    anything.

    >>> from kappa_tui.notation.ascii import ascii_text
    >>> ascii_text(formula_in("a_n = 2a_{n-1} - n², b(0) = 1"))
    'a(n) = 2*a(n-1) - n^2, b(0) = 1'
    """
    if len(text) > LONGEST_TYPESET:
        return _as_words(text[: LONGEST_TYPESET - 1] + "…")
    try:
        statements = Parser(text, has_entries=bool(re.search(_PRINTED_MATRICES, text))).whole()
    except KappaError:
        return _as_words(text)
    items = []
    for lead, statement in zip(statements.signs, statements.parts, strict=False):
        item = formula_of(statement)
        if "gf" in lead:
            item = tree.Listing((tree.Words("E.g.f." if "egf" in lead else "G.f."), item))
        elif "for" in lead:
            item = tree.Listing((tree.Words("for"), item))
        items.append(item)
    return items[0] if len(items) == 1 else tree.Listing(items, ",")


def _as_words(text: str) -> Formula:
    return tree.Listing([tree.Words(word) for word in text.split()])


def formula_of(node: Node) -> Formula:
    """Turn a syntax tree into the formula that shows it."""
    parts = [formula_of(part) for part in node.parts]
    match node.kind:
        case "name":
            return _name(node.word)
        case "sum":
            signed = zip(node.signs, parts, strict=True)
            terms = [tree.Signed(part) if sign == "-" else part for sign, part in signed]
            return terms[0] if len(terms) == 1 else tree.Sum(terms)
        case "product":
            return _product(parts, node.signs)
        case "power":
            return tree.Power(parts[0], parts[1])
        case "call":
            return _call(node, parts)
        case "relation":
            return tree.Chain(parts, [_RELATIONS.get(sign, sign) for sign in node.signs[1:]])
        case "list":
            return tree.Brackets(tree.Listing(parts, ","), curly=True)
    return tree.NumberText(node.word)


def _name(word: str) -> tree.Name:
    return tree.Name(_LETTERS.get(word, word))


def _product(parts: list[Formula], signs: tuple[str, ...]) -> Formula:
    """Make a fraction of each run of factors and the divisors after it: a·b/c/d is (a·b)/(c·d)."""
    runs: list[tuple[list[Formula], list[Formula]]] = [(parts[:1], [])]
    for sign, part in zip(signs[1:], parts[1:], strict=True):
        factors, divisors = runs[-1]
        if sign == "/":
            divisors.append(part)
        elif divisors:
            runs.append(([part], []))
        else:
            factors.append(part)
    fractions = [
        tree.Ratio(_multiplied(factors), _multiplied(divisors))
        if divisors
        else _multiplied(factors)
        for factors, divisors in runs
    ]
    return _multiplied(fractions)


def _multiplied(factors: list[Formula]) -> Formula:
    return factors[0] if len(factors) == 1 else tree.Product(factors)


def _of_matrices(node: Node, parts: list[Formula]) -> Formula:
    match node.word:
        case nodes.NAMED:
            return _name(node.signs[0])
        case nodes.TERM:
            return tree.Subscript(_name(node.signs[0]), formula_of(nodes.term_index(node)))
        case nodes.LITERAL:
            return tree.Matrix([list(map(formula_of, row)) for row in nodes.rows_of(node)])
        case nodes.TRANSPOSE:
            return tree.Power(parts[0], tree.Name("T"))
        case nodes.ENTRY:
            return tree.Entry(parts[0], parts[1:])
    return tree.Call(tree.Name(nodes.FUNCTION_NAMES[node.word]), parts)


def _call(node: Node, arguments: list[Formula]) -> Formula:
    if node.word in nodes.MATRIX_WORDS:
        return _of_matrices(node, arguments)
    if node.word == "..":
        return tree.Chain(arguments, [".."] * (len(arguments) - 1))
    if node.word in INDEXED_OPERATORS:
        body, variable, first, last = arguments
        limits = tree.Chain((variable, first, last), ("=", ".."))
        return tree.Call(tree.Name(INDEXED_OPERATORS[node.word]), (body, limits))
    if node.is_root:
        return tree.Call(tree.Name(node.word), (*arguments[:2], tree.Words(node.parts[2].word)))
    if is_limit(node):
        approach = tree.Chain((arguments[1], _name("oo")), ("→",))
        return tree.Call(tree.Name("lim"), (arguments[0], approach))
    name = _name(node.word)
    if len(arguments) == 1 and node.is_call("sqrt"):
        return tree.Radical(arguments[0])
    if len(arguments) == 1 and len(name.text) == 1:
        return tree.Subscript(name, arguments[0])
    return tree.Call(name, arguments)
