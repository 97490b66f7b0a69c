"""A proof that a student can read and check, or the first counter-example."""

from collections.abc import Iterator

from gmpy2 import mpz

from kappa_tui.engine.arithmetic.summary import Summary
from kappa_tui.engine.questions.verdicts import Clearing, Irrational, Proof, Verdict
from kappa_tui.engine.sequences.recurrence import count_word
from kappa_tui.notation.building import equal
from kappa_tui.notation.tree import Formula, Styled
from kappa_tui.reading.claims import Judgement
from kappa_tui.writing.formats.blocks import Block, Equation, Grid, Prose, Statement
from kappa_tui.writing.formats.lines import Line, Role
from kappa_tui.writing.formats.maths.polynomials import linear
from kappa_tui.writing.formats.maths.symbols import general_term
from kappa_tui.writing.formats.numbers import index_text, summary_text
from kappa_tui.writing.formats.summaries import summary_json
from kappa_tui.writing.verdict_marks import VerdictMark

_CELL_WIDTH = 26
_VERDICT_ROLES = {True: Role.GOOD, False: Role.BAD, None: Role.HEADING}
_CLEARING = {
    Clearing.NONE: "",
    Clearing.DENOMINATORS: "Multiply both sides by the denominators. ",
    Clearing.EVERY_DIVISOR: "Multiply both sides by the denominators, and again by each divisor. ",
}


def _value(value: Summary | Irrational) -> str:
    if isinstance(value, Summary):
        return summary_text(value, _CELL_WIDTH)
    real, imaginary = (part.replace("-", "−") for part in value)
    if not imaginary:
        return f"≈{real}"
    if not real:
        return f"≈{imaginary}i"
    sign = "−" if imaginary.startswith("−") else "+"
    return f"≈{real} {sign} {imaginary.removeprefix('−')}i"


def _modulo(verdict: Verdict) -> str:
    return "" if verdict.modulus is None else f" modulo {index_text(verdict.modulus)}"


def _exceptions(verdict: Verdict, n: str, first: int | None, last: int | None) -> str:
    """Name the indices between `first` and `last` that the verdict says nothing about."""
    excluded = [
        index_text(index)
        for index in sorted(verdict.indices.excluded)
        if (first is None or index >= first) and (last is None or index <= last)
    ]
    text = f", except {n} = {', '.join(excluded)}" if excluded else ""
    if verdict.needs_inverses:
        return f"{text}, where each divisor has an inverse"
    return f"{text}, where it is defined" if verdict.has_gaps else text


def _stretch(verdict: Verdict, n: str, first: int | None, last: int | None) -> str:
    """Name the indices from `first` to `last` that the verdict speaks of."""
    if first is None:
        reach = f"every integer {n}" if last is None else f"every integer {n} ≤ {index_text(last)}"
    elif last is None:
        reach = f"every {n} ≥ {index_text(first)}"
    elif first == last:
        reach = f"{n} = {index_text(first)}"
    else:
        reach = f"{n} = {index_text(first)} to {index_text(last)}"
    return reach + _exceptions(verdict, n, first, last)


def headline(judgement: Judgement) -> str:
    """Return the verdict in one sentence."""
    verdict, n = judgement.verdict, judgement.variable
    subject = "It" if judgement.order is None else f"With N = {judgement.order:,}, it"
    if (failure := verdict.counterexample) is not None:
        sides = f"the left side is {_value(failure.left)}, and the right is {_value(failure.right)}"
        return f"✗ {subject} fails{_modulo(verdict)} at {n} = {index_text(failure.n)}: {sides}."
    first = None if verdict.indices.first is None else verdict.first_defined
    reach = f"{_modulo(verdict)} for {_stretch(verdict, n, first, verdict.indices.last)}"
    if verdict.is_partial:
        return f"? {subject} is only partly proved. It holds{reach}."
    return f"✓ {subject} holds{reach}."


def short_verdict(judgement: Judgement) -> VerdictMark:
    """Return the verdict as a sign and a few words, which keep each condition of the proof."""
    verdict, n = judgement.verdict, judgement.variable
    role = _VERDICT_ROLES[verdict.holds]
    if (failure := verdict.counterexample) is not None:
        return VerdictMark("✗", role, f"fails at {n} = {index_text(failure.n)}")
    if verdict.is_partial:
        return VerdictMark("?", role, "only partly proved")
    conditions = []
    if verdict.modulus is not None:
        conditions.append(f"mod {index_text(verdict.modulus)}")
    if only_where := _only_where(verdict):
        conditions.append(f"where {only_where}")
    if verdict.indices.first is not None:
        conditions.append(f"{n} ≥ {index_text(verdict.first_defined)}")
    if verdict.indices.last is not None:
        conditions.append(f"{n} ≤ {index_text(verdict.indices.last)}")
    conditions += [f"{n} ≠ {index_text(index)}" for index in sorted(verdict.indices.excluded)]
    return VerdictMark("✓", role, ", ".join(["proved", *conditions]))


def stated(judgement: Judgement) -> Formula:
    """Return the claim itself, as a formula."""
    relation = "=" if judgement.verdict.modulus is None else "≡"
    return Styled(equal(*judgement.sides, sign=relation), Role.HEADING)


