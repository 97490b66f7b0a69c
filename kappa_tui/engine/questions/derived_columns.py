"""Turns the result of the algebra of sequences into a column that can be evaluated anywhere."""

from gmpy2 import mpz

from kappa_tui.engine.algebra.cfinite import CFiniteSequence, constant
from kappa_tui.engine.algebra.closure import product
from kappa_tui.engine.algebra.gaps import domain, gaps_from
from kappa_tui.engine.algebra.quotients import SequenceQuotient
from kappa_tui.engine.questions.columns import Column
from kappa_tui.engine.sequences import annihilators
from kappa_tui.engine.sequences.starts import start_of


def derived_column(text: str, formula: str, quotient: SequenceQuotient, first: int) -> Column:
    """Turn the result of the algebra into recurrences, with their terms from `first` on.

    `text` is the expression as it was typed, and `formula` as it was understood.
    """
    divisors = list(dict.fromkeys(each for part in quotient.parts for each in part.divisors))
    for part in quotient.parts:
        if (missing := _missing_terms(part, first)) is not None:
            divisors.append(missing)
    gaps = gaps_from(divisors, first)
    top, bottom = quotient.numerator, quotient.denominator
    has_endless_gaps = bottom is None and bool(gaps.recurring)
    if has_endless_gaps:
        # With endless gaps it is no sequence. It becomes a quotient by one that is 0 in the gaps.
        bottom = domain(divisors, first)
        top, divisors = product(top, bottom), []
    if bottom is None and quotient.inner_divisors:
        # The zeros of these divisors are not listed, so the column must not pass for a sequence.
        bottom = constant(mpz(1), first)
    top_recurrence = top.to_recurrence(first)
    return Column(
        text,
        formula,
        top_recurrence,
        None if bottom is None else bottom.to_recurrence(first),
        tuple(each.to_recurrence(first) for each in (*divisors, *quotient.inner_divisors)),
        tuple(n for n in gaps.isolated if bottom is None and n >= start_of(top_recurrence)),
        has_endless_gaps=has_endless_gaps,
    )


def _missing_terms(sequence: CFiniteSequence, first: int) -> CFiniteSequence | None:
    """Return a divisor that is 0 where a term is missing, if one is between two that exist."""
    irregular = range(first, first if sequence.valid_from is None else sequence.valid_from)
    annihilators.check_bound(irregular.stop - first)
    exists = list(map(sequence.has_term, irregular))
    if exists == sorted(exists):  # Any missing terms come before all the others.
        return None
    return CFiniteSequence(
        annihilators.OF_CONSTANT,
        lambda n: mpz(sequence.has_term(n)),
        start=first,
        valid_from=irregular.stop,
    )
