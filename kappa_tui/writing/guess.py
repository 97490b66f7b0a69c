"""A rule that was guessed from some terms, and an account of how those terms were read."""

from collections.abc import Sequence

from gmpy2 import mpz

from kappa_tui.engine.questions.guess import Guess
from kappa_tui.reading.definitions.canonical_text import whole_text
from kappa_tui.reading.term_files.results import Omissions, Receipt
from kappa_tui.writing.formats.lines import Line, Role, paragraph
from kappa_tui.writing.formats.numbers import counted, index_text
from kappa_tui.writing.rules import rule_line, start_line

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
    *others, last = [f"{a} to {b}" if a < b else str(a) for a, b in runs] + more
    return f"{', '.join(others)} and {last}" if others else last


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
    return [
        rule_line(sequence, width),
        start_line(guess.definition.recurrence, width),
        *paragraph(evidence, width, Role.GOOD),
    ]


def guess_json(guess: Guess, receipt: Receipt) -> dict[str, object]:
    """Return the fields of `guess --format json`."""
    return {
        "coeffs": list(map(str, guess.recurrence.coefficients)),
        "alpha": list(map(str, guess.recurrence.alpha)),
        "offset": str(guess.recurrence.offset),
        "confirmed_by": guess.confirmed_by,
        "skipped": guess.skipped,
        "definition": whole_text(guess.definition),
        "terms_read": receipt.count,
        "skipped_lines": list(receipt.omissions.lines),
    }
