"""Where a value was found, and whether that is all."""

from gmpy2 import mpz

from kappa_tui.engine.questions.search.occurrences import LISTED, Occurrences, Progression
from kappa_tui.writing.formats.numbers import index_text

_SHOWN_INDICES = 12
_SHOWN_PROGRESSIONS = 6


def _progression(progression: Progression) -> str:
    first, step = progression
    return ", ".join(index_text(first + k * step) for k in range(3)) + ", …"


def _recurring(occurrences: Occurrences) -> str:
    progressions = occurrences.progressions
    if not progressions:
        return ""
    shown = "; ".join(map(_progression, progressions[:_SHOWN_PROGRESSIONS]))
    more = " and others like them" if len(progressions) > _SHOWN_PROGRESSIONS else ""
    return f"It recurs for ever, at n = {shown}{more} "


def indices_text(occurrences: Occurrences) -> str:
    """List the first few indices at which the value occurs, or say that there is none."""
    if not occurrences.listed:
        return "No term was found."
    listed = ", ".join(map(index_text, occurrences.listed[:_SHOWN_INDICES]))
    has_more = len(occurrences.listed) > _SHOWN_INDICES or bool(occurrences.progressions)
    return f"n = {listed}, …" if has_more else f"n = {listed}"


def reach_text(occurrences: Occurrences, *, first_only: bool) -> str:
    """Say how much the answer covers."""
    if occurrences.searched_to is not None:
        missed = "more" if occurrences.listed else "one"
        if first_only and occurrences.indices:
            missed = "an earlier one"
        reach = f"The search went to n = {index_text(occurrences.searched_to)}"
        return f"{_recurring(occurrences)}{reach}, and there may be {missed} after that."
    if not occurrences.listed:
        return "That is proved for every n from the start."
    if first_only:
        return "That is the first."
    return f"{_recurring(occurrences)}It is proved to occur nowhere else."


def occurrences_json(occurrences: Occurrences) -> dict[str, object]:
    """Return the fields of `find --format json`.

    A list cannot hold a progression, so it is complete only as far as it goes.
    """
    reach, progressions = occurrences.searched_to, occurrences.progressions
    if progressions:
        listed_to = min(first + step * LISTED for first, step in progressions) - 1
        reach = listed_to if reach is None else min(reach, listed_to)
    return {
        "indices": [str(mpz(n)) for n in occurrences.listed],
        "complete": reach is None,
        "searched_to": None if reach is None else str(mpz(reach)),
        "progressions": [{"first": str(mpz(n)), "step": str(step)} for n, step in progressions],
    }
