"""Terms in b-files, tables, lists and JSON, as people and programs write them."""

import io
import json

import pytest
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

from kappa_tui.engine import KappaError
from kappa_tui.engine.basics.progress import listening
from kappa_tui.reading.term_files import sources
from kappa_tui.reading.term_files.results import Terms
from kappa_tui.reading.term_files.sources import read_bytes, read_terms

VALUES = [2, -1, 3, 1597]
FIBONACCI = [0, 1, 1, 2, 3, 5, 8, 13, 21, 34]
COMMAS, SPACES = "0,1,1,2,3,5,8,13,21,34", "0 1 1 2 3 5 8 13 21 34"
INDICES = "3,4,5,6,7,8,9,10,11,12"


def read(data):
    return read_terms(read_bytes(io.BytesIO(data)))


def each(form, between="\n", order=1):
    return between.join([form.format(*pair) for pair in enumerate(FIBONACCI, 3)][::order])


@pytest.mark.parametrize(
    ("text", "offset"),
    [
        ("# A000000\n5 2\n6 -1\n\n7 3\n8 1597", 5),
        ("5 2\r\n6 -1\r\n7 3\r\n8 1597\r\n", 5),
        ("5\t2\r6\t-1\r7\t3\r8\t1 597\r", 5),
        ("n,a,kappa,D\n5,2,0,1\n6,-1,1,1\n7,3,1,1\n8,1597,1,2\n", 5),
        ("Table 1, Månsson;\n;\nn;a(n)\n5;2\n6;−1\n;\n7;3,0\n8;1597\n", 5),
        ('"a","n"\n"2","5"\n"-1","6"\n"3","7"\n"1597","8"\n', 5),
        ("5,2,\n6,-1,\n7,3,\n8,1597,\n", 5),
        (" n    aₙ  κₙ\n 5     2   0\n 6    -1   1\n 7     3   1\n 8  1597   1\n", 5),
        ("```\nn,a,note\n(i),(m),\n5,2,x\n6,-1,y\n7,3,y\n8,1597,z\n```", 5),
        ("2\n-1\n3\n1597\n", None),
        ("terms\n2,\n-1,\n3,\n1597\n", None),
        ("2, -1,\n3, 1597\n", None),
        ("[2, -1,\n 3, 1597]", None),
        ("2, -1, 3, 1597, ...", None),
        ("2 -1 3 1597", None),
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
def test_every_layout_gives_the_same_terms(text, offset, encoding):
    assert read(text.encode(encoding)) == Terms(VALUES, offset)


@pytest.mark.parametrize(
    ("text", "offset", "skipped"),
    [
        ("Fibonacci numbers (OEIS A000045): 0, 1,\n1, 2, 3, 5, 8, 13, 21, 34, …", None, []),
        ("The terms are 0, 1, 1,\n2, 3, 5, 8, 13, 21, 34.", None, []),
        ("Fibonacci: 0 1 1 2\n3 5 8 13\n21 34", None, []),
        ("Fibonacci: 0,\n" + each("{1}", ",\n")[3:], None, []),
        ("F = {" + each("{1}", ",\n") + "}", None, []),
        ("int f[10] = {\n" + each("  {1},") + "\n};", None, []),
        (f"a = [{COMMAS}]", None, []),
        (f"a := [{COMMAS}]:", None, []),
        (f"a = {COMMAS};", None, []),
        (f"Signature: 1, 1\n{COMMAS}", None, [1]),
        ("Offset: 3,\n" + each("{},{}"), 3, [1]),
        (f"Out[1]= {{{COMMAS}}}", None, []),
        (f"%1 = [{COMMAS}]", None, []),
        (f"array([{COMMAS}])", None, []),
        (f"x <- c({COMMAS})", None, []),
        (f"Fibonacci: {COMMAS} (OEIS A000045)", None, []),
        (f"Fibonacci {SPACES}", None, []),
        (f"a,{COMMAS}", None, []),
        (f"A000045 ,{COMMAS},", None, []),
        (f"{COMMAS},,,", None, []),
        (f"Table 1,,,\n{COMMAS},,,\n,,,", None, [1]),
        (f"{COMMAS}\nSource: the OEIS, 2024", None, [2]),
        (f"F(0) = 0, F(1) = 1\n{COMMAS}", None, [1]),
        (f"n = 0, 1, 2, ...\n{COMMAS}", None, [1]),
        (f"{COMMAS},\n...", None, []),
        (f"{SPACES} . . .", None, []),
        (f"${COMMAS}, \\ldots$", None, []),
        (each("{1}") + "\n...", None, []),
        (each("{} {}") + "\n⋮ ⋮", 3, []),
        (str(list(map(str, FIBONACCI))), None, []),
        ("0 1 1 2 3\n5 8 13 21 34", None, []),
        ("0 1 1\n2 3 5\n8 13 21\n34", None, []),
        ("0 1\n1 2\n3 5\n8 13\n21 34", None, []),
        ("0, 1, 1, 2\n3, 5, 8, 13\n21, 34", None, []),
        (" [1] 0 1 1 2 3 5\n [7] 8 13 21 34", None, []),
        ("Made on March 3, 2024\n" + each("{1}"), None, [1]),
        ("Count: 10\n" + each("{1}") + "\nTotal 88", None, [1, 12]),
        ("A list of terms\n" + each("{} {}"), 3, [1]),
        ("# 2 1\n" + each("{} {}") + "\n# end", 3, [1, 12]),
        (each("{1}").replace("\n5", "\n\n5"), None, [6]),
        (each("a({}) = {}"), 3, []),
        (each("a({})={}", ", ") + ", ...", 3, []),
        ("a(n) = a(n-1) + a(n-2)\n" + each("F_{{{}}} = {},"), 3, [1]),
        (each("F[{}] := {};"), 3, []),
        (each("a{}={}").replace("a3", "a₃"), 3, []),
        (each("{}: {}"), 3, []),
        (each("{} -> {}", ", "), 3, []),
        ("[" + each("({}, {})", ", ") + "]", 3, []),
        ("{" + each("{{{}, {}}}", ", ") + "}", 3, []),
        (each("{} {}", order=-1), 3, []),
        ("n,a\n" + each("{},{}", order=-1) + "\nTotal,88", 3, [12]),
        (f"n,{INDICES}\na,{COMMAS}", 3, []),
        (f"n,{INDICES},,\nD,{INDICES},,\na(n),{COMMAS},,", 3, [2]),
        (f"n: {INDICES}\nF(n): {SPACES}", 3, []),
        (f"{INDICES}\n{COMMAS}", 3, []),
        (f"| n | {INDICES} |\n|---|---|\n| a | {COMMAS} |".replace(",", " | "), 3, []),
        ("| n | a |\n|---|---|\n" + each("| {} | {} |"), 3, []),
        ("$n$ & $a_n$ \\\\ \\hline\n" + each("{} & {} \\\\"), 3, []),
        ("name,n,a\n" + each("Fibonacci,{},{}"), 3, []),
        ("   n  a\n" + each("{0}  {0}  {1}"), 3, []),
        ("n,a,kappa,D,a(n)^2,a(n)\n" + each("{},{},1,1,7,8"), 3, []),
        ("n  aₙ  κₙ  Dₙ  2*a(n) + 1\n" + each("{}  {}  1  1  undefined"), 3, []),
        ("n,a,kappa,D\n" + each('="{}",="{}",="1",="1"'), 3, []),
        ("n,a\n" + each('{},"=""{}"""'), 3, []),
        ('Report\n""\na\n' + each("{1}").replace("0", "０"), None, [1, 2]),
        (f'```json\n// saved\n{{"data": "{COMMAS}", "offset": "3,4"}}\n```\n', 3, []),
        (json.dumps(FIBONACCI, indent=2), None, []),
        (json.dumps(list(enumerate(FIBONACCI, 3)), indent=2), 3, []),
        (json.dumps(dict(enumerate(FIBONACCI, 3))), 3, []),
        (json.dumps({"n": list(range(3, 13)), "a": FIBONACCI}), 3, []),
        (json.dumps({"name": "F", "offset": 3, "terms": FIBONACCI}), 3, []),
        (each('{{"n": {}, "a": "{}"}}'), 3, []),
        (json.dumps({"number": 45, "data": COMMAS, "offset": "3,4", "link": ["x"]}), 3, []),
        (json.dumps([{"data": COMMAS, "offset": "3,4"}], indent=1), 3, []),
        (json.dumps({"count": 1, "results": [{"data": COMMAS, "offset": "3,4"}]}), 3, []),
        (
            "%I A000045 M0692\n%S A000045 0,1,1,\n%T A000045 2,3,5,\n%U A000045 8,13,21,34\n"
            "%N A000045 Fibonacci numbers: 1, 2, 3\n%O A000045 3,4\n",
            3,
            [1, 5],
        ),
    ],
)
def test_the_forms_that_people_write(text, offset, skipped):
    terms = read_terms(text)
    assert (terms, list(terms.omissions.lines)) == (Terms(FIBONACCI, offset), skipped)


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("Table 1, 1, 2, 3", "start after 'Table'"),
        ("0 1 1\n2 3 5", "one list"),
        ("Start: 0 1 1\n2 3 5", "start after 'Start:'"),
        ("- 0\n- 1\n- 1", "first column"),
        (f"{INDICES}\n{COMMAS}", "line 1 are read as indices"),
        ("610, 987, 1,597", "none as marking thousands"),
    ],
)
def test_an_assumption_gets_a_note(text, note):
    assert note in " ".join(read_terms(text).omissions.notes)


