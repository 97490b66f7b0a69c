"""Terms in Excel and OpenDocument workbooks, and the errors for faulty ones."""

import pytest
from gmpy2 import mpq

from kappa_tui.engine import KappaError
from kappa_tui.engine.basics.errors import LimitError
from kappa_tui.reading.term_files.results import Terms
from kappa_tui.reading.term_files.sources import read_terms
from tests.reading.workbooks import edited, ods, old_ods, xls, xlsb, xlsx

every_format = pytest.mark.parametrize("book", [xlsx, xlsb, xls, ods, old_ods])


@every_format
def test_a_table_away_from_the_corner_of_its_second_sheet(book):
    rows = [[3, 0.25, 1e20], [4, -7, 1 / 3], [5, 10**15 - 1, "x"], [6, str(3**50), None]]
    rows = [[None], [None, "My terms"], *([None, *row] for row in [["n", "a", "D"], *rows])]
    terms = read_terms(book(Cover=[["Made in", 2024]], Data=rows))
    assert terms == Terms([mpq(1, 4), -7, 10**15 - 1, 3**50], 3)
    assert (terms.omissions.unit, terms.omissions.lines) == ("row", (2,))
    assert "only 'Data'" in terms.omissions.notes[0]


@every_format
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


@every_format
@pytest.mark.parametrize("value", [10**15, 1304969544928657, 1e30, 1 / 3, 0.333333333333333])
def test_a_cell_that_may_be_rounded_is_refused(book, value):
    with pytest.raises(KappaError, match=r"row 3: .* 15 digits"):
        read_terms(book(Sheet=[[1], [2], [value]]))


@every_format
@pytest.mark.parametrize("error", ["#DIV/0!", "#REF!", "#N/A"])
@pytest.mark.parametrize(
    ("rows", "place"),
    [
        ([[...], [1], [2], [3]], "row 1"),
        ([[1], [2], [...], [5], [8]], "row 3"),
        ([[1], [2], [3], [...]], "row 4"),
        ([["a"], [...], [1], [2]], "row 2"),
        ([["My terms"], [None], [...], [1], [2]], "row 3"),
        ([[None], [None, 1], [None, ...], [None, 2]], "row 3"),
        ([["n", "a"], [0, 1], [1, 1], [2, ...]], "row 4"),
        ([[1, 2, ..., 5, 8]], "term 3"),
        ([[..., 1, 2, 5, 8]], "term 1"),
        ([[1, 2, 5, 8, ...]], "term 5"),
    ],
)
def test_an_error_among_the_terms_is_refused(book, error, rows, place):
    rows = [[error if cell is ... else cell for cell in row] for row in rows]
    with pytest.raises(KappaError, match=f"{place}: '{error}' is a "):
        read_terms(book(Cover=[["Made in", 2024]], Sheet=rows))


@pytest.mark.parametrize("error", ["#DIV/0!", "#SPILL!", "#WERT!", "#¡REF!", "#ЗНАЧ!"])
def test_an_error_in_any_language_is_no_comment(error):
    for content in (f"1\n{error}\n2\n", ods(Sheet=[[1], [error], [2]])):
        with pytest.raises(KappaError, match=f" 2: '{error}' is a spreadsheet's error"):
            read_terms(content)


@every_format
def test_an_error_in_another_column_does_no_harm(book):
    rows = [["n", "a", "ratio"], [0, 0, "#N/A"], [1, 1, "#DIV/0!"], [2, 1, 1]]
    assert read_terms(book(Sheet=rows)) == Terms([0, 1, 1], 0)


@every_format
@pytest.mark.parametrize(
    ("rows", "place"),
    [
        ([[1], [2], [None], [5], [8]], "row 3"),
        ([["a"], [1], [" "], [5], [8]], "row 3"),
        ([["n", "a"], [0, 1], [1, None], [2, 5]], "row 3"),
        ([[1, 2, None, 5, 8]], "term 3"),
        ([[1, 1, 2], [None], [21, 34, 55]], "row 2"),
    ],
)
def test_an_empty_cell_between_terms_is_refused(book, rows, place):
    with pytest.raises(KappaError, match=f"{place} has no value"):
        read_terms(book(Sheet=rows))


@every_format
def test_empty_rows_that_can_hide_no_term_are_passed_over(book):
    titled = {1: ["My terms"], 3: [2], 4: [1], 5: [3], 900: [None, None, "checked twice"]}
    assert read_terms(book(Sheet=titled)) == Terms([2, 1, 3])
    indexed = {1: ["n", "a"], 2: [0, 2], 4: [1, 1], 5: [2, 3]}
    assert read_terms(book(Sheet=indexed)) == Terms([2, 1, 3], 0)


def with_a_far_note(row, column):
    return {**{y: [2**y] for y in range(1, 15)}, row: [*[None] * (column - 1), "a note"]}


