"""Jobs that give every digit of a term, or keep the digits in the worker for the viewer."""

from collections.abc import Iterator
from dataclasses import dataclass

from kappa_tui.engine.basics.errors import KappaError, TooLargeError
from kappa_tui.engine.basics.limits import MAX_DIGITS
from kappa_tui.engine.basics.progress import report
from kappa_tui.engine.questions.routes import Route
from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.jobs.memory import current_limits
from kappa_tui.jobs.text_output import fill_draft
from kappa_tui.storage.files import Draft

_held: list[str] = []
"""The digits that the viewer pages through. They never leave the worker all at once."""
_PIECE_LENGTH = 2**20
"""How many of those are copied at a time on their way to a file."""


def term_pieces(
    recurrence: Recurrence,
    n: int,
    modulus: int | None,
    method: str = "kappa",
    base: int = 10,
    max_digits: int = MAX_DIGITS,
) -> Iterator[str]:
    """Return the text of a(n), or of its residue, in pieces. Refuse a value that is too large."""
    return Route(method, recurrence, n, modulus).text(current_limits(max_digits), base)


def term_text(
    recurrence: Recurrence,
    n: int,
    modulus: int | None,
    method: str = "kappa",
    base: int = 10,
    max_digits: int = MAX_DIGITS,
) -> str:
    """Return the text of `term_pieces` as one string."""
    return "".join(term_pieces(recurrence, n, modulus, method, base, max_digits))


def short_text(
    recurrence: Recurrence, n: int, modulus: int | None, max_digits: int, longest: int
) -> str | None:
    """Return the term's text, or None if it could be computed but is longer than `longest`."""
    try:
        text = term_text(recurrence, n, modulus, max_digits=2 * longest)
    except TooLargeError:
        Route("kappa", recurrence, n, modulus).check(current_limits(max_digits))
        return None
    return text if len(text) <= longest else None


@dataclass(frozen=True)
class Held:
    """Describes a term's text that a worker keeps. Its length and positions leave out the sign."""

    negative: bool
    length: int
    slash: int | None
    """Where the fraction bar is, if there is one."""


def hold_digits(recurrence: Recurrence, n: int, modulus: int | None, max_digits: int) -> Held:
    """Compute the text of a(n), keep it in this worker for `held_digits`, and describe it."""
    _held.clear()
    text = term_text(recurrence, n, modulus, max_digits=max_digits)
    digits = text.removeprefix("-")
    _held.append(digits)
    slash = digits.index("/") if "/" in digits else None
    return Held(negative=text.startswith("-"), length=len(digits), slash=slash)


def held_digits(start: int, count: int) -> str:
    """Return `count` characters of the text that `hold_digits` kept, from position `start`."""
    if not _held:
        raise KappaError("the worker process that held the digits was killed")
    return _held[0][start : start + count]


def save_held(held: Held, draft: Draft) -> Iterator[object]:
    """Fill `draft` with the text that `hold_digits` kept, as one line and with its sign."""

    def pieces() -> Iterator[str]:
        if held.negative:
            yield "-"
        for start in range(0, held.length, _PIECE_LENGTH):
            report("writing", start / held.length)
            yield held_digits(start, _PIECE_LENGTH)
        yield "\n"

    return fill_draft(draft, pieces())