def test_a_labelled_list_is_no_table_though_its_lines_count_up():
    assert read_terms("F: 0, 1,\n1, 2,\n2, 3,\n3, 4").values == [0, 1, 1, 2, 2, 3, 3, 4]


@pytest.mark.parametrize("footer", ["End", "A000045", "From page 12"])
def test_a_footer_under_a_list_is_skipped_and_reported(footer):
    terms = read_terms(f"1, 2, 3,\n5, 8,\n{footer}")
    assert (terms.values, terms.omissions.lines) == ([1, 2, 3, 5, 8], (3,))


def test_progress_goes_on_from_one_long_line_to_the_next():
    fractions = []
    with listening(lambda _, done: fractions.append(done)):
        read_terms(("7," * 10_000 + "\n") * 3)
    assert fractions == sorted(fractions)
    assert fractions[-1] > 0.9


def test_a_typed_exponent_is_exact():
    assert read_terms("1e4, 2.5e3, 1e-2, 2^10").values == [10000, 2500, mpq(1, 100), 1024]


@pytest.mark.parametrize(
    ("form", "between"), [("{0} {0}", "\n"), ("{}", ","), ("a({0})={0}", "\n")]
)
def test_a_long_file_shows_progress_or_is_refused_at_once(form, between):
    text, seen = between.join(map(form.format, range(40_000))), []
    with listening(lambda _, fraction: seen.append(fraction)):
        with pytest.raises(KappaError, match="1 MB of memory"):
            read_terms(text, 10**6)
        assert not any(seen)
        assert read_terms(text, 10**7).values == list(range(40_000))
    assert seen == sorted(seen)
    assert seen[-1] > 0.7


