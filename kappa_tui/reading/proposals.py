"""A rule that fits some terms but is not confirmed by them, as a definition that can be opened."""

from dataclasses import dataclass

from kappa_tui.engine.basics.errors import LimitError
from kappa_tui.engine.basics.limits import MAX_INDEX
from kappa_tui.engine.basics.numbers import Number
from kappa_tui.engine.questions.guess import Values
from kappa_tui.engine.questions.short_fits import Fit, simplest_fit
from kappa_tui.engine.sequences.definitions import Definition
from kappa_tui.reading.definitions.canonical_text import rule_text


@dataclass(frozen=True)
class Proposal:
    """An unconfirmed rule for the first `count` terms of a sequence."""

    fit: Fit
    definition: Definition
    """The same sequence. With a modulus, it has the same residues."""
    count: int
    predicted: tuple[Number, ...]
    """The next terms under the rule: just as many as would confirm it."""

    @property
    def terms_needed(self) -> int:
        """How many more terms would confirm the rule, if they obey it."""
        return len(self.predicted)

    @property
    def next_index(self) -> int:
        """The index after the given terms."""
        return min(self.fit.offset + self.count, MAX_INDEX)


def propose(terms: Values, offset: int = 0, modulus: int | None = None) -> Proposal | None:
    """Return the simplest rule for terms that confirm none, or None if none is worth offering.

    >>> proposal = propose([2, 7, 22, 67])
    >>> proposal.definition.text, proposal.predicted
    ('a(n) = 3*a(n-1) + 1', (mpz(202), mpz(607)))
    """
    try:
        fit = simplest_fit(terms, offset, modulus)
        if fit is None:
            return None
        definition = _definition(fit)
    except LimitError:  # The rule is too long to be opened.
        return None
    predicted = fit.next_terms(terms, fit.confirmed_at - len(terms))
    return Proposal(fit, definition, len(terms), predicted)


def _definition(fit: Fit) -> Definition:
    """Read a fit as if it had been typed, so that it is checked like any other definition."""
    from kappa_tui.reading.definitions.initial_values import Given
    from kappa_tui.reading.definitions.reader import read_definition  # Slow to import.

    given = Given(fit.start or None, fit.offset)
    if fit.weights and not fit.added:
        return read_definition(fit.weights, given).definition
    return read_definition(rule_text(fit.weights, added=fit.added), given).definition
