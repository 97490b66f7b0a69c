"""Things to try in the ask line, chosen to suit the present sequence."""

import re
from dataclasses import dataclass

from kappa_tui.engine.sequences.definitions import defined
from kappa_tui.engine.sequences.recurrence import Recurrence, is_lagged
from kappa_tui.engine.sequences.starts import start_of
from kappa_tui.reading.definitions.canonical_text import rule_text
from kappa_tui.reading.matrices.questions import other_entry
from kappa_tui.ui.asking.first_terms import first_terms
from kappa_tui.ui.asking.offers import Intent
from kappa_tui.ui.state import State
from kappa_tui.writing.formats.numbers import index_expression

_LONGEST = 38
HELPER_SEQUENCE = re.compile(r"κ|(?<![^\W\d])(?:D|kappa)(?![^\W\d_])")
"""Finds κ or D in a text. The plain view suggests no such text."""


@dataclass(frozen=True)
class Example:
    """A text to try, what it is for, and the everyday words by which it can be found."""

    text: str
    purpose: str
    intent: Intent
    keywords: str = ""
    is_featured: bool = False
    """Whether it is among the few that the general ask line opens with."""


def examples(state: State, plain: bool = False) -> list[Example]:
    """Return the examples that work for this state. `plain` leaves out those with κ or D."""
    # The terms of a rule that multiplies obey no linear rule, but their exponents do.
    a = "D" if state.sequence.product and not plain else "a"
    listed = [*_sequences(), *_terms(state), *_columns(state, a), *_claims(state, a), *_settings()]
    return [each for each in listed if not (plain and HELPER_SEQUENCE.search(each.text))]


def _sequences() -> list[Example]:
    return [
        Example("pell", "open a known sequence", Intent.ANYTHING, is_featured=True),
        Example(
            "1, 3, 7, 17, 41, 99",
            "find the rule of terms",
            Intent.TERMS,
            "guess pattern next continue list numbers identify",
            is_featured=True,
        ),
        Example("b000930.txt", "read terms from a file", Intent.TERMS, "import load csv excel"),
        Example(
            "a(n) = 2a(n-1) + 1, a(0) = 0",
            "define your own sequence",
            Intent.ANYTHING,
            "new definition recurrence rule enter type create hanoi",
            is_featured=True,
        ),
        Example(
            "P = [0.9, 0.1; 0.4, 0.6]",
            "the powers of a matrix",
            Intent.ANYTHING,
            "matrices markov chain transition vector trace",
        ),
        Example(
            "B(n) = r*B(n-1) - p, B(0) = L",
            "a control for each letter",
            Intent.ANYTHING,
            "letters unknown parameter constant slider nudge loan interest",
        ),
    ]


def _terms(state: State) -> list[Example]:
    far = "a(10^100)" if not state.sequence.product or state.modulus else "a(1000)"
    value = str(first_terms(state, 13)[-1]) if state.modulus is None else "0"
    if len(value) > 12:
        value = "1"
    listed = [
        Example(far, "any term, however far", Intent.ANYTHING, "nth index value huge", True),
        Example(
            f"a(n) = {value}",
            "find where a value occurs",
            Intent.VALUE,
            "search member contains belongs appears which when",
            is_featured=True,
        ),
    ]
    if state.modulus is None:
        keywords = "exceeds larger greater bigger over threshold million passes reaches"
        listed.append(Example("> 10^6", "find the first term above", Intent.VALUE, keywords))
        keywords = "smaller less lower under falls drops negative"
        listed.append(Example("< 0", "find the first term below", Intent.VALUE, keywords))
        ratio = "D(n+1)/D(n)" if state.sequence.product else "a(n+1)/a(n)"
        keywords = "lim converges tends approaches infinity long run"
        listed.append(Example(f"limit of {ratio}", "find a limit", Intent.ANYTHING, keywords))
    return listed


def _columns(state: State, a: str) -> list[Example]:
    start = 0 if a == "D" else start_of(state.sequence)
    over = f"k = {index_expression(start)}..n"
    rows = [
        (
            f"{a}(n+1)/{a}(n)",
            "a column of ratios",
            "neighbours consecutive quotient limit golden converge",
        ),
        (f"sum({a}(k), {over})", "a column of running sums", "total partial add cumulative"),
        (f"{a}(n+1) - {a}(n)", "a column of differences", "subtract gap change"),
        (f"{a}(2n)", "a column of every other term", "even bisection skip"),
        (f"{a}(n)^2", "a column of squares", "square power"),
    ]
    if (entry := other_entry(state.definition)) is not None:
        rows.insert(0, (entry, "a column of another entry", "matrix vector component"))
    return [
        Example(text, purpose, Intent.COLUMN, keywords, is_featured=place == 0)
        for place, (text, purpose, keywords) in enumerate(rows)
    ]


def _claims(state: State, a: str) -> list[Example]:
    sequence = state.sequence
    is_papers = is_lagged(sequence) and not sequence.product
    if is_papers and state.definition == defined(Recurrence.lagged(sequence.alpha)):
        true = "sum(a(k), k = 0..n) = a(n+N) - a(N-1)"
    elif not sequence.product and sequence.order <= 3:
        true = f"{rule_text(sequence.coefficients)} for n >= {sequence.offset + sequence.order}"
    else:
        true = "D(n) = kappa(n+1)"
    if len(true) > _LONGEST + 6:
        true = "D(n) = kappa(n+1)"
    keywords = "identity proof true theorem claim equation verify check conjecture"
    return [
        Example(true, "prove an identity", Intent.CLAIM, keywords, is_featured=True),
        Example(f"{a}(2n) = {a}(n)^2", "refute a false one", Intent.CLAIM, "counterexample"),
        Example(f"{a}(n+7) = {a}(n) (mod 2)", "judge a congruence", Intent.CLAIM, "parity"),
    ]


def _settings() -> list[Example]:
    keywords = "period pisano cycle repeat remainder modulus modulo"
    return [
        Example("mod 10", "last digits and period", Intent.ANYTHING, keywords, True),
        Example("mod 2", "which terms are even or odd", Intent.ANYTHING, "parity divisible"),
    ]
