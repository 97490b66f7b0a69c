"""A rule that was guessed from some terms, and an account of how those terms were read."""

from collections.abc import Sequence

from gmpy2 import mpz

from kappa_tui.engine.questions.guess import Guess
from kappa_tui.engine.questions.short_fits import Fit, shorter_form
from kappa_tui.reading.definitions.canonical_text import whole_text
from kappa_tui.reading.proposals import Proposal
from kappa_tui.reading.term_files.results import Omissions, Receipt
from kappa_tui.writing.formats.lines import Line, Role, paragraph
from kappa_tui.writing.formats.maths.polynomials import linear
from kappa_tui.writing.formats.maths.symbols import general_term, monomial
from kappa_tui.writing.formats.maths.terminal import line_of
from kappa_tui.writing.formats.notes import listed
from kappa_tui.writing.formats.numbers import counted, index_text
from kappa_tui.writing.rules import equation, rule_line, start_line, values_line

_STRETCHES_SHOWN = 6
_LONG_ODDS = 1000
"""The reader is warned if a chance fit is likelier than one in this many."""


def _stretches(numbers: Sequence[int]) -> str:
    """Write rising numbers briefly.

    >>> _stretches([1, 2, 3, 7, 9])
    '1 to 3, 7 and 9'
    """
    runs: list[list[int]] = []
    for position, number in enumerate(numbers):
        if runs and number == runs[-1][1] + 1:
            runs[-1][1] = number
        elif len(runs) < _STRETCHES_SHOWN:
            runs.append([number, number])
        else:
            more = [f"{len(numbers) - position:,} more"]
            break
    else:
        more = []
    return listed([f"{a} to {b}" if a < b else str(a) for a, b in runs] + more)


def omissions_text(omissions: Omissions) -> str:
    """Say what was skipped or assumed in reading the terms."""
    sentences = list(omissions.notes)
    if lines := omissions.lines:
        sentences.insert(0, f"Skipped {counted(len(lines), omissions.unit)} {_stretches(lines)}.")
    return " ".join(sentences)


def receipt_text(receipt: Receipt) -> str:
    """Say how many terms were read, from which index, and what was skipped."""
    start = "taken to start at" if receipt.offset is None else "from"
    terms = f"{receipt.count:,} {counted(receipt.count, 'term')}"
    read = f"Read {terms}, {start} n = {index_text(receipt.offset or 0)}."
    return f"{read} {omissions_text(receipt.omissions)}".rstrip()


def evidence_text(guess: Guess) -> str:
    """Say how many of the terms it took to find the rule, and how many then tested it."""
    return (
        f"The rule was found from {2 * guess.recurrence.order:,} terms, "
        f"and gets the next {guess.confirmed_by:,} right."
    )


def guess_lines(guess: Guess, width: int) -> list[Line]:
    """Write the guessed rule, its initial values, and the evidence for it."""
    sequence = guess.recurrence
    modulo = "" if guess.modulus is None else f" modulo {index_text(guess.modulus)}"
    evidence = f"Order {sequence.order:,}{modulo}. {evidence_text(guess)}"
    if guess.modulus and (odds := mpz(guess.modulus) ** min(guess.confirmed_by, 10)) < _LONG_ODDS:
        evidence += f" Chance alone does as well about once in {odds} times."
    if guess.skipped:
        start = index_text(sequence.offset)
        count, verb = (
            ("term does", "is") if guess.skipped == 1 else (f"{guess.skipped:,} terms do", "are")
        )
        evidence += (
            f" The first {count} not fit, and {verb} kept. The rule starts from n = {start}."
        )
    lines = [rule_line(sequence, width), start_line(guess.definition.recurrence, width)]
    if shorter := shorter_form(guess):
        label = Line(("More simply, ", Role.NOTE))
        lines.append(Line(label, fit_line(shorter, width - len(label))))
    return [*lines, *paragraph(evidence, width, Role.GOOD)]


def fit_line(fit: Fit, width: int) -> Line:
    """Write a fit's rule, such as aₙ = 3aₙ₋₁ + 1."""
    earlier = [(weight, general_term("a", -lag)) for lag, weight in enumerate(fit.weights, 1)]
    added = [(value, monomial("n", degree)) for degree, value in enumerate(fit.added)]
    return line_of(equation(general_term("a"), linear([*earlier, *reversed(added)]), width))


def unconfirmed_text(proposal: Proposal) -> str:
    """Say that a rule is unconfirmed, and how many more terms would confirm it."""
    fit, needed = proposal.fit, proposal.terms_needed
    modulo = "" if fit.modulus is None else f" modulo {index_text(fit.modulus)}"
    return (
        f"Unconfirmed: the rule fits all {proposal.count:,} terms{modulo}, "
        f"and needs {needed:,} more to be confirmed."
    )


def proposal_lines(proposal: Proposal, width: int) -> list[Line]:
    """Write an unconfirmed rule, its initial values, what it lacks, and the terms it predicts."""
    fit = proposal.fit
    lines = [fit_line(fit, width)]
    if fit.start:
        lines.append(values_line(fit.start, fit.offset, width))
    label = Line(("It predicts ", Role.NOTE))
    predicted = values_line(proposal.predicted, proposal.next_index, width - len(label))
    caution = paragraph(unconfirmed_text(proposal), width, Role.BAD)
    return [*lines, *caution, Line(label, predicted)]


def guess_json(guess: Guess, receipt: Receipt) -> dict[str, object]:
    """Return the fields of `guess --format json`, for a confirmed rule."""
    return {
        "coeffs": list(map(str, guess.recurrence.coefficients)),
        "alpha": list(map(str, guess.recurrence.alpha)),
        "offset": str(guess.recurrence.offset),
        "confirmed_by": guess.confirmed_by,
        "skipped": guess.skipped,
        "definition": whole_text(guess.definition),
        "terms_read": receipt.count,
        "skipped_lines": list(receipt.omissions.lines),
        "unconfirmed": None,
        "terms_needed": 0,
    }


def proposal_json(proposal: Proposal, receipt: Receipt) -> dict[str, object]:
    """Return the same fields for an unconfirmed fit. Those of a confirmed rule are null."""
    return {
        **dict.fromkeys(("coeffs", "alpha", "offset", "confirmed_by", "skipped", "definition")),
        "terms_read": receipt.count,
        "skipped_lines": list(receipt.omissions.lines),
        "unconfirmed": whole_text(proposal.definition),
        "terms_needed": proposal.terms_needed,
    }
