import io

import pytest
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

from kappa_tui.engine import KappaError
from kappa_tui.reading import term_files
from kappa_tui.reading.term_files import Terms, parse_terms, read_text

VALUES = [2, -1, 3, 1597]


def read(data):
    return parse_terms(read_text(io.BytesIO(data)))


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


def test_a_title_in_a_legacy_code_page():
    assert read("Månsson\n1\n2\n".encode("cp1252")).values == [1, 2]


def test_the_column_shows_what_its_separators_mean():
    assert parse_terms("987\n1,597\n1,346,269\n").values == [987, 1597, 1346269]
    assert parse_terms("1\n0.5\n1.125\n3/4\n").values == [1, mpq(1, 2), mpq(9, 8), mpq(3, 4)]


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
        ("1 2 3\n4 5 6\n", "3 columns"),
        ("1\n2\nthree\n", "line 3: 'three' is not a number"),
        ("1;1\n2;\n3;2\n", "line 2 has no value"),
        ("1O\n20\n40\n", "line 1: '1O'"),
        ("1,x,2", "term 2: 'x'"),
        ("", "no terms"),
    ],
)
def test_what_is_wrong_or_ambiguous_is_named(text, message):
    with pytest.raises(KappaError, match=message):
        parse_terms(text)


def test_a_file_has_a_limit(monkeypatch):
    monkeypatch.setattr(term_files, "MAX_BYTES", 10**6)
    with pytest.raises(KappaError, match="at most 1 MB"):
        read(b"1" * (10**6 + 1))


@settings(max_examples=500)
@given(st.binary(max_size=30) | st.text('012 ,;\t\n"na#.-/E[]', max_size=30).map(str.encode))
def test_any_file_gives_terms_or_a_clean_error(data):
    try:
        assert read(data).values
    except KappaError as error:
        assert str(error).isprintable()  # noqa: PT017
