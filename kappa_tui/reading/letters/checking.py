"""Checks a closed form in letters: with numbers for them, its text must give the rule's terms.

The terms come from the ordinary reader, and the formula's values from direct evaluation. Neither
uses the algebra of letters.
"""

from collections.abc import Mapping
from typing import cast

from flint import acb, ctx

from kappa_tui.engine.algebra.letters.fractions import RationalFunction
from kappa_tui.engine.algebra.letters.typesetting import Case
from kappa_tui.engine.basics.errors import CheckFailedError, UndefinedError
from kappa_tui.engine.basics.numbers import Number, exact, to_polynomial
from kappa_tui.engine.direct import values
from kappa_tui.engine.direct.budget import Budget
from kappa_tui.engine.direct.values import Value
from kappa_tui.notation.ascii import ascii_text
from kappa_tui.notation.building import renamed
from kappa_tui.notation.tree import Formula
from kappa_tui.reading.checking.evaluator import Evaluator
from kappa_tui.reading.definitions.reader import builder_of
from kappa_tui.reading.grammar.parser import Parser
from kappa_tui.reading.grammar.tree import Node
from kappa_tui.reading.letters.open_definitions import OpenDefinition
from kappa_tui.reading.letters.systems import trial_values

_TRIALS = (1_000, 2_000, 3_000, 4_000)
"""The letters become primes above each of these. A trial that divides by zero is skipped."""
_NEEDED_TRIALS = 2
_STEPS = 2_000_000
_PRECISION = 1_024
_STAND_INS = "ABGHJKMPQRTUVW"
"""Names for the letters, which the grammar gives no other meaning."""


def check_case(
    definition: OpenDefinition, case: Case, first: int, fixed: Mapping[str, RationalFunction]
) -> None:
    """Raise unless a closed form gives the terms from `first` on, where `fixed` holds."""
    passed = 0
    for above in _TRIALS:
        try:
            agrees = _agrees(definition, case, first, _numbers(definition, fixed, above))
        except UndefinedError:
            continue
        passed += 1
        if not agrees:
            break
        if passed == _NEEDED_TRIALS:
            return
    raise CheckFailedError("the closed form in letters")


def _numbers(
    definition: OpenDefinition, fixed: Mapping[str, RationalFunction], above: int
) -> dict[str, Number]:
    numbers = trial_values([each for each in definition.letters if each not in fixed], above)
    free = {name: definition.stepper.field.constant(value) for name, value in numbers.items()}
    return numbers | {
        name: exact(each.substituted(free).number or 0) for name, each in fixed.items()
    }


def _agrees(definition: OpenDefinition, case: Case, first: int, numbers: dict[str, Number]) -> bool:
    text = definition.text.giving({name: str(value) for name, value in numbers.items()})
    sequence = builder_of(text, definition.given).definition().recurrence
    evaluator = Evaluator({"a": sequence}, Budget(_STEPS), _PRECISION)
    letters = [*numbers, *(each.root.text for each in case.root_sums[:1])]
    names = dict(zip(letters, _STAND_INS, strict=False))
    variables: dict[str, Value] = {names[name]: value for name, value in numbers.items()}

    def parsed(formula: Formula) -> Node:
        return Parser(ascii_text(renamed(formula, names))).number()

    summands: list[tuple[Node, dict[str, Value]]] = [(parsed(case.explicit), {})]
    with ctx.workprec(_PRECISION):
        for each in case.root_sums:
            roots = cast(list[tuple[acb, int]], to_polynomial(each.factor).complex_roots())
            summands += [(parsed(each.body), {names[each.root.text]: root}) for root, _ in roots]
        for n in range(first, first + sequence.order + 3):
            total: Value = exact(0)
            for tree, root in summands:
                at = {**variables, **root, "n": exact(n)}
                total = values.add(total, evaluator.value(tree, at))
            if not values.may_be_equal(total, evaluator.term("a", n)):
                return False
    return True
