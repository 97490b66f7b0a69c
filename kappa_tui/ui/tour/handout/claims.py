"""Claims in a handout: each with its verdict, or opened to its proof."""

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.reading.proving.judging import judge
from kappa_tui.reading.text import quoted
from kappa_tui.ui.claims import claim_blocks
from kappa_tui.ui.state import State
from kappa_tui.ui.tour.beats import Beat
from kappa_tui.ui.tour.handout.facts import WORKING_LINES, Content, Fact, Writer, about_sequence
from kappa_tui.writing.definitions import cut
from kappa_tui.writing.formats.blocks import Equation, Prose, Quote, Room, Statement
from kappa_tui.writing.proofs.headlines import headline, question
from kappa_tui.writing.proofs.sheet import stated

_LONGEST_CLAIM = 400


def _texts(beat: Beat) -> tuple[str, ...]:
    """Return the claims on screen. An opened one covers the others."""
    return beat.state.claims if beat.setup.proof is None else (beat.setup.proof,)


def _verdict(state: State, text: str) -> Fact:
    """Return the fact that a claim is true or false, however it is spaced."""
    return about_sequence(state, f"the verdict on {quoted(''.join(text.split()), 60)}")


def _listed(beat: Beat, *, hidden: bool) -> Content:
    state = beat.state
    for text in _texts(beat):
        try:
            judgement = judge(state.definition, text, state.modulus)
        except KappaError as error:
            yield Quote(f"({cut(text, _LONGEST_CLAIM)}: {error})")
            continue
        if hidden:
            yield Prose(f"{question(judgement)} Give a proof or a counter-example.")
            yield Equation(stated(judgement))
            yield Room(WORKING_LINES)
        else:
            yield Equation(stated(judgement))
            yield Statement(headline(judgement))
            yield _verdict(state, text)


def _marked(beat: Beat) -> Content:
    return _listed(beat, hidden=False)


def _question(beat: Beat) -> Content:
    return _listed(beat, hidden=True)


def _proved(beat: Beat) -> Content:
    for text in _texts(beat):
        yield from claim_blocks(beat.state, text)
        yield _verdict(beat.state, text)


CLAIMS = Writer(_marked, _question, _proved)
PROOF = Writer(_proved, _question, _proved)
