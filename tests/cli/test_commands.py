import shlex

import pytest
from gmpy2 import fib

from kappa_tui import __version__
from kappa_tui.cli.dispatch import COMMANDS, build_parser
from kappa_tui.engine.methods import catalogue
from kappa_tui.jobs.starting import method_for_commands


@pytest.mark.parametrize(
    ("line", "value"),
    [
        ("term 16", "318"),
        ("term 16 --of kappa", "189"),
        ("term 16 --of D --method iteration", "277"),
        ("term 71 -N 2 --method floor", "308061521170129"),
        ("-N 2 term 40", "102334155"),
        ("--alpha 0,1 term -6", "-8"),
        ("term -5 --alpha -1,0,1/2", "5/2"),
        ("term -1e1 -N 2", "-55"),
        ("term -2^4 -N 2 --base 16", "-3db"),
        ("term 100 --preset EX6", "736509682416"),
        ("term 10^100 -N 2 --mod 1000", "875"),
        ("term 10^1000 --mod 1", "0"),
        ("term 2 --alpha 1/2,1/3 --mod 7", "2"),
        ("term 1e23 --coeffs 2,-1 --alpha 0,1", "1" + "0" * 23),
    ],
)
def test_term(run, line, value):
    result = run(line)
    assert (result.status, result.out, result.err) == (0, value + "\n", "")


def test_a_term_beyond_pythons_digit_limit(run):
    value = run("term 20578 -N 2 --format json").json["value"]
    assert (len(value), value[:7], value[-11:]) == (4301, "1578250", "02670484839")


def test_a_summary(run):
    assert "2089876403" in run("term 1e10 -N 2 --summary").out
    assert run("term 1e9 -N 2 --summary --format json").json == {
        "n": "1000000000",
        "sign": 1,
        "digits": "208987640",
        "leading": "795231787455468346",
        "trailing": "172326981560546875",
        "certified": True,
    }


def test_the_summary_of_a_fraction_is_scientific(run):
    fields = run("term 1e9 --alpha 0,-1/2 --summary --format json").json
    assert (fields["scientific"], fields["trailing"]) == ("-3.97615893727734173e208987639", None)


def test_an_undecided_summary_says_so(run):
    # 10^n + (n − 10^30)·3^n, at the one n where no ball can tell the second term's sign.
    line = "term 1e30 --coeffs 16,-69,90 --alpha 1-10^30,13-3*10^30,118-9*10^30 --summary"
    assert "not certified" in run(line).out
    assert run(f"{line} --format json").json["certified"] is False


def test_table_formats(run):
    assert run("table -4 0 -N 2").out.splitlines()[:2] == [" n  aₙ  κₙ  Dₙ", "-4  -3  -3   2"]
    assert run("table -4 0 -N 2 --format bfile").out == "-4 -3\n-3 2\n-2 -1\n-1 1\n0 0\n"
    assert run("table 16 16 --format csv").out == "n,a,kappa,D\n16,318,189,277\n"
    assert run("table 16 16 --format json").json == [
        {"n": "16", "a": "318", "kappa": "189", "D": "277"}
    ]


def test_a_far_table(run):
    assert "10^100 + 1  8073400…1707757 (≈1.66×10^99 digits)" in run("table 1e100 1e100+1").out
    (row,) = run("table 1e18 1e18 --summary --format json").json
    assert row["a"]["leading"] == "130198270932697620"
    rows = run("table 1e100 1e100+2 -N 2 --mod 1000 --format json").json
    assert [row["a"] for row in rows] == [str(fib((10**100 + k) % 1500) % 1000) for k in range(3)]


def test_steps(run):
    document = run("steps 15 --format json").json
    assert [step["exponent"] for step in document["steps"]] == ["2", "4", "8", "16", "15"]
    assert (document["steps"][-1]["coefficients"], document["value"]) == (
        ["189", "88", "129"],
        "217",
    )
    document = run("steps 40 -N 2 --order left-to-right --format json").json
    assert [step["exponent"] for step in document["steps"]] == ["2", "4", "5", "10", "20", "40"]
    assert "(2178309δ + 3524578) · (21δ + 34)" in run("steps 40 -N 2").out
    assert (
        run("steps 1e18 --summary --format json").json["value"]["trailing"] == "112297887033111215"
    )