def proof_sheet(judgement: Judgement) -> Iterator[Block]:
    """Yield the claim, the verdict, and the proof of whatever part of the claim is true."""
    verdict, n = judgement.verdict, judgement.variable
    yield Equation(stated(judgement))
    yield Statement(headline(judgement), _VERDICT_ROLES[verdict.holds])
    yield from _remarks(verdict, n)
    if verdict.proof is not None:
        yield from _proof(verdict, verdict.proof, n, "Proof. ")
        if verdict.proof.runs_backwards:
            where = " at which it is defined" if verdict.has_gaps else ""
            yield Prose(
                f"The rule also runs backwards, so this holds for every integer {n}{where}."
            )
    if verdict.downward is not None and verdict.downward.proof is not None:
        m = "k" if n == "m" else "m"
        lowest = index_text(verdict.downward.first_defined)
        lead = "Proof. Put" if verdict.proof is None else "For the lower indices, put"
        opening = f"{lead} {n} = −{m}, with {m} ≥ {lowest}. "
        yield from _proof(verdict.downward, verdict.downward.proof, m, opening)
    if _shows_irrationals(verdict):
        yield Prose("A value with ≈ is irrational. It is rounded here, but was compared exactly.")


def _shows_irrationals(verdict: Verdict) -> bool:
    shown = list(verdict.proof.rows) if verdict.proof is not None else []
    if verdict.counterexample is not None:
        shown.append(verdict.counterexample)
    if not all(each.is_rational for each in shown):
        return True
    return verdict.downward is not None and _shows_irrationals(verdict.downward)


def _remarks(verdict: Verdict, n: str) -> Iterator[Block]:
    """Say what is left open, where a claim is undefined at first, and where a false one holds."""
    if verdict.holds is None:
        yield Prose(
            f"Where a divisor has no inverse, only the first few {n} were tried. None of them "
            "fails, but one further out may."
        )
    if verdict.starts_late:
        yield Prose(f"Before {n} = {index_text(verdict.first_defined)}, a side is undefined.")
    if (failure := verdict.counterexample) is None:
        return
    if verdict.holds_from is not None:
        later = _stretch(verdict, n, verdict.holds_from, verdict.indices.last)
        yield Prose(f"But it holds for {later}.")
    elif failure.n > verdict.first_defined:
        yield Prose(f"It holds for {_stretch(verdict, n, verdict.first_defined, failure.n - 1)}.")


def _proof(verdict: Verdict, proof: Proof, n: str, opening: str) -> Iterator[Block]:
    if proof.window_start is None:
        short = "The range is short"
        if verdict.downward is not None:
            short = f"From {n} = {index_text(verdict.first_defined)} on, the range is short"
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
    if proof.window_start != verdict.indices.first:
        subject = f"from {n} = {index_text(proof.window_start)} on, {subject}"
    yield Prose(
        f"{opening}{preparation}{subject[0].upper()}{subject[1:]} rule of order "
        f"{len(verdict.rule):,}, which follows from the rules of their parts:"
    )
    letter = "y" if n == "x" else "x"
    rule = linear((weight, general_term(letter, -u, n)) for u, weight in enumerate(verdict.rule, 1))
    yield Equation(equal(general_term(letter, 0, n), rule.formula()))
    yield Prose(f"So {_conclusion(proof)}{_modulo(verdict)}:")
    yield _grid(proof, n)
    if proof.earlier == 1:
        yield Prose("The term before them was compared directly.")
    elif proof.earlier:
        yield Prose(f"The {count_word(proof.earlier)} terms before them were compared directly.")


def _conclusion(proof: Proof) -> str:
    if proof.row_count == 1:
        result = "it is 0" if proof.of_difference else "it agrees"
        return f"one term fixes all the later ones, and here {result}"
    result = "they are 0" if proof.of_difference else "they agree"
    return f"{count_word(proof.row_count)} terms in a row fix all the later ones, and here {result}"


def _grid(proof: Proof, n: str) -> Grid:
    headings = [n, "difference"] if proof.of_difference else [n, "left", "right"]
    rows = [[Line((heading, Role.NOTE)) for heading in headings]]
    for row in proof.rows:
        values = [row.left] if proof.of_difference else [row.left, row.right]
        rows.append([Line(index_text(row.n)), *(Line((_value(each), Role.A)) for each in values)])
    if hidden := proof.row_count - len(proof.rows):
        more = [Line(("⋯", Role.NOTE)), Line((f"{hidden:,} more", Role.NOTE)), Line()]
        rows.append(more[: len(headings)])
    return Grid(rows, "r" * len(headings))


def _only_where(verdict: Verdict) -> str | None:
    if verdict.needs_inverses:
        return "invertible"
    return "defined" if verdict.has_gaps else None


def _value_json(value: Summary | Irrational) -> object:
    return summary_json(value) if isinstance(value, Summary) else None


def proof_json(verdict: Verdict) -> dict[str, object]:
    """Return the fields of `prove --format json`."""
    failure = verdict.counterexample
    return {
        "holds": verdict.holds,
        "holds_from": None if verdict.holds_from is None else str(mpz(verdict.holds_from)),
        "checked": verdict.checked,
        "counterexample": failure and str(mpz(failure.n)),
        "left": failure and _value_json(failure.left),
        "right": failure and _value_json(failure.right),
        "coeffs": list(map(str, verdict.rule)),
        "first": None if verdict.indices.first is None else str(mpz(verdict.first_defined)),
        "last": None if verdict.indices.last is None else str(mpz(verdict.indices.last)),
        "except": [str(mpz(n)) for n in sorted(verdict.indices.excluded)],
        "only_where": _only_where(verdict),
    }
