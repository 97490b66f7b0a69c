"""Searching a column: with or without a modulus, around its gaps, and with a final check."""

from dataclasses import replace
from itertools import islice

from kappa_tui.engine.basics.errors import LimitError
from kappa_tui.engine.basics.limits import MAX_ORDER
from kappa_tui.engine.questions.kinds import kind_of
from kappa_tui.engine.questions.search.checks import check_occurrences
from kappa_tui.engine.questions.search.occurrences import Occurrences, Progression, Target
from kappa_tui.engine.questions.search.scans import scan_residues
from kappa_tui.engine.questions.search.values import find
from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.engine.sequences.starts import started


def search(
    sequence: Recurrence,
    target: Target,
    modulus: int | None,
    seconds: float,
    gaps: tuple[int, ...] = (),
) -> Occurrences:
    """Return where a sequence meets a target. With a modulus, only the first n is sought.

    `seconds` limits a search with a modulus. `gaps` are indices whose terms do not count.
    """
    if modulus is None:
        occurrences = find(sequence, target)
    else:
        occurrences = scan_residues(sequence, target, modulus, seconds)
    check_occurrences(sequence, target, modulus, occurrences)
    for gap in gaps:
        if not occurrences.includes(gap):
            continue
        if target.side or modulus is not None:
            return search(_from_index(sequence, gap + 1), target, modulus, seconds, gaps)
        occurrences = _without(occurrences, gap)
    return occurrences


def _from_index(sequence: Recurrence, first: int) -> Recurrence:
    """Return the same terms, starting at a later index."""
    count = max(sequence.offset - first, 0) + sequence.order
    values = list(islice(kind_of(sequence).terms_from(first, None), count))
    return started(sequence.coefficients, values, first)


def _without(occurrences: Occurrences, gap: int) -> Occurrences:
    """Take one index out. A progression through it is listed up to there, and starts again."""
    indices = [n for n in occurrences.indices if n != gap]
    progressions = []
    for progression in occurrences.progressions:
        first, step = progression
        if not progression.includes(gap):
            progressions.append(progression)
            continue
        if (gap - first) // step > MAX_ORDER:
            raise LimitError(f"the value comes over {MAX_ORDER:,} times before an undefined term")
        indices += range(first, gap, step)
        progressions.append(Progression(gap + step, step))
    return replace(
        occurrences, indices=tuple(sorted(indices)), progressions=tuple(sorted(progressions))
    )
