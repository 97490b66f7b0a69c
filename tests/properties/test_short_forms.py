"""Every short form of a random column is proved as a claim, and agrees with plain iteration."""

from kappa_tui.engine.direct.values import is_rational
from kappa_tui.engine.questions.proving.verdicts import Status
from kappa_tui.engine.sequences.starts import start_of
from kappa_tui.notation.ascii import ascii_text
from kappa_tui.reading.columns.short_forms import short_form
from kappa_tui.reading.proving.judging import judge
from kappa_tui.writing.formulas.short_form import short_form_text
from tests.properties.direct import UNKNOWN, evaluated
from tests.properties.grammar import SCALE, draws

_LENGTH = 20


def _column(draw, start):
    shift = draw.integer(0, 2)
    term = draw.one_of("a(k)", f"a(k+{shift})", f"a(2k+{shift})", f"a(k)*a(k+{shift})", "D(k)")
    weight = draw.one_of("1", "1", "k", "(-1)^k", "2^k")
    return draw.one_of(
        f"sum({weight}*{term}, k = {max(start, 0)}..n)",
        f"sum({weight}*{term}, k = {max(start, 0)}..n)",
        f"a(n+{shift})*a(n+2) - a(n+1)*a(n+{shift + 1})",
        lambda: draw.expression(1),
    )


def test_a_short_form_is_proved_and_has_the_columns_values():
    forms = 0
    for draw in draws("short forms", 40):
        definition = draw.definition()
        start = start_of(definition.recurrence)
        text = _column(draw, start)
        if (short := short_form(definition, text)) is None:
            continue
        claim = f"{text} = {short_form_text(short)}"
        assert judge(definition, claim, None).status is Status.PROVED, claim
        column, form = (evaluated(definition, each) for each in (text, ascii_text(short.form)))
        first = short.holds_from if short.is_late else start
        for n in range(first, first + _LENGTH):
            value = column(n)
            if value is not None and value is not UNKNOWN and is_rational(value):
                assert form(n) == value, (claim, n)
        forms += 1
    assert forms >= 15 * SCALE
