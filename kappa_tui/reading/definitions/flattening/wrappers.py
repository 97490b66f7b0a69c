"""Flattens a parsed definition into a list of items, unwrapping algebra systems' calls and cases.

For example, RSolve[{a[n] == 2a[n-1], a[0] == 1}, a[n], n] gives the two equations, and an item that
says to show a[n].

An argument that only says which terms to print, as the 30 in Table[…, {n, 0, 30}] does, is checked
and yields no item. Every other argument is used, named in a note, or refused.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from kappa_tui.reading.definitions.flattening.expansions import expansion_items, is_expansion
from kappa_tui.reading.definitions.flattening.items import (
    DefinitionItem,
    check_count,
    item,
    labelled_list,
    listed,
)
from kappa_tui.reading.grammar.conditionals import as_operand, is_conditional
from kappa_tui.reading.grammar.tree import Node, call, equation

_SOLVERS = ("rsolve", "rsolvevalue", "solve_rec", "recurrencetable", "rectoproc")


def items(node: Node, notes: list[str], words: str = "") -> Iterator[DefinitionItem]:
    """Yield the items in `node`, and add any assumption to `notes`.

    `words` has the marks and roles that stand before the first item, with spaces between them.
    """
    if node.kind == "list":
        yield from _list(node, notes, words)
    elif node.is_call(*_SOLVERS) and node.parts:
        yield from items(node.parts[0], notes, f"{words} solve")
        yield from _solver_arguments(node, notes)
    elif is_expansion(node):
        yield from expansion_items(node, words, notes)
    elif node.is_call("linearrecurrence", "join"):
        yield from _linear_recurrence(node, [])
    elif node.is_call("↦"):
        body, variable, first, last = node.parts
        check_count(last)
        yield item(words, equation(call("a", node.span, variable), body, node.span))
        from_first = Node("relation", node.span, parts=(variable, first), signs=("", ">="))
        yield item("for case", from_first)
    elif node.kind == "relation":
        yield from _relation(node, notes, words)
    else:
        yield item(words, node)


def _is_program(node: Node) -> bool:
    """Tell whether `node` is an algebra system's call that defines or lists a sequence."""
    return node.is_call("linearrecurrence", "join", "↦", *_SOLVERS) or is_expansion(node)


def _list(node: Node, notes: list[str], words: str) -> Iterator[DefinitionItem]:
    """Yield the items in each part of a list, with the marks and roles that stand before it."""
    if not node.parts and words:
        raise node.fault("is empty")
    previous = None
    has_definition = False
    for sign, part in _with_methods(node):
        if previous is None:
            yield from items(part, notes, f"{words} {sign}")
        elif has_definition and part.is_call("↦"):
            yield from _listing(part)
        elif "list" in (part.kind, previous.kind) or _is_program(_last_side(previous)):
            yield from items(part, notes, f"{sign} closed")
        else:
            yield from items(part, notes, sign)
        previous = part
        has_definition = has_definition or bool(part.calls) or "->" in part.signs


def _last_side(node: Node) -> Node:
    """Return the last side of an equation, or else the node itself."""
    return node.parts[-1] if node.kind == "relation" else node


def _with_methods(node: Node) -> list[tuple[str, Node]]:
    """Return the signs and parts of a list, with SymPy's f.series(x) written as series(f, x)."""
    pairs: list[tuple[str, Node]] = []
    for sign, part in zip(node.signs, node.parts, strict=True):
        lacks_function = part.is_call("series") and part.parts and part.parts[0].kind == "name"
        if pairs and sign == "." and lacks_function:
            sign, function = pairs.pop()
            part = replace(part, parts=(function, *part.parts))
        pairs.append((sign, part))
    return pairs


def _listing(table: Node) -> Iterator[DefinitionItem]:
    """Yield the items for a table that follows a definition, and so says what to show.

    A table of a formula, such as a(n)^2, defines a further sequence, which is called "listed".
    """
    body, variable, *limits = table.parts
    for limit in limits:
        check_count(limit)
    if body.kind != "call" or body.parts != (variable,):
        term = call("listed", table.span, variable)
        yield item(";", equation(term, body, table.span))
        body = term
    yield item("show", body)


def _solver_arguments(solver: Node, notes: list[str]) -> Iterator[DefinitionItem]:
    """Yield what follows the rule: more equations, the sequence, its values and its index."""
    calls = (each for each in solver.parts[0].walk() if each.kind == "call")
    indices = {name for each in calls for name in each.names}
    has_subject = False
    for argument in solver.parts[1:]:
        if argument.signs == ("", "=") and argument.parts[0].word == "init":
            argument = argument.parts[1]
        members = listed(argument)
        if any(each.kind == "relation" for each in members):
            yield from items(argument, notes, ", closed")
        elif members and members[0].kind == "name" and members[0].word in indices:
            _check_window(argument)
        elif not has_subject and argument.names:
            has_subject = True
            yield from (item("show", each) for each in members)
        elif argument.span.text[argument.span.start] in "[{(":
            yield from labelled_list("starting", members)
        elif solver.is_call("rsolve") and not argument.names:
            yield item(", closed", argument)
        elif argument.kind == "name":
            notes.append(f"the option {argument.span} is left out")
        else:
            raise argument.fault(f"is an argument of {solver.word} that is not read")


