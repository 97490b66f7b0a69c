"""The names that a claim gives a meaning: by a clause such as "where r = √2", or by custom.

A constant or a formula is put into the tree in the place of its name. A sequence with a rule of
its own joins those that the claim may call.
"""

import re
from collections import defaultdict
from dataclasses import replace

from kappa_tui.engine.basics.work_budget import STEP, spend
from kappa_tui.engine.direct.budget import Budget, OutOfReachError
from kappa_tui.engine.sequences.definitions import Definition
from kappa_tui.engine.sequences.presets import PRESETS, preset_named
from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.reading.checking.evaluator import Evaluator
from kappa_tui.reading.checking.relations import Outcome, observe
from kappa_tui.reading.claims.claim import Link, Relation
from kappa_tui.reading.claims.clauses import Clause
from kappa_tui.reading.claims.definitions import fixed_sequence
from kappa_tui.reading.claims.hypergeometric import as_finite_sum, is_hypergeometric
from kappa_tui.reading.claims.roles import is_term
from kappa_tui.reading.definitions.canonical_text import own_name
from kappa_tui.reading.grammar.substitution import substituted
from kappa_tui.reading.grammar.tree import Node, Span, call, equation, number
from kappa_tui.reading.grammar.vocabulary import function_called, is_named, sequence_called
from kappa_tui.reading.parsed_questions import sequences_of

_NEVER_SEQUENCES = "eijkmnIS"
"""Before a bracket, these letters are likelier to be factors, or functions."""
_APPROXIMATION_STEPS = 100_000


