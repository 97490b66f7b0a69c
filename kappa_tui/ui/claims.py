"""Judges the claims that stay on screen. This runs in a worker, so it imports no widgets."""

from collections.abc import Iterator, Sequence

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.sequences.definitions import Definition
from kappa_tui.engine.sequences.starts import start_of
from kappa_tui.notation.tree import Listing, Words
from kappa_tui.reading.grammar.typesetting import formula_in
from kappa_tui.reading.proving.judgements import Judgement
from kappa_tui.reading.proving.judging import judge
from kappa_tui.ui.state import State
from kappa_tui.writing.definitions import cut
from kappa_tui.writing.formats.blocks import Block, Equation, Prose, Quote
from kappa_tui.writing.formats.charset import ascii_only
from kappa_tui.writing.formats.lines import Role
from kappa_tui.writing.formats.maths.terminal import line_of
from kappa_tui.writing.formats.numbers import index_text
from kappa_tui.writing.proofs.headlines import verdict_with_domain
from kappa_tui.writing.proofs.sheet import claim_formula, proof_sheet, with_namings
from kappa_tui.writing.rules import rule_with_start
from kappa_tui.writing.verdict_marks import VerdictMark


def verdict_marks(
    definition: Definition, texts: Sequence[str], modulus: int | None, is_ascii: bool
) -> Iterator[tuple[str, str, VerdictMark]]:
    """Yield the text of each claim, the same set as mathematics, and its verdict in brief."""
    for text in texts:
        with ascii_only(is_ascii):
            try:
                judgement = judge(definition, text, modulus)
            except KappaError as error:
                statement = str(line_of(formula_in(text)))
                mark = VerdictMark("!", Role.BAD, str(error))
            else:
                statement = _statement(judgement, text)
                mark = verdict_with_domain(judgement, start_of(definition.recurrence))
        yield text, statement, mark


def _statement(judgement: Judgement, text: str) -> str:
    """Set a claim as mathematics, as it was understood. Its domain is left to its mark."""
    claim = claim_formula(judgement)
    if judgement.modulus is not None and "mod" in text.lower():
        claim = Listing((claim, Words(f"(mod {index_text(judgement.modulus)})")))
    return str(line_of(with_namings(claim, judgement)))


def claim_blocks(state: State, text: str) -> Iterator[Block]:
    """Yield a claim with its proof or its counter-example, or else with why it has neither."""
    try:
        judgement = judge(state.definition, text, state.modulus)
    except KappaError as error:
        yield Quote(f"{cut(text, 400)}: {error}")
        return
    yield from proof_sheet(judgement)
    yield from (Quote(f"Note: {note}.") for note in judgement.notes)


def opened_claim(state: State, text: str, is_ascii: bool) -> Iterator[list[Block]]:
    """Yield all of `claim_blocks` at once, for the panel that shows a proof."""
    with ascii_only(is_ascii):
        blocks = list(claim_blocks(state, text))
    yield blocks


def claims_document(state: State) -> Iterator[Block]:
    """Yield the sequence, and then each of the state's claims about it, numbered."""
    if not state.claims:
        raise KappaError("there are no claims yet: ask about an equation, and keep it")
    yield Prose("These claims are about the sequence")
    yield Equation(rule_with_start(state.sequence, 60, 50))
    for number, text in enumerate(state.claims, 1):
        yield Quote(f"Claim {number}", heading=True)
        yield Quote(text)
        yield from claim_blocks(state, text)
