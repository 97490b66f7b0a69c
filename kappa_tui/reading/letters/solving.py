"""Solves for the letters that a definition's extra values fix, and words what it finds."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

from gmpy2 import mpz

from kappa_tui.engine.algebra.letters.equations import Solution, samples, solve
from kappa_tui.engine.algebra.letters.fractions import LetterField, RationalFunction
from kappa_tui.engine.algebra.letters.showing import about, formula_of, root_text
from kappa_tui.engine.algebra.systems import term_text
from kappa_tui.notation.ascii import ascii_text
from kappa_tui.reading.definitions.side_conditions import COMPARISONS
from kappa_tui.reading.letters.errors import UnsolvedLettersError
from kappa_tui.reading.letters.finding import LetteredText
from kappa_tui.reading.letters.stepping import Stepper
from kappa_tui.reading.text import listed, quoted

_MOST_LISTED = 8
_LONGEST_VALUE = 80


@dataclass(frozen=True)
class Comparison:
    """One link of a side condition, as `difference sign 0`."""

    difference: RationalFunction
    sign: str

    def may_hold(self, solution: Solution) -> bool:
        """Tell whether it holds at a solution, or still depends on a letter."""
        sign = solution.sign(self.difference)
        return sign is None or COMPARISONS[self.sign](sign, 0)


def _may_all_hold(conditions: Sequence[Comparison], solution: Solution) -> bool:
    """Tell whether a solution meets its conditions, as far as each has at most one free letter."""
    if not all(each.may_hold(solution) for each in conditions):
        return False
    by_letter: dict[str, list[Comparison]] = {}
    for each in conditions:
        difference = each.difference.substituted(solution.values)
        if solution.sign(difference) is None and len(difference.letters) == 1:
            (letter,) = difference.letters
            by_letter.setdefault(letter, []).append(Comparison(difference, each.sign))
    for letter, group in by_letter.items():
        points = samples([each.difference for each in group], letter)
        if not any(all(each.may_hold(point) for each in group) for point in points):
            return False
    return True


def comparisons(stepper: Stepper) -> Iterator[Comparison]:
    """Yield each link of each side condition."""
    for node in stepper.system.statements.side_conditions:
        sides = [stepper.value(side, {}) for side in node.parts]
        for left, sign, right in zip(sides, node.signs[1:], sides[1:], strict=False):
            yield Comparison(left - right, sign)


def solved(stepper: Stepper, text: LetteredText) -> tuple[Solution, list[str]]:
    """Return the one solution that the values and conditions allow, and notes on it.

    It is empty if they fix nothing. Raise if there is none, or several, or an irrational one.
    """
    system = stepper.system
    extra = sorted(
        (term for term in system.values if not system.is_start(term)), key=lambda t: t[1]
    )
    zeros = [stepper.by_rule(*term) - stepper.term(*term) for term in extra]
    conditions = list(comparisons(stepper))
    zeros += [each.difference for each in conditions if each.sign == "="]
    if any(zeros):
        for name, rule in system.rules.items():  # The divisors of a first step count in any case.
            stepper.term(name, rule.first_applied(system.first))
    unknowns = [*stepper.gaps, *reversed(text.letters)]
    solutions = solve(zeros, list(stepper.divisors), unknowns)
    real = [each for each in solutions if each.is_real]
    allowed = [
        each
        for each in real
        if _may_all_hold(conditions, each) and _has_integers(each, text.integers)
    ]
    allowed.sort(key=_descending)
    sources = [*map(term_text, extra)]
    sources += [str(node.span) for node in system.statements.side_conditions if "=" in node.signs]
    if len(allowed) != 1 or allowed[0].root is not None:
        reason = _refusal(stepper.field, allowed, real, text.letters, _named(sources))
        if not real and solutions:
            reason = f"no real value of {listed(text.letters)} fits {_named(sources)}"
        raise UnsolvedLettersError(reason)
    notes = []
    if values := _described(allowed[0], text.letters):
        notes.append(f"{values}, to fit {_named(sources)}")
    if others := [each for each in real if each not in allowed]:
        notes.append(f"the conditions rule out that {_choices(others, text.letters)}")
    if len(real) < len(solutions):
        notes.append("solutions that are not real are left out")
    if any(len(each.difference.substituted(allowed[0].values).letters) > 1 for each in conditions):
        notes.append("a condition on several open letters is not checked until they have values")
    return allowed[0], notes


def _named(sources: Sequence[str]) -> str:
    return listed(sources) if 0 < len(sources) <= _MOST_LISTED else "the values"


def _has_integers(solution: Solution, integers: Collection[str]) -> bool:
    """Tell whether the letters that are said to be integers are, as far as they are fixed."""
    if solution.root is not None and solution.root.letter in integers:
        return False
    numbers = (solution.values[name].number for name in solution.values if name in integers)
    return all(number is None or isinstance(number, mpz) for number in numbers)


def _descending(solution: Solution) -> tuple[bool, list[object]]:
    """Return a key that puts rational solutions first, and larger values before smaller."""
    numbers = (solution.values[name].number for name in sorted(solution.values))
    return solution.root is not None, [-(number or 0) for number in numbers]


def _value_texts(solution: Solution, letters: Sequence[str]) -> dict[str, str]:
    """Return the value of each letter that a solution fixes, for a message."""
    texts = {}
    for name in letters:
        if solution.root is not None and name == solution.root.letter:
            texts[name] = root_text(solution.root).replace("-", "−")
        elif (value := solution.values.get(name)) is not None:
            text = ascii_text(formula_of(value)).replace("-", "−")
            if solution.root is not None and value.letters == {solution.root.letter}:
                text = about(solution.root.enclosure(value)).replace("-", "−")
            texts[name] = text if len(text) <= _LONGEST_VALUE else f"{text[:_LONGEST_VALUE]}…"
    return texts


def _described(solution: Solution, letters: Sequence[str]) -> str:
    pairs = [f"{name} = {value}" for name, value in _value_texts(solution, letters).items()]
    return listed(pairs).replace("= about ", "≈ ") if pairs else ""


def _choices(solutions: Sequence[Solution], letters: Sequence[str]) -> str:
    """Return "k is 2 or −5/4" or, for several letters, "p = 1 and q = 2, or p = 3 and q = 0"."""
    shown = solutions[:_MOST_LISTED]
    more = [f"one of {len(solutions) - len(shown)} more"] if len(shown) < len(solutions) else []
    texts = [_value_texts(each, letters) for each in shown]
    names = {name for each in texts for name in each}
    if len(names) == 1 and all(texts):
        (name,) = names
        return f"{name} is {' or '.join([*(each[name] for each in texts), *more])}"
    return ", or ".join(
        [*(_described(each, letters) or "no letter is fixed" for each in shown), *more]
    )


def _refusal(
    field: LetterField,
    allowed: Sequence[Solution],
    real: Sequence[Solution],
    letters: Sequence[str],
    sources: str,
) -> str:
    """Say why no single rational solution can be taken, and what to do."""
    if not real:
        return f"no value of {listed(letters)} fits {sources}"
    if not allowed:
        if not any(_value_texts(each, letters) for each in real):
            return "the conditions do not hold"
        return f"to fit {sources}, {_choices(real, letters)}, and the conditions rule that out"
    choices = _choices(allowed, letters)
    if allowed[0].root is not None:
        return (
            f"to fit {sources}, {choices}. That is irrational, and only rational values are taken"
        )
    best, *others = allowed
    name = next((each for each in letters if each in best.values), letters[0])
    value = best.values.get(name)
    example = f", {name} = {2 if value is None else ascii_text(formula_of(value))}"
    advice = f"add {quoted(example, 40)} to the rule"
    if value is not None and value.number is not None:
        signs = [each.sign(field.letter(name)) for each in (best, *others)]
        if signs[0] and signs[0] not in signs[1:] and None not in signs:
            advice += f", or a condition such as ', {name} {'>' if signs[0] > 0 else '<'} 0'"
    return f"{choices}. To choose, {advice}"
