"""A guess, from the text that it is made from to the lines that report it."""

from pathlib import Path

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.questions.guess import Guess, guess
from kappa_tui.reading.term_files import parse_terms, read_text
from kappa_tui.reading.text import quoted
from kappa_tui.writing.formats.lines import Line, Role, paragraph
from kappa_tui.writing.formats.numbers import index_text
from kappa_tui.writing.rules import rule_line, start_line


def _file_named(source: str) -> Path | None:
    try:
        path = Path(source.strip()).expanduser()
        return path if source.strip() and path.exists() else None
    except (OSError, ValueError, RuntimeError):  # Too long for a name, or no name at all.
        return None


def source_text(source: str) -> str:
    """Return the text of the file that `source` names, or else `source` itself."""
    if (path := _file_named(source)) is None:
        word = source.strip()
        if (
            len(word.split()) == 1
            and "," not in word
            and ";" not in word
            and any(map(str.isalpha, word))
        ):
            raise KappaError(f"there is no file {quoted(word, 80)}")
        return source
    try:
        with path.open("rb") as stream:
            return read_text(stream)
    except OSError as error:
        raise KappaError(f"cannot read {path}: {error.strerror}") from None


def guess_from_text(text: str, offset: int | None = None) -> Guess:
    """`offset`, if it is given, overrules the text's own indices."""
    terms = parse_terms(text)
    return guess(terms.values, (terms.offset or 0) if offset is None else offset)


def guess_from_source(source: str) -> Guess:
    return guess_from_text(source_text(source))


def guess_lines(found: Guess, width: int) -> list[Line]:
    sequence = found.recurrence
    evidence = f"Order {sequence.order:,}, confirmed by {found.confirmed_by:,} spare terms."
    if found.skipped:
        start = index_text(sequence.offset)
        irregular = "term does" if found.skipped == 1 else f"{found.skipped:,} terms do"
        evidence += f" The first {irregular} not fit, so the sequence starts at n = {start}."
    return [
        rule_line(sequence, width),
        start_line(sequence, width),
        *paragraph(evidence, width, Role.GOOD),
    ]


def guess_json(found: Guess) -> dict[str, object]:
    return {
        "coeffs": list(map(str, found.recurrence.coefficients)),
        "alpha": list(map(str, found.recurrence.alpha)),
        "offset": str(found.recurrence.offset),
        "confirmed_by": found.confirmed_by,
        "skipped": found.skipped,
    }
