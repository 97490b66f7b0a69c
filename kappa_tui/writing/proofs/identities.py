"""The proof of an identity in one variable, or of whatever part of it is true."""

from collections.abc import Iterator, Sequence

from kappa_tui.engine.basics.numbers import Number
from kappa_tui.engine.questions.proving.identity_results import Clearing, IdentityResult, Proof
from kappa_tui.engine.questions.proving.verdicts import IndexRange, OnlyWhere
from kappa_tui.engine.sequences.recurrence import count_word
from kappa_tui.notation.building import equal
from kappa_tui.notation.tree import Formula
from kappa_tui.reading.claims.claim import Variable
from kappa_tui.writing.formats.blocks import Block, Equation, Grid, Prose
from kappa_tui.writing.formats.lines import Line, Role
from kappa_tui.writing.formats.maths.polynomials import linear
from kappa_tui.writing.formats.maths.symbols import general_term
from kappa_tui.writing.formats.numbers import index_text
from kappa_tui.writing.proofs.phrases import modulo, proviso, range_text, value_text

ROUNDED_VALUES = Prose(
    "A value with ≈ is irrational. It is rounded here, but was compared exactly."
)
"""The remark under a proof that shows such values."""

_CLEARING = {
    Clearing.NONE: "",
    Clearing.DENOMINATORS: "Multiply both sides by the denominators. ",
    Clearing.EVERY_DIVISOR: "Multiply both sides by the denominators, and again by each divisor. ",
}


def rule_equation(coefficients: Sequence[Number], n: str) -> Formula:
    """Return a rule as an equation for the term at `n` of a sequence that has no name."""
    letter = "y" if n == "x" else "x"
    rule = linear((weight, general_term(letter, -u, n)) for u, weight in enumerate(coefficients, 1))
    return equal(general_term(letter, 0, n), rule.formula())


def constant_blocks(result: IdentityResult) -> Iterator[Block]:
    """Yield the proof of a claim that has no variable."""
    if result.holds and result.proof is not None:
        value = value_text(result.proof.rows[0].left)
        subject = "the difference of the sides" if result.proof.of_difference else "each side"
        yield Prose(f"Proof. Worked out exactly, {subject} is {value}{modulo(result.modulus)}.")
    if _shows_irrationals(result):
        yield ROUNDED_VALUES


def identity_blocks(result: IdentityResult, n: str, opening: str = "Proof. ") -> Iterator[Block]:
    """Yield what is known beyond the headline, and the proof, in the variable `n`."""
    yield from _remarks(result, n)
    if result.proof is not None:
        yield from _proof(result, result.proof, n, opening)
        if result.proof.runs_backwards:
            where = " at which it is defined" if result.has_gaps else ""
            yield Prose(
                f"The rule also runs backwards, so this holds for every integer {n}{where}."
            )
    if result.downward is not None and result.downward.proof is not None:
        m = "k" if n == "m" else "m"
        lowest = index_text(result.downward.first_defined)
        lead = f"{opening}Put" if result.proof is None else "For the lower indices, put"
        mirroring = f"{lead} {n} = −{m}, with {m} ≥ {lowest}. "
        yield from _proof(result.downward, result.downward.proof, m, mirroring)
    if _shows_irrationals(result):
        yield ROUNDED_VALUES


def _stretch(result: IdentityResult, n: str, first: int | None, last: int | None) -> str:
    """Name the indices from `first` to `last` that the proof speaks of."""
    variable = Variable(n, IndexRange(first, last, result.indices.excluded))
    only_where = OnlyWhere.DEFINED if result.has_gaps else None
    return range_text(variable) + proviso(
        OnlyWhere.INVERTIBLE if result.needs_inverses else only_where
    )


def _shows_irrationals(result: IdentityResult) -> bool:
    shown = list(result.proof.rows) if result.proof is not None else []
    if result.counterexample is not None:
        shown.append(result.counterexample)
    if not all(each.is_rational for each in shown):
        return True
    return result.downward is not None and _shows_irrationals(result.downward)


def _remarks(result: IdentityResult, n: str) -> Iterator[Block]:
    """Say what is left open, where a claim is undefined at first, and where a false one holds."""
    if result.holds is None:
        yield Prose(
            f"Where a divisor has no inverse, only the first few {n} were tried. None of them "
            "fails, but one further out may."
        )
    if result.starts_late:
        yield Prose(f"Before {n} = {index_text(result.first_defined)}, a side is undefined.")
    if (failure := result.counterexample) is None:
        return
    if result.holds_from is not None:
        later = _stretch(result, n, result.holds_from, result.indices.last)
        yield Prose(f"But it holds for {later}.")
        return
    if failure.n > result.first_defined:
        yield Prose(f"It holds for {_stretch(result, n, result.first_defined, failure.n - 1)}.")
    if result.fails_endlessly:
        yield Prose(f"It fails at infinitely many {n}, so no later start would make it true.")


def _proof(result: IdentityResult, proof: Proof, n: str, opening: str) -> Iterator[Block]:
    if proof.window_start is None:
        short = "The range is short"
        if result.downward is not None:
            short = f"From {n} = {index_text(result.first_defined)} on, the range is short"
        yield Prose(f"{opening}{short}, so each {n} in it is tried:")
        yield _grid(proof, n)
        return
    preparation = _CLEARING[proof.clearing]
    if proof.cancels:
        preparation += "Cancel where one polynomial divides another. "
    if proof.fills_gaps:
        preparation += "Count both sides as 0 where one is undefined. "
    subject = (
        "the difference of the sides obeys a" if proof.of_difference else "both sides obey one"
    )
    if proof.window_start != result.indices.first:
        subject = f"from {n} = {index_text(proof.window_start)} on, {subject}"
    yield Prose(
        f"{opening}{preparation}{subject[0].upper()}{subject[1:]} rule of order "
        f"{len(result.rule):,}, which follows from the rules of their parts:"
    )
    yield Equation(rule_equation(result.rule, n))
    yield Prose(f"So {_conclusion(proof)}{modulo(result.modulus)}:")
    yield _grid(proof, n)
    if proof.earlier == 1:
        yield Prose("The term before them was compared directly.")
    elif proof.earlier:
        yield Prose(f"The {count_word(proof.earlier)} terms before them were compared directly.")


def _conclusion(proof: Proof) -> str:
    if proof.row_count == 1:
        finding = "it is 0" if proof.of_difference else "it agrees"
        return f"one term fixes all the later ones, and here {finding}"
    finding = "they are 0" if proof.of_difference else "they agree"
    return (
        f"{count_word(proof.row_count)} terms in a row fix all the later ones, and here {finding}"
    )


def _grid(proof: Proof, n: str) -> Grid:
    headings = [n, "difference"] if proof.of_difference else [n, "left", "right"]
    rows = [[Line((heading, Role.NOTE)) for heading in headings]]
    for row in proof.rows:
        values = [row.left] if proof.of_difference else [row.left, row.right]
        rows.append(
            [Line(index_text(row.n)), *(Line((value_text(each), Role.A)) for each in values)]
        )
    if hidden := proof.row_count - len(proof.rows):
        more = [Line(("⋯", Role.NOTE)), Line((f"{hidden:,} more", Role.NOTE)), Line()]
        rows.append(more[: len(headings)])
    return Grid(rows, "r" * len(headings))
