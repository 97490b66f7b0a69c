"""Where a value was found, and whether that is all."""

from gmpy2 import mpz

from kappa_tui.engine.questions.search import LISTED, Found
from kappa_tui.writing.formats.numbers import index_text

_PROGRESSIONS = 6


def _progression(first: int, step: int) -> str:
    return ", ".join(index_text(first + k * step) for k in range(3)) + ", …"


def reach_text(found: Found, *, first_only: bool) -> str:
    """Say how much the answer covers."""
    endless = "; ".join(_progression(*each) for each in found.endless[:_PROGRESSIONS])
    more = " and others like them" * (len(found.endless) > _PROGRESSIONS)
    ever = f"It recurs for ever, at n = {endless}{more} " * bool(endless)
    if found.searched_to is not None:
        there = (
            "an earlier one" if first_only and found.indices else "more" if found.listed else "one"
        )
        reach = f"The search went to n = {index_text(found.searched_to)}"
        return f"{ever}{reach}, and there may be {there} after that."
    if not found.listed:
        return "That is proved for every n from the start."
    return "That is the first." if first_only else f"{ever}That is all, and it is proved."


def found_json(found: Found) -> dict[str, object]:
    """A list cannot hold a progression, so it is complete only as far as it goes."""
    reach = found.searched_to
    if found.endless:
        end = min(first + step * LISTED for first, step in found.endless) - 1
        reach = end if reach is None else min(reach, end)
    return {
        "indices": [str(mpz(n)) for n in found.listed],
        "complete": reach is None,
        "searched_to": None if reach is None else str(mpz(reach)),
        "progressions": [{"first": str(mpz(n)), "step": str(step)} for n, step in found.endless],
    }
