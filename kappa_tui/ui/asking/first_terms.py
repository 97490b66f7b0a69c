"""A glimpse of a sequence that is on offer: its rule and its first few terms."""

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.basics.numbers import Number
from kappa_tui.engine.questions.small_terms import short_terms
from kappa_tui.engine.sequences.residues import residue
from kappa_tui.engine.sequences.starts import head_of, start_of
from kappa_tui.reading.definitions.display import shown_name, stated_rule
from kappa_tui.ui.state import State
from kappa_tui.writing.definitions import own_line
from kappa_tui.writing.formats.lines import Line, Role, joined
from kappa_tui.writing.formats.numbers import signed

_LONGEST_SHOWN_BITS = 100


def first_terms(state: State, count: int) -> list[Number]:
    """Return up to `count` exact terms from the start: as many as take no time to compute."""
    sequence = state.sequence
    regular = short_terms(sequence, range(sequence.offset, sequence.offset + count))
    return [*head_of(sequence), *(regular or sequence.alpha)][:count]


def terms_line(state: State, width: int) -> Line:
    """Write as many of the first terms as fit, reduced if the state has a modulus."""
    pieces: list[Line] = []
    room = width - len(Line("…"))
    for term in first_terms(state, 30):
        try:
            value = term if state.modulus is None else residue(term, state.modulus)
        except KappaError:
            break
        if max(abs(value.numerator), value.denominator).bit_length() > _LONGEST_SHOWN_BITS:
            break
        piece = Line((signed(value), Role.A))
        room -= len(piece) + 2
        if room < 0:
            break
        pieces.append(piece)
    return joined(", ", [*pieces, Line("…")])


def sequence_lines(state: State, width: int) -> list[Line]:
    """Write the definition with its initial values, and under it the first terms."""
    definition = state.definition
    stated = own_line(definition, stated_rule(definition), shown_name(definition), width)
    start = Line((f"From n = {signed(start_of(state.sequence))}:  ", Role.NOTE)).shortened(30)
    return [stated, Line(start, terms_line(state, width - len(start)))]
