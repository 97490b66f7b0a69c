import re
from itertools import count, islice

import pytest

from kappa_tui.engine.reports.table.results import BuiltInColumn
from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.writing.formats.charset import ascii_only
from kappa_tui.writing.table.decimal_point import DecimalPoint
from kappa_tui.writing.table.formats.aligned import write_aligned
from kappa_tui.writing.table.text import TableText
from tests.writing.table_screens import laid_out

NARAYANA = Recurrence([1, 0, 1], [0, 1, 2])
RATIO, TOTAL, SIGNED = "a(n+1)/a(n)", "sum(a(k), k = 0..n)", "(-2)^n/(n+1)"


def units_places(lines):
    """Return where the whole part of each line's last number ends."""
    numbers = (re.search(r" [≈~]?[−-]?(\d+)(\.\d\S*)? *$", line) for line in lines)
    return [number.end(1) for number in numbers if number]


@pytest.mark.parametrize(
    "aligned",
    [
        ["2     ", "−1.5   ", "≈1.6667", "undefined", "3/4"],
        ["-2.5       ", "1.2...e-10", "12345...67890"],
        ["7", "1/2", "1.23…×10^9 ", "−1.23…×10^10"],
        ["7", "12345…67890 (≈1.66×10^99 digits)", "2^60 · 3^129"],
    ],
)
def test_only_numbers_move_to_the_point(aligned):
    cells = [text.rstrip() for text in aligned]
    padded = DecimalPoint.of(cells).padded(cells)
    assert padded == aligned


@pytest.mark.parametrize("in_ascii", [False, True])
@pytest.mark.parametrize("width", [66, 76, 216])
@pytest.mark.parametrize(
    ("text", "rows", "numbers"),
    [(RATIO, range(-6, 9), 13), (SIGNED, range(20), 20), (SIGNED, range(95, 110), 15)],
)
def test_on_screen_decimals_align_on_their_point(text, rows, numbers, width, in_ascii):
    with ascii_only(in_ascii):
        places = units_places(laid_out(NARAYANA, rows, width, [text])[2:])
    assert places == places[:1] * numbers


def test_a_quotient_that_is_whole_aligns_right():
    lines = laid_out(Recurrence([1, 1], [0, 1]), range(1, 12), 76, ["a(2n)/a(n)"])
    assert lines[-1].endswith(" 199")
    assert len({len(line.rstrip()) for line in [lines[0], *lines[2:]]}) == 1


@pytest.mark.parametrize("first", [0, 40, 70, 1000])
def test_two_columns_leave_room_for_d_in_half_of_140(first):
    assert "Dₙ" in laid_out(NARAYANA, range(first, first + 30), 66, [RATIO, TOTAL])[0]


def test_far_terms_lose_digits_first_and_then_d():
    rows = range(10**100, 10**100 + 5)
    assert "Dₙ" in laid_out(NARAYANA, rows, 66, [RATIO, TOTAL], 97)[0]
    assert "Dₙ" in laid_out(NARAYANA, rows, 66, [RATIO, TOTAL])[0]
    assert laid_out(NARAYANA, rows, 56, [RATIO, TOTAL])[0].split()[1:4] == ["aₙ", "κₙ", "aₙ₊₁/aₙ"]


@pytest.mark.parametrize("in_ascii", [False, True])
@pytest.mark.parametrize("first", [-30, 0, 30, 90, 10**4, 10**100], ids=str)
def test_every_line_is_as_wide_as_the_headings_and_fits(first, in_ascii):
    for width in (66, 76, 106):
        with ascii_only(in_ascii):
            texts = [RATIO, TOTAL, SIGNED, "a(n)/(-3)^n"]
            lines = laid_out(NARAYANA, range(first, first + 12), width, texts)
        assert {len(line) for line in lines} == {len(lines[0])}
        assert len(lines[0]) <= width


def test_the_columns_stand_still_while_short_numbers_scroll():
    screens = (laid_out(NARAYANA, range(top, top + 18), 76, [RATIO, TOTAL]) for top in range(30))
    assert len({lines[0] for lines in screens}) == 1


@pytest.mark.parametrize("options", [RATIO, SIGNED, f"{SIGNED} --decimal 3", f"{SIGNED} --summary"])
def test_printed_decimals_align_on_their_point(run, options):
    lines = run(f"table 1 25 --column {options}").out.splitlines()[1:]
    assert units_places(lines) == units_places(lines[:1]) * 25
    assert lines == [line.rstrip() for line in lines]


def test_an_endless_table_is_aligned_as_it_streams():
    blocks = ([[str(n)] * 100, ["≈1.667", "2", "1.5", "−1.25"] * 25] for n in count())
    _, *pieces = islice(write_aligned(TableText([BuiltInColumn.A], blocks)), 4)
    assert pieces[-1].splitlines()[:4] == ["4  ≈1.667", "4   2", "4   1.5", "4  −1.25"]