@pytest.mark.parametrize(
    ("book", "row", "column", "corner"),
    [
        (xlsx, 2**20, 26, "Z1048576"),
        (xlsb, 2**20, 2**14, "XFD1048576"),
        (ods, 2**20, 2**14, "XFD1048576"),
        (xls, 2**16, 256, "IV65536"),
    ],
)
def test_a_far_cell_is_refused_before_the_gap_is_filled(book, row, column, corner):
    with pytest.raises(LimitError, match=f"from A1 to {corner}, over {row * column:,} cells"):
        read_terms(book(Sheet=with_a_far_note(row, column)))


@every_format
def test_a_smaller_gap_is_read_if_there_is_memory_for_it(book):
    data = book(Sheet=with_a_far_note(2000, 26))
    assert read_terms(data, 10**7) == Terms([2**y for y in range(1, 15)])
    with pytest.raises(LimitError, match="1 MB of memory"):
        read_terms(data, 10**6)


@pytest.mark.parametrize("book", [xlsx, xlsb])
def test_a_far_cell_in_a_sheet_that_is_never_loaded_does_no_harm(book):
    data = book(Terms=[[2], [1], [3]], Notes=with_a_far_note(2**20, 26))
    assert read_terms(data) == Terms([2, 1, 3])


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (xlsx(Sheet=[[1], [2]])[:200], "cannot be opened"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "cannot be opened"),
        (xls(Sheet=[[1], [2]])[:1500], "cannot be opened"),
        (xlsx(Sheet=[]), "no terms"),
    ],
    ids=["cut short", "no workbook", "xls cut short", "empty"],
)
def test_a_broken_or_empty_workbook(data, message):
    with pytest.raises(KappaError, match=message):
        read_terms(data)


@every_format
@pytest.mark.parametrize(
    ("rows", "skipped"),
    [
        ([[None], [2], [3], [5]], (1,)),
        ([["about 1"], [2], [3], [5]], (1,)),
        ([["a"], [None], [2], [3], [5]], (2,)),
        ([["a"], [2], [3], [5]], ()),
    ],
)
def test_a_cell_above_the_first_term_is_reported(book, rows, skipped):
    terms = read_terms(book(Sheet=rows))
    assert (terms.values, terms.omissions.lines) == ([2, 3, 5], skipped)


@every_format
def test_an_empty_cell_before_a_row_of_terms_is_reported(book):
    terms = read_terms(book(Sheet=[[None, 2, 3, 5, 8]]))
    assert terms.values == [2, 3, 5, 8]
    assert "to the left of B1" in terms.omissions.notes[0]


@every_format
def test_a_number_with_three_decimals_has_no_thousands(book):
    assert read_terms(book(Sheet=[[1], [1.125], ["1.234.567"]])).values == [1, mpq(9, 8), 1234567]


@every_format
def test_cells_that_are_split_further_get_a_note(book):
    terms = read_terms(book(Sheet=[["1,5"], ["2,25"], ["3,5"]]))
    assert terms == Terms([5, 25, 5], 1)
    assert "several columns" in terms.omissions.notes[0]


@pytest.mark.parametrize(
    ("book", "value", "formula"),
    [
        (xlsx, "<v>99</v>", "<f>A2+A3</f>"),
        (xlsx, "<v>99</v>", "<f>A2+A3</f><v></v>"),
        (
            ods,
            'office:value-type="float" office:value="99"><text:p>99</text:p>',
            'table:formula="of:=1">',
        ),
    ],
)
def test_a_formula_that_was_never_computed_is_named(book, value, formula):
    terms = read_terms(edited(book(Sheet=[[1], [2], [3], [99]]), value, formula))
    assert terms.values == [1, 2, 3]
    assert "A4 has no stored value" in terms.omissions.notes[0]
    with pytest.raises(KappaError, match="A2 has no stored value"):
        read_terms(edited(book(Sheet=[[1], [99], [99]]), value, formula))


def test_a_formula_with_its_value_is_a_term():
    terms = read_terms(edited(xlsx(Sheet=[[1], [2], [3]]), "<v>3", "<f>A1+A2</f><v>3"))
    assert (terms.values, terms.omissions.notes) == ([1, 2, 3], ())


@pytest.mark.parametrize(
    "shown",
    [
        "<text:p>#NV</text:p>",
        "<text:p>Fehler:502</text:p>",
        "<office:annotation><text:p>Why?</text:p></office:annotation><text:p>#REF!</text:p>",
    ],
)
def test_an_error_that_is_stored_as_zero_is_no_term(shown):
    workbook = edited(old_ods(Sheet=[[1], [2], ["#REF!"]]), "<text:p>#REF!</text:p>", shown)
    with pytest.raises(KappaError, match=r"row 3: .* is a spreadsheet's error"):
        read_terms(workbook)