def test_a_title_in_a_legacy_code_page():
    assert read("Månsson\n1\n2\n".encode("cp1252")).values == [1, 2]


def test_the_column_shows_what_its_separators_mean():
    assert read_terms("987\n1,597\n1,346,269\n").values == [987, 1597, 1346269]
    assert read_terms("1\n0.5\n1.125\n3/4\n").values == [1, mpq(1, 2), mpq(9, 8), mpq(3, 4)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("# head\n1 1\n2 1\n4 3\n", "line 4 has the index '4'"),
        ("n,a\n1,5\n2,1.23457E+15\n", "line 3: '1.23457E\\+15' looks rounded"),
        ("1, 2, 1E+15", "term 3: .* looks rounded"),
        ("610\n987\n1,597\n", "line 3: '1,597' may have thousands or decimals"),
        ("610\n987\n1.597\n", "line 3: '1.597' may have thousands or decimals"),
        ("15,610\n16,987\n17,1,597\n", "line 3 has 3 columns"),
        ("n,a\n#VALUE!,5\n2,7\n3,9\n", "line 2"),
        ("n,a,D\n1,NaN,1\n2,7,1\n", "line 2: 'NaN'"),
        ("1 2 3\n2 5 6\n3 8 9\n", "3 columns"),
        ("0 0\n2 1\n4 3\n6 8\n", "line 2 has the index '2'"),
        ("3 2\n1 1\n0 0\n2 1\n4 3\n", "line 2 has the index '1'"),
        ("1,597\n2,584\n4,181\n6,765\n", "line 3"),
        ("n,a\n1,\n2,\n3,\n", "column of terms, 'a', is empty"),
        ("x;y\n1;\n2;\n3;\n", "column of terms, 'y', is empty"),
        ("n a\n1\n2\n3\n", "column of terms, 'a', is empty"),
        ("n,a,D\n1,,1\n2,,1\n3,,2\n", "column of terms, 'a', is empty"),
        ("n\n1\n2\n3\n", "only indices"),
        ("n,1,2,3,4\na,,,,\n", "only indices"),
        ("n,1,2,3,4\na,,1,2,3\n", "term 1 has no value"),
        ("n/a\n1\n1\n2\n", "line 1: 'n/a' is a missing value"),
        ("a\nNaN\n1\n1\n2\n", "line 2: 'NaN' is a missing value"),
        ("#N/A\n1\n1\n2\n", "line 1: '#N/A' is a missing value"),
        ('a\n""\n1\n1\n2\n', "line 2 has no value"),
        ("?, 1, 1, 2", "term 1: '.' is a missing value"),
        ("a = [null, 1, 1, 2]", "term 1: 'null' is a missing value"),
        ("a,NaN,1,1,2", "term 1: 'NaN'"),
        ("Fibonacci: n/a, 1, 1, 2", "term 1: 'n/a'"),
        ("Fibonacci,n/a,1,1,2", "term 1: 'n/a'"),
        ("n,x,1,2,3\na,0,1,1,2", "term 1: 'x'"),
        ("a\nInfinity\n1\n2", "line 2: 'Infinity'"),
        ("a\nabout 1\n1\n2", "line 2: 'about"),
        ("n,a\nabout 1,0\n2,1\n3,1", "line 2: 'about 1'"),
        ("a,,1,1,2", "term 1 has no value"),
        ("0, 1, 1, ..., 55", "term 4: '...' leaves a gap"),
        ("0\n1\n...\n55\n", "line 3: '...' leaves a gap"),
        ("0, 1,\n...\n55, 89", "line 3 has more numbers after"),
        ("0\n1\nsee below\n2\n", "line 3: 'see below' is not"),
        ("[0, 1, 1, 2]\n[2, 1, 3, 4]", "line 2 has more numbers after"),
        ("F = 0,1,1,2\nL = 2,1,3,4", "line 1 and line 2 each hold a list"),
        ("a(0) = 1\nb(0) = 2\n", "line 2 has a term of 'b'"),
        ("a(0) = 1\na(1) = 2\na(3) = 4", "line 3 has the index '3'"),
        ("1\n02-Jan\n", "line 2: '02-Jan' looks like a date"),
        ("1, 12345…67890, 3", "term 2 is a summary"),
        ('[{"n": 0, "a": 1}, {"n": 1}]', "item 2: 'null' is a missing value"),
        ('[{"n": 0, "a": 1},\n{"n": 1', "line 2 is not valid JSON"),
        ('[{"data": "1,2"}, {"data": "3,4"}]', "several entries"),
        ("%S A000001 1,2\n%S A000002 1,2", "2 OEIS entries"),
        ("1e999999 " * 40, "digits"),
        ("1\n2\nthree\n", "line 3: 'three' is not a number"),
        ("1;1\n2;\n3;2\n", "line 2 has no value"),
        ("1O\n20\n40\n", "line 1: '1O'"),
        ("1,x,2", "term 2: 'x'"),
        ("1, 2, 3,\n5, 8,\nl3", "term 6: 'l3'"),
        ("[1, 2, 3,\n5, 8,\nl3]", "term 6: 'l3'"),
        ("1 1 2\n3 5 8\nl3 21", "term 7: 'l3'"),
        ("", "no terms"),
    ],
)
def test_what_is_wrong_or_ambiguous_is_named(text, message):
    with pytest.raises(KappaError, match=message):
        read_terms(text)


