"""Joins two clauses that say one thing together.

x and y are coprime          gcd(x, y) = 1
α and β are the roots of p   α = rootof(p, largest), β = rootof(p, smallest)
A if and only if B           if(A, 1, 0) = if(B, 1, 0)
"""

from dataclasses import replace

from kappa_tui.reading.claims.alternatives import ONE_OF, as_product
from kappa_tui.reading.claims.clauses import ALL_ROOTS, Clause
from kappa_tui.reading.claims.conditions import kind_relations
from kappa_tui.reading.claims.links import is_congruence
from kappa_tui.reading.grammar.normal_forms import normal_form
from kappa_tui.reading.grammar.tree import Node, call, equation, number

_LISTING = ((",",), ("and",), (",", "and"))
_AFTER_EQUIVALENCE = frozenset(["for", "where", "with"])
"""After any other word, a clause may be a part of the equivalence's second side."""


def with_pairs_joined(clauses: list[Clause], notes: list[str]) -> list[Clause]:
    """Return the clauses, with each such pair in its plain form."""
    result: list[Clause] = []
    for at, clause in enumerate(clauses):
        if "iff" in clause.lead:
            _check_stands_alone(clauses, at)
            result.append(_equivalence(result.pop(), clause))
            notes.append(f"each side of {result[-1].span} counts as 1 if it is true, and else as 0")
        elif "coprime" in clause.kinds:
            result.append(_coprime(_first_of_two(result, clause), clause))
        elif clause.node is not None and any(map(_is_all_roots, clause.node.walk())):
            result += _roots(_first_of_two(result, clause), clause)
        else:
            result.append(clause)
    return result


def _first_of_two(earlier: list[Clause], second: Clause) -> Clause:
    """Remove and return the x of "x and y are …"."""

    def is_listed(clause: Clause) -> bool:
        return clause.node is not None and not clause.is_relation and not clause.kinds

    if not earlier or not is_listed(earlier[-1]) or second.lead not in _LISTING:
        raise second.span.error(f"{second.span} needs two subjects, as in 'x and y are …'")
    first = earlier.pop()
    if earlier and not earlier[-1].is_relation and first.lead in _LISTING:
        span = earlier[-1].span.to(second.span)
        raise span.error(f"{span} has more than two subjects: give each its own clause")
    return first


def _coprime(first: Clause, second: Clause) -> Clause:
    span = first.span.to(second.span)
    if second.kinds_after != ("coprime",) or second.node is None or second.node.kind == "relation":
        raise span.error(f"{span} is not understood: write it as gcd(x, y) = 1")
    assert first.node is not None
    divisor = call("gcd", span, first.node, second.node)
    return Clause(first.lead, equation(divisor, number(1, span), span), span)


def _is_all_roots(node: Node) -> bool:
    return node.is_root and node.parts[2].word == ALL_ROOTS


def _roots(first: Clause, second: Clause) -> list[Clause]:
    """Give the first letter the larger root of a quadratic, as is the custom."""
    assert first.node is not None
    assert second.node is not None
    span = first.span.to(second.span)
    letter, root = second.node.parts[0], second.node.parts[-1]
    if second.node.signs != ("", "=") or second.kinds or not root.is_root:
        raise span.error(f"{span} is not understood: name each root in its own clause")
    polynomial, variable, choice = root.parts
    terms = normal_form(polynomial).terms
    if max((power for monomial, _ in terms for _, power in monomial), default=0) != 2:
        raise polynomial.fault(
            "is not quadratic: name one real root, such as 'the largest root of'"
        )

    def naming(clause: Clause, name: Node, which: str) -> Clause:
        value = replace(root, parts=(polynomial, variable, replace(choice, word=which)))
        return replace(clause, node=equation(name, value, span))

    return [naming(first, first.node, "largest"), naming(second, letter, "smallest")]


def _check_stands_alone(clauses: list[Clause], at: int) -> None:
    """Refuse an equivalence one of whose sides may have a further clause."""
    is_preceded = not at or not {"and", "iff", "if", "when"}.isdisjoint(clauses[at - 1].lead)
    if at > 1 and clauses[at - 1].lead == (",",):
        is_preceded = "for" not in {word for each in clauses[:at] for word in each.lead}
    is_followed = any(_AFTER_EQUIVALENCE.isdisjoint(each.lead) for each in clauses[at + 1 : at + 2])
    if is_preceded or is_followed or not set(clauses[at].lead) <= {",", "iff"}:
        raise clauses[at].span.error(
            "'if and only if' needs one relation on each side: put any range first, after 'for'"
        )


def _equivalence(first: Clause, second: Clause) -> Clause:
    span = first.span.to(second.span)
    left, right = (
        call("if", each.span, _comparison(each), number(1, span), number(0, span))
        for each in (first, second)
    )
    return Clause(first.lead, equation(left, right, span), span)


def _ends_with_modulus(relation: Node) -> bool:
    """Tell a congruence. As in a condition, n = 0 mod 3 is one."""
    right = relation.parts[1]
    is_residue = right.is_call("mod") and len(right.parts) == 2 and not right.parts[0].names
    return is_residue or is_congruence(right, relation, None)


def _comparison(clause: Clause) -> Node:
    """Return a clause as a comparison of two numbers, which is what a conditional takes."""
    node, span = clause.node, clause.span
    error = span.error(f"{span} is not one relation between two formulas")
    if node is None or clause.kinds_before or clause.approximation:
        raise error
    if clause.kinds_after:
        if node.kind == "relation":
            raise error
        node, *others = kind_relations(node, clause.kinds_after, span)
        if others:
            raise error
    if node.kind != "relation" or len(node.parts) != 2 or node.signs[1] == "->":
        raise error
    (left, right), sign = node.parts, node.signs[1]
    if right.is_call(ONE_OF) and sign == "=":
        return equation(as_product(left, right), number(0, span), span)
    if ONE_OF in node.calls:
        raise error
    if sign in ("|", "∤"):
        remainder = call("mod", span, right, left)
    elif sign in ("=", "!=", "≡", "≢") and _ends_with_modulus(node):
        right, modulus = right.parts
        difference = Node("sum", span, parts=(left, right), signs=("+", "-"))
        remainder = call("mod", span, difference, modulus)
    elif sign in ("≡", "≢"):
        raise error
    else:
        return node
    sign = "=" if sign in ("|", "=", "≡") else "!="
    return Node("relation", span, parts=(remainder, number(0, span)), signs=("", sign))
