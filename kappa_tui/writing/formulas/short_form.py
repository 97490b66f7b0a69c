"""An expression in terms of the sequence that it is about, which leads its formulas."""

from collections.abc import Iterator, Sequence

from gmpy2 import mpz

from kappa_tui.engine.reports.table.results import ShortForm
from kappa_tui.notation.ascii import ascii_text
from kappa_tui.notation.building import equal
from kappa_tui.writing.formats.blocks import Block, Equation, Heading, Prose
from kappa_tui.writing.formats.numbers import index_text


def short_form_blocks(short: ShortForm) -> Iterator[Block]:
    """Yield the section "In terms of a", under the user's own name for the sequence."""
    yield Heading(f"In terms of {short.name}")
    yield Equation(equal(short.column, short.form))
    yield Prose(f"{_proved_for(short)} In the sections below, aₙ stands for this whole expression.")


def column_form_blocks(forms: Sequence[ShortForm]) -> Iterator[Block]:
    """Yield the section that leads a sequence's own formulas, if its columns have short forms."""
    if forms:
        yield Heading(f"Your columns in terms of {forms[0].name}")
    for short in forms:
        yield Equation(equal(short.column, short.form))
        yield Prose(_proved_for(short))


def _proved_for(short: ShortForm) -> str:
    proviso = ", where it is defined" if short.may_be_undefined else ""
    return f"This is proved for {short.variable} ≥ {index_text(short.holds_from)}{proviso}."


def short_form_text(short: ShortForm) -> str:
    """Write the right side of a true claim about the expression, with a range if it needs one."""
    text = ascii_text(short.form)
    return f"{text} for {short.variable} >= {mpz(short.holds_from)}" if short.is_late else text
