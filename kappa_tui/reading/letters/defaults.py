"""The values at which the app starts letters that nothing fixes."""

from collections.abc import Iterator, Sequence
from itertools import combinations, islice, product

from gmpy2 import mpq

from kappa_tui.engine.basics.numbers import Number, exact
from kappa_tui.reading.definitions.side_conditions import check_side_conditions
from kappa_tui.reading.evaluators.numbers import arithmetic
from kappa_tui.reading.evaluators.sequences import Scope
from kappa_tui.reading.grammar.tree import Node, ReadError

_USUAL = (2, 3, 1, mpq(1, 2), -2, 5, mpq(1, 4))
_MOST_TRIED = 40


def candidates(
    letters: Sequence[str], in_start: set[str], conditions: Sequence[Node]
) -> Iterator[dict[str, Number]]:
    """Yield values for all the letters, the likeliest to give a telling sequence first.

    A letter is 2, or 3 if it is `in_start`: so L·rⁿ − p(rⁿ − 1)/(r − 1) grows, and is not constant.
    A letter with bounds, as in 0 < r < 1, is first tried between and beside them.
    """
    choices = []
    for letter in letters:
        usual = [3, *_USUAL] if letter in in_start else list(_USUAL)
        own = [node for node in conditions if node.names == {letter}]
        values = dict.fromkeys(map(exact, [*usual, *_near_bounds(own)]))
        choices.append([each for each in values if all(_allows(node, each) for node in own)])
    # Every letter moves on to its second value before any has its third.
    seen: set[tuple[Number, ...]] = set()
    for depth in range(1, len(_USUAL) + 1):
        for chosen in islice(product(*(each[:depth] for each in choices)), _MOST_TRIED):
            if chosen not in seen and len(seen) < _MOST_TRIED:
                seen.add(chosen)
                yield dict(zip(letters, chosen, strict=True))


def _near_bounds(conditions: Sequence[Node]) -> list[Number]:
    sides = (side for node in conditions for side in node.parts)
    bounds = [arithmetic(side) for side in sides if not side.names and not side.calls]
    middles = [mpq(low + high) / 2 for low, high in combinations(bounds, 2)]
    return [*(bound + step for bound in bounds for step in (1, -1)), *middles]


def _allows(condition: Node, value: Number) -> bool:
    """Tell whether a condition on one letter holds. One with terms in it is judged later."""
    if condition.calls:
        return True
    (letter,) = condition.names
    try:
        check_side_conditions([condition], Scope("n", 0).fixing(letter, value), {})
    except ReadError:
        return False
    return True