def test_compare(run):
    found = run("compare 7 --format json").json["methods"]
    assert [(each["name"], each["status"], each["value"]) for each in found] == [
        ("iteration", "agrees", "10"),
        ("kappa", "agrees", "10"),
        ("floor", "out of range", "319/31"),
    ]
    assert all(each["seconds"] > 0 for each in found)
    assert "years (estimate)" in run("compare 1e100").out


def test_a_slow_method_is_stopped_at_the_budget(run):
    found = run("compare 1e10 --mod 97 --budget 1 --format json").json["methods"]
    assert [each["status"] for each in found[:2]] == ["stopped", "agrees"]
    assert found[0]["reason"] == "stopped after 1 s"


@pytest.mark.skipif(method_for_commands() != "fork", reason="the fault is planted in this process")
def test_a_disagreement_exits_with_1(run, monkeypatch):
    monkeypatch.setattr(catalogue, "iterate", lambda *_: fib(9))
    result = run("compare 16")
    assert result.status == 1
    assert result.out.count("differs") == 1


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("term 1e15 -N 2", ["2.09×10^14 digits", "--summary", "--mod"]),
        ("term 1000 --max-digits 10", ["the limit is 10", "--max-digits"]),
        ("table 1e100 1e100 --format csv", ["digits", "--summary"]),
        ("steps 1e100 --format json", ["digits", "--summary"]),
        ("term 9^9^9^9", ["at most 10^1000"]),
        ("term 1.5", ["an index is a whole number"]),
        ("term 5 -N 3 --alpha 1,2", ["three values needed", "two given"]),
        ("term 5 --alpha 1,x,2", ["value 2", "'x'"]),
        ("term 5 --coeffs 1,0 --alpha 3", ["two values needed"]),
        ("term 5 -N 1", ["at least 2"]),
        ("term 5 -N 1e9", ["at most 10,000"]),
        ("term 7 --method floor", ["holds from n = 8"]),
        ("term 5000 -N 1001 --method floor", ["at most 1,000"]),
        ("term 5 --alpha 1/2,1 --mod 10", ["denominator 2 has no inverse"]),
        ("steps 1e1000 -N 1000", ["modulus"]),
        ("table 5 1", ["after the last"]),
        ("term", ["INDEX", "--help"]),
        ("term 5 '--\x1b[2J'", ["\\x1b[2J"]),
        ("", ["needs a terminal", "kappa-tui term"]),
    ],
)
def test_a_refusal_is_one_line_with_the_cause(run, line, words):
    result = run(line)
    assert (result.status, result.out, result.err.count("\n")) == (2, "", 1)
    assert [word for word in words if word not in result.err] == []


@pytest.mark.parametrize(
    "line",
    [
        "steps -99",
        "steps 1e30",
        "compare 7",
        "table 1e50 1e50",
        "term 1e15",
        "term 1e20 --alpha 1/3,1 --summary",
    ],
)
def test_ascii_output(run, line):
    result = run(f"{line} --ascii")
    assert (result.out + result.err).isascii()
    assert "?" not in result.out + result.err


def test_a_file_is_written_whole_or_not_at_all(run, tmp_path):
    path = tmp_path / "terms.txt"
    assert run(f"term 16 -o {path}").out == ""
    assert run(f"table 0 9 --alpha 1,1/2 --format bfile -o {path}").status == 2
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [
        ("terms.txt", "318\n")
    ]
    assert "No such file" in run(f"term 16 -o {tmp_path}/missing/terms.txt").err


def test_version(run, capsys):
    with pytest.raises(SystemExit, match="0"):
        run("--version")
    assert capsys.readouterr().out == f"kappa-tui {__version__}\n"


@pytest.mark.parametrize("name", COMMANDS)
def test_help_has_examples_that_parse(run, capsys, name):
    with pytest.raises(SystemExit, match="0"):
        run(f"{name} --help")
    examples = capsys.readouterr().out.partition("examples:\n")[2].splitlines()
    assert {build_parser().parse_args(shlex.split(line)[1:]).command for line in examples} == {name}


def test_a_b_file_does_not_depend_on_kappa_and_d(run):
    assert run("table 1e30 1e30 -N 2 --offset 1e30 --format bfile").out == f"{10**30} 0\n"
    line = "table -3 -2 --coeffs 1,2 --mod 4 --offset -3"
    assert run(f"{line} --format bfile").out == "-3 0\n-2 1\n"
    assert "κ and D" in run(line).err


def test_an_unknown_chapter_is_told_the_known_ones(run):
    assert "The chapters are method, " in run("tour nope -o out.txt").err
