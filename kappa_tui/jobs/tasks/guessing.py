"""Jobs that read terms from a file or a paste, and guess their rule.

The terms stay in the worker. Only their count and the rule are sent back.
"""

from collections.abc import Iterator

from kappa_tui.engine.basics.errors import NoRuleError
from kappa_tui.engine.questions.guess import Guess, check_prime, guess
from kappa_tui.jobs.memory import available_memory
from kappa_tui.reading.proposals import Proposal, propose
from kappa_tui.reading.term_files.results import Receipt
from kappa_tui.reading.term_files.sources import content_of, read_terms


def read_and_guess(
    content: bytes | str, offset: int | None = None, modulus: int | None = None
) -> Iterator[Receipt | Guess | Proposal]:
    """Yield what was read, which matters most if no rule fits, and then the rule.

    The rule is a Guess if the terms confirm it, and a Proposal if it only fits them. `offset`, if
    it is given, overrules the text's own indices.
    """
    check_prime(modulus)
    terms = read_terms(content, available_memory())
    first = terms.offset if offset is None else offset
    yield Receipt(len(terms.values), first, terms.omissions)
    try:
        yield guess(terms.values, first or 0, modulus)
    except NoRuleError:
        proposal = propose(terms.values, first or 0, modulus)
        if proposal is None:
            raise
        yield proposal


def guess_from_source(source: str) -> Iterator[Receipt | Guess | Proposal]:
    """Like `read_and_guess`, for text that is either the terms or the name of a file of them."""
    return read_and_guess(content_of(source, available_memory()))
