"""The search for a column's cheapest form, in the first family of monomials that has a short one.

A linear system is solved modulo a prime, and its small rational solution is recovered. That is
quick whatever the size of the terms, but it proves nothing.
"""

from contextlib import suppress

from kappa_tui.engine.questions.columns import Column
from kappa_tui.engine.questions.kinds import kind_of
from kappa_tui.engine.questions.short_forms.families import Family, families
from kappa_tui.engine.questions.short_forms.monomials import Form, Monomial, form_cost
from kappa_tui.engine.questions.short_forms.samples import Samples
from kappa_tui.engine.questions.short_forms.sparse import (
    Support,
    SupportSearch,
    Vector,
    coordinates,
    fraction_of,
    is_spanned,
)
from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.engine.sequences.starts import first_index

_MAX_ORDER = 50
"""No form is sought in a sequence of a higher order."""
_MAX_COLUMN_ORDER = 2 * _MAX_ORDER + 10
_MAX_COST = 230
"""A form must cost less. That allows about five terms with small coefficients."""
_STEPS = 60_000
"""How many operations on short vectors one search may take."""
_STEPS_TO_SOLVE = 25
"""What it takes to find the coefficients of a few monomials."""


class _OutOfStepsError(Exception):
    """Ends a search, which keeps the best form that it has found."""


def candidate_form(column: Column, sequence: Recurrence) -> Form | None:
    """Return a short form in `sequence` that the column seems to have from some index on.

    If the sequence has no terms before its start, the form has no negative shift.
    """
    if not all(kind_of(each).is_c_finite for each in (sequence, *column.sequences)):
        return None
    if sequence.order > _MAX_ORDER or any(c.order > _MAX_COLUMN_ORDER for c in column.sequences):
        return None
    looks_back = first_index(sequence) is None
    search = _Search(column, sequence)
    with suppress(_OutOfStepsError):
        for family in families(sequence.order, looks_back=looks_back):
            search.try_family(family)
            if search.best is not None:
                break
    return search.best


class _Search:
    """The best form so far, and the steps that are left."""

    def __init__(self, column: Column, sequence: Recurrence) -> None:
        self.best: Form | None = None
        self._cost_to_beat = _MAX_COST
        self._steps = _STEPS
        self._samples = Samples(column, sequence)
        self._column_order = column.top.order

    def try_family(self, family: Family) -> None:
        """Look for a better form in these monomials."""
        # The column minus any form obeys a rule of at most this order, so as many terms decide.
        count = family.dimension + self._column_order
        target = self._samples.of_column(count)
        if target is None:
            return
        monomials = sorted(family.monomials, key=lambda each: (not each.factors, each.cost))
        self._pay(len(monomials) * count // 10)
        vectors = [self._samples.of_monomial(each, count) for each in monomials]
        if not is_spanned(target, vectors):
            return
        basis, (*vectors, target) = coordinates([*vectors, target])
        self._offer([monomials[place] for place in basis], target)
        self._try_few(dict(zip(monomials, vectors, strict=True)), basis, target)

    def _try_few(self, vectors: dict[Monomial, Vector], basis: list[int], target: Vector) -> None:
        """Try the sets of a few monomials. All the vectors are in terms of the `basis`.

        The basis ends with those of 1, n, (−1)ⁿ and the like that no terms of a can stand in for.
        Every set gets those as well, so their coordinates are left out of the search.
        """
        monomials = list(vectors)
        always = [monomials[place] for place in basis if not monomials[place].factors]
        rank = len(basis) - len(always)
        if not any(target[:rank]):
            return
        choices = sorted((each for each in monomials if each not in always), key=lambda m: m.cost)
        costs = [each.cost for each in choices]

        def is_worthwhile(chosen: Support, more: int) -> bool:
            least = sum(costs[place] for place in chosen) + more * costs[chosen[-1]]
            return least < self._cost_to_beat

        shortened = [vectors[each][:rank] for each in choices]
        for support in SupportSearch(target[:rank], shortened, is_worthwhile, self._pay).supports():
            self._pay(1)
            if is_worthwhile(support, 0):
                self._pay(_STEPS_TO_SOLVE)
                used = [*(choices[place] for place in support), *always]
                places, solved = coordinates([*(vectors[each] for each in used), target])
                if len(used) not in places:
                    self._offer([used[place] for place in places], solved[-1])

    def _offer(self, monomials: list[Monomial], residues: Vector) -> None:
        """Keep the form whose coefficients have these residues, if it is the cheapest so far."""
        pairs = zip(monomials, residues, strict=True)
        form = {monomial: fraction_of(residue) for monomial, residue in pairs if residue}
        if (cost := form_cost(form)) < self._cost_to_beat:
            self.best, self._cost_to_beat = form, cost

    def _pay(self, steps: int) -> None:
        self._steps -= steps
        if self._steps < 0:
            raise _OutOfStepsError