class Names:
    """What the names in a claim about `definition` stand for."""

    def __init__(self, definition: Definition, namings: list[Clause], notes: list[str]) -> None:
        self._definition, self._notes = definition, notes
        self.sequences: dict[str, Recurrence] = dict(sequences_of(definition))
        self.written: dict[Span, Node] = {}
        """What stood at each place where a value has been put."""
        self.side_claims: list[Node] = []
        """What a naming asserts besides, as the second half of r = √8 = 2√2 does."""
        self._decimals: list[tuple[Node, Span]] = []
        """Each value that has an approximation beside it, with the place of that."""
        self.shown = [clause.node for clause in namings if clause.node is not None]
        """The equations that say what the names stand for."""
        self._formulas: dict[str, Node] = {}
        """The equation of each constant, and of each formula such as b(n) = 2n."""
        self._places: dict[str, Span] = {}
        self._used: set[str] = set()
        groups: dict[str, list[Clause]] = defaultdict(list)
        name = ""
        for clause in namings:
            assert clause.node is not None
            is_range = clause.node.signs[1] != "=" or clause.node.parts[1].is_call("..")
            name = name if is_range else clause.node.parts[0].word
            groups[name].append(clause)
        for name, clauses in groups.items():
            self._places[name] = clauses[0].span
            self._add(name, clauses, frozenset(groups) - {name})

    def _add(self, name: str, clauses: list[Clause], others: frozenset[str]) -> None:
        nodes = [clause.node for clause in clauses if clause.node is not None]
        left, value, *rest = nodes[0].parts
        if left.kind == "name":
            self.sequences.pop(name, None)
        if len(nodes) > 1 and left.kind == "name":
            raise nodes[1].fault(f"gives {name} a second meaning")
        is_alias = value.kind == "name" or (left.parts == value.parts and _takes_letters(left))
        preset = sequence_called(value.word) if is_alias and value.word not in others else None
        if len(nodes) == 1 and not rest and preset and value.word not in self.sequences:
            if left.kind == "call" and not _takes_letters(left):
                raise left.fault("is not a general term, such as b(n)")
            self.sequences[name] = preset.recurrence
        elif len(nodes) > 1 or (left.kind == "call" and name in value.calls):
            self._add_rule(name, clauses, others)
        else:
            self._add_formula(left, value)
            self._add_further_values(clauses[0], value, rest)

    def _add_rule(self, name: str, clauses: list[Clause], others: frozenset[str]) -> None:
        span = clauses[0].span.to(clauses[-1].span)
        for node in (clause.node for clause in clauses if clause.node is not None):
            if foreign := (node.calls | node.names) & {*others, *self.sequences}:
                raise node.fault(f"is a rule, so it cannot use {min(foreign)}: write that out")
            if len(clauses) == 1 and "x" in node.names - node.parts[0].names:
                raise node.fault(
                    "has no first value, as in a continued fraction, which cannot be judged: "
                    "claim the function that it converges to"
                )
        sequence = fixed_sequence(clauses, self._notes)
        if sequence is None:
            raise span.error(f"{span} does not fix {name}: give its first values")
        self.sequences[name] = sequence

    def _add_formula(self, left: Node, value: Node) -> None:
        if left.kind == "call" and not (_takes_letters(left) and left.names <= value.names):
            span = left.span.to(value.span)
            raise span.error(f"{span} defines nothing: put 'if' before a condition")
        self._formulas[left.word] = equation(left, value, left.span.to(value.span))

    def _add_further_values(self, clause: Clause, value: Node, others: list[Node]) -> None:
        decimals = [] if clause.approximation is None else [clause.approximation]
        for other in others:
            if other.kind == "number" and "." in other.word:
                decimals.append(other.span)
            elif other != value:
                self.side_claims.append(equation(value, other, clause.span))
        self._decimals += [(value, each) for each in decimals]

    def check_approximations(self) -> None:
        """Refuse a decimal, as in r = √2 = 1.414…, that is out by a unit of its last place."""
        for value, span in self._decimals:
            written = re.search(r"-? ?\d*\.(\d+)|-? ?\d+", span.text[span.start : span.end])
            assert written is not None
            decimal = Node("number", span, written[0].lstrip("- "))
            signs = ("+", "+" if written[0].startswith("-") else "-")
            error = call("abs", span, Node("sum", span, "", (self.applied(value), decimal), signs))
            unit = Node("number", span, f"1e-{len(written[1] or '')}")
            evaluator = Evaluator(self.sequences, Budget(_APPROXIMATION_STEPS))
            try:
                outcome = observe(Link(error, Relation.LESS, unit), {}, evaluator).outcome
            except OutOfReachError:
                outcome = Outcome.UNSURE
            if outcome is Outcome.FAILS:
                raise span.error(f"{span} does not agree with {value.span}: correct one of them")
            if outcome is not Outcome.HOLDS:
                self._notes.append(f"{span} is taken for an approximation, and not checked")

    def applied(self, node: Node) -> Node:
        """Return a tree with the value of each constant and formula in the place of its name."""
        return self._applied(node, frozenset(), ())

    def _applied(self, node: Node, bound: frozenset[str], within: tuple[str, ...]) -> Node:
        """`bound` has the variables of the enclosing sums, and `within` the names being put in."""
        spend(STEP)
        if node.is_root:
            return node
        parts = node.parts
        if node.binds_variable:
            body, variable, *limits = parts
            body = self._applied(body, bound | variable.names, within)
            parts = (body, variable, *(self._applied(each, bound, within) for each in limits))
            return replace(node, parts=parts)
        result = replace(node, parts=tuple(self._applied(part, bound, within) for part in parts))
        if node.kind not in ("name", "call") or (node.kind == "name" and node.word in bound):
            return result
        if is_hypergeometric(result):
            self.written[node.span] = node
            return as_finite_sum(result, bound | self.sequences.keys())
        formula = self._formulas.get(node.word)
        if formula is None:
            self._used.add(node.word)
            return result
        left, value = formula.parts
        if (left.kind, len(left.parts)) != (node.kind, len(parts)):
            raise node.fault(f"does not fit {formula.span}")
        if node.word in within:
            raise formula.fault("is circular")
        self._used.add(node.word)
        value = self._applied(
            value, left.names if left.parts else frozenset(), (*within, node.word)
        )
        if captured := (value.names - left.names) & bound:
            raise formula.fault(f"has {min(captured)}, which is also the variable of a sum")
        arguments = {each.word: part for each, part in zip(left.parts, result.parts, strict=True)}
        self.written[node.span] = node
        return replace(substituted(value, arguments), span=node.span)

    def add_conjugate(self, nodes: list[Node]) -> None:
        """Beside φ, let ψ be its conjugate, unless the claim gives either a meaning."""
        names = {name for node in nodes for name in node.names}
        if "phi" not in names or "phi" in self._places:
            return
        for name in (names & {"psi", "ψ"}) - self._places.keys():
            span = nodes[0].span
            letter, phi = Node("name", span, name), Node("name", span, "phi")
            value = Node("sum", span, parts=(number(1, span), phi), signs=("+", "-"))
            self._add_formula(letter, value)
            self.shown.append(self._formulas[name])
            self._notes.append("ψ is taken for 1 - phi, the conjugate of the golden ratio")

    def check_all_used(self) -> None:
        """Refuse a naming that the claim has no use for, since it may have been meant otherwise."""
        for name, span in self._places.items():
            if name not in self._used:
                raise span.error(f"{span} is not used, since the claim has no {name}")

    def add_customary(self, nodes: list[Node]) -> None:
        """Let one unknown letter be the present sequence, and the a in F(a + b) be a variable."""
        terms = [each for node in nodes for each in node.walk() if is_term(each)]
        unknown = {term.word: term for term in terms if not self._is_known(term.word)}
        called = {term.word for term in terms}
        for name, term in unknown.items():
            if re.fullmatch(r"A\d{6}", name):
                raise term.fault(
                    f"is not built in: give its rule and first values, as in 'where {name}(n) = "
                    f"2*{name}(n-1), {name}(0) = 1'"
                )
        self._check_no_constant_by_number(nodes)
        self._check_no_companion(unknown)
        if len(unknown) == 1 and self._may_be_present(letter := min(unknown), called):
            self.sequences[letter] = self._definition.recurrence
            self._notes.append(f"{letter} is taken for the present sequence")
            self._show_as_present(unknown[letter])
        is_in_index = any("a" in term.names for term in terms)
        is_beside_b = not terms and any({"a", "b"} <= node.names for node in nodes)
        if (is_in_index or is_beside_b) and "a" not in called and "a" not in self._places:
            self.sequences.pop("a", None)
            self._notes.append("a is taken for a variable, and not for the sequence")

    def _check_no_constant_by_number(self, nodes: list[Node]) -> None:
        for node in (each for tree in nodes for each in tree.walk() if each.kind == "name"):
            if re.fullmatch(r"A\d{6}", node.word) and not self._is_known(node.word):
                raise node.fault(
                    f"is not built in: give its value, as in 'where {node.word} is the real root "
                    "of x^3 - x - 1'"
                )

    def _check_no_companion(self, unknown: dict[str, Node]) -> None:
        """Refuse Q and H beside the Pell numbers, where authors use them for two companions."""
        if self._definition.recurrence != preset_named("pell").recurrence:
            return
        for letter in unknown.keys() & {"Q", "H"}:
            raise unknown[letter].fault(
                f"may be either companion of the Pell numbers: add 'where {letter} = A002203' "
                f"for 2, 2, 6, …, or 'where {letter} = A001333' for 1, 1, 3, …"
            )

    def _show_as_present(self, term: Node) -> None:
        """Put the guess beside the claim, since a verdict may be shown without its notes."""
        span, index = term.span, Node("name", term.span, "n")
        present = call(own_name(self._definition), span, index)
        self.shown.append(equation(call(term.word, span, index), present, span))

    def _is_known(self, name: str) -> bool:
        function = function_called(name)
        return name in self.sequences or is_named(name) or bool(function and function.takes(1))

    def _may_be_present(self, letter: str, called: set[str]) -> bool:
        """Beside the sequence's own name, only its initial can be another name for it."""
        if len(letter) > 1 or letter in _NEVER_SEQUENCES:
            return False
        if called.isdisjoint(["a", own_name(self._definition)]):
            return True
        sequence = self._definition.recurrence
        return any(
            preset.recurrence == sequence and preset.name[0].upper() == letter
            for preset in PRESETS
            if preset.name.isalpha()
        )


def _takes_letters(node: Node) -> bool:
    """Tell whether a node is a call whose arguments are distinct letters."""
    are_names = all(part.kind == "name" for part in node.parts)
    return node.kind == "call" and are_names and len(node.names) == len(node.parts)
