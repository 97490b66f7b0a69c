import pytest
from gmpy2 import mpq

from kappa_tui.engine import KappaError
from kappa_tui.reading.term_files.scan import Terms
from kappa_tui.reading.term_files.sources import read_terms
from tests.reading.workbooks import ods, xlsx

either = pytest.mark.parametrize("book", [xlsx, ods])


@either
def test_a_table_away_from_the_corner_of_its_second_sheet(book):
    rows = [[3, 0.25, 1e20], [4, -7, 1 / 3], [5, 10**15 - 1, "x"], [6, str(3**50), None]]
    rows = [[None], [None, "My terms"], *([None, *row] for row in [["n", "a", "D"], *rows])]
    terms = read_terms(book(Cover=[["Made in", 2024]], Data=rows))
    assert terms == Terms([mpq(1, 4), -7, 10**15 - 1, 3**50], 3)
    assert (terms.omissions.unit, terms.omissions.lines) == ("row", (2,))
    assert "only 'Data'" in terms.omissions.notes[0]


@either
@pytest.mark.parametrize(
    ("rows", "offset"),
    [
        ([[2], [1], [3], [4]], None),
        ([[2, 1, 3, 4]], None),
        ([["n", 1, 2, 3, 4], ["a", 2, 1, 3, 4]], 1),
    ],
)
def test_a_column_or_rows(book, rows, offset):
    assert read_terms(book(Sheet=rows)) == Terms([2, 1, 3, 4], offset)


@either
@pytest.mark.parametrize("value", [10**15, 1304969544928657, 1e30, 1 / 3, 0.333333333333333])
def test_a_cell_that_may_be_rounded_is_refused(book, value):
    with pytest.raises(KappaError, match=r"row 3: .* 15 digits"):
        read_terms(book(Sheet=[[1], [2], [value]]))


def test_an_error_in_a_cell_shifts_nothing_in_silence():
    with pytest.raises(KappaError, match=r"row 1: .* missing value"):
        read_terms(xlsx(Sheet=[["#DIV/0!"], [1], [2]]))
    assert read_terms(xlsx(Sheet=[["a"], ["#REF!"], [1], [2]])).omissions.lines == (2,)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (xlsx(Sheet=[[1], [2]])[:200], "cannot be opened"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "cannot be opened"),
        (xlsx(Sheet=[]), "no terms"),
    ],
    ids=["cut short", "no workbook", "empty"],
)
def test_a_broken_or_empty_workbook(data, message):
    with pytest.raises(KappaError, match=message):
        read_terms(data)