def _check_window(node: Node) -> None:
    """Check a solver's argument for the index and the terms to print: n, {n, 30} or {n, 0, 30}."""
    _, *limits = listed(node)
    if len(limits) > 2:
        raise node.fault("has a step, which is not read")
    for limit in limits:
        check_count(limit)


def _linear_recurrence(node: Node, before: Sequence[Node]) -> Iterator[DefinitionItem]:
    """Yield the coefficients and the values in Mathematica's LinearRecurrence[…].

    `before` has the values that an enclosing Join[…] puts ahead of them.
    """
    if node.is_call("join") and len(node.parts) == 2:
        yield from _linear_recurrence(node.parts[1], [*before, *listed(node.parts[0])])
        return
    counts = [each for part in node.parts[2:] for each in listed(part)]
    # A pair of counts is a range of terms, and what is joined to it would not line up.
    fits = len(node.parts) in (2, 3) and len(counts) <= (1 if before else 2)
    if not node.is_call("linearrecurrence") or not fits:
        raise node.fault("is not of the form LinearRecurrence[{coefficients}, {values}, n]")
    for count in counts:
        check_count(count)
    for part in node.parts[:2]:
        if part.kind == "list" and set(part.signs[1:]) - {",", ", ;", "; ,"}:
            raise part.fault("needs a comma between each two numbers")
    rule, values = map(listed, node.parts[:2])
    if len(values) < len(rule):
        raise node.parts[1].fault(f"has fewer values than the {len(rule):,} that the rule needs")
    yield from labelled_list("signature", rule)
    yield from labelled_list("starting", [*before, *values])


def _relation(node: Node, notes: list[str], words: str) -> Iterator[DefinitionItem]:
    """Yield the items in a relation.

    It may define a function, as a := n -> n² does, have cases on its right, name a program's
    result, or assign one list to another. Any other relation is a single item.
    """
    left, right = node.parts[0], node.parts[-1]
    # Mathematica's f[n_] := f[n] = … has its left side twice.
    assigns = set(node.signs[1:]) == {"="} and all(side == left for side in node.parts[:-1])
    if node.signs == ("", "=", "->") and left.kind == node.parts[1].kind == "name":
        term = call(left.word, left.span, node.parts[1])
        yield from _relation(equation(term, right, node.span), notes, words)
    elif assigns and right.kind == "list" and right.word != "cases" and as_operand(right) != right:
        yield from _relation(equation(left, as_operand(right), node.span), notes, words)
    elif assigns and _branches_on_range(left, right):
        yield from _branches(left, right)
    elif assigns and left.kind == "name" and _is_program(right):
        yield from items(right, notes, words)
    elif assigns and right.kind == "list" and right.word == "cases":
        yield from _cases(left, list(items(right, notes)))
    elif assigns and left.kind == right.kind == "list" and len(left.parts) == len(right.parts) > 0:
        for target, value in zip(left.parts, right.parts, strict=True):
            yield item(",", equation(target, value, node.span))
    else:
        yield item(words, replace(node, signs=tuple(s.replace("->", "=") for s in node.signs)))


def _branches_on_range(left: Node, right: Node) -> bool:
    """Tell whether `left` is one term, and `right` a conditional on a range of its index.

    Such a text is split into cases, since one of them may give the initial values. Any other
    conditional stays in its formula.
    """
    if not is_conditional(right) or left.kind != "call" or len(left.parts) != 1:
        return False
    if all(left.word in branch.calls for branch in right.parts[1:]):
        return False
    varying = [side for side in right.parts[0].parts if side.names & left.names]
    return [side.kind for side in varying] == ["name"]


def _branches(left: Node, right: Node) -> Iterator[DefinitionItem]:
    """Unwrap if(condition, value, other value). Each branch holds where no earlier one does."""
    words = ";"
    while _branches_on_range(left, right):
        condition, value, right = right.parts
        if condition.signs == ("", "!=") and not _branches_on_range(left, right):
            # Swap the branches, so that the condition becomes an equation.
            condition = replace(condition, signs=("", "="))
            value, right = right, value
        yield item(words, equation(left, value, value.span))
        yield item("for case", condition)
        words = "; otherwise"
    yield item(words, equation(left, right, right.span))


def _cases(left: Node, cells: Sequence[DefinitionItem]) -> Iterator[DefinitionItem]:
    """Unwrap LaTeX's cases, in which each value has its condition after it."""
    for at, (words, node) in enumerate(cells):
        following = cells[at + 1].words if at + 1 < len(cells) else frozenset()
        after_condition = at > 0 and cells[at - 1].node.kind == "relation"
        before_condition = bool(following & {"for", "&"}) and ";" not in following
        has_condition = "otherwise" in words or before_condition
        if node.kind == "relation":
            yield item("for case", node)
        elif at == 0 or ";" in words or (after_condition and has_condition):
            roles = "; otherwise" if "otherwise" in words else ";"
            yield item(roles, equation(left, node, node.span))
        else:
            yield DefinitionItem(words, node)