def test_a_file_has_a_limit(monkeypatch):
    monkeypatch.setattr(sources, "MAX_BYTES", 10**6)
    with pytest.raises(KappaError, match="at most 1 MB"):
        read(b"1" * (10**6 + 1))


@settings(max_examples=500)
@given(st.binary(max_size=30) | st.text('012 ,;\t\n"na#.-/E[]{}():=^', max_size=30).map(str.encode))
def test_any_file_gives_terms_or_a_clean_error(data):
    try:
        assert read(data).values
    except KappaError as error:
        assert str(error).isprintable()  # noqa: PT017


@pytest.mark.parametrize(
    "text", [r"1\;2\;3\;4", r"1\ 2\ 3\ 4", r"1\\2\\3\\4", "$1$$2$ 3 4", r"1 2 3\,4"]
)
def test_spaces_of_latex_do_not_join_terms(text):
    assert read_terms(text).values == [1, 2, 3, 4]


def test_a_thin_space_before_three_digits_marks_thousands():
    assert read_terms(r"1,\, 2\,345,\ 5\,000\,000").values == [1, 2345, 5000000]


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("n;a\n0;1,5\n1;2,500\n2;1,234,567", "thousands in one term and decimals in another"),
        ("n;a\n0;1.234.567\n1;1.5\n2;2.500", "thousands in one term and decimals in another"),
        ("1 000\n2 000\n3 000", "leave out thousands separators"),
        ("1\t2\t3\t#NV\t5", "term 4: '#NV' is a spreadsheet's error"),
        ("1\n#N/D\n3\n4", "line 2: '#N/D' is a spreadsheet's error"),
    ],
)
def test_a_term_that_would_be_misread_is_refused(text, reason):
    with pytest.raises(KappaError, match=reason):
        read_terms(text)


def test_cells_behind_a_comment_get_a_note():
    terms = read_terms("1\t2\t3\t# odd\t5")
    assert terms.values == [1, 2, 3]
    assert "with the cells after it" in terms.omissions.notes[0]
