"""A proof that a student can read, or the first counter-example."""

from collections.abc import Iterator

from gmpy2 import mpz

from kappa_tui.engine.arithmetic.summary import Summary
from kappa_tui.engine.questions.proofs import Check, Verdict
from kappa_tui.engine.sequences.recurrence import count_word
from kappa_tui.writing.definitions import typeset
from kappa_tui.writing.formats.lines import Line, Role
from kappa_tui.writing.formats.numbers import index_text, summary_text
from kappa_tui.writing.formats.polynomials import linear
from kappa_tui.writing.formats.sheets import Block, Equation, Grid, Prose
from kappa_tui.writing.formats.summaries import summary_json
from kappa_tui.writing.rules import symbol

_CELL = 26


def _value(value: Summary | None) -> str:
    return "an irrational number" if value is None else summary_text(value, _CELL)


def _words(text: str, role: Role) -> Equation:
    return Equation([Line((word, role)) for word in text.split()])


def headline(verdict: Verdict) -> str:
    modulo = "" if verdict.modulus is None else f" modulo {index_text(verdict.modulus)}"
    if (failure := verdict.counterexample) is not None:
        sides = f"the left side is {_value(failure.left)}, and the right is {_value(failure.right)}"
        return f"✗ It fails{modulo} at n = {index_text(failure.n)}: {sides}."
    reach = f"every n ≥ {index_text(verdict.first)}"
    if verdict.last is not None:
        reach = f"n = {index_text(verdict.first)} to {index_text(verdict.last)}"
    return f"✓ It holds{modulo} for {reach}{', where it is defined' * verdict.cleared}."


def proof_sheet(sides: tuple[str, str], verdict: Verdict) -> Iterator[Block]:
    left, right = map(typeset, sides)
    yield _words(f"{left} {'=' if verdict.modulus is None else '≡'} {right}", Role.HEADING)
    yield _words(headline(verdict), Role.BAD if verdict.counterexample else Role.GOOD)
    if verdict.counterexample and verdict.holds_from is None:
        if (n := verdict.counterexample.n) > verdict.first:
            yield Prose(f"It holds from n = {index_text(verdict.first)} up to {index_text(n - 1)}.")
        return
    if verdict.counterexample:
        yield Prose(f"But it holds from n = {index_text(verdict.holds_from or 0)} on.")
    order, start = len(verdict.rule), verdict.start
    if verdict.last is not None and verdict.last < start + order:
        yield Prose("Proof. The range is short, so each n in it is tried:")
        yield _grid(list(verdict.checks), verdict.checked)
        return
    cleared = "Multiply both sides by the denominators. " * verdict.cleared
    since = f"From n = {index_text(start)} on, both" if start > verdict.first else "Both"
    yield Prose(
        f"Proof. {cleared}{since} sides obey one rule of order {order:,}, "
        "which follows from the rules of their parts:"
    )
    rule = linear((weight, symbol("x", -u)) for u, weight in enumerate(verdict.rule, 1))
    yield Equation([Line(symbol("x"), " ="), *rule.pieces()])
    count = max(order, 1)
    terms = "one term fixes" if count == 1 else f"{count_word(count)} terms in a row fix"
    yield Prose(
        f"So {terms} all the later ones, and here {'it agrees' if count == 1 else 'they agree'}:"
    )
    yield _grid([each for each in verdict.checks if each.n >= start], count)
    if (earlier := start - (verdict.holds_from or 0)) > 0:
        which = (
            "The term before them was"
            if earlier == 1
            else f"The {count_word(earlier)} terms before them were"
        )
        yield Prose(f"{which} compared directly.")
    if verdict.both_ways:
        yield Prose("The rule also runs backwards, so this holds for every integer n.")


def _grid(checks: list[Check], count: int) -> Grid:
    rows = [[Line((word, Role.NOTE)) for word in ("n", "left", "right")]]
    rows += [
        [
            Line(index_text(each.n)),
            Line((_value(each.left), Role.A)),
            Line((_value(each.right), Role.A)),
        ]
        for each in checks
    ]
    more = [Line(("⋯", Role.NOTE)), Line((f"{count - len(checks):,} more", Role.NOTE)), Line()]
    return Grid(rows + [more] * (count > len(checks)), "rrr")


def proof_json(verdict: Verdict) -> dict[str, object]:
    failure = verdict.counterexample
    return {
        "holds": failure is None,
        "holds_from": None if verdict.holds_from is None else str(mpz(verdict.holds_from)),
        "checked": verdict.checked,
        "counterexample": failure and str(mpz(failure.n)),
        "left": failure and failure.left and summary_json(failure.left),
        "right": failure and failure.right and summary_json(failure.right),
        "coeffs": list(map(str, verdict.rule)),
    }
