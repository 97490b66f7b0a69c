"""Writes down a definition that has been solved: its text, its form and its initial values."""

from kappa_tui.engine.algebra.systems import TermKey, term_text
from kappa_tui.engine.algebra.varying.rules import VaryingRule
from kappa_tui.engine.sequences.definitions import Definition, DefinitionForm
from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.reading.definitions.building.rule_sets import RuleSet
from kappa_tui.reading.definitions.canonical_text import rule_text
from kappa_tui.reading.grammar.printing import printed


def described(ruleset: RuleSet, sequence: Recurrence, first: int) -> Definition:
    """Return the definition of `sequence`, with a text that reads back as the same sequence.

    If the main sequence's values are consecutive from `first` on, they become α. Any other
    values are written into the text. The equations then keep their ranges there, since a range
    decides whether a value overrides the rule or must obey it.
    """
    own_values = ruleset.values.of(ruleset.name)
    run = range(first, first + len(own_values))
    alpha = [own_values[n] for n in run] if own_values.keys() == set(run) else []
    in_text: dict[TermKey, object] = {
        (name, n): value
        for (name, n), value in ruleset.values.terms.items()
        if name != ruleset.name or not alpha
    }
    # A value such as a(0) = c stays in the text, so that it follows a change of c.
    trees = ruleset.statements.value_trees(ruleset.name, first)
    if lettered := {
        term: printed(tree)
        for term, tree in trees.items()
        if tree.names & ruleset.scope.constants.keys()
    }:
        alpha, in_text = [], {**ruleset.values.terms, **lettered}
    parts = equation_texts(ruleset, with_ranges=bool(in_text) or len(ruleset.rules) > 1)
    parts += map(printed, ruleset.statements.constants)
    parts += [f"{term_text(term)} = {value}" for term, value in sorted(in_text.items())]
    text, form = ", ".join(parts), _form(ruleset)
    is_plain = form is DefinitionForm.RULE and text == rule_text(
        sequence.coefficients, product=sequence.product
    )
    return Definition(sequence, tuple(alpha), first, None if is_plain else text, form)


def _form(ruleset: RuleSet) -> DefinitionForm:
    """Return how the user defined the sequence: by a rule, a formula, and so on."""
    if ruleset.statements.is_exponential:
        return DefinitionForm.EXPONENTIAL
    if ruleset.statements.series is not None:
        return DefinitionForm.SERIES
    if len(ruleset.rules) > 1:
        return DefinitionForm.COUPLED
    if ruleset.product is not None and ruleset.product.factor != 1:
        return DefinitionForm.FACTOR
    if isinstance(ruleset.rules[0], VaryingRule) or ruleset.written_modulus is not None:
        return DefinitionForm.DISGUISED
    if not any(ruleset.rules[0].taps.values()):
        return DefinitionForm.FORMULA
    return DefinitionForm.RULE if ruleset.rules[0].added is None else DefinitionForm.ADDS


def equation_texts(ruleset: RuleSet, *, with_ranges: bool) -> list[str]:
    """Return each defining equation as text. `with_ranges` adds its "for n >= …", if any."""
    if ruleset.statements.series is not None:
        label = "E.g.f." if ruleset.statements.is_exponential else "G.f."
        return [f"{label}: {printed(ruleset.statements.series)}"]
    if ruleset.statements.signature or (ruleset.given.product and ruleset.product is None):
        return [rule_text(ruleset.own_weights(), product=ruleset.given.product, name=ruleset.name)]
    texts = []
    for equation in ruleset.defining.values():
        text = printed(equation.node)
        if with_ranges and equation.low is not None:
            text += f" for {equation.variable} >= {equation.low}"
        texts.append(text)
    return texts
