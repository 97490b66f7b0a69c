import csv

import pytest
from markdown_it import MarkdownIt

from kappa_tui.engine import Recurrence
from kappa_tui.engine.sequences.definitions import defined
from kappa_tui.engine.squaring.powering import PoweringOrder
from kappa_tui.reading.term_files.results import Terms
from kappa_tui.reading.term_files.sources import read_terms
from kappa_tui.storage.files import Draft
from kappa_tui.ui.dialogs.export_kinds import KINDS, Export
from kappa_tui.ui.state import State
from kappa_tui.writing.table.formats.markdown import write_markdown
from kappa_tui.writing.table.formats.spreadsheets import write_csv, write_sheet
from kappa_tui.writing.table.text import TableText


def heading(write, name):
    return next(csv.reader(write(TableText([name], []))))[-1]


@pytest.mark.parametrize("name", ["-a(n)", "+a(n)", "=a(n)", "@a", "  -a(n)", "－a(n)", "-1,2"])
def test_a_heading_is_never_a_live_formula(name):
    assert heading(write_csv, name) == f"'{name}"
    assert heading(write_sheet, name) == f'="{name}"'


def test_other_headings_need_no_apostrophe():
    assert heading(write_csv, "1-a(n)") == "1-a(n)"
    assert heading(write_csv, "\t=a(n)") == r"\t=a(n)"


def test_a_heading_stays_inside_the_strings_of_its_formula():
    assert heading(write_sheet, '-"&B2&"') == '="-""&B2&"""'
    assert heading(write_sheet, "-" + "1" * 256) == '="-' + "1" * 254 + '"&"11"'


def test_values_and_json_keys_stay_as_they_are(run):
    command = "table 3 5 -N 2 --column='-a(n)' --format"
    text = run(f"{command} csv").out
    assert text.splitlines()[:2] == ["n,a,kappa,D,'-a(n)", "3,2,2,3,-2"]
    assert read_terms(text) == Terms([2, 3, 5], 3)
    assert run(f"{command} json").json[0]["-a(n)"] == "-2"


def test_a_column_never_replaces_a_fixed_field_in_json(run):
    (row,) = run("table 7 7 -N 2 --mod 5 --column n --format json").json
    assert row == {"n": "7", "a": "3", "kappa": "3", "D": "1", "(n)": "2"}
    rule = "b(n) = 2b(n-1), a(n) = a(n-1) + b(n-1), b(0) = 1, a(0) = 0"
    (row,) = run(f"table 3 3 --rule '{rule}' --column a --format json").json
    assert (row["a"], row["(a)"]) == ("8", "7")


@pytest.mark.parametrize(("form", "expected"), [("csv", "'-a(n)"), ("sheet", '="-a(n)"')])
def test_the_app_exports_the_same_headings(tmp_path, form, expected):
    kind = next(kind for kind in KINDS if kind.form == form)
    state = State(defined(Recurrence.lagged([0, 1])), 0, columns=("-a(n)",))
    draft = Draft(tmp_path / "table.csv")
    assert not list(Export(kind, state, PoweringOrder.PAPER, (0, 0), "", 10**9, False).write(draft))
    assert next(csv.reader(draft.path.read_text().splitlines()))[-1] == expected


def test_a_markdown_table(run):
    assert run("table 0 1 -N 2 --column '2*n*n/a' --format markdown").out.splitlines() == [
        r"| n | aₙ | κₙ | Dₙ | 2\*n\*n/a |",
        "| ---: | ---: | ---: | ---: | ---: |",
        "| 0 | 0 | 0 | 1 | undefined |",
        "| 1 | 1 | 1 | 1 | 2 |",
    ]


@pytest.mark.parametrize(
    "name", ["a*b*c", "|a|", "_a_", "`a`", "<b>&amp;", "![a](b)", "~~a~~", r"a\|b", "a\\", "a--1"]
)
def test_a_markdown_heading_stays_text(name):
    source = "".join(write_markdown(TableText([name], [[["0"], ["1"]]])))
    tokens = MarkdownIt("commonmark").enable(["table", "strikethrough"]).parse(source)
    cells = [[(part.type, part.content) for part in t.children] for t in tokens if t.children]
    assert cells == [[("text", text)] for text in ("n", name, "0", "1")]
