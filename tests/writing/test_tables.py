import csv
import io
import json
import re
import subprocess
import sys
from dataclasses import replace
from itertools import islice

import pytest
from gmpy2 import fib

from kappa_tui.engine import KappaError, Recurrence
from kappa_tui.engine.basics.limits import Limits
from kappa_tui.engine.sequences.definitions import defined
from kappa_tui.engine.squaring.powering import PoweringOrder
from kappa_tui.storage.files import Draft
from kappa_tui.ui.dialogs.export_kinds import KINDS, Export
from kappa_tui.ui.state import State
from kappa_tui.writing.table.export import table_text
from kappa_tui.writing.table.formats import TABLE_FORMATS
from kappa_tui.writing.table.formats.spreadsheets import write_sheet
from kappa_tui.writing.table.request import TableRequest
from kappa_tui.writing.table.short import short_table_text
from kappa_tui.writing.table.text import TableText


def cells(result):
    return [re.split(r"\s{2,}", line.strip()) for line in result.out.splitlines()[1:]]


def test_only_long_values_are_cut(run):
    rows = cells(run("table 0 400 --coeffs 10^100 --alpha 7"))
    assert [row[1] for row in rows[:100]] == ["7" + "0" * (100 * n) for n in range(100)]
    assert all("…" in row[1] and "digits" in row[1] for row in rows[100:])
    assert rows[100][2] == "1" + "0" * 9900


def test_a_short_value_is_whole_beside_a_long_one(run):
    (row,) = cells(run("table 10^60+1 10^60+1 --coeffs 0,5,0,-4 --alpha 1,3^200,4,3^200"))
    assert row[1] == str(3**200)
    assert "digits" in row[2]


def test_a_sheet_holds_text_within_the_limits_of_a_formula(run):
    assert run("table 0 0 --alpha -1/2,0,1 --format sheet").out.split() == [
        "n,a,kappa,D",
        '="0",="-1/2",="0",="1"',
    ]
    _, (_, a, _, _) = csv.reader(io.StringIO(run("table 38279 38279 -N 2 --format sheet").out))
    strings = re.fullmatch(r'="(.*)"', a)[1].split('"&"')
    assert "".join(strings) == str(fib(38279))
    assert max(map(len, strings)) <= 255 < 8000 < len(a) <= 8192


def test_a_sheet_refuses_what_a_formula_cannot_hold(run):
    result = run("table 0 40000 -N 2 --format sheet")
    assert (result.out, "8,360 digits" in result.err, "use csv" in result.err) == ("", True, True)
    with pytest.raises(KappaError, match="has 8,002 digits"):
        list(write_sheet(TableText(["1/a"], [[["0"], ["1/1" + "0" * 8000]]])))


def test_long_lines_of_a_bfile_get_one_note(run):
    assert not run("table 4780 4786 -N 2 --format bfile").err
    result = run("table 4780 4790 -N 2 --format bfile")
    assert result.out == "".join(f"{n} {fib(n)}\n" for n in range(4780, 4791))
    assert re.fullmatch(r"kappa-tui: note: a\(4787\) has 1,001 digits, .*\n", result.err)


def test_an_exported_bfile_holds_no_note(tmp_path):
    kind = next(kind for kind in KINDS if kind.form == "bfile")
    state, draft = State(defined(Recurrence.lagged([0, 1])), 0), Draft(str(tmp_path / "b.txt"))
    (note,) = Export(kind, state, PoweringOrder.PAPER, (5000, 5000), "", 10**9, False).write(draft)
    assert "1,045 digits" in note.message
    draft.commit()
    assert (tmp_path / "b.txt").read_text() == f"5000 {fib(5000)}\n"


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("table 0 2 --alpha 1/2,0,1 --format bfile", "a(0) is a fraction"),
        ("table 5 2", "the first index, 5, is after the last, 2"),
        ("table 0 2 --summary --format sheet", "summaries come as text or json"),
    ],
)
def test_refusals(run, line, message):
    assert message in run(line).err


@pytest.mark.parametrize("form", TABLE_FORMATS)
@pytest.mark.parametrize(
    ("recurrence", "first", "places"),
    [
        (Recurrence.lagged([0, 1, 2]), -9, None),
        (Recurrence([1, 2], [0, 3], 4), 4, None),
        (Recurrence([0, -1], [0, 1]), 30, 2),
    ],
)
def test_a_short_table_is_the_same_without_a_worker(form, recurrence, first, places):
    request = TableRequest(recurrence, first, first + 20, form, places=places)
    assert "".join(short_table_text(request, 10**9)) == "".join(table_text(request, Limits()))


def test_a_short_table_loads_neither_flint_nor_the_reader_nor_a_worker():
    program = """
import sys
from kappa_tui.cli import main
main(["table", "0", "20"])
print({"flint", "multiprocessing", "kappa_tui.reading.columns.questions"} & set(sys.modules))
"""
    output = subprocess.check_output([sys.executable, "-c", program], text=True)
    assert output.split()[-5:] == ["20", "1467", "872", "1278", "set()"]


@pytest.mark.parametrize("modulus", [None, 10**9 + 7])
def test_rows_are_right_across_blocks(run, tmp_path, modulus):
    options = f"--mod {modulus}" if modulus else ""
    count = 9000 if modulus else 900
    run(f"table 0 {count - 1} -N 2 {options} --column 'a(2n)' --format json -o {tmp_path}/rows")
    terms = [str(fib(n) % modulus if modulus else fib(n)) for n in range(2 * count)]
    assert json.loads((tmp_path / "rows").read_text()) == [
        {"n": str(n), "a": terms[n], "kappa": terms[n], "D": terms[n + 1], "a(2n)": terms[2 * n]}
        for n in range(count)
    ]


def test_an_endless_table_comes_in_blocks_of_bounded_length():
    request = TableRequest(Recurrence.lagged([0, 1]), 0, 10**100, "csv", modulus=10)
    assert short_table_text(replace(request, modulus=None), 10**9) is None
    lengths = [piece.count("\n") for piece in islice(table_text(request, Limits()), 25)]
    assert max(lengths) <= 4096
