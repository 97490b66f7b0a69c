"""An iterated rule as a direct column: its own terms, or an expression in them."""

from dataclasses import replace
from functools import partial

from flint import ctx

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.direct.values import Value
from kappa_tui.engine.questions.direct_columns.column import DirectColumn
from kappa_tui.engine.questions.direct_columns.reach import RowBudget
from kappa_tui.reading.definitions.reader import within_limits
from kappa_tui.reading.evaluators.sequences import Scope
from kappa_tui.reading.grammar.parser import Parser
from kappa_tui.reading.grammar.printing import printed
from kappa_tui.reading.grammar.tree import Node, call
from kappa_tui.reading.iteration.building import check_formula
from kappa_tui.reading.iteration.evaluator import RuleEvaluator
from kappa_tui.reading.iteration.rules import IteratedRule
from kappa_tui.reading.iteration.terms import RuleTerms
from kappa_tui.reading.matrices.resolving import Resolver, resolved_item
from kappa_tui.reading.parsed_questions import check_subscripts


class _TermStore:
    """Keeps one run of values and one of residues, and starts again if a run no longer serves."""

    def __init__(self, rule: IteratedRule, budget: RowBudget, *, rounds: bool) -> None:
        self._new_run = partial(RuleTerms, rule, budget, rounds=rounds)
        self._runs: dict[int | None, RuleTerms] = {}

    def term(self, name: str, n: int, modulus: int | None) -> Value:
        """Return a term at the working precision, or its residue."""
        run = self._runs.get(modulus)
        if run is None or run.precision not in (None, ctx.prec):
            self._runs = {None: self._runs[None]} if None in self._runs else {}
            run = self._runs[modulus] = self._new_run(modulus)
        return run.term(name, n)


def _evaluator(
    tree: Node, variable: str, rule: IteratedRule, budget: RowBudget, *, rounds: bool
) -> RuleEvaluator:
    store = _TermStore(rule, budget, rounds=rounds)
    return RuleEvaluator(tree, variable, rule, store.term, budget, rounds=rounds)


def rule_column(rule: IteratedRule, text: str) -> DirectColumn:
    """Return the column of the rule's main sequence. `text` is the definition."""
    cases = rule.cases[rule.name]
    span = cases[0].equation.span
    term = call(rule.name, span, Node("name", span, "n"))
    general = next((case for case in cases if rule.uses(case)), cases[0])
    return DirectColumn(
        text,
        printed(general.equation) + (", ..." if len(cases) > 1 else ""),
        partial(_evaluator, term, "n", rule),
        rule.reason,
        (f"the κ method does not apply: {rule.reason}. {_manner(rule)}", *rule.notes),
        is_iterated=True,
    )


def _manner(rule: IteratedRule) -> str:
    return "The rule is iterated" if rule.recursive else "Each term is computed directly"


@within_limits()
def expression_column(rule: IteratedRule, text: str) -> DirectColumn:
    """Return the column of an expression in n and the rule's sequences. The main one is also a."""
    names = [*rule.cases, "a"]
    resolver = Resolver([], rule.matrices)
    matrix_names = frozenset([*resolver.matrices, *resolver.sequences])
    parser = Parser(text, sequences=frozenset(names), matrices=matrix_names)
    items = parser.whole().parts
    if len(items) != 1 or items[0].kind == "relation":
        raise KappaError(f"one expression is needed, such as {rule.name}(n+1)/{rule.name}(n)")
    check_subscripts(parser)
    tree = resolved_item(items[0], resolver) if parser.has_matrices else items[0]
    if tree.kind == "name" and tree.word in names:
        tree = call(tree.word, tree.span, replace(tree, word="n"))
    scope = Scope("n", rule.first, notes=parser.notes)
    check_formula(tree, "n", scope, names)
    evaluator = partial(_evaluator, _with_main_name(tree, rule), "n", rule)
    notes = tuple(scope.notes)
    return DirectColumn(text, printed(tree), evaluator, rule.reason, notes, is_iterated=True)


def _with_main_name(node: Node, rule: IteratedRule) -> Node:
    """Return a tree with the main sequence's own name in place of a, unless a is another."""
    is_alias = node.kind == "call" and node.word == "a" and "a" not in rule.cases
    parts = tuple(_with_main_name(part, rule) for part in node.parts)
    return replace(node, word=rule.name if is_alias else node.word, parts=parts)
